"""The manifest of a profile: its title, and which of the built-in rules it has."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from coins_translator.language import Rule


@dataclass(frozen=True)
class Manifest:
    """The content of a .toml file in rules/. Paths are relative to that folder."""

    name: str
    title: str = ""
    version: str = ""
    description: str = ""
    files: Sequence[str] = ()
    rules: Sequence[str] = ()
    graphs: Literal["apart", "together"] | None = None
    """Whether inference keeps model and library apart. It names a file in graphs/."""
    needs_ontology: bool = True
    """Whether its checks rest on an ontology, so that what none defines goes unchecked."""
    forbids_axioms_in_model: bool = False
    generalises: bool = False
    """Whether it infers generalised RDF, in which a literal can be a subject."""
    has_twin: bool = True
    """Whether sparql/ has its rules as queries too."""
    twin_files: Sequence[str] = ()
    scope_files: Sequence[str] = ()
    """Files that say what its own versions of checks apply to, for their completeness."""
    unordered: Mapping[str, list[str]] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    bindings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    messages: str = "rules"
    """The file that words its findings, without language and suffix."""

    @property
    def identity(self) -> dict[str, str]:
        """How the reports in JSON name the profile."""
        return {"name": self.name, "version": self.version}


def key_of(rule: Rule) -> str:
    """The name of a rule, as names are compared."""
    return (rule.origin.name or "").casefold()


def names_of(rules: Iterable[Rule]) -> dict[str, str]:
    return {key_of(rule): rule.origin.name for rule in rules if rule.origin.name}
