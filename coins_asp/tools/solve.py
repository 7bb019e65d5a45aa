"""The jobs of `solve`, `infer` and `query`. They end in text, so a large result stays in the child.

They import the engine when they run. The process that only names them does without it.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..containers.sources import Sources
from ..findings import ContainerFinding, Finding, Result
from ..profiles import Profile
from ..reports.rendered import Rendered, render
from ..runtime.clock import Clock

if TYPE_CHECKING:
    from coins_translator.sparql.source import Source

    from ..rdf.dataset import Dataset


def validate(clock: Clock, name: str, sources: Sources, profile: Profile, form: str) -> Rendered:
    from ..validation import jobs

    result, dataset = jobs.validate(clock, name, sources, profile)
    clock.announce("writing the report")
    return report(clock, result, dataset, profile, form)


def report(
    clock: Clock, result: Result, dataset: "Dataset", profile: Profile, form: str
) -> Rendered:
    """A result in one format, with proofs if the format shows any."""

    def prove(findings: Sequence[Finding]) -> dict[Finding, str]:
        from .explain import html

        return html.prove(clock, dataset, profile, findings)

    return render(result, profile, form, prove, clock.hand_over)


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
