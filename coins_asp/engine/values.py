"""The values of literals. clingo sees ids only, so they are worked out here."""

import re
from datetime import UTC, datetime
from decimal import Decimal, InvalidOperation

from coins_translator.ntriples import XSD, split_literal

from ..rdf.dataset import FIRST_ID

_INTEGER = re.compile(r"[+-]?[0-9]+")
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_FLOAT = re.compile(rf"{_DECIMAL.pattern}(?:[eE][+-]?[0-9]+)?|[+-]?INF")
_INTEGER_TYPES = (
    *("integer", "long", "int", "short", "byte"),
    *("nonNegativeInteger", "positiveInteger", "nonPositiveInteger", "negativeInteger"),
    *("unsignedLong", "unsignedInt", "unsignedShort", "unsignedByte"),
)
_SPELLINGS = {
    **{XSD + name: _INTEGER for name in _INTEGER_TYPES},
    XSD + "decimal": _DECIMAL,
    XSD + "float": _FLOAT,
    XSD + "double": _FLOAT,
}
NUMERIC_DATATYPES = frozenset(_SPELLINGS)
_BOOLEANS = {"true": 1, "1": 1, "false": 0, "0": 0}
_MOMENTS = {XSD + name for name in ("dateTime", "dateTimeStamp", "date")}
_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)?")


def number(literal: str) -> Decimal | None:
    """The value of a literal that is validly spelt for a numeric datatype."""
    if not literal.endswith(">"):
        return None
    lexical, datatype, _ = split_literal(literal)
    spelling = _SPELLINGS.get(datatype)
    try:
        return Decimal(lexical) if spelling and spelling.fullmatch(lexical.strip()) else None
    except InvalidOperation:
        return None


def integer_value(literal: str) -> int | None:
    """A literal cast to xsd:integer as in SPARQL, held within the numbers that rules can use."""
    if literal.endswith(f"^^<{XSD}boolean>"):
        return _BOOLEANS.get(split_literal(literal).lexical)
    if literal.endswith('"'):
        text = split_literal(literal).lexical.strip()
        value = Decimal(text) if _INTEGER.fullmatch(text) else None
    else:
        value = number(literal)
    if value is None or not value.is_finite():
        return None
    return int(max(Decimal(1 - FIRST_ID), min(value, Decimal(FIRST_ID - 1))))


def is_fraction(literal: str) -> bool:
    value = number(literal)
    return value is not None and value != value.to_integral_value()


def compare(left: str, right: str) -> int | None:
    """-1, 0 or 1 for two numbers, two moments or two plain strings; otherwise None."""
    if not (left.startswith('"') and right.startswith('"')):
        return None
    if (a := number(left)) is not None and (b := number(right)) is not None:
        return (a > b) - (a < b)
    if (early := _moment(left)) and (late := _moment(right)):
        return (early > late) - (early < late)
    if left.endswith('"') and right.endswith('"'):
        first, second = split_literal(left).lexical, split_literal(right).lexical
        return (first > second) - (first < second)
    return None


def _moment(literal: str) -> datetime | None:
    """A date counts as its midnight, and a missing time zone as UTC."""
    lexical, datatype, _ = split_literal(literal)
    if datatype not in _MOMENTS:
        return None
    if date := _DATE.fullmatch(lexical):
        lexical = f"{date[1]}T00:00:00{date[2] or ''}"
    try:
        moment = datetime.fromisoformat(lexical)
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
