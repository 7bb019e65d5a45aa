"""The atoms of an answer set, kept a column at a time."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, repeat
from typing import Any, NamedTuple

import numpy as np

from .. import arrays
from ..arrays import Ints

Column = Ints | str | list[Any]
"""Ids and numbers, a tag, or a compound term as `[name, *columns]`."""

_NUMBER = re.compile(r"(?<=[(,])(-?[0-9]+)")
_NAME = re.compile(r"[a-z_#][\w']*\(?", re.ASCII)
_WITHOUT_NUMBERS = dict.fromkeys(b"-0123456789")
_AS_SPACES = dict.fromkeys(b"(),", " ")


class Part(NamedTuple):
    """Atoms that differ only in their ids and numbers."""

    size: int
    columns: Sequence[Column]

    def values(self, column: Column) -> Iterable[Any]:
        """A column a row at a time."""
        if isinstance(column, list):
            return map(list, zip(*map(self.values, column), strict=True))
        return repeat(column, self.size) if isinstance(column, str) else list(column.tolist())

    def at(self, rows: Ints) -> "Part":
        def picked(column: Column) -> Column:
            if isinstance(column, list):
                return list(map(picked, column))
            return column if isinstance(column, str) else column[rows]

        return Part(len(rows), list(map(picked, self.columns)))


@dataclass(frozen=True, eq=False)
class Answer(Mapping[str, list[list[Any]]]):
    arities: Mapping[str, int]
    parts: Mapping[str, Sequence[Part]]
    """A predicate that has no atoms may be missing."""
    undefined: "Answer | None" = None
    """Under the well-founded semantics, the atoms that are neither true nor false, if any."""

    def __getitem__(self, name: str) -> list[list[Any]]:
        """The columns of a predicate, as ids and numbers, tags, and `[name, *arguments]`."""
        columns: list[list[Any]] = [[] for _ in range(self.arities[name])]
        for part in self.parts.get(name, ()):
            for whole, column in zip(columns, part.columns, strict=True):
                whole += part.values(column)
        return columns

    def __iter__(self) -> Iterator[str]:
        return iter(self.arities)

    def __len__(self) -> int:
        return len(self.arities)

    def numbers(self, name: str, position: int) -> Ints:
        """Those values of a column that are ids or numbers."""
        columns = (part.columns[position] for part in self.parts.get(name, ()))
        return arrays.joined(x for x in columns if isinstance(x, np.ndarray))


def parts_of(rows: Iterable[Sequence[Any]]) -> list[Part]:
    """From rows in which a compound term is `(name, *arguments)`."""

    def written(value: Any) -> str:
        if isinstance(value, tuple):
            return f"{value[0]}({','.join(map(written, value[1:]))})"
        return str(value)

    return read_parts([written(("", *row)) for row in rows])


def read_parts(rows: Sequence[str]) -> list[Part]:
    """From the arguments of atoms as clingo writes them, such as `(1,model,(2,3))`.

    Each shape of row is read once. The numbers of all rows are read together.
    """
    if not rows:
        return []
    text, width = "".join(rows), rows[0].count(",") + 1
    if text.translate(_WITHOUT_NUMBERS) == f"({',' * (width - 1)})" * len(rows) and rows[0] != "()":
        numbers = np.fromstring(text.translate(_AS_SPACES), np.int32, sep=" ")
        return [Part(len(rows), list(numbers.reshape(-1, width).T))]
    pieces = _NUMBER.split("\n".join(rows))
    numbers = np.fromstring(" ".join(pieces[1::2]), np.int32, sep=" ")
    shapes: defaultdict[str, int] = defaultdict(count().__next__)
    kinds = arrays.ints(map(shapes.__getitem__, "0".join(pieces[0::2]).split("\n")))
    widths = arrays.ints(len(_NUMBER.findall(shape)) for shape in shapes)[kinds]
    starts = widths.cumsum() - widths

    def part(shape: str, own: Ints) -> Part:
        columns = (numbers[starts[own] + position] for position in count())
        return Part(len(own), _filled(_as_lists(shape)[1:], columns))

    return list(map(part, shapes, arrays.groups(kinds)))


def _as_lists(term: str) -> Any:
    text = _NAME.sub(lambda x: f'["{x[0][:-1]}",' if x[0][-1] == "(" else f'"{x[0]}"', term)
    text = text.replace("(", '["",').replace('-"', '"-').replace('-["', '["-')
    return json.loads(text.replace(",)", "]").replace(")", "]"))


def _filled(shape: list[Any], columns: Iterator[Ints]) -> list[Column]:
    return [
        _filled(x, columns) if isinstance(x, list) else x if isinstance(x, str) else next(columns)
        for x in shape
    ]
