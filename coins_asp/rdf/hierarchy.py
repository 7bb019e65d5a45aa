"""Stated triples by predicate, and the hierarchies that they make, without any inference."""

from collections.abc import Iterable

from .. import arrays
from ..arrays import Ints
from .dataset import Dataset


def stated_pairs(dataset: Dataset, *predicates: str) -> tuple[Ints, Ints]:
    """The subjects and the objects that these predicates have in model and library."""
    pairs = [file.pairs(dataset.terms, iri) for file in dataset.documents for iri in predicates]
    return arrays.joined(x.subjects for x in pairs), arrays.joined(x.objects for x in pairs)


def below(dataset: Dataset, predicate: str, tops: Iterable[int]) -> Ints:
    """These terms, and all that lead to one of them by the predicate."""
    (lower, upper), found = stated_pairs(dataset, predicate), arrays.ints(tops)
    while len(new := lower[arrays.are_among(upper, found) & ~arrays.are_among(lower, found)]):
        found = arrays.joined((found, arrays.distinct(new)))
    return found
