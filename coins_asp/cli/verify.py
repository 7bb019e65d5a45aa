"""`coins-asp verify`"""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from ..containers.formats import containers_in
from ..errors import CoinsError
from ..tools.search.programs import resolve_checks
from ..tools.verify import report as agreement
from ..tools.verify.engines import ENGINES
from ..tools.verify.exhaustive import verify_all
from ..tools.verify.jobs import verify_input, verify_random
from ..tools.verify.report import Verification
from ..tools.verify.runs import Sides
from . import bounds, options
from .output import CONFORMS, NO_VERDICT, VIOLATIONS, complain, warn

_Job = tuple[str, Callable[..., Verification], tuple[object, ...]]


@click.command()
@click.argument("inputs", metavar="[INPUT...]", nargs=-1, type=options.PATH)
@click.option("--engine", type=click.Choice(ENGINES), default=ENGINES[0], show_default=True)
@click.option(
    "--random", "count", type=click.IntRange(min=1), metavar="N", help="Try N generated graphs."
)
@click.option("--seed", type=int, default=0, show_default=True, help="For --random.")
@click.option("--exhaustive", is_flag=True, help="Search all graphs within a bound.")
@click.option(
    "--rule",
    "checks",
    multiple=True,
    metavar="NAME",
    help="For --exhaustive: only this check. Repeatable.",
)
@bounds.options
@click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text", show_default=True
)
@options.profile
@options.entail
@options.switches
@options.running
def verify(
    inputs: Sequence[Path],
    engine: str,
    count: int | None,
    seed: int,
    exhaustive: bool,
    checks: Sequence[str],
    form: str,
    **given: Any,
) -> int:
    """Run a profile as SPARQL and as ASP, and report where they differ.

    Exit status: 0 they agree, 1 they differ, 2 no verdict.
    """
    if not inputs and not count and not exhaustive:
        raise click.UsageError("give an INPUT, --random N, or --exhaustive.")
    if checks and not exhaustive:
        raise click.UsageError("--rule narrows the search, which runs with --exhaustive.")
    bound = bounds.taken(given, is_search=exhaustive, when="with --exhaustive")
    common = options.Common.of(**given)
    chosen = common.profile()
    sides = Sides.of(chosen, engine)
    warn(chosen.warnings)
    paths = [path for each in inputs for path in containers_in(each)]

    jobs: list[_Job] = [(str(x), verify_input, (str(x), common.sources(x), sides)) for x in paths]
    if count:
        jobs.append(("generated graphs", verify_random, (count, seed, sides)))
    if exhaustive:
        jobs.append(("the search", verify_all, (sides, bound, resolve_checks([chosen], checks))))

    def outcomes() -> Iterator[Verification | tuple[str, str]]:
        for name, job, arguments in jobs:
            try:
                yield common.run(name, job, *arguments)
            except CoinsError as error:
                complain(str(error))
                yield name, str(error)

    results = list(outcomes())
    verdicts = [result for result in results if isinstance(result, Verification)]
    if verdicts or form == "json":
        with common.destination(*paths) as stream:
            report = (
                agreement.as_json(results, chosen)
                if form == "json"
                else agreement.as_text(verdicts)
            )
            stream.write(report.encode(errors="replace"))
    if len(verdicts) < len(results):
        return NO_VERDICT
    return CONFORMS if all(verdict.agrees for verdict in verdicts) else VIOLATIONS
