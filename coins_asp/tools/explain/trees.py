"""The tree of a proof has its conclusion at the top, and below it the reasons."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from coins_translator.language import Rdf

from ...findings import Finding
from ...reports.wording import Wording
from .folding import FoldedProof
from .model import Line, Step, Triple
from .phrases import Phrases
from .pruning import pruned, threaded


def tree(subject: Finding | Triple, steps: Sequence[Step], wording: Wording, say: Phrases) -> Line:
    lines = FoldedProof(steps, say).conclusion()
    if not isinstance(subject, Finding):
        top = lines[0]
        if top.kind == "absent" and not any(line.kind == "attempt" for line in top.children):
            top = replace(top, children=(*top.children, Line("more", say("no-rule"))))
        return pruned(top, say("above"))
    if len(lines) == 1 and lines[0].kind == "finding":
        lines = lines[0].children
    note, reasons = say(subject.severity, rule=subject.rule), threaded(lines, subject.focus)
    top = Line("finding", wording.message(subject), note, reasons, subject.rule)
    top = pruned(top, say("above"))
    return replace(top, children=tuple(_joined(top.children, subject.focus, say)))


def _joined(lines: Sequence[Line], focus: str, say: Phrases) -> Iterator[Line]:
    """What one file states of one class or property makes one sentence."""
    groups: dict[object, list[Line]] = {}
    for line in lines:
        subject = line.triple[0] if line.triple and line.kind == "stated" else focus
        name = say.term(Rdf(subject))
        can_join = subject != focus and line.text.startswith(name)
        groups.setdefault((subject, line.file) if can_join else line, []).append(line)
    for first, *others in groups.values():
        if others and first.triple:
            name = say.term(Rdf(first.triple[0]))
            *middle, last = (line.text.removeprefix(name).lstrip() for line in others)
            text = say("and", first=", ".join([first.text, *middle]), last=last)
            first = replace(first, text=text, triple=None)
        yield first
