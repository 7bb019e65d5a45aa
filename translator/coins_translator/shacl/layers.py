"""The order in which shapes are decided."""

from collections.abc import Mapping
from typing import NamedTuple

from ..dependencies import components, dependents, recursive_predicates
from .syntax import Shape
from .vocabulary import QUALIFIED

_NEGATING = ("not", "xone", *QUALIFIED)
"""The constraints that must know which nodes conform, and not only which fail."""


class Layer(NamedTuple):
    number: int
    """From 1."""
    is_circular: bool
    """Whether the shape leads back to itself through negation or a count."""


def layers_of(shapes: Mapping[str, Shape]) -> dict[str, Layer]:
    """Shapes that refer to each other share a layer. Layer 0 holds those that refer to none."""
    graph = {x: [y for c in shape.constraints for y in c.inner] for x, shape in shapes.items()}
    found: dict[str, Layer] = {}
    for group in components(graph):
        own = [constraint for term in group for constraint in shapes[term].constraints]
        links = [(inner, x.kind in _NEGATING) for x in own for inner in x.inner]
        is_circular = any(negates and inner not in found for inner, negates in links)
        below = (
            found[inner].number + (negates or is_circular or found[inner].is_circular)
            for inner, negates in links
            if inner in found
        )
        is_nested = any(x.inner or x.kind in ("or", "xone") for x in own)
        found |= dict.fromkeys(group, Layer(max([int(is_nested), *below]), is_circular))
    return found


def with_recursion_on_top(shapes: Mapping[str, Shape]) -> dict[str, Layer]:
    """For a semantics: the recursive shapes, and all that refer to one, share a circular layer."""
    graph = {x: [y for c in shape.constraints for y in c.inner] for x, shape in shapes.items()}
    searched = dependents(graph, recursive_predicates(graph))
    below = layers_of({term: shape for term, shape in shapes.items() if term not in searched})
    top = Layer(1 + max((x.number for x in below.values()), default=0), is_circular=True)
    return below | dict.fromkeys(searched, top)


def property_cycles(shapes: Mapping[str, Shape]) -> set[str]:
    """The shapes that lead back to themselves through sh:property alone."""
    links = (
        (term, [y for x in shape.constraints if x.kind == "property" for y in x.inner])
        for term, shape in shapes.items()
    )
    return recursive_predicates(dict(links))
