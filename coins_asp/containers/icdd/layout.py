"""Where files belong in an ICDD container, and the findings when they are elsewhere."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...findings import ContainerFinding, Severity
from ...messages import Message
from ..archive import Entry
from ..paths import File, duplicates, is_outside, leads_outside, tidied, unwrapped

SUFFIX = ".icdd"
INDEX = "Index.rdf"
FOLDERS = ONTOLOGIES, DOCUMENTS, TRIPLES = (
    "Ontology resources",
    "Payload documents",
    "Payload triples",
)

_INDEX = re.compile(r"index\.(?:rdf|ttl|nt|nq|trig|n3|owl|jsonld)", re.IGNORECASE)
_AROUND = re.compile(
    rf"((?:(?!\.\./)[^/]+/)*?)(?:(?:{'|'.join(FOLDERS)})/|{_INDEX.pattern}$)", re.IGNORECASE
)
_PROPER = {folder.lower(): folder for folder in FOLDERS}
_OWN_ONTOLOGIES = ("container.rdf", "linkset.rdf")


@dataclass
class Layout:
    """The files by their place. Paths are spelt as in the container."""

    index: File | None = None
    files: dict[str, list[File]] = field(default_factory=lambda: {x: [] for x in FOLDERS})
    """By the folder at the top that they lie in."""
    folders: set[str] = field(default_factory=set)
    """Those below Payload documents, each with a final slash."""
    strays: list[Entry] = field(default_factory=list)
    findings: list[ContainerFinding] = field(default_factory=list)

    def report(self, check: str, severity: Severity, path: str, message: str) -> None:
        self.findings.append(ContainerFinding(check, severity, path, message))


def sort_entries(entries: Sequence[Entry]) -> Layout:
    layout = Layout()
    files = tidied(entries, layout.findings)
    around = {found[1] for path, _ in files if (found := _AROUND.match(path))}
    if wrapper := min(sorted(around), key=len, default=""):
        layout.report(
            "wrapping-folder", "violation", wrapper, Message("icdd-files.wrapping-folder")
        )
        files = unwrapped(files, wrapper)
    layout.findings += duplicates(_with_proper_top(path) for path, _ in files)
    indexes = (file for file in files if _INDEX.fullmatch(file[0]))
    layout.index = min(indexes, key=lambda x: x[0].lower() != INDEX.lower(), default=None)
    for file in files:
        _place(file, layout)
    tops = {_with_proper_top(path).partition("/")[0] for path, _ in files}
    for folder in (x for x in (DOCUMENTS, TRIPLES) if x not in tops):
        layout.report("missing-folder", "warning", f"{folder}/", Message("icdd-files.no-folder"))
    layout.findings = list(dict.fromkeys(layout.findings))
    return layout


def _with_proper_top(path: str) -> str:
    top, slash, rest = path.partition("/")
    return _PROPER.get(top.lower(), top) + slash + rest


def _place(file: File, layout: Layout) -> None:
    path, entry = file
    top, slash, rest = path.partition("/")
    if file == layout.index:
        _check_case(path, f"Index.{path.partition('.')[2].lower()}", layout)
    elif is_outside(path):
        layout.findings.append(leads_outside(path))
    elif not (slash and (folder := _PROPER.get(top.lower()))):
        check = "stray-folder" if slash else "stray-file"
        layout.report(check, "warning", top + slash, Message("icdd-files.stray"))
        layout.strays += [entry] * (path[-1] != "/")
    else:
        _check_case(f"{top}/", f"{folder}/", layout)
        if folder == DOCUMENTS:
            layout.folders.update(f"{top}/{rest[: x.end()]}" for x in re.finditer("/", rest))
        if path[-1] != "/":
            layout.files[folder].append(file)
            if folder == ONTOLOGIES and rest.lower() not in _OWN_ONTOLOGIES:
                layout.report("stray-file", "warning", path, Message("icdd-files.other-ontology"))


def _check_case(actual: str, proper: str, layout: Layout) -> None:
    if actual != proper:
        message = Message("icdd-files.letter-case", name=proper.rstrip("/"))
        layout.report("folder-case", "warning", actual, message)
