"""Shifting: a disjunct holds if no other does.

That is what a disjunction means under the supported and the well-founded semantics.

Before:  a(X) ; b(Y) : q(Y) :- fires(X).
After:   a(X) :- fires(X), #count { 1 : q(Y), b(Y) } = 0.
         b(Y) :- fires(X), q(Y), #count { 1 : a(X); 1 : q(Z), b(Z), b(Z) != b(Y) } = 0.
         :- fires(X), #count { 1 : a(X); 1 : q(Y), b(Y) } = 0.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Number,
    Rule,
    Variable,
    positive,
    variables,
)
from ..rewriting import substitute_rule


def shifted(rules: Iterable[Rule]) -> list[Rule]:
    kept, disjunctions = [], defaultdict(list)
    for rule in rules:
        if rule.origin.role == "disjunct":
            disjunctions[positive(rule.body)[0]].append(rule)
        else:
            kept.append(rule)
    return [*kept, *(x for fires, own in disjunctions.items() for x in _shift(fires, own))]


def _shift(fires: Atom, disjuncts: Sequence[Rule]) -> Iterator[Rule]:
    def apart(rule: Rule) -> Rule:
        local = set(variables(rule.head, *rule.body)).difference(variables(fires))
        return substitute_rule(rule, {x: Variable(f"{x.name}'other") for x in local})

    def none_but(head: Atom | None) -> Aggregate:
        elements = []
        for other in map(apart, disjuncts):
            condition: list[Literal] = [*other.body[1:], other.head]
            if head and head.predicate == other.head.predicate:
                one, two = (Compound("", x.arguments) for x in (head, other.head))
                condition.append(Comparison(one, "!=", two))
            elements.append(Element((Number(1),), tuple(condition)))
        return Aggregate("#count", tuple(elements), "=", Number(0))

    for rule in disjuncts:
        yield Rule(rule.head, (*rule.body, none_but(rule.head)), replace(rule.origin, role=None))
    broken = Atom(f"{fires.predicate}'broken", fires.arguments)
    yield Rule(broken, (fires, none_but(None)), replace(disjuncts[0].origin, role="constraint"))
