"""The switches for the checks on files."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import chain

from ...containers.checks import ESSENTIAL, FILE_CHECKS, ON_RULES, REMARKS
from ...errors import ProfileError
from ...findings import Result
from ...profiles.profile import Outcome, Profile, RuleSet
from ...profiles.spec import ProfileSpec


@dataclass(frozen=True)
class FileChecks(RuleSet):
    """Drops the findings on files that are switched off. What went unchecked still counts so."""

    names: tuple[str, ...] = ()
    """Further checks, on the files that hold the user's rules."""

    def rule_names(self) -> Iterable[str]:
        return chain(*FILE_CHECKS.values(), REMARKS, ON_RULES, self.names)

    def conclude(self, outcome: Outcome) -> Result:
        result, off = outcome.result, outcome.profile.switched_off
        kept = [x for x in result.container if x.check not in off]
        return replace(result, container=kept, has_gaps=result.unchecked) if off else result


def with_file_checks(profile: Profile, spec: ProfileSpec) -> Profile:
    return profile.joined_by(FileChecks(tuple(x.check for x in profile.warnings)))


def refuse_essential(profile: Profile) -> None:
    for name in profile.switched_off.intersection(ESSENTIAL):
        raise ProfileError(f"{name} cannot be switched off: after it, nothing else is checked.")
