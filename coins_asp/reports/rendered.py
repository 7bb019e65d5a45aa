"""Jobs that end in finished text, so that a large result never has to leave the child process.

They import the engine when they run. The process that only names them does without it.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..containers.sources import Sources
from ..findings import ContainerFinding, Result, Step
from ..profiles import Profile
from ..runtime.clock import Clock
from . import formats
from .language import translated

if TYPE_CHECKING:
    from coins_translator.sparql.source import Source

    from ..rdf.dataset import Dataset

_CHUNK = 100_000


@dataclass(frozen=True)
class Rendered:
    conforms: bool | None
    error: str | None
    chunks: Sequence[bytes]
    steps: dict[str, Step] = field(default_factory=dict)
    violations: Mapping[str, int] = field(default_factory=dict)
    """By rule, and by check on the files."""
    warnings: int = 0


def render(
    result: Result, profile: Profile, form: str, run: tuple[Clock, "Dataset"] | None = None
) -> Rendered:
    """With the `run` that found the result, a format can add proofs, and chunks be handed over."""
    chosen, worded = formats.named(form), translated(result, profile.language)
    if run and chosen.render_with_proofs:
        pieces = chosen.render_with_proofs(worded, profile, *run)
    else:
        pieces = chosen.render(worded, profile)
    chunks: list[bytes] = []
    keep = (run and run[0].hand_over) or chunks.append
    for chunk in _chunks(pieces):
        keep(chunk)
    violations = Counter(x.check for x in result.container if x.severity == "violation")
    violations.update(result.counts)
    warnings = sum(x.severity == "warning" for x in result.container)
    warnings += len(result.findings) - sum(result.counts.values())
    return Rendered(result.conforms, result.error, chunks, dict(result.steps), violations, warnings)


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    waiting, size = [], 0
    for piece in pieces:
        waiting.append(piece)
        if (size := size + len(piece)) >= _CHUNK:
            yield "".join(waiting).encode(errors="replace")
            waiting, size = [], 0
    if size:
        yield "".join(waiting).encode(errors="replace")


def validate(clock: Clock, name: str, sources: Sources, profile: Profile, form: str) -> Rendered:
    from ..validation import jobs

    result, dataset = jobs.validate(clock, name, sources, profile)
    clock.announce("writing the report")
    return render(result, profile, form, (clock, dataset))


def infer(
    clock: Clock, sources: Sources, profile: Profile, include_stated: bool, syntax: str
) -> tuple[bytes, Sequence[ContainerFinding]]:
    from ..validation import jobs
    from . import triples

    closure = jobs.infer(clock, sources, profile, include_stated)
    clock.announce("writing the triples")
    return triples.render(closure, syntax), closure.findings


def query(
    clock: Clock, source: "Source", sources: Sources, profile: Profile, form: str
) -> tuple[bytes, Sequence[ContainerFinding]]:
    from ..validation import queries
    from . import solutions

    answered = queries.answer(clock, source, sources, profile)
    return solutions.render(answered.result, form), answered.findings
