"""Judging the model alone: a fault of the library is nothing that its supplier can mend."""

from dataclasses import dataclass, replace

from ...findings import Finding, Result
from ...messages import Message
from ...profiles import Profile, ProfileSpec
from ...profiles.profile import Outcome, RuleSet


@dataclass(frozen=True)
class ModelOnly(RuleSet):
    """Makes warnings of the violations whose source is the library."""

    def decode(self, findings: list[Finding]) -> list[Finding]:
        return [
            x._replace(severity="warning") if x.in_library and x.severity == "violation" else x
            for x in findings
        ]

    def conclude(self, outcome: Outcome) -> Result:
        return replace(outcome.result, excuses_library=True)


def as_judged(profile: Profile, spec: ProfileSpec) -> Profile:
    if spec.judge != "model":
        return profile
    changes = (*profile.changes, Message("profile.model-only"))
    return replace(profile.joined_by(ModelOnly()), changes=changes)
