"""The evaluation of programs that need not have exactly one model.

evaluation.py    the stratified bottom as ever, and then the top on its answer
ground.py        the top in clingo: its models, and what holds in all of them or in some
well_founded.py  the well-founded model of a ground program
blame.py         why there is no model

This file imports none of them, for the parent process does without the engine.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import ProfileError

STABLE, WELL_FOUNDED, SUPPORTED = SEMANTICS = ("stable", "well-founded", "supported")
CAUTIOUS, BRAVE = REASONING = ("cautious", "brave")


@dataclass(frozen=True)
class Semantics:
    """Which models a program has, and whether an atom must hold in all of them or in some."""

    name: str
    reasoning: str = CAUTIOUS
    shown: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The predicates by which users tell models apart, each with the name that they know."""


class NoModelError(ProfileError):
    """The rules have no model on an input."""
