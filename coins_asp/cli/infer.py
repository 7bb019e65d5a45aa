"""The command `coins-asp infer`."""

from pathlib import Path
from typing import Any

import click

from ..tools import solve
from . import options
from .output import warn


@click.command()
@options.inputs
@click.option("--all", "include_stated", is_flag=True, help="Write the stated triples too.")
@click.option(
    "--format",
    "syntax",
    type=click.Choice(["ntriples", "turtle"]),
    help="[default: turtle if --output ends in .ttl, else ntriples]",
)
@options.rules
@options.semantics
@options.reasoning
@options.shapes
@options.backend
@options.input_format
@options.merge
@options.terms
@options.running
def infer(inputs: tuple[Path, ...], include_stated: bool, syntax: str | None, **given: Any) -> None:
    """Write the triples that a profile infers, from the model and from its library."""
    common = options.Common.of(**given)
    path = common.inputs.one(inputs)
    chosen, output = common.profile(path), common.output
    syntax = syntax or ("turtle" if output and output.suffix.lower() == ".ttl" else "ntriples")
    with common.destination(path) as stream:
        arguments = common.sources(path), chosen, include_stated, syntax
        triples, findings = common.run(str(path), solve.infer, *arguments)
        warn(findings)
        stream.write(triples)
