"""SPARQL's functions on RDF terms, and its three-valued logic."""

import hashlib
import re
from collections.abc import Callable

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ...rdf.xsd import NUMERIC_DATATYPES, boolean_value, numeric
from .literals import FALSE, TRUE, boolean, fail, parts, simple


def _truth(term: str | None) -> str | None:
    """The effective boolean value. A boolean or a number that is misspelt is false."""
    if term is None or term[0] != '"':
        return None
    if found := numeric(term):
        return boolean(found.value and not found.value.is_nan())
    lexical, datatype, language = parts(term)
    if language or term[-1] == '"':
        return boolean(lexical)
    is_known = datatype == f"{XSD}boolean" or datatype in NUMERIC_DATATYPES
    return boolean(boolean_value(term)) if is_known else None


def _connective(decisive: str, otherwise: str) -> Callable[..., str | None]:
    def apply(*terms: str | None) -> str | None:
        truths = set(map(_truth, terms))
        return decisive if decisive in truths else None if None in truths else otherwise

    return apply


def _iri(term: str, base: str) -> str:
    return term if term[0] == "<" else f"<{ntriples.resolve(simple(term), simple(base)) or fail()}>"


def _strlang(text: str, tag: str) -> str:
    is_tag = re.fullmatch(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*", simple(tag))
    return ntriples.literal(simple(text), language=simple(tag)) if is_tag else fail()


def _bnode(label: str, solution: str) -> str:
    """The same node for the same label in the same solution, and otherwise a new one."""
    return f"_:n{hashlib.sha256(f'{label} {solution}'.encode()).hexdigest()[:24]}"


TOLERANT: dict[str, Callable[..., str | None]] = {
    "truth": _truth,
    "or": _connective(TRUE, FALSE),
    "and": _connective(FALSE, TRUE),
    "if": lambda test, then, otherwise: {TRUE: then, FALSE: otherwise}.get(_truth(test) or ""),
    "coalesce": lambda *terms: next(filter(None, terms), None),
    "bound": boolean,
}

FUNCTIONS: dict[str, Callable[..., str]] = {
    "negate": lambda term: boolean((_truth(term) or fail()) == FALSE),
    "isiri": lambda term: boolean(term[0] == "<"),
    "isblank": lambda term: boolean(term[0] == "_"),
    "isliteral": lambda term: boolean(term[0] == '"'),
    "isnumeric": lambda term: boolean(numeric(term)),
    "str": lambda term: ntriples.literal(ntriples.plain_text(term)) if term[0] != "_" else fail(),
    "lang": lambda term: ntriples.literal(parts(term).language),
    "datatype": lambda term: f"<{parts(term).datatype}>",
    "iri": _iri,
    "bnode": _bnode,
    "strlang": _strlang,
    "strdt": lambda text, iri: ntriples.literal(
        simple(text), iri[1:-1] if iri[0] == "<" else fail()
    ),
}
