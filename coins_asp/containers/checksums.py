"""The comparison of a file with a checksum, however that and its algorithm are spelt."""

import base64
import hashlib
import re
from collections.abc import Iterator
from typing import Any

from ..findings import ContainerFinding
from ..messages import Message
from .archive import Entry

ALGORITHMS: dict[str, tuple[str, ...]] = {
    "md5": ("md5",),
    **dict.fromkeys(("sha", "sha1", "sha160"), ("sha1",)),
    **{f"sha{x}{bits}": (f"sha{bits}",) for bits in (224, 256, 384, 512) for x in ("", "2")},
    **{f"sha{x}512{bits}": (f"sha512_{bits}",) for bits in (224, 256) for x in ("", "2")},
    "sha2": ("sha224", "sha256", "sha384", "sha512"),
}
"""By name, in lower case and without punctuation. Of several, the checksum's length chooses."""


def check_checksum(path: str, entry: Entry, name: str, checksum: str) -> Iterator[ContainerFinding]:
    """`name` is that of the algorithm."""
    found = [_digest(entry, algorithm) for algorithm in _algorithms(name, checksum)]
    if not found:
        message = Message(
            "files.unknown-algorithm" if name.strip() else "files.no-algorithm", name=name
        )
        yield ContainerFinding("unknown-checksum", "warning", path, message, unchecked=True)
    elif _readings(checksum).isdisjoint(found):
        message = Message(
            "files.checksum-mismatch", name=name, found=found[0].hex(), given=checksum
        )
        yield ContainerFinding("checksum-mismatch", "violation", path, message)


def _algorithms(name: str, checksum: str) -> list[str]:
    """An algorithm may be named by an IRI, as XML Signature does."""
    key = re.sub(r"[\W_]|sum$", "", name.strip().rpartition("#")[2].casefold())
    known = [x for x in ALGORITHMS.get(key, ()) if x in hashlib.algorithms_available]
    sizes = set(map(len, _readings(checksum)))
    return sorted(known, key=lambda x: _new(x).digest_size not in sizes)[:1]


def _readings(checksum: str) -> set[bytes]:
    """As hexadecimal, with or without separators, and as either kind of base64."""
    text, readings = "".join(checksum.split()), set()
    if re.fullmatch(r"(?:[0-9a-f]{2})+", digits := re.sub(r"^0x|[:-]", "", text.lower())):
        readings.add(bytes.fromhex(digits))
    if re.fullmatch(r"[\w+/-]+=*", text, re.ASCII) and len(text := text.rstrip("=")) % 4 != 1:
        readings.add(base64.urlsafe_b64decode(f"{text}=="))
    return readings


def _digest(entry: Entry, algorithm: str) -> bytes:
    digest = _new(algorithm)
    for piece in entry.pieces():
        digest.update(piece)
    return bytes(digest.digest())


def _new(algorithm: str) -> Any:
    return hashlib.new(algorithm, usedforsecurity=False)
