"""The command `coins-asp translate`."""

from pathlib import Path
from typing import Any

import click

from coins_translator.sparql.profile_file import write_xml

from ..tools import translate as program
from ..tools.verify.twin import queries_of
from . import options
from .output import warn


@click.command()
@click.argument("profile", metavar="PROFILE")
@click.option(
    "--with",
    "path",
    type=options.PATH,
    metavar="INPUT",
    help="Add the facts of this input, so that stock clingo runs the program.",
)
@click.option("--planned", is_flag=True, help="Show the program after the passes.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["lp", "xml"]),
    default="lp",
    show_default=True,
    help="xml is the profile in SPARQL, in the official format.",
)
@options.entail
@options.switches
@options.own_rules
@options.no_semantics
@options.shapes
@options.constraints
@options.running
def translate(path: Path | None, planned: bool, form: str, **given: Any) -> None:
    """Print a profile as a logic program.

    PROFILE is a built-in profile, a profile file, or a file of rules or queries.
    """
    common = options.Common.of(**given)
    chosen, spec = common.profile(path), common.spec
    if form == "xml" and (path or planned or spec.rules or any(spec.graphs.values())):
        raise click.UsageError(
            "--format xml takes no --with, --planned, --rules, --shapes or --constraints."
        )
    with common.destination(path) as stream:
        if form == "xml":
            text = write_xml(queries_of(chosen))
        else:
            sources = common.sources(path) if path else None
            text = common.run(str(path or spec.base), program.translate, chosen, sources, planned)
        warn(chosen.warnings)
        stream.write(text.encode(errors="replace"))
