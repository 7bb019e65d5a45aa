"""Inputs and libraries as bytes, for a worker that has no disk in common with us."""

import io
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from pathlib import Path

from ..containers.archive import open_container, read_file
from ..containers.digests import UNPACKED
from ..containers.formats import containers_in, format_of, is_container
from ..containers.inputs import rdf_files_in
from ..containers.sources import Sources
from ..errors import CoinsError, InputError, LimitError
from ..rdf.origins import Origin, as_copies, origin_of

MOST_BYTES = 1024**3
"""For an input, and for the libraries together. Each passes through the scheduler's memory."""
_QUICKLY = 1


@dataclass(frozen=True)
class Parcel:
    file_name: str
    origin: Origin
    deflated: bytes

    def unpack(self, folder: Path) -> Path:
        folder.mkdir(parents=True)
        path = folder / Path(self.file_name).name
        path.write_bytes(zlib.decompress(self.deflated))
        return path


@dataclass(frozen=True)
class Libraries:
    schemas: Sequence[Parcel]
    shelved: Sequence[Parcel]
    """The RDF files in the `--library` folders, in the order in which they are searched."""
    sent: Sequence[Parcel] = ()
    """The container of `--sent`, if there is one."""
    mapped: Sequence[Parcel] = ()
    """The files of `--map`, in its order."""
    pins: Sequence[Parcel] = ()
    baseline: Sequence[Parcel] = ()


class TooLargeError(LimitError):
    def __init__(self, what: str) -> None:
        super().__init__(f"{what} more than {MOST_BYTES / 1024**3:g} GB to send to a worker.")


def pack_model(sources: Sources) -> list[Parcel]:
    """The input, or all that is merged."""
    with as_copies(sources.origins):
        return [_pack_input(x) for x in (sources.model, *sources.merged) if isinstance(x, Path)]


def _pack_input(path: Path) -> Parcel:
    if path.is_dir():
        name = f"{UNPACKED}{format_of(path).suffix}"
        return Parcel(name, origin_of(path), zlib.compress(_zipped(path), 0))
    if path.is_file() and path.stat().st_size > MOST_BYTES:
        raise TooLargeError("it is")
    return _pack_file(path, zlib.Z_NO_COMPRESSION if is_container(path) else _QUICKLY)


def pack_libraries(sources: Sources, warn: Callable[[str], None]) -> Libraries:
    def shelved() -> Iterator[Parcel]:
        for path in rdf_files_in(sources.library_folders):
            try:
                yield _pack_file(path)
            except CoinsError as error:
                warn(f"{error} The workers do without it.")

    schemas = [_pack_file(schema) for schema in sources.schemas if isinstance(schema, Path)]
    parcels, size = [], 0
    for parcel in chain(schemas, shelved()):
        parcels.append(parcel)
        if (size := size + len(parcel.deflated)) > MOST_BYTES:
            raise TooLargeError("--schema and --library hold")
    sent = [_pack_input(sources.sent)] if sources.sent else []
    mapped = list(map(_pack_file, sources.copies.values()))
    baseline = [_pack_input(sources.baseline)] if sources.baseline else []
    pins = list(map(_pack_file, sources.pins))
    return Libraries(schemas, parcels[len(schemas) :], sent, mapped, pins, baseline)


def unpack(
    sources: Sources, model: Sequence[Parcel], libraries: Libraries, folder: Path
) -> tuple[Sources, dict[Path, Origin]]:
    """The same sources as copies in `folder`, and what each is a copy of."""
    origins: dict[Path, Origin] = {}

    def copies(parcels: Sequence[Parcel], role: str) -> tuple[Path, ...]:
        found = {x.unpack(folder / role / f"{n:09}"): x.origin for n, x in enumerate(parcels)}
        origins.update(found)
        return tuple(found)

    first, *merged = copies(model, "input")
    copied = replace(
        sources,
        model=first,
        merged=tuple(merged),
        copies=dict(zip(sources.copies, copies(libraries.mapped, "mapped"), strict=True)),
        sent=next(iter(copies(libraries.sent, "sent")), None),
        baseline=next(iter(copies(libraries.baseline, "baseline")), None),
        pins=copies(libraries.pins, "pins"),
        schemas=copies(libraries.schemas, "schemas"),
        library_folders=(folder / "shelf",) if copies(libraries.shelved, "shelf") else (),
    )
    return copied, origins


def _pack_file(path: Path, level: int = _QUICKLY) -> Parcel:
    content = read_file(path, unpacks=False)
    return Parcel(path.name, origin_of(path), zlib.compress(content, level))


def _zipped(folder: Path) -> bytes:
    """An unpacked container, with its documents: the model may give their checksums."""
    packed = io.BytesIO()
    with open_container(folder) as entries, zipfile.ZipFile(packed, "w") as archive:
        if not containers_in(folder, or_itself=False):
            raise InputError("this folder is no container.")
        if sum(entry.size for entry in entries) > MOST_BYTES:
            raise TooLargeError("it is")
        for entry in entries:
            content = b"" if entry.name.endswith("/") else entry.read()
            archive.writestr(entry.name, content, zipfile.ZIP_DEFLATED, _QUICKLY)
    return packed.getvalue()
