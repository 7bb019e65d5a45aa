"""Running the steps of a configuration on one container."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from coins_translator.ntriples import plain_text
from coins_translator.sparql.profile_file import Bundle, Entry, read_profile

from ...containers.digests import digest_of_path
from ...containers.sources import Sources
from ...errors import CoinsError
from ...findings import FileRecord, Finding, Result
from ...profiles import Profile, ProfileSpec
from ...reports.rendered import Rendered, render
from ...rulesets.documents import Checksums
from ...rulesets.reading import read_text
from ...rulesets.sparql.profile_files import file_of
from ...rulesets.window import Window
from ...runtime.clock import Clock
from ...validation import jobs
from .. import solve
from .config import FILES, PROFILE, Config, Container, Step
from .graphs import check_variables
from .reports import Repeated
from .steps import Steps

_FIELD = re.compile(r"\$\{\??(\w+)\}")


class Judged(NamedTuple):
    """One container, in the official structure and in our own formats."""

    tree: Mapping[str, Any]
    text: Rendered
    html: Rendered | None


def spec_of(config: Config, spec: ProfileSpec) -> ProfileSpec:
    """The profiles of all steps become one, so that each sees what those before it infer."""
    files = config.profiles
    return replace(spec, profile=files[0] if files else "none", next_profiles=files[1:])


def run_container(
    clock: Clock, config: Config, container: Container, profile: Profile, folders: tuple[Path, ...]
) -> Judged:
    if file := file_of(profile):
        check_variables(container, file)
    steps = Steps(config, container)
    official = (x for x in profile.rule_sets if not isinstance(x, Window | Checksums))
    model, *merged = [container.path] if container.path else container.model_files
    sources = Sources(model, library_folders=folders, merged=tuple(merged))
    result, dataset = jobs.validate(
        clock, container.name, sources, replace(profile, rule_sets=(steps, *official))
    )
    if record := result.provenance:
        own = FileRecord("config", str(config.file), digest_of_path(config.file))
        result = replace(result, provenance=replace(record, files=[own, *record.files]))
    members = list(_members(config, steps, result, profile, has_model=bool(dataset.model)))
    tree = {**container.echo, "valid": bool(result.conforms), "steps": members}
    wants_html = any(kind == "html" for kind, _ in config.reports)
    html = solve.report(clock, result, dataset, profile, "html") if wants_html else None
    return Judged(tree, render(result, profile, "text"), html)


def failure(config: Config, container: Container, profile: Profile, error: CoinsError) -> Judged:
    """Without a verdict, the first step failed and no other ran."""
    first, result = config.steps[0], Result(container.name, str(error))
    step = {**first.echo, "failed": True, "valid": False}
    if first.type == FILES and container.path:
        step["fileFound"] = container.path.exists()
    tree = {**container.echo, "valid": False, "steps": [step]}
    return Judged(tree, render(result, profile, "text"), render(result, profile, "html"))


def _members(
    config: Config, steps: Steps, result: Result, profile: Profile, *, has_model: bool
) -> Iterator[dict[str, Any]]:
    rows = _Rows(result, profile)
    for step in config.steps:
        if step.type != FILES and not has_model:
            yield {**step.echo, "failed": True, "valid": False}
            return
        if step.type == PROFILE:
            yield {**step.echo, "failed": False, **_on_profile(step, rows)}
        else:
            own = steps.on_files() if step.type == FILES else steps.on_documents()
            yield {**step.echo, "failed": False, **own}


class _Rows:
    """Hands out the result rows of the validation queries, which must be asked for in order."""

    def __init__(self, result: Result, profile: Profile) -> None:
        self._keys = iter(profile.own.checks)
        self._found = defaultdict(list)
        for finding in result.findings:
            self._found[finding.query].append(finding)

    def take(self) -> Sequence[Finding]:
        return self._found[next(self._keys)]


def _on_profile(step: Step, rows: _Rows) -> dict[str, Any]:
    assert step.profile
    file = read_profile(read_text(step.profile)[0], str(step.profile))
    bundles = [_bundle(x, step, rows) for x in file.bundles if x.entries]
    return {
        "valid": all(bundle.get("valid", True) for bundle in bundles),
        "bundleNames": [bundle["reference"] for bundle in bundles],
        "bundles": Repeated("bundle", bundles),
    }


def _bundle(bundle: Bundle, step: Step, rows: _Rows) -> dict[str, Any]:
    queries = [_query(x, None if bundle.infers else rows.take(), step) for x in bundle.entries]
    return {
        "type": "inference" if bundle.infers else "validation",
        "reference": bundle.reference,
        "description": bundle.description,
        "queries": queries,
        **({} if bundle.infers else {"valid": all(query["valid"] for query in queries)}),
    }


def _query(entry: Entry, findings: Sequence[Finding] | None, step: Step) -> dict[str, Any]:
    """A row has the variables of the result format, as bare strings."""
    query: dict[str, Any] = {"reference": entry.reference, "description": entry.description}
    query["executedQuery"] = entry.source.standalone
    if findings:
        names = _FIELD.findall(entry.result_format)
        rows = (
            dict(zip(x.names, map(plain_text, x.values), strict=True))
            for x in findings[: step.most_rows]
        )
        query["resultSet"] = [{x: row.get(x, "NULL") for x in names or row} for row in rows]
    return query if findings is None else query | {"valid": not findings}
