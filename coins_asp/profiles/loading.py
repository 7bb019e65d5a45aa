"""From a name or a file, and the user's own rules, to a profile."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator import lp
from coins_translator.errors import RuleError
from coins_translator.rewriting import Names
from coins_translator.sparql.bundles import Translated, translate_bundles, translate_files
from coins_translator.sparql.profile_file import Entry, ProfileFile, read_profile
from coins_translator.sparql.source import Source

from ..engine.signature import EXTENSIBLE, FUNCTIONS, INPUTS
from ..errors import InputError, ProfileError
from ..findings import ContainerFinding
from ..reading.archive import read_file
from ..reading.text import recode
from .built_in import DEFAULT_PROFILE, catalogue_of, load_manifest, profile_names
from .profile import Manifest, Profile
from .switching import switched

QUERY_SUFFIXES = (".rq", ".ru", ".sparql")


def load_profile(
    name: str | os.PathLike[str] = DEFAULT_PROFILE,
    with_rules: Sequence[str] = (),
    without_rules: Sequence[str] = (),
    rule_files: Sequence[Path] = (),
    strict_sparql: bool = False,
) -> Profile:
    """A built-in profile or a profile file, with rules switched and the user's own added.

    A file of rules in the place of a profile is that file beside the profile `none`.
    """
    try:
        if Path(name).suffix.lower() in (".lp", *QUERY_SUFFIXES):
            name, rule_files = "none", (Path(name), *rule_files)
        if isinstance(name, str) and (name in profile_names() or not _looks_like_a_file(name)):
            manifest = load_manifest(name)
            profile = Profile(manifest, tuple(catalogue_of(manifest)))
        else:
            text, warnings = read_text(Path(name))
            file = read_profile(text, os.fspath(name))
            profile = _with_queries(file, strict_sparql, warnings)
        profile = _with_own_rules(profile, rule_files)
    except (RuleError, InputError) as error:
        raise ProfileError(str(error)) from None
    changed = switched(profile, with_rules, without_rules)
    return replace(changed, changes=(*changed.changes, *(f"with {path}" for path in rule_files)))


def profile_from(file: ProfileFile, *, strict_sparql: bool) -> Profile:
    return switched(_with_queries(file, strict_sparql, ()), (), ())


def read_text(path: Path) -> tuple[str, tuple[ContainerFinding, ...]]:
    utf8, warnings = recode(read_file(path), str(path))
    return utf8.decode(), warnings


def _looks_like_a_file(name: str) -> bool:
    return os.path.lexists(name) or os.sep in name or name.lower().endswith((".xml", ".profile"))


def _with_queries(file: ProfileFile, strict: bool, warnings: Sequence[ContainerFinding]) -> Profile:
    title = file.name if file.version in file.name else f"{file.name} {file.version}"
    manifest = Manifest(file.name, title, file.version, "A profile in SPARQL.", (), ())
    catalogue = catalogue_of(manifest)
    sparql = translate_bundles(file.bundles, Names.beside(catalogue), strict=strict)
    profile = Profile(manifest, tuple(catalogue), warnings=tuple(warnings), file=file)
    return _with_translation(profile, sparql)


def _with_own_rules(profile: Profile, paths: Sequence[Path]) -> Profile:
    files, entries, warnings = [], [], list(profile.warnings)
    for path in paths:
        if path.suffix.lower() == ".rules":
            raise ProfileError(f"{path}: Jena rules cannot be read; use .lp, .rq or .ru.")
        text, guesses = read_text(path)
        warnings += guesses
        if path.suffix.lower() in QUERY_SUFFIXES:
            comment = re.match(r"\s*#(.*)", text)
            source = Source(text, str(path), reference=path.stem, base=path.resolve().as_uri())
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
        prefixes={prefix: iri for file in files for prefix, iri in file.prefixes.items()},
        warnings=tuple(warnings),
    )
    names = Names.beside(profile.all_rules, profile.sparql.checks)
    return _with_translation(profile, translate_files(entries, names))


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
