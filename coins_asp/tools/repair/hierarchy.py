"""The class hierarchy suggests an individual's new types. The rules decide what each brings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from coins_translator.dependencies import reachable
from coins_translator.ntriples import OWL, RDF, RDFS

from .space import Space


class Hierarchy:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._below = cache(lambda term: reachable(self._children, [term]))
        self._above = cache(lambda term: reachable(self._parents, [term]))
        self._proposals: dict[frozenset[int], list[int]] = {}

    def proposals(self, asked: Iterable[int]) -> list[int]:
        """For each combination of the classes asked for, the most general named ones that give it.

        A class further down gives no more that is asked for, and can only bring more demands.
        """
        if (key := frozenset(asked)) not in self._proposals:
            gives = defaultdict(list)
            for wanted in key:
                for each in self._below(wanted):
                    gives[each].append(wanted)
            self._proposals[key] = sorted(
                each
                for each, given in gives.items()
                if self._is_usable(each)
                if each in key or not any(gives.get(x) == given for x in self._next_above(each))
            )
        return self._proposals[key]

    def depth(self, term: int) -> int:
        return len(self._above(term))

    def _is_usable(self, term: int) -> bool:
        return self._space.is_iri(term) and self._space.can_add((None, self._space.type, term))

    def _next_above(self, term: int) -> Iterator[int]:
        """The nearest usable classes above a class that are not below it too."""
        seen, waiting = {term}, [term]
        while waiting:
            for parent in self._parents.get(waiting.pop(), set()) - seen:
                seen.add(parent)
                if self._is_usable(parent) and term not in self._above(parent):
                    yield parent
                else:
                    waiting.append(parent)

    @cached_property
    def _parents(self) -> dict[int, set[int]]:
        parents = defaultdict(set)
        for child, parent in self._pairs(f"{RDFS}subClassOf"):
            parents[child].add(parent)
        for one, other in self._pairs(f"{OWL}equivalentClass"):
            parents[one].add(other)
            parents[other].add(one)
        firsts, rests = dict(self._pairs(f"{RDF}first")), dict(self._pairs(f"{RDF}rest"))

        def members(cell: int) -> Iterator[int]:
            seen = set()
            while cell in firsts and cell not in seen:
                seen.add(cell)
                yield firsts[cell]
                cell = rests.get(cell, cell)

        for union, cell in self._pairs(f"{OWL}unionOf"):
            for member in members(cell):
                parents[member].add(union)
        for intersection, cell in self._pairs(f"{OWL}intersectionOf"):
            parents[intersection].update(members(cell))
        return parents

    @cached_property
    def _children(self) -> dict[int, set[int]]:
        children = defaultdict(set)
        for child, parents in self._parents.items():
            for parent in parents:
                children[parent].add(child)
        return children

    def _pairs(self, predicate: str) -> Iterator[tuple[int, int]]:
        pattern = None, self._space.terms[f"<{predicate}>"], None
        return ((subject, value) for subject, _, value in self._space.everywhere(pattern))
