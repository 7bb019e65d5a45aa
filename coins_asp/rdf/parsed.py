"""A graph that needs no reading."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Parsed:
    """A graph that is in memory already: its terms in N-Triples, with final blank node labels."""

    name: str
    triples: Sequence[tuple[str, str, str]]
    prefixes: dict[str, str]
