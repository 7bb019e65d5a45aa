"""The command `coins-asp repair`."""

import os
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from ..errors import CoinsError
from ..tools.repair.settings import Settings
from . import options
from .output import CONFORMS, VIOLATIONS, destination, in_colour

SYNTAXES = {
    ".nt": "ntriples",
    ".nq": "ntriples",
    **dict.fromkeys((".rdf", ".owl", ".xml"), "rdfxml"),
}
_NOT_WRITTEN = (".ccr", ".icdd", ".zip", ".json", ".jsonld")


@click.command()
@click.argument("path", metavar="INPUT", type=options.PATH)
@options.text_or_json
@click.option(
    "--alternatives",
    type=click.IntRange(min=0),
    default=Settings.alternatives,
    show_default=True,
    metavar="N",
    help="Further repairs to offer for each group of violations.",
)
@click.option(
    "--complete",
    is_flag=True,
    help="Leave no value for a person to supply, even if individuals must then go.",
)
@click.option(
    "--time-limit",
    type=click.FloatRange(min=0, min_open=True, max=1e9),
    default=Settings.time_limit,
    metavar="SECONDS",
    help=f"Stop searching, and report what was found.  [default: {Settings.time_limit:g}]",
)
@options.language
@options.rules
@options.no_semantics
@options.shapes
@options.constraints
@options.input_format
@options.terms
@options.judge
@options.running
def repair(
    path: Path,
    form: str,
    alternatives: int,
    complete: bool,
    time_limit: float,
    **given: Any,
) -> int:
    """Suggest corrections and smallest changes that make the model conform.

    The report goes to standard output. --output writes the repaired model: as RDF/XML to .rdf, .owl
    or .xml, as N-Triples to .nt, and otherwise as Turtle. INPUT is never changed, and the exit
    status is its verdict.
    """
    from ..tools.repair import writing

    common = options.Common.of(**given)
    chosen, output = common.profile(path), common.output
    syntax = _syntax(output, path, common.library) if output else None
    settings = Settings(time_limit, alternatives, may_supply=not complete)
    with common.destination(path, whole=True) if output else nullcontext() as stream:
        arguments = common.sources(path), chosen, settings, form, syntax
        written = common.run(str(path), writing.run, *arguments)
        if stream:
            stream.write(written.model)

    report = written.report.decode()
    if str(output) == "-":
        click.echo(report, err=True, nl=False, color=False)
    else:
        with destination(None, whole=False) as stream:
            stream.write(written.report if in_colour() else click.unstyle(report).encode())
    return CONFORMS if written.conforms else VIOLATIONS


def _syntax(output: Path, path: Path, libraries: tuple[Path, ...]) -> str:
    if (suffix := output.suffix.lower()) in _NOT_WRITTEN:
        raise CoinsError(f"{output}: --output takes the repaired model: name it .ttl, .nt or .rdf.")
    if str(output) != "-":
        target = Path(os.path.realpath(output))
        folders = [path, *(libraries if target.exists() else ())]
        if any(Path(os.path.realpath(folder)) in target.parents for folder in folders):
            raise CoinsError(f"{output}: --output would change an input.")
    return SYNTAXES.get(suffix, "turtle")
