"""Join ordering: split each body into joins of two atoms, the cheapest first.

Before:  h(X, R) :- on(R, P), only(R, C), type(X, R), triple(X, P, V), not type(V, C).
After:   j1(R, P, C) :- on(R, P), only(R, C).
         j2(X, R, P, C) :- j1(R, P, C), type(X, R).
         h(X, R) :- j2(X, R, P, C), triple(X, P, V), not type(V, C).

clingo orders a body by relation sizes alone, and a bad guess costs minutes. With two atoms, and
filters on either, every order is good. The pair with the smallest estimated result goes first,
variables are dropped as soon as nothing needs them, and rules that make the same join share it.
Where all the facts are few, a short body whose join is small is left to clingo.
"""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce

from ..language import (
    Atom,
    Comparison,
    Literal,
    Operation,
    Origin,
    Rule,
    Variable,
    columns,
    has_aggregate,
    positive,
    variables,
)
from ..program import Data, Program
from ..rewriting import has_open_head, substitute
from ..safety import take_ready
from .estimates import GROWTH, Estimates, Rows

WORTH_STORING = 0.25
"""An atom is filtered or projected ahead of a join if that leaves at most this share of it."""
SURELY_FEW = 1_000
"""With no more rows than this, no order of joins can go far wrong."""
SURELY_MANY = 100_000
"""A join that grows past this is costly if it is underestimated, however small one side is."""
MANY_TERMS = 10_000
FEW_VALUES = 0.05
"""A narrow column has less than this share of the widest one's distinct values."""
HARMLESS = 10
"""On few facts, a join of this many times `Data.few` rows costs less to make than to plan."""
SHORT = 8
"""The errors in the estimate of a longer body have multiplied too often to rely on."""

_Join = tuple[tuple[Variable, ...], frozenset[Literal]]


def order_joins(program: Program, data: Data) -> Program:
    estimates, helpers = Estimates(program, data), Helpers(program)
    fixed = program.as_written
    harmless = HARMLESS * data.few if program.largest_input(data) <= data.few else 0
    rules = [
        rule
        if has_aggregate(rule)
        or rule.head.predicate in fixed
        or _stays_below(harmless, rule, estimates)
        else _Body(rule, program, estimates, helpers).planned()
        for rule in program.rules
    ]
    return replace(program, rules=tuple(dict.fromkeys((*rules, *helpers.rules))))


def _stays_below(most: float, rule: Rule, estimates: Estimates) -> bool:
    """Whether the join does so at every step, even in the order written and with no projection."""
    joins = itertools.accumulate(map(estimates.rows, positive(rule.body)), Rows.join)
    return bool(most) and len(rule.body) <= SHORT and all(rows.size < most for rows in joins)


class Helpers:
    """The rules for partial joins, each made once."""

    def __init__(self, program: Program) -> None:
        self.rules: list[Rule] = []
        self._names = program.names()
        self._made: dict[_Join, str] = {}

    def reuse(self, rule: Rule) -> Rule:
        """Let a predicate that has only this rule serve for the same join, or copy what does."""
        if has_open_head(rule):
            key, kept = _join(rule.body, variables(rule.head))
            if kept == rule.head.arguments:
                first = self._made.setdefault(key, rule.head.predicate)
                if first != rule.head.predicate:
                    return replace(rule, body=(Atom(first, kept),))
        return rule

    def atom(self, body: tuple[Literal, ...], needed: Iterable[Variable], origin: Origin) -> Atom:
        key, kept = _join(body, needed)
        if key not in self._made:
            self._made[key] = self._names.fresh("join")
            self.rules.append(Rule(Atom(self._made[key], kept), body, origin))
        return Atom(self._made[key], kept)


def _join(
    body: tuple[Literal, ...], needed: Iterable[Variable]
) -> tuple[_Join, tuple[Variable, ...]]:
    """A join, whatever its variables are called, and those that it keeps."""
    used = variables(*positive(body), *body)
    kept = tuple(filter(set(needed).__contains__, used))
    standard = dict(zip(used, columns(len(used)), strict=True))
    return (
        tuple(standard[v] for v in kept),
        frozenset(substitute(x, standard) for x in body),
    ), kept


@dataclass(frozen=True, eq=False)
class _Part:
    atom: Atom
    rows: Rows

    @cached_property
    def variables(self) -> set[Variable]:
        return set(variables(self.atom))

    def shrinks_to(self, kept: Iterable[Variable]) -> bool:
        return self.rows.project(kept).size < WORTH_STORING * self.rows.size


class _Body:
    """A rule's body while it is being joined."""

    def __init__(self, rule: Rule, program: Program, sizes: Estimates, helpers: Helpers) -> None:
        self._rule, self._helpers, self._measured = rule, helpers, sizes.measured
        # A guard takes no part in the choice. It goes with the first join that it can restrict.
        self._guards = [x for x in positive(rule.body) if x.predicate in program.guards]
        self._parts = [
            _Part(x, sizes.rows(x)) for x in positive(rule.body) if x not in self._guards
        ]
        self._cost = cache(_cost)
        self._last = _calls_for_the_head(rule)
        self._tests: list[Literal] = [
            x for x in rule.body if not isinstance(x, Atom) and x not in self._last
        ]

    def planned(self) -> Rule:
        is_join = len(self._parts) > 1 or self._tests
        for part in list(self._parts):
            # Many rules may make the same projection, and one pass then serves them all.
            is_worth = is_join or part.rows.size > SURELY_MANY
            if is_worth and part.shrinks_to(self._needed_beside([part])):
                self._parts = [*self._without([part]), self._projected(part)]
        while len(self._parts) > 2 and len(group := self._next_group()) < len(self._parts):
            self._combine(group)
        if len(self._parts) == 2:
            self._test_once_per_key(*self._parts)
        body = (*self._guards, *(part.atom for part in self._parts), *self._tests, *self._last)
        return replace(self._rule, body=body)

    def _next_group(self) -> list[_Part]:
        """The pair to join next, and the parts that merely filter one of the two."""
        pairs = itertools.combinations(self._parts, 2)
        pair = min(pairs, key=lambda pair: (self._is_gamble(*pair), self._cost(pair)))
        rest = self._without(pair)
        return [*pair, *(x for x in rest if any(x.variables <= side.variables for side in pair))]

    def _is_gamble(self, first: _Part, second: _Part) -> bool:
        """Whether a lookup leads from one to the other. That cannot grow, as their join can."""
        own = first.variables - second.variables, second.variables - first.variables
        return any(
            key in here and not link.variables.isdisjoint(there)
            for link in self._without((first, second))
            if len(link.variables) == 2 and link.rows.size > SURELY_FEW
            for key, column in link.rows.columns.items()
            if column.distinct >= link.rows.size and link.atom.predicate in self._measured
            for here, there in (own, own[::-1])
        )

    def _combine(self, group: Sequence[_Part], tests: Sequence[Literal] | None = None) -> None:
        """Replace some parts by their join, with the guards and tests that it is enough for."""
        bound = set().union(*(part.variables for part in group))
        guards = [guard for guard in self._guards if bound.issuperset(variables(guard))]
        ready = take_ready(self._tests if tests is None else tests, bound)
        self._guards = [guard for guard in self._guards if guard not in guards]
        self._tests = [test for test in self._tests if test not in ready]
        joined = sorted((part.atom for part in group), key=lambda atom: atom.predicate)
        needed, filters = self._needed_beside(group), self._filters(group)
        atom = self._helpers.atom((*joined, *guards, *filters, *ready), needed, self._rule.origin)
        self._parts = [*self._without(group), _Part(atom, _joined(group).project(needed))]

    def _filters(self, group: Sequence[_Part]) -> list[Atom]:
        """Semi-joins that keep out of a large, growing join what a later atom has no use for."""
        rows, (first, second, *_) = _joined(group), group
        shared = first.variables & second.variables
        is_lookup = any(
            part.atom.predicate in self._measured and column.distinct >= part.rows.size
            for part in (first, second)
            for column in (x for v, x in part.rows.columns.items() if v in shared)
        )
        if rows.size < max(SURELY_MANY, min(x.rows.size for x in group) / WORTH_STORING):
            return []
        narrow = rows.narrow(FEW_VALUES)

        def pays(variable: Variable, later: Rows) -> bool:
            own, theirs = (x.columns[variable].distinct for x in (rows, later))
            if is_lookup:  # `semijoin` sees to its narrow columns.
                return variable not in narrow and theirs < FEW_VALUES**2 * own
            # The terms of a still larger relation may have next to none in common with these.
            is_apart = own > MANY_TERMS and all(x.rows.size < later.size for x in group)
            return theirs < WORTH_STORING * (rows.size if is_apart else own)

        return [
            self._projected(later, {variable}).atom
            for later in self._without(group)
            for variable in later.rows.columns
            if variable in rows.columns and pays(variable, later.rows)
        ]

    def _test_once_per_key(self, *pair: _Part) -> None:
        """Before:  h(X) :- big(X, P, G), each(P, C), not has(G, C).

        After:   lacks(P, G) :- key(P, G), each(P, C), not has(G, C).
                 h(X) :- big(X, P, G), lacks(P, G).
        """
        for big, each in (pair, pair[::-1]):
            extra, shared = each.variables - big.variables, each.variables & big.variables
            tests = [
                test
                for test in self._tests
                if extra.intersection(variables(test))
                and (big.variables | extra).issuperset(variables(test))
                and big.shrinks_to(shared.union(variables(test)))
            ]
            keys = shared.union(variables(*tests))
            if (
                tests
                and big.shrinks_to(keys)
                and _joined(pair).size > big.rows.size / WORTH_STORING
            ):
                self._combine([self._projected(big, keys), each], tests)
                return

    def _projected(self, part: _Part, kept: set[Variable] | None = None) -> _Part:
        kept = self._needed_beside([part]) if kept is None else kept
        atom = self._helpers.atom((part.atom,), kept, self._rule.origin)
        return _Part(atom, part.rows.project(kept))

    def _needed_beside(self, group: Sequence[_Part]) -> set[Variable]:
        others = (part.atom for part in self._without(group))
        return set(variables(self._rule.head, *self._guards, *self._tests, *self._last, *others))

    def _without(self, group: Sequence[_Part]) -> list[_Part]:
        return [part for part in self._parts if part not in group]


def _calls_for_the_head(rule: Rule) -> list[Literal]:
    """A value that only the head uses is computed last, when the fewest rows are left."""
    return [
        test
        for test in rule.body
        if isinstance(test, Comparison) and test.operator == "="
        if isinstance(test.left, Variable) and isinstance(test.right, Operation)
        if test.left not in variables(*(other for other in rule.body if other is not test))
    ]


def _joined(group: Sequence[_Part]) -> Rows:
    return reduce(Rows.join, (part.rows for part in group))


def _cost(pair: Sequence[_Part]) -> tuple[bool, float]:
    """Products come last. A filter that leaves much had better go along with another join."""
    first, second = (part.variables for part in pair)
    size = _joined(pair).size
    is_filter = first <= second or second <= first
    is_weak = is_filter and size > WORTH_STORING * max(part.rows.size for part in pair)
    smaller, larger = sorted(part.rows.size for part in pair)
    # A few axioms seldom name the most frequent values, but two large relations do share them.
    explodes = (smaller > SURELY_FEW or size > SURELY_MANY) and size > larger / WORTH_STORING
    cost = size / WORTH_STORING if is_weak else size * GROWTH if explodes else size
    return not is_filter and first.isdisjoint(second), cost
