"""What runs in a solver process: all that reads an upload, so that the limits cover it.

A task works in the folder of its files, so that no message or report holds a path of the server.
"""

import gzip
import io
from collections.abc import Sequence
from contextlib import chdir
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, cast

from ..containers.delivery import read_apart
from ..containers.formats import format_of
from ..containers.imports import read_rdf_file
from ..containers.inputs import rdf_files_in
from ..containers.prepared import read_library
from ..containers.reading import base_of
from ..containers.sources import Sources
from ..errors import InputError, ProfileError
from ..profiles import ProfileSpec
from ..rdf.dataset import Terms
from ..rdf.origins import Origin, as_copies
from ..rdf.parsed import Parsed
from ..reports import formats
from ..rulesets.loading import LANGUAGES, languages_of, load_profile
from ..rulesets.sparql.profile_files import file_of
from ..runtime.clock import Clock
from ..tools import solve
from ..validation import jobs
from .records import Order, Outcome, Role

GRAPH_SUFFIXES = (".ttl", ".nt", ".rdf", ".jsonld")
_TRIAL = Parsed("trial", [("<urn:subject>", "<urn:property>", "<urn:value>")], {})


def validate(clock: Clock, folder: Path, order: Order, libraries: tuple[Path, ...]) -> Outcome:
    name, own = order.input.name, order.having("profile")
    names = {Path(upload.file): upload.name for upload in order.uploads}
    names |= {path: path.name for path in rdf_files_in(libraries)}
    sources = _sources(order, libraries)
    with chdir(folder), as_copies({path: _origin(name) for path, name in names.items()}):
        clock.announce("loading the profile")
        spec = _own_profile(own[0].file, order.base) if own else ProfileSpec(order.profile)
        if order.has_default_profile:
            spec = ProfileSpec().for_input(format_of(sources.model))
        spec = replace(spec, judge=order.judge, without_rule=order.without_rule, by=order.by)
        profile = load_profile(
            replace(spec, baseline=sources.baseline, lang=order.language, library_folders=libraries)
        )
        result, dataset = jobs.validate(clock, name, sources, profile)
        reports = {}
        # Proofs add to the clock, which the other formats report.
        for form in sorted(order.formats, key="html".__eq__):
            clock.announce(f"writing the report as {form}")
            report = solve.report(clock, result, dataset, profile, form)
            with gzip.GzipFile(None, "wb", 3, packed := io.BytesIO(), 0) as stream:
                formats.write(cast(IO[bytes], stream), form, profile, [name], [report])
            reports[form] = packed.getvalue()
    violations = sum(report.violations.values())
    return Outcome(
        report.conforms, violations, report.warnings, reports=reports, unchecked=report.unchecked
    )


def _sources(order: Order, libraries: tuple[Path, ...]) -> Sources:
    def files(role: Role) -> tuple[Path, ...]:
        return tuple(Path(upload.file) for upload in order.having(role))

    sent, baseline = (next(iter(own), None) for own in (files("sent"), files("baseline")))
    given = Sources(Path(order.input.file), files("schema"), libraries, sent=sent)
    return replace(given, pins=files("pin"), baseline=baseline)


def try_profile(
    clock: Clock, folder: Path, file: str, base: str | None
) -> tuple[str, str, Sequence[str]]:
    """Translate it and run it on one triple. Returns its title, version and warnings."""
    with chdir(folder), as_copies({Path(file): _origin(file)}):
        clock.announce("translating it")
        profile = load_profile(_own_profile(file, base))
    if not profile.has_checks:
        raise ProfileError(f"{file}: it has no checks. Give a base profile to add its rules to.")
    jobs.validate(clock, "trial", Sources(_TRIAL), profile)
    title = profile.title if base or file_of(profile) else f"The rules in {file}"
    version = profile.manifest.version if file_of(profile) else ""
    return title, version, [warning.message for warning in profile.warnings]


def try_library(clock: Clock, folder: Path, file: str) -> tuple[Sequence[str], Sequence[str]]:
    """Read it. Returns the ontologies that it declares, and warnings."""
    with chdir(folder), as_copies({Path(file): _origin(file)}):
        clock.announce("reading it")
        document, warnings = read_rdf_file(Path(file), Terms(), read_library)
    if not document.ontologies:
        raise InputError(f"{file}: it declares no owl:Ontology, so nothing could import it.")
    return sorted(document.ontologies), [warning.message for warning in warnings]


def _own_profile(file: str, base: str | None) -> ProfileSpec:
    if file.lower().endswith(GRAPH_SUFFIXES):
        graph, _ = read_apart(Path(file), Terms(), "rule")
        options = {LANGUAGES[folder][0] for folder in languages_of(graph)} or {"shapes"}
        given: dict[str, Any] = dict.fromkeys(options, (Path(file),))
        return ProfileSpec(base or "none", allow_includes=False, **given)
    if base is None:
        return ProfileSpec(Path(file), allow_includes=False)
    return ProfileSpec(base, rules=[Path(file)], allow_includes=False)


def _origin(name: str) -> Origin:
    return Origin(name, base_of(name))
