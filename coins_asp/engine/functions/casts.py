"""The XSD constructor functions."""

from collections.abc import Callable
from decimal import ROUND_DOWN, Decimal

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ...rdf.xsd import as_number, boolean_value, date_time, numeric, value_of
from ...rdf.xsd.numbers import DOUBLE, FLOAT, INTEGER, KIND_NAMES, Numeric, floating
from ...rdf.xsd.values import WHITE_SPACE
from .dates import zone
from .literals import boolean, fail, simple


def _retyped(term: str, datatype: str) -> str:
    """A plain string read as a literal of the datatype. Any other term stays."""
    is_plain = term[-1] == '"'
    return ntriples.literal(simple(term).strip(WHITE_SPACE), XSD + datatype) if is_plain else term


def _to_number(kind: int) -> Callable[[str], str]:
    def cast(term: str) -> str:
        found = as_number(term, kind) or fail()
        if kind >= FLOAT:
            return floating(kind, found.promoted(DOUBLE)).term()
        value = found.value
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


def _to_date(datatype: str) -> Callable[[str], str]:
    def cast(term: str) -> str:
        term = _retyped(term, datatype)
        if (value_of(term) or fail()).family not in (f"{XSD}date", f"{XSD}dateTime"):
            fail()
        year, month, day, hours, minutes, seconds = (date_time(term) or fail()).fields()
        text = f"{'-' * (year < 0)}{Decimal(abs(year)):04f}-{month:02}-{day:02}"
        if datatype == "dateTime":
            text += f"T{hours:02}:{minutes:02}:{'0' * (seconds < 10)}{seconds:f}"
        return ntriples.literal(text + zone(term), XSD + datatype)

    return cast


FUNCTIONS: dict[str, Callable[..., str]] = {
    **{f"to_{name}": _to_number(kind) for kind, name in enumerate(KIND_NAMES)},
    "to_boolean": _to_boolean,
    "to_string": _to_string,
    "to_datetime": _to_date("dateTime"),
    "to_date": _to_date("date"),
}
