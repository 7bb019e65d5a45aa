"""What is to be proved."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from coins_translator.language import Rule

from ...profiles import Profile


@dataclass(frozen=True)
class Problem:
    """Two profiles that should agree."""

    profiles: Sequence[Profile]
    titles: Mapping[str, str]
    """Of the sides, by what a report calls them."""
    checks: Sequence[str] = ()
    """If there are any, only these have to."""
    conditions: Sequence[Sequence[Rule]] = ((), ())
    """For each side, rules that derive `unless` on the graphs that a proof may leave out."""
    auxiliary: Collection[str] = ()
    """The terms of triples that only serve a side's checks, and do not count as inferred."""
    needs_same_names: bool = False
    """Otherwise only the focus is compared where the sides name a check's bindings differently."""
