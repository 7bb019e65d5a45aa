"""What the store holds. Field names are those of its columns and JSON keys: add, never change."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

State = Literal["queued", "running", "done", "failed"]
Role = Literal["file", "sent", "schema", "profile", "pin", "baseline"]
Fault = Literal["input", "limit", "service"]


@dataclass(frozen=True)
class Upload:
    role: Role
    name: str
    """As its sender called it."""
    file: str
    """In the folder of its job."""


@dataclass(frozen=True)
class Order:
    """What a job is to do. It has its own copy of an uploaded profile, which may change."""

    profile: str
    base: str | None
    language: str
    formats: Sequence[str]
    uploads: Sequence[Upload]
    is_awaited: bool = False
    """Whether its report goes to an open connection, and so to nobody after a restart."""
    has_default_profile: bool = False
    """Whether `profile` is only a guess from the name of the input, which its content overrules."""
    judge: str = "all"
    without_rule: Sequence[str] = ()
    by: str = "cause"

    def having(self, role: Role) -> list[Upload]:
        return [upload for upload in self.uploads if upload.role == role]

    @property
    def input(self) -> Upload:
        return self.having("file")[0]


@dataclass(frozen=True)
class Outcome:
    conforms: bool | None = None
    violations: int | None = None
    warnings: int | None = None
    error: str | None = None
    fault: Fault | None = None
    reports: Mapping[str, bytes] = field(default_factory=dict)
    """By format, gzipped. They are left out when a job is read back."""
    unchecked: bool | None = None


@dataclass(frozen=True)
class Job:
    id: str
    order: Order
    state: State
    attempts: int
    submitted: float
    finished: float | None
    outcome: Outcome


@dataclass(frozen=True)
class StoredProfile:
    name: str
    file: str
    """What messages call it. The suffix says which language it is in."""
    base: str | None
    """The built-in profile that its rules are added to."""
    title: str
    version: str


@dataclass(frozen=True)
class StoredLibrary:
    name: str
    file: str
    ontologies: Sequence[str]
    sha256: str
