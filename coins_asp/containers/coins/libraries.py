"""The library files of a container. Beside a large model, a second core reads the largest."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...findings import ContainerFinding
from ...rdf.dataset import Document, Terms
from ...runtime import ahead
from ..archive import Entry, open_container
from ..prepared import prepared_bytes, read_packed_library, read_prepared
from ..reading import EntryReader, base_of
from .layout import Layout


@contextmanager
def library_reader(path: Path, layout: Layout) -> Iterator[EntryReader]:
    """To be entered before the model is read."""
    model, library = (
        max(files, key=lambda file: file[1].size, default=None)
        for files in (layout.models, layout.library)
    )
    if not (model and library and ahead.is_allowed()) or (
        min(model[1].size, library[1].size) < ahead.WORTH_A_COPY
    ):
        yield read_packed_library
        return
    own_name, largest = library

    def prepare() -> list[bytes]:
        # The file that is open has one position for both processes.
        with open_container(path) as entries:
            (entry,) = (x for x in entries if (x.name, x.header) == (largest.name, largest.header))
            return [prepared_bytes(entry, own_name, base_of(own_name))]

    def read(
        entry: Entry, name: str, base: str, terms: Terms
    ) -> tuple[Document, list[ContainerFinding]]:
        if entry is largest:
            with suppress(ahead.BrokenOffError):
                return read_prepared(next(pieces), name, terms)
        return read_packed_library(entry, name, base, terms)

    with ahead.made_ahead(prepare) as pieces:
        yield read
