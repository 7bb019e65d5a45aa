"""Reading a baseline. A delivery is validated first, and then read as its JSON report."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PureWindowsPath
from typing import Any, get_args

from ...containers.archive import read_file
from ...containers.formats import containers_in, is_container
from ...containers.inputs import about
from ...containers.merging import files_of_model
from ...errors import InputError
from ...findings import Fixed, Severity, Source
from ...messages import Message, at
from ...profiles.profile import Outcome
from ...rdf.origins import origin_of
from ...rdf.text import recode
from ...reports import json as json_report
from ...reports.shacl import OWN
from ...runtime.clock import Clock
from ...validation import jobs


@dataclass(frozen=True)
class Earlier:
    """The result that another is set against."""

    name: str
    findings: Sequence[Fixed] = ()
    on_files: Sequence[tuple[Fixed, str]] = ()
    """Each with its fingerprint."""
    blank_nodes: Mapping[str, str] | None = field(default_factory=dict)
    """None for a report that has no lasting names."""
    profile: str | None = None
    remarks: Sequence[str] = ()


def read_baseline(path: Path, outcome: Outcome) -> Earlier:
    name, own = origin_of(path).name, outcome.result.input
    try:
        with about(name):
            if report := _as_report(path, name):
                return _from_report(report, name, own)
            deliveries = {str(x): x for x in containers_in(path)}
            if not (chosen := _counterpart(list(deliveries), own)):
                return _without_counterpart(name)
            return _from_delivery(deliveries[chosen], outcome)
    except InputError as error:
        raise InputError(Message("baseline.unreadable", error=str(error))) from None


def _as_report(path: Path, name: str) -> dict[str, Any] | None:
    """None for anything else, JSON-LD included."""
    if is_container(path):
        return None
    data = read_file(path)
    with suppress(InputError):
        data = recode(data, name).utf8
    if not data.lstrip().startswith(b"{") or b'"format_version"' not in data:
        return None
    try:
        return dict(json.loads(data))
    except (ValueError, RecursionError):
        raise InputError(Message("baseline.not-a-report")) from None


def _from_report(report: Mapping[str, Any], name: str, own: str) -> Earlier:
    if report.get("format_version") != json_report.FORMAT_VERSION:
        raise InputError(Message("baseline.not-a-report"))
    try:
        results = {result["input"]: result for result in report["results"]}
        if not (chosen := _counterpart(list(results), own)):
            return _without_counterpart(name)
        profile = results[chosen].get("profile", report["profile"])["name"]
        return replace(_earlier(results[chosen], name), profile=profile)
    except (KeyError, TypeError, AttributeError):
        raise InputError(Message("baseline.not-a-report")) from None


def _from_delivery(path: Path, outcome: Outcome) -> Earlier:
    """It is judged as the input is, by the same profile, pins and libraries."""
    name, clock = origin_of(path).name, Clock(outcome.clock.announce)
    clock.max_memory = outcome.clock.max_memory
    model, *merged = files_of_model([path]) if outcome.sources.merged else [path]
    sources = replace(
        outcome.sources, model=model, merged=tuple(merged), syntax=None, baseline=None
    )
    result, dataset = jobs.validate(clock, name, sources, outcome.profile)
    if not dataset.model or f"<{OWN}input>" in dataset.terms:  # Or it is a report in SHACL.
        raise InputError(at(name, Message("baseline.no-model")))
    worded = result.in_language(outcome.profile.language)
    return _earlier(json.loads("".join(json_report.render(worded, outcome.profile))), name)


def _counterpart(names: Sequence[str], own: str) -> str | None:
    """Of a batch, the input of the same path, or else the only one of the same file name."""
    if own in names:
        return own
    same = [x for x in names if PureWindowsPath(x).name == PureWindowsPath(own).name]
    return next((each[0] for each in (names, same) if len(each) == 1), None)


def _without_counterpart(name: str) -> Earlier:
    return Earlier(name, remarks=[Message("baseline.no-counterpart")])


def _earlier(result: Mapping[str, Any], name: str) -> Earlier:
    if result["error"] is not None:
        return Earlier(name, remarks=[Message("baseline.no-verdict")])
    findings = [
        Fixed(x["rule"], x["severity"], x["source"], x["focus"], x["bindings"], x["message"])
        for x in result["violations"]
    ]
    on_files = [
        (
            Fixed(x["check"], x["severity"], "files", x["path"] or "", {}, x["message"]),
            str(x.get("fingerprint", "")),
        )
        for x in result["container"]
    ]
    severities, sources = get_args(Severity), (*get_args(Source), "files")
    for x in (*findings, *(finding for finding, _ in on_files)):
        texts = (x.rule, x.focus, x.message, *x.bindings.values())
        if x.severity not in severities or x.source not in sources or {*map(type, texts)} != {str}:
            raise TypeError(x)
    names = {label: str(x) for label, x in result.get("blank_nodes", {}).items()}
    return Earlier(name, findings, on_files, names if "provenance" in result else None)
