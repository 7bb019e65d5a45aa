"""The command `coins-asp solve`."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..batch import Work, run_batch
from ..batch.summary import Line, summary
from ..engine.backends import DEFAULT_BACKEND, WORTH_DUCKDB
from ..errors import CoinsError
from ..profiles import Profile
from ..reports import formats
from ..reports.rendered import Rendered
from ..reports.stats import render as render_stats
from . import options
from .output import STATUS, complain
from .progress import Display
from .targets import Target, targets_of


@click.command()
@options.inputs
@options.reports
@options.order
@options.fail_on
@options.language
@options.rules
@options.semantics
@options.reasoning
@options.shapes
@options.constraints
@options.completeness
@options.sent
@options.backend
@options.input_format
@options.merge
@options.terms
@options.judge
@options.baseline
@options.libraries
@options.resources
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="Inputs to run at a time.  [default: 1; with --scheduler, all that its workers take]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster: tcp://host:8786.")
@click.option("--stats", is_flag=True, help="Time and atoms by phase and rule, on standard error.")
def solve(
    inputs: Sequence[Path],
    forms: Sequence[str],
    outputs: Sequence[Path],
    fail_on: str,
    jobs: int | None,
    scheduler: str | None,
    stats: bool,
    **given: Any,
) -> int:
    """Infer, then validate.

    Each INPUT is a .ccr or .icdd, an unpacked container, an RDF file, a folder of containers, or -
    for standard input.
    """
    common, targets = options.Common.of(**given), targets_of(outputs, forms)
    paths = common.inputs.each(inputs)
    profiles = common.profiles(paths)
    chosen = _heading(profiles.values())
    form, *more = dict.fromkeys(target.form for target in targets)
    work = Work(common.sources, profiles[paths[0]], form, common.child, profiles, more)
    lines, statuses = list[Line](), list[int]()

    is_text, is_batch = form == "text" and not more, len(paths) > 1

    def noted(reports: Iterable[Rendered]) -> Iterator[Rendered]:
        for path, report in zip(paths, reports, strict=True):
            if report.error and is_text and not is_batch and not report.warnings:
                raise CoinsError(report.error)
            if report.error:
                complain(report.error)
            lines.append(Line.of(str(path), report))
            statuses.append(STATUS[report.passes[fail_on]])
            yield report
            atoms = sum(x.atoms for x in report.steps.values() if x.phase == "ground")
            if atoms > WORTH_DUCKDB and chosen.backend == DEFAULT_BACKEND:
                complain(f"note: {path} would take less time and memory with --backend duckdb.")
            if stats:
                click.echo("\n".join(render_stats(str(path), report.steps)), err=True)

    with ExitStack() as stack:
        streams = [
            stack.enter_context(
                common.destination(*paths, whole=_is_spooled(x, is_batch), path=x.path)
            )
            for x in targets
        ]
        reports = stack.enter_context(run_batch(work, paths, Display(len(paths)), jobs, scheduler))
        # One report is whole before its first byte is written, so it needs no spooling.
        results, names = noted(reports if is_batch else list(reports)), list(map(str, paths))
        with ExitStack() as open_reports:
            writers = [
                open_reports.enter_context(
                    formats.writing(
                        stream, x.form, chosen, names, in_colour=x.in_colour, child=common.child
                    )
                )
                for x, stream in zip(targets, streams, strict=True)
            ]
            for report in results:
                for target, add in zip(targets, writers, strict=True):
                    add(report.in_format(target.form))
        for target, stream in zip(targets, streams, strict=True):
            if target.form == "text" and is_batch:
                table = summary(lines, chosen.language, in_colour=target.in_colour)
                stream.write(table.encode(errors="replace"))
    if is_batch and sys.stderr.isatty() and (outputs or not sys.stdout.isatty()):
        click.echo(summary(lines, chosen.language), err=True, nl=False)
    return max(statuses)


def _is_spooled(target: Target, is_batch: bool) -> bool:
    return target.form != "text" and (is_batch or sys.stdout.isatty())


def _heading(profiles: Iterable[Profile]) -> Profile:
    """The profile that heads the report: the first, under the titles of all."""
    first, *others = {profile.manifest.name: profile for profile in profiles}.values()
    if not others:
        return first
    title = "; ".join(profile.manifest.title for profile in (first, *others))
    return replace(first, manifest=replace(first.manifest, title=title))
