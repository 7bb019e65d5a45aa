"""The command `coins-asp explain`."""

from pathlib import Path
from typing import Any

import click

from . import options
from .output import CONFORMS, VIOLATIONS, in_colour, warn

FORMATS = ("text", "json", "svg")


@click.command()
@options.inputs
@click.option(
    "--focus",
    metavar="IRI|LABEL",
    help="Prove the findings on this node, such as :deck-1 or 'North deck'.",
)
@click.option(
    "--triple", metavar="'S P O'", help="Prove this triple, or say why it does not follow."
)
@click.option(
    "--only",
    multiple=True,
    metavar="RULE",
    help="With --focus: only the findings of this check. Repeatable.",
)
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    default=20,
    show_default=True,
    metavar="N",
    help="With --focus: prove this many findings at most.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(FORMATS),
    help="[default: json or svg if --output ends in that, else text]",
)
@options.language
@options.rules
@options.no_semantics
@options.shapes
@options.constraints
@options.sent
@options.input_format
@options.merge
@options.terms
@options.judge
@options.running
def explain(
    inputs: tuple[Path, ...],
    focus: str | None,
    triple: str | None,
    only: tuple[str, ...],
    limit: int,
    form: str | None,
    **given: Any,
) -> int:
    """Prove the violations of a node, or a triple, down to the stated triples.

    Terms are written as in Turtle, with the input's own prefixes. Exit status: 0 if the node has
    no violation or the triple follows, 1 if not, 2 no verdict.
    """
    from ..tools.explain import command

    if (focus is None) == (triple is None):
        raise click.UsageError("give either --focus or --triple.")
    if only and focus is None:
        raise click.UsageError("--only goes with --focus.")
    common = options.Common.of(**given)
    path = common.inputs.one(inputs)
    chosen, question = common.profile(path), command.Question(focus, triple, only, limit)
    suffix = common.output.suffix.lower()[1:] if common.output else ""
    form = form or (suffix if suffix in FORMATS else "text")
    with common.destination(path) as stream:
        arguments = str(path), common.sources(path), chosen, question, form
        explained = common.run(str(path), command.explain, *arguments)
        warn(explained.warnings)
        text = explained.output if in_colour(common.output) else click.unstyle(explained.output)
        stream.write(text.encode(errors="replace"))
    return CONFORMS if explained.is_fine else VIOLATIONS
