"""Semi-join reduction: filter a large join by a later atom before it is stored.

Before:  j(X, P, G) :- triple(X, P, Y), group(X, G).
         h(X, N) :- j(X, P, G), limit(P, G, N).
After:   key(P, G) :- triple(X, P, Y), group(X, G).
         hit(P, G) :- key(P, G), limit(P, G, N).
         miss(P, G) :- key(P, G), not hit(P, G).
         reduced(X, P, G) :- any_hit, triple(X, P, Y), group(X, G), not miss(P, G).
         h(X, N) :- reduced(X, P, G), limit(P, G, N).

For clingo, to go through a relation costs a fifth of storing one as large. A negation is only ever
looked up, so `miss` cannot upset the order of the join, as `hit` in its place could. The same
test on P alone comes first. `key` may hold too much, so it is made without the join's negations:
that is quicker, and more rules can share it.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..dependencies import components, dependency_graph, recursive_predicates
from ..language import (
    Atom,
    Literal,
    Not,
    Rule,
    Variable,
    by_head,
    has_aggregate,
    positive,
    variables,
    with_body,
)
from ..program import Data, Program
from ..rewriting import body_for, can_unfold, is_plain, unfold
from ..safety import take_ready
from .estimates import Estimates
from .joins import FEW_VALUES, Helpers
from .prune import prune

SMALL, LARGE = 10, 100
"""How many times `Data.few` a relation may be to count as small, and must be as large."""


def reduce_by_semijoins(program: Program, data: Data) -> Program:
    if program.largest_input(data) < LARGE * data.few:
        return program
    graph = dependency_graph(program.rules)
    fixed = {*program.inputs, *program.outputs, *program.guards, *recursive_predicates(graph)}
    reducer, own = _Reducer(program, data), by_head(program.rules)
    rules, as_written = [], program.as_written
    for name in (name for component in components(graph) for name in component):
        if name in as_written:
            rules += own[name]
            continue
        for rule in map(reducer.with_selections, own[name]):
            is_free = not has_aggregate(rule) and name not in reducer.recursive
            is_join = is_free and len(own[name]) == 1 and name not in fixed
            rules.append(reducer.rewritten(rule, may_stay_unstored=is_join) if is_free else rule)
            if is_join:
                reducer.joins[name] = rules[-1] = reducer.helpers.reuse(rules[-1])
    return prune(replace(program, rules=(*rules, *reducer.helpers.rules)))


class _Reducer:
    def __init__(self, program: Program, data: Data) -> None:
        self._estimates, self._few = Estimates(program, data), data.few
        self.helpers = Helpers(program)
        self.recursive = recursive_predicates(dependency_graph(program.rules))
        self._unstored: dict[str, Rule] = {}
        self.joins: dict[str, Rule] = {}
        """The predicates so far that have one rule and no facts."""

    def with_selections(self, rule: Rule) -> Rule:
        """`not p(X, c)` becomes `not selected(X)`, which is quicker to look up, and often empty.

        So does a small `p(X, c)` beside a large atom, which then need not be indexed for nothing.
        """

        def selected(atom: Atom) -> Atom:
            is_selection = is_plain(atom) and 0 < len(variables(atom)) < len(atom.arguments)
            return (
                self.helpers.atom((atom,), variables(atom), rule.origin) if is_selection else atom
            )

        def changed(literal: Literal) -> Literal:
            if isinstance(literal, Not):
                return Not(selected(literal.atom))
            if is_dear and isinstance(literal, Atom) and self._size(literal) <= SMALL * self._few:
                return selected(literal)
            return literal

        is_dear = rule.head.predicate not in self.recursive and any(
            self._size(atom) >= LARGE * self._few for atom in positive(rule.body)
        )
        return with_body(rule, map(changed, rule.body))

    def _size(self, atom: Atom) -> float:
        return self._estimates.rows(atom).size

    def rewritten(self, rule: Rule, *, may_stay_unstored: bool) -> Rule:
        large = [atom for atom in positive(rule.body) if atom.predicate in self._unstored]
        extends = self._only_looks_up(positive(rule.body))
        if len(large) == 1 and can_unfold(large[0], join := self._unstored[large[0].predicate]):
            rule = unfold(rule, large[0], join) if extends else self._reduced(rule, large[0], join)
        size = self._size(rule.head)
        is_wide = len(positive(rule.body)) > 1 and size >= LARGE * self._few
        if may_stay_unstored and extends and is_wide and self._narrow(rule.head):
            self._unstored[rule.head.predicate] = rule
        return rule

    def _only_looks_up(self, body: Sequence[Atom]) -> bool:
        """Whether a row of one atom meets at most one of each other; then any order is good."""

        def is_keyed(atom: Atom, main: Atom) -> bool:
            rows = self._estimates.rows(atom)
            shared = (x for variable, x in rows.columns.items() if variable in main.arguments)
            return atom.predicate not in self._unstored and any(
                x.distinct >= rows.size for x in shared
            )

        def adds(atom: Atom, main: Atom) -> bool:
            return not set(variables(atom)) <= set(variables(main))

        return any(
            all(is_keyed(atom, main) and adds(atom, main) for atom in body if atom != main)
            for main in body
        )

    def _narrow(self, atom: Atom) -> set[Variable]:
        return self._estimates.rows(atom).narrow(FEW_VALUES if self._few else 1)

    def _reduced(self, rule: Rule, large: Atom, join: Rule) -> Rule:
        others = [atom for atom in positive(rule.body) if atom != large]
        narrow = self._narrow(large)
        tests = take_ready((x for x in rule.body if x != large), narrow | set(variables(*others)))
        if not (keys := narrow.intersection(variables(*tests))):
            return rule
        made, origin = self.helpers.atom, rule.origin
        body = tuple(body_for(large, join, variables(rule.head, *rule.body)))
        key = made(tuple(x for x in body if not isinstance(x, Not)), keys, origin)
        narrowed: dict[Literal, Literal] = {x: self._within(key, x, rule) for x in others}
        tests = [narrowed.get(x, x) for x in tests]
        hit = made((key, *tests), keys, origin)
        miss, any_hit = made((key, Not(hit)), keys, origin), made((hit,), (), origin)
        misses = [Not(miss)]
        widest = max(positive(body), key=self._size)
        if set() < (own := keys.intersection(widest.arguments)) < keys:
            # Many of its rows can be passed over before anything is looked up for them.
            misses.insert(0, Not(made((key, Not(made((hit,), own, origin))), own, origin)))
        # The join's own negations wait for the few rows that are left.
        late = [x for x in body if isinstance(x, Not) and {*variables(x)} <= {*variables(large)}]
        early = (x for x in body if x not in late)
        reduced = made((any_hit, *early, *misses), variables(large), origin)
        kept = (reduced if x == large else narrowed.get(x, x) for x in rule.body)
        return with_body(rule, (*kept, *late))

    def _within(self, key: Atom, atom: Atom, rule: Rule) -> Atom:
        """A growing join that pairs up parts of the key is made from the pairs that occur.

        Before:  j(G, H, C) :- wants(G, C), has(H, C).      which may pair every G with every H
        After:   k(G, H, C) :- key(G, H), wants(G, C).      j(G, H, C) :- k(G, H, C), has(H, C).
        """
        join, keys = self.joins.get(atom.predicate), set(variables(key))
        if not join or not can_unfold(atom, join) or not keys <= set(variables(atom)):
            return atom
        body = body_for(atom, join, variables(rule.head, *rule.body))
        sides = sorted(positive(body), key=lambda x: len(keys.difference(variables(x))))
        if len(sides) != 2 or keys <= set(variables(sides[0])):
            return atom
        if max(map(self._size, sides)) >= self._size(atom):
            return atom
        first = self.helpers.atom((key, sides[0]), variables(key, sides[0]), rule.origin)
        rest = (x for x in body if x != sides[0])
        return self.helpers.atom((first, *rest), variables(atom), rule.origin)
