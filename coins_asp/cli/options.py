"""The options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from ..engine.process import DEFAULT_TIMEOUT, parse_size
from ..profiles import DEFAULT_PROFILE

F = TypeVar("F", bound=Callable[..., Any])

PATH = click.Path(path_type=Path, readable=False)


def _together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _repeatable(name: str, metavar: str, text: str, kind: Any = PATH) -> Callable[[Any], Any]:
    return click.option(name, multiple=True, type=kind, metavar=metavar, help=f"{text} Repeatable.")


reasoning = _together(
    click.option(
        "--profile",
        default=DEFAULT_PROFILE,
        show_default=True,
        metavar="NAME",
        help="The rules to apply; `coins-asp profiles` lists them.",
    ),
    _repeatable("--schema", "FILE", "One more library file."),
    _repeatable("--library", "DIR", "Where to find imports that the input lacks."),
    _repeatable("--with-rule", "NAME", "Switch a rule or check on.", str),
    _repeatable("--without-rule", "NAME", "Switch a rule or check off.", str),
    _repeatable("--rules", "FILE", "Your own rules, in a .lp file."),
    click.option(
        "-o", "--output", type=PATH, metavar="FILE", help="Write here, whole or not at all."
    ),
    click.option(
        "--timeout",
        type=click.FloatRange(min=0, min_open=True),
        metavar="SECONDS",
        help=f"For each input.  [default: {DEFAULT_TIMEOUT:g}]",
    ),
    click.option(
        "--max-memory",
        type=parse_size,
        metavar="SIZE",
        help="For each input, such as 2G.  [default: three quarters of the machine's]",
    ),
    click.option(
        "--no-cache",
        is_flag=True,
        expose_value=False,
        help="Keep nothing between runs. This release never does.",
    ),
)
