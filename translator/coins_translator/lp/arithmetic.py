"""Arithmetic that gives a variable its value, as clingo's grounder finds it.

    p(2 * K + 1)    gains    K = (V - 1) / 2, where V is the argument
    0 < X < Y < 4   gains    X = 1..2 and Y = 2..3

What was written stays, as a test. No later step has to solve an equation.
"""

from collections.abc import Callable, Iterator, Sequence, Set
from dataclasses import replace
from itertools import islice

import clingo

from ..language import (
    Aggregate,
    Comparison,
    Compound,
    Element,
    Literal,
    Number,
    Operation,
    Rule,
    Term,
    Variable,
    variables,
)
from ..printer import print_node
from ..rewriting import without_operations
from ..safety import bound_by, global_variables

MOST_ROUNDS = 100
"""Of tightening bounds. To stop early only leaves a range wider."""

_Sum = dict[Variable | None, int]
"""A linear expression: the factor of each variable, and the constant under None."""


def operation(operator: str, *arguments: Term) -> Term:
    """An arithmetic term, or its value if it is on numbers alone and has one."""
    term = Operation(operator, arguments)
    if not all(isinstance(argument, Number) for argument in arguments):
        return term
    if operator in ("/", "\\") and arguments[1] in (Number(0), Number(-1)):
        # The processor traps on these, as it may on the lowest integer divided by -1.
        if arguments[1] == Number(0):
            return term
        return operation("-", arguments[0]) if operator == "/" else Number(0)
    try:
        return Number(clingo.parse_term(print_node(term, str), logger=lambda *_: None).number)
    except RuntimeError:
        return term


def with_bindings(rule: Rule, fresh: Callable[[], Variable]) -> Rule:
    """The rule with an assignment for each variable that only arithmetic binds."""
    outer = global_variables(rule)
    body = _completed(rule.body, set(), outer, (), fresh)

    def completed(element: Element) -> Element:
        local = set(variables(element)) - outer
        return replace(element, condition=_completed(element.condition, outer, local, body, fresh))

    literals = (
        replace(x, elements=tuple(map(completed, x.elements))) if isinstance(x, Aggregate) else x
        for x in body
    )
    return replace(rule, body=tuple(literals))


def _completed(
    body: tuple[Literal, ...],
    given: Set[Variable],
    wanted: Set[Variable],
    around: Sequence[Literal],
    fresh: Callable[[], Variable],
) -> tuple[Literal, ...]:
    solved: set[Term] = set()
    while not wanted <= (bound := bound_by(body, given, wanted)):
        ranges = (x for x in _ranges((*around, *body)) if x.left in wanted - bound)
        if not (new := _solve_one(body, bound, solved, fresh) or list(islice(ranges, 1))):
            break
        body = (*body, *new)
    return body


def _solve_one(
    body: Sequence[Literal], bound: Set[Variable], solved: set[Term], fresh: Callable[[], Variable]
) -> list[Comparison]:
    """One step towards the variables of an equation whose other side is known."""
    for test in (x for x in body if isinstance(x, Comparison) and x.operator == "="):
        for term, value in ((test.left, test.right), (test.right, test.left)):
            is_open = bound >= set(variables(value)) and not bound >= set(variables(term))
            if is_open and term not in solved and (steps := _inverse(term, value, fresh)):
                solved.add(term)
                return steps
    return []


def _inverse(term: Term, value: Term, fresh: Callable[[], Variable]) -> list[Comparison]:
    match term:
        case Compound():
            pattern, assignments = without_operations(term, fresh)
            return [Comparison(pattern, "=", value), *assignments]
        case Operation("-", (inner,)):
            value = Operation("-", (value,))
        case Operation("+", (inner, Number() as n) | (Number() as n, inner)):
            value = Operation("-", (value, n))
        case Operation("-", (inner, Number() as n)):
            value = Operation("+", (value, n))
        case Operation("-", (Number() as n, inner)):
            value = Operation("-", (n, value))
        case Operation("*", (inner, Number() as n) | (Number() as n, inner)) if n.value:
            value = Operation("/", (value, n))
        case _:
            return []
    return [Comparison(inner, "=", value)]


def _ranges(body: Sequence[Literal]) -> Iterator[Comparison]:
    """An interval for each variable that linear inequalities confine between two numbers."""
    sums = [own for x in body if isinstance(x, Comparison) for own in _inequalities(x)]
    most: dict[tuple[Variable, bool], int] = {}
    """The greatest value of each variable, and of its negation."""
    for _ in range(MOST_ROUNDS):
        before = dict(most)
        for own in sums:
            factors = {v: n for v, n in own.items() if v and n}
            for variable, factor in factors.items():
                others = [(v, n) for v, n in factors.items() if v is not variable]
                if all((v, n > 0) in most for v, n in others):
                    slack = own.get(None, 0) + sum(abs(n) * most[v, n > 0] for v, n in others)
                    key, limit = (variable, factor < 0), slack // abs(factor)
                    most[key] = min(limit, most.get(key, limit))
        if most == before:
            break
    for (variable, is_upper), high in most.items():
        if is_upper and (variable, False) in most:
            low = -most[variable, False]
            ends = (max(low, -(2**31)), min(high, 2**31 - 1)) if low <= high else (1, 0)
            yield Comparison(variable, "=", Operation("..", tuple(map(Number, ends))))


def _inequalities(test: Comparison) -> Iterator[_Sum]:
    """Sums that are at least zero wherever the test holds."""
    left, right = test.left, test.right
    low = high = right
    if isinstance(right, Operation) and right.operator == "..":
        low, high = right.arguments
    gap = Number(int(test.operator in ("<", ">")))
    pairs = [(left, low)] * (test.operator in ("=", ">", ">="))
    pairs += [(high, left)] * (test.operator in ("=", "<", "<="))
    for larger, smaller in pairs:
        if own := _linear(Operation("-", (Operation("-", (larger, smaller)), gap))):
            yield own


def _linear(term: Term) -> _Sum | None:
    match term:
        case Variable():
            return {term: 1}
        case Number(value):
            return {None: value}
        case Operation("-", (inner,)):
            return _combined((-1, inner))
        case Operation("+" | "-" as sign, (left, right)):
            return _combined((1, left), (1 if sign == "+" else -1, right))
        case Operation("*", (inner, Number(factor)) | (Number(factor), inner)):
            return _combined((factor, inner))
    return None


def _combined(*parts: tuple[int, Term]) -> _Sum | None:
    total: _Sum = {}
    for factor, term in parts:
        if (own := _linear(term)) is None:
            return None
        total |= {key: total.get(key, 0) + factor * n for key, n in own.items()}
    return total
