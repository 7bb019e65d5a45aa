"""The command `coins-asp models`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from ..engine.semantics import STABLE
from ..errors import CoinsError
from ..messages import Words
from ..tools.models import DEFAULT_LIMIT, as_json, list_models
from . import options
from .output import CONFORMS, NO_VERDICT, complain, warn


@click.command()
@click.argument("inputs", metavar="INPUT", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=DEFAULT_LIMIT,
    show_default=True,
    metavar="N",
    help="The most models to list. 0 lists all.",
)
@options.text_or_json
@options.language
@options.rules
@options.semantics
@options.reasoning
@options.shapes
@options.constraints
@options.backend
@options.input_format
@options.merge
@options.terms
@options.judge
@options.running
def models(inputs: Sequence[Path], limit: int, form: str, **given: Any) -> int:
    """List the answer sets, by what tells them apart.

    The semantics is stable by default. Exit status: 0 there are models, 2 there is none.
    """
    given |= {"semantics": given["semantics"] or STABLE, "reasoning": None}
    common = options.Common.of(**given)
    path = common.inputs.one(inputs)
    profile, name, status = common.profile(path), str(path), CONFORMS
    with common.destination(path) as stream:
        try:
            found, findings = common.run(
                name, list_models, name, common.sources(path), profile, limit
            )
        except CoinsError as error:
            reason = Words(profile.language).text(str(error))
            if form == "text":
                raise CoinsError(reason) from None
            complain(reason)
            text, status = as_json(name, reason), NO_VERDICT
        else:
            warn(findings)
            text = as_json(name, found) if form == "json" else repr(found).encode(errors="replace")
        stream.write(text + b"\n")
    return status
