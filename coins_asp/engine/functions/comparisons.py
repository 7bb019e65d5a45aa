"""SPARQL's comparison operators, and the total order of ORDER BY."""

import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from coins_translator import ntriples

from ...rdf.xsd import boolean_value, comparable, numeric, value_of
from ...rdf.xsd.times import DateTime, Duration
from .literals import boolean, fail


def _equal(left: str, right: str) -> bool:
    if left[0] != '"' or right[0] != '"':
        return left == right
    if pair := comparable(left, right):
        return bool(pair[0] == pair[1])
    if left == right or any(term[-1] not in '">' for term in (left, right)):
        return left == right
    # Literals that cannot be compared even with themselves might have the same value.
    if not comparable(left, left) or not comparable(right, right):
        fail()
    # So might two times of which only one has a time zone.
    a, b = value_of(left), value_of(right)
    return fail() if a and b and a.family == b.family and isinstance(a.content, DateTime) else False


def _ordering(test: Callable[[Any, Any], bool]) -> Callable[[str, str], str]:
    return lambda left, right: boolean(test(*(comparable(left, right) or fail())))


def sort_key(term: str | None) -> str:
    """ASCII text whose order is that of ORDER BY. Different terms have different keys."""
    if term is None:
        return "0"
    text = ".".join(x.encode(errors="replace").hex() for x in (ntriples.plain_text(term), term))
    if term[0] != '"':
        return ("1" if term[0] == "_" else "2") + text
    if (number := numeric(term)) and not number.value.is_nan():
        return f"3{_decimal_key(number.value)}{text}"
    if term[-1] == ">" and (value := value_of(term)):
        if isinstance(value.content, DateTime):
            return f"4{_decimal_key(value.content.instant)}{text}"
        if isinstance(value.content, Duration):
            return f"7{_decimal_key(value.content.lengths()[0])}{text}"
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
