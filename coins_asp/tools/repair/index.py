"""Stated triples, to be looked up by any of their terms."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat

from ...rdf.dataset import Document, Pairs
from .values import Row, Value

Triple = tuple[int, int, int]

SUBJECT, OBJECT = 0, 2


class Index:
    """Each table is made when it is first needed."""

    def __init__(self, documents: Iterable[Document]) -> None:
        self.pairs: dict[int, list[Pairs]] = {}
        for document in documents:
            for predicate, pairs in document.by_predicate.items():
                self.pairs.setdefault(predicate, []).append(pairs)
        self._tables: dict[tuple[int | None, int | None], dict[Value, list[Triple]]] = {}

    def triples(self, predicate: int | None = None) -> Iterator[Triple]:
        return chain.from_iterable(
            zip(pairs.subjects, repeat(each), pairs.objects)
            for each in (self.pairs if predicate is None else [predicate])
            for pairs in self.pairs.get(each, ())
        )

    def matching(self, pattern: Row) -> Sequence[Triple]:
        subject, predicate, value = pattern
        if predicate is not None and predicate not in self.pairs:
            return ()
        if subject is not None:
            found = self._table(predicate, SUBJECT).get(subject, ())
            return found if value is None else [x for x in found if x[OBJECT] == value]
        position = None if value is None else OBJECT
        return self._table(predicate, position).get(value, ())

    def _table(self, predicate: int | None, position: int | None) -> dict[Value, list[Triple]]:
        if (table := self._tables.get((predicate, position))) is None:
            table = self._tables[predicate, position] = defaultdict(list)
            for triple in dict.fromkeys(self.triples(predicate)):
                table[None if position is None else triple[position]].append(triple)
        return table
