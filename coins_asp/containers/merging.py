"""A model that is split over several files."""

import os
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..messages import Message, at
from ..rdf.parsed import Parsed
from .formats import containers_in, is_container
from .inputs import rdf_files_in


def files_of_model(inputs: Iterable[Path | Parsed]) -> list[Path | Parsed]:
    """Each once. A folder stands for the RDF files in it."""
    found: dict[object, Path | Parsed] = {}
    for each in inputs:
        if not isinstance(each, Path):
            found[id(each)] = each
            continue
        if each.is_dir() and not containers_in(each, or_itself=False):
            files = list(rdf_files_in([each]))
        else:
            files = [] if is_container(each) else [each]
        if not files:
            raise InputError(at(each, Message("errors.not-merged")))
        for file in files:
            found.setdefault(os.path.realpath(file), file)
    return list(found.values())
