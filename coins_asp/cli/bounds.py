"""What `verify` and `compare` share: the options that bound a search, and the verdict."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any, TypeVar

import click

from ..tools.search.bound import LEAST, MOST, Bound, parse_literal
from ..tools.search.partial import with_partial
from .options import Common, F
from .output import CONFORMS, NO_VERDICT, VIOLATIONS

T = TypeVar("T")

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


def taken(given: dict[str, Any], *, is_search: bool, when: str) -> dict[str, Any]:
    """Removes them from the values of a command, and gives those that were set."""
    values = {name: given.pop(name) for name in (*_COUNTS, "literals", "ill_formed")}
    chosen: dict[str, Any] = {name: x for name, x in values.items() if x or type(x) is int}
    if chosen and not is_search:
        flag = next(iter(chosen)).replace("literals", "literal").replace("_", "-")
        raise click.UsageError(f"--{flag} bounds the search, which runs {when}.")
    return chosen


def status(verdicts: Iterable[bool | None]) -> int:
    """The exit status for whether two sides agree, each time. None is no verdict."""
    found = set(verdicts)
    return NO_VERDICT if None in found else VIOLATIONS if False in found else CONFORMS


def run_to_a_limit(
    common: Common,
    name: str,
    stopped: Callable[[T, str], T],
    job: Callable[..., T],
    *arguments: object,
) -> T:
    """Runs a job whose partial result is kept if a limit stops it."""
    return with_partial(
        common.child, lambda child: replace(common, child=child).run(name, job, *arguments), stopped
    )
