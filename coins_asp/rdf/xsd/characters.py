"""The sets of characters that regular expressions name, as ranges of code points."""

import re
import sys
import unicodedata
from collections.abc import Callable, Iterable
from functools import cache
from itertools import groupby

from .values import IN_NAME, NAME_START

Ranges = list[tuple[int, int]]

_CATEGORY = re.compile("L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfons]?")
_BLOCKS = {
    "IsBasicLatin": "\0-\x7f",
    "IsLatin-1Supplement": "\x80-\xff",
    "IsLatinExtended-A": "\u0100-\u017f",
    "IsLatinExtended-B": "\u0180-\u024f",
}
_XML = {"s": " \t\n\r", "i": f":{NAME_START}", "c": f":{IN_NAME}"}
_ASCII = {"d": "0-9", "w": "0-9A-Z_a-z", "s": "\t-\r "}
_POSIX = {
    **{"Lower": "a-z", "Upper": "A-Z", "Alpha": "a-zA-Z", "Digit": "0-9", "Alnum": "a-zA-Z0-9"},
    **{"XDigit": "0-9a-fA-F", "Punct": "!-/:-@[-`{-~", "Space": _ASCII["s"], "Blank": " \t"},
    **{"ASCII": "\0-\x7f", "Graph": "!-~", "Print": " -~", "Cntrl": "\0-\x1f\x7f"},
}


def escape_set(letter: str, highest: int, *, is_xml: bool) -> Ranges | None:
    """The characters of an escape such as `\\w`. It need only be right up to `highest`."""
    if is_xml and letter == "w":
        return complement(_categories(lambda name: name[0] in "PZC", highest))
    if is_xml and letter == "d":
        return property_set("Nd", highest, is_xml=True)
    written = (_XML if is_xml else _ASCII).get(letter)
    return _ranges(written) if written else None


def property_set(name: str, highest: int, *, is_xml: bool) -> Ranges | None:
    """The characters of `\\p{name}`. It need only be right up to `highest`."""
    if _CATEGORY.fullmatch(name):
        return _categories(lambda category: category.startswith(name), highest)
    written = (_BLOCKS if is_xml else _POSIX).get(name)
    return _ranges(written) if written else None


def complement(ranges: Ranges) -> Ranges:
    found, start = [], 0
    for first, last in sorted(ranges):
        found.append((start, first - 1))
        start = max(start, last + 1)
    return [(a, b) for a, b in (*found, (start, sys.maxunicode)) if a <= b]


def as_class(ranges: Iterable[tuple[int, int]], highest: int) -> str:
    """A character class of Python's `re`, for texts with no code point above `highest`."""
    parts = [f"\\U{a:08x}-\\U{min(b, highest):08x}" for a, b in ranges if a <= highest]
    return f"[{''.join(parts)}]" if parts else r"[^\s\S]"


def _ranges(written: str) -> Ranges:
    pairs = re.findall(r"(?s)\\?(.)(?:-(.))?", written)
    return [(ord(first), ord(last or first)) for first, last in pairs]


def _categories(is_wanted: Callable[[str], bool], highest: int) -> Ranges:
    return [(first, last) for name, first, last in _runs(highest) if is_wanted(name)]


@cache
def _runs(highest: int) -> list[tuple[str, int, int]]:
    """Each run of code points that have one general category."""
    runs, first = [], 0
    for name, group in groupby(map(unicodedata.category, map(chr, range(highest + 1)))):
        size = len(list(group))
        runs.append((name, first, first + size - 1))
        first += size
    return runs
