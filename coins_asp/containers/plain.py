"""RDF without a container: one file, several that are merged, or a graph in memory."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .reading import Reading


class PlainRdf:
    """The input is the model. If nothing supplies a library, it is its own library too."""

    suffix = ""
    default_profile = "lite"
    keeps_profile = False

    def recognises(self, names: Collection[str]) -> bool:
        return False

    def read(self, reading: Reading) -> None:
        sources, dataset = reading.sources, reading.delivery.dataset
        dataset.model += (
            reading.graph(x, sources.syntax) for x in (sources.model, *sources.merged)
        )
        reading.add_libraries()
        if not dataset.library:
            reading.delivery.is_own_library = True
            dataset.library += dataset.model
