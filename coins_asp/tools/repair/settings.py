"""The settings are what the user chose about the search."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    time_limit: float = 300.0
    alternatives: int = 2
    may_supply: bool = True
    """Whether a repair may leave values for a person to supply."""
