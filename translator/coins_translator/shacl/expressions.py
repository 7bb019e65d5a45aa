"""Node expressions, of SHACL Advanced Features: each gives a list of nodes for a focus node."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..calls import FALSE, TRUE, UNBOUND, call, text
from ..errors import RuleError
from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Origin,
    Rdf,
    Term,
    Variable,
)
from ..nesting import TOO_DEEP
from ..sparql.bodies import Rules
from ..sparql.bundles import EVERYTHING
from ..sparql.paths import may_be_empty
from ..sparql.selects import sort_key
from ..sparql.syntax import Aggregation, Bind, Group, Relation, Select, Triple, Var
from .graph import local_name, sh
from .paths import read_path
from .prebinding import Given, pre_bound
from .queries import THIS, Queries
from .tables import HIGHEST_COUNT

FOCUS = Variable("Focus")
DEEPEST = 40
_ONLY = Number(0)
_VALUE, _RESULT = Var("value"), Var("result")

Failing = Callable[[str, str], Callable[[Term], Atom]]
"""From a shape and a predicate of nodes, to the atom that says that one of those fails it."""


class Nodes(NamedTuple):
    """The list for each `FOCUS`: it has this value wherever the body holds."""

    value: Term
    rank: Term = _ONLY
    """It differs for any two members of a list, and sorts them."""
    body: tuple[Literal, ...] = ()


class Expressions:
    """Translates expressions for the focus nodes that one predicate holds."""

    def __init__(self, queries: Queries, failing: Failing, given: str, origin: Origin) -> None:
        self._queries, self._graph, self._failing = queries, queries.graph, failing
        self._given, self._origin = Atom(given, (FOCUS,)), origin
        self._rules = Rules(origin, queries.names)
        self._around: list[str] = []

    def nodes(self, node: str) -> Nodes:
        if node[0] != "_":
            return Nodes(FOCUS if node == sh("this") else Rdf(node))
        if node in self._around:
            self._graph.refuse(node, "a node expression contains itself.")
        if len(self._around) > DEEPEST:
            self._graph.refuse(node, f"a node expression is {TOO_DEEP}")
        self._around.append(node)
        found = self._of_blank(node)
        self._around.pop()
        return found

    def is_true(self, node: str) -> Atom:
        """Holds of the focus nodes for which the expression gives true, and nothing else."""
        nodes = self.nodes(node)
        other = self._where(*nodes.body, Comparison(nodes.value, "!=", TRUE))
        return self._where(*nodes.body, Comparison(nodes.value, "=", TRUE), Not(other))

    def _of_blank(self, node: str) -> Nodes:
        graph = self._graph
        kinds: dict[str, Callable[[str, str], Nodes]] = {
            "path": self._path,
            "filterShape": self._filtered,
            "union": self._union,
            "intersection": self._intersection,
            "minus": self._minus,
            "exists": lambda _, inner: self._truth(self._where(*self.nodes(inner).body)),
            "if": self._if,
            "distinct": lambda _, inner: self._distinct(self.nodes(inner)),
            **dict.fromkeys(("count", "min", "max", "sum"), self._aggregate),
            "groupConcat": self._concatenated,
            "orderBy": self._ordered,
            **dict.fromkeys(("limit", "offset"), self._slice),
            **dict.fromkeys(("select", "ask"), self._query),
        }
        found = {kinds[name]: value for name in kinds if (value := graph.value(node, name))}
        if len(found) > 1:
            names = " and ".join(f"sh:{name}" for name in kinds if graph.values(node, name))
            graph.refuse(
                node, f"a node expression cannot have both {names}. Nest them with sh:nodes."
            )
        for translate, value in found.items():
            return translate(node, value)
        return self._call(node)

    # Lists from the graph

    def _path(self, node: str, start: str) -> Nodes:
        path, inputs = read_path(self._graph, node, start), self._inputs(node)
        value = self._rules.variable("value")
        if isinstance(path, Rdf):
            step = Atom(EVERYTHING.predicate, (inputs.value, path, value))
        else:
            starts = self._set_of(inputs)
            where = Group((Relation(starts, (THIS,)), Triple(THIS, path, _VALUE)))
            name = self._queries.solutions(
                Select(where, (THIS, _VALUE), distinct=True), self._origin
            )
            # SPARQL has a path of no steps only for a node that is in the graph.
            cases = [([FOCUS, value], [Atom(name, (FOCUS, value))])]
            cases += [([FOCUS, FOCUS], [Atom(starts, (FOCUS,))])] * may_be_empty(path)
            step = Atom(self._define("path", cases), (inputs.value, value))
        if not inputs.body:
            return Nodes(value, value, (step,))
        return self._distinct(Nodes(value, _pair(inputs.rank, value), (*inputs.body, step)))

    def _query(self, node: str, _: str) -> Nodes:
        inputs, queries = self._inputs(node), self._queries
        given = Relation(self._set_of(inputs), (THIS,))
        if self._graph.values(node, "ask"):
            holds = Atom(queries.holds(queries.read(node, "ask", given)), (inputs.value,))
            return self._truth(holds, inputs)
        written = queries.read(node, "select", given)
        select = written.query.select
        if len(select.projected) != 1:
            written.source.refuse("the query of a node expression must select one variable.")
        shown = (select.projected[0], *(key for key, _ in select.order))
        binds = [Bind(x, Var(f"column {n}")) for n, x in enumerate(shown)]
        projected = tuple(x.variable for x in binds)
        name = queries.rows(
            written, replace(select, projected=projected, computed=(*select.computed, *binds))
        )
        value, *keys = (self._rules.variable("value") for _ in binds)
        which = [] if select.distinct else [self._rules.variable("solution")]
        order = (sort_key(x, down) for x, (_, down) in zip(keys, select.order, strict=True))
        body = (*inputs.body, Atom(name, (inputs.value, value, *keys, *which)), _is_bound(value))
        nodes = self._stored(Nodes(value, _pair(inputs.rank, *order, value, *which), body))
        return self._distinct(nodes) if select.distinct and keys else nodes

    def _call(self, node: str) -> Nodes:
        graph = self._graph
        links = [
            x for x in graph.about.get(node, ()) if any(map(graph.is_list, graph.objects(node, x)))
        ]
        if len(links) != 1 or len(graph.objects(node, links[0])) != 1 or local_name(links[0]):
            graph.refuse(node, "this is no node expression that SHACL Advanced Features defines.")
        members = graph.members(node, "expression", graph.objects(node, links[0])[0])
        optional = self._queries.is_optional(links[0])
        arguments = [
            self._or_unbound(self.nodes(x)) if any(optional[n : n + 1]) else self.nodes(x)
            for n, x in enumerate(members)
        ]
        row, body = [x.value for x in arguments], [y for x in arguments for y in x.body]
        asked = self._define("arguments", [(row, (self._given, *body))])
        try:
            name = self._queries.function(links[0], asked, len(row))
        except RuleError as error:
            graph.refuse(node, str(error))
        value = self._rules.variable("result")
        rank = _pair(*(x.rank for x in arguments))
        return Nodes(value, rank, (*body, Atom(name, (*row, value)), _is_bound(value)))

    # Lists from lists

    def _filtered(self, node: str, shape: str) -> Nodes:
        inputs = self._inputs(node)
        fails = self._failing(shape, self._set_of(inputs))
        return inputs._replace(body=(*inputs.body, Not(fails(inputs.value))))

    def _union(self, node: str, cell: str) -> Nodes:
        parts = map(self.nodes, self._graph.members(node, "union", cell))
        return self._stored(
            *(x._replace(rank=_pair(Number(n), x.rank)) for n, x in enumerate(parts))
        )

    def _intersection(self, node: str, cell: str) -> Nodes:
        parts = [self.nodes(x) for x in self._graph.members(node, "intersection", cell)]
        if not parts:
            return self._stored()
        tests = (self._has(other, parts[0].value) for other in parts[1:])
        return parts[0]._replace(body=(*parts[0].body, *tests))

    def _minus(self, node: str, other: str) -> Nodes:
        inputs = self._inputs(node)
        return inputs._replace(body=(*inputs.body, Not(self._has(self.nodes(other), inputs.value))))

    def _if(self, node: str, test: str) -> Nodes:
        holds = self.is_true(test)
        cases: dict[str, Literal] = {"then": holds, "else": Not(holds)}
        parts = (
            (self.nodes(x), cases[name]) for name in cases if (x := self._graph.value(node, name))
        )
        return self._stored(*(x._replace(body=(*x.body, case)) for x, case in parts))

    def _distinct(self, nodes: Nodes) -> Nodes:
        value, rank, (member,) = self._stored(nodes)
        assert isinstance(member, Atom)
        other = self._rules.variable("other")
        earlier = (
            member,
            Atom(member.predicate, (FOCUS, value, other)),
            Comparison(other, "<", rank),
        )
        repeated = self._define("repeated", [(member.arguments, earlier)])
        return Nodes(value, rank, (member, Not(Atom(repeated, member.arguments))))

    def _ordered(self, node: str, key: str) -> Nodes:
        inputs = self._inputs(node)
        inner = Expressions(self._queries, self._failing, self._set_of(inputs), self._origin)
        inner._around = self._around
        keys = inner._numbered(inner.nodes(key))
        first = inner._or_unbound(
            keys._replace(body=(*keys.body, Comparison(keys.rank, "=", _ONLY)))
        )
        name = inner._define("key", [([FOCUS, first.value], first.body)])
        value, descends = self._rules.variable("key"), TRUE.text in self._graph.values(node, "desc")
        body = (*inputs.body, Atom(name, (inputs.value, value)))
        return self._stored(
            Nodes(inputs.value, _pair(sort_key(value, descends), inputs.rank), body)
        )

    def _slice(self, node: str, _: str) -> Nodes:
        value, place, body = self._numbered(self._inputs(node))
        offset, limit = (self._graph.count(node, name) for name in ("offset", "limit"))
        end = HIGHEST_COUNT if limit is None else (offset or 0) + limit
        start, stop = (Number(min(x, HIGHEST_COUNT)) for x in (offset or 0, end))
        return Nodes(
            value, place, (*body, Comparison(place, ">=", start), Comparison(place, "<", stop))
        )

    # One node from a list

    def _aggregate(self, node: str, inner: str) -> Nodes:
        function = next(x for x in ("count", "min", "max", "sum") if self._graph.values(node, x))
        (member,) = self._stored(self.nodes(inner)).body
        assert isinstance(member, Atom)
        where = Group((Relation(member.predicate, (THIS, _VALUE, Var("rank"))),))
        total = Bind(Aggregation(function, False, _VALUE), _RESULT)
        select = Select(where, (_RESULT,), (total,), distinct=True, keys=())
        select = pre_bound(select, Given(Relation(self._given.predicate, (THIS,))))
        value = self._rules.variable(function)
        found = Atom(self._queries.solutions(select, self._origin), (FOCUS, value))
        return Nodes(value, _ONLY, (found, _is_bound(value)))

    def _concatenated(self, node: str, inner: str) -> Nodes:
        """The text of the first so many members grows by one member at a time."""
        value, place, body = self._numbered(self.nodes(inner))
        rules, separator = self._rules, Rdf(self._graph.value(node, "separator") or '""')
        name, so_far, length = rules.predicate("text"), *map(rules.variable, ("text", "length"))
        rules.add(Atom(name, (FOCUS, _ONLY, text(""))), [self._given])
        for sign, between in (("=", text("")), (">", separator)):
            longer = call("concat", so_far, between, call("str", value))
            rules.add(
                Atom(name, (FOCUS, Operation("+", (place, Number(1))), longer)),
                [Atom(name, (FOCUS, place, so_far)), *body, Comparison(place, sign, _ONLY)],
            )
        taken = Atom(self._define("place", [([FOCUS, place], body)]), (FOCUS, length))
        return Nodes(
            so_far, _ONLY, (Atom(name, (FOCUS, length, so_far)), Not(taken), _is_bound(so_far))
        )

    def _truth(self, test: Atom, each: Nodes = Nodes(FOCUS)) -> Nodes:  # noqa: B008
        cases: dict[Term, Literal] = {TRUE: test, FALSE: Not(test)}
        return self._stored(*(Nodes(x, each.rank, (*each.body, y)) for x, y in cases.items()))

    # Helper predicates

    def _inputs(self, node: str) -> Nodes:
        return self.nodes(self._graph.value(node, "nodes") or sh("this"))

    def _stored(self, *cases: Nodes) -> Nodes:
        """The members of all these lists, by one atom: `member(Focus, Value, Rank)`."""
        rows = [([FOCUS, x.value, x.rank], (self._given, *x.body)) for x in cases]
        value, rank = map(self._rules.variable, ("value", "rank"))
        return Nodes(value, rank, (Atom(self._define("member", rows), (FOCUS, value, rank)),))

    def _numbered(self, nodes: Nodes) -> Nodes:
        """The same list, with ranks from 0 up."""
        value, rank, (member,) = self._stored(nodes)
        assert isinstance(member, Atom)
        another, other, place = map(self._rules.variable, ("another", "other", "place"))
        earlier = Atom(member.predicate, (FOCUS, another, other)), Comparison(other, "<", rank)
        count = Aggregate("#count", (Element((other,), earlier),), "=", place)
        return self._stored(Nodes(value, place, (member, count)))

    def _or_unbound(self, nodes: Nodes) -> Nodes:
        return self._stored(nodes, Nodes(UNBOUND, _ONLY, (Not(self._where(*nodes.body)),)))

    def _set_of(self, nodes: Nodes) -> str:
        """A predicate for the members of the lists of all focus nodes."""
        return self._define("node", [([nodes.value], (self._given, *nodes.body))])

    def _has(self, nodes: Nodes, term: Term) -> Atom:
        name = self._define("has", [([FOCUS, nodes.value], (self._given, *nodes.body))])
        return Atom(name, (FOCUS, term))

    def _where(self, *body: Literal) -> Atom:
        return Atom(self._define("holds", [([FOCUS], (self._given, *body))]), (FOCUS,))

    def _define(
        self, purpose: str, cases: Sequence[tuple[Sequence[Term], Sequence[Literal]]]
    ) -> str:
        name = self._rules.define(purpose, cases)
        self._queries.rules += self._rules.made
        self._rules.made.clear()
        return name


def _pair(*parts: Term) -> Term:
    return Compound("", parts)


def _is_bound(term: Term) -> Comparison:
    return Comparison(term, "!=", UNBOUND)
