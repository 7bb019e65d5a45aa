"""Refuse RDF that is nested so deeply that pyoxigraph would crawl, or overflow its stack.

Counting levels takes as long as parsing. So they are counted only if a sample of the file climbs.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..errors import LimitError
from . import limits

_SAMPLES, _SAMPLE_BYTES = 256, 4096
_STEEP = 24
_STRING = rb'"(?:[^"\\]|\\.)*+"?'


class Nesting(NamedTuple):
    what: str
    most: int
    climb: Callable[[bytes], int]
    """About how many levels a piece of the file opens and does not close."""
    marks: bytes
    """A pattern, in which the groups `up` and `down` open and close a level."""


XML = Nesting(
    "the XML elements",
    limits.MOST_XML_NESTING,
    lambda x: x.count(b"<") - 2 * x.count(b"</") - x.count(b"/>"),
    rb"""(?P<down></)|<(?:[^"'>]|"[^"]*"|'[^']*')*+(?:(?<=/)>|(?P<up>>))""",
)
JSON = Nesting(
    "the JSON values",
    limits.MOST_JSON_NESTING,
    lambda x: x.count(b"{") + x.count(b"[") - x.count(b"}") - x.count(b"]"),
    _STRING + rb"|(?P<up>[{[])|(?P<down>[]}])",
)
TURTLE = Nesting(
    "the triple terms",
    limits.MOST_QUOTED_NESTING,
    lambda x: x.count(b"<<") - x.count(b">>"),
    rb'""".*?(?:"""|\Z)|' + _STRING + rb"|(?P<up><<)|(?P<down>>>)|<[^<>]*>|#[^\n]*",
)


def check(utf8: bytes, name: str, nesting: Nesting) -> None:
    starts = range(0, len(utf8), max(_SAMPLE_BYTES, len(utf8) // _SAMPLES))
    if all(nesting.climb(utf8[start : start + _SAMPLE_BYTES]) < _STEEP for start in starts):
        return
    depth = 0
    for mark in re.finditer(nesting.marks, utf8, re.DOTALL):
        depth += (mark.lastgroup == "up") - (mark.lastgroup == "down")
        if depth > nesting.most:
            line = utf8.count(b"\n", 0, mark.start()) + 1
            raise LimitError(
                f"{name}:{line}: {nesting.what} are nested too deeply: "
                f"the limit is {nesting.most:,} levels."
            )
