"""SPARQL's operators and functions, on terms in N-Triples. None stands for an error or no value."""

from collections.abc import Callable

from . import casts, comparisons, dates, matching, numbers, shapes, strings, terms
from .literals import ExpressionError

_STRICT: dict[str, Callable[..., str]] = {
    name: function
    for module in (casts, comparisons, dates, matching, numbers, shapes, strings, terms)
    for name, function in module.FUNCTIONS.items()
}


def evaluate(name: str, *arguments: str | None) -> str | None:
    if name in terms.TOLERANT:
        return terms.TOLERANT[name](*arguments)
    try:
        return None if None in arguments else _STRICT[name](*arguments)
    except (ExpressionError, ArithmeticError):
        return None
