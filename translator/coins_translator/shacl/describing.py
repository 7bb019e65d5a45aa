"""Short names for shapes, in the prefixes of the shapes graph."""

from ..prefixed import short
from .paths import as_sparql
from .syntax import Constraint, Shape, Shapes

MOST_LISTED = 8
DEEPEST = 3


def name_of(shapes: Shapes, term: str) -> str:
    """A blank node is spelt out, after the shape that it is a part of."""
    owner = shapes.by_term[term].owner
    return spelt_out(shapes, term) + (f" in {short(owner, shapes.prefixes)}" if owner else "")


def path_of(shapes: Shapes, shape: Shape) -> str:
    return as_sparql(shape.path, lambda x: short(x, shapes.prefixes)) if shape.path else ""


def spelt_out(shapes: Shapes, term: str, depth: int = 0) -> str:
    """Such as `[:name minCount 1, datatype xsd:string]`."""
    if term[0] != "_":
        return short(term, shapes.prefixes)
    if depth >= DEEPEST:
        return "[...]"
    shape = shapes.by_term[term]
    parts = [
        kind if value[0] == "_" else f"{kind} {short(value, shapes.prefixes)}"
        for kind, value in shape.targets
    ]
    parts += (_constraint(shapes, x, depth + 1) for x in shape.constraints[: MOST_LISTED + 1])
    return f"[{' '.join(filter(None, (path_of(shapes, shape), listed(parts))))}]"


def listed(parts: list[str], separator: str = ", ") -> str:
    return separator.join([*parts[:MOST_LISTED], *["..."] * bool(parts[MOST_LISTED:])])


def _constraint(shapes: Shapes, constraint: Constraint, depth: int) -> str:
    kind, inner = constraint.kind, constraint.inner[: MOST_LISTED + 1]
    if kind == "property":
        is_nested = shapes.by_term[constraint.shape].path is not None
        name = spelt_out(shapes, inner[0], depth if is_nested else depth - 1)
        return name[1:-1] if name[0] == "[" and not is_nested else name
    if kind.startswith("qualified"):
        return f"{kind} {constraint.count} {spelt_out(shapes, constraint.terms[0], depth)}"
    if constraint.declared:
        return f"{constraint.name} {short(constraint.terms[0], shapes.prefixes)}"
    if kind in ("closed", "uniqueLang", "sparql", "expression"):
        return kind
    terms = constraint.terms[: 1 if kind == "pattern" else MOST_LISTED + 1]
    parts = [spelt_out(shapes, x, depth) for x in inner] or [
        short(x, shapes.prefixes) for x in terms
    ]
    is_list = kind in ("in", "languageIn", "and", "or", "xone")
    return f"{kind} ({listed(parts, ' ')})" if is_list else f"{kind} {parts[0]}"
