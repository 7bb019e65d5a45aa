"""Names for blank nodes that follow from their triples, and so hold from one file to the next."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from hashlib import sha256

import numpy as np

from .. import arrays
from ..arrays import Ints
from .dataset import FIRST_ID, Document, Terms

ROUNDS = 12
"""How many links are followed from a node that leads to a cycle of blank nodes."""


def digest(*parts: str) -> str:
    return sha256("\0".join(parts).encode(errors="surrogatepass")).hexdigest()[:20]


class Edges:
    """For each blank node, the predicate and the other end of its triples in one direction."""

    def __init__(self, terms: Terms, nodes: Ints, predicates: Ints, others: Ints) -> None:
        chosen = np.flatnonzero(terms.marks()[nodes - FIRST_ID] == ord("_"))
        chosen = chosen[np.argsort(nodes[chosen], kind="stable")]
        self.nodes: Sequence[int] = nodes[chosen].data
        self._predicates, self._others = predicates[chosen].data, others[chosen].data

    def of(self, node: int) -> list[tuple[int, int]]:
        rows = slice(bisect_left(self.nodes, node), bisect_right(self.nodes, node))
        return list(dict.fromkeys(zip(self._predicates[rows], self._others[rows], strict=True)))


class Structure:
    """The triples of some files that have a blank node."""

    def __init__(
        self, files: Sequence[Document], terms: Terms, spelt: Callable[[int], str] | None = None
    ) -> None:
        """`spelt` gives the text by which any other term counts."""
        self._terms, self._spelt = terms, spelt or terms.text
        columns = [file.columns() for file in files]
        s, p, o = (arrays.joined(x[side] for x in columns) for side in range(3))
        self.values, self.owners = Edges(terms, s, p, o), Edges(terms, o, p, s)
        """For each blank node, its properties with their values, and with their subjects."""

    def is_blank(self, term: int) -> bool:
        return self._terms.text(term)[0] == "_"

    def contents(self, nodes: Iterable[int]) -> dict[int, str]:
        """A digest of all that is said of each node, and of the blank nodes under it."""
        return self._digests(nodes, self.values, lambda _: "")

    def identities(self, nodes: Sequence[int]) -> dict[int, str]:
        """As `contents`, and of where each hangs. Its blank siblings make no difference."""

        def own_values(node: int) -> str:
            named = (x for x in self.values.of(node) if not self.is_blank(x[1]))
            return digest(*sorted(f"{self._spelt(p)} {self._spelt(o)}" for p, o in named))

        contents, places = self.contents(nodes), self._digests(nodes, self.owners, own_values)
        return {node: digest(contents[node], places[node]) for node in nodes}

    def _digests(
        self, nodes: Iterable[int], edges: Edges, start: Callable[[int], str]
    ) -> dict[int, str]:
        """Two nodes get the same if following the edges cannot tell them apart."""
        reached = self._reached(nodes, edges)
        found = {node: start(node) for node in reached}
        sources, pending = defaultdict(list), Counter[int]()
        for node in found:
            for other in (x for _, x in reached[node] if x in found):
                sources[other].append(node)
                pending[node] += 1

        def refined(node: int) -> str:
            pairs = reached[node]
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

    def _reached(self, nodes: Iterable[int], edges: Edges) -> dict[int, list[tuple[int, int]]]:
        """These nodes and the blank ones that they lead to, each with its edges."""
        found, waiting = {}, list(nodes)
        while waiting:
            if (node := waiting.pop()) not in found:
                found[node] = edges.of(node)
                waiting += (x for _, x in found[node] if self.is_blank(x))
        return found
