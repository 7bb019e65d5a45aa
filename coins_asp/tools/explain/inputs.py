"""The facts that rules read, looked up by pattern. Each index is built when it is first needed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain

from coins_translator.language import Rule, constants

from ...engine import term_facts
from ...engine.signature import INPUTS, TERM_INPUTS, VALUE_INPUTS
from ...engine.value_facts import describe_values
from ...rdf.dataset import Dataset, Document
from .runs import grouped
from .values import Row, Value

Graphs = Mapping[str, Sequence[Document]]
MOST_FOLLOWED = 1_000

_Index = Mapping[int, Sequence[int]]


class Inputs:
    """In a pattern, None stands for any value."""

    def __init__(self, dataset: Dataset, rules: Sequence[Rule]) -> None:
        self._dataset, self._terms = dataset, dataset.terms
        self.documents = list(dict.fromkeys(chain(*dataset.graphs.values())))
        self.predicates = {*INPUTS, *(VALUE_INPUTS.keys() - {x.head.predicate for x in rules})}
        self._constants = constants(rules)
        self._beginnings = term_facts.beginnings_in(rules)
        self._index = cache(_index)
        self._predicates = cache(_predicates)
        self._whole = cache(self._all_rows)
        self._by = cache(lambda predicate, columns: grouped(self._whole(predicate), columns))
        self._about = cache(self._describe)

    def rows(self, predicate: str, pattern: Row, graphs: Graphs) -> Iterable[Row]:
        if predicate == "stated":
            graph, *triple = pattern
            return (
                (name, *found)
                for name in (graphs if graph is None else [graph])
                for document in graphs.get(name, ())
                for found in self.triples(document, *triple)
            )
        if predicate not in TERM_INPUTS or pattern[0] is None:
            columns = tuple(n for n, value in enumerate(pattern) if value is not None)
            return self._by(predicate, columns).get(tuple(pattern[n] for n in columns), ())
        rows = self._about(pattern[0], predicate)
        return (x for x in rows if all(a in (None, b) for a, b in zip(pattern, x, strict=True)))

    def triples(
        self, document: Document, subject: Value, predicate: Value, value: Value
    ) -> Iterator[Row]:
        for name in self._relations(document, subject, predicate, value):
            if subject is not None:
                found = self._index(document, name, False).get(subject, ())
                yield from ((subject, name, x) for x in found if value in (None, x))
            elif value is not None:
                yield from (
                    (x, name, value) for x in self._index(document, name, True).get(value, ())
                )
            else:
                yield from ((a, name, b) for a, b in document.by_predicate[name].rows())

    def count(self, subject: Value, predicate: Value, value: Value) -> int:
        """Roughly, of the stated triples. Chains that lead to an object count as triples."""
        if subject is None and value is not None:
            names = {x for d in self.documents for x in self._relations(d, None, predicate, value)}
            return sum(self._leading_to(name, value) for name in names)
        return sum(
            len(document.by_predicate[name].subjects)
            if subject is None
            else len(self._index(document, name, False).get(subject, ()))
            for document in self.documents
            for name in self._relations(document, subject, predicate, value)
        )

    def _leading_to(self, predicate: int, value: Value) -> int:
        indexes = [
            self._index(x, predicate, True) for x in self.documents if predicate in x.by_predicate
        ]
        found: set[int] = set()
        new = {value}
        while new and len(found) < MOST_FOLLOWED:
            new = {x for index in indexes for end in new for x in index.get(end, ())} - found
            found |= new
        return len(found)

    def _relations(
        self, document: Document, subject: Value, predicate: Value, value: Value
    ) -> Iterable[int]:
        if predicate is not None:
            return (predicate,) if predicate in document.by_predicate else ()
        if subject is None and value is None:
            return document.by_predicate
        key = value if subject is None else subject
        return self._predicates(document, subject is None).get(key, ())

    def _all_rows(self, predicate: str) -> Sequence[Row]:
        """The terms that the rules name are described too, so they must be in the table."""
        for constant in self._constants:
            self._terms[constant.text]
        if predicate in VALUE_INPUTS:
            return describe_values(self._terms, {predicate})[predicate]
        if predicate == "owl_use":
            return list(term_facts.owl_uses(self._dataset))
        if predicate == "defines":
            return list(term_facts.definitions(self._dataset))
        return term_facts.describe(self._terms, {predicate}, self._beginnings)[predicate]

    def _describe(self, term: Value, predicate: str) -> Sequence[Row]:
        found = term_facts.describe_one(self._terms, term, {predicate}, self._beginnings)
        return found.get(predicate, ())


def _index(document: Document, predicate: int, backwards: bool) -> _Index:
    index, pairs = defaultdict(list), document.by_predicate[predicate]
    for key, value in zip(*(pairs[::-1] if backwards else pairs), strict=True):
        index[key].append(value)
    return index


def _predicates(document: Document, backwards: bool) -> _Index:
    index = defaultdict(list)
    for predicate, pairs in document.by_predicate.items():
        for key in set(pairs[backwards]):
            index[key].append(predicate)
    return index
