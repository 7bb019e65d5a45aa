"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from ..errors import InputError
from ..findings import ContainerFinding
from ..messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)[\"']")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_SAYS_NOTHING = ("utf", "unicode", "ucs", "ansi", "ascii", "us-ascii")
_NOT_CHARACTER_SETS = ("idna", "punycode", "raw-unicode-escape", "undefined")
_DOS_END = b"\x1a"
_PIECE = 2**16


class Recoded(NamedTuple):
    utf8: bytes
    warnings: tuple[ContainerFinding, ...] = ()
    """Says what was assumed, if the file left its encoding open."""


def recode(data: bytes, name: str) -> Recoded:
    """The text of a file in UTF-8, with no byte-order mark and with plain line feeds."""
    encoding = _marked_encoding(data)
    declared = None if encoding else _declared_encoding(data)
    try:
        if declared and not data.isascii() and _is_utf8(data):
            guess = Message("files.is-utf8", encoding=declared)
            return Recoded(_plain(data), (ContainerFinding("encoding", "warning", name, guess),))
        if encoding := encoding or declared:
            data = _decoded(data, encoding).lstrip("\ufeff").encode()
        elif not _is_utf8(data):
            data.decode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        if not encoding:
            return _from_code_page(data, name, line)
        shown = encoding.removesuffix("-sig")
        raise InputError(f"{name}:{line}: the text is not valid {shown}.") from None
    except (LookupError, UnicodeError):
        raise InputError(f"{name}:1: unknown encoding {encoding}.") from None
    return Recoded(_plain(data))


def _is_utf8(data: bytes) -> bool:
    """It goes a piece at a time: as text, a whole file can take four times its size."""
    view, start = memoryview(data), 0
    try:
        while start < len(data):
            end = start + _PIECE
            start += codecs.utf_8_decode(view[start:end], "strict", end >= len(data))[1]
    except UnicodeDecodeError:
        return False
    return True


def _decoded(data: bytes, encoding: str) -> str:
    """Windows programs say Latin-1 of text with euro signs and curly quotes, which it lacks."""
    codec = codecs.lookup(encoding).name
    if codec in _NOT_CHARACTER_SETS:
        raise LookupError(encoding)
    if codec == "iso8859-1":
        with suppress(UnicodeDecodeError):
            return data.decode("cp1252")
    return data.decode(encoding)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[0:4:2].count(0) + data[1:4:2].count(0) == 2:
        if data[0] == data[2] == 0:
            return "utf-16-be"
        if data[1] == data[3] == 0:
            return "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """A declaration that can be read byte by byte is not UTF-16, whatever it says."""
    encoding = found[1].decode().lower() if (found := _DECLARATION.match(data)) else "utf-8"
    return None if encoding.startswith(_SAYS_NOTHING) else encoding


def _from_code_page(data: bytes, name: str, line: int) -> Recoded:
    try:
        if not _UTF8_SEQUENCE.search(data):
            guess = Message("files.is-cp1252", n=str(line))
            warning = ContainerFinding("encoding", "warning", name, guess)
            return Recoded(_plain(data.decode("cp1252").encode()), (warning,))
    except UnicodeDecodeError:
        pass
    raise InputError(
        f"{name}:{line}: the encoding is neither UTF-8 nor Windows-1252 throughout. "
        "Save the file as UTF-8."
    )


def _plain(data: bytes) -> bytes:
    """Undo CRLF or CR where it ends every line. Where it does not, it is part of the data."""
    data = data.removesuffix(_DOS_END)
    if b"\r" not in data:
        return data
    if b"\n" not in data:
        return data.replace(b"\r", b"\n")
    return data.replace(b"\r\n", b"\n") if data.count(b"\r\n") == data.count(b"\n") else data
