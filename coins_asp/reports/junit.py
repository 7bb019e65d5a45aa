"""The report for a build server: a test suite for each input, a test case for each check."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence, Sized
from typing import NamedTuple, TypeVar

from ..findings import ContainerFinding, Finding, Result, State
from ..messages import Words
from ..profiles import Profile
from . import completeness, overview
from .escaping import xml_text
from .formats import Format
from .wording import Wording

F = TypeVar("F", Finding, ContainerFinding)

MOST_LISTED = 100
"""For each test case. Build servers cut off or refuse long texts."""


class _Case(NamedTuple):
    name: str
    outcome: str = ""
    """The element that says so: failure, error or skipped. Nothing if it passed."""
    message: str = ""
    lines: Sequence[str] = ()
    remarks: Sequence[str] = ()


def _opening(profile: Profile, inputs: Sequence[str]) -> str:
    name = xml_text(overview.title(profile, Words(profile.language, "report")))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="{name}">\n'


def render(result: Result, profile: Profile) -> Iterator[str]:
    cases, name = list(_cases(result, profile)), xml_text(result.input)
    outcomes = Counter(case.outcome for case in cases)
    yield (
        f'  <testsuite name="{name}" tests="{len(cases)}" failures="{outcomes["failure"]}" '
        f'errors="{outcomes["error"]}" skipped="{outcomes["skipped"]}" '
        f'time="{sum(result.seconds.values()):.3f}">\n'
    )
    if result.completeness:
        yield from completeness.as_junit(result.completeness)
    for case in cases:
        yield f'    <testcase classname="{name}" name="{xml_text(case.name)}">'
        if case.outcome:
            kind = "" if case.outcome == "skipped" else f' type="{xml_text(case.name)}"'
            yield f'\n      <{case.outcome} message="{xml_text(case.message)}"{kind}>'
            yield "\n".join(map(xml_text, case.lines)) + f"</{case.outcome}>\n    "
        if case.remarks:
            yield "<system-out>" + "\n".join(map(xml_text, case.remarks)) + "</system-out>"
        yield "</testcase>\n"
    yield "  </testsuite>\n"


def _cases(result: Result, profile: Profile) -> Iterator[_Case]:
    if result.error is not None:
        yield _Case("verdict", "error", overview.reason(result), [result.error])
        return
    say, wording = Words(profile.language, "report"), Wording(profile, result.glossary)
    if result.unchecked:
        yield _Case("unchecked", "skipped", say("verdict.unchecked"))
    if result.container or result.is_container:
        yield _case("files", result.container, _on_files, lambda x: x.state, say)
    found = overview.by_frequency(result.findings, lambda finding: finding.rule)
    ran = overview.rules_ran(result)
    for rule in sorted({*overview.checks_of(profile), *found}):
        if ran:
            yield _case(rule, found.get(rule, []), wording.message, result.state_of, say)
        else:
            yield _Case(rule, "skipped", say("state.no-model"))
    if result.changes:
        fixed = result.changes.fixed
        word = overview.state_word("fixed", say)
        lines = (f"{word}: {x.rule}: {overview.fixed_words(x)}" for x in fixed[:MOST_LISTED])
        yield _Case("baseline", remarks=[*overview.since(result, say), *lines, *_more(fixed, say)])


def _on_files(finding: ContainerFinding) -> str:
    return f"{finding.check}: {finding.path}: {finding.message}"


def _case(
    name: str,
    findings: Sequence[F],
    word: Callable[[F], str],
    state: Callable[[F], State | None],
    say: Words,
) -> _Case:
    """As for the exit status, a violation that the baseline has is no failure."""
    failures: list[F] = [x for x in findings if x.severity == "violation" and state(x) != "known"]
    others: list[F] = [x for x in findings if x.severity != "violation" or state(x) == "known"]

    def line(finding: F) -> str:
        own = state(finding)
        return f"{overview.state_word(own, say)}: {word(finding)}" if own else word(finding)

    return _Case(
        name,
        "failure" if failures else "",
        say("count.violations", n=len(failures)),
        [*map(line, failures[:MOST_LISTED]), *_more(failures, say)],
        [
            *(f"{say('severity.' + x.severity)}: {line(x)}" for x in others[:MOST_LISTED]),
            *_more(others, say),
        ],
    )


def _more(listed: Sized, say: Words) -> list[str]:
    rest = len(listed) - MOST_LISTED
    return [say("left-out.see-csv", n=rest)] if rest > 0 else []


FORMAT = Format(render, _opening, closing=lambda profile, verdicts: "</testsuites>\n")
