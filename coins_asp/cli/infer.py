"""`coins-asp infer`"""

from collections.abc import Sequence
from pathlib import Path

import click

from ..engine.process import Child
from ..profiles import load_profile
from ..reading.delivery import Sources
from ..reading.inputs import about, check_libraries
from ..reports import rendered
from . import options
from .output import complain, destination
from .progress import Display


@click.command()
@click.argument("path", metavar="INPUT", type=options.PATH)
@click.option("--all", "include_stated", is_flag=True, help="Write the stated triples too.")
@click.option(
    "--format",
    "syntax",
    type=click.Choice(["ntriples", "turtle"]),
    help="[default: turtle if --output ends in .ttl, else ntriples]",
)
@options.reasoning
def infer(
    path: Path,
    include_stated: bool,
    syntax: str | None,
    profile: str,
    schema: tuple[Path, ...],
    library: tuple[Path, ...],
    with_rule: Sequence[str],
    without_rule: Sequence[str],
    rules: Sequence[Path],
    output: Path | None,
    timeout: float | None,
    max_memory: int | None,
) -> None:
    """Write the triples that a profile infers, from the model and from its library."""
    chosen = load_profile(profile, with_rule, without_rule, rules)
    check_libraries(schema, library)
    syntax = syntax or ("turtle" if output and output.suffix.lower() == ".ttl" else "ntriples")
    display = Display(1)
    with destination(output, [path, *schema, *rules], whole=False) as stream:
        with display.shown(), display.working_on(str(path)) as announce, about(str(path)):
            triples, findings = Child(timeout, max_memory, announce).run(
                rendered.infer, Sources(path, schema, library), chosen, include_stated, syntax
            )
        for finding in findings:
            complain(f"warning: {finding.path}: {finding.message}")
        stream.write(triples)
