"""Oxigraph as the SPARQL engine of `verify`.

Its store makes `"01"^^xsd:int` the integer 1. Such literals go in under a disguised datatype, and
the queries are rewritten to match; see `coins_translator.sparql.shielding`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

import pyoxigraph as ox

from coins_translator.sparql.shielding import DATATYPE_FUNCTION, VALUE_FUNCTION, shielded
from coins_translator.sparql.source import Source

from .outcome import Triple

_DISGUISE = "urn:coins-asp:spelt:"


class Oxigraph:
    name = "Oxigraph"

    def __init__(self) -> None:
        self._store = ox.Store()
        self._given: set[ox.Quad] = set()

    def respell(self, literal: str) -> str:
        return _stored(literal)

    def prepare(self, source: Source) -> Source:
        return replace(source, text=shielded(source, _disguised))

    def load(self, graph: str, triples: Iterable[Triple]) -> None:
        lines = "".join(f"{s} {p} {_disguised(o)} <{graph}> .\n" for s, p, o in triples)
        self._store.extend(ox.parse(lines, ox.RdfFormat.N_QUADS, lenient=True))

    def update(self, text: str) -> None:
        self._store.update(text, custom_functions=_FUNCTIONS)

    def select(self, text: str) -> Iterator[dict[str, str]]:
        rows = self._store.query(text, custom_functions=_FUNCTIONS)
        if not isinstance(rows, ox.QuerySolutions):
            return iter([{}] if rows else [])
        names = rows.variables
        return ({x.value: str(_real(row[x])) for x in names if row[x] is not None} for row in rows)

    def size(self) -> int:
        return len(self._store)

    def triples(self) -> set[Triple]:
        new = set(self._store) - self._given
        self._given |= new
        return {(str(x.subject), str(x.predicate), str(_real(x.object))) for x in new}


@cache
def _stored(literal: str) -> str:
    store = ox.Store()
    store.extend(ox.parse(f"<urn:s> <urn:p> {literal} .", ox.RdfFormat.N_TRIPLES, lenient=True))
    return str(next(iter(store)).object)


def _disguised(term: str) -> str:
    if term[0] != '"' or term[-1] != ">" or _stored(term) == term:
        return term
    lexical, _, datatype = term.rpartition("<")
    return f"{lexical}<{_DISGUISE}{datatype}"


def _real(term: Any) -> Any:
    if isinstance(term, ox.Literal) and term.datatype.value.startswith(_DISGUISE):
        return ox.Literal(term.value, datatype=ox.NamedNode(term.datatype.value[len(_DISGUISE) :]))
    return term


def _datatype(term: Any) -> Any:
    return _real(term).datatype if isinstance(term, ox.Literal) else None


_FUNCTIONS: dict[ox.NamedNode, Any] = {
    ox.NamedNode(VALUE_FUNCTION): _real,
    ox.NamedNode(DATATYPE_FUNCTION): _datatype,
}
