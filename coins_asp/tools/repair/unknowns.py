"""Unknowns are the values that a person must supply. Any test on one may come out either way."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..tabling.values import Row, Value


@dataclass(frozen=True, eq=False)
class Unknown:
    depth: int
    """1 for a value of an individual of the model, 2 for a value of that value, and so on."""


def leaves(value: Value) -> Iterator[Value]:
    if isinstance(value, tuple):
        for part in value:
            yield from leaves(part)
    else:
        yield value


def unknowns(row: Row) -> Iterator[Unknown]:
    return (value for value in leaves(row) if type(value) is Unknown)
