"""The user's choice of rules, before any file is read."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, Self

from ..containers.formats import ContainerFormat
from ..engine.backends import DEFAULT_BACKEND
from ..rdf.parsed import Parsed
from .built_in import DEFAULT_PROFILE, is_built_in

Name = str | os.PathLike[str]
SHAPE_RULES = ("repeat", "once")
"""How often the rules of shapes are applied: until nothing is new, or once."""
JUDGED = ("all", "model")
"""Whose faults are violations: those of the library too, or the model's alone."""


@dataclass(frozen=True)
class ProfileSpec:
    """All that the user chose about the rules. Each field is named as its option is."""

    profile: Name | None = None
    """A built-in profile, a profile file, or a file of rules, which stands beside `none`."""
    with_rule: Sequence[str] = ()
    without_rule: Sequence[str] = ()
    rules: Sequence[Path] = ()
    strict_sparql: bool = False
    entail: Name | None = None
    """The inference to use in place of the profile's own."""
    shapes: Sequence[Path | Parsed] = ()
    constraints: Sequence[Path | Parsed] = ()
    completeness: bool = False
    lang: str = "en"
    backend: str = DEFAULT_BACKEND
    shape_rules: str = SHAPE_RULES[0]
    allow_includes: bool = True
    """Rules from a stranger need this off, or they can have any local file read."""
    library_folders: Sequence[Path] = ()
    """Where the imports of shapes are found: the values of --library."""
    copies: Mapping[str, Path] = field(default_factory=dict)
    """Likewise those of --map."""
    by: str = "cause"
    judge: str = JUDGED[0]
    semantics: str | None = None
    reasoning: str | None = None
    baseline: Path | None = None
    next_profiles: Sequence[Path] = ()
    """Profile files whose bundles follow those of `profile`, which is a file too."""

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> Self:
        """Makes one of the options that are its fields, and removes those."""
        return cls(**{x.name: options.pop(x.name) for x in fields(cls) if x.name in options})

    @property
    def base(self) -> Name:
        """The profile, or else its default."""
        if self.profile is not None:
            return self.profile
        return "none" if self.shapes or self.constraints else DEFAULT_PROFILE

    def for_input(self, kind: ContainerFormat) -> Self:
        """With the default profile of a kind of input, unless the user chose otherwise."""
        if self.profile is not None or (any(self.graphs.values()) and not kind.keeps_profile):
            return self
        return replace(self, profile=kind.default_profile)

    @property
    def graphs(self) -> Mapping[str, Sequence[Path | Parsed]]:
        """The rules that are stated in RDF, by their option."""
        return {"shapes": self.shapes, "constraints": self.constraints}

    @property
    def sources(self) -> list[Path | Parsed]:
        """The user's own files and graphs."""
        named = (x for x in (self.profile, self.entail) if x is not None)
        files = (Path(x) for x in named if not (isinstance(x, str) and is_built_in(x)))
        return [
            *files,
            *self.next_profiles,
            *self.rules,
            *(x for own in self.graphs.values() for x in own),
        ]

    @property
    def files(self) -> list[Path]:
        return [source for source in self.sources if isinstance(source, Path)]
