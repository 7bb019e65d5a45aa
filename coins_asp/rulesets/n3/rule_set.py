"""What Notation3 rules do in a run, beyond being evaluated."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...profiles.messages import Templates
from ...profiles.profile import Profile, RuleSet

if TYPE_CHECKING:
    from ...containers.delivery import Delivery


class Lists(RuleSet):
    """Lets the built-ins see the lists in the data."""

    def prepare(self, delivery: Delivery, profile: Profile) -> None:
        from ...engine.functions.n3.cells import link_lists

        link_lists(delivery.dataset)


@dataclass(frozen=True)
class ComputedMessages(RuleSet):
    """Words the findings of checks that compute their message."""

    checks: frozenset[str]

    def templates(self, language: str) -> Templates:
        return {name: {"detail": ["{message.text}"]} for name in self.checks}
