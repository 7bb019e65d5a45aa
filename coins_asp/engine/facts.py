"""The facts of a dataset, sorted into the partitions that the passes reason about."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from itertools import chain

import numpy as np

from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.families import NO_TABLES, Tables
from coins_translator.language import (
    Aggregate,
    Literal,
    Not,
    Number,
    Rdf,
    Rule,
    Tag,
    atoms,
    constants,
    named_variables,
    positive,
    variables,
)
from coins_translator.program import Partition, Program, Slice, Slices, tables_in
from coins_translator.provenance import Provenance

from .. import arrays
from ..arrays import Ints
from ..errors import ProfileError
from ..rdf.dataset import Dataset, Document
from . import term_facts
from .columns import Columns, Key, Row, Table, Tags, alike, by_subject, group_rows
from .lookup import Lookup
from .signature import TERM_INPUTS, VALUE_INPUTS

FREQUENT = 1_000
"""A predicate with this many triples is told apart, so that they can be left out together."""
GROUPED_FROM = 20
"""Subjects are grouped in a relation that is this many times as large."""
MOST_TOLD_APART = 64
"""For frequent predicates, and again for the terms that `begins_with` holds of."""

_DESCRIBING = TERM_INPUTS.keys() - {"begins_with"}


class Facts:
    """Implements `coins_translator.program.Data`.

    Facts that describe terms are made when it is known which terms are in use. Until then their
    partitions hold a sample.
    """

    def __init__(
        self,
        dataset: Dataset,
        rules: Sequence[Rule],
        outputs: Iterable[str],
        frequent: int = FREQUENT,
        describes_all_terms: bool = False,
        tables: Tables = NO_TABLES,
    ) -> None:
        """With `frequent` at 0, small data is planned as large data is."""
        self.terms = terms = dataset.terms
        self.few, self._tags = frequent, Tags()
        read = reachable(dependency_graph(rules), outputs)
        rules = [rule for rule in rules if rule.head.predicate in read]
        given = tables_in(rules)
        rules = [rule for rule in rules if rule.head.predicate not in given]
        self._constants = {terms[constant.text] for constant in constants(rules)}
        self._enumerates_terms = describes_all_terms or any(
            _enumerates_terms(rule.body, ()) for rule in rules
        )
        self._partitions: dict[Partition, Columns] = {}
        self._varieties: dict[object, tuple[int, int]] = {}
        self._model_shares: dict[Partition, float] = {}

        rows: dict[str, Collection[Row]] = {
            name: [tuple(map(self.value, row)) for row in table] for name, table in given.items()
        }
        numbered = {
            name: [arrays.ints(map(terms.__getitem__, column)) for column in columns]
            for name, columns in tables.items()
            if name in read
        }
        if "owl_use" in read:
            rows["owl_use"] = list(term_facts.owl_uses(dataset))
        if "defines" in read:
            rows["defines"] = list(term_facts.definitions(dataset))
        self._describer = term_facts.Describer(terms)
        if beginnings := _beginnings(rules):
            rows["begins_with"] = list(term_facts.beginning_with(beginnings, terms))
        if by_value := (read & VALUE_INPUTS.keys()) - {rule.head.predicate for rule in rules}:
            from .value_facts import describe_values

            rows |= describe_values(terms, by_value)

        counts: Counter[int] = Counter()
        for document in chain(*dataset.graphs.values()):
            counts.update({x: len(pairs.subjects) for x, pairs in document.by_predicate.items()})
        common = (term for term, count in counts.most_common(MOST_TOLD_APART) if count >= frequent)
        begun = [int(row[0]) for row in rows.get("begins_with", ())][:MOST_TOLD_APART]
        self._apart = arrays.ints([*self._constants, *common, *begun])
        for graph, documents in dataset.graphs.items():
            if graph == "library" and documents == dataset.model:
                self._add_model_as_library()
            else:
                self._add_triples(graph, documents)
        for name, table in rows.items():
            self._add_rows(name, table)
        for name, columns in numbered.items():
            self._add_columns(name, columns)
        self._numbers = terms.numbers()
        self._stride = 1 + len(self._numbers) // (frequent + 10)
        self._add_sample(read & _DESCRIBING)

    @property
    def inputs(self) -> dict[str, Slices]:
        """All facts, under their own predicates."""
        slices = defaultdict(list)
        for partition in self._partitions:
            slices[partition.predicate].append(_whole(partition))
        return {name: tuple(found) for name, found in slices.items()}

    def size(self, partition: Partition) -> int:
        stands_for = (
            self._stride if self.describes_terms(partition) and not partition.pattern[0] else 1
        )
        return max(1, len(self._partitions[partition][-1]) * stands_for)

    def describes_terms(self, partition: Partition) -> bool:
        return partition.predicate in _DESCRIBING

    def model_share(self, partition: Partition) -> float:
        return self._model_shares.get(partition, 0)

    def value(self, constant: Rdf | Tag | Number) -> int:
        if isinstance(constant, Rdf):
            return self.terms[constant.text]
        return self._tags[constant.name] if isinstance(constant, Tag) else constant.value

    def index(self, slices: Sequence[Slice], position: int) -> Lookup:
        return Lookup(self._column(slices, position))

    def variety(self, slices: Sequence[Slice], position: int) -> tuple[int, int]:
        if all(self.describes_terms(x.partition) and not x.columns[position] for x in slices):
            return (size := sum(self.size(piece.partition) for piece in slices)), size
        if (key := (*slices, position)) not in self._varieties:
            _, counts = arrays.tally(self._column(slices, position))
            scale = self._stride if all(self.describes_terms(x.partition) for x in slices) else 1
            self._varieties[key] = len(counts) or 1, (int(counts @ counts) or 1) * scale**2
        return self._varieties[key]

    def group(self, pairs: Sequence[Slice]) -> tuple[Slices, Slices] | None:
        size = sum(self.size(piece.partition) for piece in pairs)
        if size < GROUPED_FROM * self.few or any(self.describes_terms(x.partition) for x in pairs):
            return None
        subjects, values = self._column(pairs, 0), self._column(pairs, 1)
        each, firsts = alike(subjects, values)
        groups = arrays.distinct(firsts)
        if 2 * len(groups) > len(each) and self.few:
            return None
        number, is_shared = len(self._partitions), arrays.are_among(subjects, groups)
        members = self._add_columns(f"alike{number}", [each, firsts])
        share = sum(self.size(x.partition) * self.model_share(x.partition) for x in pairs) / size
        self._model_shares |= {piece.partition: share for piece in members}
        shared = [subjects[is_shared], values[is_shared]]
        return members, self._add_columns(f"shared{number}", shared)

    def some(self, slices: Sequence[Slice], rows: Set[int]) -> Slices:
        if (
            len(rows) == sum(self.size(piece.partition) for piece in slices)
            or not slices[0].columns
        ):
            return tuple(slices) if rows else ()
        chosen = np.sort(arrays.ints(rows))
        columns = [self._column(slices, n)[chosen] for n in range(len(slices[0].columns))]
        return self._add_columns(f"some{len(self._partitions)}", columns)

    def copies(self, inputs: Mapping[str, Sequence[Slice]]) -> dict[str, str]:
        """Each input that has the very facts of an earlier one, with the name of that one."""
        first: dict[object, str] = {}
        for name, slices in inputs.items():
            if all(x.columns and not self.describes_terms(x.partition) for x in slices):
                key = frozenset(
                    tuple(id(self._partitions[x.partition][n]) for n in x.columns) for x in slices
                )
                first[name] = first.setdefault(key, name)
        return {name: first[name] for name in inputs if first.get(name, name) != name}

    def tables(
        self, inputs: Mapping[str, Sequence[Slice]], program: Program | None = None
    ) -> Iterator[tuple[str, int, Table]]:
        """The name, arity and rows of each input.

        Only terms that are in use are described, and only those that the `program` can ask about.
        """
        partitions = {piece.partition for piece in chain.from_iterable(inputs.values())}
        among = arrays.ints(self._numbers)
        if not self._enumerates_terms:
            used = (
                x
                for partition in partitions
                for x in self._partitions[partition][self.describes_terms(partition) :]
            )
            among = self._terms_in([self._constants, *used])
        narrowed = self._asked_about(program) if program else {}
        described = self._describer.columns(
            {partition.predicate for partition in partitions} - narrowed.keys(), among
        )
        for name, subjects in narrowed.items():
            described |= self._describer.columns({name}, subjects)
        final = self._partitions | {x: _no_rows(x) for x in partitions if self.describes_terms(x)}
        for name, table in described.items():
            final |= self._sorted(name, table)
        for name, slices in inputs.items():
            distinct = {tuple(id(final[x.partition][n]) for n in x.columns) or x: x for x in slices}
            pieces = [[final[x.partition][n] for n in x.columns] for x in distinct.values()]
            if arity := len(slices[0].columns):
                columns = by_subject(pieces)
                yield name, arity, Table(len(columns[0]), columns, self._tags)
            else:
                holds = any(len(final[x.partition][0]) for x in slices)
                yield name, 0, Table(int(holds), (), self._tags)

    def _terms_in(self, columns: Iterable[Iterable[int]]) -> Ints:
        is_there = np.zeros(len(self._numbers), bool)
        for column in map(arrays.ints, columns):
            is_term = (column >= self._numbers.start) & (column < self._numbers.stop)
            is_there[column[is_term] - self._numbers.start] = True
        return arrays.ints(np.flatnonzero(is_there) + self._numbers.start)

    def _asked_about(self, program: Program) -> dict[str, Ints]:
        """For facts that describe terms, the terms that rules look them up for, if known."""
        pieces = [(name, piece) for name, slices in program.inputs.items() for piece in slices]
        describing = [(name, x) for name, x in pieces if self.describes_terms(x.partition)]
        provenance = Provenance(program, {name for name, _ in describing})
        asked, unknown = defaultdict[str, set[tuple[str, int]]](set), set()
        for name, predicate, first in {
            (x, y.partition.predicate, y.columns[:1]) for x, y in describing
        }:
            if first == (0,) and (columns := provenance.asked_of(name)) is not None:
                asked[predicate] |= columns
            else:
                unknown.add(predicate)
        return {
            predicate: self._terms_in(self._column(program.inputs[x], n) for x, n in columns)
            for predicate, columns in asked.items()
            if predicate not in unknown
        }

    def _column(self, slices: Sequence[Slice], position: int) -> Ints:
        return arrays.joined(self._partitions[x.partition][x.columns[position]] for x in slices)

    def _add_triples(self, graph: str, documents: Iterable[Document]) -> None:
        each = zip(*(document.columns() for document in documents), strict=True)
        for key, columns in group_rows(list(map(arrays.joined, each)), self._apart).items():
            partition = self._partition("stated", (self._tags[graph], *key))
            self._partitions[partition] = self._repeated(graph, columns[0]), *columns
            self._model_shares[partition] = graph == "model"

    def _add_model_as_library(self) -> None:
        """The two share their columns, so that a predicate that takes both loads them once."""
        for partition, (tags, *columns) in list(self._partitions.items()):
            same = Partition(partition.predicate, (Tag("library"), *partition.pattern[1:]))
            self._partitions[same] = self._repeated("library", tags), *columns

    def _repeated(self, tag: str, beside: Ints) -> Ints:
        return np.broadcast_to(np.int32(self._tags[tag]), len(beside))

    def _add_sample(self, predicates: set[str]) -> None:
        """There is a partition for whatever may be true of a term, though the sample lacks it."""
        sample = {*self._numbers[:: self._stride], *self._describer.examples, *self._apart.tolist()}
        for name, table in self._describer.columns(predicates, arrays.ints(sorted(sample))).items():
            patterns = [piece.pattern for piece in self._add_columns(name, table)]
            if self._stride > 1:
                unseen = (None,) * TERM_INPUTS[name]
                for pattern in (*((None, *x[1:]) for x in patterns), unseen):
                    self._partitions.setdefault(
                        partition := Partition(name, pattern), _no_rows(partition)
                    )

    def _add_rows(self, predicate: str, rows: Iterable[Row]) -> Slices:
        return self._add_columns(predicate, self._tags.columns_of(rows))

    def _add_columns(self, predicate: str, columns: Columns) -> Slices:
        self._partitions |= (partitions := self._sorted(predicate, columns))
        return tuple(map(_whole, partitions))

    def _sorted(self, predicate: str, columns: Columns) -> dict[Partition, Columns]:
        parts = group_rows(columns, self._apart)
        return {self._partition(predicate, key): part for key, part in parts.items()}

    def _partition(self, predicate: str, key: Key) -> Partition:
        tags = self._tags.names
        pattern = (
            None if not x else Tag(tags[x]) if x in tags else Rdf(self.terms.text(x)) for x in key
        )
        return Partition(predicate, tuple(pattern))


def _no_rows(partition: Partition) -> Columns:
    return (arrays.ints(()),) * len(partition.pattern)


def _whole(partition: Partition) -> Slice:
    return Slice(partition, tuple(range(len(partition.pattern))))


def _beginnings(rules: Sequence[Rule]) -> list[str]:
    found = []
    for rule in rules:
        for atom in atoms(rule.body):
            if atom.predicate == "begins_with":
                if not isinstance(beginning := atom.arguments[1], Rdf):
                    raise ProfileError(f"{rule.origin}: begins_with needs a constant second.")
                found.append(beginning.text)
    return list(dict.fromkeys(found))


def _enumerates_terms(body: Sequence[Literal], outer: Sequence[Literal]) -> bool:
    """Whether a body takes terms from a fact about terms, and not just tests the ones it has."""
    given = {
        term
        for atom in positive((*body, *outer))
        for term in atom.arguments[atom.predicate in TERM_INPUTS :]
    }
    subjects = (atom.arguments[0] for atom in positive(body) if atom.predicate in TERM_INPUTS)
    negated = (x.atom for x in body if isinstance(x, Not) and x.atom.predicate in TERM_INPUTS)
    elements = (e for x in body if isinstance(x, Aggregate) for e in x.elements)
    return (
        any(term not in given for term in subjects)
        or any(variables(x.arguments[0]) != named_variables(x.arguments[0]) for x in negated)
        or any(_enumerates_terms(element.condition, body) for element in elements)
    )
