"""Filling the model and the library with the files that a configuration selects."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from coins_translator.sparql.profile_file import ProfileFile

from ...containers.delivery import Delivery
from ...containers.imports import names_of, read_rdf_file
from ...containers.prepared import read_library
from ...errors import InputError, ProfileError
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Document, ontology_key
from .config import FULL, LIBRARY, MODEL, Container, Selection

_VARIABLE = re.compile(r"\$\{(\w+)\}")
_COMMENT = re.compile(r"^\s*#.*", re.MULTILINE)


def check_variables(container: Container, profile: ProfileFile) -> None:
    """The rules know a model, a library and their union. Any other filling would be misjudged."""
    queries = (x.source.text for bundle in profile.bundles for x in bundle.entries)
    used = set(_VARIABLE.findall(_COMMENT.sub("", "\n".join(queries))))
    for name in sorted(used):
        if name not in container.variables:
            raise ProfileError(f"the profile uses ${{{name}}}, which is not among the variables.")
        parts = (*MODEL, *LIBRARY) if name == FULL else MODEL if name in MODEL else LIBRARY
        if name in (FULL, *parts) and set(container.variables[name]) != set(
            container.selections(parts)
        ):
            wanted = " and ".join(x for x in parts if x in container.variables)
            raise ProfileError(f"{name} must hold just what {wanted} hold.")


def fill(delivery: Delivery, container: Container) -> None:
    """What --library supplied stays. A file that no source selects is left out, with a warning."""
    dataset = delivery.dataset
    if not dataset.model:
        return
    own = [x for x in dataset.documents if x.source == "input"]
    read = {x.name: x for x in own if not container.path}

    def selected(selections: Sequence[Selection]) -> Iterator[Document]:
        for where, graphname in selections:
            if isinstance(where, Path) and str(where) not in read:
                read[str(where)], warnings = read_rdf_file(where, dataset.terms, read_library)
                read[str(where)].source = "schema"
                delivery.findings += warnings
            files = [read[str(where)]] if isinstance(where, Path) else _matching(own, where)
            named = [x for x in files if graphname == "*" or ontology_key(graphname) in names_of(x)]
            if graphname != "*" and not named:
                raise InputError(f"{where}: no file there has the graphname {graphname}.")
            yield from named

    supplied = [x for x in dataset.library if x.source != "input"]
    dataset.model = list(dict.fromkeys(selected(container.selections(MODEL))))
    dataset.library = list(dict.fromkeys((*selected(container.selections(LIBRARY)), *supplied)))
    delivery.is_own_library = False
    if not dataset.model:
        raise InputError(f"no file matches the sources of {MODEL[0]}, so there is no model.")
    for file in (x for x in own if x not in dataset.documents):
        message = Message("files.not-selected")
        delivery.findings.append(
            ContainerFinding("not-selected", "warning", file.name, message, True)
        )


def _matching(files: Sequence[Document], pattern: str) -> list[Document]:
    """A wildcard stops at a slash."""
    steps = pattern.split("/")
    alike = (x for x in files if x.name.count("/") == len(steps) - 1)
    return [x for x in alike if all(map(fnmatchcase, x.name.split("/"), steps))]
