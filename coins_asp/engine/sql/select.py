"""A rule's body as a SELECT.

h(X, N) :- p(X, Y), not q(Y), N = #count { Z : r(Y, Z) }.

SELECT t1.c0, coalesce(t5.n, 0) FROM p t1 ANTI JOIN q t2 ON t2.c0 = t1.c1
LEFT JOIN (SELECT t3.c0, count(*) n FROM ys t3, r t4 WHERE t4.c0 = t3.c0 GROUP BY t3.c0) t5
ON t5.c0 = t1.c1

Here `ys` is a table of the values of Y that pass the tests before the count. No subquery is
correlated: DuckDB takes up to ten times as long for those.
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
_ONE_ROW = "(SELECT 0)"


class BeyondSqlError(Exception):
    """Names what a rule has that only clingo evaluates."""


class Value(NamedTuple):
    """An SQL expression."""

    sql: str
    is_number: bool = True
    """Whether it is sure to be an id or a number. Other terms can be tested for equality only."""

    @property
    def is_constant(self) -> bool:
        """Only the name of a column has a dot."""
        return "." not in self.sql


class Relation(NamedTuple):
    """A table, with the columns c0, c1 and so on."""

    table: str
    with_symbols: Set[int] = frozenset()
    """The columns that may hold other terms than ids and numbers."""


class Schema(Protocol):
    """What a SELECT needs to know of the database."""

    def relation(self, atom: Atom) -> Relation: ...

    def constant(self, term: Rdf | Tag) -> int: ...

    def is_empty(self, atom: Atom) -> bool: ...

    def stored(self, rows: "Rows", arity: int) -> Relation:
        """A table of what a query gives."""

    def results(self, function: str, arity: int, arguments: str) -> Relation:
        """A table of each row that the query `arguments` gives, with the function's values."""


def select_head(rule: Rule, schema: Schema, delta: tuple[int, Relation] | None = None) -> "Rows":
    """What a rule concludes. `delta` is read in place of the atom at its position in the body."""
    select = _Select(schema, count(1), global_variables(rule))
    select.add(rule.body, delta)
    head = [select.value(term) for term in rule.head.arguments]
    return select.rows(head, _gives_each_once(rule.body, rule.head.arguments))


def _gives_each_once(body: Sequence[Literal], terms: Sequence[Term]) -> bool:
    """Whether no two ways to satisfy the body agree on the terms."""
    has_calls = any(map(_is_call, walk(*terms, *body)))
    return set(variables(*positive(body))) <= set(terms) and not has_calls


class Rows(NamedTuple):
    """A query, and the columns of its result that may hold other terms than numbers."""

    sql: str
    with_symbols: Set[int]
    is_set: bool
    """Whether it is sure to give no row twice."""

    @property
    def distinct(self) -> str:
        return self.sql if self.is_set else f"SELECT DISTINCT * FROM ({self.sql})"


class _Select:
    def __init__(self, schema: Schema, numbers: Iterator[int], shared: Set[Variable]) -> None:
        """`shared` has the variables of the rule that are not local to an aggregate."""
        self._schema, self._numbers, self._shared = schema, numbers, shared
        self._bound: dict[Variable, Value] = {}
        self._from = ""
        self._where: list[str] = []

    def rows(self, values: Sequence[Value], is_set: bool = False) -> Rows:
        listed = ", ".join(f"{x.sql} AS c{n}" for n, x in enumerate(values)) or "0 AS c0"
        sql = f"SELECT {listed} FROM {self._from or _ONE_ROW} WHERE {_all(self._where)}"
        return Rows(sql, {n for n, x in enumerate(values) if not x.is_number}, is_set)

    def add(self, body: Sequence[Literal], delta: tuple[int, Relation] | None = None) -> "_Select":
        waiting: list[Literal] = []
        for position, literal in enumerate(body):
            if isinstance(literal, Atom):
                is_delta = delta and delta[0] == position
                relation = delta[1] if delta and is_delta else self._schema.relation(literal)
                waiting += self._join(relation, literal.arguments)
            else:
                waiting.append(literal)
        # Functions and aggregates are computed only for the rows that pass the other tests.
        waiting.sort(key=lambda x: (any(map(_is_call, walk(x))), isinstance(x, Aggregate)))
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
            asked = self.rows(values).distinct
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

    def _alias(self) -> str:
        return f"t{next(self._numbers)}"

    def _columns(self, relation: Relation, arity: int) -> list[Value]:
        alias = self._alias()
        self._from += f"{' CROSS JOIN ' * bool(self._from)}{relation.table} {alias}"
        return [Value(f"{alias}.c{n}", n not in relation.with_symbols) for n in range(arity)]

    def _attach(self, kind: str, table: str, values: Iterable[tuple[int, Value]]) -> str:
        """Joins a table whose columns of these numbers have these values. Gives its alias."""
        alias = self._alias()
        tests = _all(f"{alias}.c{n} = {value.sql}" for n, value in values)
        self._from = f"{self._from or _ONE_ROW} {kind} JOIN {table} {alias} ON {tests}"
        return alias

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
                    self._negate(atom)
            case Aggregate(_, elements, operator, bound):
                needed = [x for x in dict.fromkeys(variables(*elements)) if x in self._shared]
                if is_ready := self._knows(needed) and self._can(operator, bound):
                    self._relate(self._aggregate(literal, needed), operator, bound)
        return is_ready

    def _knows(self, needed: Iterable[Variable]) -> bool:
        return all(variable in self._bound for variable in needed)

    def _can(self, operator: str, term: Term) -> bool:
        return (operator == "=" and isinstance(term, Variable)) or self._knows(variables(term))

    def _negate(self, atom: Atom) -> None:
        """Where an argument is undefined, the rule does not apply at all."""
        values = [
            (n, self.value(term))
            for n, term in enumerate(atom.arguments)
            if not isinstance(term, Variable) or term in self._bound
        ]
        if self._schema.is_empty(atom):
            return
        keys = [(n, x) for n, x in values if not x.is_constant]
        tests = _all(f"c{n} = {x.sql}" for n, x in values if x.is_constant)
        # Without a key, DuckDB would try each row against each.
        limit = "" if keys else " LIMIT 1"
        table = self._schema.relation(atom).table
        if len(keys) < len(values) or limit:
            table = f"(FROM {table} WHERE {tests}{limit})"
        self._attach("ANTI", table, keys)

    def _aggregate(self, aggregate: Aggregate, given: Sequence[Variable]) -> Value:
        """It is computed once for each combination of values that the `given` variables have."""
        first = f"c{len(given)}"
        total = {"#count": "count(*)", "#sum": f"sum({first}) FILTER ({first} < {FIRST_SYMBOL})"}
        if aggregate.function not in total or not aggregate.elements:
            raise BeyondSqlError(aggregate.function)
        keys = [self._bound[variable] for variable in given]
        asked = self._schema.stored(self.rows(keys), len(keys))
        width, each = max(1, *(len(x.terms) for x in aggregate.elements)), []
        for element in aggregate.elements:
            inner, terms = _Select(self._schema, self._numbers, self._shared), element.terms
            inner._bound |= zip(given, inner._columns(asked, len(given)), strict=True)
            values = list(map(inner.add(element.condition).value, (*given, *terms)))
            values += [Value("NULL::BIGINT")] * (width - len(terms))
            each.append(inner.rows(values, _gives_each_once(element.condition, (*given, *terms))))
        tuples = " UNION ".join(x.sql for x in each) if each[1:] else each[0].distinct
        listed = "".join(f"c{n}, " for n in range(len(given)))
        totals = f"(SELECT {listed}{total[aggregate.function]} AS n FROM ({tuples}) GROUP BY ALL)"
        alias = self._attach("LEFT", totals, enumerate(keys))
        return Value(_WRAPPED.format(f"coalesce({alias}.n, 0)::BIGINT"))


def _all(tests: Iterable[str]) -> str:
    return " AND ".join(tests) or "true"


def _is_call(node: object) -> bool:
    return isinstance(node, Operation) and node.operator.startswith("@")
