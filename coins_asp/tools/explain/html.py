"""The HTML form of a proof is a tree that unfolds in the report."""

from collections.abc import Sequence

from ...errors import CoinsError
from ...findings import Finding
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...reports.html import markup
from ...runtime.clock import Clock
from .jobs import prove_findings
from .model import Line

LEAST_SECONDS = 10.0
"""Proofs may take as long as the verdict did, and at least this long."""
MOST_LINES = 15_000
UNFOLDED_LEVELS = 2


def prove(
    clock: Clock, dataset: Dataset, profile: Profile, findings: Sequence[Finding]
) -> dict[Finding, str]:
    """The proofs of the first findings, as many as there is time and room for."""
    if not findings:
        return {}
    seconds = max(LEAST_SECONDS, sum(clock.phases.values()))
    try:
        found = prove_findings(clock, dataset, profile, findings, seconds, styled=markup.marked)
    except CoinsError:
        # The verdict stands, and the page says that it has no proofs.
        return {}
    room, proofs = MOST_LINES, {}
    for finding, explanation in zip(findings, found, strict=False):
        if (room := room - sum(1 for _ in explanation.tree.walk())) < 0:
            break
        proofs[finding] = f'<div class="tree">{_reasons(explanation.tree, 0)}</div>'
    return proofs


def _reasons(line: Line, level: int) -> str:
    return f"<ul>{''.join(_line(child, level) for child in line.children)}</ul>"


def _line(line: Line, level: int) -> str:
    note = line.note and f' <span class="note">{markup.phrase(line.note)}</span>'
    content = f'class="step {line.kind}">{markup.phrase(line.text)}{note}'
    if not line.children:
        return f"<li><div {content}</div></li>"
    return (
        f"<li><details{' open' * (level < UNFOLDED_LEVELS)}><summary {content}</summary>"
        f"{_reasons(line, level + 1)}</details></li>"
    )
