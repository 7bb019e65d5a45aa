"""The result of a query, as a table or as SPARQL results JSON."""

import json

from coins_translator import ntriples

from ..validation.jobs import Closure
from ..validation.queries import Table
from . import triples
from .escaping import printable


def render(result: Table | bool | Closure, form: str) -> bytes:
    if isinstance(result, Closure):
        return triples.render(result, "turtle" if form == "turtle" else "ntriples")
    return (_json(result) if form == "json" else _table(result)).encode(errors="replace")


def _table(result: Table | bool) -> str:
    if isinstance(result, bool):
        return f"{str(result).lower()}\n"
    lines = [[f"?{name}" for name in result.variables], *result.rows]
    return "".join("\t".join(printable(term or "") for term in line) + "\n" for line in lines)


def _json(result: Table | bool) -> str:
    document: dict[str, object]
    if isinstance(result, bool):
        document = {"head": {}, "boolean": result}
    else:
        rows = (zip(result.variables, row, strict=True) for row in result.rows)
        bindings = [{name: _term(term) for name, term in row if term} for row in rows]
        document = {"head": {"vars": result.variables}, "results": {"bindings": bindings}}
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def _term(term: str) -> dict[str, str]:
    if term[0] != '"':
        is_iri = term[0] == "<"
        return {"type": "uri" if is_iri else "bnode", "value": term[1:-1] if is_iri else term[2:]}
    lexical, datatype, language = ntriples.split_literal(term)
    mark = {"xml:lang": language} if language else {"datatype": datatype} if term[-1] == ">" else {}
    return {"type": "literal", "value": lexical, **mark}
