"""Reading and writing the values of literals."""

import math
import re
import struct
from decimal import Context, Decimal
from typing import NamedTuple, NoReturn

from coins_translator import ntriples
from coins_translator.ntriples import XSD, LiteralParts
from coins_translator.sparql import functions

from .. import values

INTEGER, DECIMAL, FLOAT, DOUBLE = range(4)
_KIND_NAMES = ("integer", "decimal", "float", "double")
_KINDS = {XSD + name: kind for kind, name in enumerate(_KIND_NAMES)}
TRUE, FALSE = functions.TRUE.text, functions.FALSE.text
EXACT = Context(prec=10_000, Emax=10_000, Emin=-10_000)


class ExpressionError(Exception):
    """What SPARQL calls an error."""


def fail() -> NoReturn:
    raise ExpressionError


class Numeric(NamedTuple):
    kind: int
    value: Decimal

    def term(self) -> str:
        return ntriples.literal(self.text(), XSD + _KIND_NAMES[self.kind])

    def text(self) -> str:
        """As XPath casts it to a string."""
        value = self.value
        if not value.is_finite():
            return str(value).replace("Infinity", "INF").replace("-NaN", "NaN")
        if self.kind < FLOAT or not value or Decimal("1e-6") <= abs(value) < 10**6:
            plain = f"{value.normalize(EXACT):f}"
            return "0" if plain == "-0" and self.kind < FLOAT else plain
        mantissa, exponent = f"{value.normalize(EXACT):e}".split("e")
        return f"{mantissa if '.' in mantissa else mantissa + '.0'}E{int(exponent)}"


def floating(kind: int, value: float) -> Numeric:
    """The nearest float or double, in the fewest digits that say which it is."""
    if kind == FLOAT and math.isfinite(value):
        value = _single(value)
        spellings = (float(f"{value:.{digits}g}") for digits in range(1, 10))
        value = next(spelling for spelling in spellings if _single(spelling) == value)
    return Numeric(kind, Decimal(repr(value)))


def as_float(number: Numeric, kind: int) -> float:
    """The value after promotion to a float or a double."""
    value = float(number.value)
    return _single(value) if FLOAT in (kind, number.kind) else value


def _single(value: float) -> float:
    try:
        return float(struct.unpack("f", struct.pack("f", value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)


def parts(term: str) -> LiteralParts:
    return ntriples.split_literal(term) if term[0] == '"' else fail()


def numeric(term: str) -> Numeric | None:
    if term[0] != '"' or term[-1] != ">":
        return None
    kind = _KINDS.get(ntriples.datatype_of(term), INTEGER)
    if kind >= FLOAT and term.startswith('"NaN"'):
        return Numeric(kind, Decimal("NaN"))
    if (value := values.number(term)) is None:
        return None
    return floating(kind, float(value)) if kind >= FLOAT else Numeric(kind, value)


def number(term: str) -> Numeric:
    return numeric(term) or fail()


def boolean_value(term: str) -> bool | None:
    found = re.fullmatch(rf'"(true|1|false|0)"\^\^<{XSD}boolean>', term)
    return found and found[1] in ("true", "1")


def boolean(value: object) -> str:
    return TRUE if value else FALSE


def simple(term: str) -> str:
    """The text of a literal without language or datatype."""
    return parts(term).lexical if term[-1] == '"' else fail()


def string(term: str) -> tuple[str, str]:
    """The text and language of a string literal."""
    lexical, _, language = parts(term)
    return (lexical, language) if language or term[-1] == '"' else fail()
