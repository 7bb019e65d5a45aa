"""The report for people: each cause once, then a few of those that it affects."""

import textwrap
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from ..findings import ContainerFinding, Finding, Fixed, Result
from ..messages import ENGLISH, Words
from ..profiles import Profile
from . import completeness, overview
from .escaping import printable
from .formats import Format
from .overview import by_frequency
from .wording import Wording

WIDTH = 100
WIDEST_COLUMN = 48


class _Most(NamedTuple):
    causes: int
    """For each rule."""
    examples: int
    objects: int


_MOST = {"model": _Most(10, 5, 100), "library": _Most(3, 3, 10), "warnings": _Most(5, 30, 30)}
_MOST_FILES = 5
_MOST_FIXED = 5
_MOST_OF_OBJECT = 20


def _styled(text: str, style: str) -> str:
    """With the escapes of a terminal. Importing click for this would slow down the child."""
    code = {"bold": 1, "red": 31, "green": 32, "yellow": 33}[style]
    return f"\x1b[{code}m{text}\x1b[0m"


def render(result: Result, profile: Profile) -> Iterator[str]:
    """Lines with colour codes, which are for the caller to strip."""
    say, parts = Words(profile.language, "report"), overview.parts_of(result)
    lines = [_headline(result, profile, parts, say), *map(printable, overview.since(result, say))]
    if result.container:
        lines += ["", _heading(say("heading.files")), *_container(result.container, say)]
    wording = Wording(profile, result.glossary)
    for part, findings in parts.items():
        if findings:
            lines += ["", _heading(overview.heading(part, say))]
            is_brief = part.endswith(":known") or "library" in part
            most = _MOST["library" if is_brief else overview.kind_of(part)]
            if profile.presentation.by == "object":
                objects = overview.by_object(findings, result.glossary)
                lines += _objects(list(objects.items()), most, wording, say)
                continue
            for same_rule in by_frequency(findings, attrgetter("rule")).values():
                lines += _rule(same_rule, most, wording, say)
    if fixed := overview.fixed_of(result):
        lines += ["", _heading(say("heading.fixed")), *_fixed(fixed, say)]
    if result.completeness:
        lines += ["", _heading(say("heading.completeness")), ""]
        lines += completeness.as_lines(result.completeness, say)
    if any(line.lstrip().startswith("... ") for line in lines):
        lines += ["", say("left-out.see-json")]
    return (f"{line}\n" for line in lines)


def wrapped(text: str, first: str, others: str, width: int = WIDTH) -> list[str]:
    """Lines with these beginnings. Names stay whole, so that they can be copied."""
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=others,
        break_long_words=False,
        break_on_hyphens=False,
    )


def summary(verdicts: Sequence[bool | None], language: str = ENGLISH) -> str:
    return f"{overview.batch_tally(verdicts, Words(language, 'report'))}\n"


def _headline(result: Result, profile: Profile, parts: overview.Parts, say: Words) -> str:
    name = _styled(printable(result.input), "bold")
    if result.error is not None:
        verdict = _styled(say("verdict.none"), "yellow")
        return f"{name}: {verdict} ({printable(overview.reason(result))})"
    verdict = (
        _styled(say("verdict.conforms"), "yellow" if result.unchecked else "green")
        if result.conforms
        else _styled(say("verdict.fails"), "red")
    )
    title = printable(overview.title(profile, say))
    headline = say("verdict.to", verdict=verdict, profile=title)
    tally = ", ".join(overview.tally(result, parts, say))
    return f"{name}: {headline}" + (tally and f" ({tally})")


def _container(findings: Sequence[ContainerFinding], say: Words) -> Iterator[str]:
    groups = by_frequency(findings, lambda finding: finding.check)
    for check, group in sorted(
        groups.items(), key=lambda x: (x[1][0].severity != "violation", x[0])
    ):
        severity = group[0].severity
        note = "" if severity == "violation" else f" ({say('severity.' + severity)})"
        yield ""
        yield _styled(check, "bold") + note
        for finding in sorted(group, key=lambda x: x.state == "known")[:_MOST_FILES]:
            text = printable(f"{finding.path}: {finding.message}{overview.marks(finding, say)}")
            yield from wrapped(text, "  ", "    ")
        if len(group) > _MOST_FILES:
            yield "  " + say("left-out.more", n=len(group) - _MOST_FILES)


def _fixed(findings: Sequence[Fixed], say: Words) -> Iterator[str]:
    for rule, group in by_frequency(findings, lambda finding: finding.rule).items():
        yield ""
        yield f"{_styled(printable(rule), 'bold')}  ({say('count.cases', n=len(group))})"
        yield from (f"  {printable(overview.fixed_words(x))}" for x in group[:_MOST_FIXED])
        if len(group) > _MOST_FIXED:
            yield "  " + say("left-out.more", n=len(group) - _MOST_FIXED)


def _rule(findings: Sequence[Finding], most: _Most, wording: Wording, say: Words) -> Iterator[str]:
    rule = printable(findings[0].rule)
    causes = list(overview.by_cause(findings, wording).items())
    for cause, group in causes[: most.causes]:
        shown = group[: most.examples]
        names = [printable(wording.focus(finding.focus)) for finding in shown]
        width = min(WIDEST_COLUMN, max(map(len, names)))
        cases = say("count.cases", n=len(group))
        yield ""
        yield f"{_styled(rule, 'bold')}  {printable(cause)}  ({cases})"
        for name, finding in zip(names, shown, strict=True):
            yield f"  {name:{width}}   {printable(wording.detail(finding))}".rstrip()
        if len(group) > len(shown):
            yield "  " + say("left-out.more", n=len(group) - len(shown))
    if rest := causes[most.causes :]:
        more = say("count.more-causes", n=len(rest))
        cases = say("count.cases", n=sum(len(group) for _, group in rest))
        yield ""
        yield say("left-out.causes", causes=more, rule=rule) + f"  ({cases})"


def _objects(
    objects: Sequence[tuple[str, Sequence[Finding]]], most: _Most, wording: Wording, say: Words
) -> Iterator[str]:
    for node, own in objects[: most.objects]:
        yield ""
        name = _styled(printable(wording.focus(node)), "bold")
        yield f"{name}  ({say('count.cases', n=len(own))})"
        for (rule, cause), alike in overview.causes_within(own, _MOST_OF_OBJECT, wording).items():
            yield f"  {printable(rule)}  {printable(cause)}"
            yield from (f"    {printable(x)}" for x in map(wording.within_object, alike) if x)
        if len(own) > _MOST_OF_OBJECT:
            yield "  " + say("left-out.more", n=len(own) - _MOST_OF_OBJECT)
    if rest := objects[most.objects :]:
        cases = say("count.cases", n=sum(len(own) for _, own in rest))
        yield ""
        yield (
            say("left-out.objects", objects=say("count.more-objects", n=len(rest))) + f"  ({cases})"
        )


def _heading(title: str) -> str:
    return _styled(f"== {title} ==", "bold")


FORMAT = Format(render, separator="\n")
