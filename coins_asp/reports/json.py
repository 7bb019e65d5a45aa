"""The JSON report. It is put together from pieces, since one result can hold a million findings."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from itertools import chain, groupby
from json.encoder import encode_basestring
from operator import attrgetter

from ..findings import Finding, Result
from ..profiles import Profile
from .wording import Wording

FORMAT_VERSION = 1
SEPARATOR = ",\n"
CLOSING = "\n  ]\n}\n"


def opening(profile: Profile) -> str:
    about = {"name": profile.manifest.name, "version": profile.manifest.version}
    members = (f'"format_version": {FORMAT_VERSION}', f'"profile": {_dumps(about)}', '"results": [')
    return "{\n  " + ",\n  ".join(members) + "\n"


def render(result: Result, profile: Profile) -> Iterator[str]:
    """One member of `results`, with a line for each finding."""
    yield "    {\n"
    for key in ("input", "conforms", "error"):
        yield f'      "{key}": {_dumps(getattr(result, key))},\n'
    yield from _array("container", (_dumps(asdict(finding)) for finding in result.container))
    yield from _array("violations", _violations(result, profile))
    seconds = {phase: round(spent, 3) for phase, spent in result.seconds.items()}
    yield f'      "counts": {_dumps(result.counts)},\n      "seconds": {_dumps(seconds)}\n    }}'


def _violations(result: Result, profile: Profile) -> Iterator[str]:
    wording, quoted = Wording(profile, result.glossary), cache(encode_basestring)
    for _, alike in groupby(result.findings, attrgetter("rule", "severity", "in_library", "names")):
        first = next(alike)
        form = _form(first, profile).format
        for finding in chain([first], alike):
            message = encode_basestring(wording.message(finding))
            yield form(quoted(finding.focus), *map(quoted, finding.values), message=message)


def _form(finding: Finding, profile: Profile) -> str:
    """A format string for the findings like this one, which takes their terms and message."""

    def fixed(text: str) -> str:
        return _dumps(text).replace("{", "{{").replace("}", "}}")

    positions = profile.binding_positions(finding.rule, finding.names)
    bindings = ", ".join(f"{fixed(name)}: {{{position}}}" for name, position in positions.items())
    members = {
        "rule": fixed(finding.rule),
        "severity": fixed(finding.severity),
        "source": fixed(finding.source),
        "focus": "{0}",
        "bindings": "{{" + bindings + "}}",
        "message": "{message}",
    }
    return "{{" + ", ".join(f'"{key}": {value}' for key, value in members.items()) + "}}"


def _array(key: str, members: Iterator[str]) -> Iterator[str]:
    yield f'      "{key}": ['
    separator = ""
    for member in members:
        yield f"{separator}\n        {member}"
        separator = ","
    yield "\n      ],\n" if separator else "],\n"


def _dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
