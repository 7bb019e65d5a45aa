"""The translation of grouping, aggregates, projection and solution modifiers."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from .. import ntriples
from ..calls import UNBOUND, call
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
    Rdf,
    Tag,
    Term,
)
from .bodies import Body, Rules, Scope, identity
from .conditions import Expressions
from .syntax import Aggregation, Bind, Call, Exists, Expression, Filter, Pattern, Select, Var, nodes

_START, _END = Tag("#inf"), Tag("#sup")
_ZERO = Rdf(ntriples.integer(0))


@dataclass(frozen=True)
class Selects:
    rules: Rules
    expressions: Expressions
    apply: Callable[[Iterable[Pattern], list[Body], Scope], list[Body]]

    def solutions(self, select: Select, scope: Scope) -> list[Body]:
        names = [variable.name for variable in select.projected]
        if select.limit is not None or select.offset:
            return [self._slice(select, names, scope)]
        bodies = self.unordered(replace(select, order=()), scope)
        if select.distinct and scope.bag and bodies:
            return [self.rules.store(bodies, names, replace(scope, bag=False))]
        return [body.only(names) for body in bodies]

    def unordered(self, select: Select, scope: Scope) -> list[Body]:
        """The solutions before projection, with the sort keys under `order_names`."""
        scope = replace(scope, bag=scope.bag and not select.distinct)
        order = zip(select.order, order_names(select), strict=True)
        after: list[Pattern] = [
            *map(Filter, select.having),
            *filter(None, [select.values]),
            *select.computed,
            *(Bind(key, Var(name)) for (key, _), name in order),
        ]
        if select.keys is None:
            return self.apply(after, self.expressions.solutions(select.where, scope), scope)

        found = (x for x in nodes(tuple(after), stop=(Exists,)) if isinstance(x, Aggregation))
        results = {x: Var(f"{x.function} {n}") for n, x in enumerate(dict.fromkeys(found))}
        inner = replace(scope, bag=any(map(_needs_duplicates, results)))
        keys = (key for key in select.keys if key.expression != key.variable)
        bodies = self.apply(keys, self.expressions.solutions(select.where, inner), inner)
        names = list(dict.fromkeys(key.variable.name for key in select.keys))
        groups = _Groups(self, bodies, names, inner)
        grouped = groups.body
        for aggregation, variable in results.items():
            grouped = groups.with_aggregate(grouped, aggregation, variable.name)
        return self.apply((_referring(x, results) for x in after), [grouped], scope)

    def _slice(self, select: Select, names: Sequence[str], scope: Scope) -> Body:
        """A solution's place is the number of solutions before it. Values break ties."""
        inner = replace(scope, bag=not select.distinct)
        ordered = order_names(select)
        stored = self.rules.store(self.unordered(select, inner), [*names, *ordered], inner)
        descending = (descends for _, descends in select.order)
        apart = {variable.name for variable in select.partition}
        keys = [
            *(sort_key(stored.term(x), down) for x, down in zip(ordered, descending, strict=True)),
            *(sort_key(stored.term(name)) for name in names if name not in apart),
        ]
        shown = [stored.bindings[name] for name in names if name in stored.bindings]
        key, other, place = map(self.rules.variable, ("key", "other", "place"))
        whole = Compound("", (*keys, identity(0, stored)))
        keyed = self.rules.define("keyed", [([*shown, whole], stored.literals)])
        if select.distinct:
            earlier = (Atom(keyed, (*shown, other)), Comparison(other, "<", key))
            repeated = self.rules.present([earlier], [Atom(keyed, (*shown, key))])
            first = (Atom(keyed, (*shown, key)), Not(repeated))
            keyed = self.rules.define("first", [([*shown, key], first)])
        fixed = {stored.bindings.get(name) for name in apart}
        unnamed = [x if x in fixed else self.rules.variable("value") for x in shown]
        before = Element((other,), (Atom(keyed, (*unnamed, other)), Comparison(other, "<", key)))
        literals: list[Literal] = [
            Atom(keyed, (*shown, key)),
            Aggregate("#count", (before,), "=", place),
            Comparison(place, ">=", Number(select.offset)),
        ]
        if select.limit is not None:
            literals.append(Comparison(place, "<", Number(select.offset + select.limit)))
        kept = Atom(self.rules.define("kept", [([*shown, place], literals)]), (*shown, place))
        return replace(stored.only(names), literals=(kept,))


def order_names(select: Select) -> list[str]:
    return [f"order {position}" for position in range(len(select.order))]


def sort_key(term: Term, descending: bool = False) -> Term:
    """A string that clingo orders as ORDER BY orders the term."""
    return Operation("@descending" if descending else "@ascending", (term,))


def _needs_duplicates(aggregation: Aggregation) -> bool:
    return not aggregation.distinct and aggregation.function not in ("min", "max", "sample")


def _referring(pattern: Pattern, results: dict[Aggregation, Var]) -> Pattern:
    """The pattern with a variable in place of each aggregate."""

    def visit(expression: Expression) -> Expression:
        if isinstance(expression, Call):
            return Call(expression.name, tuple(map(visit, expression.arguments)))
        return results[expression] if isinstance(expression, Aggregation) else expression

    match pattern:
        case Filter():
            return Filter(visit(pattern.condition))
        case Bind():
            return Bind(visit(pattern.expression), pattern.variable)
    return pattern


class _Groups:
    def __init__(self, selects: Selects, bodies: list[Body], keys: list[str], scope: Scope) -> None:
        self._rules, self._expressions = selects.rules, selects.expressions
        self._bodies, self._scope = bodies, scope
        bodies = [self._as_terms(body, keys) for body in bodies]
        self.body = self._rules.store(bodies, keys, replace(scope, bag=False)) if keys else Body()
        self._names = list(self.body.bindings)
        self._key = list(self.body.bindings.values())

    @staticmethod
    def _as_terms(body: Body, names: Sequence[str]) -> Body:
        bindings = {name: body.term(name) for name in body.bindings if name in names}
        return replace(body.only(names), bindings=bindings, counts=frozenset())

    def with_aggregate(self, body: Body, aggregation: Aggregation, name: str) -> Body:
        result = self._rules.variable(aggregation.function)
        members = self._members(aggregation)
        if body.literals == self.body.literals:
            body = replace(body, literals=())  # The aggregate has an atom for each group.
        if aggregation.function == "count":
            counted = body.plus(self._of(self._count(members), result)).binding(name, result)
            return replace(counted, counts=counted.counts | {name})
        if aggregation.function in ("min", "max", "sample"):
            predicate = self._extreme(members, "#max" if aggregation.function == "max" else "#min")
        else:
            predicate = self._fold(members, aggregation)
        return body.plus(self._of(predicate, result)).binding(name, result, maybe=True)

    def _of(self, predicate: str, *rest: Term) -> Atom:
        return Atom(predicate, (*self._key, *rest))

    def _members(self, aggregation: Aggregation) -> str:
        """`member(Key..., Value, Solution)`. Only a sum or an average minds a missing value."""
        cases = []
        keeps_errors = aggregation.function in ("sum", "avg")
        numbers = itertools.count()
        for body in self._bodies:
            for case, value in self._arguments(aggregation, body):
                if value != UNBOUND or keeps_errors:
                    is_sure = keeps_errors or value in map(case.term, case.stated - case.maybe)
                    tests = [] if is_sure else [Comparison(value, "!=", UNBOUND)]
                    solution = (
                        identity(next(numbers), case)
                        if _needs_duplicates(aggregation)
                        else Number(0)
                    )
                    key = map(case.term, self._names)
                    cases.append(([*key, value, solution], (*case.literals, *tests)))
        return self._rules.define("member", cases)

    def _arguments(self, aggregation: Aggregation, body: Body) -> list[tuple[Body, Term]]:
        match aggregation.argument:
            case None:
                names = sorted({x for b in self._bodies for x in b.bindings if not Var(x).is_blank})
                return [(body, Compound("", tuple(map(body.term, names))))]
            case Var(name):
                return [(body, body.term(name))]
        return self._expressions.values(aggregation.argument, body, self._scope)

    def _count(self, members: str) -> str:
        value, solution, count = map(self._rules.variable, ("value", "solution", "count"))
        element = Element((value, solution), (self._of(members, value, solution),))
        body = (*self.body.literals, Aggregate("#count", (element,), "=", count))
        return self._rules.define("count", [([*self._key, count], body)])

    def _extreme(self, members: str, function: str) -> str:
        value, solution, best, key = map(self._rules.variable, ("value", "solution", "best", "key"))
        pair = Compound("", (sort_key(value), value))
        element = Element((pair,), (self._of(members, value, solution),))
        body = (*self.body.literals, Aggregate(function, (element,), "=", best))
        winner = self._rules.variable("winner")
        nothing = _END if function == "#min" else _START
        return self._rules.define(
            function[1:],
            [
                ([*self._key, winner], (*body, Comparison(Compound("", (key, winner)), "=", best))),
                ([*self._key, UNBOUND], (*body, Comparison(best, "=", nothing))),
            ],
        )

    def _fold(self, members: str, aggregation: Aggregation) -> str:
        """Walk through a group's distinct values in order, adding each as often as it occurs."""
        rules, key, group = self._rules, self._key, self.body.literals
        value, solution, times, here, there, other, total, count = map(
            rules.variable,
            ("value", "solution", "times", "here", "next", "other", "total", "count"),
        )
        repeats = Element((other,), (self._of(members, value, other),))
        counted = (self._of(members, value, solution), Aggregate("#count", (repeats,), "=", times))
        entry = Compound("", (sort_key(value), value, times))
        entries = rules.define("entry", [([*key, entry], counted), ([*key, _START], group)])
        later = Element((other,), (self._of(entries, other), Comparison(other, ">", here)))
        successor = (self._of(entries, here), Aggregate("#min", (later,), "=", there))
        follows = rules.define("next", [([*key, here, there], successor)])

        if aggregation.function == "group_concat":
            separator = Rdf(ntriples.literal(aggregation.separator))
            start, added = Rdf('""'), call("append", total, value, times, separator, count)
        else:
            start, added = _ZERO, call("add", total, call("multiply", value, times))
        partial = rules.predicate("partial")
        so_far = self._of(partial, here, total, count)
        parts = Compound("", (rules.variable("key"), value, times))
        rules.add(self._of(partial, _START, start, Number(0)), group)
        rules.add(
            self._of(partial, there, added, Operation("+", (count, times))),
            (so_far, self._of(follows, here, there), Comparison(parts, "=", there)),
        )
        final: Term = call("average", total, count) if aggregation.function == "avg" else total
        last = (so_far, self._of(follows, here, _END))
        return rules.define(aggregation.function, [([*key, final], last)])
