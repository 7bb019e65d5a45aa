"""How a solver process gets its memory on Linux, and gives it back."""

import sys
from contextlib import suppress

_SET_THP_DISABLE, _GET_THP_DISABLE = 41, 42
_are_put_off = False


def put_off_huge_pages() -> None:
    """Below some gigabytes, they cost more in faults than they save in lookups."""
    global _are_put_off
    _are_put_off = _libc("prctl", _GET_THP_DISABLE, 0, 0, 0, 0) == 0
    _libc("prctl", _SET_THP_DISABLE, 1, 0, 0, 0)


def use_huge_pages() -> None:
    """Grounding is mostly lookups in hash tables. In very large ones, each would miss the TLB."""
    if _are_put_off:
        _libc("prctl", _SET_THP_DISABLE, 0, 0, 0, 0)


def trim() -> None:
    """glibc would keep what clingo frees, though Python's own allocator cannot use it."""
    _libc("malloc_trim", 0)


def _libc(function: str, *arguments: int) -> int | None:
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError, OSError):
            return int(getattr(ctypes.CDLL(None), function)(*map(ctypes.c_ulong, arguments)))
    return None
