"""The built-ins of `time:`. They take a date or a date-time, or a string that begins as one."""

import math
import re
from collections.abc import Callable
from decimal import Decimal

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ....rdf.xsd import as_number, date_time, value_of
from ....rdf.xsd.numbers import DECIMAL, EXACT, INTEGER, Numeric
from ....rdf.xsd.times import DateTime, Duration
from .. import dates
from ..literals import fail, parts

_PARTS = re.compile(
    r"(-?\d{4,})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?)?)?(Z|[+-]\d\d:\d\d)?"
)
_FIELDS = ("year", "month", "day", "hour", "minute", "second")
_DAY, _THURSDAY = 86_400, 4


def _parts(term: str) -> tuple[str | None, ...]:
    return (_PARTS.fullmatch(parts(term).lexical) or fail()).groups()


def _moment(term: str) -> DateTime:
    """The first moment of the period."""
    *given, zone = _parts(term)
    full = (x or y for x, y in zip(given, ("", "01", "01", "00", "00", "00"), strict=True))
    text = "{}-{}-{}T{}:{}:{}".format(*full) + (zone or "")
    return date_time(ntriples.literal(text, f"{XSD}dateTime")) or fail()


_EPOCH = _moment('"1970"').local


def seconds_of(term: str) -> Numeric | None:
    """A date or date-time as the seconds since 1970, and a duration without months as its own."""
    if not (value := value_of(term)):
        return None
    if isinstance(value.content, Duration) and not value.content.months:
        seconds = value.content.seconds
    elif isinstance(value.content, DateTime) and value.family in (f"{XSD}date", f"{XSD}dateTime"):
        seconds = EXACT.subtract(value.content.instant, _EPOCH)
    else:
        return None
    return Numeric(INTEGER if seconds == seconds.to_integral_value() else DECIMAL, seconds)


def _field(position: int) -> Callable[[str], str]:
    def get(term: str) -> str:
        value = _moment(term).fields()[position] if _parts(term)[position] else fail()
        return ntriples.integer(int(value))

    return get


def _zone(term: str) -> str:
    zone = _parts(term)[-1]
    return ntriples.literal(zone) if zone and zone != "Z" and _moment(term) else fail()


def _day_of_week(term: str) -> str:
    """Sunday is 0."""
    return ntriples.integer((math.floor(_moment(term).local - _EPOCH) // _DAY + _THURSDAY) % 7)


def _from_seconds(term: str) -> str:
    seconds = (as_number(term, DECIMAL) or fail()).value
    whole = Decimal(math.floor(seconds)) if seconds.is_finite() else fail()
    *fields, last = DateTime(EXACT.add(_EPOCH, whole), 0).fields()
    return ntriples.literal("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}Z".format(*fields, int(last)))


FUNCTIONS: dict[str, Callable[..., str | list[str]]] = {
    **{f"time_{name}": _field(position) for position, name in enumerate(_FIELDS)},
    "time_timeZone": _zone,
    "time_dayOfWeek": _day_of_week,
    "time_inSeconds": lambda term: ntriples.integer(math.floor(_moment(term).instant - _EPOCH)),
    "time_fromSeconds": _from_seconds,
    "time_localTime": lambda _: dates.FUNCTIONS["now"](),
}
