"""The command `coins-asp quality`."""

import os
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import click

from ..errors import CoinsError
from ..findings import Result
from ..profiles.built_in import TABLE_PROFILE
from ..runtime.clock import Clock
from ..tools.quality import jobs, report
from ..tools.quality.layout import Dialect
from ..tools.quality.metadata import Metadata
from . import options
from .output import STATUS, complain, destination
from .targets import targets_of

_OF_DIALECT = ("encoding", "delimiter", "header_row", "decimal", "dates", "sheet")


def _character(text: str) -> str:
    if len(text := {"tab": "\t", "\\t": "\t"}.get(text, text)) != 1 or text in '\r\n"':
        raise ValueError("give one character, or the word tab.")
    return text


@click.command()
@click.argument("inputs", metavar="TABLE...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "--metadata", type=options.PATH, metavar="FILE", help="CSVW metadata: types and demands."
)
@click.option(
    "--rdf",
    type=options.PATH,
    metavar="FILE",
    help="Write the tables and their statistics as Turtle, or as N-Triples to a .nt file.",
)
@click.option("--sheet", metavar="NAME", help="Of a workbook.  [default: the first with a table]")
@click.option("--encoding", metavar="NAME", help="Such as cp1250, if it is not Unicode or cp1252.")
@click.option("--delimiter", type=_character, metavar="CHARACTER", help="Such as ; or tab.")
@click.option(
    "--header-row", type=click.IntRange(min=0), metavar="N", help="0 if there is no header."
)
@click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read 1.234.")
@click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="How to read 01/02/2024.")
@options.reports
@options.order
@options.fail_on
@options.language
@options.switches
@options.own_rules
@options.libraries
@options.resources
def quality(
    inputs: Sequence[Path],
    metadata: Path | None,
    rdf: Path | None,
    forms: Sequence[str],
    outputs: Sequence[Path],
    fail_on: str,
    **given: Any,
) -> int:
    """Find the faults in tables, give their statistics, and rank them.

    A TABLE is a CSV file or an .xlsx workbook.
    The encoding, delimiter, header and spellings are worked out where the file settles them.
    """
    given["decimal"] = {"point": ".", "comma": ","}.get(given["decimal"])
    dialect = Dialect(**{name: given.pop(name) for name in _OF_DIALECT})
    common, paths = options.Common.of(profile=TABLE_PROFILE, **given), list(dict.fromkeys(inputs))
    targets = targets_of(outputs, forms)
    if rdf and any(os.path.realpath(rdf) == target.place for target in targets):
        raise click.UsageError("--rdf and the report cannot go to the same place.")
    profile, demands = common.profile(), Metadata(metadata) if metadata else None

    def assessed(path: Path) -> jobs.Assessment:
        arguments = path, common.sources(path), profile, demands, dialect, bool(rdf)
        try:
            return common.run(str(path), jobs.assess, *arguments)
        except CoinsError as error:
            if all(x.form == "text" for x in targets) and len(paths) == 1:
                raise
            complain(str(error))
            return jobs.Assessment(Result(str(path), str(error), seconds=Clock().phases))

    protected = [*paths, *filter(None, [metadata]), *common.schema, *common.spec.files]
    with ExitStack() as stack:
        streams = [
            stack.enter_context(common.destination(*protected, path=x.path)) for x in targets
        ]
        tables = list(map(assessed, paths))
        read = {x.result.input: x.statistics for x in tables if x.statistics}
        ranking = common.run("ranking", jobs.rank, read) if len(read) > 1 else []
        for target, stream in zip(targets, streams, strict=True):
            how = target.form, target.in_colour, common.child
            stream.write(report.render(tables, ranking, profile, *how))
        if rdf and len(read) < len(tables):
            complain(f"{rdf} was not written, because a table has no verdict.")
        elif rdf:
            syntax = "ntriples" if rdf.suffix.lower() == ".nt" else "turtle"
            triples = report.as_rdf(tables, ranking, syntax)
            stack.enter_context(destination(rdf, protected)).write(triples)
    return max(STATUS[table.result.passes(fail_on)] for table in tables)
