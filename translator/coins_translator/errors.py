"""The translator's one error."""

from collections.abc import Iterable
from difflib import get_close_matches


class RuleError(Exception):
    """Rules that cannot be read, or that have no meaning as a stratified program."""


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append to a message about a misspelt name, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    nearest = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[nearest[0]]}?" if nearest else ""
