"""The entries of a container, whether it is a zip or a folder. Nothing is ever extracted."""

import io
import lzma
import os
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, cast

from ..errors import InputError, LimitError
from ..messages import Message, at, cause_of
from ..rdf import limits
from ..rdf.origins import origin_of
from . import compression
from .entry_names import decoded, name_in_zip

_ENCRYPTED = 0x1
_PIECE = 1024**2
_BOUNDED = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""The methods of which zipfile unpacks no more than is asked for."""
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP64_END = b"PK\x06\x06"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    EOFError,
    OSError,
    ValueError,
    NotImplementedError,
    OverflowError,
)


@dataclass(frozen=True, eq=False)
class Entry:
    name: str
    """As the container spells it. A folder's name ends in a slash."""
    size: int
    open: Callable[[], IO[bytes]]
    packed_size: int | None = None
    open_packed: Callable[[], IO[bytes]] | None = None
    header: str = ""
    """How the packed bytes are to be unpacked and checked."""

    def read(self) -> bytes:
        _check_size(self.name, self.size, self.packed_size or self.size)
        # Unpacked at one go, it would be in memory twice.
        content = io.BytesIO()
        with self._opened(self.open) as stream:
            while piece := stream.read(min(_PIECE, self.size + 1 - content.tell())):
                content.write(piece)
        return content.getvalue()

    def packed(self) -> bytes | None:
        """The bytes as they are in the zip. With the header, they decide what `read` gives."""
        if not self.open_packed or (self.packed_size or 0) > min(self.size, limits.MOST_RDF_BYTES):
            return None
        with self._opened(self.open_packed) as stream:
            return stream.read()

    def check(self) -> None:
        """Read the entry without keeping it, to see that it is whole."""
        for _ in self.pieces():
            pass

    def pieces(self) -> Iterator[bytes]:
        with self._opened(self.open) as stream:
            while piece := stream.read(_PIECE):
                yield piece

    @contextmanager
    def _opened(self, opener: Callable[[], IO[bytes]]) -> Iterator[IO[bytes]]:
        try:
            with opener() as stream:
                yield stream
        except PermissionError as error:
            raise InputError(at(self.name, cause_of(error))) from None
        except _DAMAGE as error:
            raise InputError(at(self.name, Message("errors.damaged", problem=str(error)))) from None


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")


def _check_size(name: str, size: int, packed_size: int) -> None:
    if size > limits.MOST_RDF_BYTES:
        raise LimitError(
            f"{name}: the file is larger than the limit of "
            f"{limits.MOST_RDF_BYTES // 1024**3} GB for RDF."
        )
    if size > max(limits.MOST_COMPRESSION * packed_size, limits.ANY_COMPRESSION_BYTES):
        raise LimitError(
            f"{name}: unpacked, the file is larger than the limit of "
            f"{limits.MOST_COMPRESSION} times its packed size."
        )


def read_file(path: Path, *, unpacks: bool = True) -> bytes:
    """The content of a file. If that is in gzip, bzip2 or xz, what it holds."""
    name = origin_of(path).name
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{name}: this is not a regular file.")
        data = Entry(name, path.stat().st_size, partial(_open_file, path)).read()
    except OSError as error:
        raise InputError(at(name, cause_of(error))) from None
    if not unpacks or not (stream := compression.unpacking(data)):
        return data
    unpacked = io.BytesIO()
    for piece in Entry(name, 0, lambda: cast(IO[bytes], stream)).pieces():
        _check_size(name, unpacked.tell() + len(piece), len(data))
        unpacked.write(piece)
    return unpacked.getvalue()


def is_zip(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                return stream.read(4) in _ZIP_MARKS
    return False


@contextmanager
def open_container(path: Path) -> Iterator[list[Entry]]:
    if os.path.isdir(path):  # noqa: PTH112  (Path.is_dir can raise)
        try:
            entries = _within_limits(_folder_entries(path))
        except OSError as error:
            raise InputError(at(error.filename, cause_of(error))) from None
        yield entries
        return
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is not a regular file.")
        _check_count(_announced_entries(path))
        archive = zipfile.ZipFile(path)
    except _DAMAGE as error:
        if isinstance(error, OSError) and error.filename:
            raise InputError(cause_of(error)) from None
        raise InputError(Message("errors.not-zip")) from None
    with archive:
        yield _within_limits(_zip_entries(archive))


def _announced_entries(path: Path) -> int:
    """What a zip of over 65,535 says that it holds. zipfile would list them all first."""
    with path.open("rb") as stream:
        stream.seek(max(0, path.stat().st_size - 98))
        end = stream.read()
    return int.from_bytes(end[32:40], "little") if end.startswith(_ZIP64_END) else 0


def _check_count(entries: int) -> None:
    if entries > limits.MOST_ENTRIES:
        raise LimitError(f"there are more entries than the limit of {limits.MOST_ENTRIES:,}.")


def _within_limits(entries: Iterator[Entry]) -> list[Entry]:
    found, size = [], 0
    for entry in entries:
        found.append(entry)
        size += entry.size
        _check_count(len(found))
        if size > limits.MOST_UNPACKED_BYTES:
            limit = limits.MOST_UNPACKED_BYTES // 1024**3
            raise LimitError(f"unpacked, it is larger than the limit of {limit} GB.")
    return sorted(found, key=lambda entry: entry.name)


def _zip_entries(archive: zipfile.ZipFile) -> Iterator[Entry]:
    for info in archive.infolist():
        name = name_in_zip(info)
        if info.flag_bits & _ENCRYPTED:
            raise InputError(at(name, Message("errors.encrypted")))
        unpacking, as_is = partial(_open_entry, archive, info), partial(_open_packed, archive, info)
        header = f"{info.compress_type} {info.file_size} {info.CRC}"
        yield Entry(name, info.file_size, unpacking, info.compress_size, as_is, header)


def _open_packed(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    """zipfile takes it for a stored entry, and checks no checksum where it has none."""
    stored = copy(info)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, info.compress_size
    del stored.CRC
    return archive.open(stored)


def _open_entry(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    if info.compress_type == compression.DEFLATE64:
        return io.BufferedReader(compression.Deflate64(_open_packed(archive, info), info))
    stream = archive.open(info)
    return stream if info.compress_type in _BOUNDED else io.BufferedReader(compression.Sips(stream))


def _folder_entries(root: Path) -> Iterator[Entry]:
    def refuse(error: OSError) -> None:
        raise error

    inside = root.resolve()
    for folder, subfolders, files in os.walk(root, onerror=refuse):
        for path in (Path(folder, child) for child in subfolders + files):
            name = decoded(os.fsencode(path.relative_to(root).as_posix()))
            if path.is_symlink() and not (path.is_file() and path.resolve().is_relative_to(inside)):
                raise InputError(f"{name}: a link is followed only to a file inside the container.")
            if path.is_dir():
                yield Entry(f"{name}/", 0, partial(_open_file, path))
            elif path.is_file():
                yield Entry(name, path.stat().st_size, partial(_open_file, path))
            else:
                raise InputError(f"{name}: this is not a regular file.")
