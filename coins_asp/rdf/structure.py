"""Names for blank nodes that follow from their triples, and so hold from one file to the next."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from hashlib import sha256

from .. import arrays
from ..arrays import Ints
from .dataset import FIRST_ID, Document, Terms

ROUNDS = 12
"""How many links are followed from a node that leads to a cycle of blank nodes."""

Edges = dict[int, list[tuple[int, int]]]


def digest(*parts: str) -> str:
    return sha256("\0".join(parts).encode(errors="surrogatepass")).hexdigest()[:20]


class Structure:
    """The triples of some files that have a blank node."""

    def __init__(
        self, files: Sequence[Document], terms: Terms, spelt: Callable[[int], str] | None = None
    ) -> None:
        """`spelt` gives the text by which any other term counts."""
        self._terms, self._spelt = terms, spelt or terms.text
        columns = [file.columns() for file in files]
        s, p, o = (arrays.joined(x[side] for x in columns) for side in range(3))
        self.values, self.owners = self._edges(s, p, o), self._edges(o, p, s)
        """For each blank node, its properties with their values, and with their subjects."""

    def is_blank(self, term: int) -> bool:
        return self._terms.text(term)[0] == "_"

    def contents(self, nodes: Iterable[int]) -> dict[int, str]:
        """A digest of all that is said of each node, and of the blank nodes under it."""
        return self._digests(nodes, self.values, lambda _: "")

    def identities(self, nodes: Sequence[int]) -> dict[int, str]:
        """As `contents`, and of where each hangs. Its blank siblings make no difference."""

        def own_values(node: int) -> str:
            named = (x for x in self.values.get(node, ()) if not self.is_blank(x[1]))
            return digest(*sorted(f"{self._spelt(p)} {self._spelt(o)}" for p, o in named))

        contents, places = self.contents(nodes), self._digests(nodes, self.owners, own_values)
        return {node: digest(contents[node], places[node]) for node in nodes}

    def _edges(self, nodes: Ints, predicates: Ints, others: Ints) -> Edges:
        chosen = self._terms.marks()[nodes - FIRST_ID] == ord("_")
        rows = zip(*(x[chosen].tolist() for x in (nodes, predicates, others)), strict=True)
        edges = defaultdict(list)
        for node, predicate, other in dict.fromkeys(rows):
            edges[node].append((predicate, other))
        return dict(edges)

    def _digests(
        self, nodes: Iterable[int], edges: Edges, start: Callable[[int], str]
    ) -> dict[int, str]:
        """Two nodes get the same if following the edges cannot tell them apart."""
        found = {node: start(node) for node in self._reached(nodes, edges)}
        sources, pending = defaultdict(list), Counter[int]()
        for node in found:
            for other in (x for _, x in edges.get(node, ()) if x in found):
                sources[other].append(node)
                pending[node] += 1

        def refined(node: int) -> str:
            pairs = edges.get(node, ())
            lines = (
                f"{self._spelt(p)} {found[x] if x in found else self._spelt(x)}" for p, x in pairs
            )
            return digest(found[node], *sorted(lines))

        ready = [node for node in found if not pending[node]]
        for node in ready:
            found[node] = refined(node)
            pending.subtract(sources[node])
            ready += {x for x in sources[node] if not pending[x]}
        cyclic = [node for node, count in pending.items() if count]
        for _ in range(ROUNDS):
            found |= {node: refined(node) for node in cyclic}
        return found

    def _reached(self, nodes: Iterable[int], edges: Edges) -> Iterator[int]:
        seen = set(waiting := list(dict.fromkeys(nodes)))
        for node in waiting:
            yield node
            new = {x for _, x in edges.get(node, ()) if x not in seen and self.is_blank(x)}
            seen |= new
            waiting += new
