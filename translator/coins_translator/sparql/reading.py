"""The way in to the SPARQL parser, which is imported on first use."""

from .source import Source
from .syntax import Query


def parse(source: Source) -> list[Query]:
    """One query, or the operations of an update."""
    return _read(source)[0]


def declared_prefixes(source: Source) -> dict[str, str]:
    return _read(source)[1]


def _read(source: Source) -> tuple[list[Query], dict[str, str]]:
    # Importing Lark takes a tenth of a second, which a run without SPARQL need not pay.
    from .parser import read

    return read(source)
