"""What changed since an earlier report or delivery.

Any report may become a baseline, so every result names its findings in a way that lasts.
"""

from dataclasses import dataclass

from ...findings import Result
from ...profiles.profile import Outcome, RuleSet


@dataclass(frozen=True)
class Baseline(RuleSet):
    """Gives the findings their lasting names, and sets them against any baseline."""

    def conclude(self, outcome: Outcome) -> Result:
        from .identities import identified

        result = identified(outcome.result, outcome.dataset)
        if outcome.sources.baseline is None:
            return result
        from .comparing import compared
        from .reading import read_baseline

        outcome.clock.announce("reading the baseline")
        return compared(result, read_baseline(outcome.sources.baseline, outcome), outcome.profile)
