"""From the atoms that shapes conclude to findings."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import cast

from coins_translator import ntriples
from coins_translator.calls import TRUE
from coins_translator.language import Rdf
from coins_translator.shacl.describing import name_of
from coins_translator.shacl.paths import as_sparql
from coins_translator.shacl.syntax import NEVER_CONFORMS, UNBOUND_MARK, Constraint, Shapes
from coins_translator.shacl.vocabulary import QUALIFIED

from ...errors import ProfileError
from ...findings import ContainerFinding, Finding, Severity
from ...messages import Message

NO_FOCUS = "no-focus-node"
_UNDECIDED = "sh:undecided"
_DETAILS = {
    **dict.fromkeys(("minCount", "maxCount", *QUALIFIED), (("count", 1),)),
    "hasValue": (),
    **dict.fromkeys(("lessThan", "lessThanOrEquals"), (("value", 1), ("other", 2))),
    "uniqueLang": (("language", 2),),
    "closed": (("path", 2), ("value", 1)),
}
"""What a result tells beside its shape and path, and where its atom has that."""
_OUTER_AND_FROM = slice(3, 5)
_OF_QUERY = 5
MOST_NAMED = 20


def as_results(findings: Iterable[Finding], shapes: Shapes) -> list[Finding]:
    """Those of shapes get their bindings and severity, and the key of their constraint."""
    rules = {constraint.rule for constraint in shapes.constraints} | {_UNDECIDED}

    @cache
    def kind(number: str) -> tuple[Constraint, dict[str, str], Sequence[tuple[str, int]], Severity]:
        constraint = shapes.constraints[int(ntriples.plain_text(number))]
        shape = shapes.by_term[constraint.shape]
        fixed = {"shape": shape.term}
        if path := shape.path:
            fixed["path"] = (
                path.text if isinstance(path, Rdf) else ntriples.literal(as_sparql(path))
            )
        details = _DETAILS.get(constraint.kind, (("value", 1),))
        return constraint, fixed, details, cast(Severity, shape.level)

    def result(finding: Finding) -> Finding:
        constraint, fixed, details, severity = kind(finding.values[0])
        if finding.rule == _UNDECIDED:
            raise ProfileError(
                f"no verdict on {finding.focus}: through {constraint.rule} of "
                f"{name_of(shapes, constraint.shape)}, whether it conforms depends on the opposite."
            )
        if constraint.number in shapes.variables:
            row = fixed | _of_query(finding, constraint, shapes)
        elif constraint.kind in QUALIFIED and finding.values[1] == finding.focus:
            row = fixed  # The rules for a circle of shapes have no exact count.
        else:
            row = fixed | {name: finding.values[position] for name, position in details}
        about = finding.in_library, finding.rule, finding.focus
        return Finding(*about, tuple(row.values()), tuple(row), severity, (), constraint.key)

    return [result(x) if x.rule in rules and not x.query else x for x in findings]


def without_explained(findings: list[Finding]) -> list[Finding]:
    """That a node never conforms is only reported where no result says why."""
    if all(x.rule != NEVER_CONFORMS for x in findings):
        return findings
    explained = {x.values[_OUTER_AND_FROM] for x in findings if x.severity == "violation"}
    return [
        x for x in findings if x.rule != NEVER_CONFORMS or (*x.values, x.focus) not in explained
    ]


def _of_query(finding: Finding, constraint: Constraint, shapes: Shapes) -> dict[str, str]:
    pairs = zip(shapes.variables[constraint.number], finding.values[_OF_QUERY:], strict=False)
    row = {name: value for name, value in pairs if value != UNBOUND_MARK}
    if row.get("failure") == TRUE.text:
        shape = name_of(shapes, constraint.shape)
        raise ProfileError(
            f"the {constraint.rule} of {shape} reports a failure on {finding.focus}."
        )
    if not row.get("path", "<").startswith("<"):
        del row["path"]
    return row if shapes.by_term[constraint.shape].path else {"value": finding.focus} | row


def without_idle(
    findings: Sequence[Finding], shapes: Shapes
) -> tuple[list[Finding], list[ContainerFinding]]:
    """That shapes found no focus node is a warning about their file, and not about the data."""
    idle = {x.focus for x in findings if x.rule == NO_FOCUS}.intersection(shapes.by_term)
    kept = [x for x in findings if x.rule != NO_FOCUS or x.focus not in idle]
    return kept, list(_warnings(idle, shapes))


def _warnings(idle: set[str], shapes: Shapes) -> Iterator[ContainerFinding]:
    names: dict[str, list[str]] = {}
    for shape in (x for x in shapes.by_term.values() if x.term in idle):
        remark = "" if shape.targets else " (no target)"
        names.setdefault(shape.file, []).append(name_of(shapes, shape.term) + remark)
    for file, own in names.items():
        more = [Message("shapes.more", n=len(own) - MOST_NAMED)] * (len(own) > MOST_NAMED)
        message = Message("profile.shapes.no-focus", names=[*own[:MOST_NAMED], *more])
        yield ContainerFinding(NO_FOCUS, "warning", file, message)
