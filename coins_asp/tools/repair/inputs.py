"""The facts that rules start from, other than triples: those about terms and about files."""

from collections.abc import Mapping, Sequence

from ...engine import term_facts
from ...engine.signature import TERM_INPUTS
from ...rdf.dataset import Dataset
from .clauses import Clauses
from .values import Row, Value


class Inputs:
    def __init__(self, dataset: Dataset, clauses: Clauses) -> None:
        self._terms = dataset.terms
        self._wanted = clauses.read & TERM_INPUTS.keys()
        self._beginnings = term_facts.beginnings_in(clauses.rules)
        self._described: dict[Value, Mapping[str, Sequence[Row]]] = {}
        sources = {"owl_use": term_facts.owl_uses, "defines": term_facts.definitions}
        self.about_files: dict[str, Sequence[Row]] = {
            name: list(rows(dataset)) for name, rows in sources.items() if name in clauses.read
        }

    def about(self, predicate: str, term: Value) -> Sequence[Row]:
        if term not in self._described:
            found = term_facts.describe_one(self._terms, term, self._wanted, self._beginnings)
            self._described[term] = found
        return self._described[term].get(predicate, ())
