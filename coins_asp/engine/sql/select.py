"""A rule's body as a SELECT.

h(X, N) :- p(X, Y), not q(Y), N = #count { Z : r(Y, Z) }.

SELECT t1.c0, t4.n FROM p t1, LATERAL (SELECT count(*) n FROM (SELECT DISTINCT t3.c1 FROM r t3
WHERE t3.c0 = t1.c1)) t4 WHERE NOT EXISTS (SELECT 1 FROM q t2 WHERE t2.c0 = t1.c1)
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import count
from typing import NamedTuple, Protocol

from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Literal,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    named_variables,
    positive,
    variables,
    walk,
)
from coins_translator.safety import global_variables

from .values import FIRST_SYMBOL

_ARITHMETIC = {
    ("+", 2): "{} + {}",
    ("-", 2): "{} - {}",
    ("*", 2): "{} * {}",
    ("/", 2): "{} // nullif({}, 0)",
    ("\\", 2): "{} % nullif({}, 0)",
    ("-", 1): "- {}",
    ("|", 1): "abs({})",
}
_WRAPPED = f"((({{}}) + {2**31} & {2**32 - 1}) - {2**31})::INTEGER"
"""clingo's integers have 32 bits."""


class BeyondSqlError(Exception):
    """Names what a rule has that only clingo evaluates."""


class Value(NamedTuple):
    """An SQL expression."""

    sql: str
    is_number: bool = True
    """Whether it is sure to be an id or a number. Other terms can be tested for equality only."""


class Relation(NamedTuple):
    """A table, with the columns c0, c1 and so on."""

    table: str
    with_symbols: Set[int] = frozenset()
    """The columns that may hold other terms than ids and numbers."""


class Schema(Protocol):
    """What a SELECT needs to know of the database."""

    def relation(self, atom: Atom) -> Relation: ...

    def constant(self, term: Rdf | Tag) -> int: ...

    def results(self, function: str, arity: int, arguments: str) -> Relation:
        """A table of each row that the query `arguments` gives, with the function's values."""


def select_head(rule: Rule, schema: Schema, delta: tuple[int, Relation] | None = None) -> "Rows":
    """What a rule concludes. `delta` is read in place of the atom at its position in the body."""
    select = _Select(schema, count(1), global_variables(rule))
    select.add(rule.body, delta)
    head = [select.value(term) for term in rule.head.arguments]
    is_set = set(variables(*positive(rule.body))) <= set(rule.head.arguments)
    is_set &= not any(map(_is_call, walk(rule.head, *rule.body)))
    with_symbols = {n for n, x in enumerate(head) if not x.is_number}
    return Rows(select.of(head, is_set=True), with_symbols, is_set)


class Rows(NamedTuple):
    """A query, and the columns of its result that may hold other terms than numbers."""

    sql: str
    with_symbols: Set[int]
    is_set: bool
    """Whether it is sure to give no row twice."""


class _Select:
    def __init__(
        self,
        schema: Schema,
        numbers: Iterator[int],
        shared: Set[Variable],
        outer: "_Select | None" = None,
    ) -> None:
        """`shared` has the variables of the rule that are not local to an aggregate."""
        self._schema, self._numbers, self._shared, self._outer = schema, numbers, shared, outer
        self._bound: dict[Variable, Value] = dict(outer._bound) if outer else {}
        self._from: list[str] = []
        self._where: list[str] = []

    def of(self, values: Iterable[Value], *, whole: bool = False, is_set: bool = False) -> str:
        """The distinct rows of some values. `is_set` says that the join gives none twice.

        With `whole`, a subquery takes in the queries around it.
        """
        tables, tests, outer = self._from, self._where, self._outer
        while whole and outer:
            tables, tests, outer = outer._from + tables, outer._where + tests, outer._outer
        listed = ", ".join(f"{x.sql} AS c{n}" for n, x in enumerate(values)) or "0 AS c0"
        source = f" FROM {', '.join(tables)}" if tables else ""
        select = "SELECT" if is_set else "SELECT DISTINCT"
        return f"{select} {listed}{source} WHERE {' AND '.join(tests) or 'true'}"

    def add(self, body: Sequence[Literal], delta: tuple[int, Relation] | None = None) -> "_Select":
        waiting: list[Literal] = []
        for position, literal in enumerate(body):
            if isinstance(literal, Atom):
                is_delta = delta and delta[0] == position
                relation = delta[1] if delta and is_delta else self._schema.relation(literal)
                waiting += self._join(relation, literal.arguments)
            else:
                waiting.append(literal)
        # A function is called only for the rows that pass the other tests.
        waiting.sort(key=lambda x: any(map(_is_call, walk(x))))
        while waiting:
            if (ready := next(filter(self._take, waiting), None)) is None:
                raise BeyondSqlError("a term that is taken apart")
            waiting.remove(ready)
        return self

    def value(self, term: Term) -> Value:
        match term:
            case Variable():
                return self._bound[term]
            case Number(number):
                return Value(f"({number})::INTEGER")
            case Rdf():
                return Value(f"{self._schema.constant(term)}::INTEGER")
            case Tag():
                return Value(f"{self._schema.constant(term)}::BIGINT", is_number=False)
            case Compound():
                raise BeyondSqlError("a compound term")
        values = [self.value(argument) for argument in term.arguments]
        if _is_call(term):
            asked = self.of(values, whole=True)
            relation = self._schema.results(term.operator[1:], len(values), asked)
            *given, result = self._columns(relation, len(values) + 1)
            self._where += (f"{x.sql} = {y.sql}" for x, y in zip(given, values, strict=True))
            return result
        form = _ARITHMETIC.get((term.operator, len(values)))
        if form is None or not all(x.is_number for x in values):
            raise BeyondSqlError(f"the operator {term.operator}")
        result = Value(_WRAPPED.format(form.format(*(f"{x.sql}::BIGINT" for x in values))))
        self._where.append(f"{result.sql} IS NOT NULL")
        return result

    def _alias(self, table: str) -> str:
        self._from.append(f"{table} {(alias := f't{next(self._numbers)}')}")
        return alias

    def _columns(self, relation: Relation, arity: int) -> list[Value]:
        alias = self._alias(relation.table)
        return [Value(f"{alias}.c{n}", n not in relation.with_symbols) for n in range(arity)]

    def _join(self, relation: Relation, arguments: Sequence[Term]) -> Iterator[Literal]:
        """Gives the tests on those arguments that must be computed."""
        for term, column in zip(arguments, self._columns(relation, len(arguments)), strict=True):
            if isinstance(term, Compound | Operation):
                self._bound[fresh := Variable(column.sql)] = column
                yield Comparison(fresh, "=", term)
            else:
                self._relate(column, "=", term)

    def _relate(self, left: Value, operator: str, term: Term) -> None:
        if isinstance(term, Variable) and term not in self._bound:
            self._bound[term] = left
            return
        right = self.value(term)
        if operator not in ("=", "!=") and not (left.is_number and right.is_number):
            raise BeyondSqlError("an order on terms that are no numbers")
        self._where.append(f"{left.sql} {operator} {right.sql}")

    def _take(self, literal: Literal) -> bool:
        """Adds a literal that is no atom, if its variables have their values by now."""
        match literal:
            case Comparison(left, operator, right):
                if operator == "=" and not self._knows(variables(left)):
                    left, right = right, left
                if is_ready := self._knows(variables(left)) and self._can(operator, right):
                    self._relate(self.value(left), operator, right)
            case Not(atom):
                if is_ready := self._knows(named_variables(atom)):
                    self._where.append(
                        f"NOT EXISTS ({self._inner([self._simple(atom)]).of((), is_set=True)})"
                    )
            case Aggregate(_, elements, operator, bound):
                needed = self._shared & set(variables(*elements))
                if is_ready := self._knows(needed) and self._can(operator, bound):
                    self._relate(self._aggregate(literal), operator, bound)
        return is_ready

    def _knows(self, needed: Iterable[Variable]) -> bool:
        return all(variable in self._bound for variable in needed)

    def _can(self, operator: str, term: Term) -> bool:
        return (operator == "=" and isinstance(term, Variable)) or self._knows(variables(term))

    def _inner(self, body: Sequence[Literal]) -> "_Select":
        return _Select(self._schema, self._numbers, self._shared, self).add(body)

    def _simple(self, atom: Atom) -> Atom:
        """Where an argument of a negated atom is undefined, the rule does not apply at all."""
        arguments = list(atom.arguments)
        for position, term in enumerate(arguments):
            if isinstance(term, Operation):
                arguments[position] = fresh = Variable(f"t{next(self._numbers)}")
                self._bound[fresh] = self.value(term)
        return Atom(atom.predicate, tuple(arguments))

    def _aggregate(self, aggregate: Aggregate) -> Value:
        total = {"#count": "count(*)", "#sum": f"sum(c0) FILTER (c0 < {FIRST_SYMBOL})"}
        if aggregate.function not in total or not aggregate.elements:
            raise BeyondSqlError(aggregate.function)
        width, each = max(len(x.terms) for x in aggregate.elements) + 1, []
        for element in aggregate.elements:
            inner = self._inner(element.condition)
            values = [inner.value(term) for term in element.terms]
            each.append(inner.of(values + [Value("NULL::BIGINT")] * (width - len(values))))
        number = _WRAPPED.format(f"coalesce({total[aggregate.function]}, 0)::BIGINT")
        alias = self._alias(f"LATERAL (SELECT {number} AS n FROM ({' UNION '.join(each)}))")
        return Value(f"{alias}.n")


def _is_call(node: object) -> bool:
    return isinstance(node, Operation) and node.operator.startswith("@")
