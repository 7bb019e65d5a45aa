"""The queries of a shapes graph and the functions that they call, through the SPARQL front end."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple

from .. import ntriples
from ..calls import FALSE, TRUE, UNBOUND, text
from ..errors import RuleError
from ..language import (
    Atom,
    Comparison,
    Literal,
    Not,
    Origin,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    columns,
)
from ..rewriting import Names
from ..sparql.bodies import Rules
from ..sparql.bundles import EVERYTHING
from ..sparql.forms import Graphs, Translator
from ..sparql.reading import parse
from ..sparql.source import Source
from ..sparql.syntax import (
    Bind,
    Call,
    Expression,
    Filter,
    Group,
    InGraph,
    Minus,
    Query,
    Relation,
    Select,
    Values,
    Var,
    nodes,
)
from .graph import ShapesGraph, sh
from .parameters import parameters_of
from .paths import as_sparql
from .prebinding import Given, pre_bound, rewritten
from .syntax import Shape

THIS = Var("this")
SHAPES_GRAPH = Rdf("<urn:coins-asp:shapes>")
"""The value of $shapesGraph."""
_IMPORTS = f"<{ntriples.OWL}imports>"
_NAMES_OF_GRAPH = (SHAPES_GRAPH, Var("shapesGraph"))


class Written(NamedTuple):
    """A query as its author wrote it, with the values that it is given."""

    query: Query
    given: Given
    source: Source
    origin: Origin


class Queries:
    """Collects the rules for the queries of one shapes graph."""

    def __init__(self, graph: ShapesGraph, names: Names) -> None:
        self.graph, self.names = graph, names
        self.rules: list[Rule] = []
        self._table = names.fresh("shapes_graph")
        self._is_graph_read = False
        self._functions = graph.instances(sh("SPARQLFunction"))
        self._calling: list[str] = []
        self._numbers = count()
        self._declared = cache(self._prefixes_of)
        self._parsed: dict[tuple[str, ...], list[Query]] = {}

    def origin(self, node: str) -> Origin:
        return Origin(self.graph.files[node], 1, None, f"The query of {self.graph.name(node)}.")

    def read(
        self,
        node: str,
        form: str,
        rows: Relation | None = None,
        values: Mapping[str, Expression] = {},
        shape: Shape | None = None,
    ) -> Written:
        """The query that a node has as its sh:select, sh:ask or sh:construct."""
        graph, owner = self.graph, shape.term if shape else node
        if not (value := graph.value(node, form)) or value[0] != '"':
            graph.refuse(node, f"it needs a sh:{form}, with a string.")
        query = ntriples.plain_text(value)
        if shape and shape.path:
            path = as_sparql(shape.path)
            query = query.replace("$PATH", path if isinstance(shape.path, Rdf) else f"({path})")
        holders = graph.files[node], *graph.values(node, "prefixes")
        place = f"{graph.files[owner]}: {graph.name(owner)}: sh:{form}"
        source = Source(query, place, prefixes=self._declared(*holders), is_extended=True)
        if (key := (query, *holders)) not in self._parsed:
            self._parsed[key] = parse(source)
        if [x.form for x in self._parsed[key]] != [form]:
            source.refuse(f"expected {form.upper()}.")
        own = {"currentShape": Rdf(shape.term)} if shape else {}
        given = Given(rows, {"shapesGraph": SHAPES_GRAPH, **own, **values})
        with source.translating():
            if problem := next(_problems(self._parsed[key][0], given), None):
                raise RuleError(problem)
            tree = rewritten(self._parsed[key][0], self._made_unique)
        self._is_graph_read |= any(isinstance(x, InGraph) for x in nodes(tree))
        return Written(tree, given, source, self.origin(owner))

    def rows(self, written: Written, select: Select) -> str:
        """A predicate for the solutions: the given columns, the others that it selects and, unless
        it is DISTINCT, one that keeps duplicates apart."""
        with written.source.translating():
            return self.solutions(pre_bound(select, written.given), written.origin)

    def holds(self, written: Written) -> str:
        """A predicate for the given rows on which an ASK query is true."""
        select = written.query.select
        with written.source.translating():
            inner = Group((pre_bound(select, written.given),))
            return self.solutions(
                Select(inner, written.given.columns, distinct=True), written.origin
            )

    def solutions(self, select: Select, origin: Origin) -> str:
        name = self.names.fresh("solution")
        made = self._translator(Query("select", select), origin).rows(name).rules
        self.rules += made
        return name

    def triples(self, written: Written, graph: Tag) -> list[Rule]:
        """The rules that conclude what a CONSTRUCT query does. Their helpers go with the others."""
        with written.source.translating():
            query = written.query
            template = tuple(x for x in nodes(query.template) if isinstance(x, Var))
            select = replace(query.select, projected=(*query.select.projected, *template))
            query = replace(query, select=pre_bound(select, written.given))
            targets = Graphs(Atom("triple", (graph,)), {})
            made = self._translator(query, written.origin).inferences(targets).rules
        self.rules += (rule for rule in made if rule.head.predicate != "triple")
        return [rule for rule in made if rule.head.predicate == "triple"]

    def function(self, iri: str, asked: str, arity: int) -> str:
        """A predicate with the function's value, or `unbound`, for each row of arguments."""
        graph = self.graph
        if iri not in self._functions:
            raise RuleError(
                f"unknown function {iri}: no sh:SPARQLFunction of the shapes has that IRI."
            )
        if iri in self._calling:
            raise RuleError(f"{graph.name(iri)} calls itself, which is not supported.")
        if arity > len(parameters := parameters_of(graph, iri)):
            raise RuleError(f"{graph.name(iri)} does not take {arity} argument(s).")
        rules, row, result = Rules(self.origin(iri), self.names), columns(arity), Variable("Result")
        needed = [n for n, x in enumerate(parameters) if not x.is_optional]
        tests = [Comparison(row[n] if n < arity else UNBOUND, "!=", UNBOUND) for n in needed]
        valid = Atom(rules.define("call", [(row, (Atom(asked, row), *tests))]), row)
        hidden = [Var(x.variable + " given" * x.is_optional) for x in parameters[:arity]]
        optional = {
            x.variable: Call("coalesce", (column,))
            for x, column in zip(parameters, hidden, strict=False)
            if x.is_optional
        }
        form = "ask" if graph.values(iri, "ask") else "select"
        written = self.read(iri, form, Relation(valid.predicate, tuple(hidden)), optional)
        self._calling.append(iri)
        found = Atom(self._first(written), (*row, result) if form == "select" else row)
        self._calling.pop()
        cases: Sequence[tuple[Sequence[Term], Sequence[Literal]]]
        if form == "select":
            answered = Atom(rules.define("answered", [(row, (found,))]), row)
            cases = [
                ((*row, result), [found]),
                ((*row, UNBOUND), [Atom(asked, row), Not(answered)]),
            ]
        else:
            cases = [
                ((*row, TRUE), [found]),
                ((*row, FALSE), [valid, Not(found)]),
                ((*row, UNBOUND), [Atom(asked, row), Not(valid)]),
            ]
        name = rules.define("value", cases)
        self.rules += rules.made
        return name

    def is_optional(self, function: str) -> list[bool]:
        """For each parameter of a function."""
        return [x.is_optional for x in parameters_of(self.graph, function)]

    def shapes_graph(self) -> Iterator[Rule]:
        """Its triples as a table, if a query reads them."""
        origin = Origin("shapes", 1, None, "The shapes graph.", is_row=True)
        for subject, own in self.graph.about.items() if self._is_graph_read else ():
            for link, values in own.items():
                for value in values:
                    yield Rule(Atom(self._table, (Rdf(subject), Rdf(link), Rdf(value))), (), origin)

    def _first(self, written: Written) -> str:
        """The value of a function is that of the first solution of its query."""
        if written.query.form == "ask":
            return self.holds(written)
        select, given = written.query.select, written.given
        if len(select.projected) != 1:
            written.source.refuse("the query of a function must select one variable.")
        is_single = select.keys == () or all(
            isinstance(x, Bind | Filter) for x in select.where.elements
        )
        if not is_single and select.limit != 0:
            select = replace(select, limit=1)
        result = Bind(select.projected[0], Var("the result"))
        with written.source.translating():
            where = Group((pre_bound(select, given), result))
            first = Select(where, (*given.columns, result.variable), distinct=True)
            return self.solutions(first, written.origin)

    def _translator(self, query: Query, origin: Origin) -> Translator:
        graphs = Graphs(EVERYTHING, {SHAPES_GRAPH: Atom(self._table, ())})
        return Translator(
            query, graphs, origin, self.names, loose_filters=False, extension=self.function
        )

    def _made_unique(self, node: object) -> object:
        """New blank nodes and UUIDs depend on the solution, and on which query makes them where."""
        match node:
            case Query():
                mark = next(self._numbers)

                def own(x: object) -> object:
                    return Var(f"{x.name} {mark}") if isinstance(x, Var) and x.is_blank else x

                return replace(node, template=rewritten(node.template, own))
            case Call("bnode", ()):
                return Call("bnode", (text(f"call {next(self._numbers)}"),))
            case Call("bnode", label):
                return Call("bnode", (Call("concat", (text(f"query {len(self.rules)} "), *label)),))
            case Call("uuid" | "struuid" as name, ()):
                seed = Call("bnode", (text(f"call {next(self._numbers)}"),))
                return Call(f"{name}_of", (seed,))
        return node

    def _prefixes_of(self, file: str, *start: str) -> dict[str, str]:
        """Those that these nodes and their imports declare; else those of the file; else any."""
        graph, found, holders = self.graph, dict[str, str](), list(start)
        for holder in holders:
            holders += (x for x in graph.objects(holder, _IMPORTS) if x not in holders)
            for prefix, namespace in _declarations(graph, holder):
                if found.setdefault(prefix, namespace) != namespace:
                    graph.refuse(holder, f"the prefix {prefix}: is declared with two namespaces.")
        others = dict(pair for holder in graph.about for pair in _declarations(graph, holder))
        return {**others, **graph.prefixes, **graph.prefixes_by_file[file], **found}


def _declarations(graph: ShapesGraph, holder: str) -> Iterator[tuple[str, str]]:
    for declaration in graph.values(holder, "declare"):
        prefix, namespace = (graph.value(declaration, x) for x in ("prefix", "namespace"))
        if not prefix or not namespace:
            graph.refuse(holder, "a value of sh:declare needs a sh:prefix and a sh:namespace.")
        yield ntriples.plain_text(prefix), ntriples.plain_text(namespace)


def _problems(query: Query, given: Given) -> Iterator[str]:
    if query.default_graphs is not None:
        yield "FROM is not supported in a shape."
    for node in nodes(query.select):
        match node:
            case InGraph(name) if name not in _NAMES_OF_GRAPH:
                yield "GRAPH can only be used with $shapesGraph in a shape."
            case Var("PATH"):
                yield "$PATH is for property shapes, and is written with a $."
            case Bind(value, variable) if variable.name in given.names and value != variable:
                yield f"SHACL does not allow AS ?{variable.name}."


def check_constraint(written: Written) -> None:
    """SHACL demands a failure for these in a constraint. In other queries their meaning is kept."""
    top = written.query.select
    for node in nodes(top):
        match node:
            case Minus():
                written.source.refuse("SHACL does not allow MINUS. Use FILTER NOT EXISTS.")
            case Values():
                written.source.refuse("SHACL does not allow VALUES. Use FILTER with IN.")
            case Select() if node is not top and {*node.projected}.isdisjoint(
                written.given.columns
            ):
                written.source.refuse("every SELECT in a shape must return $this.")
