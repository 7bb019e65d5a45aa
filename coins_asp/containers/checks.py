"""The names of the checks on files, by which reports group them and users switch them off."""

from collections.abc import Iterable

from ..findings import ContainerFinding

FILE_CHECKS = {
    "layout": (
        "stray-file",
        "stray-folder",
        "folder-case",
        "backslash",
        "wrapping-folder",
        "duplicate-entry",
        "missing-folder",
        "container-name",
    ),
    "model": (
        "no-model",
        "no-index",
        "not-rdfxml",
        "linkset-not-rdf",
        "several-models",
        "coins-1",
        "ontology-header",
    ),
    "libraries": (
        "unresolved-import",
        "core-model-not-imported",
        "core-model-absent",
        "library-not-rdf",
        "duplicate-ontology",
        "altered-library",
        "pin-not-imported",
    ),
    "documents": (
        "missing-document",
        "unreferenced-document",
        "checksum-mismatch",
        "unknown-checksum",
    ),
}
"""Those that every container goes through, by their subject."""

REMARKS = (
    *("encoding", "empty-file", "own-library", "not-read", "window-not-read", "no-window"),
    *("invalid-iri", "invalid-id", "duplicate-id", "no-rdf-namespace", "unknown-rdf-name"),
    *("misplaced-attribute", "unknown-parse-type", "dropped-key", "undefined-name"),
)
"""Those on how a file had to be read."""

ON_RULES = (
    *("no-target", "shapes-import", "unknown-term", "idle-constraint", "unchecked-constraints"),
    *("unused-definition", "constraints-import", "no-inference"),
)
"""Those on files of shapes or constraints, some of which only a run brings out."""

ESSENTIAL = {"no-model": "there is no model in bim/", "no-index": "there is no Index.rdf"}
"""After these nothing else is checked, so they cannot be switched off. Each with what is amiss."""


def lack_in(findings: Iterable[ContainerFinding]) -> str | None:
    """Why the rules cannot run on a container that has these findings, if that is so."""
    return next((ESSENTIAL[x.check] for x in findings if x.check in ESSENTIAL), None)
