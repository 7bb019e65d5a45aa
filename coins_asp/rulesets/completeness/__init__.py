"""Completeness: the share of an input that satisfies constraints and checks."""

from ...profiles import Profile, ProfileSpec


def with_completeness(profile: Profile, spec: ProfileSpec) -> Profile:
    if not spec.completeness:
        return profile
    from .measuring import measured

    return measured(profile, every_check=True)
