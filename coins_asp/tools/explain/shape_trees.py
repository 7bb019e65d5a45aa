"""The tree of a shape's result has its reasons in words."""

from collections.abc import Iterator, Sequence

from ...findings import Finding
from ...reports.wording import Wording
from ...rulesets.shacl.wording import ShapeWording
from .folding import FoldedProof
from .model import Line, LineKind, Step
from .phrases import Phrases
from .pruning import distinct, pruned
from .shape_reasons import Reason, is_of_shapes

_KINDS: dict[str, LineKind] = {
    **dict.fromkeys(("conforms", "focus", "value", "met"), "inferred"),
    **dict.fromkeys(("fails", "no-value", "lacks-value"), "absent"),
    "deeper": "more",
}


def shape_tree(
    finding: Finding, top: Reason, steps: Sequence[Step], wording: Wording, say: Phrases
) -> Line:
    folded, of_shapes = FoldedProof(steps[: top.last_step() + 1], say), wording.other(finding)
    assert isinstance(of_shapes, ShapeWording)

    def of_step(position: int) -> Sequence[Line]:
        """The rules of shapes test only that a subject is no literal, which tells nothing."""
        is_own = is_of_shapes(steps[position])
        return [x for x in folded.lines[position] if x.kind != "test" or not is_own]

    def lines(reasons: Sequence[Reason | int]) -> Iterator[Line]:
        for reason in reasons:
            yield from of_step(reason) if isinstance(reason, int) else [line(reason)]

    def line(reason: Reason) -> Line:
        below, constraint = tuple(dict.fromkeys(lines(reason.below))), reason.constraint
        if reason.phrase == "more":
            return Line("more", say("more", count=reason.count))
        if reason.finding:
            rule = reason.finding.rule
            return Line("finding", of_shapes.generated(reason.finding), rule, below, rule)
        fields = {name: wording.term(term) for name, term in reason.terms.items()}
        fields |= {
            "count": str(reason.count),
            "demand": of_shapes.demand(constraint) if constraint else "",
        }
        if reason.shape:
            fields["shape"] = of_shapes.shape(reason.shape)
            fields["path"] = of_shapes.path(reason.shape)
        note = (
            of_shapes.say("again") if reason.is_repeated else constraint.rule if constraint else ""
        )
        return Line(_KINDS[reason.phrase], of_shapes.say(reason.phrase, **fields), note, below)

    note = say("violation" if finding.severity == "violation" else "warning", rule=finding.rule)
    reasons = distinct(lines(top.below), say("not-inferred"))
    return pruned(
        Line("finding", wording.message(finding), note, reasons, finding.rule), say("above")
    )
