"""SPARQL's operators and functions, on terms in N-Triples. None stands for an error or no value.

The built-ins of a rule language are in a module of its own, after which they are named: `jena_sum`
is in jena.py. Its `evaluate` gives one term, a list of any number of them, or None.
"""

from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from typing import cast

from . import casts, comparisons, dates, matching, numbers, shapes, strings, terms
from .literals import ExpressionError

_STRICT: dict[str, Callable[..., str]] = {
    name: function
    for module in (casts, comparisons, dates, matching, numbers, shapes, strings, terms)
    for name, function in module.FUNCTIONS.items()
}


Language = Callable[[str, Sequence[str]], str | list[str] | None]


def is_sparql(name: str) -> bool:
    return name in _STRICT or name in terms.TOLERANT


@cache
def of_language(name: str) -> Language:
    """What evaluates a built-in of a rule language."""
    return cast(Language, import_module(f".{name.partition('_')[0]}", __name__).evaluate)


def evaluate(name: str, *arguments: str | None) -> str | None:
    if name in terms.TOLERANT:
        return terms.TOLERANT[name](*arguments)
    try:
        return None if None in arguments else _STRICT[name](*arguments)
    except (ExpressionError, ArithmeticError):
        return None
