"""Lists as terms. Functions take terms as text, so a list is text that also knows its members."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence

from coins_translator.ntriples import RDF

from ....rdf.dataset import FIRST_ID, Dataset
from ..literals import fail

NIL = f"<{RDF}nil>"
MADE = "_:l"
"""How the label of a list that a rule has made begins. The rest is a hash of its members."""


class Cell(str):
    """The node of a list that is not empty."""

    __slots__ = ("first", "length", "rest")
    first: str
    rest: str
    length: int

    def __reduce__(self) -> tuple[object, ...]:
        """It leaves the process as plain text."""
        return str, (str(self),)

    def __reduce_ex__(self, _: object) -> tuple[object, ...]:
        return self.__reduce__()


def _cell(label: str, first: str, rest: str) -> Cell:
    cell = Cell(label)
    cell.first, cell.rest, cell.length = first, rest, length(rest) + 1
    return cell


def is_list(term: str) -> bool:
    return isinstance(term, Cell) or term == NIL


def as_cell(term: str) -> Cell:
    return term if isinstance(term, Cell) else fail()


def length(term: str) -> int:
    return 0 if term == NIL else as_cell(term).length


def members(term: str) -> list[str]:
    found = []
    while term != NIL:
        found.append(as_cell(term).first)
        term = as_cell(term).rest
    return found


def cons(first: str, rest: str) -> str:
    digest = hashlib.sha256(f"{first} {rest}".encode(errors="replace")).hexdigest()
    return _cell(MADE + digest[:24], first, rest)


def list_of(terms: Sequence[str]) -> str:
    """The same node for the same members."""
    result = NIL
    for term in reversed(terms):
        result = cons(term, result)
    return result


def link_lists(dataset: Dataset) -> None:
    """Makes a `Cell` of each node in a well-formed list of the model or the library."""
    terms = dataset.terms
    firsts, rests = defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
    for table, name in ((firsts, "first"), (rests, "rest")):
        for document in (*dataset.model, *dataset.library):
            for node, value in document.pairs(terms, RDF + name).rows():
                table[int(node)].add(int(value))
    before = defaultdict(list)
    for node, values in rests.items():
        if len(values) == len(firsts[node]) == 1 and terms.text(node) != NIL:
            before[min(values)].append(node)
    waiting = list(before[terms.get(NIL, 0)])
    cells = []
    for node in waiting:
        cells.append(_cell(terms.text(node), "", terms.text(min(rests[node]))))
        terms.texts[node - FIRST_ID] = cells[-1]
        waiting += before[node]
    # A member may be a list too, so the members are looked up last.
    for node, cell in zip(waiting, cells, strict=True):
        cell.first = terms.text(min(firsts[node]))
