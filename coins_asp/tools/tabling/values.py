"""Values are the arguments of ground atoms. They have clingo's arithmetic and order."""

import operator
from collections.abc import Callable, Mapping, Sequence
from itertools import product
from typing import Any

import clingo

from coins_translator.language import Compound, Number, Operation, Rdf, Tag, Term, Variable

from ...engine.calls import Calls
from ...rdf.dataset import FIRST_ID, Terms

Value = Any
"""An id or a number, a tag, `(name, *arguments)`, or a sort key, which is a clingo string."""
Row = tuple[Value, ...]
"""The arguments of an atom. In a pattern, None stands for any value."""
Known = Mapping[Variable, Value]

_TESTS: dict[str, Callable[[Any, Any], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
INFIMUM, SUPREMUM = "#inf", "#sup"
_EXTREMES = {INFIMUM: clingo.Infimum, SUPREMUM: clingo.Supremum}


class Values:
    def __init__(self, terms: Terms) -> None:
        self.terms, self._calls = terms, Calls(terms)

    def of(self, term: Term, known: Known) -> list[Value]:
        """Several for an interval, and none for an operation that is undefined."""
        match term:
            case Variable():
                return [known[term]]
            case Compound(name, arguments):
                return [(name, *row) for row in self.rows(arguments, known)]
            case Operation(name, arguments):
                return [x for row in self.rows(arguments, known) for x in self.compute(name, row)]
        return [self.constant(term)]

    def rows(self, terms: tuple[Term, ...], known: Known) -> list[Row]:
        return list(product(*(self.of(term, known) for term in terms)))

    def constant(self, term: Rdf | Tag | Number) -> Value:
        if isinstance(term, Tag):
            return clingo.String(term.name[1:-1]) if term.name[0] == "'" else term.name
        return self.number(term.text) if isinstance(term, Rdf) else term.value

    def number(self, text: str) -> int:
        return self.terms.find(text) or self.terms[text]

    def term(self, value: Value) -> Term:
        if isinstance(value, int):
            is_id = 0 <= value - FIRST_ID < len(self.terms)
            return Rdf(self.terms.text(value)) if is_id else Number(value)
        if isinstance(value, tuple):
            return Compound(value[0], tuple(map(self.term, value[1:])))
        return Tag(value if isinstance(value, str) else f"'{value.string}'")

    def compute(self, name: str, row: Row) -> list[Value]:
        symbols = [symbol(value) for value in row]
        if name.startswith("@"):
            return [_value(result) for result in self._calls.function(name[1:])(*symbols)]
        if name == "..":
            return list(range(row[0], row[1] + 1)) if all(isinstance(x, int) for x in row) else []
        if name in ("/", "\\") and row[1] == 0:
            return []
        parts = [f"({part})" for part in symbols]
        text = f"|{parts[0]}|" if name == "|" else name.join(parts if row[1:] else ["", *parts])
        try:
            return [_value(clingo.parse_term(text, logger=lambda *_: None))]
        except RuntimeError:
            return []


def holds(left: Value, sign: str, right: Value) -> bool:
    if sign in ("=", "!=") or (isinstance(left, int) and isinstance(right, int)):
        return _TESTS[sign](left, right)
    return _TESTS[sign](symbol(left), symbol(right))


def fits(row: Row, pattern: Sequence[Value]) -> bool:
    return all(x is None or x == value for value, x in zip(row, pattern, strict=True))


def picked(row: Sequence[Value], columns: Sequence[int]) -> Row:
    return tuple([row[x] for x in columns])


def listed(value: Value) -> Any:
    """A value as the engine has it in an answer."""
    return list(map(listed, value)) if isinstance(value, tuple) else value


def symbol(value: Value) -> clingo.Symbol:
    if isinstance(value, int):
        return clingo.Number(value)
    if isinstance(value, clingo.Symbol):
        return value
    if isinstance(value, str) and value in _EXTREMES:
        return _EXTREMES[value]
    name, *arguments = (value,) if isinstance(value, str) else value
    return clingo.Function(name.removeprefix("-"), list(map(symbol, arguments)), name[:1] != "-")


def _value(result: clingo.Symbol) -> Value:
    if result.type == clingo.SymbolType.Number:
        return result.number
    if result.type == clingo.SymbolType.String:
        return result
    if result.type == clingo.SymbolType.Function and (result.arguments or not result.name):
        return "-" * result.negative + result.name, *map(_value, result.arguments)
    return str(result)
