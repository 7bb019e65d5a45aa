"""What the parent and the child both do about failures of Python itself."""

import sys

from coins_translator.nesting import CALLS_NEEDED

from ..errors import CoinsError, LimitError


def allow_deep_calls() -> None:
    """For a process of our own."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), CALLS_NEEDED))


def explained(error: Exception) -> CoinsError:
    if isinstance(error, CoinsError):
        return error
    if isinstance(error, MemoryError):
        return LimitError("the machine ran out of memory.")
    if isinstance(error, RecursionError):
        return LimitError("the input or the rules are nested too deeply.")
    return CoinsError(f"internal error, please report it: {error!r}")
