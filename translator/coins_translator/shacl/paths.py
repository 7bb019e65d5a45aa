"""The paths of shapes. They are read into the paths of SPARQL."""

from collections.abc import Callable, Iterator
from itertools import count

from ..language import Rdf
from ..sparql.syntax import Path
from .graph import FIRST, NIL, ShapesGraph
from .vocabulary import PATHS

MOST_PARTS = 10_000
"""Parts that are used twice count twice, so a small graph can spell a vast path."""
_NAMES = {operator: name for name, operator in PATHS.items()}

Move = tuple[str, int, Rdf | None, int]
"""forward, backward or free; a state, the property, and the next state."""


def read_path(graph: ShapesGraph, shape: str, start: str) -> Path | Rdf:
    parts = count()

    def read(node: str, around: tuple[str, ...]) -> Path | Rdf:
        if node[0] == "<" and node != NIL:
            return Rdf(node)
        if node in around:
            graph.refuse(shape, "its sh:path contains itself.")
        if next(parts) > MOST_PARTS:
            graph.refuse(shape, f"its sh:path has more than {MOST_PARTS:,} parts.")
        names = [name for name in PATHS if graph.values(node, name)]
        if node == NIL or graph.objects(node, FIRST):
            operator, members = "/", graph.members(shape, "path", node)
        elif len(names) == 1 and len(values := graph.values(node, names[0])) == 1:
            operator = PATHS[names[0]]
            members = graph.members(shape, names[0], values[0]) if operator == "|" else (values[0],)
        else:
            kinds = ", ".join(f"sh:{name}" for name in PATHS)
            graph.refuse(shape, f"sh:path needs an IRI, a list, or a node with one of {kinds}.")
        if operator in "/|" and len(members) < 2:
            graph.refuse(shape, "a list in sh:path needs at least two members.")
        return Path(operator, tuple(read(member, (*around, node)) for member in members))

    try:
        return read(start, ())
    except RecursionError:
        graph.refuse(shape, "its sh:path is nested too deeply.")


def moves(
    path: Path | Rdf, start: int, end: int, states: Iterator[int], *, backward: bool = False
) -> Iterator[Move]:
    """An automaton from one state to another. No move enters the one or leaves the other."""
    if isinstance(path, Rdf):
        yield "backward" if backward else "forward", start, path, end
    elif path.operator == "/":
        stops = [start, *(next(states) for _ in path.parts[1:]), end]
        for position, part in enumerate(path.parts[::-1] if backward else path.parts):
            yield from moves(part, stops[position], stops[position + 1], states, backward=backward)
    elif path.operator in "*+":
        first, last = next(states), next(states)
        yield from (("free", a, None, b) for a, b in ((start, first), (last, first), (last, end)))
        yield from moves(path.parts[0], first, last, states, backward=backward)
    else:
        for part in path.parts:
            yield from moves(part, start, end, states, backward=backward != (path.operator == "^"))
    if isinstance(path, Path) and path.operator in "*?":
        yield "free", start, None, end


def as_sparql(path: Path | Rdf, name: Callable[[str], str] = str) -> str:
    if isinstance(path, Rdf):
        return name(path.text)

    def part(inner: Path | Rdf) -> str:
        is_tight = isinstance(inner, Rdf) or (path.operator in "/|" and inner.operator not in "/|")
        return as_sparql(inner, name) if is_tight else f"({as_sparql(inner, name)})"

    if path.operator in "/|":
        return path.operator.join(map(part, path.parts))
    return (
        f"^{part(path.parts[0])}" if path.operator == "^" else part(path.parts[0]) + path.operator
    )


def as_turtle(path: Path | Rdf) -> str:
    if isinstance(path, Rdf):
        return path.text
    parts = " ".join(map(as_turtle, path.parts))
    parts = f"( {parts} )" if path.operator in "/|" else parts
    return parts if path.operator == "/" else f"[ sh:{_NAMES[path.operator]} {parts} ]"
