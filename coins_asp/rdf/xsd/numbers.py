"""The values of the four kinds of number, and how they are promoted and written."""

import math
import struct
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal
from typing import NamedTuple

from coins_translator import ntriples
from coins_translator.ntriples import XSD

INTEGER, DECIMAL, FLOAT, DOUBLE = range(4)
"""The kinds, in the order of promotion."""
KIND_NAMES = ("integer", "decimal", "float", "double")
EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX, Emin=MIN_EMIN)
"""Arithmetic that never rounds. It is not for division."""


class Numeric(NamedTuple):
    """A number. A float or double is held in the fewest digits that say which it is."""

    kind: int
    value: Decimal

    def term(self) -> str:
        return ntriples.literal(self.text(), XSD + KIND_NAMES[self.kind])

    def text(self) -> str:
        """The number as XPath casts it to a string."""
        value = self.value
        if not value.is_finite():
            return str(value).replace("Infinity", "INF").replace("-NaN", "NaN")
        if self.kind < FLOAT or not value or Decimal("1e-6") <= abs(value) < 10**6:
            plain = f"{value.normalize(EXACT):f}"
            return "0" if plain == "-0" and self.kind < FLOAT else plain
        mantissa, exponent = f"{value.normalize(EXACT):e}".split("e")
        return f"{mantissa if '.' in mantissa else mantissa + '.0'}E{int(exponent)}"

    def promoted(self, kind: int) -> float:
        """The value as a float or a double."""
        value = float(self.value)
        return _single(value) if FLOAT in (kind, self.kind) else value


def floating(kind: int, value: float) -> Numeric:
    """The nearest float or double."""
    if kind == FLOAT and math.isfinite(value):
        value = _single(value)
        # Any six digits come back from a normal float, so fewer need not be tried.
        fewest = 6 if abs(value) >= 2.0**-126 else 1
        spellings = (float(f"{value:.{digits}g}") for digits in range(fewest, 10))
        value = next(spelling for spelling in spellings if _single(spelling) == value)
    return Numeric(kind, Decimal(repr(value)))


def _single(value: float) -> float:
    try:
        return float(struct.unpack("f", struct.pack("f", value))[0])
    except OverflowError:
        return math.copysign(math.inf, value)
