"""The record of what judged which bytes, which makes a report fit to be filed."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from ...containers.digests import digest_of_input, digest_of_path
from ...findings import FileRecord, Provenance, Result
from ...profiles.profile import Outcome, Profile, RuleSet
from ...profiles.spec import ProfileSpec
from ...rdf.origins import as_copies, origin_of
from ...rdf.parsed import Parsed
from ...version import VERSION

_NOT_RECORDED = ("backend", "by", "allow_includes", "library_folders", "copies", "baseline")
"""These change no finding, or show as the files that they gave."""


@dataclass(frozen=True)
class Recording(RuleSet):
    """Gives a result its provenance."""

    options: Mapping[str, object]
    rule_files: Sequence[FileRecord]

    def conclude(self, outcome: Outcome) -> Result:
        sources, dataset = outcome.sources, outcome.dataset
        outcome.clock.announce("hashing the input")
        libraries = [
            FileRecord(x.source, x.name, x.sha256, x.headers)
            for x in dataset.documents
            if x.source != "input" or (x.sha256 and x in dataset.library)
        ]
        with as_copies(sources.origins):
            others = {"sent": sources.sent, "baseline": sources.baseline}
            files = [*self.rule_files, *(_record(k, x) for k, x in others.items() if x)]
            digest = digest_of_input(sources)
        options = {**self.options, **({"input-format": sources.syntax} if sources.syntax else {})}
        models = [x.name for x in dataset.model]
        record = Provenance(VERSION, options, digest, models, libraries, files)
        return replace(outcome.result, provenance=record)


def with_provenance(profile: Profile, spec: ProfileSpec) -> Profile:
    """The files of rules are hashed now, where they are read."""
    options: dict[str, object] = {}
    files, defaults = [], ProfileSpec()
    for name in (x.name for x in fields(spec) if x.name not in _NOT_RECORDED):
        value: Any = spec.base if name == "profile" else getattr(spec, name)
        if not value or value == getattr(defaults, name):
            continue
        option, is_list = name.replace("_", "-"), isinstance(value, list | tuple)
        for each in value if is_list else [value]:
            source = Path(each) if isinstance(each, str | os.PathLike) else each
            files += [_record(option, source)] if source in spec.sources else []
        options[option] = list(map(_plain, value)) if is_list else _plain(value)
    return profile.joined_by(Recording(options, files))


def _record(option: str, source: Path | Parsed) -> FileRecord:
    if isinstance(source, Parsed):
        return FileRecord(option, source.name, None)
    return FileRecord(option, origin_of(source).name, digest_of_path(source))


def _plain(value: object) -> object:
    if isinstance(value, Parsed):
        return value.name
    return origin_of(Path(value)).name if isinstance(value, os.PathLike) else value
