"""The command `coins-asp verify`."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..containers.formats import containers_in
from ..errors import CoinsError
from ..tools.prove.report import Equivalence
from ..tools.search.partial import seconds_for
from ..tools.search.programs import resolve_checks
from ..tools.verify import report as agreement
from ..tools.verify.engines import ENGINES
from ..tools.verify.exhaustive import default_bound, verify_all
from ..tools.verify.jobs import verify_input, verify_random
from ..tools.verify.proof import prove_twin
from ..tools.verify.report import Exhaustion, Verification
from ..tools.verify.runs import Sides
from . import bounds, options
from .output import complain, warn


@click.command()
@click.argument("inputs", metavar="[INPUT...]", nargs=-1, type=options.PATH)
@click.option("--engine", type=click.Choice(ENGINES), default=ENGINES[0], show_default=True)
@click.option(
    "--random", "count", type=click.IntRange(min=1), metavar="N", help="Try N generated graphs."
)
@click.option("--seed", type=int, default=0, show_default=True, help="For --random.")
@click.option("--exhaustive", is_flag=True, help="Search all graphs within a bound.")
@click.option("--prove", is_flag=True, help="Prove agreement for graphs of any size, with z3.")
@click.option(
    "--rule",
    "checks",
    multiple=True,
    metavar="NAME",
    help="For --exhaustive and --prove: only this check. Repeatable.",
)
@bounds.options
@options.text_or_json
@options.profile
@options.entail
@options.switches
@options.no_semantics
@options.running
def verify(
    inputs: Sequence[Path],
    engine: str,
    count: int | None,
    seed: int,
    exhaustive: bool,
    prove: bool,
    checks: Sequence[str],
    form: str,
    **given: Any,
) -> int:
    """Run a profile as SPARQL and as ASP, and report where they differ.

    Exit status: 0 they agree, 1 they differ, 2 no verdict or undecided.
    """
    if not inputs and not count and not exhaustive and not prove:
        raise click.UsageError("give an INPUT, --random N, --exhaustive or --prove.")
    if checks and not exhaustive and not prove:
        raise click.UsageError("--rule narrows --exhaustive or --prove.")
    bound = bounds.taken(given, is_search=exhaustive, when="with --exhaustive")
    common = options.Common.of(**given)
    chosen = common.profile()
    sides = Sides.of(chosen, engine)
    warn(chosen.warnings)
    paths = [path for each in inputs for path in containers_in(each)]

    only = resolve_checks([chosen], checks)

    jobs: list[tuple[str, Callable[[str], Verification | Equivalence]]] = [
        (
            str(x),
            lambda name: common.run(name, verify_input, name, common.sources(Path(name)), sides),
        )
        for x in paths
    ]
    if count:
        jobs.append(
            ("generated graphs", lambda x: common.run(x, verify_random, count, seed, sides))
        )
    if exhaustive:
        search = (
            Exhaustion.stopped_by,
            verify_all,
            sides,
            replace(default_bound(sides), **bound),
            only,
        )
        jobs.append(("the search", lambda x: bounds.run_to_a_limit(common, x, *search)))
    if prove:
        proof = Equivalence.stopped_by, prove_twin, sides, only, seconds_for(common.child)
        jobs.append(("the proof", lambda x: bounds.run_to_a_limit(common, x, *proof)))

    def outcomes() -> Iterator[Verification | Equivalence | tuple[str, str]]:
        for name, job in jobs:
            try:
                yield job(name)
            except CoinsError as error:
                complain(str(error))
                yield name, str(error)

    results = list(outcomes())
    verdicts = [result for result in results if not isinstance(result, tuple)]
    if verdicts or form == "json":
        with common.destination(*paths) as stream:
            report = (
                agreement.as_json(results, chosen)
                if form == "json"
                else agreement.as_text(verdicts)
            )
            stream.write(report.encode(errors="replace"))
    return bounds.status(None if isinstance(x, tuple) else x.agrees for x in results)
