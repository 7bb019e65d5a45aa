"""The options of a search among small graphs."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ..tools.search.bound import LEAST, MOST, Bound, parse_literal

F = TypeVar("F", bound=Callable[..., Any])

_COUNTS = {
    "triples": "triples, in library and model together",
    "classes": "named classes",
    "restrictions": "restrictions",
    "properties": "properties",
    "individuals": "named individuals",
    "members": "members of lists",
}


def options(function: F) -> F:
    """Their values are for `taken`."""
    text = "For the search: try ill-formed restrictions and lists too."
    function = click.option("--ill-formed", is_flag=True, help=text)(function)
    text = "For the search: one more literal, as in Turtle. Repeatable."
    function = click.option(
        "--literal", "literals", multiple=True, type=parse_literal, metavar="TERM", help=text
    )(function)
    for name, what in reversed(_COUNTS.items()):
        text = f"For the search: at most N {what}.  [default: {getattr(Bound, name)}]"
        kind = click.IntRange(LEAST[name], MOST)
        function = click.option(f"--{name}", type=kind, metavar="N", help=text)(function)
    return function


def taken(given: dict[str, Any], *, is_search: bool, when: str) -> Bound:
    """Removes them from the values of a command."""
    values = {name: given.pop(name) for name in (*_COUNTS, "literals", "ill_formed")}
    chosen: dict[str, Any] = {name: x for name, x in values.items() if x or type(x) is int}
    if chosen and not is_search:
        flag = next(iter(chosen)).replace("literals", "literal").replace("_", "-")
        raise click.UsageError(f"--{flag} bounds the search, which runs {when}.")
    return Bound(**chosen)
