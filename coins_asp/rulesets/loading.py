"""Loading the profile that a `ProfileSpec` describes.

Each front end is imported only when it is needed: together they take as long as a small run.
"""

import os
from collections.abc import Callable, Sequence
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
from ..profiles import Profile, ProfileSpec, RuleSet
from ..profiles.built_in import catalogue_of, is_built_in, load_manifest
from ..profiles.manifest import Manifest
from ..profiles.profile import Presentation
from ..profiles.spec import Name
from ..profiles.switching import switched
from ..rdf.parsed import Parsed
from ..runtime import cache
from ..runtime.clock import Clock
from ..runtime.process import Child
from .baseline import Baseline
from .completeness import with_completeness
from .documents import Checksums, Documents
from .files import refuse_essential, with_file_checks
from .imports import AbsentLibraries
from .judging import as_judged
from .provenance import with_provenance
from .rdfcv.stray import StrayConstraints
from .semantics import under_semantics
from .unchecked import Unchecked
from .window import Window

if TYPE_CHECKING:
    from coins_translator.sparql.profile_file import ProfileFile

Feature = Callable[[Profile, ProfileSpec], Profile]
"""Gives a profile its part, if the user asked for that. `FEATURES` lists them."""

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

Its `files.py` has `add(profile, sources, spec)`, which gets the paths of the former and the parsed
graphs of the latter. A file of rules with another suffix is ASP.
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
    try:
        profile = _base(_sorted_out(spec))
        for feature in FEATURES:
            profile = feature(profile, spec)
    except (RuleError, InputError) as error:
        raise ProfileError(str(error)) from None
    presentation = Presentation(spec.by, has_baseline=spec.baseline is not None)
    return replace(
        profile, language=spec.lang, presentation=presentation, backend=checked(spec.backend)
    )


def _always(*rule_sets: RuleSet) -> Feature:
    return lambda profile, _: profile.joined_by(*rule_sets)


def _with_own_rules(profile: Profile, spec: ProfileSpec) -> Profile:
    """Each of the user's files goes to the folder of its language."""
    spec, given = _sorted_out(spec), list[tuple[str, Path | Parsed]]()
    with mapped(spec.copies):
        for option, sources in _with_imports(spec).graphs.items():
            if sources:
                from .graphs import read_graphs

                graphs, warnings = read_graphs(sources, option.removesuffix("s"))
                profile = replace(profile, warnings=(*profile.warnings, *warnings))
                given += ((folder, x) for x in graphs for folder in _meant(option, x))
        given += ((_FOLDERS.get(path.suffix.lower(), "asp"), path) for path in spec.rules)
        for folder in LANGUAGES:
            if own := [source for language, source in given if language == folder]:
                profile = import_module(f".{folder}.files", __package__).add(profile, own, spec)
    return profile


def _with_switches(profile: Profile, spec: ProfileSpec) -> Profile:
    profile = switched(profile, spec.with_rule, spec.without_rule).specialised_to(None)
    refuse_essential(profile)
    files = (Message("profile.with", rule=str(path)) for path in _sorted_out(spec).rules)
    return replace(profile, changes=(*profile.changes, *files))


FEATURES: Sequence[Feature] = (
    _always(Window(), Checksums()),
    under_semantics,
    _with_own_rules,
    with_completeness,
    _always(Documents(), StrayConstraints(), Unchecked(), AbsentLibraries()),
    with_file_checks,
    _always(Baseline()),
    with_provenance,
    _with_switches,
    as_judged,
)
"""What is added to a profile, in the order in which it then takes part in a run."""


def _sorted_out(spec: ProfileSpec) -> ProfileSpec:
    """A file of rules that is given as the profile, or as its inference, stands beside `none`."""
    if _is_rule_file(spec.base):
        spec = replace(spec, profile="none", rules=(Path(spec.base), *spec.rules))
    if spec.entail is not None and _is_rule_file(spec.entail):
        spec = replace(spec, entail="none", rules=(Path(spec.entail), *spec.rules))
    return spec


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


def _meant(option: str, graph: Parsed) -> list[str]:
    """Where an option takes several languages, the vocabulary tells which, or else the first."""
    first, *others = (folder for folder, marks in LANGUAGES.items() if option in marks)
    used = languages_of(graph) if others else []
    return [x for x in used if x in (first, *others)] or [first]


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
