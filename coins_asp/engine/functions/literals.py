"""The arguments and results of SPARQL's functions, and its errors."""

from typing import NoReturn

from coins_translator import calls, ntriples
from coins_translator.ntriples import LiteralParts

from ...rdf.xsd import numeric
from ...rdf.xsd.numbers import Numeric

TRUE, FALSE = calls.TRUE.text, calls.FALSE.text


class ExpressionError(Exception):
    """What SPARQL calls an error."""


def fail() -> NoReturn:
    raise ExpressionError


def parts(term: str) -> LiteralParts:
    return ntriples.split_literal(term) if term[0] == '"' else fail()


def number(term: str) -> Numeric:
    return numeric(term) or fail()


def boolean(value: object) -> str:
    return TRUE if value else FALSE


def simple(term: str) -> str:
    """The text of a literal without language or datatype."""
    return parts(term).lexical if term[-1] == '"' else fail()


def string(term: str) -> tuple[str, str]:
    """The text and language of a string literal."""
    lexical, _, language = parts(term)
    return (lexical, language) if language or term[-1] == '"' else fail()
