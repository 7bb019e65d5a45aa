"""A derivation is a tree of rule instances that concludes an atom. This finds the shortest.

Rule instances are collected, first those that take the fewest detours from the most promising.
Atoms are then settled in order of cost, each from atoms that are settled already (Knuth's
generalisation of Dijkstra's algorithm), so no derivation is circular.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from coins_translator.language import Rdf, Rule, Variable, outer_variables, positive

from ...errors import CoinsError
from ..tabling.values import Row, Value
from .evaluation import Goal
from .snapshots import Moment, Snapshots, is_inference

INSTANCES_COMPARED = 1_500
"""More are looked at only while there is no proof."""
MOST_ALIKE = 30
"""Of the instances of a rule that cannot lead in a circle."""
STATED, INFERENCE, CHANGE_OF_RULE, HELPER = 100, 100, 10, 1
"""Costs. A line for the reader costs most, and a chain of one rule reads best."""


class Claim(NamedTuple):
    moment: Moment
    atom: Goal


class Instance(NamedTuple):
    """An instance of a rule; without a rule, the atom is a fact of the data."""

    rule: Rule | None = None
    bindings: Mapping[Variable, Value] = {}
    premises: tuple[Claim, ...] = ()
    moment: Moment = None
    """At which the body holds."""


class Derivations:
    def __init__(self, snapshots: Snapshots) -> None:
        self._snapshots = snapshots
        self._ranked = cache(lambda claim: sorted(self._find_instances(claim), key=self._unstated))
        self._heads = cache(self._index_heads)
        self._is_stated = cache(lambda x: any(snapshots.at(x.moment).stating(x.atom[1:])))

    def shortest(self, claims: Sequence[Claim]) -> tuple[Claim, Mapping[Claim, Instance]]:
        """The claim that is easiest to prove, and the rule instance for each atom that it needs."""
        instances: dict[Claim, Sequence[Instance]] = {}
        order, room = count(), INSTANCES_COMPARED
        waiting = [(0, next(order), claim) for claim in claims]
        while waiting:
            while waiting and room > 0:
                detours, _, claim = heapq.heappop(waiting)
                if claim in instances:
                    continue
                instances[claim] = self._ranked(claim)
                room -= len(instances[claim])
                for rank, instance in enumerate(instances[claim]):
                    more = rank and max(1, self._unstated(instance))
                    for premise in instance.premises:
                        heapq.heappush(waiting, (detours + more, next(order), premise))
            best: dict[Claim, Instance] = {}
            for claim, instance in _settle(instances):
                best[claim] = instance
                if claim in claims:
                    return claim, best
            room = sum(map(len, instances.values()))
        raise CoinsError(f"internal error, please report it: no proof of {claims[0].atom}.")

    def _unstated(self, instance: Instance) -> int:
        """How many of its triples need a proof of their own."""
        return sum(x.atom[0] == "triple" and not self._is_stated(x) for x in instance.premises)

    def _find_instances(self, claim: Claim) -> list[Instance]:
        tables, (predicate, *row) = self._snapshots.at(claim.moment), claim.atom
        if predicate in tables.inputs:
            return [Instance()]
        rules = self._concluding(predicate, claim.moment, row)
        if predicate == "triple" and (files := list(tables.stating(tuple(row)))):
            rules = [rule for rule in rules if not is_inference(rule)]
            for file in files:
                if file in tables.graphs.get(row[0], ()) and (
                    added := self._snapshots.adding(file)
                ):
                    return [
                        instance for x in added[1] for instance in self._instances(x, added[0], row)
                    ]
        return [instance for rule in rules for instance in self._instances(rule, claim.moment, row)]

    def _concluding(self, predicate: str, moment: Moment, row: Sequence[Value]) -> Sequence[Rule]:
        """The rules whose heads name no other RDF term than the row has, in their order."""
        rules, index = self._snapshots.at(moment).rules[predicate], self._heads(predicate, moment)
        keys = ((tuple(row[n] for n in places), own) for places, own in index.items())
        return [rules[n] for n in sorted(n for key, own in keys for n in own.get(key, ()))]

    def _index_heads(
        self, predicate: str, moment: Moment
    ) -> dict[tuple[int, ...], dict[Row, list[int]]]:
        """The positions of the rules, by where their heads have RDF terms, and then by those."""
        index: dict[tuple[int, ...], dict[Row, list[int]]] = {}
        for number, rule in enumerate(self._snapshots.at(moment).rules[predicate]):
            fixed = {n: x for n, x in enumerate(rule.head.arguments) if isinstance(x, Rdf)}
            key = tuple(map(self._snapshots.values.constant, fixed.values()))
            index.setdefault(tuple(fixed), {}).setdefault(key, []).append(number)
        return index

    def _instances(self, rule: Rule, moment: Moment, row: Sequence[Value]) -> Iterator[Instance]:
        tables, values = self._snapshots.at(moment), self._snapshots.values
        recursion = tables.recursion[rule.head.predicate]
        names = outer_variables(rule.body)
        found = tables.solutions((*rule.head.arguments, *names), rule.body, row)
        reads = positive(rule.body)
        may_circle = any(atom.predicate in recursion for atom in reads)
        for solution in found if may_circle else found[:MOST_ALIKE]:
            known = dict(zip(names, solution, strict=True))
            atoms = ((x.predicate, *values.rows(x.arguments, known)[0]) for x in reads)
            yield Instance(rule, known, tuple(Claim(moment, atom) for atom in atoms), moment)


def _settle(instances: Mapping[Claim, Sequence[Instance]]) -> Iterator[tuple[Claim, Instance]]:
    """Each atom that these instances derive, with its cheapest, after its premises."""
    listed = [(claim, instance) for claim, own in instances.items() for instance in own]
    missing = [len(instance.premises) for _, instance in listed]
    readers = defaultdict(list)
    for number, (_, instance) in enumerate(listed):
        for premise in instance.premises:
            readers[premise].append(number)
    costs: dict[Claim, int] = {}
    last_rules: dict[Claim, set[object]] = {}

    def offer(number: int) -> tuple[int, int, set[object]]:
        claim, instance = listed[number]
        cost = sum(costs[premise] for premise in instance.premises)
        below = set().union(*(last_rules[premise] for premise in instance.premises))
        if instance.rule and is_inference(instance.rule):
            own: set[object] = {instance.rule.origin.name}
            return cost + INFERENCE + CHANGE_OF_RULE * len(below - own), number, own
        return cost + (STATED if claim.atom[0] == "stated" else HELPER), number, below

    offers = sorted(offer(number) for number, left in enumerate(missing) if not left)
    while offers:
        cost, number, rules = heapq.heappop(offers)
        claim, instance = listed[number]
        if claim not in costs:
            costs[claim], last_rules[claim] = cost, rules
            yield claim, instance
            for reader in readers[claim]:
                missing[reader] -= 1
                if not missing[reader]:
                    heapq.heappush(offers, offer(reader))
