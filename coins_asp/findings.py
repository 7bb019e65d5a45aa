"""What a run finds, as plain data that can cross between processes. Terms are N-Triples text."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter
from typing import Literal, NamedTuple

from .messages import ENGLISH, Words

Severity = Literal["violation", "warning", "info"]
Source = Literal["model", "library"]


@dataclass(frozen=True)
class ContainerFinding:
    """A finding about the files of an input, as opposed to their triples."""

    check: str
    severity: Severity
    path: str | None
    message: str
    """A `Message`, where it is to be translated."""
    unchecked: bool = False
    """Whether it means that part of the data went unchecked. The verdict then says so."""


class Finding(NamedTuple):
    """A finding of a rule. The order of the fields is the order of a report."""

    in_library: bool
    rule: str
    focus: str
    values: tuple[str, ...]
    names: tuple[str, ...]
    severity: Severity
    related: tuple[tuple[str, str], ...]
    """Roles and terms that say more about it."""
    query: str = ""
    """For a result row of a SPARQL query, the key of its `Check`."""

    @property
    def terms(self) -> tuple[str, ...]:
        return self.focus, *self.values

    @property
    def source(self) -> Source:
        return "library" if self.in_library else "model"


def in_order(findings: list[Finding]) -> list[Finding]:
    """Sorts in place. One field at a time is several times as fast as comparing whole findings."""
    for name in ("query", "values", "focus", "rule", "in_library"):
        findings.sort(key=attrgetter(name))
    return findings


@dataclass(frozen=True)
class Glossary:
    """How the data itself speaks of the terms in the findings."""

    names: Mapping[str, str] = field(default_factory=dict)
    """Prefixed names, and class expressions spelt out."""
    labels: Mapping[str, str] = field(default_factory=dict)
    aspects: Mapping[tuple[str, str], Sequence[str]] = field(default_factory=dict)
    """The owner, filler and members of a class expression."""


@dataclass
class Step:
    """A part of the work, and what it cost."""

    phase: str
    seconds: float = 0
    atoms: int = 0
    remark: str = ""


@dataclass(frozen=True)
class Share:
    """How many terms have no violation, out of how many."""

    numerator: int
    denominator: int

    @property
    def ratio(self) -> float | None:
        return self.numerator / self.denominator if self.denominator else None


@dataclass(frozen=True)
class Completeness:
    overall: Share
    prescriptive: Share | None
    """By the prescriptive and inconsistency-implying constraints alone, if any were given."""
    rules: Mapping[str, Share]
    """Of what each constraint or check applies to."""


@dataclass(frozen=True)
class Result:
    """The outcome for one input."""

    input: str
    error: str | None = None
    container: Sequence[ContainerFinding] = ()
    findings: Sequence[Finding] = ()
    glossary: Glossary = field(default_factory=Glossary)
    seconds: Mapping[str, float] = field(default_factory=dict)
    steps: Mapping[str, Step] = field(default_factory=dict)
    """The same time, by rule."""
    is_container: bool = False
    completeness: Completeness | None = None

    @property
    def conforms(self) -> bool | None:
        if self.error is not None:
            return None
        return not self.counts and all(x.severity != "violation" for x in self.container)

    @property
    def unchecked(self) -> bool:
        """Whether part of the data went unchecked."""
        return any(finding.unchecked for finding in self.container)

    def in_language(self, language: str) -> "Result":
        """This result, with its error and its findings on the files in that language."""
        if language == ENGLISH:
            return self
        text = Words(language).text
        container = [replace(x, message=text(x.message)) for x in self.container]
        return replace(self, container=container, error=self.error and text(self.error))

    @cached_property
    def counts(self) -> dict[str, int]:
        counts = Counter(x.rule for x in self.findings if x.severity == "violation")
        return dict(sorted(counts.items()))
