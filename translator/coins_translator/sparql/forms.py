"""The translation of the query forms and of INSERT, with their datasets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from .. import ntriples
from ..calls import TRUE, UNBOUND, call
from ..errors import RuleError
from ..language import Atom, Comparison, Compound, Literal, Not, Origin, Rdf, Rule, Term
from ..rewriting import Names
from .bodies import TRIPLE, Body, Extension, Rules, Scope, identity
from .patterns import Patterns
from .selects import order_names
from .syntax import (
    Exists,
    Filter,
    Group,
    InGraph,
    Path,
    Query,
    Select,
    Triple,
    Var,
    in_scope,
    mentioned,
    nodes,
)

FOCUS_NAMES = ("this", "x", "a")
SOLUTION = "solution"
CONSTRUCTED = "constructed"


@dataclass(frozen=True)
class Graphs:
    """Each graph is an atom that lacks its last three arguments."""

    default: Atom
    named: Mapping[Rdf, Atom]


@dataclass(frozen=True)
class QueryRules:
    rules: Sequence[Rule]
    borrowed: Sequence[str]
    """The variables that a filter takes from an enclosing group, against the specification."""
    never_bound: Sequence[str]
    """The variables that a filter tests and nothing binds."""
    computes_terms: bool
    """Whether it can infer a triple with a term that no graph has."""


class Translator:
    """Translates one query, through one of its public methods."""

    def __init__(
        self,
        query: Query,
        graphs: Graphs,
        origin: Origin,
        names: Names,
        *,
        loose_filters: bool,
        extension: Extension | None = None,
    ) -> None:
        self._query, self._rules = query, Rules(origin, names, extension)
        self._patterns = Patterns(self._rules, loose_filters=loose_filters)
        self._computes_terms = False
        self._scope = self._dataset(graphs)

    def answers(self) -> QueryRules:
        """`solution(Values, SortKeys, Identity)`, not yet ordered or sliced; or `constructed/3`."""
        select = self._query.select
        if self._query.form == "construct":
            return self.inferences(Graphs(Atom(CONSTRUCTED, ()), {}))
        if self._query.form == "ask":
            select = Select(Group((select,)), (), distinct=True)
        names = [variable.name for variable in select.projected]
        for number, body in enumerate(self._patterns.selects.unordered(select, self._scope)):
            values, keys = (
                Compound("", tuple(map(body.term, x))) for x in (names, order_names(select))
            )
            which = Compound("", ()) if select.distinct else identity(number, body)
            self._rules.add(Atom(SOLUTION, (values, keys, which)), body.literals)
        return self._done()

    def rows(self, predicate: str) -> QueryRules:
        """`predicate(Values...)`. Unless the query is DISTINCT, a last column keeps them apart."""
        select = self._query.select
        scope = replace(self._scope, bag=not select.distinct)
        for number, body in enumerate(self._patterns.selects.solutions(select, scope)):
            values = (body.term(variable.name) for variable in select.projected)
            which = [] if select.distinct else [identity(number, body)]
            self._rules.add(Atom(predicate, (*values, *which)), body.literals)
        return self._done()

    def violations(self, row: str) -> QueryRules:
        """A violation for each result row. Its details are `row(Values..., Identity)`."""
        select = self._query.select
        names = [variable.name for variable in select.projected]
        is_set = select.distinct or self._query.form == "ask"
        reference = Rdf(ntriples.literal(self._rules.origin.name or ""))
        bodies = self._patterns.selects.solutions(select, replace(self._scope, bag=not is_set))
        counts = {name for name in names if all(name in body.counts for body in bodies)}
        for number, body in enumerate(bodies):
            for case, focus in _with_focus(body, [*FOCUS_NAMES, *names], reference):
                values = [case.bindings[x] if x in counts else case.term(x) for x in names]
                details = Compound(row, (*values, *([] if is_set else [identity(number, case)])))
                self._rules.add(Atom("violation", (reference, focus, details)), case.literals)
        return self._done()

    def inferences(self, targets: Graphs) -> QueryRules:
        """The triples of the template. Those that would not be RDF are left out."""
        query = self._query
        default = self._graph(query.target, targets) if query.target else targets.default
        template = list(self._template(query.template, default, targets))
        has_blanks = any(Var(name).is_blank for name in mentioned(query.template))
        bodies = self._patterns.selects.solutions(
            query.select, replace(self._scope, bag=has_blanks)
        )
        for number, body in enumerate(bodies):
            for graph, triple in template:
                for case in body.split(mentioned(triple)):
                    self._conclude(graph, triple, case, identity(number, case), len(template) == 1)
        return self._done()

    def _conclude(self, graph: Atom, triple: Triple, body: Body, which: Term, alone: bool) -> None:
        def term(node: Var | Rdf | Path) -> Term:
            if not isinstance(node, Var):
                return node if isinstance(node, Rdf) else UNBOUND
            self._computes_terms |= node.name not in body.stated and not isinstance(
                body.term(node.name), Rdf
            )
            label = Rdf(ntriples.literal(f"{self._rules.origin} {node.name}"))
            return call("bnode", label, which) if node.is_blank else body.term(node.name)

        subject, predicate, value = map(term, (triple.subject, triple.predicate, triple.object))
        if UNBOUND in (subject, predicate, value):
            return
        head = Scope(graph, {}).triple(subject, predicate, value)
        guards = [
            *self._kind("literal", triple.subject, subject, body, position=-3),
            *self._kind("iri", triple.predicate, predicate, body, position=-2),
        ]
        self._rules.add(head, (*body.literals, *guards))
        if alone and self._rules.made:
            # To infer a triple only if it is absent comes to the same as inferring it.
            last = self._rules.made[-1]
            body_left = tuple(literal for literal in last.body if literal != Not(last.head))
            self._rules.made[-1] = replace(last, body=body_left)

    def _kind(
        self, kind: str, node: object, term: Term, body: Body, position: int
    ) -> list[Literal]:
        """Demand that a subject is no literal, or that a predicate is an IRI."""
        wanted = kind == "iri"
        if isinstance(term, Rdf):
            is_right = term.text[0] == "<"
            return [] if is_right else [Comparison(term, "!=", term)]
        graphs = {g.predicate for g in (self._scope.graph, *self._scope.named.values())}
        atoms = (x for x in body.literals if isinstance(x, Atom) and x.predicate in graphs)
        if any(atom.arguments[position] == term for atom in atoms):
            return []
        if isinstance(node, Var) and node.name in body.stated:
            return [Atom(kind, (term,)) if wanted else Not(Atom(kind, (term,)))]
        return [Comparison(call(f"is{kind}", term), "=" if wanted else "!=", TRUE)]

    def _template(
        self, group: Group, graph: Atom, targets: Graphs
    ) -> Iterator[tuple[Atom, Triple]]:
        for element in group.elements:
            if isinstance(element, InGraph):
                yield from self._template(
                    element.group, self._graph(element.graph, targets), targets
                )
            elif isinstance(element, Triple):
                yield graph, element

    def _graph(self, name: Var | Rdf, graphs: Graphs) -> Atom:
        if isinstance(name, Var):
            raise RuleError(f"a template must name its graph, which ?{name.name} does not.")
        if name not in graphs.named:
            raise RuleError(f"there is no graph {name.text}, and none is ever fetched.")
        return graphs.named[name]

    def _dataset(self, graphs: Graphs) -> Scope:
        query = self._query
        if query.default_graphs is None:
            default = self._graph(query.target, graphs) if query.target else graphs.default
            return Scope(default, graphs.named)
        sources = (Scope(self._graph(name, graphs), {}) for name in query.default_graphs)
        merged = self._rules.define("graph", [(TRIPLE, [x.triple(*TRIPLE)]) for x in sources])
        named = {name: self._graph(name, graphs) for name in query.named_graphs or ()}
        return Scope(Atom(merged, ()), named)

    def _done(self) -> QueryRules:
        select = self._query.select
        filters = [node for node in nodes(select) if isinstance(node, Filter)]
        tested = (x for f in filters for x in nodes(f, stop=(Exists,)) if isinstance(x, Var))
        groups = (node for node in nodes(select) if isinstance(node, Group))
        bound = {v for group in groups for v in in_scope(group)}
        never = dict.fromkeys(variable.name for variable in tested if variable not in bound)
        borrowed = list(self._patterns.borrowed)
        return QueryRules(self._rules.made, borrowed, list(never), self._computes_terms)


def _with_focus(body: Body, names: Sequence[str], otherwise: Term) -> Iterator[tuple[Body, Term]]:
    """The cases of a body, each with the first of these variables that it binds."""
    if (name := next((name for name in names if name in body.bindings), None)) is None:
        yield body, otherwise
        return
    for case in body.split([name]):
        yield from (
            [(case, case.term(name))]
            if name in case.bindings
            else _with_focus(case, names, otherwise)
        )
