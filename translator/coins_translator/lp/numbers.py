"""Conversions between clingo's numbers and the literals of triples.

A number that a rule puts in a triple is stored as an xsd:integer, so that it is a literal like any
other. Rules can still compute with what they read from such a property.

Before:  triple(model, Y, ":depth", N + 1) :- checked(X, ":depth", N), checked(X, ":part", Y).
After:   triple(model, Y, ":depth", L) :- ..., M = @as_number(N), L = @as_literal(M + 1).
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

from .. import ntriples
from ..calls import AS_LITERAL, AS_NUMBER, AS_TERM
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
    Rule,
    Tag,
    Term,
    Variable,
    positive,
    variables,
    walk,
)
from ..rewriting import Names
from .sorts import Encoding, Sort, column_sorts, sort_of, variable_sorts

_VIEWS = frozenset(("triple", "checked", "axiom", "any_triple", "live_value"))
"""The predicates whose last arguments are the property and the object of a triple."""
_ANY_PROPERTY = Variable("_Property")

Known = Mapping[Term, Sort]


def with_conversions(
    own: Sequence[Rule], others: Sequence[Rule], inputs: Mapping[str, int], encoding: Encoding
) -> list[Rule]:
    """The rules, with no number in any triple that they conclude."""
    rules = list(own)
    if all(rule.head.predicate != "triple" for rule in own):
        return rules
    flow, size = _Flow({rule.head.predicate for rule in own} - {"triple"}), None
    while size != (size := flow.size):
        helpers = [rule for rule in rules if rule.head.predicate != "triple"]
        for column, sort in column_sorts([*others, *helpers], inputs, encoding).items():
            flow.columns[column] |= sort
        rules = [flow.converted(rule) for rule in own]
    return rules


def makes_literals(rules: Sequence[Rule]) -> bool:
    nodes = (node for rule in rules for node in walk(*rule.body))
    return any(isinstance(x, Operation) and x.operator in (AS_LITERAL, AS_TERM) for x in nodes)


class _Flow:
    """Where the literals that were numbers can get to. It grows as rules are converted."""

    def __init__(self, own: Set[str]) -> None:
        self.columns: dict[tuple[str, int], Sort] = defaultdict(lambda: Sort.NONE)
        self._views = _VIEWS - own
        self._properties: set[Term] = set()
        self._reached: set[tuple[str, int]] = set()

    @property
    def size(self) -> int:
        sorts = sum(sort.value for sort in self.columns.values())
        return sorts + len(self._properties) + len(self._reached)

    def converted(self, rule: Rule) -> Rule:
        if self._has_no_numbers(rule):
            return rule
        names = Names(variable.name for variable in variables(rule.head, *rule.body))
        scope, head = _Scope(self, rule.body, names), rule.head
        arguments = list(map(scope.computing, head.arguments))
        if head.predicate != "triple":
            own = (n for n, term in enumerate(head.arguments) if term in scope.literals)
            self._reached |= {(head.predicate, position) for position in own}
            return scope.rule(replace(head, arguments=tuple(arguments)), rule)
        _, subject, relation, value = head.arguments
        if value in scope.literals or scope.may_be_number(value):
            self._properties.add(relation if isinstance(relation, Rdf) else _ANY_PROPERTY)
        if sort_of(subject, scope.known) == Sort.NUMBER:
            arguments[1] = scope.as_term(subject)
        if scope.may_be_number(value):
            arguments[3] = scope.as_term(value)
        return scope.rule(replace(head, arguments=tuple(arguments)), rule)

    def _has_no_numbers(self, rule: Rule) -> bool:
        """A quick test, for the commonest rule: it only matches terms that were never numbers."""
        return all(type(x) is Atom for x in rule.body) and not (
            any(type(x) not in (Variable, Rdf, Tag) for x in rule.head.arguments)
            or any(
                type(term) not in (Variable, Rdf, Tag)
                or Sort.NUMBER in self.columns[x.predicate, n]
                for x in positive(rule.body)
                for n, term in enumerate(x.arguments)
            )
            or any(map(self.positions, positive(rule.body)))
        )

    def positions(self, atom: Atom) -> list[int]:
        """Those of the atom's arguments that may be such a literal."""
        last = len(atom.arguments) - 1
        if atom.predicate not in self._views:
            return [n for n in range(last + 1) if (atom.predicate, n) in self._reached]
        relation = atom.arguments[-2]
        asked = {relation, _ANY_PROPERTY} if isinstance(relation, Rdf) else self._properties
        return [last] if asked & self._properties else []


class _Scope:
    """A body, or the condition of an aggregate's element, with the conversions that it needs."""

    def __init__(
        self, flow: _Flow, body: Sequence[Literal], names: Names, outer: "_Scope | None" = None
    ) -> None:
        self._flow, self._body, self._names = flow, body, names
        self._calls: dict[Operation, Variable] = {}
        given: Known = outer.known if outer else {}
        elsewhere = variable_sorts(list(map(self._masked, body)), flow.columns, given)
        self._numbers = {x for x, sort in elsewhere.items() if Sort.NUMBER in sort}
        """The variables that can get a number from something other than such a literal."""
        self.known: dict[Term, Sort] = variable_sorts(body, flow.columns, given)
        self.known |= {x: elsewhere[x] for x in self._numbers}
        read = {atom.arguments[n] for atom in positive(body) for n in flow.positions(atom)}
        self.literals: set[Term] = {x for x in read - self._numbers if isinstance(x, Variable)}
        """The variables that may be a literal that was a number."""
        self.literals |= outer.literals if outer else set()
        equal = ({x.left, x.right} for x in body if isinstance(x, Comparison) and x.operator == "=")
        aliases = [pair for pair in equal if all(isinstance(x, Variable) for x in pair)]
        for pair in aliases * len(aliases):
            self.literals |= pair - self._numbers if pair & self.literals else set()

    def rule(self, head: Atom, original: Rule) -> Rule:
        return Rule(head, tuple(self._converted()), original.origin)

    def may_be_number(self, term: Term) -> bool:
        return Sort.NUMBER in sort_of(term, self.known)

    def as_term(self, term: Term) -> Term:
        if isinstance(term, Number):
            return Rdf(ntriples.integer(term.value))
        function = AS_LITERAL if sort_of(term, self.known) == Sort.NUMBER else AS_TERM
        return self._call(function, self.computing(term), "Literal")

    def as_number(self, term: Term) -> Term:
        is_literal = term in self.literals
        return self._call(AS_NUMBER, term, "Number") if is_literal else self.computing(term)

    def computing(self, term: Term) -> Term:
        """The term with a number for each literal that it does arithmetic on."""
        if isinstance(term, Operation) and term.operator[0] != "@":
            return replace(term, arguments=tuple(map(self.as_number, term.arguments)))
        if isinstance(term, Compound | Operation):
            return replace(term, arguments=tuple(map(self.computing, term.arguments)))
        return term

    def _call(self, function: str, argument: Term, name: str) -> Variable:
        if (call := Operation(function, (argument,))) not in self._calls:
            self._calls[call] = Variable(self._names.fresh(name))
        return self._calls[call]

    def _masked(self, literal: Literal) -> Literal:
        if not isinstance(literal, Atom):
            return literal
        masked = self._flow.positions(literal)
        kept = (Number(0) if n in masked else x for n, x in enumerate(literal.arguments))
        return replace(literal, arguments=tuple(kept))

    def _converted(self) -> Iterator[Literal]:
        yield from map(self._literal, self._body)
        yield from (Comparison(result, "=", call) for call, result in self._calls.items())

    def _literal(self, literal: Literal) -> Literal:
        match literal:
            case Atom():
                return self._atom(literal)
            case Not(atom):
                return Not(self._atom(atom))
            case Aggregate(function, elements, sign, bound):
                inner = tuple(self._element(element, function) for element in elements)
                return Aggregate(function, inner, sign, self.as_number(bound))
        sides = literal.left, literal.right
        is_numeric = any(
            self.may_be_number(x) and Sort.RDF not in sort_of(x, self.known) for x in sides
        )
        if literal.operator not in ("=", "!="):
            is_numeric = all(x in self.literals or self.may_be_number(x) for x in sides)
        left, right = map(self.as_number if is_numeric else self.computing, sides)
        return Comparison(left, literal.operator, right)

    def _atom(self, atom: Atom) -> Atom:
        arguments = list(map(self.computing, atom.arguments))
        for n in self._flow.positions(atom):
            term = atom.arguments[n]
            is_number = term in self._numbers or isinstance(term, Number | Operation)
            if is_number and Sort.NUMBER not in self._flow.columns[atom.predicate, n]:
                arguments[n] = self.as_term(term)
        return replace(atom, arguments=tuple(arguments))

    def _element(self, element: Element, function: str) -> Element:
        scope = _Scope(self._flow, element.condition, self._names, self)
        terms = list(map(scope.computing, element.terms))
        if function != "#count":
            terms[:1] = map(scope.as_number, element.terms[:1])
        return Element(tuple(terms), tuple(scope._converted()))
