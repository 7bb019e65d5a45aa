"""sh:sparql, through the SPARQL front end.

SHACL pre-binds $this by joining every group of the query with its value. Here every group is
joined with all the nodes that the shape applies to, so that the query runs once for them all.
"""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any

from .. import ntriples
from ..language import Atom, Compound, Origin, Rdf, Rule, Variable
from ..rewriting import Names
from ..sparql.bundles import EVERYTHING
from ..sparql.forms import Graphs, Translator
from ..sparql.reading import parse
from ..sparql.source import Source
from ..sparql.syntax import (
    Bind,
    Group,
    InGraph,
    Minus,
    Query,
    Select,
    Triple,
    Values,
    Var,
    nodes,
)
from .graph import ShapesGraph
from .paths import as_sparql
from .syntax import Constraint, Shape

_THIS, _SHAPE = Var("this"), Var("currentShape")
_GIVEN = Rdf("<urn:coins-asp:pre-bound>")
_IMPORTS = f"<{ntriples.OWL}imports>"


def translate_query(
    graph: ShapesGraph, shape: Shape, constraint: Constraint, names: Names, applies: str
) -> tuple[list[Rule], Atom, tuple[str, ...]]:
    """Rules, the atom for a solution, and the variables that it has between focus and identity."""
    source = _source(graph, shape, constraint.terms[0])
    select = _checked(source).select
    others = tuple(x for x in select.projected if x != _THIS)
    query = Query("select", _pre_bound(replace(select, projected=(_THIS, *others))))
    origin = Origin(shape.file, 1, None, f"The query of {graph.name(shape.term)}.")
    given, solution, node = names.fresh("pre_bound"), names.fresh("solution"), Variable("Node")
    own = Rdf(shape.term)
    rules = [Rule(Atom(given, (node, _GIVEN, own)), (Atom(applies, (own, node)),), origin)]
    with source.translating():
        graphs = Graphs(EVERYTHING, {_GIVEN: Atom(given, ())})
        made = Translator(query, graphs, origin, names, loose_filters=False).violations("row").rules
    for rule in made:
        match rule.head:
            case Atom("violation", (_, _, Compound(_, row))):
                identity = (_GIVEN,) if select.distinct else ()
                rule = replace(rule, head=Atom(solution, (*row, *identity)))
        rules.append(rule)
    columns = (Variable(f"Column{position}") for position in range(len(others)))
    atom = Atom(solution, (node, *columns, Variable("Solution")))
    return rules, atom, tuple(variable.name for variable in others)


def _source(graph: ShapesGraph, shape: Shape, node: str) -> Source:
    select = graph.value(node, "select")
    if not select or not select[0] == select[-1] == '"':
        graph.refuse(shape.term, "a value of sh:sparql needs a sh:select, with a string.")
    text = ntriples.plain_text(select)
    if shape.path:
        path = as_sparql(shape.path)
        text = text.replace("$PATH", path if isinstance(shape.path, Rdf) else f"({path})")
    prefixes = {**graph.prefixes, **_declared(graph, node)}
    return Source(text, f"{shape.file}: {graph.name(shape.term)}: sh:select", prefixes=prefixes)


def _declared(graph: ShapesGraph, node: str) -> dict[str, str]:
    found: dict[str, str] = {}
    holders = list(graph.values(node, "prefixes"))
    for holder in holders:
        holders += (x for x in graph.objects(holder, _IMPORTS) if x not in holders)
        for declaration in graph.values(holder, "declare"):
            prefix, namespace = (graph.value(declaration, x) for x in ("prefix", "namespace"))
            if not prefix or not namespace:
                graph.refuse(holder, "a value of sh:declare needs a sh:prefix and a sh:namespace.")
            prefix, namespace = ntriples.plain_text(prefix), ntriples.plain_text(namespace)
            if found.setdefault(prefix, namespace) != namespace:
                graph.refuse(node, f"the prefix {prefix}: is declared with two namespaces.")
    return found


def _checked(source: Source) -> Query:
    queries = parse(source)
    if len(queries) != 1 or queries[0].form != "select":
        source.refuse("expected SELECT.")
    with source.translating():
        problem = next(_problems(queries[0]), None)
    return source.refuse(problem) if problem else queries[0]


def _problems(query: Query) -> Iterator[str]:
    if query.default_graphs is not None:
        yield "FROM is not supported in a shape."
    for node in nodes(query.select):
        match node:
            case Minus():
                yield "SHACL does not allow MINUS. Use FILTER NOT EXISTS."
            case Values():
                yield "SHACL does not allow VALUES. Use FILTER with IN."
            case InGraph() | Var("shapesGraph"):
                yield "GRAPH and $shapesGraph are not supported in a shape."
            case Var("PATH"):
                yield "$PATH is for property shapes, and is written with a $."
            case Bind(value, variable) if variable in (_THIS, _SHAPE) and value != variable:
                yield f"SHACL does not allow AS ?{variable.name}."
            case Select() if node.limit is not None or node.offset:
                yield "LIMIT and OFFSET are not supported in a shape."
            case Select() if _THIS not in node.projected and not _selects_all(node, query):
                yield "every SELECT in a shape must return $this."


def _selects_all(select: Select, query: Query) -> bool:
    """The outer SELECT can be made to return $this, unless it groups."""
    return select is query.select and select.keys is None


def _pre_bound(tree: Any) -> Any:
    if isinstance(tree, tuple):
        return tuple(map(_pre_bound, tree))
    if not is_dataclass(tree) or isinstance(tree, type):
        return tree
    new = replace(tree, **{x.name: _pre_bound(getattr(tree, x.name)) for x in fields(tree)})
    if not isinstance(new, Group):
        return new
    return Group((InGraph(_GIVEN, Group((Triple(_THIS, _GIVEN, _SHAPE),))), *new.elements))
