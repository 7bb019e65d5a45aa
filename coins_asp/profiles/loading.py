"""From a name or a file, and the user's own rules, to a profile.

Each front end is imported only when it is needed: together they take as long as a small run.
"""

import os
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from coins_translator.errors import RuleError

from ..containers.sources import Parsed
from ..errors import InputError, ProfileError
from ..findings import ContainerFinding
from .built_in import DEFAULT_PROFILE, catalogue_of, is_built_in, load_manifest, read_data
from .profile import Manifest, Profile
from .switching import switched

if TYPE_CHECKING:
    from coins_translator.sparql.profile_file import ProfileFile

QUERY_SUFFIXES = (".rq", ".ru", ".sparql")
JENA_SUFFIX = ".rules"
TABLE_PROFILE = "quality"
"""It checks the triples of a CSV table, so it is not listed with the others."""


def load_profile(
    name: str | os.PathLike[str] = DEFAULT_PROFILE,
    with_rules: Sequence[str] = (),
    without_rules: Sequence[str] = (),
    rule_files: Sequence[Path] = (),
    strict_sparql: bool = False,
    entail: str | os.PathLike[str] | None = None,
    allow_includes: bool = True,
    shapes: Sequence[Path | Parsed] = (),
    constraints: Sequence[Path | Parsed] = (),
) -> Profile:
    """A built-in profile or a profile file, with rules switched and the user's own added.

    A file of rules in the place of a profile is that file beside the profile `none`.
    `entail` names the inference to use in place of the profile's own.
    Rules from a stranger need `allow_includes` off, or they can have any local file read.
    """
    try:
        if _is_rule_file(name):
            name, rule_files = "none", (Path(name), *rule_files)
        if entail is not None and _is_rule_file(entail):
            entail, rule_files = "none", (Path(entail), *rule_files)
        published, warnings = _published(name)
        if entail is not None and os.fspath(entail) != os.fspath(name):
            from .entailing import entailed

            inference, more = _published(entail)
            profile = entailed(published, inference, strict_sparql, (*warnings, *more))
        elif isinstance(published, Manifest):
            profile = Profile(published, tuple(catalogue_of(published)))
        else:
            from .files import with_queries

            profile = with_queries(published, strict_sparql, warnings)
        if shapes:
            from ..rulesets.shacl.files import with_shapes

            profile = with_shapes(profile, shapes, entails=entail is not None or name != "none")
        if constraints:
            from ..rulesets.cstr.files import with_constraints

            profile = with_constraints(profile, constraints)
        if rule_files:
            from .files import with_jena_rules, with_own_rules

            profile = with_own_rules(profile, rule_files)
            profile = with_jena_rules(profile, rule_files, allow_includes)
    except (RuleError, InputError) as error:
        raise ProfileError(str(error)) from None
    changed = switched(profile, with_rules, without_rules).on(None)
    return replace(changed, changes=(*changed.changes, *(f"with {path}" for path in rule_files)))


def _is_rule_file(name: str | os.PathLike[str]) -> bool:
    return Path(name).suffix.lower() in (".lp", JENA_SUFFIX, *QUERY_SUFFIXES)


def _published(
    name: str | os.PathLike[str],
) -> tuple["Manifest | ProfileFile", tuple[ContainerFinding, ...]]:
    if name == TABLE_PROFILE:
        return Manifest(TABLE_PROFILE, **tomllib.loads(read_data("quality/profile.toml"))), ()
    if isinstance(name, str) and (is_built_in(name) or not _looks_like_a_file(name)):
        return load_manifest(name), ()
    from coins_translator.sparql.profile_file import read_profile

    from .files import read_text

    text, warnings = read_text(Path(name))
    return read_profile(text, os.fspath(name)), warnings


def _looks_like_a_file(name: str) -> bool:
    return os.path.lexists(name) or os.sep in name or name.lower().endswith((".xml", ".profile"))
