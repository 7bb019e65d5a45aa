"""The jobs of `solve`, `infer` and `query`. They end in text, so a large result stays in the child.

They import the engine when they run. The process that only names them does without it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ..containers.sources import Sources
from ..findings import ContainerFinding, Finding, Result
from ..profiles import Profile
from ..reports.rendered import Rendered, render
from ..runtime.clock import Clock

if TYPE_CHECKING:
    from coins_translator.sparql.source import Source

    from ..rdf.dataset import Dataset


def validate(
    clock: Clock, name: str, sources: Sources, profile: Profile, form: str, *more: str
) -> Rendered:
    """The report in one format, with the chunks of any further ones."""
    from ..validation import jobs

    result, dataset = jobs.validate(clock, name, sources, profile)
    clock.announce("writing the report")
    # Proofs add to the clock, which the other formats report.
    result = replace(result, seconds=dict(result.seconds))
    others = {x: report(clock, result, dataset, profile, x, whole=True).chunks for x in more}
    return replace(report(clock, result, dataset, profile, form), others=others)


def report(
    clock: Clock,
    result: Result,
    dataset: "Dataset",
    profile: Profile,
    form: str,
    whole: bool = False,
) -> Rendered:
    """A result in one format, with proofs if that shows any. Unless `whole`, it is handed over."""

    def prove(findings: Sequence[Finding]) -> dict[Finding, str]:
        from .explain import html

        return html.prove(clock, dataset, profile, findings)

    return render(result, profile, form, prove, None if whole else clock.hand_over)


def infer(
    clock: Clock, sources: Sources, profile: Profile, include_stated: bool, syntax: str
) -> tuple[bytes, Sequence[ContainerFinding]]:
    from ..reports import triples
    from ..validation import jobs

    closure = jobs.infer(clock, sources, profile, include_stated)
    clock.announce("writing the triples")
    return triples.render(closure, syntax), closure.findings


def query(
    clock: Clock, source: "Source", sources: Sources, profile: Profile, form: str
) -> tuple[bytes, Sequence[ContainerFinding]]:
    from ..reports import solutions
    from ..validation import queries

    answered = queries.answer(clock, source, sources, profile)
    return solutions.render(answered.result, form), answered.findings
