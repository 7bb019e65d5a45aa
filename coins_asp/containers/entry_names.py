"""The names of entries, in whichever encoding the system that packed them had."""

import struct
import unicodedata
import zipfile
import zlib
from itertools import pairwise

_UTF8_FLAG = 0x800
_UNICODE_PATH = 0x7075


def name_in_zip(info: zipfile.ZipInfo) -> str:
    if info.flag_bits & _UTF8_FLAG:
        return unicodedata.normalize("NFC", info.orig_filename)
    raw = info.orig_filename.encode("cp437")
    return decoded(_unicode_path(info.extra, raw) or raw)


def decoded(raw: bytes) -> str:
    """macOS writes UTF-8 without saying so, with accents apart; Windows one of two code pages."""
    try:
        name = raw.decode()
    except UnicodeDecodeError:
        name = min(raw.decode("cp850"), raw.decode("cp1252", errors="replace"), key=_oddness)
    return unicodedata.normalize("NFC", name)


def _oddness(name: str) -> int:
    """The wrong code page makes signs of letters, or puts capitals inside a word."""
    signs = sum(not (x.isascii() or (x.isalpha() and x <= "ÿ")) for x in name)
    capitals = (a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(name))
    return signs + sum(capitals)


def _unicode_path(extra: bytes, raw: bytes) -> bytes | None:
    """Some packers add the name in UTF-8, with a checksum of the name that it stands for."""
    while len(extra) >= 4:
        kind, size = struct.unpack_from("<HH", extra)
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        if kind == _UNICODE_PATH and field[:5] == struct.pack("<BL", 1, zlib.crc32(raw)):
            return field[5:]
    return None
