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
    Term,
    Variable,
    variables,
    walk,
)
from .safety import bound_by, global_variables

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


def with_interval_tests(rule: Rule) -> Rule:
    """`p(N), N = 1..1000000` becomes `p(N), 1 <= N, N <= 1000000`."""
    outer = global_variables(rule)

    def tested(body: Sequence[Literal], given: Set[Variable]) -> Iterator[Literal]:
        literals = list(body)
        for literal in body:
            match literal:
                case Comparison(term, "=", Operation("..", (low, high))) | Comparison(
                    Operation("..", (low, high)), "=", term
                ) if not _is_short(low, high) and not _has_interval(term, low, high):
                    rest = [x for x in literals if x != literal]
                    if bound_by(rest, given, outer).issuperset(variables(literal)):
                        tests = (_number(low), "<=", term), (term, "<=", _number(high))
                        literals = [*rest, *(Comparison(*test) for test in tests)]
        return iter(literals)

    return _in_each_body(rule, tested) if _has_interval(*rule.body) else rule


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


def _has_interval(*nodes: Term | Literal) -> bool:
    return any(isinstance(x, Operation) and x.operator == ".." for x in walk(*nodes))


def _is_short(low: Term, high: Term) -> bool:
    return isinstance(low, Number) and isinstance(high, Number) and high.value - low.value < _SMALL


def _number(end: Term) -> Term:
    """The end of an interval, which is undefined unless it is a number."""
    return end if isinstance(end, Number) else Operation("+", (end, Number(0)))
