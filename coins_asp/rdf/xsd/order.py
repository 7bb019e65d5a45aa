"""The order of values, as XML Schema and XPath have it."""

from typing import Any

from coins_translator.ntriples import XSD, plain_text

from .numbers import EXACT, FLOAT
from .times import DateTime, Duration
from .values import boolean_value, numeric, value_of

_ZONE_RANGE = 14 * 3600
_DATED = {f"{XSD}date", f"{XSD}dateTime"}


def comparable(left: str, right: str, *, in_utc: bool = False) -> tuple[Any, Any] | None:
    """Two Python values that compare as two terms do, or None if those have no order.

    A time without a zone can be any within fourteen hours. With `in_utc` it is in UTC instead, and
    a date is its midnight.
    """
    if left[0] == left[-1] == right[0] == right[-1] == '"':
        return plain_text(left), plain_text(right)
    if (a := numeric(left)) and (b := numeric(right)):
        kind = max(a.kind, b.kind)
        return (a.promoted(kind), b.promoted(kind)) if kind >= FLOAT else (a.value, b.value)
    if not (first := value_of(left)) or not (second := value_of(right)):
        return None
    if first.family != second.family and not (in_utc and {first.family, second.family} == _DATED):
        return None
    match first.content, second.content:
        case bool(), bool():
            return first.content, second.content
        case DateTime() as early, DateTime() as late:
            is_open = not in_utc and (early.offset is None) != (late.offset is None)
            if not is_open or EXACT.subtract(early.instant, late.instant).copy_abs() > _ZONE_RANGE:
                return early.instant, late.instant
        case Duration() as short, Duration() as long:
            signs = set(map(EXACT.compare, short.lengths(), long.lengths()))
            if len(signs) == 1 and (short == long or 0 not in signs):
                return signs.pop(), 0
    return None


def compare(left: str, right: str) -> int | None:
    """-1, 0 or 1 for two numbers, dates, times, durations or plain strings; otherwise None."""
    if boolean_value(left) is not None or not (pair := comparable(left, right, in_utc=True)):
        return None
    a, b = pair
    return 0 if a == b else -1 if a < b else 1 if a > b else None
