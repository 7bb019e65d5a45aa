"""The facts are what rules start from: stated triples, and what is known of terms and files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import chain, repeat

from coins_translator.language import Rule, atoms
from coins_translator.ntriples import literal, plain_text

from ... import arrays
from ...engine import term_facts
from ...engine.lookup import Lookup
from ...engine.signature import INPUTS, TERM_INPUTS, VALUE_INPUTS
from ...engine.value_facts import describe_values
from ...rdf.dataset import Dataset, Document, Pairs
from .values import Row, Value, fits, picked

Triple = tuple[int, int, int]
SUBJECT, OBJECT = 0, 2
_MARKS = {"iri": "<", "blank": "_", "literal": '"'}


class Index:
    """The triples of some files, to be looked up by any of their terms."""

    def __init__(self, documents: Iterable[Document]) -> None:
        self.pairs: dict[int, list[Pairs]] = {}
        for document in documents:
            for predicate, pairs in document.by_predicate.items():
                self.pairs.setdefault(predicate, []).append(pairs)
        self._columns = cache(self._columns_of)
        self._with = cache(self._find)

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
        if subject is None:
            return self._with(predicate, OBJECT, value)
        found = self._with(predicate, SUBJECT, subject)
        return found if value is None else [x for x in found if x[OBJECT] == value]

    def _find(self, predicate: int | None, position: int, term: Value) -> Sequence[Triple]:
        if term is None:
            return tuple(dict.fromkeys(self.triples(predicate)))
        if type(term) is not int:
            return ()
        lookups, (s, p, o) = self._columns(predicate)
        return tuple({(s[x], p[x], o[x]): None for x in lookups[position].rows_of(term)})

    def _columns_of(self, predicate: int | None) -> tuple[list[Lookup], list[Sequence[int]]]:
        names = self.pairs if predicate is None else [predicate]
        parts = [(name, pairs) for name in names for pairs in self.pairs[name]]
        subjects, objects = (arrays.joined(pairs[side] for _, pairs in parts) for side in (0, 1))
        predicates = arrays.ints(x for x, _ in parts).repeat([len(x.subjects) for _, x in parts])
        columns = subjects, predicates, objects
        return list(map(Lookup, columns)), [column.data for column in columns]


class Facts:
    """The facts that some rules read, other than triples. Each index is built on demand."""

    def __init__(self, dataset: Dataset, rules: Sequence[Rule]) -> None:
        self._dataset, self._terms = dataset, dataset.terms
        self.predicates = {*INPUTS, *(VALUE_INPUTS.keys() - {x.head.predicate for x in rules})}
        self._wanted = TERM_INPUTS.keys() & {x.predicate for y in rules for x in atoms(y.body)}
        self._beginnings = term_facts.beginnings_in(rules)
        texts = zip(self._beginnings, map(plain_text, self._beginnings), strict=True)
        self._starts = [(x, (f"<{text}", literal(text)[:-1])) for x, text in texts]
        self._whole, self._by = cache(self._all_rows), cache(self._grouped)
        self._about, self._of_literal = cache(self._describe), cache(self._describe_literal)

    def rows(self, predicate: str, pattern: Sequence[Value]) -> Sequence[Row]:
        if predicate in TERM_INPUTS and pattern[0] is not None:
            return [row for row in self.about(predicate, pattern[0]) if fits(row, pattern)]
        fixed = tuple([n for n, value in enumerate(pattern) if value is not None])
        return self._by(predicate, fixed).get(picked(pattern, fixed), ())

    def about(self, predicate: str, first: Value) -> Sequence[Row]:
        """The rows that begin with a value."""
        if predicate in TERM_INPUTS:
            return self._about(predicate, first)
        return self._by(predicate, (0,)).get((first,), ())

    def _grouped(self, predicate: str, columns: Sequence[int]) -> dict[Row, list[Row]]:
        groups = defaultdict(list)
        for row in self._whole(predicate):
            groups[picked(row, columns)].append(row)
        return groups

    def _describe(self, predicate: str, term: Value) -> Sequence[Row]:
        """The rows on one term. Only the value of a literal is worth the engine's ways."""
        if not isinstance(term, int) or term not in self._terms.numbers():
            return ()
        text = self._terms.text(term)
        if predicate in _MARKS:
            return [(term,)] if text[0] == _MARKS[predicate] else ()
        if predicate == "begins_with":
            return [(term, self._terms[x]) for x, own in self._starts if text.startswith(own)]
        return self._of_literal(term).get(predicate, ()) if text[0] == '"' else ()

    def _describe_literal(self, term: int) -> dict[str, list[Row]]:
        return term_facts.describe_one(self._terms, term, self._wanted, ())

    def _all_rows(self, predicate: str) -> Sequence[Row]:
        if predicate in VALUE_INPUTS:
            return describe_values(self._terms, {predicate})[predicate]
        if predicate == "owl_use":
            return list(term_facts.owl_uses(self._dataset))
        if predicate == "defines":
            return list(term_facts.definitions(self._dataset))
        return term_facts.describe(self._terms, {predicate}, self._beginnings)[predicate]
