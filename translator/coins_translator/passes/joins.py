"""Fix the order of joins, by splitting each body into joins of two atoms.

Before:  h(X, R) :- on(R, P), only(R, C), type(X, R), triple(X, P, V), not type(V, C).
After:   j1(R, P, C) :- on(R, P), only(R, C).
         j2(X, R, P, C) :- j1(R, P, C), type(X, R).
         h(X, R) :- j2(X, R, P, C), triple(X, P, V), not type(V, C).

clingo orders a body by relation sizes alone, and a bad guess costs minutes. With two atoms either
order is good. The pair with the smallest estimated result goes first, variables are dropped as
soon as nothing needs them, and rules that make the same join share it.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..language import (
    Atom,
    Literal,
    Origin,
    Rule,
    Variable,
    columns,
    has_aggregate,
    positive,
    variables,
)
from ..program import Program, Statistics
from ..rewriting import substitute
from ..safety import take_ready
from .estimates import Estimates, Rows

WORTH_PROJECTING = 0.25
"""An atom's unused variables are dropped before a join if that leaves this share of its rows."""


def order_joins(program: Program, statistics: Statistics) -> Program:
    planner = _Planner(program, statistics)
    for rule in program.rules:
        planner.add(rule)
    return replace(program, rules=tuple(dict.fromkeys(planner.rules)))


@dataclass(frozen=True, eq=False)
class _Part:
    atom: Atom
    rows: Rows


class _Planner:
    def __init__(self, program: Program, statistics: Statistics) -> None:
        self.rules: list[Rule] = []
        self._estimates = Estimates(program, statistics)
        self._names = program.names()
        self._helpers: dict[tuple[tuple[Variable, ...], tuple[Literal, ...]], str] = {}

    def add(self, rule: Rule) -> None:
        if has_aggregate(rule):
            self.rules.append(rule)
            return
        parts = [_Part(atom, self._estimates.rows(atom)) for atom in positive(rule.body)]
        tests: list[Literal] = [x for x in rule.body if not isinstance(x, Atom)]

        def combine(group: Sequence[_Part]) -> None:
            """Replace some parts by their join, with the tests that it is enough for."""
            bound = set(variables(*(part.atom for part in group)))
            ready = take_ready(tests, bound)
            tests[:] = [test for test in tests if test not in ready]
            parts[:] = [part for part in parts if part not in group]
            needed = bound.intersection(variables(rule.head, *tests, *(x.atom for x in parts)))
            body = (*sorted((part.atom for part in group), key=lambda a: a.predicate), *ready)
            atom = self._helper([v for v in variables(*body) if v in needed], body, rule.origin)
            parts.append(_Part(atom, _joined(group).project(needed)))

        for part in list(parts) if len(parts) > 1 else ():
            others = (other.atom for other in parts if other is not part)
            needed = variables(rule.head, *tests, *others)
            if part.rows.project(needed).size < WORTH_PROJECTING * part.rows.size:
                combine([part])
        while len(parts) > 2:
            combine(min(itertools.combinations(parts, 2), key=_cost))
        self.rules.append(replace(rule, body=(*(part.atom for part in parts), *tests)))

    def _helper(self, kept: list[Variable], body: tuple[Literal, ...], origin: Origin) -> Atom:
        used = variables(*body)
        standard = dict(zip(used, columns(len(used)), strict=True))
        key = tuple(standard[v] for v in kept), tuple(substitute(x, standard) for x in body)
        if key not in self._helpers:
            self._helpers[key] = self._names.fresh("join")
            self.rules.append(Rule(Atom(self._helpers[key], tuple(kept)), body, origin))
        return Atom(self._helpers[key], tuple(kept))


def _joined(group: Sequence[_Part]) -> Rows:
    return group[0].rows.join(group[1].rows) if len(group) == 2 else group[0].rows


def _cost(pair: Sequence[_Part]) -> tuple[bool, float]:
    first, second = (set(variables(part.atom)) for part in pair)
    is_product = bool(first and second) and first.isdisjoint(second)
    return is_product, _joined(pair).size
