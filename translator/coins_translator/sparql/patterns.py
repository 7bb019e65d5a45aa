"""The translation of group graph patterns, as in §18.2.2 of the SPARQL specification."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..calls import UNBOUND
from ..language import Atom, Comparison, Number, Operation, Rdf, Term
from .bodies import MOST_BODIES, Body, Rules, Scope
from .conditions import Expressions
from .paths import ways
from .selects import Selects
from .syntax import (
    Bind,
    Filter,
    Group,
    InGraph,
    Minus,
    Optional,
    Path,
    Pattern,
    Relation,
    Select,
    Triple,
    Union,
    Values,
    Var,
    mentioned,
)


class Patterns:
    def __init__(self, rules: Rules, *, loose_filters: bool) -> None:
        """With `loose_filters`, a filter also sees what enclosing groups have bound before it."""
        self._rules, self._loose = rules, loose_filters
        self._expressions = Expressions(rules, self.solutions)
        self.selects = Selects(rules, self._expressions, self.apply)
        self.borrowed: dict[str, None] = {}
        """The variables that a filter saw only through `loose_filters`."""

    def solutions(self, group: Group, scope: Scope) -> list[Body]:
        unfiltered, filters = _apart(group)
        return self.apply(filters, self.apply(unfiltered, [scope.fixed], scope), scope)

    def apply(self, elements: Iterable[Pattern], bodies: list[Body], scope: Scope) -> list[Body]:
        for element in elements:
            needs_certainty = not isinstance(element, Filter | Bind)
            names = mentioned(element) if needs_certainty else ()
            cases = (case for body in bodies for case in body.split(names))
            bodies = [new for case in cases for new in self._element(element, case, scope)]
            if len(bodies) > MOST_BODIES:
                kept = dict.fromkeys(name for body in bodies for name in body.bindings)
                bodies = [self._rules.store(bodies, list(kept), scope)]
        return bodies

    def _element(self, element: Pattern, body: Body, scope: Scope) -> list[Body]:
        match element:
            case Triple():
                return self._triple(element, body, scope)
            case Filter():
                return self._filter(element, body, scope)
            case Bind():
                return self._bind(element, body, scope)
            case Optional():
                return self._optional(element.group, body, scope)
            case Minus():
                return [self._minus(element.group, body, scope)]
            case Union():
                inner = self._inside(body, scope)
                others = [x for group in element.groups for x in self.solutions(group, inner)]
            case InGraph():
                others = self._in_graph(element, self._inside(body, scope))
            case Values():
                others = self._values(element)
            case Relation():
                others = [self._relation(element)]
            case Select():
                others = self.selects.solutions(element, Scope(scope.graph, scope.named, scope.bag))
        return [joined for other in others for joined in body.join(other)]

    def _inside(self, body: Body, scope: Scope) -> Scope:
        visible = _under(body, scope.visible) if self._loose else scope.visible
        return replace(scope, context=(*scope.context, *body.literals), visible=visible)

    def _triple(self, triple: Triple, body: Body, scope: Scope) -> list[Body]:
        def term(node: Var | Rdf) -> Term:
            nonlocal body
            if isinstance(node, Rdf):
                return node
            if node.name not in body.bindings:
                body = body.binding(node.name, self._rules.variable(node.name), stated=True)
            elif node.name in body.counts:
                value = self._rules.variable(node.name)
                body = body.plus(Comparison(value, "=", body.term(node.name)))
                return value
            return body.bindings[node.name]

        start, end = term(triple.subject), term(triple.object)
        path = triple.predicate if isinstance(triple.predicate, Path) else term(triple.predicate)
        return [body.plus(*way) for way in ways(start, path, end, scope, self._rules)]

    def _filter(self, element: Filter, body: Body, scope: Scope) -> list[Body]:
        seen = scope.visible.only(mentioned(element))
        found: list[Body] = []
        for case in body.split(seen.bindings):
            self.borrowed |= dict.fromkeys(x for x in seen.bindings if x not in case.bindings)
            widened = replace(_under(case, seen), literals=case.literals)
            passed = self._expressions.filter(element.condition, widened, scope)
            found += (each.only(case.bindings) for each in passed)
        return found

    def _bind(self, bind: Bind, body: Body, scope: Scope) -> list[Body]:
        name, source = bind.variable.name, bind.expression
        if name in body.bindings:
            # An enclosing EXISTS has given it a value, which the new one must agree with.
            cases = self._bind(bind, body.only(body.bindings.keys() - {name}), scope)
            return [x for case in cases for x in replace(body.only([name]), literals=()).join(case)]
        if isinstance(source, Var):
            return [body.alias(name, source.name)]
        found: list[Body] = []
        for case, term in self._expressions.values(source, body, scope):
            if isinstance(term, Operation):
                value = self._rules.variable(name)
                found.append(
                    case.plus(Comparison(value, "=", term)).binding(name, value, maybe=True)
                )
            else:
                found.append(case.binding(name, term))
        return found

    def _optional(self, group: Group, body: Body, scope: Scope) -> list[Body]:
        unfiltered, filters = _apart(group)
        inner = self._inside(body, scope)
        own = replace(body, literals=())
        matches = [x for y in self.apply(unfiltered, [scope.fixed], inner) for x in own.join(y)]
        matches = self.apply(filters, matches, replace(inner, visible=scope.visible))
        unmatched = self._rules.absent((match.literals for match in matches), inner.context)
        matched = (replace(x, literals=(*body.literals, *x.literals)) for x in matches)
        return [*matched, body.plus(*unmatched)]

    def _minus(self, group: Group, body: Body, scope: Scope) -> Body:
        context = (*scope.context, *body.literals)
        inner = replace(scope, bag=False, context=context, visible=Body())
        comparable = body.bindings.keys() - scope.fixed.bindings.keys()
        own = replace(body, literals=())
        matches = (
            match.literals
            for other in self.solutions(group, inner)
            for case in other.split(comparable)
            if not comparable.isdisjoint(case.bindings)
            for match in own.join(case)
        )
        return body.plus(*self._rules.absent(matches, context))

    def _in_graph(self, pattern: InGraph, scope: Scope) -> list[Body]:
        found: list[Body] = []
        for name, graph in scope.named.items():
            if isinstance(pattern.graph, Var) or pattern.graph == name:
                here = Body(
                    bindings={pattern.graph.name: name} if isinstance(pattern.graph, Var) else {}
                )
                inside = self.solutions(pattern.group, replace(scope, graph=graph))
                found += (joined for body in inside for joined in here.join(body))
        return found

    def _relation(self, relation: Relation) -> Body:
        terms = {x.name: self._rules.variable(x.name) for x in relation.columns}
        atom = Atom(relation.predicate, tuple(terms[x.name] for x in relation.columns))
        return Body((atom,), terms, stated=frozenset(terms if relation.is_stated else ()))

    def _values(self, values: Values) -> list[Body]:
        if not values.rows:
            return []
        rows = [[Number(n), *(x or UNBOUND for x in row)] for n, row in enumerate(values.rows)]
        names = [variable.name for variable in values.variables]
        terms = [self._rules.variable(name) for name in ("row", *names)]
        body = Body(
            (Atom(self._rules.define("values", [(row, ()) for row in rows]), tuple(terms)),)
        )
        for position, name in enumerate(names):
            is_open = any(row[position] is None for row in values.rows)
            body = body.binding(name, terms[position + 1], maybe=is_open)
        return [body]


def _apart(group: Group) -> tuple[Sequence[Pattern], Sequence[Pattern]]:
    """A group's filters apply to the whole of it, wherever they stand."""
    filters = [element for element in group.elements if isinstance(element, Filter)]
    return [element for element in group.elements if not isinstance(element, Filter)], filters


def _under(body: Body, outer: Body) -> Body:
    """The bindings of a body, and of an outer one where it has none."""
    rest = outer.only(outer.bindings.keys() - body.bindings.keys())
    return replace(body.beside(rest), literals=())
