"""From clingo's syntax tree to the rule language."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple, TypeVar

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from ..errors import RuleError
from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Role,
    Tag,
    Term,
    Variable,
    named_variables,
    variables,
    walk,
)
from ..rewriting import without_operations
from .arithmetic import operation
from .screening import MOST_UNPOOLED, revealed
from .strings import rdf_term

MOST_INNER_CONSTANTS = 1_000
"""How often the value of one `#const` may draw on others."""

_COMPARISONS = {
    ast.ComparisonOperator.Equal: "=",
    ast.ComparisonOperator.NotEqual: "!=",
    ast.ComparisonOperator.LessThan: "<",
    ast.ComparisonOperator.LessEqual: "<=",
    ast.ComparisonOperator.GreaterThan: ">",
    ast.ComparisonOperator.GreaterEqual: ">=",
}
NEGATED = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED = {"=": "=", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_UNARY = {
    ast.UnaryOperator.Minus: "-",
    ast.UnaryOperator.Negation: "~",
    ast.UnaryOperator.Absolute: "|",
}
_BINARY = {
    ast.BinaryOperator.Plus: "+",
    ast.BinaryOperator.Minus: "-",
    ast.BinaryOperator.Multiplication: "*",
    ast.BinaryOperator.Division: "/",
    ast.BinaryOperator.Modulo: "\\",
    ast.BinaryOperator.Power: "**",
    ast.BinaryOperator.And: "&",
    ast.BinaryOperator.Or: "?",
    ast.BinaryOperator.XOr: "^",
}
_AGGREGATES = {
    ast.AggregateFunction.Count: "#count",
    ast.AggregateFunction.Sum: "#sum",
    ast.AggregateFunction.SumPlus: "#sum+",
    ast.AggregateFunction.Min: "#min",
    ast.AggregateFunction.Max: "#max",
}
_FALSE = Comparison(Number(0), "=", Number(1))
_NAME = r"_*[a-z][\w']*"
_SIMPLE = re.compile(rf"""("[^"\\]*")|(\d+)|({_NAME})|(_*[A-Z][\w']*|_)""")
_FLAT = re.compile(rf"(not )?({_NAME})\(((?:{_SIMPLE.pattern})(?:,(?:{_SIMPLE.pattern}))*)\)")
"""A literal, as clingo writes it, whose arguments are strings, numbers, names and variables."""

Body = tuple[Literal, ...]
Made = tuple[Atom, Body, Role | None]
T = TypeVar("T")


class Definition(NamedTuple):
    """A `#const`, with the prefixes of the file that it stands in."""

    value: AST
    prefixes: Mapping[str, str]


def string_value(symbol: clingo.Symbol) -> str:
    return revealed(symbol.string)


class _PooledError(Exception):
    """A term holds a pool, such as `(1;2)`."""


def unpooled(convert: Callable[[AST], list[T]], node: AST) -> list[T]:
    """The results for each choice from the pools in a literal.

    clingo can do this for a whole rule, but then differs from its own grounder: it takes the pool
    in `p(X, (a;b)) : q(X)` to be chosen once, and not for each X.
    """
    try:
        return convert(node)
    except _PooledError:
        return [result for choice in node.unpool() for result in convert(choice)]


@dataclass
class Converter:
    """Converts the rules of one file. Anonymous and new variables get names that start with `_`.

    No atom of a converted body holds an operation, and an interval stands there only as
    `Variable = Low..High`. So a literal that is written twice means the same twice.
    """

    prefixes: Mapping[str, str]
    definitions: Mapping[str, Definition]
    _expanding: list[str] = field(default_factory=list)
    _inner_constants: int = 0
    _numbers: Iterator[int] = field(default_factory=itertools.count)

    def rules(self, statement: AST) -> list[Made]:
        heads = self.heads(statement.head)
        return [(head, body, None) for head in heads for body in self.bodies(statement.body, head)]

    def heads(self, node: AST) -> list[Atom]:
        if (flat := _FLAT.fullmatch(str(node))) and not flat[1]:
            return [self._flat_atom(flat)]
        if node.ast_type != ASTType.Literal:
            raise RuleError(
                "a choice, disjunction or aggregate in a head is not supported: "
                "a profile must have exactly one answer set, unless you give --semantics."
            )
        if node.sign != ast.Sign.NoSign or node.atom.ast_type != ASTType.SymbolicAtom:
            raise RuleError(
                "an integrity constraint is not supported: "
                'derive violation("name", Focus, (Details,)) instead, or give --semantics.'
            )
        return unpooled(lambda x: [self._atom(x.atom.symbol)], node)

    def bodies(self, nodes: Iterable[AST], head: Atom | None = None) -> list[Body]:
        """The conjunctions of which one must hold. Pools and `not 1 < X < 3` make several."""
        written = list(nodes)
        options: list[Sequence[Body | None]] = [
            [None] if x.ast_type == ASTType.ConditionalLiteral else unpooled(self._literal, x)
            for x in written
        ]
        if prod(map(len, options)) > MOST_UNPOOLED:
            raise RuleError(
                f"the alternatives make more rules than the limit of {MOST_UNPOOLED:,}."
            )

        def joined(choice: Sequence[Body | None]) -> Iterator[Literal]:
            for node, part in zip(written, choice, strict=True):
                if part is None:
                    plain = itertools.chain(*filter(None, choice), [head] if head else [])
                    outside = (x.bound if isinstance(x, Aggregate) else x for x in plain)
                    part = (self._for_all(node, set(variables(*outside))),)
                yield from part

        return [tuple(joined(choice)) for choice in itertools.product(*options)]

    def fresh(self, stem: str = "_Result") -> Variable:
        return Variable(f"{stem}{next(self._numbers)}")

    def term(self, node: AST, *, is_pattern: bool = False) -> Term:
        """In a pattern, which is an argument of an atom, `_` can stand for "no value at all"."""
        match node.ast_type:
            case ASTType.Variable:
                return self._variable(node.name, is_pattern)
            case ASTType.SymbolicTerm:
                return self._symbol(node.symbol)
            case ASTType.Function if node.external:
                return Operation(f"@{node.name}", tuple(map(self.term, node.arguments)))
            case ASTType.Function:
                name = node.name
                arguments = tuple(self.term(x, is_pattern=is_pattern) for x in node.arguments)
                return Compound(name, arguments) if arguments or not name else self.constant(name)
            case ASTType.UnaryOperation:
                operator = _UNARY[ast.UnaryOperator(node.operator_type)]
                return operation(operator, self.term(node.argument))
            case ASTType.BinaryOperation:
                operator = _BINARY[ast.BinaryOperator(node.operator_type)]
                return operation(operator, self.term(node.left), self.term(node.right))
            case ASTType.Pool:
                raise _PooledError
            case ASTType.Interval:
                return Operation("..", (self.term(node.left), self.term(node.right)))
        raise RuleError(f"the term {node} is not supported.")

    def _variable(self, name: str, is_pattern: bool) -> Variable:
        if name == "_":
            return self.fresh(ANONYMOUS if is_pattern else "_Some")
        return Variable(f"_Named{name}" if name.startswith("_") else name)

    def _symbol(self, symbol: clingo.Symbol) -> Term:
        match symbol.type:
            case clingo.SymbolType.String:
                return rdf_term(string_value(symbol), self.prefixes)
            case clingo.SymbolType.Number:
                return Number(symbol.number)
            case clingo.SymbolType.Function if not symbol.name:
                return Compound("", ())
        return self.constant(str(symbol))

    def constant(self, name: str) -> Term:
        """A symbolic constant, or the value that a `#const` gives it."""
        if name not in self.definitions:
            return Tag(name)
        if name in self._expanding:
            raise RuleError(f"#const {name} is defined by itself.")
        self._inner_constants = self._inner_constants + 1 if self._expanding else 0
        if self._inner_constants > MOST_INNER_CONSTANTS:
            limit = f"the limit of {MOST_INNER_CONSTANTS:,}"
            raise RuleError(f"#const {self._expanding[0]} draws on others more often than {limit}.")
        self._expanding.append(name)
        own, (written, self.prefixes) = self.prefixes, self.definitions[name]
        value, self.prefixes = self.term(written), own
        self._expanding.pop()
        return value

    def _atom(self, node: AST) -> Atom:
        if node.ast_type == ASTType.Pool:
            raise _PooledError
        if node.ast_type != ASTType.Function:
            raise RuleError("classical negation is not supported: use `not`.")
        return Atom(node.name, tuple(self.term(x, is_pattern=True) for x in node.arguments))

    def _flat_atom(self, flat: re.Match[str]) -> Atom:
        """Most atoms are flat. Their text is read five times as fast as their tree is walked."""

        def term(string: str, number: str, name: str, variable: str) -> Term:
            if string:
                return rdf_term(revealed(string[1:-1]), self.prefixes)
            if variable:
                return self._variable(variable, is_pattern=True)
            return self.constant(name) if name else Number(int(number))

        return Atom(flat[2], tuple(itertools.starmap(term, _SIMPLE.findall(flat[3]))))

    def _literal(self, node: AST) -> list[Body]:
        """The ways in which a literal can hold."""
        if flat := _FLAT.fullmatch(str(node)):
            return [(Not(self._flat_atom(flat)) if flat[1] else self._flat_atom(flat),)]
        inner, sign = node.atom, node.sign
        if sign == ast.Sign.DoubleNegation:
            raise RuleError("`not not` is not supported without --semantics.")
        negated = sign == ast.Sign.Negation
        ranges: list[Literal] = []
        tests: list[Comparison | Aggregate]
        match inner.ast_type:
            case ASTType.SymbolicAtom:
                atom, assignments = without_operations(self._atom(inner.symbol), self.fresh)
                computed = [self._comparison(x.left, "=", x.right, ranges) for x in assignments]
                return [(Not(atom) if negated else atom, *computed, *ranges)]
            case ASTType.BooleanConstant:
                return [(_FALSE,) if bool(inner.value) == negated else ()]
            case ASTType.Comparison:
                signs = [_COMPARISONS[ast.ComparisonOperator(x.comparison)] for x in inner.guards]
                terms = [self.term(x) for x in (inner.term, *(x.term for x in inner.guards))]
                if len(signs) == 1:
                    sign = NEGATED[signs[0]] if negated else signs[0]
                    return [(self._comparison(terms[0], sign, terms[1], ranges), *ranges)]
                terms = [self._single(term, ranges) for term in terms]
                if negated and any(isinstance(part, Operation) for part in walk(*terms)):
                    # clingo takes such a literal to hold if it sees early that a term is undefined.
                    raise RuleError(
                        "`not` before a chain of comparisons with arithmetic is not supported: "
                        "assign the result to a variable first."
                    )
                tests = list(map(Comparison, terms, signs, terms[1:]))
            case ASTType.BodyAggregate:
                tests = list(self._aggregate(inner, ranges))
            case _:
                raise RuleError(f"{inner} is not supported: count with #count {{ ... }}.")
        if not negated:
            return [(*tests, *ranges)]
        opposites = (replace(test, operator=NEGATED[test.operator]) for test in tests)
        return [(test, *ranges) for test in opposites] or [(_FALSE,)]

    def _comparison(self, left: Term, sign: str, right: Term, ranges: list[Literal]) -> Comparison:
        match left, sign, right:
            case Variable(), "=", Operation("..", ends):
                right = Operation("..", tuple(self._single(end, ranges) for end in ends))
                return Comparison(left, sign, right)
        return Comparison(self._single(left, ranges), sign, self._single(right, ranges))

    def _single(self, term: Term, ranges: list[Literal]) -> Term:
        """The term with a variable for each interval, whose range is added to `ranges`."""
        if not isinstance(term, Compound | Operation):
            return term
        term = replace(term, arguments=tuple(self._single(x, ranges) for x in term.arguments))
        if isinstance(term, Operation) and term.operator == "..":
            ranges.append(Comparison(variable := self.fresh(), "=", term))
            return variable
        return term

    def _aggregate(self, node: AST, beside: list[Literal]) -> Iterator[Aggregate]:
        """One for each guard. A bound that is computed or taken apart gets a variable."""
        function = _AGGREGATES[ast.AggregateFunction(node.function)]
        elements: list[Element] = []
        for element in node.elements:
            ranges: list[Literal] = []
            terms = tuple(self._single(self.term(x), ranges) for x in element.terms)
            elements += (Element(terms, (*x, *ranges)) for x in self.bodies(element.condition))
        for guard, is_left in ((node.left_guard, True), (node.right_guard, False)):
            if guard is not None:
                sign = _COMPARISONS[ast.ComparisonOperator(guard.comparison)]
                bound = self.term(guard.term)
                if isinstance(bound, Compound | Operation):
                    value, bound = bound, self.fresh()
                    beside.append(self._comparison(bound, "=", value, beside))
                yield Aggregate(
                    function, tuple(elements), _MIRRORED[sign] if is_left else sign, bound
                )

    def _for_all(self, node: AST, outer: Set[Variable]) -> Aggregate:
        """A conditional literal as an aggregate.

        `p(X) : q(X)` becomes `#count { 1 : q(X), not p(X) } = 0`. A claim with operations or
        variables of its own asks for some value of those, and no single literal is its opposite.
        `p(X + 1) : q(X)` becomes `#sum { 1, X : q(X); -1, X : q(X), p(X + 1) } = 0`.
        """
        conditions, claims = self.bodies(node.condition), unpooled(self._literal, node.literal)
        given = variables(*itertools.chain(*conditions))
        match claims:
            case [(Atom() | Not() | Comparison() as claim,)] if {*outer, *given}.issuperset(
                named_variables(claim)
            ) and not any(isinstance(part, Operation) for part in walk(claim)):
                elements = (Element((Number(1),), (*x, _opposite(claim))) for x in conditions)
                return Aggregate("#count", tuple(elements), "=", Number(0))
        claimed = variables(*itertools.chain(*claims))
        key = [x for x in given if x in claimed and x not in outer]
        every = (Element((Number(1), *key), x) for x in conditions)
        met = (Element((Number(-1), *key), (*x, *claim)) for x in conditions for claim in claims)
        return Aggregate("#sum", (*every, *met), "=", Number(0))


def _opposite(literal: Atom | Not | Comparison) -> Literal:
    if isinstance(literal, Comparison):
        return replace(literal, operator=NEGATED[literal.operator])
    return Not(literal) if isinstance(literal, Atom) else literal.atom
