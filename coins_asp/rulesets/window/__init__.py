"""The Window of Authorization: a small program of its own, run beside the profile.

Every profile has this rule set, so the rest is imported only for a container that has a window.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ...profiles.built_in import rules_in
from ...profiles.manifest import Manifest
from ...profiles.profile import Profile, RuleSet

if TYPE_CHECKING:
    from ...containers.delivery import Delivery
    from ...containers.sources import Sources
    from ...rdf.dataset import Dataset
    from ...runtime.clock import Clock

_MANIFEST = Manifest("window", "Window of Authorization")
_PREFIXES = {"woa": "http://www.coinsweb.nl/COINSWOA.rdf#"}


class Window(RuleSet):
    """The checks on a container's window, and on a returned container against the one sent."""

    def add_companion(self, clock: Clock, sources: Sources, delivery: Delivery) -> None:
        if delivery.has_window or sources.sent:
            from .reading import read_window

            if window := read_window(clock, sources, delivery):
                delivery.dataset.companions[_MANIFEST.name] = window

    def companions(self, dataset: Dataset) -> Iterable[tuple[Dataset, Profile]]:
        if window := dataset.companions.get(_MANIFEST.name):
            files = ["levels", "warnings", *["changes"] * ("sent" in window.others)]
            rules = [rule for file in files for rule in rules_in(f"window/{file}.lp")]
            rules += (x for x in rules_in("questions.lp") if x.head.predicate == "other_violation")
            yield window, Profile(_MANIFEST, tuple(rules), prefixes=_PREFIXES)
