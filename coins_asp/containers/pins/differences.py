"""How a container's copy of a library differs from the pinned file."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from coins_translator.ntriples import PREFIXES, RDF, split_literal
from coins_translator.prefixed import Prefixes

from ... import arrays
from ...findings import ContainerFinding
from ...messages import Message, sentences
from ...rdf import xsd
from ...rdf.dataset import Document, Pairs, Terms
from ...rdf.structure import Structure, digest

MOST_SHOWN = 5
MOST_VALUES = 6
DEEPEST = 3
LONGEST_LITERAL = 60

Triple = tuple[int, int, int]
Key = tuple[int | str, ...]


def altered(copy: Document, pin: Document, iri: str, terms: Terms) -> Iterator[ContainerFinding]:
    """Nothing if they differ only in syntax, order, blank node labels or the spelling of values."""
    prefixes = {**PREFIXES, **copy.prefixes, **pin.prefixes}
    ours, theirs = _Side(pin, copy, terms, prefixes), _Side(copy, pin, terms, prefixes)
    removed, added = ours.counts - theirs.counts, theirs.counts - ours.counts
    if removed or added:
        message = sentences(
            Message("pins.altered", file=pin.name),
            ours.listed("pins.removed", removed),
            theirs.listed("pins.added", added),
        )
        subject = digest(iri, *ours.spelt(removed), "", *theirs.spelt(added))
        yield ContainerFinding("altered-library", "violation", copy.name, message, subject=subject)


def _by_value(term: str) -> str:
    """A program that saves a file may respell its numbers and truth values, and its line ends."""
    if term[0] != '"':
        return term
    if term[-1] == ">":
        if number := xsd.numeric(term):
            return f'"{number.text()}" {split_literal(term)[1]}'
        if (truth := xsd.boolean_value(term)) is not None:
            return f'"{truth}" boolean'
    return term.replace("\\r\\n", "\\n")


def _unshared(file: Document, other: Document) -> Iterator[Triple]:
    """Its triples but those that the other has letter for letter. No blank node is in both."""

    def packed(pairs: Pairs) -> NDArray[np.int64]:
        return arrays.ints(pairs.subjects).astype(np.int64) << 32 | arrays.ints(pairs.objects)

    for predicate, pairs in file.by_predicate.items():
        is_own = ~np.isin(packed(pairs), packed(other.by_predicate.get(predicate, Pairs())))
        yield from ((s, predicate, o) for s, o in compress(pairs.rows(), is_own.tolist()))


class _Side:
    """The triples of one file, in a form in which the other file's can be compared with them."""

    def __init__(
        self, file: Document, other: Document, terms: Terms, prefixes: Mapping[str, str]
    ) -> None:
        self._terms, self._short = terms, Prefixes(prefixes).short
        plain = cache(lambda term: _by_value(terms.text(term)))
        self._structure = structure = Structure([file], terms, plain)
        blanks = structure.contents({*structure.values.nodes, *structure.owners.nodes})
        self._triples: dict[Key, Triple] = {}
        self.counts = Counter[Key]()
        for s, p, o in dict.fromkeys(_unshared(file, other)):
            key = blanks.get(s) or plain(s), plain(p), blanks.get(o) or plain(o)
            is_respelt = key in self._triples and s not in blanks and o not in blanks
            self.counts[key] += not is_respelt
            self._triples[key] = s, p, o

    def spelt(self, keys: Counter[Key]) -> list[str]:
        return sorted(" ".join(map(str, key)) for key in keys)

    def listed(self, key: str, keys: Counter[Key]) -> str:
        """A blank node counts as part of the statement that leads to it."""
        triples, owners = [self._triples[x] for x in keys], self._structure.owners
        if not (outermost := [x for x in triples if not owners.of(x[0])] or triples):
            return ""
        outermost.sort(key=lambda triple: [self._terms.text(x).partition("_:")[0] for x in triple])
        shown = [self._statement(*triple) for triple in outermost[:MOST_SHOWN]]
        more = ["..."] * (len(outermost) > MOST_SHOWN)
        return Message(key, n=len(outermost), statements=" | ".join([*shown, *more]))

    def _statement(self, subject: int, predicate: int, value: int) -> str:
        return f"{self._term(subject, 0)} {self._term(predicate)} {self._term(value)}"

    def _term(self, term: int, depth: int = DEEPEST) -> str:
        text = self._terms.text(term)
        if text[0] == "<":
            return "a" if text == f"<{RDF}type>" else self._short(text)
        if text[0] == '"':
            end = text.rindex('"')
            cut = text[:end] if end <= LONGEST_LITERAL else f"{text[:LONGEST_LITERAL]}..."
            tag = text[end + 1 :]
            return f'{cut}"' + (f"^^{self._short(tag[2:])}" if tag[:1] == "^" else tag)
        if not depth:
            return "[...]"
        if members := self._members(term):
            shown = [self._term(x, depth - 1) for x in members[:MOST_VALUES]]
            return f"({' '.join(shown)}{' ...' * (len(members) > MOST_VALUES)})"
        pairs = self._structure.values.of(term)
        shown = sorted(
            f"{self._term(p)} {self._term(o, depth - 1)}" for p, o in pairs[:MOST_VALUES]
        )
        return f"[{'; '.join(shown)}{'; ...' * (len(pairs) > MOST_VALUES)}]"

    def _members(self, cell: int) -> list[int]:
        """The start of a list: one more member than is shown."""
        first, rest = (self._terms.get(f"<{RDF}{x}>", 0) for x in ("first", "rest"))
        members: list[int] = []
        while len(members) <= MOST_VALUES and first in (
            own := dict(self._structure.values.of(cell))
        ):
            members.append(own[first])
            cell = own.get(rest, 0)
        return members
