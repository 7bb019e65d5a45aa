"""The kinds of input, and how to tell which kind a path is.

A new kind is a folder here with a `ContainerFormat`, and one more member of `CONTAINERS`. The
process that starts the solvers imports these, so each imports its reader only when it reads.
"""

from __future__ import annotations

import os
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from ..errors import CoinsError
from ..rdf.parsed import Parsed
from .archive import is_zip, open_container
from .coins import Coins
from .icdd import Icdd
from .plain import PlainRdf

if TYPE_CHECKING:
    from .reading import Reading


class ContainerFormat(Protocol):
    """A kind of input: how to know it, how to read it, and what to check it against."""

    suffix: str
    """That of its zip files."""
    default_profile: str
    keeps_profile: bool
    """Whether the default holds beside shapes and constraints too, which otherwise replace it."""

    def recognises(self, names: Collection[str]) -> bool:
        """Whether a folder with these children is one. Folders end in /; all is in lower case."""

    def read(self, reading: Reading) -> None:
        """Fills the delivery with the input, its libraries, and the findings on its files."""


PLAIN: ContainerFormat = PlainRdf()
CONTAINERS: tuple[ContainerFormat, ...] = (Coins(), Icdd())
"""The first is assumed of a zip or a folder that none recognises."""


def format_of(source: Path | Parsed) -> ContainerFormat:
    """The suffix of a file decides, or else what it holds. Any fault is left for the reader."""
    if not isinstance(source, Path):
        return PLAIN
    is_folder = os.path.isdir(source)  # noqa: PTH112  (Path.is_dir can raise)
    if not is_folder and (named := _named_by(source.name)):
        return named
    if is_folder:
        return _of_folder(source) or CONTAINERS[0]
    if source.suffix.lower() == ".zip" or is_zip(source):
        return _of_zip(source) or CONTAINERS[0]
    return PLAIN


def format_by_name(name: str) -> ContainerFormat:
    """What a file seems to be before it is opened."""
    return _named_by(name) or PLAIN


def is_container(path: Path) -> bool:
    return format_of(path) is not PLAIN


def containers_in(path: Path, *, or_itself: bool = True) -> list[Path]:
    """The containers in a folder of containers, at any depth; for any other path, that path."""
    found: list[Path] = []
    for folder, subfolders, files in os.walk(path):
        if _recognised(_children(subfolders, files)):
            found.append(Path(folder))
            subfolders.clear()
        else:
            found += (Path(folder, name) for name in files if _named_by(name) and name[:2] != "._")
            subfolders[:] = (name for name in subfolders if name != "__MACOSX")
    return sorted(found) or [path] * or_itself


def _named_by(name: str) -> ContainerFormat | None:
    return next((each for each in CONTAINERS if name.lower().endswith(each.suffix)), None)


def _recognised(names: Collection[str]) -> ContainerFormat | None:
    return next((each for each in CONTAINERS if each.recognises(names)), None)


def _children(folders: Collection[str], files: Collection[str]) -> set[str]:
    return {f"{name.lower()}/" for name in folders} | {name.lower() for name in files}


def _of_folder(path: Path) -> ContainerFormat | None:
    for _, subfolders, files in os.walk(path):
        subfolders[:] = sorted(set(subfolders) - {"__MACOSX"})
        if (found := _recognised(_children(subfolders, files))) or len(subfolders) > 1:
            return found
    return None


def _of_zip(path: Path) -> ContainerFormat | None:
    """As for a folder, the top counts, or what one folder around it holds."""
    with suppress(CoinsError), open_container(path) as entries:
        names = [entry.name.replace("\\", "/").lower().lstrip("./") for entry in entries]
        while names:
            children = {"".join(name.partition("/")[:2]) for name in names} - {"__macosx/", ""}
            folders = [name for name in children if name.endswith("/")]
            if (found := _recognised(children)) or len(folders) != 1:
                return found
            names = [name.partition("/")[2] for name in names if name.startswith(folders[0])]
    return None
