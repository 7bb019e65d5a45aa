"""The rows that one result adds to the workbook. Each is a list in JSON, headed by its kind."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ...findings import Result
from ...messages import Words
from ...profiles import Profile
from .. import completeness, overview, provenance
from ..wording import Wording

FINDING = "finding"
"""The kind of a row for the sheet of findings. Any other is for the summary, and names a style."""
COLUMNS = {
    **{"state": 11, "severity": 14, "source": 12, "rule": 22},
    **{"label": 30, "object": 42, "cause": 70, "detail": 60, "focus": 60, "input": 40},
}
"""Those of the findings, with their widths."""
MOST_CAUSES = 1000
_MOODS = {True: "good", False: "bad", None: "doubt"}

Row = Sequence[str | int]


def render(result: Result, profile: Profile) -> Iterator[str]:
    say, parts = Words(profile.language, "report"), overview.parts_of(result)
    causes = Counter[tuple[str, ...]]()
    for row in _findings(result, parts, profile, say):
        state, severity, source, rule, *_, cause, _, _ = row
        if state != overview.state_word("fixed", say):
            causes[severity, source, rule, cause] += 1
        yield _line((FINDING, *row, result.input))
    yield from map(_line, _summary(result, parts, profile, say))
    yield from map(_line, _causes(causes, say))


def _line(row: Row) -> str:
    return json.dumps(row) + "\n"


def _findings(
    result: Result, parts: overview.Parts, profile: Profile, say: Words
) -> Iterator[tuple[str, ...]]:
    """Violations come before warnings, and what is new before what is known."""
    wording, glossary, word = Wording(profile, result.glossary), result.glossary, cache(say)
    state = cache(lambda state: overview.state_word(state, say) if state else "")

    def kind(own: str | None, severity: str, source: str, rule: str) -> tuple[str, ...]:
        return state(own), word(f"severity.{severity}"), word(f"source.{source}"), rule

    def on_files(*, violations: bool) -> Iterator[tuple[str, ...]]:
        for x in (x for x in result.container if (x.severity == "violation") == violations):
            cause = word("verdict.unchecked") if x.unchecked else ""
            about = "", x.path or "", cause, x.message, ""
            yield *kind(x.state, x.severity, "files", x.check), *about

    yield from on_files(violations=True)
    for finding in (x for findings in parts.values() for x in findings):
        node = glossary.object_of(finding.focus)
        yield (
            *kind(result.state_of(finding), finding.severity, finding.source, finding.rule),
            glossary.labels.get(node, ""),
            glossary.names.get(node, node),
            wording.cause(finding),
            wording.within_object(finding),
            _bare(finding.focus),
        )
    yield from on_files(violations=False)
    for gone in overview.fixed_of(result):
        focus = _bare(gone.focus)
        yield (
            *kind("fixed", gone.severity, gone.source, gone.rule),
            "",
            focus,
            "",
            gone.message,
            focus,
        )


def _bare(term: str) -> str:
    return term[1:-1] if term[:1] + term[-1:] == "<>" else term


def _summary(result: Result, parts: overview.Parts, profile: Profile, say: Words) -> Iterator[Row]:
    verdict = overview.verdict(result.conforms, say).capitalize()
    mood = "doubt" if result.conforms and result.unchecked else _MOODS[result.conforms]
    yield mood, verdict, result.input
    if result.error is not None:
        yield "plain", "", overview.reason(result)
    else:
        yield (
            "plain",
            "",
            ", ".join(overview.tally(result, parts, say)) or say("verdict.no-violations"),
        )
    yield from (("plain", "", sentence) for sentence in overview.since(result, say))
    if result.completeness:
        yield from (("plain",), ("heading", say("heading.completeness")))
        yield from (("plain", "", x) for x in completeness.as_lines(result.completeness, say))
    if record := list(provenance.rows(result, profile)):
        yield from (("plain",), ("heading", say("heading.provenance")))
        for role, name, digest in record:
            yield "plain", role, name + (digest and f"\nSHA-256 {digest}")
    yield ("plain",)


def _causes(causes: Counter[tuple[str, ...]], say: Words) -> Iterator[Row]:
    """The violations first, each kind by frequency."""
    if not causes:
        return
    yield "heading", *(say(f"column.{x}") for x in ("rule", "cause", "cases", "severity", "source"))
    ranked = sorted(causes.most_common(), key=lambda x: x[0][0] != say("severity.violation"))
    for (severity, source, rule, cause), count in ranked[:MOST_CAUSES]:
        yield "plain", rule, cause, count, severity, source
    if rest := ranked[MOST_CAUSES:]:
        yield "plain", "", say("count.more-causes", n=len(rest)), sum(n for _, n in rest)
    yield ("plain",)
