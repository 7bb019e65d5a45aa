"""Putting findings together and in order, as numbers. A report can have a million."""

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cache, partial
from itertools import chain, count, repeat
from typing import NamedTuple, TypeVar

import numpy as np

from .. import arrays
from ..arrays import Ints
from ..engine.calls import decode_number
from ..findings import Finding, Severity
from ..rdf.dataset import FIRST_ID, Terms

Column = Ints | Sequence[str]
"""Ids and numbers, or terms that are spelt out already."""

_NONE = -1
"""The place of what a row lacks. It comes before all others."""


class Kind(NamedTuple):
    """What some findings have in common."""

    severity: Severity
    rule: str
    names: tuple[str, ...]
    query: str


class Table(NamedTuple):
    """Atoms of one rule and one form. They are findings, or say more about findings, or both."""

    rule: str
    terms: Sequence[Column]
    """The focus and the details."""
    kind: Kind | None
    role: str | None
    related: Column | None


T = TypeVar("T", str, Kind)


def collated(tables: Sequence[Table], terms: Terms, library: Set[str]) -> list[Finding]:
    """In the order of a report. Only a row of a query can be there twice."""
    columns = (x for table in tables for x in (*table.terms, table.related) if x is not None)
    alphabet = _Alphabet(columns, terms)
    rows = _Rows(tables, alphabet)
    in_library = arrays.ints(map(library.__contains__, alphabet.terms))[rows.terms[0]]
    chosen = np.flatnonzero(rows.kind != _NONE)
    chosen = chosen[arrays.sorting(in_library[chosen], rows.key[chosen], rows.kind[chosen])]
    chosen = chosen[arrays.changes(rows.key[chosen], rows.kind[chosen]) | rows.of_query[chosen]]

    findings = np.empty(len(chosen), object)
    for places in arrays.groups(rows.kind[chosen]):
        own = chosen[places]
        severity, rule, names, query = rows.kinds[rows.kind[own[0]]]
        foci, *values = (alphabet.spelt(x[own]) for x in rows.terms[: 1 + len(names)])
        fields = zip(
            in_library[own].astype(bool).tolist(),
            repeat(rule),
            foci,
            zip(*values, strict=True) if values else repeat(()),
            repeat(names),
            repeat(severity),
            rows.related(own),
            repeat(query),
        )
        findings[places] = np.fromiter(map(partial(tuple.__new__, Finding), fields), object)
    return list(findings.tolist())


class _Alphabet:
    """The terms of some columns in alphabetical order, so that rows can be sorted as numbers.

    A count and the literal that spells it have the same place.
    """

    def __init__(self, columns: Iterable[Column], terms: Terms) -> None:
        known, numbers, spelt = terms.numbers(), [], []
        self._is_used = np.zeros(len(known), bool)
        for column in columns:
            if not isinstance(column, np.ndarray):
                spelt.append(column)
            elif self._has_only_ids(column):
                self._is_used[column - FIRST_ID] = True
            else:
                numbers.append(column)
        positions = np.flatnonzero(self._is_used)
        self._numbers = arrays.distinct(arrays.joined(numbers))
        of_ids = terms.texts_of(positions + FIRST_ID)
        of_numbers = [decode_number(number, terms) for number in self._numbers.tolist()]

        self.terms = sorted(dict.fromkeys(chain(of_ids, of_numbers, *spelt)))
        self._spelling = np.array(self.terms, object)
        self._place = dict(zip(self.terms, count())).__getitem__
        self._of_numbers, self._of_ids = self.places(of_numbers), np.zeros(len(known), np.int32)
        self._of_ids[positions] = self.places(of_ids)

    def places(self, column: Column) -> Ints:
        if not isinstance(column, np.ndarray):
            return arrays.ints(map(self._place, column))
        if self._has_only_ids(column):
            return self._of_ids[column - FIRST_ID]
        return self._of_numbers[self._numbers.searchsorted(column)]

    def _has_only_ids(self, column: Ints) -> bool:
        return bool(column.min() >= FIRST_ID and column.max() < FIRST_ID + len(self._is_used))

    def spelt(self, places: Ints) -> list[str]:
        return list(self._spelling[places].tolist())


class _Rows:
    """All tables as one, sorted, with a place in the alphabet for each term."""

    def __init__(self, tables: Sequence[Table], alphabet: _Alphabet) -> None:
        self._alphabet = alphabet
        sizes = [len(table.terms[0]) for table in tables]

        def ranked(values: Sequence[T | None]) -> tuple[list[T], Ints]:
            """From a value for each table: the distinct ones, and the place of each row's."""
            ordered = sorted({value for value in values if value is not None})
            place: dict[T | None, int] = dict(zip(ordered, count()))
            return ordered, arrays.ints([place.get(x, _NONE) for x in values]).repeat(sizes)

        def placed(columns: Iterable[Column | None]) -> Ints:
            return arrays.joined(
                np.full(size, _NONE) if column is None else alphabet.places(column)
                for size, column in zip(sizes, columns, strict=True)
            )

        width = max(len(table.terms) for table in tables)
        terms = [placed(x.terms[n] if x.terms[n:] else None for x in tables) for n in range(width)]
        _, rules = ranked([table.rule for table in tables])
        _, queries = ranked([x.kind.query if x.kind and x.kind.query else None for x in tables])
        self.kinds, kinds = ranked([table.kind for table in tables])
        self._roles, roles = ranked([table.role for table in tables])
        related = placed(table.related for table in tables)

        order = arrays.sorting(rules, *terms, queries, roles, related)
        self.terms = [column[order] for column in terms]
        self.key = arrays.changes(rules[order], *self.terms, queries[order]).cumsum()
        """The same for the rows that are about one finding."""
        self.kind, self.of_query = kinds[order], queries[order] != _NONE
        self._pairs = np.column_stack((roles, related))[order].tobytes()
        self._spelt = cache(self._spell)

    def related(self, rows: Ints) -> Iterator[tuple[tuple[str, str], ...]]:
        """Many findings have the same roles and terms. Those are known by their bytes."""
        size, keys = len(self._pairs) // len(self.key), self.key[rows]
        starts, ends = self.key.searchsorted(keys), self.key.searchsorted(keys, "right")
        spans = map(slice, (size * starts).tolist(), (size * ends).tolist())
        return map(self._spelt, map(self._pairs.__getitem__, spans))

    def _spell(self, pairs: bytes) -> tuple[tuple[str, str], ...]:
        places = memoryview(pairs).cast("i")
        return tuple(
            (self._roles[role], self._alphabet.terms[term])
            for role, term in zip(places[0::2], places[1::2], strict=True)
            if role != _NONE
        )
