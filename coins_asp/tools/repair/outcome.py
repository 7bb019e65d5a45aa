"""The outcome is the result of `repair` as plain data. Terms are N-Triples text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...containers.checks import lack_in
from ...findings import ContainerFinding, Finding, Result

Triple = tuple[str, ...]

TIME, SIZE, CONFLICT, ANALOGY = "time-limit", "too-large", "not-confirmed", "by-analogy"
"""The doubts that there can be about a group."""


class Supply(NamedTuple):
    """Triples whose subject or object, the one that is None, a person must supply."""

    subject: str | None
    predicate: str
    object: str | None
    times: int
    types: tuple[str, ...]
    options: tuple[str, ...]


class Suggestion(NamedTuple):
    remove: Sequence[Triple]
    add: Sequence[Triple]
    supply: Sequence[Supply]
    deletes: Sequence[str]
    """The individuals that lose all their stated types."""
    is_as_small: bool
    """As the group's first suggestion: then the rules give no reason to prefer either."""


class Correction(NamedTuple):
    """A misspelt class, property or value; or, of kind `literal`, a property that needs nodes."""

    kind: str
    written: str
    meant: tuple[str, ...]
    """The nearest names, of which the first is used; or the class of those nodes."""


class Group(NamedTuple):
    """Violations that are repaired together."""

    findings: Sequence[Finding]
    suggestion: Suggestion | None
    alternatives: Sequence[Suggestion]
    doubt: str | None
    """Why there is no suggestion, or why it may not be a smallest one."""
    unmended: Sequence[Finding]
    """Those that the suggestion leaves, even with its values supplied."""
    correction: Correction | None = None


@dataclass(frozen=True)
class Repair:
    before: Result
    """Its glossary names the terms of the suggestions too."""
    groups: Sequence[Group] = ()
    library_faults: Sequence[Finding] = ()
    """The violations that the library has without any model."""
    file_faults: Sequence[ContainerFinding] = ()
    remaining: int = 0
    """The other violations that the engine finds in the repaired model."""
    lacks_alternatives: bool = False
    """Whether a limit kept some from being sought or checked."""
    suspects: Sequence[Correction] = ()
    """The names that look misspelt, but cause no violation."""

    @property
    def suggestions(self) -> list[Suggestion]:
        return [group.suggestion for group in self.groups if group.suggestion]

    @property
    def is_complete(self) -> bool:
        return not self.remaining and not lack_in(self.file_faults)

    @property
    def conforms(self) -> bool:
        return not (self.remaining or self.library_faults or self.file_faults)

    @property
    def is_smallest(self) -> bool:
        return not any(group.doubt for group in self.groups)
