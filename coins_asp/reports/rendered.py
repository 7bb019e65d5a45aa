"""A result as finished text, which is all that leaves the process that found it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..findings import FAIL_ON, Result, Step
from ..profiles import Profile
from . import formats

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
    unchecked: bool = False
    passes: Mapping[str, bool | None] = field(default_factory=dict)
    """By the lightest severity that fails."""
    others: Mapping[str, Sequence[bytes]] = field(default_factory=dict)
    """The chunks of further formats."""

    def in_format(self, form: str) -> "Rendered":
        return replace(self, chunks=self.others.get(form, self.chunks))


def render(
    result: Result,
    profile: Profile,
    form: str,
    prove: formats.Prove | None = None,
    hand_over: Callable[[bytes], None] | None = None,
) -> Rendered:
    """With `hand_over`, that gets the chunks as they are written, and the result has none."""
    chosen, worded = formats.named(form), result.in_language(profile.language)
    if prove and chosen.render_with_proofs:
        pieces = chosen.render_with_proofs(worded, profile, prove)
    else:
        pieces = chosen.render(worded, profile)
    chunks: list[bytes] = []
    keep = hand_over or chunks.append
    for chunk in _chunks(pieces):
        keep(chunk)
    violations = Counter(x.check for x in result.container if x.severity == "violation")
    violations.update(result.counts)
    warnings = sum(x.severity == "warning" for x in result.container)
    warnings += len(result.findings) - sum(result.counts.values())
    counts = dict(result.steps), violations, warnings
    passes = {severity: result.passes(severity) for severity in FAIL_ON}
    return Rendered(result.conforms, result.error, chunks, *counts, result.unchecked, passes)


def _chunks(pieces: Iterable[str]) -> Iterator[bytes]:
    waiting, size = [], 0
    for piece in pieces:
        waiting.append(piece)
        if (size := size + len(piece)) >= _CHUNK:
            yield "".join(waiting).encode(errors="replace")
            waiting, size = [], 0
    if size:
        yield "".join(waiting).encode(errors="replace")
