"""A failure is the literal at which a condition stops holding, with those that held before it."""

from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Tag,
    Term,
    Variable,
    outer_variables,
    positive,
    variables,
    walk,
)
from coins_translator.rewriting import substitute
from coins_translator.safety import is_ready, next_aggregate

from .evaluation import Evaluator
from .unfolding import Condition, Unfolder

FEW = 100
"""An atom with this many answers at most is tried in the order in which it was written."""
WORK = 200_000
"""Lookups for one attempt. What would take more is not shown."""

Bindings = dict[Variable, Term]


class Failure(NamedTuple):
    held: Condition
    failed: Literal
    """Any variable that it still has stands for whatever value."""


class Failures:
    def __init__(self, tables: Evaluator) -> None:
        self.tables, self.unfolder = tables, Unfolder(tables.rules, tables.inputs)
        explicit = (name for name, own in tables.rules.items() if own and own[0].origin.is_explicit)
        self._triples = {"triple", "stated", *explicit}

    def of(self, condition: Condition) -> list[Failure]:
        """For a condition without a solution: the partial solutions that come furthest."""
        found: list[Failure] = []
        earlier: list[Bindings] = [{}]
        with self.tables.budget.limited(WORK):
            for (*held, last), solutions in self._growing(condition):
                if not solutions or not isinstance(last, Atom | Comparison):
                    names = outer_variables(held)
                    going_on = {tuple(map(solution.get, names)) for solution in solutions}
                    ended = (x for x in earlier if tuple(map(x.get, names)) not in going_on)
                    found += (_failure(held, last, solution) for solution in ended)
                earlier = solutions
        return found

    def candidates(
        self, condition: Condition, key: Term, focus: Term
    ) -> tuple[Condition, list[Bindings]]:
        """What might have been counted: the solutions of the atoms that first give it a value."""
        wanted = set(variables(key))
        with self.tables.budget.limited(WORK):
            for held, solutions in self._growing(condition, focus):
                ours = wanted & set(variables(*held)) if wanted else set(variables(held[-1]))
                is_choice = bool(ours) and not self.unfolder.is_structural(held[-1])
                if not solutions or (is_choice and isinstance(held[-1], Atom)):
                    return held, solutions
        return (), []

    def lacking_one(self, condition: Condition, among: Evaluator) -> Iterator[Failure]:
        """The instances of which all holds but one literal. `among` suggests them."""
        for left_out in condition:
            if self.unfolder.is_structural(left_out):
                continue
            rest = _evaluable([x for x in condition if x != left_out], condition)
            solutions = []
            with among.budget.limited(WORK):
                solutions = among.bindings(rest) if self.triples_in(rest) else []
            solutions.sort(key=lambda solution: Tag("model") not in solution.values())
            failures = (_failure(rest, left_out, solution) for solution in solutions[:FEW])
            is_ground = is_ready(left_out, set(outer_variables(rest)))
            for failure in failures if is_ground else ():
                if self._holds(failure.held) and self._holds([failure.failed]) is False:
                    yield failure

    def triples_in(self, literals: Sequence[Literal]) -> list[Atom]:
        return [atom for atom in positive(literals) if atom.predicate in self._triples]

    def _holds(self, literals: Sequence[Literal]) -> bool | None:
        with self.tables.budget.limited(WORK):
            return bool(self.tables.bindings(literals))
        return None

    def _growing(
        self, condition: Condition, focus: Term | None = None
    ) -> Iterator[tuple[Condition, list[Bindings]]]:
        """Ever more of the literals, with their solutions, until there are none."""
        held: Condition = ()
        solutions: list[Bindings] = [{}]
        outer = set(outer_variables(condition))
        while solutions and (waiting := [x for x in condition if x not in held]):
            held += (self._next(waiting, solutions[0], outer, focus),)
            solutions = self.tables.bindings(held)
            yield held, solutions

    def _next(
        self, waiting: Sequence[Literal], sample: Bindings, outer: Set[Variable], focus: Term | None
    ) -> Literal:
        def rank(literal: Literal) -> tuple[bool, bool, float]:
            if not isinstance(literal, Atom):
                return not _is_evaluable(literal, sample.keys(), outer), False, 0
            atom = substitute(literal, sample)
            if self.unfolder.is_structural(atom) or not variables(atom):
                return False, False, 0
            size = self.tables.estimates.of(atom)
            return False, focus is not None and focus not in walk(atom), size if size > FEW else 0

        return min(waiting, key=rank)


def _failure(held: Sequence[Literal], failed: Literal, solution: Bindings) -> Failure:
    return Failure(tuple(substitute(x, solution) for x in held), substitute(failed, solution))


def _is_evaluable(literal: Literal, bound: Set[Variable], outer: Set[Variable]) -> bool:
    if isinstance(literal, Aggregate):
        return next_aggregate([literal], bound, outer) is not None
    return is_ready(literal, bound)


def _evaluable(literals: Sequence[Literal], whole: Condition) -> list[Literal]:
    """Those that need no variable of the rest of the condition."""
    outer, taken = set(outer_variables(whole)), list[Literal]()
    while ready := [
        x
        for x in literals
        if x not in taken and _is_evaluable(x, set(outer_variables(taken)), outer)
    ]:
        taken += ready
    return [literal for literal in literals if literal in taken]
