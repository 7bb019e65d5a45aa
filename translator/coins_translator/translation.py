"""What every front end hands on: rules, and what it takes to run them and to read their answer."""

from dataclasses import dataclass, field
from functools import cached_property

from .families import Family
from .language import Rule


@dataclass(frozen=True)
class Check:
    """How to read the violations of one query."""

    variables: tuple[str, ...]
    description: str
    result_format: str


@dataclass(frozen=True)
class Rounds:
    """Steps that are applied one by one, in order. None sees its own conclusions."""

    steps: tuple[tuple[Rule, ...], ...]
    repeats: bool = True
    """Whether they are applied again until nothing is added."""
    reads_program: bool = False
    """Whether a step reads all that the program concludes from the triples so far, as the rules of
    shapes do. The queries of a bundle read only the graphs of that bundle."""


@dataclass
class Translation:
    """A program in the rule language, as a front end makes it."""

    rules: list[Rule] = field(default_factory=list)
    rounds: list[Rounds] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    """By the name of the term that holds a violation's details."""
    warnings: list[tuple[str, str, str | dict[str, str]]] = field(default_factory=list)
    """Kind, file, and either a sentence or the fields of a message that the caller words."""
    computes_terms: bool = False
    reads_woa: bool = False
    families: list[Family] = field(default_factory=list)
    """More rules, which are not among `rules`."""

    @cached_property
    def all_rules(self) -> list[Rule]:
        """The rules and the members of the families, once the translation is complete."""
        return [*self.rules, *(rule for family in self.families for rule in family.members())]

    @property
    def outline(self) -> list[Rule]:
        """The rules, and one with placeholders for each family. It has all the predicates."""
        return [*self.rules, *(family.rule for family in self.families)]

    def __add__(self, other: "Translation") -> "Translation":
        return Translation(
            self.rules + other.rules,
            self.rounds + other.rounds,
            self.checks | other.checks,
            self.warnings + other.warnings,
            self.computes_terms or other.computes_terms,
            self.reads_woa or other.reads_woa,
            self.families + other.families,
        )
