"""The XSD constructor functions."""

from collections.abc import Callable
from decimal import ROUND_DOWN, Decimal

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from .literals import (
    DECIMAL,
    DOUBLE,
    FLOAT,
    INTEGER,
    Numeric,
    boolean,
    boolean_value,
    fail,
    floating,
    number,
    numeric,
    simple,
)
from .moments import moment


def _retyped(term: str, datatype: str) -> str:
    """A plain string read as a literal of the datatype. Any other term stays."""
    return ntriples.literal(simple(term).strip(), XSD + datatype) if term[-1] == '"' else term


def _to_number(kind: int, datatype: str) -> Callable[[str], str]:
    def cast(term: str) -> str:
        truth = boolean_value(term)
        value = number(_retyped(term, datatype)).value if truth is None else Decimal(truth)
        if kind >= FLOAT:
            return floating(kind, float(value)).term()
        whole = value.to_integral_value(ROUND_DOWN) if value.is_finite() else fail()
        return Numeric(kind, whole if kind == INTEGER else value).term()

    return cast


def _to_boolean(term: str) -> str:
    if found := numeric(term):
        return boolean(found.value and not found.value.is_nan())
    truth = boolean_value(_retyped(term, "boolean"))
    return fail() if truth is None else boolean(truth)


def _to_string(term: str) -> str:
    if found := numeric(term):
        return ntriples.literal(found.text())
    if (truth := boolean_value(term)) is not None:
        return ntriples.literal(str(truth).lower())
    return ntriples.literal(ntriples.plain_text(term)) if term[0] != "_" else fail()


def _to_moment(datatype: str) -> Callable[[str], str]:
    def cast(term: str) -> str:
        found = moment(_retyped(term, datatype)) or fail()
        text = ntriples.plain_text(term).strip().removesuffix(found.zone)
        day, _, time = text.partition("T")
        text = day if datatype == "date" else f"{day}T{time or '00:00:00'}"
        return ntriples.literal(text + found.zone, XSD + datatype)

    return cast


FUNCTIONS: dict[str, Callable[..., str]] = {
    "to_integer": _to_number(INTEGER, "integer"),
    "to_decimal": _to_number(DECIMAL, "decimal"),
    "to_float": _to_number(FLOAT, "float"),
    "to_double": _to_number(DOUBLE, "double"),
    "to_boolean": _to_boolean,
    "to_string": _to_string,
    "to_datetime": _to_moment("dateTime"),
    "to_date": _to_moment("date"),
}
