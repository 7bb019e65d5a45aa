"""The built-ins of `math:`. A string counts as the number that it spells, and a date as seconds."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal, Overflow, localcontext
from functools import reduce
from typing import Any

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ....errors import LimitError
from ....rdf.xsd import as_number, comparable, numeric
from ....rdf.xsd.numbers import DECIMAL, DOUBLE, FLOAT, INTEGER, KIND_NAMES, Numeric, floating
from .. import numbers
from ..literals import boolean, fail, number
from .cells import length
from .lists import same
from .times import seconds_of

_SPARQL = numbers.FUNCTIONS
_DIGITS = 34
"""Of a power that is no whole number."""


def _read(term: str) -> Numeric | None:
    if term[-1] == '"':
        return next(filter(None, (as_number(term, x) for x in (INTEGER, DECIMAL, DOUBLE))), None)
    return numeric(term) or seconds_of(term)


def _number(term: str) -> Numeric:
    return _read(term) or fail()


def _spelt(found: Numeric) -> str:
    """A number as Turtle writes one of its kind: 2, 2.0 or 2.0e0."""
    text = found.text()
    if found.kind == DECIMAL:
        text += ".0" * ("." not in text)
    elif found.kind >= FLOAT and found.value.is_finite():
        digits, exponent = f"{found.value.normalize():e}".split("e")
        text = f"{digits}{'.0' * ('.' not in digits)}e{int(exponent) if found.value else 0}"
    return ntriples.literal(text, XSD + KIND_NAMES[found.kind])


def _sparql(name: str, *operands: Numeric) -> Numeric:
    try:
        return number(_SPARQL[name](*map(Numeric.term, operands)))
    except Overflow:
        raise _too_large() from None


def _too_large() -> LimitError:
    return LimitError(f"a rule computes a number of more than {numbers.BOUNDED.Emax:,} digits.")


def _fold(name: str, start: int) -> Callable[..., str]:
    def apply(*terms: str) -> str:
        operands = list(map(_number, terms)) or [Numeric(INTEGER, Decimal(start))]
        return _spelt(reduce(lambda a, b: _sparql(name, a, b), operands))

    return apply


def _unary(name: str) -> Callable[[str], str]:
    return lambda term: _spelt(_sparql(name, _number(term)))


def _whole(found: Numeric) -> str:
    return _spelt(Numeric(INTEGER, found.value)) if found.value.is_finite() else fail()


def _quotient(left: str, right: str) -> str:
    """Two integers give an integer if one divides the other."""
    a, b = _number(left), _number(right)
    result = _sparql("divide", a, b)
    if a.kind == b.kind == INTEGER and not int(a.value) % int(b.value):
        return _spelt(Numeric(INTEGER, Decimal(int(a.value) // int(b.value))))
    return _spelt(result)


def _remainder(left: str, right: str) -> str:
    """Of integers only. It has the sign of the divisor."""
    a, b = _number(left), _number(right)
    value = int(a.value) % int(b.value) if a.kind == b.kind == INTEGER else fail()
    return _spelt(Numeric(INTEGER, Decimal(value)))


def _power(left: str, right: str) -> str:
    a, b = _number(left), _number(right)
    if (kind := max(a.kind, b.kind)) >= FLOAT or (kind == INTEGER and b.value < 0):
        return _on_doubles(math.pow, left, right)
    is_exact = b.value >= 0 and b.value == b.value.to_integral_value()
    with localcontext(numbers.BOUNDED, prec=numbers.BOUNDED.prec if is_exact else _DIGITS):
        try:
            value = a.value**b.value if b.value else Decimal(1)
        except Overflow:
            raise _too_large() from None
    return _spelt(Numeric(kind, value)) if value.is_finite() else fail()


def _rounded_to(term: str, digits: str) -> str:
    scale = _number(_power(ntriples.literal("10.0"), _whole(_number(digits))))
    rounded = _sparql("round", _sparql("multiply", _number(term), scale))
    return _spelt(_sparql("divide", rounded, scale))


def _on_doubles(function: Callable[..., float], *terms: str) -> str:
    try:
        return _spelt(floating(DOUBLE, function(*(_number(x).promoted(DOUBLE) for x in terms))))
    except ValueError:
        fail()


def _real(function: Callable[[float], float]) -> Callable[[str], str]:
    return lambda term: _on_doubles(function, term)


def _values(left: str, right: str) -> tuple[Any, Any]:
    """Two numbers, or two other values of one kind, as Python values that compare as they do."""
    if (a := _read(left)) and (b := _read(right)):
        is_floating = max(a.kind, b.kind) >= FLOAT
        return (a.promoted(DOUBLE), b.promoted(DOUBLE)) if is_floating else (a.value, b.value)
    is_typed = left[-1] == right[-1] == ">" and left[0] == right[0] == '"'
    return (comparable(left, right, in_utc=True) if is_typed else None) or fail()


def _test(test: Callable[[Any, Any], bool], outcome: bool) -> Callable[[str, str], str]:
    return lambda left, right: boolean(test(*_values(left, right)) == outcome)


def _extreme(beats: Callable[[Any, Any], bool]) -> Callable[..., str]:
    return lambda first, *terms: reduce(
        lambda best, term: term if beats(*_values(term, best)) else best, (first, *terms), first
    )


def _same_number(left: str, right: str) -> str:
    return boolean(same(left, right) or operator.eq(*_values(left, right)))


_REAL = "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh degrees radians"

FUNCTIONS: dict[str, Callable[..., str | list[str]]] = {
    "same_number": _same_number,
    "math_equalTo": _test(operator.eq, True),
    "math_notEqualTo": _test(operator.eq, False),
    "math_greaterThan": _test(operator.gt, True),
    "math_notGreaterThan": _test(operator.gt, False),
    "math_lessThan": _test(operator.lt, True),
    "math_notLessThan": _test(operator.lt, False),
    "math_max": _extreme(operator.gt),
    "math_min": _extreme(operator.lt),
    "math_sum": _fold("add", 0),
    "math_product": _fold("multiply", 1),
    "math_difference": lambda a, b: _spelt(_sparql("subtract", _number(a), _number(b))),
    "math_quotient": _quotient,
    "math_integerQuotient": lambda a, b: _whole(_sparql("floor", _number(_quotient(a, b)))),
    "math_remainder": _remainder,
    "math_exponentiation": _power,
    "math_logarithm": lambda term, base: _on_doubles(math.log, term, base),
    "math_atan2": lambda y, x: _on_doubles(math.atan2, y, x),
    "math_absoluteValue": _unary("abs"),
    "math_negation": _unary("minus"),
    "math_rounded": _unary("round"),
    "math_roundedTo": _rounded_to,
    "math_ceiling": lambda term: _whole(_sparql("ceil", _number(term))),
    "math_floor": lambda term: _whole(_sparql("floor", _number(term))),
    "math_memberCount": lambda term: ntriples.integer(length(term)),
    **{f"math_{name}": _real(getattr(math, name)) for name in _REAL.split()},
}
