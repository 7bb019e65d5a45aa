"""Default rules: a user's rules that conclude triples from what is absent, or from a count.

Under inference such as OWL's, any triple may lead to any other, so the planner finds no strata for
them. On the data at hand they mostly have one model all the same. It is found by taking turns:
the other rules run on what the defaults concluded, and the defaults are then judged anew.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from coins_translator.dependencies import dependency_graph, dependents, nonmonotone_reads, reachable
from coins_translator.language import (
    Atom,
    Compound,
    Number,
    Rule,
    Tag,
    columns,
    positive,
    variables,
    with_body,
)

FIRING = "firing'"
"""The head of a default rule, and the number and the values of the rule that fired."""
_HELPER = Tag("helper'")
"""It stands for the head of a helper rule that negates. What such a rule loses cannot be traced."""

Firing = tuple[Any, ...]
Firings = frozenset[Firing]


class Defaults(NamedTuple):
    steps: list[Rule]
    """The default rules. They conclude into graphs of their own."""
    firings: list[Rule]
    """The rules for `FIRING`."""
    others: list[Rule]
    """The rest of the program, with the rules that read those graphs."""


def may_close_cycle(rule: Rule) -> bool:
    """Whether it is one by which a profile or a regime infers, or one that says "for all"."""
    origin = rule.origin
    is_inference = origin.is_built_in and bool(origin.name)
    return rule.head.predicate == "triple" and (is_inference or origin.is_universal)


def defaults_of(rules: Sequence[Rule]) -> Defaults | None:
    """None if there are none, or if no rule may close a cycle through them."""
    inferred = dependents(dependency_graph(rules), {"triple"})

    def negates(rule: Rule) -> bool:
        return any(atom.predicate in inferred for atom in nonmonotone_reads(rule))

    own = [rule for rule in rules if not rule.origin.is_built_in]
    helpers = [rule for rule in own if rule.head.predicate != "triple"]
    supports = dependency_graph(with_body(x, positive(x.body)) for x in helpers)
    negating = dependents(supports, {x.head.predicate for x in helpers if negates(x)})
    steps = [
        rule
        for rule in own
        if rule.head.predicate == "triple"
        and isinstance(rule.head.arguments[0], Tag)
        and (negates(rule) or any(x.predicate in negating for x in positive(rule.body)))
    ]
    if not steps or not any(map(may_close_cycle, rules)):
        return None
    read = reachable(supports, (x.predicate for rule in steps for x in positive(rule.body)))
    watched = [x for x in helpers if x.head.predicate in read and negates(x)]
    taken, apart = set(map(id, steps)), list(map(_apart, steps))
    others = [rule for rule in rules if id(rule) not in taken]
    graphs = {x.head.arguments[0]: y for x, y in zip(steps, apart, strict=True)}
    for graph, step in graphs.items():
        kept = Atom("triple", (step.head.arguments[0], *columns(3)))
        origin = replace(step.origin, name=None, sentence="", is_built_in=True)
        others.append(Rule(Atom("triple", (graph, *columns(3))), (kept,), origin))
    firings = []
    for number, rule in enumerate((*apart, *watched)):
        head = rule.head.arguments if number < len(steps) else (_HELPER,) * 4
        values = Compound("", (Number(number), *variables(*positive(rule.body))))
        firings.append(Rule(Atom(FIRING, (*head, values)), rule.body, rule.origin))
    return Defaults(apart, firings, others)


def _apart(rule: Rule) -> Rule:
    graph, *triple = rule.head.arguments
    assert isinstance(graph, Tag)
    return replace(rule, head=Atom("triple", (Tag(f"defaults_{graph.name}"), *triple)))


def triples_of(firings: Iterable[Firing]) -> list[Firing]:
    """Graph, subject, predicate and object."""
    return sorted(x[:4] for x in firings if x[0] != _HELPER.name)


def settle(fired: Callable[[Firings], Firings]) -> list[Firings] | None:
    """Growing sets of firings, of which the last gives just itself again. None if none is found.

    `fired` gives those that hold after the triples of some others have been added.
    """
    current, seen = Firings(), set[Firings]()
    while current not in seen:
        seen.add(current)
        following = fired(current)
        if any(x[0] == _HELPER.name for x in current - following):
            return None
        if following == current:
            # Some may only hold each other up, since what started them was taken back.
            turns = [Firings()]
            while more := (fired(turns[-1]) & current) - turns[-1]:
                turns.append(turns[-1] | more)
            if (following := turns[-1]) == current:
                return turns[1:]
        current = following
    return None
