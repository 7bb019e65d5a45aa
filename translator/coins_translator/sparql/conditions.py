"""The translation of expressions into terms, and of filters into literals.

An expression is a nest of `@` calls, in which an error is the value `unbound`. A filter that clingo
can decide by itself, from which terms are equal or from the facts about terms, needs no call.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace

from .. import ntriples
from ..calls import FALSE, TRUE, UNBOUND, call
from ..errors import RuleError
from ..language import Atom, Comparison, Literal, Not, Number, Rdf, Term
from .bodies import MOST_BODIES, MOST_SPLIT, Body, Rules, Scope, identity
from .functions import TESTS
from .syntax import Aggregation, Call, Exists, Expression, Group, Var, mentioned, nodes

_SIGNS = {
    "equal": "=",
    "unequal": "!=",
    "less": "<",
    "greater": ">",
    "at_most": "<=",
    "at_least": ">=",
}
_MOST_ALTERNATIVES = 200
_KINDS = {"isiri": "iri", "isblank": "blank", "isliteral": "literal"}
_SMALL_INTEGER = re.compile(rf'"([+-]?[0-9]{{1,9}})"\^\^<{ntriples.XSD}integer>')

Operand = tuple[Term, list[Literal]]
"""A term, and what must hold for it to have its value."""


@dataclass(frozen=True)
class Expressions:
    rules: Rules
    solutions: Callable[[Group, Scope], list[Body]]

    def values(self, expression: Expression, body: Body, scope: Scope) -> list[tuple[Body, Term]]:
        """The value, in each case of whether its EXISTS patterns match."""
        cases: list[tuple[Body, dict[Expression, Term]]] = [(body, {})]
        parts = list(nodes(expression, stop=(Exists,)))
        tests = (node for node in parts if isinstance(node, Exists))
        if len(distinct := dict.fromkeys(tests)) > MOST_SPLIT:
            raise RuleError(f"one expression depends on more than {MOST_SPLIT} EXISTS patterns.")
        for exists in distinct:
            cases = [
                (case, {**known, exists: value})
                for earlier, known in cases
                for value in (TRUE, FALSE)
                for case in self._exists(exists, earlier, scope, holds=value == TRUE)
            ]
        calls = (x for x in reversed(parts) if isinstance(x, Call) and x.name[0] == "<")
        for own in dict.fromkeys(calls):
            cases = [self._called(own, case, known, scope) for case, known in cases]
        return [(case, _term(expression, case, known)) for case, known in cases]

    def _called(
        self, function: Call, body: Body, known: dict[Expression, Term], scope: Scope
    ) -> tuple[Body, dict[Expression, Term]]:
        """A function of the user's is a predicate, defined on the arguments that it gets here."""
        assert self.rules.extension
        terms = (
            body.term(x.name) if isinstance(x, Var) else _term(x, body, known)
            for x in function.arguments
        )
        row = [self.rules.variable("argument") for _ in function.arguments]
        body = body.plus(*(Comparison(a, "=", b) for a, b in zip(row, terms, strict=True)))
        asked = self.rules.define("arguments", [(row, (*scope.context, *body.literals))])
        value = self.rules.variable("result")
        answer = Atom(self.rules.extension(function.name, asked, len(row)), (*row, value))
        return body.plus(answer), {**known, function: value}

    def filter(self, condition: Expression, body: Body, scope: Scope) -> list[Body]:
        match condition:
            case Call("and", _):
                bodies = [body]
                for part in _operands(condition, "and"):
                    # In a bag, `||` adds no alternatives, so these stop multiplying.
                    here = replace(scope, bag=True) if len(bodies) > MOST_BODIES else scope
                    bodies = [new for old in bodies for new in self.filter(part, old, here)]
                return bodies
            case Call("or", parts) if not scope.bag and len(parts) <= 4 and _is_short(condition):
                return [new for part in parts for new in self.filter(part, body, scope)]
            case Exists():
                return self._exists(condition, body, scope, holds=True)
            case Call("negate", (Exists() as exists,)):
                return self._exists(exists, body, scope, holds=False)
        if not any(isinstance(node, Exists) for node in nodes(condition)):
            names = mentioned(condition)
            cases = body.split(names) if len(body.maybe.intersection(names)) <= 2 else []
            plain = [(case, self._without_calls(condition, case)) for case in cases]
            if plain and all(literals is not None for _, literals in plain):
                return [case.plus(*literals or ()) for case, literals in plain]
        is_test = isinstance(condition, Call) and condition.name in TESTS
        return [
            case.plus(Comparison(term if is_test else call("truth", term), "=", TRUE))
            for case, term in self.values(condition, body, scope)
            if term != UNBOUND
        ]

    def _exists(self, exists: Exists, body: Body, scope: Scope, *, holds: bool) -> list[Body]:
        found = []
        names = mentioned(exists)
        for case in body.split(names):
            context = (*scope.context, *case.literals)
            fixed = replace(case.only(names), literals=())
            inner = replace(scope, bag=False, context=context, fixed=fixed, visible=Body())
            matches = [each.literals for each in self.solutions(exists.group, inner)]
            if not holds:
                found.append(case.plus(*self.rules.absent(matches, context)))
            elif matches:
                found.append(case.plus(self.rules.present(matches, context)))
        return found

    def _without_calls(self, test: Expression, body: Body) -> list[Literal] | None:
        """Literals that hold exactly where the test does, if there are such."""
        never: list[Literal] = [Comparison(TRUE, "=", FALSE)]
        match test:
            case Call("bound", (Var(name),)):
                return [] if name in body.bindings else never
            case Call("negate", (Call("bound", (Var(name),)),)):
                return never if name in body.bindings else []
            case _ if _term(test, body, {}) == UNBOUND:
                return never
            case Call(kind, (Var() as variable,)) if kind in _KINDS:
                return [Atom(_KINDS[kind], (x,)) for x in _from_data(variable, body)] or None
            case Call("negate", (Call(kind, (Var() as variable,)),)) if kind in _KINDS:
                terms = _from_data(variable, body)
                return [Not(Atom(_KINDS[kind], (x,))) for x in terms] or None
            case Call("strstarts", (Call("str", (Var() as variable,)), Rdf(text))) if (
                text[-1] == '"'
            ):
                terms = _from_data(variable, body)
                return [Atom("begins_with", (x, Rdf(text))) for x in terms] or None
            case Call("sameterm", (Var() | Rdf() as a, Var() | Rdf() as b)):
                return [Comparison(_term(a, body, {}), "=", _term(b, body, {}))]
            case Call(name, (left, right)) if name in _SIGNS:
                return self._comparison(left, _SIGNS[name], right, body)
        return None

    def _comparison(
        self, left: Expression, sign: str, right: Expression, body: Body
    ) -> list[Literal] | None:
        if _count(left, body) or _count(right, body):
            a, b = (self._integer(side, body) for side in (left, right))
            return [*a[1], *b[1], Comparison(a[0], sign, b[0])] if a and b else None
        # An IRI equals nothing but itself, and comparing with one is never an error.
        for one, other in ((left, right), (right, left)) if sign in ("=", "!=") else ():
            if (iri := self._iri(one, body)) and isinstance(other, Var | Rdf):
                return [*iri[1], Comparison(_term(other, body, {}), sign, iri[0])]
        return None

    def _integer(self, expression: Expression, body: Body) -> Operand | None:
        match expression:
            case _ if count := _count(expression, body):
                return count, []
            case Rdf(text) if small := _SMALL_INTEGER.fullmatch(text):
                return Number(int(small[1])), []
            case Call("to_integer", (Var() as variable,)):
                return self._looked_up("integer_value", variable, body)
        return None

    def _iri(self, expression: Expression, body: Body) -> Operand | None:
        match expression:
            case Rdf(text) if text[0] == "<":
                return expression, []
            case Call("datatype", (Var() as variable,)):
                return self._looked_up("datatype", variable, body)
        return None

    def _looked_up(self, fact: str, variable: Var, body: Body) -> Operand | None:
        for term in _from_data(variable, body):
            value = self.rules.variable(fact.partition("_")[0])
            return value, [Atom(fact, (term, value))]
        return None


def _operands(condition: Expression, connective: str) -> list[Expression]:
    if isinstance(condition, Call) and condition.name == connective:
        return [x for part in condition.arguments for x in _operands(part, connective)]
    return [condition]


def _is_short(disjunction: Expression) -> bool:
    """Whether a rule for each alternative beats a call. EXISTS cannot be a call."""
    is_few = len(_operands(disjunction, "or")) <= _MOST_ALTERNATIVES
    return is_few or any(isinstance(node, Exists) for node in nodes(disjunction))


def _count(expression: Expression, body: Body) -> Term | None:
    match expression:
        case Var(name) | Call("to_integer", (Var(name),)) if name in body.counts:
            return body.bindings[name]
    return None


def _from_data(variable: Var, body: Body) -> Iterator[Term]:
    """The variable's term, if it comes from a graph: only such terms have facts about them."""
    if variable.name in body.stated:
        yield body.bindings[variable.name]


def _term(expression: Expression, body: Body, known: Mapping[Expression, Term]) -> Term:
    match expression:
        case Var(name):
            return body.bindings.get(name, UNBOUND)
        case Exists():
            return known[expression]
        case Aggregation():
            raise RuleError(f"{expression.function.upper()} can only be used after grouping.")
        case Call(name, _) if name[0] == "<" and expression in known:
            return known[expression]
        case Call(name, arguments):
            terms = [_term(argument, body, known) for argument in arguments]
            if name == "bnode":
                # Without a label, each call in the query makes its own node.
                label = terms or [Number(len(body.bindings))]
                return call("bnode", *label, identity(0, body))
            return call(name, *terms)
    return expression
