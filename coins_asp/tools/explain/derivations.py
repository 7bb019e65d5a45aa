"""The shortest way to derive an atom.

Rule instances are collected, first those that take the fewest detours from the most promising.
Atoms are then settled in order of cost, each from atoms that are settled already (Knuth's
generalisation of Dijkstra's algorithm), so no way is circular.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from coins_translator.language import Rule, Variable, positive

from ...errors import CoinsError
from .bodies import Body, outer_variables
from .moments import Moment, Moments, is_inference
from .runs import Goal
from .values import Value

WAYS_COMPARED = 1_500
"""More are looked at only while there is no proof."""
MOST_ALIKE = 30
"""Of the instances of a rule that cannot lead in a circle."""
STATED, INFERENCE, CHANGE_OF_RULE, HELPER = 100, 100, 10, 1
"""Costs. A line for the reader costs most, and a chain of one rule reads best."""


class Claim(NamedTuple):
    moment: Moment
    atom: Goal


class Way(NamedTuple):
    """An instance of a rule; without a rule, the atom is a fact of the data."""

    rule: Rule | None = None
    bindings: Mapping[Variable, Value] = {}
    premises: tuple[Claim, ...] = ()
    moment: Moment = None
    """At which the body holds."""


class Derivations:
    def __init__(self, moments: Moments) -> None:
        self._moments = moments
        self._ways = cache(lambda claim: sorted(self._find_ways(claim), key=self._unstated))
        self._is_stated = cache(lambda x: any(moments.at(x.moment).stating(x.atom[1:])))
        self._bodies: dict[int, tuple[Body, list[Variable]]] = {}

    def shortest(self, claims: Sequence[Claim]) -> tuple[Claim, Mapping[Claim, Way]]:
        """The claim that is easiest to prove, and the way to each atom that it needs."""
        ways: dict[Claim, Sequence[Way]] = {}
        order, room = count(), WAYS_COMPARED
        waiting = [(0, next(order), claim) for claim in claims]
        while waiting:
            while waiting and room > 0:
                detours, _, claim = heapq.heappop(waiting)
                if claim in ways:
                    continue
                ways[claim] = self._ways(claim)
                room -= len(ways[claim])
                for rank, way in enumerate(ways[claim]):
                    more = rank and max(1, self._unstated(way))
                    for premise in way.premises:
                        heapq.heappush(waiting, (detours + more, next(order), premise))
            best: dict[Claim, Way] = {}
            for claim, way in _settle(ways):
                best[claim] = way
                if claim in claims:
                    return claim, best
            room = sum(map(len, ways.values()))
        raise CoinsError(f"internal error, please report it: no proof of {claims[0].atom}.")

    def _unstated(self, way: Way) -> int:
        """How many of its triples need a proof of their own."""
        return sum(x.atom[0] == "triple" and not self._is_stated(x) for x in way.premises)

    def _find_ways(self, claim: Claim) -> list[Way]:
        tables, (predicate, *row) = self._moments.at(claim.moment), claim.atom
        if predicate in tables.inputs.predicates:
            return [Way()]
        rules = tables.rules[predicate]
        if predicate == "triple" and (files := [x for x, _ in tables.stating(tuple(row))]):
            rules = [rule for rule in rules if not is_inference(rule)]
            for file in files:
                if file in tables.graphs.get(row[0], ()) and (added := self._moments.adding(file)):
                    return [way for x in added[1] for way in self._instances(x, added[0], row)]
        return [way for rule in rules for way in self._instances(rule, claim.moment, row)]

    def _instances(self, rule: Rule, moment: Moment, row: Sequence[Value]) -> Iterator[Way]:
        tables, values = self._moments.at(moment), self._moments.values
        recursion = tables.recursion[rule.head.predicate]
        if id(rule) not in self._bodies:
            names = outer_variables(rule.body)
            body = Body(rule.head.arguments, names, rule.body, values, recursion, one_witness=True)
            self._bodies[id(rule)] = body, names
        body, names = self._bodies[id(rule)]
        found = sorted(tables.solutions(body, tuple(row)), key=str)
        reads = positive(rule.body)
        may_circle = any(atom.predicate in recursion for atom in reads)
        for solution in found if may_circle else found[:MOST_ALIKE]:
            known = dict(zip(names, solution, strict=True))
            atoms = ((x.predicate, *values.rows(x.arguments, known)[0]) for x in reads)
            yield Way(rule, known, tuple(Claim(moment, atom) for atom in atoms), moment)


def _settle(ways: Mapping[Claim, Sequence[Way]]) -> Iterator[tuple[Claim, Way]]:
    """Each atom that these ways derive, with its cheapest, after its premises."""
    listed = [(claim, way) for claim, own in ways.items() for way in own]
    missing = [len(way.premises) for _, way in listed]
    readers = defaultdict(list)
    for number, (_, way) in enumerate(listed):
        for premise in way.premises:
            readers[premise].append(number)
    costs: dict[Claim, int] = {}
    last_rules: dict[Claim, set[object]] = {}

    def offer(number: int) -> tuple[int, int, set[object]]:
        claim, way = listed[number]
        cost = sum(costs[premise] for premise in way.premises)
        below = set().union(*(last_rules[premise] for premise in way.premises))
        if way.rule and is_inference(way.rule):
            own: set[object] = {way.rule.origin.name}
            return cost + INFERENCE + CHANGE_OF_RULE * len(below - own), number, own
        return cost + (STATED if claim.atom[0] == "stated" else HELPER), number, below

    offers = sorted(offer(number) for number, left in enumerate(missing) if not left)
    while offers:
        cost, number, rules = heapq.heappop(offers)
        claim, way = listed[number]
        if claim not in costs:
            costs[claim], last_rules[claim] = cost, rules
            yield claim, way
            for reader in readers[claim]:
                missing[reader] -= 1
                if not missing[reader]:
                    heapq.heappush(offers, offer(reader))
