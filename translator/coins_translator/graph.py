"""Triples, to look things up in. Terms are in N-Triples."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from .ntriples import RDF

FIRST, REST, NIL = (f"<{RDF}{name}>" for name in ("first", "rest", "nil"))

Triple = tuple[str, str, str]
Pair = tuple[str, str]


class MalformedError(Exception):
    """What is wrong with a part of a constraint. Whoever catches it knows of which."""


class Graph:
    """A predicate is indexed when it is first asked for, so a large graph costs little."""

    def __init__(self, pairs: Callable[[str], Iterable[Pair]]) -> None:
        self._pairs = pairs
        self._index = cache(self._make_index)

    @classmethod
    def of(cls, triples: Iterable[Triple]) -> "Graph":
        pairs = defaultdict(list)
        for subject, predicate, value in triples:
            pairs[predicate].append((subject, value))
        return cls(pairs.__getitem__)

    def __or__(self, other: "Graph") -> "Graph":
        return Graph(lambda predicate: (*self._pairs(predicate), *other._pairs(predicate)))

    def _make_index(self, predicate: str, backwards: bool) -> dict[str, dict[str, None]]:
        index: dict[str, dict[str, None]] = {}
        for pair in self._pairs(predicate):
            index.setdefault(pair[backwards], {})[pair[not backwards]] = None
        return index

    def triples(self, *predicates: str) -> Iterator[Triple]:
        return ((s, p, o) for p in predicates for s, o in dict.fromkeys(self._pairs(p)))

    def objects(self, node: str, *predicates: str) -> list[str]:
        return [x for each in predicates for x in self._index(each, False).get(node, ())]

    def subjects(self, predicate: str, *values: str) -> list[str]:
        return [x for each in values for x in self._index(predicate, True).get(each, ())]

    def below(self, predicate: str, *tops: str) -> list[str]:
        """The tops, and what leads to one in any number of steps."""
        return closure(tops, lambda node: self.subjects(predicate, node))

    def members(self, cell: str) -> Sequence[str] | None:
        """None if it is no well-formed list."""
        found: dict[str, str] = {}
        while cell != NIL:
            first, rest = self.objects(cell, FIRST), self.objects(cell, REST)
            if len(first) != 1 or len(rest) != 1 or cell in found:
                return None
            found[cell], cell = first[0], rest[0]
        return list(found.values())


def closure(starts: Iterable[str], step: Callable[[str], Iterable[str]]) -> list[str]:
    found = list(seen := dict.fromkeys(starts))
    for node in found:
        found += (new := [x for x in dict.fromkeys(step(node)) if x not in seen])
        seen.update(dict.fromkeys(new))
    return found
