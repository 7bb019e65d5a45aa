"""One input on the page: its verdict, the checks on its files, and its causes."""

import re
from collections.abc import Iterator, Sequence

from ...findings import ContainerFinding, Finding, Result
from ...messages import Words
from ...profiles import Profile
from .. import completeness, overview
from ..escaping import xml_text
from ..formats import Prove
from ..wording import Wording
from . import markup
from .selection import Cause, Part, select, to_prove

MOST_FILES = 200
"""For each subject."""
FEW = 30
"""So many cases start unfolded, and so many causes stand in view."""

_MOODS = {True: "good", False: "bad", None: "unknown"}
_TO_TYPE = re.compile(r"--format \w+|\bjson\b|coins-asp \w+")


def render(result: Result, profile: Profile) -> Iterator[str]:
    return _Input(result, profile, None).html()


def render_proved(result: Result, profile: Profile, prove: Prove) -> Iterator[str]:
    return _Input(result, profile, prove).html()


class _Input:
    def __init__(self, result: Result, profile: Profile, prove: Prove | None) -> None:
        self._result, self._profile, self._say = result, profile, Words(profile.language, "report")
        self._wording = Wording(profile, markup.marked(result.glossary))
        self._all = overview.parts_of(result)
        self._parts = select(self._all, self._wording)
        self._wants_proofs = prove is not None
        self._proofs = prove(to_prove(self._parts)) if prove else {}
        self._files = overview.file_checks(result)

    def html(self) -> Iterator[str]:
        yield self._verdict()
        yield from self._omissions()
        if self._files:
            yield self._section("files", "")
            for subject, findings in self._files.items():
                yield from self._file_check(subject, findings)
            yield "</section>\n"
        for name, part in self._parts.items():
            yield from self._part(name, part)
        if self._result.completeness:
            yield completeness.as_html(self._result.completeness, self._say)
        yield self._checks()
        yield "</details>\n"

    def _verdict(self) -> str:
        result, say = self._result, self._say
        mood, verdict = _MOODS[result.conforms], overview.verdict(result.conforms, say).capitalize()
        mood = "doubt" if result.conforms and result.unchecked else mood
        remarks = overview.tally(result, self._all, say) or [say("verdict.no-violations")]
        if result.error is not None:
            remarks = [overview.reason(result)]
        return (
            f'<summary class="{mood}" data-verdict="{verdict}">'
            f'<h2><span class="verdict">{verdict}</span> '
            f'<span class="name">{xml_text(result.input)}</span></h2>'
            f'<span class="tally">{xml_text(", ".join(remarks))}</span></summary>\n'
        )

    def _omissions(self) -> Iterator[str]:
        result, say = self._result, self._say
        cases = sum(len(cause.shown) for part in self._parts.values() for cause in part.causes)
        shown = cases + sum(min(len(x or ()), MOST_FILES) for x in self._files.values())
        total, notes = len(result.findings) + len(result.container), []
        if shown < total:
            notes.append(say("left-out.page", shown=shown, total=total, rest=total - shown))
        if 0 < len(self._proofs) < cases:
            notes.append(say("left-out.some-reasons", n=len(self._proofs)))
        elif cases and self._wants_proofs and not self._proofs:
            notes.append(say("left-out.no-reasons"))
        if result.error is not None:
            notes.append(say("verdict.unfinished"))
        if notes:
            text = _TO_TYPE.sub(r"<kbd>\g<0></kbd>", " ".join(notes))
            yield f'<p class="left-out" data-count="{total - shown}">{text}</p>\n'

    def _section(self, name: str, introduction: str) -> str:
        heading = self._say(f"heading.{name}")
        text = introduction and f"<p>{introduction}</p>"
        return f'<section data-part="{heading}"><div class="lead"><h3>{heading}</h3>{text}</div>\n'

    def _file_check(
        self, subject: str, findings: Sequence[ContainerFinding] | None
    ) -> Iterator[str]:
        say = self._say
        subject = say(f"subject.{subject}")
        if not findings:
            mood, state = (
                ("unknown", "state.not-checked") if findings is None else ("good", "state.passed")
            )
            yield (
                f'<p class="check"><span class="badge {mood}">{say(state)}</span> {subject}</p>\n'
            )
            return
        severity = findings[0].severity
        mood, state = (
            ("bad", "state.failed")
            if severity == "violation"
            else ("doubt", f"severity.{severity}")
        )
        yield (
            f'<details class="cause"{" open" * (len(findings) <= FEW)}><summary>'
            f'<span class="badge {mood}">{say(state)}</span> '
            f'<span class="what">{subject}</span></summary><ul>\n'
        )
        for x in findings[:MOST_FILES]:
            note = "" if x.severity == "violation" else f" ({say('severity.' + x.severity)})"
            yield (
                f'<li class="case" data-rule="{xml_text(x.check)}"><div class="row">'
                f"<span><code>{xml_text(x.path or '')}</code></span> <span>{xml_text(x.message)} "
                f'<span class="rule">{xml_text(x.check)}{note}</span></span></div></li>\n'
            )
        yield f"</ul>{self._more(len(findings) - MOST_FILES)}</details>\n"

    def _part(self, name: str, part: Part) -> Iterator[str]:
        say = self._say
        yield self._section(name, say(f"introduction.{name}"))
        mood, is_open = "doubt" if name == "warnings" else "bad", len(self._all[name]) <= FEW

        def listed(causes: Sequence[Cause]) -> Iterator[str]:
            for cause in causes:
                yield from self._cause(cause, mood, cause.count / part.causes[0].count, is_open)

        yield from listed(part.causes[:FEW])
        if rare := part.causes[FEW:]:
            more = say("count.more-causes", n=len(rare))
            yield f'<details class="rare"><summary>{more}</summary>\n'
            yield from listed(rare)
            yield "</details>\n"
        if part.left_out:
            causes = say("count.more-causes", n=len(part.left_out))
            cases = say("count.cases", n=sum(part.left_out))
            note = say("left-out.page-causes", causes=causes, cases=cases)
            yield f'<p class="more">{note}</p>\n'
        yield "</section>\n"

    def _cause(self, cause: Cause, mood: str, share: float, is_open: bool) -> Iterator[str]:
        rule = xml_text(cause.rule)
        yield (
            f'<details class="cause" data-rule="{rule}"{" open" * is_open}><summary>'
            f'<span class="badge count {mood}" style="--share:{share:.0%}">'
            f"{self._say('count.cases', n=cause.count)}</span> "
            f'<span class="what">{markup.phrase(self._wording.cause(cause.shown[0]))} '
            f'<span class="rule">{rule}</span></span></summary><ul>\n'
        )
        yield from map(self._case, cause.shown)
        yield f"</ul>{self._more(cause.count - len(cause.shown))}</details>\n"

    def _case(self, finding: Finding) -> str:
        focus = markup.phrase(self._wording.focus(finding.focus))
        row = (
            f'<span title="{xml_text(finding.focus)}">{focus}</span> '
            f"<span>{markup.phrase(self._wording.detail(finding))}</span>"
        )
        if (proof := self._proofs.get(finding)) is None:
            return f'<li class="case"><div class="row">{row}</div></li>\n'
        return (
            f'<li class="case"><details class="proof"><summary class="row">{row} '
            f'<span class="why">{self._say("control.why")}</span></summary>{proof}</details></li>\n'
        )

    def _more(self, count: int) -> str:
        note = self._say("left-out.page-more", n=count)
        return f'<p class="more">{note}</p>' if count > 0 else ""

    def _checks(self) -> str:
        """What was looked at, beside what was found."""
        if not overview.rules_ran(self._result):
            return ""
        found = {finding.rule for finding in self._result.findings}
        passed = [name for name in overview.checks_of(self._profile) if name not in found]
        heading = self._say("heading.passed", n=len(passed))
        names = xml_text(", ".join(passed))
        return names and f'<details class="passed"><summary>{heading}</summary>{names}</details>\n'
