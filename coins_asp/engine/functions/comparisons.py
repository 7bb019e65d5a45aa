"""Comparing terms: by value in expressions, and in the total order of ORDER BY."""

import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from coins_translator import ntriples

from .literals import FLOAT, as_float, boolean, boolean_value, fail, numeric
from .moments import moment

_ZONE_RANGE = 14 * 3600


def _values(left: str, right: str) -> tuple[Any, Any] | None:
    """Two Python values that compare as the terms do, if they are of one ordered kind."""
    if (a := numeric(left)) and (b := numeric(right)):
        kind = max(a.kind, b.kind)
        return (as_float(a, kind), as_float(b, kind)) if kind >= FLOAT else (a.value, b.value)
    if left[0] == left[-1] == right[0] == right[-1] == '"':
        return ntriples.plain_text(left), ntriples.plain_text(right)
    if None not in (truths := (boolean_value(left), boolean_value(right))):
        return truths
    if (early := moment(left)) and (late := moment(right)) and early.is_date == late.is_date:
        # Without its zone, a moment can be any within fourteen hours.
        if bool(early.zone) != bool(late.zone) and abs(early.instant - late.instant) <= _ZONE_RANGE:
            fail()
        return early.instant, late.instant
    return None


def _equal(left: str, right: str) -> bool:
    if pair := _values(left, right):
        return bool(pair[0] == pair[1])
    if left == right or left[0] != '"' or right[0] != '"':
        return left == right
    # Literals of a datatype that we do not know might have the same value.
    is_tagged = any(term[-1] not in '">' for term in (left, right))
    return False if is_tagged or (_is_known(left) and _is_known(right)) else fail()


def _is_known(term: str) -> bool:
    return term[-1] == '"' or any(
        read(term) is not None for read in (numeric, boolean_value, moment)
    )


def _ordering(test: Callable[[Any, Any], bool]) -> Callable[[str, str], str]:
    return lambda left, right: boolean(test(*(_values(left, right) or fail())))


def sort_key(term: str | None) -> str:
    """ASCII text whose order is that of ORDER BY. Different terms have different keys."""
    if term is None:
        return "0"
    text = ".".join(x.encode(errors="replace").hex() for x in (ntriples.plain_text(term), term))
    if term[0] != '"':
        return ("1" if term[0] == "_" else "2") + text
    if (number := numeric(term)) and not number.value.is_nan():
        return f"3{_decimal_key(number.value)}{text}"
    if when := moment(term):
        return f"4{_decimal_key(when.instant)}{text}"
    truth = boolean_value(term)
    return f"6{text}" if truth is None else f"5{truth:d}{text}"


def reverse(key: str) -> str:
    """A key that sorts the other way round."""
    return key.translate(_REVERSED) + "~"


_ALPHABET = ".0123456789abcdef~"
_REVERSED = str.maketrans(_ALPHABET, _ALPHABET[::-1])


def _decimal_key(value: Decimal) -> str:
    if not value or value.is_infinite():
        return "2" if not value else "0" if value < 0 else "4"
    digits = "".join(map(str, value.as_tuple().digits)).rstrip("0")
    size = f"{value.adjusted() + 5 * 10**9:010d}{digits}."
    return f"3{size}" if value > 0 else f"1{size.translate(_REVERSED)}"


FUNCTIONS: dict[str, Callable[..., str]] = {
    "equal": lambda left, right: boolean(_equal(left, right)),
    "unequal": lambda left, right: boolean(not _equal(left, right)),
    "less": _ordering(operator.lt),
    "greater": _ordering(operator.gt),
    "at_most": _ordering(operator.le),
    "at_least": _ordering(operator.ge),
    "sameterm": lambda left, right: boolean(left == right),
}
