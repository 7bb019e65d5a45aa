"""One input on the page: its verdict, the checks on its files, and its causes."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from ...findings import ContainerFinding, Finding, Result
from ...messages import Words
from ...profiles import Profile
from .. import completeness, overview, provenance
from ..escaping import xml_text
from ..formats import Prove
from ..wording import Wording
from . import markup
from .selection import Cause, Object, Part, select, select_objects, to_prove

MOST_FILES = 200
"""For each subject."""
MOST_FIXED = 200
"""For each rule."""
MOST_PROOFS_TWICE = 200
"""With more, only the view by cause has them."""
FEW = 30
"""So many cases start unfolded, and so many causes stand in view."""
FEW_WARNINGS = 3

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
        self._objects = select_objects(self._all, result.glossary, self._wording)
        self._files = overview.file_checks(result)

    def html(self) -> Iterator[str]:
        yield self._verdict()
        if since := overview.since(self._result, self._say):
            yield f'<p class="since">{xml_text(" ".join(since))}</p>\n'
        yield from self._views(self._omissions(), self._omissions_by_object())
        if self._files:
            yield self._section("files", "files", "")
            for subject, findings in self._files.items():
                yield from self._file_check(subject, findings)
            yield "</section>\n"
        yield from self._views(
            chain.from_iterable(self._part(*x) for x in self._parts.items()),
            chain.from_iterable(
                self._part_by_object(name, *x) for name, x in self._objects.items()
            ),
        )
        yield from self._fixed()
        if self._result.completeness:
            yield completeness.as_html(self._result.completeness, self._say)
        yield self._checks()
        yield provenance.as_html(self._result, self._profile)
        yield "</details>\n"

    def _views(self, by_cause: Iterator[str], by_object: Iterator[str]) -> Iterator[str]:
        """The order that was not chosen waits in a template, for the script to swap it in."""
        if not self._parts:
            return by_cause
        first, other = (
            (by_object, by_cause)
            if self._profile.presentation.by == "object"
            else (by_cause, by_object)
        )
        return chain(['<div class="view">'], first, ["</div><template>"], other, ["</template>\n"])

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
        say, notes = self._say, []
        cases = sum(len(cause.shown) for part in self._parts.values() for cause in part.causes)
        if 0 < len(self._proofs) < cases:
            notes.append(say("left-out.some-reasons", n=len(self._proofs)))
        elif cases and self._wants_proofs and not self._proofs:
            notes.append(say("left-out.no-reasons"))
        if self._result.error is not None:
            notes.append(say("verdict.unfinished"))
        return self._left_out(cases, notes)

    def _omissions_by_object(self) -> Iterator[str]:
        return self._left_out(
            sum(len(x.shown) for own, _ in self._objects.values() for x in own), []
        )

    def _left_out(self, cases: int, notes: Sequence[str]) -> Iterator[str]:
        shown = cases + sum(min(len(x or ()), MOST_FILES) for x in self._files.values())
        total = len(self._result.findings) + len(self._result.container)
        if shown < total:
            notes = [
                self._say("left-out.page", shown=shown, total=total, rest=total - shown),
                *notes,
            ]
        if notes:
            text = _TO_TYPE.sub(r"<kbd>\g<0></kbd>", " ".join(notes))
            yield f'<p class="left-out" data-count="{total - shown}">{text}</p>\n'

    def _section(self, name: str, kind: str, introduction: str) -> str:
        heading = overview.heading(name, self._say)
        text = introduction and f"<p>{introduction}</p>"
        lead = f'<div class="lead"><h3>{heading}</h3>{text}</div>'
        return f'<section data-part="{heading}" class="{kind}">{lead}\n'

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
        # Many warnings would push the violations out of sight.
        most = FEW if severity == "violation" or self._result.conforms else FEW_WARNINGS
        yield (
            f'<details class="cause"{" open" * (len(findings) <= most)}><summary>'
            f'<span class="badge {mood}">{say(state)}</span> '
            f'<span class="what">{subject}</span></summary><ul>\n'
        )
        for x in findings[:MOST_FILES]:
            note = "" if x.severity == "violation" else f" ({say('severity.' + x.severity)})"
            yield (
                f'<li class="case" data-rule="{xml_text(x.check)}"><div class="row">'
                f"<span><code>{xml_text(x.path or '')}</code></span> <span>{xml_text(x.message)} "
                f'<span class="rule">{xml_text(x.check)}{note}{overview.marks(x, say)}</span>'
                "</span></div></li>\n"
            )
        yield f"</ul>{self._more(len(findings) - MOST_FILES)}</details>\n"

    def _part(self, name: str, part: Part) -> Iterator[str]:
        folds = [self._cause(x, name, x.count / part.causes[0].count) for x in part.causes]
        return self._listed(name, "causes", folds, part.left_out)

    def _part_by_object(
        self, name: str, objects: Sequence[Object], rest: Sequence[int]
    ) -> Iterator[str]:
        folds = [self._object(x, name, x.count / objects[0].count) for x in objects]
        return self._listed(name, "objects", folds, rest)

    def _listed(
        self, name: str, noun: str, folds: Sequence[Iterator[str]], left_out: Sequence[int]
    ) -> Iterator[str]:
        """A section of causes or objects. `left_out` has the number of cases of each other one."""
        say = self._say
        kind = overview.kind_of(name)
        about = "known" if name.endswith(":known") and kind != "warnings" else kind
        yield self._section(name, noun, say(f"introduction.{about}"))
        yield from chain(*folds[:FEW])
        if rare := folds[FEW:]:
            more = say(f"count.more-{noun}", n=len(rare))
            yield f'<details class="rare"><summary>{more}</summary>\n'
            yield from chain(*rare)
            yield "</details>\n"
        if left_out:
            more, cases = (
                say(f"count.more-{noun}", n=len(left_out)),
                say("count.cases", n=sum(left_out)),
            )
            yield f'<p class="more">{say("left-out.page-groups", groups=more, cases=cases)}</p>\n'
        yield "</section>\n"

    def _opening(self, part: str, count: int, share: float, what: str, data: str = "") -> str:
        mood = "doubt" if overview.kind_of(part) == "warnings" else "bad"
        return self._fold(mood, len(self._all[part]) <= FEW, count, share, what, data)

    def _fold(
        self, mood: str, is_open: bool, count: int, share: float, what: str, data: str
    ) -> str:
        return (
            f'<details class="cause"{data}{" open" * is_open}><summary>'
            f'<span class="badge count {mood}" style="--share:{share:.0%}">'
            f"{self._say('count.cases', n=count)}</span> "
            f'<span class="what">{what}</span></summary><ul>\n'
        )

    def _cause(self, cause: Cause, part: str, share: float) -> Iterator[str]:
        wording, data = self._wording, f' data-rule="{xml_text(cause.rule)}"'
        yield self._opening(part, cause.count, share, self._demand(cause.shown[0]), data)
        for x in cause.shown:
            yield self._case(
                x, markup.phrase(wording.focus(x.focus)), wording.detail(x), self._proofs.get(x)
            )
        yield f"</ul>{self._more(cause.count - len(cause.shown))}</details>\n"

    def _object(self, faulted: Object, part: str, share: float) -> Iterator[str]:
        name = markup.phrase(self._wording.focus(faulted.node))
        name = f'<span title="{xml_text(faulted.node)}">{name}</span>'
        yield self._opening(part, faulted.count, share, name)
        for x in faulted.shown:
            proof = self._proofs.get(x) if len(self._proofs) <= MOST_PROOFS_TWICE else None
            data = f' data-rule="{xml_text(x.rule)}"'
            yield self._case(x, self._demand(x), self._wording.within_object(x), proof, data)
        yield f"</ul>{self._more(faulted.count - len(faulted.shown))}</details>\n"

    def _fixed(self) -> Iterator[str]:
        if not (fixed := overview.fixed_of(self._result)):
            return
        yield self._section("fixed", "fixed", self._say("introduction.fixed"))
        groups = overview.by_frequency(fixed, lambda finding: finding.rule)
        largest = max(map(len, groups.values()))
        for rule, own in groups.items():
            name, count = xml_text(rule), len(own)
            data = f' data-rule="{name}"'
            yield self._fold("good", len(fixed) <= FEW, count, count / largest, name, data)
            for x in own[:MOST_FIXED]:
                words = (
                    f'<span title="{xml_text(x.focus)}">{xml_text(overview.fixed_words(x))}</span>'
                )
                yield f'<li class="case"><div class="row">{words}</div></li>\n'
            yield f"</ul>{self._more(count - MOST_FIXED)}</details>\n"
        yield "</section>\n"

    def _demand(self, finding: Finding) -> str:
        cause = markup.phrase(self._wording.cause(finding))
        return f'{cause} <span class="rule">{xml_text(finding.rule)}</span>'

    def _case(
        self, finding: Finding, lead: str, detail: str, proof: str | None, data: str = ""
    ) -> str:
        row = f'<span title="{xml_text(finding.focus)}">{lead}</span> '
        row += f"<span>{markup.phrase(detail)}</span>"
        if proof is None:
            return f'<li class="case"{data}><div class="row">{row}</div></li>\n'
        return (
            f'<li class="case"{data}><details class="proof"><summary class="row">{row} '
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
