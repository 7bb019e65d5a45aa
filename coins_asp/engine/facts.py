"""A dataset as facts: sorted into the cells that the passes reason about, and handed out."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress, repeat

from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.language import Aggregate, Literal, Rdf, Rule, Tag, atoms, constants, positive
from coins_translator.program import Cell, Slice, Slices

from ..errors import ProfileError
from ..reading.dataset import Dataset, Document, Pairs
from . import term_facts
from .signature import TERM_INPUTS

FREQUENT = 1_000
"""A predicate with this many triples is told apart, so that they can be left out together."""
GROUPED_FROM = 20
"""Subjects are grouped in a relation that is this many times as large."""
MOST_TOLD_APART = 64
"""For frequent predicates, and again for the terms that `begins_with` holds of."""

Value = int | str
"""A term's id, a number, or a tag."""


class Facts:
    """Implements `coins_translator.program.Data`."""

    def __init__(
        self,
        dataset: Dataset,
        rules: Sequence[Rule],
        outputs: Iterable[str],
        frequent: int = FREQUENT,
        describes_all_terms: bool = False,
    ) -> None:
        """With `frequent` at 0, small data is planned as large data is."""
        self.terms = terms = dataset.terms
        self._frequent = frequent
        read = reachable(dependency_graph(rules), outputs)
        rules = [rule for rule in rules if rule.head.predicate in read]
        self._constants = {terms[constant.text] for constant in constants(rules)}
        self._enumerates_terms = describes_all_terms or any(
            _enumerates_terms(rule.body, ()) for rule in rules
        )
        self._cells: dict[Cell, Sequence[Sequence[Value]]] = {}

        rows: dict[str, Collection[tuple[Value, ...]]] = {}
        if "owl_use" in read:
            rows["owl_use"] = list(term_facts.owl_uses(dataset))
        if "defines" in read:
            rows["defines"] = list(term_facts.definitions(dataset))
        beginnings = _beginnings(rules)
        rows |= term_facts.describe(terms, read & TERM_INPUTS.keys(), beginnings)

        counts: Counter[int] = Counter()
        for document in chain(*dataset.graphs.values()):
            counts.update({x: len(pairs.subjects) for x, pairs in document.by_predicate.items()})
        common = (term for term, count in counts.most_common(MOST_TOLD_APART) if count >= frequent)
        begun = [row[0] for row in rows.get("begins_with", ())][:MOST_TOLD_APART]
        self._apart: dict[Value, Value] = {x: x for x in (*self._constants, *common, *begun)}
        for graph, documents in dataset.graphs.items():
            self._add_triples(graph, documents)
        for name, table in rows.items():
            self._add_rows(name, table)

    @property
    def inputs(self) -> dict[str, Slices]:
        """All facts, under their own predicates."""
        slices = defaultdict(list)
        for cell in self._cells:
            slices[cell.predicate].append(_whole(cell))
        return {name: tuple(found) for name, found in slices.items()}

    def size(self, cell: Cell) -> int:
        return len(self._cells[cell][-1])

    def frequencies(self, slices: Sequence[Slice], position: int) -> Collection[int]:
        columns = (self._cells[piece.cell][piece.columns[position]] for piece in slices)
        return Counter(chain.from_iterable(columns)).values()

    def group(self, pairs: Sequence[Slice]) -> tuple[Slices, Slices] | None:
        if sum(self.size(piece.cell) for piece in pairs) < GROUPED_FROM * self._frequent:
            return None
        values_of = defaultdict(list)
        for subject, value in chain.from_iterable(map(self._rows, pairs)):
            values_of[subject].append(value)
        groups: dict[frozenset[Value], Value] = {}
        alike = [(x, groups.setdefault(frozenset(values), x)) for x, values in values_of.items()]
        if 2 * len(groups) > len(alike) and self._frequent:
            return None
        shared = [(group, value) for group in groups.values() for value in values_of[group]]
        number = len(self._cells)
        return self._add_rows(f"alike{number}", alike), self._add_rows(f"shared{number}", shared)

    def tables(
        self, inputs: Mapping[str, Sequence[Slice]]
    ) -> Iterator[tuple[str, int, Iterator[tuple[Value, ...]]]]:
        """The name, arity and rows of each input. Only terms that are in use are described."""
        in_use: set[Value] = set(self._constants)
        for piece in chain.from_iterable(inputs.values()):
            skipped = piece.cell.predicate in TERM_INPUTS
            in_use.update(*self._cells[piece.cell][skipped:])

        def rows(piece: Slice) -> Iterator[tuple[Value, ...]]:
            if piece.cell.predicate in TERM_INPUTS and not self._enumerates_terms:
                subjects = self._cells[piece.cell][0]
                return compress(self._rows(piece), map(in_use.__contains__, subjects))
            return self._rows(piece)

        for name, slices in inputs.items():
            yield name, len(slices[0].columns), chain.from_iterable(map(rows, slices))

    def _rows(self, piece: Slice) -> Iterator[tuple[Value, ...]]:
        chosen = [self._cells[piece.cell][position] for position in piece.columns]
        return zip(*chosen, strict=True) if chosen else repeat((), self.size(piece.cell))

    def _add_triples(self, graph: str, documents: Iterable[Document]) -> None:
        groups: defaultdict[tuple[Value | None, ...], tuple[list[int], ...]]
        groups = defaultdict(lambda: ([], [], []))
        apart = self._apart.get
        for predicate, pairs in chain.from_iterable(x.by_predicate.items() for x in documents):
            for (first, second), part in self._partition(pairs):
                subjects, predicates, objects = groups[graph, first, apart(predicate), second]
                subjects += part.subjects
                predicates += [predicate] * len(part.subjects)
                objects += part.objects
        for key, columns in groups.items():
            graphs = [graph] * len(columns[0])
            self._cells[self._cell("stated", key)] = graphs, *(array("i", x) for x in columns)

    def _partition(self, pairs: Pairs) -> Iterable[tuple[tuple[Value | None, ...], Pairs]]:
        if all(map(self._apart.keys().isdisjoint, pairs)):
            return [((None, None), pairs)]
        groups = defaultdict(list)
        keys = zip(*(map(self._apart.get, column) for column in pairs), strict=True)
        for key, row in zip(keys, pairs.rows(), strict=True):
            groups[key].append(row)
        return [(key, Pairs(*zip(*rows, strict=True))) for key, rows in groups.items()]

    def _add_rows(self, predicate: str, rows: Collection[tuple[Value, ...]]) -> Slices:
        apart = self._apart | {tag: tag for tag in ("predicate", "object")}
        keys = zip(*(map(apart.get, column) for column in zip(*rows, strict=True)), strict=True)
        groups = defaultdict(list)
        for key, row in zip(keys, rows, strict=True):
            groups[key].append(row)
        cells = {self._cell(predicate, k): tuple(zip(*x, strict=True)) for k, x in groups.items()}
        self._cells |= cells
        return tuple(map(_whole, cells))

    def _cell(self, predicate: str, key: Iterable[Value | None]) -> Cell:
        pattern = (
            None if x is None else Tag(x) if isinstance(x, str) else Rdf(self.terms.text(x))
            for x in key
        )
        return Cell(predicate, tuple(pattern))


def _whole(cell: Cell) -> Slice:
    return Slice(cell, tuple(range(len(cell.pattern))))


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
    elements = (e for x in body if isinstance(x, Aggregate) for e in x.elements)
    return any(term not in given for term in subjects) or any(
        _enumerates_terms(element.condition, body) for element in elements
    )
