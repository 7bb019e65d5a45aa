"""The protocol of an evaluator: what computes the strata of a planned program."""

from collections.abc import Collection, Sequence
from typing import Protocol

from coins_translator.language import Atom, Rule
from coins_translator.passes import Pass

from ..runtime.clock import Clock
from .answers import Part
from .calls import Calls
from .columns import Table


class Evaluator(Protocol):
    """Holds relations, and adds to them a stratum at a time."""

    @property
    def size(self) -> int:
        """The number of atoms so far."""

    def load(self, name: str, table: Table) -> None:
        """Adds facts."""

    def run(self, stratum: Sequence[Rule]) -> str:
        """Applies the rules until nothing is new. Gives a remark for `--stats`, if it has one."""

    def is_empty(self, atom: Atom) -> bool:
        """Whether its predicate has no atoms."""

    def atoms(self, name: str, arity: int) -> list[Part]:
        """Those of a predicate that is complete."""

    def forget(self, name: str) -> None:
        """Nothing will read this predicate any more."""

    def close(self) -> None:
        """Gives back its memory."""


class Backend(Protocol):
    """The module of an evaluator."""

    @property
    def NEEDLESS_PASSES(self) -> Collection[Pass]:
        """Those that make it slower."""

    def evaluator(self, calls: Calls, clock: Clock) -> Evaluator:
        """One that holds nothing yet."""
