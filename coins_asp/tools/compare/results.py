"""What `compare` finds, as data that can cross between processes. Terms are N-Triples text."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ...findings import ContainerFinding
from ..search.extent import Extent

Side = Literal["A", "B"]
BOTH: tuple[Side, Side] = ("A", "B")
MOST_SHOWN = 5
"""Of each group of differences, in the reports for people."""


class Cause(NamedTuple):
    """A rule or check, and the side that applies it."""

    side: Side
    rule: str


class Contrast(NamedTuple):
    """A triple or a violation that only one side gives."""

    kind: Literal["violation", "triple"]
    given_by: Side
    causes: tuple[Cause, ...]
    terms: tuple[str, ...]
    """A triple's three, or a violation's focus."""
    rule: str | None = None
    bindings: Mapping[str, str] | None = None
    message: str | None = None


def groups_of(differences: Iterable[Contrast]) -> list[list[Contrast]]:
    """Those of one side, kind and check that have the same causes. Violations come first."""
    groups = defaultdict(list)
    for each in differences:
        groups[each.kind == "triple", each.given_by, each.rule or "", each.causes].append(each)
    return [groups[key] for key in sorted(groups, key=lambda x: (*x[:3], -len(groups[x]), x))]


@dataclass(frozen=True)
class Example:
    """A smallest graph that one side fails and the other passes."""

    fails: Side
    size: int
    library: str
    model: str
    differences: Sequence[Contrast]
    """From an ordinary run of both sides on the two texts, which are Turtle."""
    _names: Mapping[str, str] = field(default_factory=dict, repr=False)


@dataclass(frozen=True, repr=False)
class Outcome:
    """What `compare` found for one input, or among all graphs within a bound."""

    sides: Mapping[Side, str]
    input: str | None = None
    differences: Sequence[Contrast] = ()
    triples: Mapping[Side, int] = field(default_factory=dict)
    violations: Mapping[Side, int] = field(default_factory=dict)
    by_focus: Sequence[str] = ()
    """The checks whose bindings the sides name differently. Only their foci were compared."""
    checks: Sequence[str] = ()
    """The checks that it was narrowed to."""
    examples: Sequence[Example] = ()
    undecided: Sequence[Side] = ()
    """The sides for which the time ran out before an example was found or ruled out."""
    never_fired: Mapping[Side, Sequence[str]] = field(default_factory=dict)
    """If there is no example: the checks that no graph within the bound breaks."""
    bound: Extent | None = None
    _names: Mapping[str, str] = field(default_factory=dict)
    _warnings: Sequence[ContainerFinding] = ()

    @property
    def equal(self) -> bool:
        """For a search, this says nothing of graphs outside `bound`."""
        return not self.differences and not self.examples
