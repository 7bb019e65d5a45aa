"""What kind of input a path is."""

import os
from pathlib import Path

from .layout import FOLDERS

_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")


def is_container(path: Path) -> bool:
    """Whether to read a path as a container, and not as an RDF file."""
    try:
        if path.is_dir() or path.suffix.lower() in (".ccr", ".zip"):
            return True
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(4) in _ZIP_MARKS
    except OSError:
        return False


def containers_in(path: Path) -> list[Path]:
    """The containers in a folder of containers, at any depth; for any other path, that path."""
    found: list[Path] = []
    for folder, subfolders, files in os.walk(path):
        here = [name for name in files if name.lower().endswith(".ccr") and name[:2] != "._"]
        names = {name.lower() for name in subfolders}
        if "bim" in names or (names and names <= set(FOLDERS) and not here):
            found.append(Path(folder))
            subfolders.clear()
        else:
            found += (Path(folder, name) for name in here)
            subfolders[:] = (name for name in subfolders if name != "__MACOSX")
    return sorted(found) or [path]
