"""What the user's own files add to a profile: official profile files, rules and queries."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator import lp
from coins_translator.rewriting import Names
from coins_translator.sparql.bundles import translate_files
from coins_translator.sparql.profile_file import Entry, ProfileFile
from coins_translator.sparql.source import Source
from coins_translator.sparql.translated import Translated

from ..containers.archive import read_file
from ..engine.signature import EXTENSIBLE, FUNCTIONS, INPUTS
from ..errors import ProfileError
from ..findings import ContainerFinding
from ..rdf.origins import origin_of
from ..rdf.text import recode
from .built_in import catalogue_of
from .loading import JENA_SUFFIX, QUERY_SUFFIXES
from .profile import Manifest, Profile
from .switching import switched
from .translations import translated


def read_text(path: Path) -> tuple[str, tuple[ContainerFinding, ...]]:
    utf8, warnings = recode(read_file(path), str(path))
    return utf8.decode(), warnings


def profile_from(file: ProfileFile, *, strict_sparql: bool) -> Profile:
    return switched(with_queries(file, strict_sparql, ()), (), ())


def manifest_of(file: ProfileFile) -> Manifest:
    title = file.name if file.version in file.name else f"{file.name} {file.version}"
    return Manifest(file.name, title, file.version, "A profile in SPARQL.", (), ())


def with_queries(file: ProfileFile, strict: bool, warnings: Sequence[ContainerFinding]) -> Profile:
    manifest = manifest_of(file)
    catalogue = catalogue_of(manifest)
    sparql = translated(file.bundles, catalogue, strict=strict)
    profile = Profile(manifest, tuple(catalogue), warnings=tuple(warnings), file=file)
    return _with_translation(profile, sparql)


def with_own_rules(profile: Profile, paths: Sequence[Path]) -> Profile:
    files, entries, warnings = [], [], list(profile.warnings)
    for path in paths:
        if path.suffix.lower() == JENA_SUFFIX:
            continue
        text, guesses = read_text(path)
        warnings += guesses
        if path.suffix.lower() in QUERY_SUFFIXES:
            comment = re.match(r"\s*#(.*)", text)
            source = Source(text, str(path), reference=path.stem, base=origin_of(path).base)
            entries.append(Entry(source, comment[1].strip() if comment else ""))
            continue
        files.append(lp.read_rules(text, str(path)))
        if not files[-1].rules and not files[-1].declared:
            raise ProfileError(f"{path}: the file holds no rules.")
    own = lp.link(profile.rules, files, inputs=INPUTS, extensible=EXTENSIBLE, functions=FUNCTIONS)
    profile = replace(
        profile,
        rules=(*profile.rules, *own),
        own_rules=(*profile.own_rules, *own),
        prefixes={**profile.prefixes, **dict(x for file in files for x in file.prefixes.items())},
        warnings=tuple(warnings),
    )
    names = Names.beside(profile.all_rules, profile.sparql.checks)
    return _with_translation(profile, translate_files(entries, names))


def with_jena_rules(profile: Profile, paths: Sequence[Path], allow_includes: bool) -> Profile:
    if not (files := [path for path in paths if path.suffix.lower() == JENA_SUFFIX]):
        return profile
    from .jena_files import read_jena

    names = Names.beside(profile.all_rules, profile.sparql.checks)
    translated, prefixes = read_jena(files, names, allow_includes=allow_includes)
    return _with_translation(replace(profile, prefixes=prefixes | {**profile.prefixes}), translated)


def _with_translation(profile: Profile, new: Translated) -> Profile:
    old = profile.sparql
    notes = (
        ContainerFinding(kind, "warning", file, message) for kind, file, message in new.warnings
    )
    return replace(
        profile,
        rules=(*profile.rules, *new.rules),
        own_rules=(*profile.own_rules, *new.rules),
        warnings=(*profile.warnings, *notes),
        sparql=Translated(
            rounds=old.rounds + new.rounds,
            checks=old.checks | new.checks,
            computes_terms=old.computes_terms or new.computes_terms,
            reads_woa=old.reads_woa or new.reads_woa,
        ),
    )
