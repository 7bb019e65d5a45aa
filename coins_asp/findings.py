"""What a run finds, as plain data that can cross between processes. Terms are N-Triples text."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, filterfalse
from operator import attrgetter
from typing import Literal, NamedTuple

from .messages import ENGLISH, Message, Words

Severity = Literal["violation", "warning", "info"]
FAIL_ON = ("violation", "warning")
Source = Literal["model", "library"]
State = Literal["new", "known", "fixed"]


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
    subject: str = field(default="", compare=False, repr=False)
    """What it is about, if that and not its path makes it the same in another delivery."""
    fingerprint: str = field(default="", compare=False, repr=False)
    """The same for the same finding on another delivery."""
    state: State | None = None
    """How it stands to the baseline, if there is one."""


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


class Place(NamedTuple):
    """Where to find a node whose own name says nothing."""

    owner: str
    """What it belongs to, or else the node itself."""
    path: tuple[str, ...]
    """The properties that lead from the owner to it."""
    mark: tuple[str, ...]
    """For a blank node, one of its own properties and a value of that."""


@dataclass(frozen=True)
class Glossary:
    """How the data itself speaks of the terms in the findings."""

    names: Mapping[str, str] = field(default_factory=dict)
    """Prefixed names, and class expressions spelt out."""
    labels: Mapping[str, str] = field(default_factory=dict)
    aspects: Mapping[tuple[str, str], Sequence[str]] = field(default_factory=dict)
    """The owner, filler and members of a class expression."""
    places: Mapping[str, Place] = field(default_factory=dict)
    """Of the focus nodes that have one."""

    def object_of(self, node: str) -> str:
        """The owner of a node, or else the node itself."""
        return place.owner if (place := self.places.get(node)) else node

    def located(
        self, node: str, name: Callable[[str], str], say: Callable[..., str] = Message
    ) -> str:
        """The words for a node, followed by where to find it."""
        if not (place := self.places.get(node)):
            return name(node)
        key = "owned-with" if place.path and place.mark else "owned" if place.path else "with"
        path, mark = "/".join(map(name, place.path)), " ".join(map(name, place.mark))
        owner = name(place.owner)
        return say(f"report.place.{key}", node=name(node), path=path, owner=owner, mark=mark)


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


class FileRecord(NamedTuple):
    """A file that a verdict rests on."""

    source: str
    """`input` for one inside the input, or else the option that gave it."""
    path: str
    sha256: str | None
    """None for a graph in memory."""
    ontologies: Sequence[str] = ()


@dataclass(frozen=True)
class Provenance:
    """What judged which bytes, and against what."""

    version: str
    options: Mapping[str, object]
    """Those that differ from their default and can change a finding, by their long names."""
    sha256: str | None
    """That of the input."""
    models: Sequence[str]
    libraries: Sequence[FileRecord]
    files: Sequence[FileRecord]
    """Those of the other options."""


class Fixed(NamedTuple):
    """A finding of the baseline that is gone, as the baseline reported it."""

    rule: str
    severity: Severity
    source: Source | Literal["files"]
    focus: str
    """Or the path of a file."""
    bindings: Mapping[str, str]
    message: str


@dataclass(frozen=True)
class Changes:
    """How a result stands to its baseline."""

    baseline: str
    known: Set[Finding]
    fixed: Sequence[Fixed]
    remarks: Sequence[str] = ()
    """Why the comparison says less than it seems to."""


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
    left_to_rules: Sequence[str] = ()
    """The subjects of the checks on files that the profile covers for this kind of container."""
    completeness: Completeness | None = None
    has_gaps: bool = False
    """Whether one of `findings` says that something was not checked."""
    excuses_library: bool = False
    """Whether the faults of the library were made warnings."""
    provenance: Provenance | None = None
    blank_nodes: Mapping[str, str] = field(default_factory=dict)
    """For those in the findings, a name that holds in another delivery."""
    changes: Changes | None = None

    @property
    def conforms(self) -> bool | None:
        if self.error is not None:
            return None
        return not self.counts and all(x.severity != "violation" for x in self.container)

    @property
    def unchecked(self) -> bool:
        """Whether part of the data went unchecked."""
        return self.has_gaps or any(finding.unchecked for finding in self.container)

    def state_of(self, finding: Finding) -> State | None:
        if self.changes is None:
            return None
        return "known" if finding in self.changes.known else "new"

    def passes(self, fail_on: str = "violation") -> bool | None:
        """Whether no finding is that grave and unknown to the baseline. None without a verdict."""
        if self.error is not None:
            return None
        return self._new_severities.isdisjoint(FAIL_ON[: FAIL_ON.index(fail_on) + 1])

    @cached_property
    def _new_severities(self) -> set[str]:
        known = self.changes.known if self.changes else None
        new = filterfalse(known.__contains__, self.findings) if known else self.findings
        on_files = (x for x in self.container if x.state != "known")
        return set(map(attrgetter("severity"), chain(on_files, new)))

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
