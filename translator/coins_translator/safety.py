"""Which variables a body binds, and when a literal can be evaluated."""

from collections.abc import Iterable, Sequence, Set

from .errors import RuleError
from .language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Literal,
    Node,
    Not,
    Rule,
    Term,
    Variable,
    named_variables,
    variables,
)


def global_variables(rule: Rule) -> set[Variable]:
    """The variables that occur outside the elements of aggregates."""
    outside = (part.bound if isinstance(part, Aggregate) else part for part in rule.body)
    return set(variables(rule.head, *outside))


def is_ready(literal: Literal, bound: Set[Variable]) -> bool:
    """Whether a literal other than an aggregate can be evaluated, given the bound variables."""
    if isinstance(literal, Atom):
        return True
    if isinstance(literal, Comparison) and literal.operator == "=":
        sides = ((literal.left, literal.right), (literal.right, literal.left))
        return any(_is_bound(known, bound) and _can_match(other, bound) for known, other in sides)
    if isinstance(literal, Not):
        return bound >= set(named_variables(literal))
    return _is_bound(literal, bound)


def take_ready(literals: Iterable[Literal], bound: set[Variable]) -> list[Literal]:
    """The literals, aggregates aside, that can be evaluated in some order. Extends `bound`."""
    waiting = [literal for literal in literals if not isinstance(literal, Aggregate)]
    taken: list[Literal] = []
    while ready := [literal for literal in waiting if is_ready(literal, bound)]:
        taken += ready
        bound.update(variables(*ready))
        waiting = [literal for literal in waiting if literal not in ready]
    return taken


def next_aggregate(
    literals: Iterable[Literal], bound: Set[Variable], outer: Set[Variable]
) -> Aggregate | None:
    """An aggregate that can be evaluated, where `outer` holds the rule's global variables."""
    for literal in literals:
        if isinstance(literal, Aggregate) and outer & set(variables(*literal.elements)) <= bound:
            assigns = literal.operator == "=" and isinstance(literal.bound, Variable)
            if assigns or _is_bound(literal.bound, bound):
                return literal
    return None


def bound_by(body: Sequence[Literal], given: Set[Variable], outer: Set[Variable]) -> set[Variable]:
    """The variables that have a value once all of a body is evaluated that can be."""
    bound, waiting = set(given), list(body)
    take_ready(body, bound)
    while aggregate := next_aggregate(waiting, bound, outer):
        waiting.remove(aggregate)
        bound.update(variables(aggregate.bound))
        take_ready(body, bound)
    return bound


def unsafe_variables(rule: Rule) -> set[Variable]:
    """The variables that nothing gives a value to."""
    outer = global_variables(rule)
    unsafe = outer - bound_by(rule.body, set(), outer)
    for element in (e for x in rule.body if isinstance(x, Aggregate) for e in x.elements):
        unsafe |= set(variables(element)) - bound_by(element.condition, outer, outer)
    return unsafe


def check_safety(rule: Rule) -> None:
    """Refuse a rule that has an unsafe variable."""
    if unsafe := unsafe_variables(rule):
        names = sorted(v.name for v in unsafe if not v.name.startswith("_")) or ["_"]
        raise RuleError(
            f"{rule.origin}: unsafe variable {', '.join(names)}: "
            "it must also occur in a positive atom of the body."
        )


def _is_bound(node: Node, bound: Set[Variable]) -> bool:
    return bound >= set(variables(node))


def _can_match(term: Term, bound: Set[Variable]) -> bool:
    if isinstance(term, Compound):
        return all(_can_match(argument, bound) for argument in term.arguments)
    return isinstance(term, Variable) or _is_bound(term, bound)
