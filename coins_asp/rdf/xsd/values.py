"""The lexical space and the value of each recognised datatype.

They follow XML Schema 1.1, as RDF uses it: no white space is stripped. Two literals have the same
value only within one family, so the integer 1 is the decimal 1.0, but not the double 1.
"""

import binascii
import re
from collections.abc import Callable, Hashable, Iterator
from decimal import Decimal
from functools import cache, partial
from math import inf
from typing import NamedTuple

from coins_translator import ntriples
from coins_translator.ntriples import RDF, XSD

from .numbers import DECIMAL, DOUBLE, FLOAT, INTEGER, KIND_NAMES, Numeric, floating
from .times import DateTime, Duration, read_date_time, read_duration


class Value(NamedTuple):
    """What a literal stands for. Equal ones are identical: NaN is itself, and -0e0 is not 0e0."""

    family: str
    """The datatype that holds all values of this kind."""
    content: Hashable


_INTEGERS = {
    "integer": (-inf, inf),
    "nonNegativeInteger": (0, inf),
    "positiveInteger": (1, inf),
    "nonPositiveInteger": (-inf, 0),
    "negativeInteger": (-inf, -1),
    **{
        name: bounds
        for size, bits in {"long": 64, "int": 32, "short": 16, "byte": 8}.items()
        for name, bounds in (
            (size, (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)),
            (f"unsigned{size.title()}", (0, 2**bits - 1)),
        )
    },
}
NAME_START = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
IN_NAME = f"{NAME_START}.0-9\xb7\u0300-\u036f\u203f\u2040\\-"
_STRINGS = {
    "string": ".*",
    "normalizedString": r"[^\t\n\r]*",
    "token": r"(?:[^\t\n\r ]+(?: [^\t\n\r ]+)*)?",
    "NMTOKEN": f"[:{IN_NAME}]+",
    "Name": f"[:{NAME_START}][:{IN_NAME}]*",
    "NCName": f"[{NAME_START}][{IN_NAME}]*",
    "language": r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*",
}
WHITE_SPACE = " \t\n\r"

_DECIMAL = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)"
_FLOATING = rf"{_DECIMAL}(?:[eE][+-]?\d+)?|[+-]?INF|NaN"
_SOUND_FLOATING = rf'"(?:{_FLOATING})"\^\^<{re.escape(XSD)}(?:float|double)>'
"""Every such literal has a value, which takes far longer to find than the match."""
_YEAR = r"(?P<year>-?(?:[1-9]\d{4,}|\d{4}))"
_TIME = r"(?P<time>(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)"
_MONTH, _DAY = r"(?P<month>\d\d)", r"(?P<day>\d\d)"
_ZONE = r"(?P<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))"
_MONTHS = r"(?:(?P<Y>\d+)Y)?(?:(?P<M>\d+)M)?"
_SECONDS = r"(?:(?P<D>\d+)D)?(?:T(?=.)(?:(?P<h>\d+)H)?(?:(?P<m>\d+)M)?(?:(?P<s>\d+(?:\.\d+)?)S)?)?"
_BASE_64 = r"(?:(?:[A-Za-z0-9+/] ?){4})*(?:(?:[A-Za-z0-9+/] ?){2,3}= ?=?)?(?<! )"

Reader = Callable[[re.Match[str]], Hashable | None]


def _floating(kind: int, found: re.Match[str]) -> str:
    return str(floating(kind, float(found[0])).value)


def _base_64(found: re.Match[str]) -> bytes | None:
    text = found[0].replace(" ", "").encode()
    decoded = b"" if len(text) % 4 else binascii.a2b_base64(text)
    return decoded if binascii.b2a_base64(decoded, newline=False) == text else None


def _xml(found: re.Match[str]) -> str | None:
    from xml.etree import ElementTree

    try:
        return ElementTree.canonicalize(f"<x>{found[0]}</x>", with_comments=True)
    except (ElementTree.ParseError, ValueError):
        return None


def _text(found: re.Match[str]) -> str | None:
    text = found[0]
    return None if "\0" in text or "\ufffe" in text or "\uffff" in text else text


def _number(least: float, most: float, found: re.Match[str]) -> Decimal | None:
    return value if least <= (value := Decimal(found[0])) <= most else None


_XSD: dict[str, tuple[str, str, Reader]] = {
    **{name: ("string", spelling, _text) for name, spelling in _STRINGS.items()},
    **{name: ("decimal", r"[+-]?\d+", partial(_number, *x)) for name, x in _INTEGERS.items()},
    "decimal": ("decimal", _DECIMAL, lambda found: Decimal(found[0])),
    "float": ("float", _FLOATING, partial(_floating, FLOAT)),
    "double": ("double", _FLOATING, partial(_floating, DOUBLE)),
    "boolean": ("boolean", "true|false|1|0", lambda found: found[0] in ("true", "1")),
    "anyURI": ("anyURI", ".*", _text),
    "hexBinary": ("hexBinary", "(?:[0-9A-Fa-f]{2})*", lambda found: found[0].upper()),
    "base64Binary": ("base64Binary", _BASE_64, _base_64),
    "dateTime": ("dateTime", f"{_YEAR}-{_MONTH}-{_DAY}T{_TIME}{_ZONE}?", read_date_time),
    "dateTimeStamp": ("dateTime", f"{_YEAR}-{_MONTH}-{_DAY}T{_TIME}{_ZONE}", read_date_time),
    "date": ("date", f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}?", read_date_time),
    "time": ("time", f"{_TIME}{_ZONE}?", read_date_time),
    "gYear": ("gYear", f"{_YEAR}{_ZONE}?", read_date_time),
    "gYearMonth": ("gYearMonth", f"{_YEAR}-{_MONTH}{_ZONE}?", read_date_time),
    "gMonth": ("gMonth", f"--{_MONTH}{_ZONE}?", read_date_time),
    "gMonthDay": ("gMonthDay", f"--{_MONTH}-{_DAY}{_ZONE}?", read_date_time),
    "gDay": ("gDay", f"---{_DAY}{_ZONE}?", read_date_time),
    "duration": ("duration", f"-?P(?=.){_MONTHS}{_SECONDS}", read_duration),
    "yearMonthDuration": ("duration", f"-?P(?=.){_MONTHS}", read_duration),
    "dayTimeDuration": ("duration", f"-?P(?=.){_SECONDS}", read_duration),
}
"""The family, the spelling and the reader of each."""

_READERS = {
    XSD + name: (XSD + family, spelling, read) for name, (family, spelling, read) in _XSD.items()
} | {f"{RDF}XMLLiteral": (f"{RDF}XMLLiteral", ".*", _xml)}
_KINDS = {XSD + name: INTEGER for name in _INTEGERS} | {
    XSD + KIND_NAMES[kind]: kind for kind in (DECIMAL, FLOAT, DOUBLE)
}
RECOGNISED = frozenset((*_READERS, f"{RDF}langString", f"{RDF}PlainLiteral"))
NUMERIC_DATATYPES = frozenset(_KINDS)


@cache
def _compiled(spelling: str) -> re.Pattern[str]:
    """Compiling every spelling on import would slow the start of each run."""
    return re.compile(spelling, re.ASCII | re.DOTALL)


def _content(lexical: str, datatype: str) -> Hashable | None:
    _, spelling, read = _READERS[datatype]
    return read(found) if (found := _compiled(spelling).fullmatch(lexical)) else None


def value_of(term: str) -> Value | None:
    """The value of a term, or None if it is no well-formed literal of a recognised datatype."""
    if term[0] != '"':
        return None
    lexical, datatype, language = ntriples.split_literal(term)
    if datatype == f"{RDF}PlainLiteral":
        lexical, mark, language = lexical.rpartition("@")
        if not mark or (language and not _content(language, f"{XSD}language")):
            return None
        datatype = f"{RDF}langString" if language else f"{XSD}string"
    if datatype == f"{RDF}langString" and language:
        return Value(datatype, (lexical, language.lower()))
    if datatype not in _READERS or (content := _content(lexical, datatype)) is None:
        return None
    return Value(_READERS[datatype][0], content)


def is_ill_formed(literal: str) -> bool:
    """Whether a literal has a recognised datatype, and is not in its lexical space."""
    if literal[-1] != ">" and "\\u" not in literal:
        return False
    if _compiled(_SOUND_FLOATING).fullmatch(literal):
        return False
    return ntriples.datatype_of(literal) in RECOGNISED and value_of(literal) is None


def numeric(term: str) -> Numeric | None:
    """The value of a well-formed literal of a numeric datatype."""
    text, _, datatype = term.rpartition('"^^<')
    kind = _KINDS.get(datatype := datatype[:-1])
    return None if kind is None or not text else _numeric(kind, text[1:], datatype)


def as_number(term: str, plain: int | None = None) -> Numeric | None:
    """The number that a cast reads in a term. A plain string is read as one of the kind `plain`.

    A boolean is 0 or 1. White space around a number, and the range of its datatype, are ignored.
    """
    if term[0] != '"':
        return None
    if (truth := boolean_value(term)) is not None:
        return Numeric(INTEGER, Decimal(truth))
    if (kind := plain if term[-1] == '"' else _KINDS.get(ntriples.datatype_of(term))) is None:
        return None
    return _numeric(kind, ntriples.plain_text(term).strip(WHITE_SPACE), XSD + KIND_NAMES[kind])


def _numeric(kind: int, lexical: str, datatype: str) -> Numeric | None:
    content = _content(lexical, datatype)
    return Numeric(kind, Decimal(content)) if isinstance(content, Decimal | str) else None


def boolean_value(term: str) -> bool | None:
    """The value of a well-formed xsd:boolean."""
    found = value_of(term) if term.endswith(f"^^<{XSD}boolean>") else None
    return bool(found.content) if found else None


def date_time(term: str) -> DateTime | None:
    """The value of a well-formed date, time, or part of a date."""
    found = value_of(term)
    return found.content if found and isinstance(found.content, DateTime) else None


def datatypes_with(value: Value) -> Iterator[str]:
    """The recognised datatypes that have this value, however they spell it."""
    yield value.family
    match value.family.rpartition("#")[2], value.content:
        case "decimal", Decimal() as number if number == number.to_integral_value():
            yield from (XSD + x for x, (low, high) in _INTEGERS.items() if low <= number <= high)
        case "string", str(text):
            yield f"{RDF}PlainLiteral"
            yield from (XSD + x for x in list(_STRINGS)[1:] if _content(text, XSD + x) is not None)
        case "langString", _:
            yield f"{RDF}PlainLiteral"
        case "dateTime", DateTime(offset=int()):
            yield f"{XSD}dateTimeStamp"
        case "duration", Duration(months, seconds):
            yield from () if seconds else (f"{XSD}yearMonthDuration",)
            yield from () if months else (f"{XSD}dayTimeDuration",)
