"""Where files belong in a COINS container, and the findings when they are elsewhere."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...findings import ContainerFinding
from ...messages import Message
from ..archive import Entry
from ..inputs import has_rdf_suffix
from ..paths import duplicates, is_outside, leads_outside, tidied, unwrapped

FOLDERS = ("bim", "doc", "woa")
_PLACE = re.compile(r"^(?:bim/repository|bim|doc|woa)/", re.IGNORECASE)
_AROUND_BIM = re.compile(r"((?:(?!\.\./|(?:doc|woa)/)[^/]+/)*?)bim/", re.IGNORECASE)


@dataclass
class Layout:
    """Files by role, each with its path from the container's root."""

    models: list[tuple[str, Entry]] = field(default_factory=list)
    library: list[tuple[str, Entry]] = field(default_factory=list)
    window: list[tuple[str, Entry]] = field(default_factory=list)
    documents: list[str] = field(default_factory=list)
    contents: dict[str, list[Entry]] = field(default_factory=dict)
    """The entries of each of those. A zip can have two of one name."""
    others: list[Entry] = field(default_factory=list)
    """Every file that is neither model nor library."""
    findings: list[ContainerFinding] = field(default_factory=list)
    has_folders: bool = False
    """Whether any of bim, doc and woa is there."""

    def fault(self, check: str, path: str | None, message: str) -> None:
        self.findings.append(ContainerFinding(check, "violation", path, message))


def sort_entries(entries: Sequence[Entry]) -> Layout:
    layout = Layout()
    paths = tidied(entries, layout.findings)
    if wrapper := _wrapping_folder([path for path, _ in paths]):
        message = Message("files.wrapping-folder")
        layout.findings.append(ContainerFinding("wrapping-folder", "warning", wrapper, message))
        paths = unwrapped(paths, wrapper)
    layout.findings += duplicates(_PLACE.sub(lambda x: x[0].lower(), path) for path, _ in paths)
    for path, entry in paths:
        if not _place(path, entry, layout) and not path.endswith("/"):
            layout.others.append(entry)
    layout.findings = list(dict.fromkeys(layout.findings))
    return layout


def _wrapping_folder(paths: Sequence[str]) -> str:
    """The one folder that holds bim/, or else everything, with its slash; or nothing."""
    if len(around := {found[1] for found in map(_AROUND_BIM.match, paths) if found}) == 1:
        return around.pop()
    tops = {"".join(path.partition("/")[:2]) for path in paths}
    top = tops.pop() if len(tops) == 1 else ""
    return top if top.endswith("/") and top[:-1].lower() not in (*FOLDERS, "..", "") else ""


def _place(path: str, entry: Entry, layout: Layout) -> bool:
    """Give an entry its role. True if it is to be read as RDF."""
    *folders, file = path.split("/")
    place = [folder.lower() for folder in folders[:2]]
    if is_outside(path):
        layout.findings.append(leads_outside(path))
        return False
    if not place or place[0] not in FOLDERS:
        _stray(layout, folders[:1], file, Message("files.stray"))
        return False

    layout.has_folders = True
    proper = place if place == ["bim", "repository"] else place[:1]
    if (actual := folders[: len(proper)]) != proper:
        message = Message("files.folder-case", name="/".join(proper))
        layout.fault("folder-case", "/".join(actual) + "/", message)
    if place[0] == "doc" and file:
        layout.documents.append(path.partition("/")[2])
        layout.contents.setdefault(layout.documents[-1], []).append(entry)
    elif place[0] == "woa" and has_rdf_suffix(file):
        layout.window.append((path, entry))
    elif place == ["bim", "repository"] and file:
        layout.library.append((path, entry))
        return True
    elif place == ["bim"] and has_rdf_suffix(file):
        layout.models.append((path, entry))
        return True
    elif proper == ["bim"] and (file or len(place) > 1):
        message = Message("files.stray-in-bim")
        _stray(layout, folders[:2] if len(place) > 1 else [], path, message)
    return False


def _stray(layout: Layout, folders: Sequence[str], file: str, message: str) -> None:
    if folders:
        layout.fault("stray-folder", "/".join(folders) + "/", message)
    else:
        layout.fault("stray-file", file, message)
