"""The values of ground atoms, and clingo's arithmetic and order on them."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import clingo

from ...engine.calls import Calls

Value = Any
"""An id or a number, a tag, a compound `(name, *arguments)`, an `Unknown`, or a clingo string."""
Row = tuple[Value, ...]
"""The arguments of an atom. In a pattern, None stands for any value."""

INFIMUM, SUPREMUM = "#inf", "#sup"


@dataclass(frozen=True, eq=False)
class Unknown:
    """A value that a person must supply. Every test on it may come out either way."""

    depth: int
    """1 for a value of an individual of the model, 2 for a value of that value, and so on."""


def _divide(a: int, b: int) -> int:
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_UNARY: dict[str, Callable[[int], int]] = {"-": operator.neg, "~": operator.invert, "|": abs}
_BINARY: dict[str, Callable[[int, int], int]] = {
    **{"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide},
    **{"&": operator.and_, "?": operator.or_, "^": operator.xor},
    "\\": lambda a, b: a - b * _divide(a, b),
    "**": lambda a, b: pow(a, b, 2**32) if b >= 0 else int(a**b),
}
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def compute(name: str, arguments: Row, calls: Calls) -> list[Value]:
    """The results of an operation: none if it is undefined, and several for an interval."""
    if unknown := next(unknowns(arguments), None):
        return [unknown]
    if name.startswith("@"):
        return list(map(_from_symbol, calls.function(name[1:])(*map(symbol, arguments))))
    if not all(type(argument) is int for argument in arguments):
        return []
    if name == "..":
        return list(range(arguments[0], arguments[1] + 1))
    try:
        result = _UNARY[name](*arguments) if len(arguments) == 1 else _BINARY[name](*arguments)
    except ZeroDivisionError:
        return []
    return [(result + 2**31) % 2**32 - 2**31]


def holds(left: Value, relation: str, right: Value) -> bool:
    if relation in ("=", "!="):
        return bool(left == right) == (relation == "=")
    if type(left) is not int or type(right) is not int:
        left, right = symbol(left), symbol(right)
    return bool(_ORDERS[relation](left, right))


def leaves(value: Value) -> Iterator[Value]:
    if isinstance(value, tuple):
        for part in value:
            yield from leaves(part)
    else:
        yield value


def unknowns(row: Row) -> Iterator[Unknown]:
    return (value for value in leaves(row) if type(value) is Unknown)


def symbol(value: Value) -> clingo.Symbol:
    if type(value) is int:
        return clingo.Number(value)
    if type(value) is tuple:
        return clingo.Function(value[0], list(map(symbol, value[1:])))
    if type(value) is Unknown:
        return clingo.Supremum
    return clingo.parse_term(value) if isinstance(value, str) else value


def _from_symbol(result: clingo.Symbol) -> Value:
    if result.type == clingo.SymbolType.Number:
        return result.number
    return result if result.type == clingo.SymbolType.String else str(result)
