"""Tables of facts, kept a column at a time."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np

from .. import arrays
from ..arrays import Ints
from ..rdf.strings import Strings

Value = int | str
"""A term's id, a number, or a tag."""
Row = tuple[Value, ...]
Columns = Sequence[Ints]
Key = tuple[int, ...]
"""For each column a value that is told apart, or 0 for any other."""

_FIRST_TAG = 2**31 - 2**20
_AT_A_TIME = 20_000


class Tags(dict[str, int]):
    """In a column a tag is a number too, above the ids."""

    def __init__(self) -> None:
        super().__init__()
        self.names: dict[int, str] = {}

    def __missing__(self, name: str) -> int:
        self[name] = number = _FIRST_TAG + len(self)
        self.names[number] = name
        return number

    def columns_of(self, rows: Iterable[Row]) -> Columns:
        return [
            arrays.ints(map(self.__getitem__, x) if isinstance(x[0], str) else x)
            for x in zip(*rows, strict=True)
        ]

    def rows_of(self, columns: Columns) -> Iterator[Row]:
        def values(column: Ints) -> Iterable[Value]:
            found: list[int] = column.tolist()
            return map(self.names.get, found, found) if column.max() >= _FIRST_TAG else found

        def rows(start: int) -> Iterator[Row]:
            return zip(*(values(x[start : start + _AT_A_TIME]) for x in columns), strict=True)

        return chain.from_iterable(map(rows, range(0, len(columns[0]), _AT_A_TIME)))


@dataclass(frozen=True)
class Table:
    """The facts of one predicate. A row may be there twice."""

    size: int
    columns: Columns
    tags: Tags

    def __iter__(self) -> Iterator[Row]:
        return self.tags.rows_of(self.columns) if self.columns else repeat((), self.size)


def by_subject(pieces: Sequence[Columns]) -> Columns:
    """One table from several. What a join looks up for one row is then at hand for the next."""
    columns = [arrays.joined(parts) for parts in zip(*pieces, strict=True)]
    order = arrays.sorting(columns[0])
    for position, column in enumerate(columns):
        columns[position] = column[order]
    return columns


def group_rows(columns: Columns, apart: Ints) -> dict[Key, Columns]:
    """The rows by their tags, and by those of their ids that are told apart.

    A long column that has such a value throughout takes no memory.
    """
    pieces: dict[Key, list[Columns]] = {}
    for block in arrays.blocks(*columns) if columns else ():
        keys = [x * (arrays.are_among(x, apart) | (x >= _FIRST_TAG)) for x in block]
        for rows in arrays.groups(*keys):
            key = tuple(int(column[rows[0]]) for column in keys)
            pieces.setdefault(key, []).append([column[rows] for column in block])

    def whole(value: int, parts: Sequence[Ints]) -> Ints:
        if value and (size := sum(map(len, parts))) >= _AT_A_TIME:
            return np.broadcast_to(np.int32(value), size)
        return arrays.joined(parts)

    return {key: list(map(whole, key, zip(*pieces.pop(key), strict=True))) for key in [*pieces]}


def alike(subjects: Ints, values: Ints) -> tuple[Ints, Ints]:
    """Each subject, with the first of them that has the same set of values."""
    order = arrays.sorting(subjects, values)
    order = order[arrays.changes(subjects[order], values[order])]
    starts = np.flatnonzero(arrays.changes(subjects[order]))
    bounds = np.append(starts, len(order)) * values.itemsize
    sets = Strings(values[order].view(np.uint8), bounds[:-1], np.diff(bounds))
    each, (firsts, _, places) = subjects[order[starts]], sets.distinct()
    return each, each[firsts][places]
