"""Compressed data: single files, and the zip methods that `zipfile` lacks or does not bound."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import IO, Any

DEFLATE64 = 9
"""The zip method that Windows chooses for large archives."""
_OPENERS: dict[bytes, Callable[[IO[bytes]], io.BufferedIOBase]] = {
    rb"\x1f\x8b\x08": gzip.open,
    rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


def unpacking(data: bytes) -> io.BufferedIOBase | None:
    """A stream of what the data holds, if it is in gzip, bzip2 or xz."""
    opener = next((x for mark, x in _OPENERS.items() if re.match(mark, data)), None)
    return opener(io.BytesIO(data)) if opener else None


class Sips(io.RawIOBase):
    """Unpacks little at a time: some kilobytes of bzip2 hold gigabytes, whatever a header says."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        stream.MIN_READ_SIZE = 128

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        piece = self._stream.read1(min(len(buffer), self._stream.MIN_READ_SIZE))
        buffer[: len(piece)] = piece
        return len(piece)

    def close(self) -> None:
        self._stream.close()
        super().close()


class Deflate64(io.RawIOBase):
    """An entry in Deflate64, which must have the size and the checksum that its header gives."""

    _SIP = 2048
    """So many packed bytes hold 60 MB at most."""

    def __init__(self, packed: IO[bytes], info: zipfile.ZipInfo) -> None:
        from inflate64 import Inflater

        self._packed, self._info, self._inflater = packed, info, Inflater()
        self._ready, self._size, self._checksum = memoryview(b""), 0, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self._ready and not self._inflater.eof and (sip := self._packed.read(self._SIP)):
            self._ready = memoryview(self._inflater.inflate(sip))
            self._size += len(self._ready)
            self._checksum = zlib.crc32(self._ready, self._checksum)
        is_whole = (self._size, self._checksum) == (self._info.file_size, self._info.CRC)
        if self._size > self._info.file_size or not (self._ready or is_whole):
            raise zipfile.BadZipFile("its size or its checksum is wrong")
        piece, self._ready = self._ready[: len(buffer)], self._ready[len(buffer) :]
        buffer[: len(piece)] = piece
        return len(piece)

    def close(self) -> None:
        self._packed.close()
        super().close()
