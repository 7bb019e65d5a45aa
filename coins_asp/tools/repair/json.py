"""The JSON report of a repair is for programs. docs/repair.md describes its members."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from ...findings import Finding
from ...messages import Words
from ...profiles import Profile
from ...reports.wording import Wording
from .outcome import Group, Repair, Suggestion, Supply

FORMAT_VERSION = 1


def render(repair: Repair, profile: Profile) -> Iterator[str]:
    """With a line for each group and each fault."""
    wording, say = Wording(profile, repair.before.glossary), Words(profile.language)

    def violation(finding: Finding) -> dict[str, object]:
        positions = profile.binding_positions(finding.rule, finding.names)
        return {
            "rule": finding.rule,
            "severity": finding.severity,
            "source": finding.source,
            "focus": finding.focus,
            "bindings": {name: finding.terms[position] for name, position in positions.items()},
            "message": wording.message(finding),
        }

    def described(group: Group) -> dict[str, object]:
        unmended = set(group.unmended)
        return {
            "violations": list(map(violation, group.findings)),
            "repair": group.suggestion and _suggestion(group.suggestion),
            "correction": group.correction and group.correction._asdict(),
            "smallest": not group.doubt,
            "limit": group.doubt,
            "unmended": [n for n, x in enumerate(group.findings) if x in unmended],
            "alternatives": [
                {**_suggestion(x), "as_small": x.is_as_small} for x in group.alternatives
            ],
        }

    head = {
        "format_version": FORMAT_VERSION,
        "profile": profile.manifest.identity,
        "input": repair.before.input,
        "conforms": repair.before.conforms,
        "complete": repair.is_complete,
        "conforms_after": repair.conforms,
        "violations_after": repair.remaining,
        "smallest": repair.is_smallest,
        "all_alternatives_sought": not repair.lacks_alternatives,
    }
    yield "{\n" + "".join(f'  "{key}": {_dumps(value)},\n' for key, value in head.items())
    yield from _array("groups", map(described, repair.groups), ",")
    yield from _array("suspects", (x._asdict() for x in repair.suspects), ",")
    yield from _array("library", map(violation, repair.library_faults), ",")
    yield from _array(
        "container",
        (asdict(x) | {"message": say.text(x.message)} for x in repair.file_faults),
        "\n}",
    )


def _suggestion(suggestion: Suggestion) -> dict[str, Sequence[object]]:
    remove, add, supply, deletes, _ = suggestion
    return {"remove": remove, "add": add, "supply": list(map(_supply, supply)), "deletes": deletes}


def _supply(supply: Supply) -> dict[str, object]:
    return {"count" if key == "times" else key: x for key, x in supply._asdict().items()}


def _array(key: str, members: Iterator[object], ending: str) -> Iterator[str]:
    yield f'  "{key}": ['
    separator = ""
    for member in members:
        yield f"{separator}\n    {_dumps(member)}"
        separator = ","
    yield ("\n  ]" if separator else "]") + f"{ending}\n"


def _dumps(value: object) -> str:
    """What could steer a terminal is written as an escape."""
    text = json.dumps(value, ensure_ascii=False)
    return text if text.isprintable() else json.dumps(value)
