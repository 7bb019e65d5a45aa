"""Reading the text of a file of rules."""

from pathlib import Path

from ..containers.archive import read_file
from ..findings import ContainerFinding
from ..rdf.text import recode


def read_text(path: Path) -> tuple[str, tuple[ContainerFinding, ...]]:
    """The text, and a warning if its encoding had to be guessed."""
    utf8, warnings = recode(read_file(path), str(path))
    return utf8.decode(), warnings
