"""The JSON report. It is put together from pieces, since one result can hold a million findings."""

import json
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, groupby, islice, repeat
from json.encoder import encode_basestring
from operator import attrgetter

from ..findings import ContainerFinding, Fixed, Result
from ..messages import Words
from ..profiles import Profile
from . import overview, provenance
from .completeness import as_json
from .escaping import with_escapes
from .formats import Format
from .wording import Wording

FORMAT_VERSION = 1
SEPARATOR = ",\n"
CLOSING = "\n  ]\n}\n"
_NEXT = ",\n        "
_AT_A_TIME = 200


def opening(profile: Profile) -> str:
    about = profile.manifest.identity
    members = (f'"format_version": {FORMAT_VERSION}', f'"profile": {_dumps(about)}', '"results": [')
    return "{\n  " + ",\n  ".join(members) + "\n"


def render(result: Result, profile: Profile) -> Iterator[str]:
    """One member of `results`, with a line for each finding."""
    yield "    {\n"
    for key in ("input", "conforms", *["unchecked"] * result.unchecked, "error"):
        yield f'      "{key}": {_dumps(getattr(result, key))},\n'
    if profile.presentation.names_profile:
        yield f'      "profile": {_dumps(profile.manifest.identity)},\n'
    yield from _array("container", map(_on_files, result.container))
    yield from _array("violations", _violations(result, profile))
    if changes := result.changes:
        yield from _array("fixed", map(_fixed, changes.fixed))
        remarks = list(map(Words(profile.language).text, changes.remarks))
        since = {"input": changes.baseline, "counts": overview.states(result), "remarks": remarks}
        yield f'      "baseline": {_dumps(since)},\n'
    if result.blank_nodes:
        yield f'      "blank_nodes": {_dumps(result.blank_nodes)},\n'
    if result.provenance:
        yield f'      "provenance": {_dumps(provenance.as_json(result.provenance))},\n'
    if result.completeness:
        yield f'      "completeness": {_dumps(as_json(result.completeness))},\n'
    seconds = {phase: round(spent, 3) for phase, spent in result.seconds.items()}
    yield f'      "counts": {_dumps(result.counts)},\n      "seconds": {_dumps(seconds)}\n    }}'


def _on_files(finding: ContainerFinding) -> str:
    members = {key: getattr(finding, key) for key in ("check", "severity", "path", "message")}
    more = {key: getattr(finding, key) for key in ("unchecked", "fingerprint", "state")}
    return _dumps(members | {key: value for key, value in more.items() if value})


def _fixed(finding: Fixed) -> str:
    """As it stood in one of the baseline's two lists."""
    members = finding._asdict()
    if finding.source == "files":
        members = {"check": finding.rule, "severity": finding.severity}
        members |= {"path": finding.focus or None, "message": finding.message}
    return _dumps(members | {"state": "fixed"})


def _violations(result: Result, profile: Profile) -> Iterator[str]:
    """Several members at a time, each put together from columns."""
    wording, quoted = Wording(profile, result.glossary), cache(encode_basestring)
    kind = attrgetter("rule", "severity", "in_library", "names", "query")
    for _, group in groupby(result.findings, kind):
        while alike := list(islice(group, _AT_A_TIME)):
            first = alike[0]
            values = zip(*map(attrgetter("values"), alike), strict=True)
            terms = [list(map(quoted, x)) for x in (map(attrgetter("focus"), alike), *values)]
            start = {"rule": first.rule, "severity": first.severity, "source": first.source}
            parts: list[Iterable[str]] = [repeat(f'{_dumps(start)[:-1]}, "focus": '), terms[0]]
            between = ', "bindings": {'
            for name, position in profile.binding_positions(first.rule, first.names).items():
                parts += repeat(f"{between}{_dumps(name)}: "), terms[position]
                between = ", "
            parts.append(repeat(between.removesuffix(", ") + '}, "message": "'))
            parts += wording.pieces(alike, _escaped)
            if result.changes:
                parts.append([f'", "state": "{result.state_of(x)}' for x in alike])
            parts.append(repeat(f'"}}{_NEXT}'))
            yield "".join(chain.from_iterable(zip(*parts, strict=False))).removesuffix(_NEXT)


def _escaped(text: str) -> str:
    return encode_basestring(text)[1:-1]


def _array(key: str, members: Iterator[str]) -> Iterator[str]:
    yield f'      "{key}": ['
    is_empty = True
    for member in members:
        yield _NEXT[is_empty:]
        yield member
        is_empty = False
    yield "],\n" if is_empty else "\n      ],\n"


def _dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


FORMAT = Format(
    render,
    lambda profile, inputs: opening(profile),
    SEPARATOR,
    lambda profile, verdicts: CLOSING,
    finish=with_escapes,
)
