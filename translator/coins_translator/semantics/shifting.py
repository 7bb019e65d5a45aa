"""Shifting: a disjunct holds if no other does.

That is what a disjunction means under the supported and the well-founded semantics.

Before:  a(X) ; b(X) :- fires(X).
After:   met(X, a(X)) :- fires(X), a(X).      other(X, a(X)) :- fires(X), met(X, K), K != a(X).
         a(X) :- fires(X), not other(X, a(X)).      :- fires(X), not met(X, _).      (b likewise)
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..language import ANONYMOUS, Atom, Comparison, Compound, Not, Rule, Tag, Variable, positive

_OTHER, _ANY = Variable("_Other"), Variable(f"{ANONYMOUS}Disjunct")


def shifted(rules: Iterable[Rule]) -> list[Rule]:
    made = (
        x for rule in rules for x in (_shift(rule) if rule.origin.role == "disjunct" else [rule])
    )
    return list(dict.fromkeys(made))


def _shift(rule: Rule) -> Iterator[Rule]:
    head, fires = rule.head, positive(rule.body)[0]
    key = Compound(head.predicate, head.arguments) if head.arguments else Tag(head.predicate)
    helper, met = replace(rule.origin, role="helper"), f"{fires.predicate}'met"
    other = Atom(f"{fires.predicate}'other", (*fires.arguments, key))
    yield Rule(Atom(met, other.arguments), (*rule.body, head), helper)
    differs = Atom(met, (*fires.arguments, _OTHER)), Comparison(_OTHER, "!=", key)
    yield Rule(other, (*rule.body, *differs), helper)
    yield Rule(head, (*rule.body, Not(other)), replace(rule.origin, role=None))
    unmet = fires, Not(Atom(met, (*fires.arguments, _ANY)))
    broken = Atom(f"{fires.predicate}'broken", fires.arguments)
    yield Rule(broken, unmet, replace(rule.origin, role="constraint"))
