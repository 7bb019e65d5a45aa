"""Loading the profile that a `ProfileSpec` describes.

Each front end is imported only when it is needed: together they take as long as a small run.
"""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from coins_translator.errors import RuleError
from coins_translator.rdfcv import vocabulary as rdfcv

from ..containers.inputs import mapped
from ..engine.backends import checked
from ..errors import InputError, ProfileError
from ..findings import ContainerFinding
from ..messages import Message
from ..profiles import Profile, ProfileSpec
from ..profiles.built_in import catalogue_of, is_built_in, load_manifest
from ..profiles.manifest import Manifest
from ..profiles.spec import Name
from ..profiles.switching import switched
from ..rdf.parsed import Parsed
from ..runtime import cache
from ..runtime.clock import Clock
from ..runtime.process import Child
from .baseline import Baseline
from .documents import Checksums, Documents
from .files import FileChecks, refuse_essential
from .imports import AbsentLibraries
from .judging import ModelOnly
from .provenance import Recording
from .rdfcv.stray import StrayConstraints
from .semantics import under_semantics
from .unchecked import Unchecked
from .window import Window

if TYPE_CHECKING:
    from coins_translator.sparql.profile_file import ProfileFile

LANGUAGES = {
    "shacl": ("shapes",),
    "cstr": ("constraints",),
    "rdfcv": ("constraints",),
    "asp": (".lp",),
    "sparql": (".rq", ".ru", ".sparql"),
    "jena": (".rules",),
    "n3": (".n3",),
}
"""The folder of each rule language, with its suffixes or its option, in the order of loading.

Its `files.py` has `add(profile, sources, spec)`. A file of rules with another suffix is ASP.
"""
VOCABULARIES = {
    "shacl": ("http://www.w3.org/ns/shacl#",),
    "cstr": ("http://www.webkb.org/kb/it/CSTR", "http://www.webkb.org/kb/it/SUB"),
    "rdfcv": rdfcv.NAMESPACES,
}
"""The namespaces by which a graph shows that it is in one of the languages that are RDF."""
_FOLDERS = {mark: folder for folder, marks in LANGUAGES.items() for mark in marks}
RULE_SUFFIXES = tuple(mark for mark in _FOLDERS if mark.startswith("."))


def load_within(child: Child, spec: ProfileSpec) -> tuple[Profile, Child]:
    """Loads under the limits of a child process. Also gives those limits less the time it took.

    The built-in rules cost little, so they are loaded here while the child is still starting.
    """
    if spec.sources:
        return child.run_first(_load, spec)
    with cache.used(child.uses_cache):
        return load_profile(spec), child


def _load(clock: Clock, spec: ProfileSpec) -> Profile:
    clock.announce("translating the rules")
    return load_profile(spec)


def load_profile(spec: ProfileSpec) -> Profile:
    """A built-in profile or a profile file, with rules switched and the user's own added."""
    given = spec
    if _is_rule_file(spec.base):
        spec = replace(spec, profile="none", rules=(Path(spec.base), *spec.rules))
    if spec.entail is not None and _is_rule_file(spec.entail):
        spec = replace(spec, entail="none", rules=(Path(spec.entail), *spec.rules))
    try:
        profile = under_semantics(_base(spec), spec)
        with mapped(spec.copies):
            for folder, sources in _by_language(_with_imports(spec)):
                profile = import_module(f".{folder}.files", __package__).add(profile, sources, spec)
        recording = Recording.of(given)
    except (RuleError, InputError) as error:
        raise ProfileError(str(error)) from None
    if spec.completeness:
        from .completeness.measuring import measured

        profile = measured(profile, every_check=True)
    profile = replace(
        profile,
        rule_sets=(
            Window(),
            Checksums(),
            *profile.rule_sets,
            *[ModelOnly()] * (spec.judge == "model"),
            Documents(),
            StrayConstraints(),
            Unchecked(),
            AbsentLibraries(),
            FileChecks(tuple(x.check for x in profile.warnings)),
            Baseline(),
            recording,
        ),
    )
    profile = switched(profile, spec.with_rule, spec.without_rule).specialised_to(None)
    refuse_essential(profile)
    changes = (*profile.changes, *(Message("profile.with", rule=str(path)) for path in spec.rules))
    changes += (Message("profile.model-only"),) * (spec.judge == "model")
    return replace(
        profile,
        changes=changes,
        language=spec.lang,
        by=spec.by,
        has_baseline=spec.baseline is not None,
        backend=checked(spec.backend),
    )


def _base(spec: ProfileSpec) -> Profile:
    published, warnings = _published(spec.base)
    for path in spec.next_profiles:
        following, more = _published(path)
        if isinstance(published, Manifest) or isinstance(following, Manifest):
            raise ProfileError(f"{path} can only follow a profile file.")
        published, warnings = published.then(following), (*warnings, *more)
    if spec.entail is not None and os.fspath(spec.entail) != os.fspath(spec.base):
        from .entailing import entailed

        inference, more = _published(spec.entail)
        return entailed(published, inference, spec.strict_sparql, (*warnings, *more))
    if isinstance(published, Manifest):
        return Profile(published, tuple(catalogue_of(published)))
    from .sparql.profile_files import with_queries

    return with_queries(published, spec.strict_sparql, warnings)


def _with_imports(spec: ProfileSpec) -> ProfileSpec:
    """SHACL extends a shapes graph with what it imports."""
    if not (spec.shapes and (spec.library_folders or spec.copies)):
        return spec
    from ..containers.imports import Shelf, imported_files

    found = imported_files(spec.shapes, Shelf(spec.library_folders, spec.copies))
    return replace(spec, shapes=(*spec.shapes, *found))


def _by_language(spec: ProfileSpec) -> Iterator[tuple[str, Sequence[Path | Parsed]]]:
    graphs = ((option, x) for option, own in spec.graphs.items() for x in own)
    given = [(folder, x) for option, x in graphs for folder in _meant(option, x)]
    given += ((_FOLDERS.get(path.suffix.lower(), "asp"), path) for path in spec.rules)
    for folder in LANGUAGES:
        if sources := [source for language, source in given if language == folder]:
            yield folder, sources


def _meant(option: str, source: Path | Parsed) -> list[str]:
    """Where an option takes several languages, the vocabulary tells which, or else the first."""
    folders = [folder for folder, marks in LANGUAGES.items() if option in marks]
    if not folders[1:]:
        return folders
    from .graphs import read_graphs

    (graph,), *_ = read_graphs([source], "rule")
    return [x for x in languages_of(graph) if x in folders] or folders[:1]


def languages_of(graph: Parsed) -> list[str]:
    """The folders of the languages whose vocabulary a graph uses."""
    iris = {term[1:] for triple in graph.triples for term in triple[1:] if term[0] == "<"}
    return [x for x, spaces in VOCABULARIES.items() if any(i.startswith(spaces) for i in iris)]


def _is_rule_file(name: Name) -> bool:
    return Path(name).suffix.lower() in _FOLDERS


def _published(name: Name) -> tuple["Manifest | ProfileFile", Sequence[ContainerFinding]]:
    if isinstance(name, str) and (is_built_in(name) or not _looks_like_a_file(name)):
        return load_manifest(name), ()
    from coins_translator.sparql.profile_file import read_profile

    from .reading import read_text

    text, warnings = read_text(Path(name))
    return read_profile(text, os.fspath(name)), warnings


def _looks_like_a_file(name: str) -> bool:
    return os.path.lexists(name) or os.sep in name or name.lower().endswith((".xml", ".profile"))
