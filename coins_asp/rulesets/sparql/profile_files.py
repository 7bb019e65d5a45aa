"""A profile that is given as a file of SPARQL queries, in one of the official formats."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from coins_translator.sparql.profile_file import ProfileFile

from ...findings import ContainerFinding
from ...profiles import Profile, RuleSet
from ...profiles.built_in import catalogue_of
from ...profiles.manifest import Manifest
from ...profiles.switching import switched
from .cached import translated


@dataclass(frozen=True)
class Queries(RuleSet):
    """The queries that the rules of a profile were translated from."""

    file: ProfileFile

    def rule_names(self) -> Iterable[str]:
        return (entry.reference for bundle in self.file.bundles for entry in bundle.entries)


def file_of(profile: Profile) -> ProfileFile | None:
    """The queries of a profile that comes from a file, but for those that are switched off."""
    queries = profile.rule_set(Queries)
    return queries.file.without(profile.switched_off) if queries else None


def profile_from(file: ProfileFile, *, strict_sparql: bool) -> Profile:
    return switched(with_queries(file, strict_sparql, ()), (), ())


def manifest_of(file: ProfileFile) -> Manifest:
    title = file.name if file.version in file.name else f"{file.name} {file.version}"
    return Manifest(file.name, title, file.version, "A profile in SPARQL.")


def with_queries(file: ProfileFile, strict: bool, warnings: Sequence[ContainerFinding]) -> Profile:
    manifest = manifest_of(file)
    catalogue = tuple(catalogue_of(manifest))
    translation = translated(file.bundles, catalogue, strict=strict)
    return Profile(manifest, catalogue).extended(translation, Queries(file), warnings=warnings)
