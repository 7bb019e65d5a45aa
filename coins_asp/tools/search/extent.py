"""The statement of which graphs a search went through."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from coins_translator.prefixed import Prefixes

from ...reports.text import WIDTH, wrapped
from .bound import PREFIXES


@dataclass(frozen=True)
class Extent:
    """The graphs that a search went through: every set of so many triples of these shapes."""

    triples: int
    well_formed: bool
    sorts: Mapping[str, Sequence[str]]
    shapes: Sequence[tuple[Sequence[str], Sequence[str], Sequence[str]]]
    """Subjects, predicates and objects. Each is a term, or the name of a sort."""


def bound_lines(bound: Extent) -> Iterator[str]:
    """The bound in full, so that a reader can tell whether a graph was among those tried."""

    short = Prefixes(PREFIXES).short

    def either(terms: Sequence[str]) -> str:
        return short(terms[0]) if len(terms) == 1 else f"({' | '.join(map(short, terms))})"

    indented = partial(wrapped, first="  ", others=" " * 6, width=WIDTH - 4)
    yield f"The bound: at most {bound.triples} triple(s) in library and model together, as in"
    for shape in bound.shapes:
        yield from indented(" ".join(map(either, shape)))
    yield "with these terms:"
    for name, terms in bound.sorts.items():
        yield from indented(f"{name}: {' '.join(map(short, terms))}")
    yield "Restrictions are described in the library. Of the blank nodes, _:individual is in the"
    yield "model and the others are in the library."
    if bound.well_formed:
        yield "Restrictions, lists and groups are well-formed; --ill-formed tries the others too."
