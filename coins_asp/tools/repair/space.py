"""The search space is what is stated, and the changes to it that rules/repair.toml allows."""

import tomllib
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import chain

from coins_translator.ntriples import OWL, PREFIXES, RDF

from ...profiles import read_data
from ...rdf.dataset import FIRST_ID, Dataset
from ..tabling.facts import Index, Triple
from ..tabling.values import Row, Value
from .unknowns import Unknown


@cache
def policy() -> Mapping[str, Sequence[str]]:
    """The lists of rules/repair.toml, with each prefixed name as an IRI in N-Triples."""

    def expanded(name: str) -> str:
        prefix, colon, local = name.partition(":")
        return f"<{PREFIXES[prefix]}{local}>" if colon else name

    table = tomllib.loads(read_data("repair.toml"))
    return {key: list(map(expanded, names)) for key, names in table.items()}


class Space:
    def __init__(self, dataset: Dataset, constants: Collection[int]) -> None:
        """`constants` are the terms that the rules name."""
        self.terms = terms = dataset.terms
        self.type = terms[f"<{RDF}type>"]
        self._read_policy()
        self.model = Index(dataset.model)
        self.fixed = {
            graph: Index(x for x in documents if graph in dataset.others or x not in dataset.model)
            for graph, documents in dataset.graphs.items()
        }
        is_own_library = any(x in dataset.library for x in dataset.model)
        self.changing = ("model", "library") if is_own_library else ("model",)
        """The graphs that hold the triples of the model."""

        library = Index(dataset.library)
        self._defined = {
            triple[0]
            for predicate in self.vocabulary.intersection(library.pairs)
            for triple in library.triples(predicate)
            if self.is_axiom(triple)
        }
        self._kept_subjects = frozenset(self._defined if is_own_library else ())
        self._defined |= self._plain_types
        self._defined -= {x[2] for x in library.triples(terms[f"<{OWL}hasValue>"])}

        subjects = set(chain.from_iterable(x.subjects() for x in dataset.model))
        mentioned = subjects.union(*(x.objects() for x in dataset.model))
        described: set[int] = set(self._kept_subjects)
        settled = set(self.model.pairs)
        for document in dict.fromkeys(chain(*dataset.graphs.values())):
            if document not in dataset.model:
                described.update(set(document.subjects()) - subjects)
                settled.update(document.subjects(), document.objects(), document.by_predicate)
        is_owl = (x for x in constants if terms.text(x).startswith(f"<{OWL}"))
        self.absent = set(is_owl).intersection(self._never_added) - settled - mentioned
        """The OWL terms that the rules name, but that neither the data nor a repair has."""
        settled.update(constants)
        for subject in self._kept_subjects:
            settled.update(*self.model.matching((subject, None, None)))
        self.own = {x for x in mentioned - described - self.vocabulary if terms.text(x)[0] != '"'}
        """The individuals of the model: only they can get a triple."""
        self.private = mentioned - settled - {x[2] for x in self.model.triples(self.type)}
        """The terms that nothing but the model's data knows. Their names do not matter."""

    def _read_policy(self) -> None:
        table = dict(policy())
        self.guards = frozenset(table.pop("guards"))
        starts = tuple(iri[:-1] for iri in table.pop("vocabulary"))
        ids = {key: set(map(self.terms.__getitem__, iris)) for key, iris in table.items()}
        numbered = enumerate(self.terms.texts, FIRST_ID)
        self.vocabulary = {number for number, text in numbered if text.startswith(starts)}
        self.vocabulary -= ids["plain_predicates"] | ids["plain_types"]
        self._plain_types = ids["plain_types"]
        self._never_added = self.vocabulary | ids["never_added"]
        self._kept_predicates, self._kept_types = ids["kept_predicates"], ids["kept_types"]

    def is_axiom(self, triple: Triple) -> bool:
        return triple[2 if triple[1] == self.type else 1] in self.vocabulary

    def can_remove(self, triple: Triple) -> bool:
        subject, predicate, value = triple
        if subject in self._kept_subjects or predicate in self._kept_predicates:
            return False
        return predicate != self.type or value not in self._kept_types

    def can_add(self, pattern: Row) -> bool:
        """Whether a repair may add some triple of this form. A tag as predicate is not a type."""
        subject, predicate, value = pattern
        if not (subject is None or self.is_individual(subject)):
            return False
        if predicate == self.type:
            return value not in self._never_added
        return predicate not in self._never_added and value not in self._defined

    def is_borrowed(self, subject: Value, value: Value) -> bool:
        """Whether a value is a literal that only individuals unrelated to the subject have."""
        if value not in self.private or self.terms.text(value)[0] != '"':
            return False
        patterns = [(subject, None, None), (None, None, subject)] if subject else []
        near = {end for x in patterns for link in self.model.matching(x) for end in link[::2]}
        return near.isdisjoint(triple[0] for triple in self.model.matching((None, None, value)))

    def is_individual(self, value: Value) -> bool:
        return value in self.own or type(value) is Unknown

    def is_term(self, value: Value) -> bool:
        return type(value) is int and 0 <= value - FIRST_ID < len(self.terms)

    def is_iri(self, value: Value) -> bool:
        return self.is_term(value) and self.terms.text(value)[0] == "<"

    def is_class(self, value: Value) -> bool:
        pattern = value, self.type, self.terms[f"<{OWL}Class>"]
        return value is not None and any(self.everywhere(pattern))

    def types_of(self, subject: Value) -> Sequence[Triple]:
        return self.model.matching((subject, self.type, None))

    def everywhere(self, pattern: Row) -> Iterable[Triple]:
        indexes = (self.model, self.fixed["library"])
        return chain.from_iterable(index.matching(pattern) for index in indexes)
