"""The reading of one input, with its libraries, into a dataset."""

from pathlib import Path

from ..findings import ContainerFinding
from ..rdf.dataset import Dataset, Terms
from ..rdf.origins import as_copies
from ..rdf.parsed import Parsed
from .formats import PLAIN, format_of
from .imports import read_rdf_file
from .inputs import mapped
from .reading import CONTAINER_BASE, Delivery, Progress, Reading
from .sources import Sources

__all__ = ["CONTAINER_BASE", "Delivery", "read_apart", "read_delivery"]


def read_delivery(sources: Sources, progress: Progress, terms: Terms | None = None) -> Delivery:
    kind = format_of(sources.model)
    dataset = Dataset(Terms() if terms is None else terms)
    delivery = Delivery(dataset, is_container=kind is not PLAIN)
    with as_copies(sources.origins), mapped(sources.copies):
        kind.read(Reading(sources, progress, delivery))
    return delivery


def read_apart(path: Path, terms: Terms, label: str) -> tuple[Parsed, list[ContainerFinding]]:
    """A file that is not data. Its blank nodes get this label, to tell them from the data's."""

    def own(number: int) -> str:
        text = terms.text(number)
        return f"_:{label}{text[3:]}" if text[0] == "_" else text

    document, warnings = read_rdf_file(path, terms)
    triples = [(own(s), terms.text(p), own(o)) for s, p, o in document.triples()]
    return Parsed(str(path), triples, document.prefixes), warnings
