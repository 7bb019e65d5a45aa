"""Bytes to text: the one place that knows about encodings and line ends."""

import codecs
import re
from typing import NamedTuple

from ..errors import InputError
from ..findings import ContainerFinding

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)[\"']")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


class Recoded(NamedTuple):
    utf8: bytes
    warnings: tuple[ContainerFinding, ...] = ()
    """Says what was assumed, if the file left its encoding open."""


def recode(data: bytes, name: str) -> Recoded:
    """The text of a file in UTF-8, with no byte-order mark and with plain line feeds."""
    encoding = _marked_encoding(data)
    try:
        if encoding != "utf-8":
            data = data.decode(encoding).encode()
        elif not data.isascii():
            data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding == "utf-8":
            return _from_code_page(data, name, line)
        raise InputError(f"{name}:{line}: the text is not valid {error.encoding}.") from None
    except (LookupError, UnicodeError):
        raise InputError(f"{name}:1: unknown encoding {encoding}.") from None
    return Recoded(_line_feeds(data))


def _marked_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 4 and data[0:4:2].count(0) + data[1:4:2].count(0) == 2:
        if data[0] == data[2] == 0:
            return "utf-16-be"
        if data[1] == data[3] == 0:
            return "utf-16-le"
    declared = _DECLARATION.match(data)
    encoding = declared[1].decode().lower() if declared else "utf-8"
    # A declaration that can be read byte by byte is not UTF-16, whatever it says.
    return "utf-8" if encoding.startswith("utf") else encoding


def _from_code_page(data: bytes, name: str, line: int) -> Recoded:
    try:
        if not _UTF8_SEQUENCE.search(data):
            guess = f"Line {line} is not UTF-8, so the file was read as Windows-1252."
            warning = ContainerFinding("encoding", "warning", name, guess)
            return Recoded(_line_feeds(data.decode("cp1252").encode()), (warning,))
    except UnicodeDecodeError:
        pass
    raise InputError(
        f"{name}:{line}: the encoding is neither UTF-8 nor Windows-1252 throughout. "
        "Save the file as UTF-8."
    )


def _line_feeds(data: bytes) -> bytes:
    """Undo CRLF or CR where it ends every line. Where it does not, it is part of the data."""
    if b"\r" not in data:
        return data
    if b"\n" not in data:
        return data.replace(b"\r", b"\n")
    return data.replace(b"\r\n", b"\n") if data.count(b"\r\n") == data.count(b"\n") else data
