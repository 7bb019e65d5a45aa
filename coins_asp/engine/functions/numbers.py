"""SPARQL's arithmetic, with type promotion from integer to decimal to float to double."""

import math
import operator
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from typing import Any

from ...rdf.xsd.numbers import DECIMAL, EXACT, FLOAT, INTEGER, Numeric, floating
from .literals import number

BOUNDED = Context(prec=10_000, Emax=10_000, Emin=-10_000)
"""Arithmetic that overflows, so that squaring a number a few times cannot fill the memory."""
_QUOTIENT = Context(prec=34)


def _arithmetic(operation: Callable[[Any, Any], Any]) -> Callable[[str, str], str]:
    def apply(left: str, right: str) -> str:
        a, b = number(left), number(right)
        if (kind := max(a.kind, b.kind)) >= FLOAT:
            return floating(kind, operation(a.promoted(kind), b.promoted(kind))).term()
        with localcontext(_QUOTIENT if operation is _divide else BOUNDED):
            kind = DECIMAL if operation is _divide else kind
            return Numeric(kind, operation(a.value, b.value)).term()

    return apply


def _divide(a: Any, b: Any) -> Any:
    if isinstance(b, float) and not b:
        return a * math.copysign(math.inf, b)
    return a / b


def _unary(operation: Callable[[Decimal], Decimal]) -> Callable[[str], str]:
    def apply(term: str) -> str:
        kind, value = number(term)
        return Numeric(kind, operation(value)).term()

    return apply


def _round(value: Decimal) -> Decimal:
    return EXACT.add(value, Decimal("0.5")).to_integral_value(ROUND_FLOOR).copy_sign(value)


def _average(total: str, count: str) -> str:
    return (
        _arithmetic(_divide)(total, count)
        if number(count).value
        else Numeric(INTEGER, Decimal(0)).term()
    )


FUNCTIONS: dict[str, Callable[..., str]] = {
    "add": _arithmetic(operator.add),
    "subtract": _arithmetic(operator.sub),
    "multiply": _arithmetic(operator.mul),
    "divide": _arithmetic(_divide),
    "average": _average,
    "plus": _unary(lambda value: value),
    "minus": _unary(Decimal.copy_negate),
    "abs": _unary(Decimal.copy_abs),
    "ceil": _unary(lambda value: value.to_integral_value(ROUND_CEILING)),
    "floor": _unary(lambda value: value.to_integral_value(ROUND_FLOOR)),
    "round": _unary(_round),
}
