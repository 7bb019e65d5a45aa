"""The command `coins-asp compare`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..containers.formats import containers_in
from ..errors import CoinsError
from ..runtime.process import DEFAULT_TIMEOUT
from ..tools.compare import report
from ..tools.compare.comparison import Comparison
from ..tools.compare.counterexamples import compare_all
from ..tools.compare.inputs import compare_input
from ..tools.compare.proof import prove_pair
from ..tools.compare.sides import load_pair
from ..tools.prove.report import Equivalence
from ..tools.search.bound import Bound
from ..tools.search.partial import seconds_for
from . import bounds, options
from .output import complain, warn


@click.command()
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@click.argument("inputs", metavar="[INPUT...]", nargs=-1, type=options.PATH)
@click.option(
    "--rule", "checks", multiple=True, metavar="NAME", help="Compare only this check. Repeatable."
)
@click.option("--prove", is_flag=True, help="Prove agreement for graphs of any size, with z3.")
@bounds.options
@options.text_or_json
@options.entail
@options.switches
@options.own_rules
@options.semantics
@options.reasoning
@options.shapes
@options.constraints
@options.running
def compare(
    first: str,
    second: str,
    inputs: Sequence[Path],
    checks: Sequence[str],
    prove: bool,
    form: str,
    **given: Any,
) -> int:
    """Show where two profiles differ, or search for a graph on which they do.

    With inputs, it lists the triples and violations that only one side gives, and the rules that
    they are due to. Without, it searches for a smallest graph that one side fails and the other
    passes. With --prove, it proves that no graph of any size tells them apart.

    A side is a profile or a profile file, with any options of its own in the same argument. Outside
    the sides, those options hold for both.

    \b
      coins-asp compare lite lite-eq bridge.ccr
      coins-asp compare strict 'strict --entail rdfs' data.ttl
      coins-asp compare lite 'lite --without-rule cax-sco' --rule COINS-minCar
      coins-asp compare lite 'lite --without-rule cls-uni' --prove

    Exit status: 0 no difference, 1 differences, 2 no verdict or undecided.
    """
    if inputs and prove:
        raise click.UsageError("--prove is about every graph, so it takes no INPUT.")
    is_search = not inputs and not prove
    bound = bounds.taken(given, is_search=is_search, when="without an INPUT or --prove")
    common = options.Common.of(**given)
    if not inputs and (common.schema or common.library):
        raise click.UsageError(
            "--schema and --library need an INPUT: the search makes its own library."
        )
    pair, common.child = load_pair(common.child, (first, second), common.spec, checks)
    warn(dict.fromkeys(x for profile in pair.profiles for x in profile.warnings))
    paths = [path for each in inputs for path in containers_in(each)]

    def outcomes() -> Iterator[Comparison | Equivalence | tuple[str | None, str]]:
        for path in paths if inputs else [None]:
            try:
                if path:
                    found = common.run(
                        str(path), compare_input, str(path), common.sources(path), pair
                    )
                    warn(
                        replace(x, path=f"{path}: {x.path}" if x.path else str(path))
                        for x in found._warnings
                    )
                    yield found
                elif prove:
                    job = Equivalence.stopped_by, prove_pair, pair, seconds_for(common.child)
                    yield bounds.run_to_a_limit(common, "the proof", *job)
                else:
                    timeout = common.child.timeout or DEFAULT_TIMEOUT
                    yield common.run("the search", compare_all, pair, Bound(**bound), timeout)
            except CoinsError as error:
                complain(str(error))
                yield str(path) if path else None, str(error)

    results = list(outcomes())
    verdicts = [result for result in results if isinstance(result, Comparison)]
    if form == "json":
        text = report.as_json(pair.titles, results)
    else:
        text = report.as_text(verdicts) if verdicts else ""
        text += "".join(f"{x!r}\n" for x in results if isinstance(x, Equivalence))
    if text:
        with common.destination(*paths, *pair.files) as stream:
            stream.write(text.encode(errors="replace"))
    return bounds.status(None if isinstance(x, tuple) else x.equal for x in results)
