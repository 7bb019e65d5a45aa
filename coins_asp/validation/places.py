"""Where to find a node whose own name says nothing: a blank node, or a COINS property node."""

from collections.abc import Iterator

from coins_translator.ntriples import CBIM, RDF, RDFS

from .. import arrays
from ..arrays import Flags, Ints
from ..findings import Place
from ..rdf.dataset import FIRST_ID, Dataset
from ..rdf.hierarchy import below, stated_pairs

LONGEST_PATH = 4
_TYPE = f"{RDF}type"


def places_of(dataset: Dataset, nodes: Ints) -> dict[str, Place]:
    """The place of each of these nodes that has one."""
    links, text = _Links(dataset), dataset.terms.text
    above: dict[int, tuple[int, int]] = {}
    waiting = nodes
    for _ in range(LONGEST_PATH):
        found = {node: (owner, by) for owner, by, node in links.to(waiting)}
        above = found | above
        waiting = arrays.ints({owner for owner, _ in found.values()}.difference(above))
    blanks = nodes[links.are_blank(nodes)]
    marks = _marks(dataset, blanks)

    def place(node: int) -> Place:
        owner, path = node, list[str]()
        while owner in above and len(path) < LONGEST_PATH and above[owner][0] != node:
            owner, by = above[owner]
            path.append(text(by))
        return Place(text(owner), tuple(reversed(path)), marks.get(node, ()))

    return {text(x): place(x) for x in nodes.tolist() if x in above or x in marks}


def parts_of(dataset: Dataset, node: str) -> list[str]:
    """The nodes whose owner it is."""
    near = arrays.ints(filter(None, [dataset.terms.find(node)]))
    triples = [file.columns() for file in dataset.model]
    parts, owners = stated_pairs(dataset, f"{CBIM}propertyBelongsTo")
    for _ in range(LONGEST_PATH):
        values = (o[arrays.are_among(s, near)] for s, _, o in triples)
        near = arrays.distinct(
            arrays.joined((near, parts[arrays.are_among(owners, near)], *values))
        )
    return [x for x, place in places_of(dataset, near).items() if place.owner == node != x]


class _Links:
    """The stated triples by which one node belongs to another."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset, self._terms = dataset, dataset.terms
        self._owning = self._below("subPropertyOf", "hasProperties")
        kinds = self._below("subClassOf", "EntityProperty", "ComplexPropertyValue")
        individuals, classes = stated_pairs(self._dataset, _TYPE)
        self._parts = individuals[arrays.are_among(classes, kinds)]
        self._inverse = self._terms.get(f"<{CBIM}propertyBelongsTo>", 0)

    def _below(self, link: str, *names: str) -> Ints:
        """These terms of the core model, and all that are under them."""
        tops = filter(None, (self._terms.get(f"<{CBIM}{x}>") for x in names))
        return below(self._dataset, RDFS + link, tops)

    def are_blank(self, nodes: Ints) -> Flags:
        is_blank: Flags = self._terms.marks()[nodes - FIRST_ID] == ord("_")
        return is_blank

    def to(self, nodes: Ints) -> Iterator[tuple[int, int, int]]:
        """Owner, property and node. Of several for one node, the best comes last."""
        if not len(nodes):
            return
        nameless = nodes[self.are_blank(nodes) | arrays.are_among(nodes, self._parts)]
        parts, owners = stated_pairs(self._dataset, f"{CBIM}propertyBelongsTo")
        is_wanted = arrays.are_among(parts, nodes)
        by = self._terms[f"<{CBIM}hasProperties>"] if is_wanted.any() else 0
        for owner, part in zip(owners[is_wanted].tolist(), parts[is_wanted].tolist(), strict=True):
            yield owner, by, part
        for file in reversed(self._dataset.documents):
            s, p, o = file.columns()
            is_owned = arrays.are_among(p, self._owning) & arrays.are_among(o, nodes)
            is_linked = arrays.are_among(o, nameless) & (p != self._inverse) & (s != o)
            for chosen in (is_linked & ~is_owned, is_owned):
                yield from zip(*(x[chosen][::-1].tolist() for x in (s, p, o)), strict=True)


def _marks(dataset: Dataset, blanks: Ints) -> dict[int, tuple[str, ...]]:
    """A property and value of each blank node: a literal if it has one, or else an IRI."""
    terms, found = dataset.terms, {}
    for file in dataset.documents if len(blanks) else ():
        s, p, o = file.columns()
        is_own = arrays.are_among(s, blanks) & (p != terms.get(f"<{_TYPE}>", 0))
        for mark in '<"':
            chosen = is_own & (terms.marks()[o - FIRST_ID] == ord(mark))
            for node, *pair in zip(*(x[chosen][::-1].tolist() for x in (s, p, o)), strict=True):
                found[node] = pair
    return {node: tuple(map(terms.text, pair)) for node, pair in found.items()}
