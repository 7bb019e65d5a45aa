"""Which blank nodes of two versions of a graph are the same node.

They are paired by what surrounds them. A wrong pairing can only show a difference that is none: if
the triples come out equal, the graphs are.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence

from ...rdf.dataset import Document, Terms

MOST_ROUNDS = 50
"""How far around a node is looked. Nodes that are alike so far are paired in their order."""

_Edges = Mapping[int, Sequence[tuple[int, bool, int]]]


def aligned(old: Sequence[Document], new: Sequence[Document], terms: Terms) -> list[Document]:
    """The old files, with the new files' blank node wherever one matches."""
    sides = _edges(old, terms), _edges(new, terms)
    if not all(sides):
        return list(old)
    colours = _colours({**sides[0], **sides[1]})
    unpaired = defaultdict(list)
    for node in sorted(sides[1], reverse=True):
        unpaired[colours[node]].append(node)
    same = {
        node: unpaired[colours[node]].pop() for node in sorted(sides[0]) if unpaired[colours[node]]
    }
    return [
        Document(
            x.name, terms, (same.get(term, term) for row in x.triples() for term in row), x.prefixes
        )
        for x in old
    ]


def _edges(documents: Sequence[Document], terms: Terms) -> _Edges:
    edges = defaultdict(list)
    for subject, predicate, value in {row for x in documents for row in x.triples()}:
        for node, is_subject, other in ((subject, True, value), (value, False, subject)):
            if terms.text(node)[0] == "_":
                edges[node].append((predicate, is_subject, other))
    return edges


def _colours(edges: _Edges) -> dict[int, int]:
    """Nodes have one colour as long as nothing around them tells them apart. No id is a colour."""
    colours, count = dict.fromkeys(edges, 0), 0
    for _ in range(MOST_ROUNDS):
        palette: dict[Hashable, int] = {}
        colours = {
            node: palette.setdefault(
                (colours[node], *sorted((*way, colours.get(x, x)) for *way, x in own)), len(palette)
            )
            for node, own in edges.items()
        }
        if len(palette) == count:
            break
        count = len(palette)
    return colours
