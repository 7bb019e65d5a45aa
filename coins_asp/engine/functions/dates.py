"""Functions on dates and times."""

from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ...rdf.xsd import date_time, value_of
from ...rdf.xsd.numbers import DECIMAL, INTEGER, Numeric
from .literals import fail

_FIELDS = {
    "year": ("dateTime", "date", "gYearMonth", "gYear"),
    "month": ("dateTime", "date", "gYearMonth", "gMonthDay", "gMonth"),
    "day": ("dateTime", "date", "gMonthDay", "gDay"),
    **dict.fromkeys(("hours", "minutes", "seconds"), ("dateTime", "time")),
}
"""The datatypes that have each field."""


def _field(position: int, name: str) -> Callable[[str], str]:
    def get(term: str) -> str:
        if (value_of(term) or fail()).family.removeprefix(XSD) not in _FIELDS[name]:
            fail()
        value = (date_time(term) or fail()).fields()[position]
        return Numeric(DECIMAL if name == "seconds" else INTEGER, Decimal(value)).term()

    return get


def zone(term: str) -> str:
    """The time zone of a date or time, as it is written."""
    if (date_time(term) or fail()).offset is None:
        return ""
    text = ntriples.plain_text(term)
    return "Z" if text.endswith("Z") else text[-6:]


def _timezone(term: str) -> str:
    if (offset := (date_time(term) or fail()).offset) is None:
        fail()
    hours, minutes = divmod(abs(offset), 60)
    length = (f"{hours}H" if hours else "") + (f"{minutes}M" if minutes else "") or "0S"
    return ntriples.literal(f"{'-' * (offset < 0)}PT{length}", f"{XSD}dayTimeDuration")


def _now() -> str:
    """The current time. A call is made once in a run, so the whole run has one."""
    return ntriples.literal(datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"), f"{XSD}dateTime")


FUNCTIONS: dict[str, Callable[..., str]] = {
    **{name: _field(position, name) for position, name in enumerate(_FIELDS)},
    "timezone": _timezone,
    "tz": lambda term: ntriples.literal(zone(term)),
    "now": _now,
}
