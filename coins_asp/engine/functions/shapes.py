"""The tests on single values that SHACL's constraint components call, and UUIDs for its queries."""

import operator
from collections.abc import Callable
from functools import lru_cache

from coins_translator import ntriples

from ...rdf.xsd import comparable, is_ill_formed
from . import strings
from .literals import TRUE, boolean, fail
from .matching import regex_of

Test = Callable[[str], bool]

_TESTS = {'"<"': operator.lt, '"<="': operator.le, '">"': operator.gt, '">="': operator.ge}


def _in_order(left: str, sign: str, right: str) -> str:
    return boolean(_TESTS[sign](*(comparable(left, right) or fail())))


def _text(term: str) -> str:
    if term[-1] == '"' and "\\" not in term:
        return term[1:-1]
    return ntriples.plain_text(term) if term[0] != "_" else fail()


def _has_datatype(datatype: str) -> Test:
    """A literal must be validly spelt too."""
    iri = datatype[1:-1]
    return lambda x: x[0] == '"' and ntriples.datatype_of(x) == iri and not is_ill_formed(x)


def _has_language(*ranges: str) -> Test:
    @lru_cache(256)
    def matches(tag: str) -> bool:
        written = ntriples.literal(tag)
        return any(strings.FUNCTIONS["langmatches"](written, x) == TRUE for x in ranges)

    return lambda x: x[0] == '"' and x[-1] not in '">' and matches(x[x.rindex('"') + 2 :])


@lru_cache(4096)
def _test(written: str) -> Test:
    """From the name of a parameter and its values, with tabs between them."""
    from coins_translator.shacl.vocabulary import LENGTHS, NODE_KINDS, RANGES

    kind, *values = ntriples.plain_text(written).split("\t")
    if kind in RANGES:
        return lambda term: _in_order(term, f'"{RANGES[kind]}"', values[0]) == TRUE
    if kind in LENGTHS:
        fits, bound = _TESTS[f'"{LENGTHS[kind]}"'], int(values[0])
        return lambda term: fits(len(_text(term)), bound)
    if kind == "nodeKind":
        starts = NODE_KINDS[values[0][:-1].rpartition("#")[2]]
        return lambda term: term[0] in starts
    if kind == "pattern":
        search = regex_of(*values).search
        return lambda term: search(_text(term)) is not None
    return _has_datatype(*values) if kind == "datatype" else _has_language(*values)


def _uuid(node: str) -> str:
    """A UUID that stands for a blank node, so that the same solution always gets the same one."""
    from uuid import NAMESPACE_OID, uuid5

    return str(uuid5(NAMESPACE_OID, node))


FUNCTIONS: dict[str, Callable[..., str]] = {
    "uuid_of": lambda node: f"<urn:uuid:{_uuid(node)}>",
    "struuid_of": lambda node: f'"{_uuid(node)}"',
    "in_order": _in_order,
    "accepts": lambda test, term: boolean(_test(test)(term)),
}
