"""The paths of a container's entries, with the slips of packers undone and reported."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from ..findings import ContainerFinding
from ..messages import Message
from .archive import Entry

File = tuple[str, Entry]
"""An entry with its path from the container's root."""


def tidied(entries: Sequence[Entry], findings: list[ContainerFinding]) -> list[File]:
    """In order, with slashes, and without the litter of macOS."""
    if backslashed := [entry.name for entry in entries if "\\" in entry.name]:
        others = len(backslashed) - 1
        message = Message("files.backslashes" if others else "files.backslash", n=str(others))
        findings.append(ContainerFinding("backslash", "violation", backslashed[0], message))
    files = [(entry.name.replace("\\", "/").removeprefix("./"), entry) for entry in entries]
    files = sorted(((p, e) for p, e in files if p and not _is_litter(p)), key=lambda x: x[0])
    if files and all(path.startswith("/") for path, _ in files):
        findings.append(leads_outside(files[0][0]))
        files = [(path[1:], entry) for path, entry in files if path[1:]]
    return files


def unwrapped(files: Sequence[File], wrapper: str) -> list[File]:
    """Without a folder that is around the container."""
    inside = (x for x in files if not (x[0].endswith("/") and wrapper.startswith(x[0])))
    return [(path.removeprefix(wrapper), entry) for path, entry in inside]


def duplicates(paths: Iterable[str]) -> Iterator[ContainerFinding]:
    for path, count in Counter(path for path in paths if path[-1] != "/").items():
        if count > 1:
            message = Message("files.duplicate-entry", n=count)
            yield ContainerFinding("duplicate-entry", "violation", path, message)


def is_outside(path: str) -> bool:
    return path.startswith("/") or ".." in path.split("/")[:-1]


def leads_outside(path: str) -> ContainerFinding:
    return ContainerFinding("stray-file", "violation", path, Message("files.outside"))


def _is_litter(path: str) -> bool:
    parts = path.split("/")
    return "__MACOSX" in parts or parts[-1] == ".DS_Store" or parts[-1].startswith("._")
