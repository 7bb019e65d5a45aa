"""Sideways information passing: an order for each body that leads from model to library."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..dependencies import components, dependency_graph
from ..language import (
    Atom,
    Compound,
    Operation,
    Rule,
    Term,
    Variable,
    atoms,
    by_head,
    positive,
)
from ..program import Data, Program

MOSTLY = 0.5
"""A relation with this share of its facts from the model is not worth narrowing."""


class Call(NamedTuple):
    """An adorned predicate: one with the column that its caller binds, if there is one."""

    predicate: str
    key: int | None
    only_domains: bool = False
    """Whether it is only asked which values its columns can have, and not for its atoms."""


class Visit(NamedTuple):
    """One step in the walk through a body."""

    atom: Atom
    call: Call
    binds: Sequence[Term]
    """The arguments whose values it narrows down."""


class _Weight(NamedTuple):
    size: float
    model_share: float


class Strategy:
    """The order in which each rule passes bindings, for each way in which its head is called."""

    def __init__(self, program: Program, data: Data) -> None:
        self._rules = by_head(program.rules)
        self._weights, self._few = _weights(program, data), max(data.few, 10)
        self._kinds = cache(lambda name, i: data.index(program.inputs[name], i).kinds)
        self._mixed = {
            name
            for name, slices in program.inputs.items()
            if any(data.model_share(piece.partition) for piece in slices)
        }
        unknown = {
            (name, position)
            for name, slices in program.inputs.items()
            if any(data.describes_terms(piece.partition) for piece in slices)
            for position in range(len(slices[0].columns))
        }
        self.opaque = _opaque_columns(program, unknown)
        """The columns that may hold a computed value, which cannot be foreseen."""
        self.whole = {*program.outputs, *program.small, *(name for name, _ in unknown)}
        """The predicates that are asked for in full."""
        self.whole.update(
            name
            for name, weight in self._weights.items()
            if weight.size <= data.few or weight.model_share >= MOSTLY
        )
        self.walks: dict[Call, list[tuple[Rule, list[Visit]]]] = {}
        while not self._walk_from(program):
            pass

    def _walk_from(self, program: Program) -> bool:
        """Says whether all walks knew which predicates are whole."""
        self.walks, known = {}, len(self.whole)
        waiting = [Call(name, None) for name in program.outputs]
        while waiting:
            if (call := waiting.pop()) not in self.walks:
                rules = self._rules.get(call.predicate, ())
                self.walks[call] = [(rule, list(self._walk(rule, call))) for rule in rules]
                waiting += (visit.call for _, visits in self.walks[call] for visit in visits)
        self.whole.update(x.predicate for x in self.walks if x.key is None and not x.only_domains)
        return len(self.whole) == known

    def _walk(self, rule: Rule, entry: Call) -> Iterator[Visit]:
        bound: set[Term] = set() if entry.key is None else {rule.head.arguments[entry.key]}

        def call(atom: Atom) -> Call:
            keys = (
                position
                for position, term in enumerate(atom.arguments)
                if (term in bound if isinstance(term, Variable) else not _is_computed(term))
            )
            return Call(atom.predicate, None if atom.predicate in self.whole else next(keys, None))

        def effort(atom: Atom) -> tuple[float, ...]:
            if atom.predicate in self.whole:
                return (0,)
            size, model_share = self._weights[atom.predicate]
            key = call(atom).key
            return (3, -model_share, size) if key is None else (2 if key else 1, size)

        waiting = positive(rule.body)
        while waiting:
            atom = min(waiting, key=effort)
            chosen, binds = call(atom), atom.arguments
            if chosen.key is None and atom.predicate not in self.whole:
                if entry.only_domains:
                    chosen = chosen._replace(only_domains=True)
                elif start := self._small_domain(waiting):
                    yield start
                    bound.update(start.binds)
                    continue
            waiting.remove(atom)
            yield Visit(atom, chosen, binds)
            bound.update(x for i, x in enumerate(binds) if (atom.predicate, i) not in self.opaque)
        for atom in atoms(literal for literal in rule.body if not isinstance(literal, Atom)):
            yield Visit(atom, call(atom), ())

    def _small_domain(self, body: Sequence[Atom]) -> Visit | None:
        """A start at a column of few values, such as the properties that are in use."""
        options = [
            (self._kinds(atom.predicate, position), position, atom)
            for atom in body
            if atom.predicate in self._mixed
            for position, term in enumerate(atom.arguments)
            if isinstance(term, Variable) and (atom.predicate, position) not in self.opaque
            if any(term in other.arguments for other in body if other is not atom)
        ]
        if not options or (best := min(options, key=lambda option: option[0]))[0] > self._few:
            return None
        _, position, atom = best
        return Visit(atom, Call(atom.predicate, None, True), [atom.arguments[position]])


def _is_computed(term: Term) -> bool:
    return isinstance(term, Compound | Operation)


def _weights(program: Program, data: Data) -> dict[str, _Weight]:
    """A predicate with no facts of its own weighs as much as what supplies its subjects."""
    weights: defaultdict[str, _Weight] = defaultdict(lambda: _Weight(0, 0))
    for name, slices in program.inputs.items():
        size = sum(data.size(piece.partition) for piece in slices)
        own = sum(
            data.size(piece.partition) * data.model_share(piece.partition) for piece in slices
        )
        weights[name] = _Weight(size, own / max(size, 1))
    own_rules = by_head(program.rules)
    for component in components(dependency_graph(program.rules)):
        for rule in (x for name in min(3, len(component)) * component for x in own_rules[name]):
            name, subject = rule.head.predicate, rule.head.arguments[:1]
            body = [x for x in positive(rule.body) if not subject or subject[0] in x.arguments]
            if body:
                lightest = min((weights[x.predicate] for x in body), key=_rows_of_library)
                weights[name] = max(weights[name], lightest, key=_rows_of_library)
    return weights


def _rows_of_library(weight: _Weight) -> tuple[float, float]:
    return weight.size * (1 - weight.model_share), weight.size


def _opaque_columns(program: Program, unknown: set[tuple[str, int]]) -> set[tuple[str, int]]:
    opaque = set(unknown)
    while True:
        known = len(opaque)
        for rule in program.rules:
            foreseen = {
                term
                for atom in positive(rule.body)
                for position, term in enumerate(atom.arguments)
                if (atom.predicate, position) not in opaque
            }
            opaque.update(
                (rule.head.predicate, position)
                for position, term in enumerate(rule.head.arguments)
                if _is_computed(term) or (isinstance(term, Variable) and term not in foreseen)
            )
        if len(opaque) == known:
            return opaque
