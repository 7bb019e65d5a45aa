"""Profiles: what the user chose, the manifests of the built-in rules, and sets of further rules."""

from .built_in import DEFAULT_PROFILE, profile_names, read_data
from .profile import Profile, RuleSet
from .spec import ProfileSpec

__all__ = ["DEFAULT_PROFILE", "Profile", "ProfileSpec", "RuleSet", "profile_names", "read_data"]
