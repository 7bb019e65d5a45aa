"""Rewritings that keep clingo from going through a large interval only to test a number."""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace

from .language import (
    Aggregate,
    Comparison,
    Compound,
    Literal,
    Number,
    Operation,
    Rule,
    Variable,
    walk,
)
from .safety import global_variables

_SMALL = 100


def with_opaque_bounds(rule: Rule) -> Rule:
    """`0 <= N, N < 1000000` becomes `(0,) <= (N,), (N,) < (1000000,)`, which means the same.

    From linear comparisons clingo infers an interval for a variable, and may enumerate it even
    where an atom or an aggregate gives the variable its value. It does not look into tuples.
    """

    def opaque(body: Sequence[Literal], _: Set[Variable]) -> Iterator[Literal]:
        for x in body:
            if isinstance(x, Comparison) and x.operator != "!=" and _may_be_linear(x):
                yield Comparison(Compound("", (x.left,)), x.operator, Compound("", (x.right,)))
            else:
                yield x

    tests = (x for x in rule.body if isinstance(x, Comparison | Aggregate))
    is_large = any(
        abs(x.value) > _SMALL if isinstance(x, Number) else x.operator in ("*", "**")
        for x in walk(*tests)
        if isinstance(x, Number | Operation)
    )
    return _in_each_body(rule, opaque) if is_large else rule


def _in_each_body(
    rule: Rule, change: Callable[[Sequence[Literal], Set[Variable]], Iterator[Literal]]
) -> Rule:
    """`change` gets the body and each condition of an aggregate, with what is bound around it."""
    outer = global_variables(rule)

    def inside(literal: Literal) -> Literal:
        if not isinstance(literal, Aggregate):
            return literal
        elements = (replace(x, condition=(*change(x.condition, outer),)) for x in literal.elements)
        return replace(literal, elements=tuple(elements))

    return replace(rule, body=tuple(map(inside, change(rule.body, set()))))


def _may_be_linear(test: Comparison) -> bool:
    return all(isinstance(x, Variable | Number | Operation) for x in (test.left, test.right))
