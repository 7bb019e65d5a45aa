"""A profile that is ready to run, and the protocol by which sets of rules take part in a run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from coins_translator.language import Rule
from coins_translator.rewriting import Names
from coins_translator.translation import Translation

from ..engine.backends import DEFAULT_BACKEND
from ..engine.semantics import Semantics
from ..engine.signature import VERDICTS
from ..errors import ProfileError
from ..findings import Completeness, ContainerFinding, Finding, Result
from ..messages import Message
from .manifest import Manifest
from .messages import Messages, Templates

if TYPE_CHECKING:
    from ..containers.delivery import Delivery
    from ..containers.sources import Sources
    from ..engine.answers import Answer
    from ..rdf.dataset import Dataset
    from ..runtime.clock import Clock

R = TypeVar("R", bound="RuleSet")


class RuleSet(Protocol):
    """What a set of rules does in a run, beyond having its rules evaluated.

    The methods stand in the order of a run. Each does nothing unless it is overridden.
    """

    def rule_names(self) -> Iterable[str]:
        """Further names that can be switched off, which no rule bears."""
        return ()

    def prepare(self, delivery: Delivery, profile: Profile) -> None:
        """Changes what was read, or adds findings on it, before anything is evaluated."""
        return

    def rules_for(self, dataset: Dataset | None, profile: Profile) -> Sequence[Rule]:
        """Those of its rules that depend on the data."""
        return ()

    def question(self, profile: Profile) -> tuple[Mapping[str, int], Sequence[Rule]]:
        """The predicates that `review` reads, with their arities, and rules that only they need."""
        return {}, ()

    def add_companion(self, clock: Clock, sources: Sources, delivery: Delivery) -> None:
        """Reads the data of a program that runs beside the profile, into `Dataset.companions`."""
        return

    def companions(self, dataset: Dataset) -> Iterable[tuple[Dataset, Profile]]:
        """Each such program with its data. Their findings join those of the profile."""
        return ()

    def decode(self, findings: list[Finding]) -> list[Finding]:
        """The findings of a profile, with its own as they are reported. They stay in order."""
        return findings

    def review(self, run: Run) -> None:
        """Adds to the outcome of a validation, or takes from it."""
        return

    def conclude(self, outcome: Outcome) -> Result:
        """The result as it is reported. This is called even if there was no model."""
        return outcome.result

    def templates(self, language: str) -> Templates:
        """The wording of its checks, by their names."""
        return {}

    def messages(self, language: str, name: Callable[[str], str]) -> Messages | None:
        """For findings that no template can word. `name` gives the words for a term."""
        return None


class Presentation(NamedTuple):
    """How the reports on a run are arranged. Only their writers read this."""

    by: str = "cause"
    """Or `object`: how the reports for people order the findings."""
    has_baseline: bool = False
    """Whether findings are marked as new or known."""
    names_profile: bool = False
    """Whether each result names its profile, because other inputs of the batch have another."""


@dataclass(frozen=True)
class Profile:
    """The built-in rules that a manifest selects, and the user's own."""

    manifest: Manifest
    built_in: tuple[Rule, ...]
    own: Translation = field(default_factory=Translation)
    """What the user wrote, or what comes from a profile file."""
    rule_sets: tuple[RuleSet, ...] = ()
    for_data: tuple[Rule, ...] = ()
    """The rules that those sets wrote for one dataset."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    changes: tuple[str, ...] = ()
    """How it differs from the profile as published."""
    switched_off: frozenset[str] = frozenset()
    warnings: tuple[ContainerFinding, ...] = ()
    """About the user's files."""
    language: str = "en"
    """In which its findings are worded. It changes no finding."""
    presentation: Presentation = field(default_factory=Presentation)
    backend: str = DEFAULT_BACKEND
    """What evaluates its rules. That changes no finding."""
    semantics: Semantics | None = None
    """Without one, its rules must be stratified."""

    def extended(
        self,
        translation: Translation,
        *rule_sets: RuleSet,
        warnings: Iterable[ContainerFinding] = (),
        prefixes: Mapping[str, str] = {},
    ) -> Profile:
        """This profile with more rules of the user's."""
        notes = (
            ContainerFinding(x, "warning", file, _worded(x, says))
            for x, file, says in translation.warnings
        )
        return replace(
            self,
            own=self.own + translation,
            rule_sets=(*self.rule_sets, *rule_sets),
            prefixes={**prefixes, **self.prefixes},
            warnings=(*self.warnings, *warnings, *notes),
        )

    def joined_by(self, *rule_sets: RuleSet) -> Profile:
        """This profile, with more sets taking part in its runs."""
        return replace(self, rule_sets=(*self.rule_sets, *rule_sets))

    def showing(self, names: Mapping[str, str]) -> Profile:
        """With more predicates by which its models are told apart, each under the user's name."""
        old = self.semantics
        return replace(self, semantics=old and replace(old, shown={**old.shown, **names}))

    def refuse_semantics(self, what: str) -> None:
        """For a tool that takes the rules to have exactly one model."""
        if self.semantics:
            raise ProfileError(Message("semantics.refused", what=what))

    def titled_after(self, files: Iterable[str]) -> Profile:
        """With these files in its title. The first beside the profile `none` replace that title."""
        if self.manifest.name == "none" and not self.own.outline:
            return replace(self, manifest=replace(self.manifest, title=", ".join(files)))
        return replace(self, changes=(*self.changes, Message("profile.with", rule=list(files))))

    def specialised_to(self, dataset: Dataset | None) -> Profile:
        """This profile, with the rules that its sets write for a dataset, or for an empty one."""
        general = replace(self, for_data=()) if self.for_data else self
        rules = tuple(rule for each in self.rule_sets for rule in each.rules_for(dataset, general))
        return replace(self, for_data=rules) if rules else general

    def translate(self, dataset: Dataset) -> Translation:
        """The whole program to evaluate on a dataset."""
        return replace(
            self.own,
            rules=[*self.built_in, *self.specialised_to(dataset).for_data, *self.own.rules],
        )

    def companions(self, dataset: Dataset) -> list[tuple[Dataset, Profile]]:
        """The programs that run beside this one, each with its data."""
        found = (pair for each in self.rule_sets for pair in each.companions(dataset))
        return [(data, replace(rules, language=self.language)) for data, rules in found]

    def rule_set(self, kind: type[R]) -> R | None:
        return next((each for each in self.rule_sets if isinstance(each, kind)), None)

    def fresh_names(self) -> Names:
        """A source of predicate names for more rules."""
        rules = (*self.built_in, *self.for_data, *self.own.outline, *self.round_rules)
        return Names.beside(rules, self.own.checks)

    @cached_property
    def rules(self) -> tuple[Rule, ...]:
        return *self.built_in, *self.for_data, *self.own.all_rules

    @property
    def round_rules(self) -> tuple[Rule, ...]:
        """Those that run round by round. They are not among `rules`."""
        return tuple(rule for each in self.own.rounds for step in each.steps for rule in step)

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
        built_in = (rule for rule in self.built_in if rule.origin.name)
        rules = (*built_in, *self.own.outline)
        return any(x.head.predicate in VERDICTS or x.origin.role == "constraint" for x in rules)


@dataclass
class Run:
    """A validation whose rules have been evaluated. Its findings on files are in `delivery`."""

    clock: Clock
    sources: Sources
    profile: Profile
    delivery: Delivery
    answer: Answer
    findings: list[Finding]
    completeness: Completeness | None = None
    has_gaps: bool = False
    """Whether one of `findings` says that something was not checked."""


@dataclass(frozen=True)
class Outcome:
    """A validation that has ended, with the findings of all its programs."""

    clock: Clock
    sources: Sources
    profile: Profile
    dataset: Dataset
    result: Result


def _worded(kind: str, says: str | Mapping[str, str]) -> str:
    return says if isinstance(says, str) else Message(f"profile.translation.{kind}", **says)
