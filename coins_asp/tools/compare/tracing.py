"""Which rules make a difference.

A triple that only one side has goes back to a first step: a rule that infers such a triple from
triples that both sides have. A violation goes back to the triples that it stands or falls with.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence, Set
from dataclasses import dataclass, field

from coins_translator.language import Tag

from ...findings import Finding
from ..search.programs import role_of
from .first_steps import DUE, HELD, LATER, OWN, FirstSteps
from .results import Cause, Side
from .runs import Run, Triple

_GRAPHS = ("model", "library")


@dataclass
class Surplus:
    """The triples that only one side infers."""

    by_cause: defaultdict[Cause, set[Triple]] = field(default_factory=lambda: defaultdict(set))
    by_graph: dict[str, set[Triple]] = field(default_factory=lambda: {x: set() for x in _GRAPHS})


def trace_triples(side: Side, run: Run, own: Set[Triple]) -> Surplus:
    found, steps, left = Surplus(), FirstSteps(run.profile), set(own)
    later: Set[Triple] = set()
    for rules in (steps.first, steps.after_one, steps.after_several):
        if not left or run.is_searched("triple"):
            break
        outputs = {DUE: 4} if later else {DUE: 4, HELD: 4}
        answer = run.ask(outputs, rules(), {OWN.name: own, LATER.name: later})
        triples = list(zip(*answer[DUE][1:], strict=True))
        for number, triple in zip(answer[DUE][0], triples, strict=True):
            if triple in left:
                found.by_cause[Cause(side, steps.names[number])].add(triple)
        for graph, *held in zip(*answer.get(HELD, ()), strict=True):
            role = role_of(Tag(graph))
            for name in (name for name in _GRAPHS if role == name or graph == "union"):
                found.by_graph[name].add(tuple(held))
        left.difference_update(triples)
        later = later or set(left)
    # A profile file can infer into its full graph alone.
    nowhere = own - set().union(*found.by_graph.values())
    found.by_graph = {name: triples | nowhere for name, triples in found.by_graph.items()}
    return found


def trace_violations(
    side: Side,
    run: Run,
    checks: Mapping[Hashable, str],
    key: Callable[[Finding], Hashable],
    surpluses: Sequence[Surplus],
) -> dict[Hashable, list[Cause]]:
    """The causes of those violations that come or go on this side, once it has the other's triples.

    It runs again with the triples of one rule at a time as the other side has them. `checks` has
    the check of each violation, and `surpluses` has the side's own first.
    """
    if run.is_searched("violation") or run.is_searched("triple"):
        return {}
    own, other = surpluses
    groups: defaultdict[frozenset[Triple], list[Cause]] = defaultdict(list)
    for cause, triples in sorted((own.by_cause | other.by_cause).items()):
        groups[frozenset(triples)].append(cause)
    before = set(map(key, run.violations))

    def turned(changed: Collection[frozenset[Triple]], among: Set[Hashable]) -> Set[Hashable]:
        if not changed or not among:
            return set()
        withheld = (x for group in changed if groups[group][0].side == side for x in group)
        lent = {
            graph: [x for group in changed for x in group & triples]
            for graph, triples in other.by_graph.items()
        }
        after = run.violations_if({checks[each] for each in among}, withheld, lent)
        return among & before.symmetric_difference(map(key, after))

    causes: dict[Hashable, list[Cause]] = {each: [] for each in turned(groups, checks.keys())}
    for group in groups if len(groups) > 1 else ():
        for each in turned([group], causes.keys()):
            causes[each] += groups[group]
    # Where no one rule turns it, those are named without which the rest do not.
    left = {each for each in causes if not causes[each]}
    for group in groups if len(groups) > 2 else ():
        for each in left - turned(groups.keys() - {group}, left):
            causes[each] += groups[group]
    together = [cause for each in groups.values() for cause in each]
    return {each: found or together for each, found in causes.items()}
