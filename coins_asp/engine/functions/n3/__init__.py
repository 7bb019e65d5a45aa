"""The built-ins of Notation3. Most convert their arguments and call one of SPARQL's functions."""

from collections.abc import Callable, Sequence
from functools import cache
from inspect import signature

from coins_translator.ntriples import plain_text

from ....errors import LimitError
from ..literals import ExpressionError, fail
from . import lists, log, math, strings, times
from .cells import members

Result = str | list[str]
"""One value, or any number of them."""


def _apply(name: str, arguments: str) -> Result:
    return _call(plain_text(name), members(arguments))


_FUNCTIONS: dict[str, Callable[..., Result]] = {
    f"n3_{name}": function
    for module in (lists, log, math, strings, times)
    for name, function in module.FUNCTIONS.items()
} | {"n3_apply": _apply}


def evaluate(name: str, arguments: Sequence[str]) -> Result | None:
    """None if the built-in fails."""
    try:
        return _call(name, arguments)
    except (ExpressionError, ArithmeticError):
        return None
    except RecursionError:
        raise LimitError("a list is nested too deeply, or is a member of itself.") from None


def _call(name: str, arguments: Sequence[str]) -> Result:
    return _FUNCTIONS[name](*arguments) if _takes(name, len(arguments)) else fail()


@cache
def _takes(name: str, count: int) -> bool:
    """Whether a function takes so many arguments. A list of another length is no match."""
    try:
        signature(_FUNCTIONS[name]).bind(*range(count))
    except TypeError:
        return False
    return True
