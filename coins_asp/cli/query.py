"""The command `coins-asp query`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from coins_translator.sparql.source import Source

from ..rdf.parsed import Parsed
from ..rulesets.reading import read_text
from ..tools import solve
from . import options
from .output import warn


@click.command()
@click.argument("text", metavar="QUERY")
@click.argument("path", metavar="[INPUT]", type=options.PATH, required=False)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "ntriples", "turtle"]),
    default="text",
    help="SELECT and ASK give text or json. CONSTRUCT gives ntriples, or turtle if asked.",
)
@click.option(
    "--entail",
    default="none",
    show_default=True,
    metavar="REGIME|PROFILE",
    help="Infer first: with subclass, rdfs, owl2rl, or the rules of a profile.",
)
@click.option(
    "--graph",
    "graphs",
    multiple=True,
    type=options.PATH,
    metavar="FILE",
    help="A named graph, under the file's IRI. Repeatable.",
)
@options.switches
@options.own_rules
@options.backend
@options.input_format
@options.running
def query(
    text: str, path: Path | None, form: str, entail: str, graphs: tuple[Path, ...], **given: Any
) -> None:
    """Answer a SPARQL query through ASP.

    QUERY is a file, or the query itself. The default graph is INPUT's model with its library.
    """
    common = options.Common.of(profile=entail, **given)
    chosen = common.profile()
    is_file = os.path.lexists(text) or "{" not in text
    content, guesses = read_text(Path(text)) if is_file else (text, ())
    base = (Path(text) if is_file else Path("query")).resolve().as_uri()
    source = Source(content, text if is_file else "the query", base=base)
    sources = replace(common.sources(path or Parsed("nothing", (), {})), named_graphs=graphs)
    with common.destination(path, Path(text) if is_file else None, *graphs) as stream:
        result, findings = common.run(source.file, solve.query, source, sources, chosen, form)
        warn((*guesses, *findings))
        stream.write(result)
