"""What a proof finds, as data that can cross between processes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Kind = Literal["rule", "check"]
Status = Literal["proved", "differs", "undecided"]


@dataclass(frozen=True)
class Counterexample:
    """A graph on which an ordinary run of both sides differs."""

    library: str
    model: str
    """Both are Turtle."""
    differences: Sequence[str]
    """What that run found, in words."""


@dataclass(frozen=True)
class Claim:
    """That the two sides agree on one rule or check, and what became of that."""

    name: str
    kind: Kind
    status: Status
    reason: str | None = None
    """Why it is undecided."""
    conditions: Sequence[str] = ()
    """It is proved for the graphs that meet these."""
    by_focus: bool = False
    """The sides name the check's bindings differently, so only its foci were compared."""
    counterexample: Counterexample | None = None
