"""A profile, ready to run."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from coins_translator.language import Rule
from coins_translator.sparql.translated import Translated

from ..engine.signature import VERDICTS
from ..findings import ContainerFinding

if TYPE_CHECKING:
    from coins_translator.cstr.reading import Constraints
    from coins_translator.shacl.syntax import Shapes
    from coins_translator.sparql.profile_file import ProfileFile

    from ..rdf.dataset import Dataset


@dataclass(frozen=True)
class Manifest:
    name: str
    title: str
    version: str
    description: str
    files: Sequence[str]
    rules: Sequence[str]
    forbids_axioms_in_model: bool = False
    twin_files: Sequence[str] = ()
    unordered: Mapping[str, list[str]] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    bindings: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    messages: str = "messages"
    """The file that words its findings, without language and suffix."""


@dataclass(frozen=True)
class Profile:
    manifest: Manifest
    rules: tuple[Rule, ...]
    own_rules: tuple[Rule, ...] = ()
    """The last of the rules: those that the user wrote, or that come from a profile file."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    changes: tuple[str, ...] = ()
    """How it differs from the profile as published."""
    warnings: tuple[ContainerFinding, ...] = ()
    """About the user's files."""
    sparql: Translated = field(default_factory=Translated)
    """What translated queries need beside their rules."""
    file: "ProfileFile | None" = None
    language: str = "en"
    """In which its findings are worded. It changes no finding."""
    shapes: "Shapes | None" = None
    """What the findings of SHACL shapes refer to. Their rules are among `own_rules`."""
    constraints: "Constraints | None" = None
    completeness: bool = False
    """Whether to measure it for all checks. For constraints it always is."""

    def on(self, dataset: "Dataset | None") -> "Profile":
        """The rules of constraints depend on how the data defines the classes that they name."""
        if not self.constraints:
            return self
        from ..rdf.dataset import Dataset
        from ..rulesets.cstr.files import fitted

        return fitted(self, dataset or Dataset())

    @property
    def round_rules(self) -> tuple[Rule, ...]:
        """Those that run round by round. They are not among `rules`."""
        return tuple(rule for each in self.sparql.rounds for step in each.steps for rule in step)

    @property
    def all_rules(self) -> tuple[Rule, ...]:
        return *self.rules, *self.round_rules

    @property
    def title(self) -> str:
        return ", ".join((self.manifest.title, *self.changes))

    def binding_positions(self, rule: str, names: Sequence[str]) -> dict[str, int]:
        """What a check's findings report: each name, with its position in `Finding.terms`."""
        own = {name: position for position, name in enumerate(names, 1)}
        if (row := self.manifest.bindings.get(rule)) is None:
            return own
        own = {"focus": 0, **own}
        return {theirs: own[ours] for theirs, ours in row.items() if ours in own}

    def named_rules(self) -> dict[str, Rule]:
        """The first rule of each name, those of the manifest in its order."""
        rules = self.all_rules
        first = {
            rule.origin.name: rule for rule in reversed(rules) if rule.head.predicate != "related"
        }
        first |= {
            rule.origin.name: rule for rule in reversed(rules) if rule.head.predicate in VERDICTS
        }
        names = (*self.manifest.rules, *(rule.origin.name for rule in rules))
        return {name: first[name] for name in names if name and name in first}

    @property
    def has_checks(self) -> bool:
        built_in = (rule for rule in self.rules if rule.origin.name)
        return any(rule.head.predicate in VERDICTS for rule in (*built_in, *self.own_rules))


def key_of(rule: Rule) -> str:
    return (rule.origin.name or "").casefold()


def names_of(rules: Iterable[Rule]) -> dict[str, str]:
    return {key_of(rule): rule.origin.name for rule in rules if rule.origin.name}
