"""Profiles: built-in rules that a manifest selects, profile files, and the user's own rules."""

from .built_in import DEFAULT_PROFILE, profile_names, read_data
from .loading import load_profile
from .profile import Profile

__all__ = [
    "DEFAULT_PROFILE",
    "Profile",
    "load_profile",
    "profile_names",
    "read_data",
]
