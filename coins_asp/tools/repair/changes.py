"""A ground program over the changes that are being considered."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from .values import INFIMUM, SUPREMUM, Row, Value, symbol

Body = tuple[int, ...]
"""Literals that must all hold: numbers of atoms, negative under `not`. Empty is true."""

REMOVE, ADD, ASSUME = "remove", "add", "assume"
MOST_SUMS = 2_000


class Change(NamedTuple):
    """A triple to remove or add, or something to assume about an unknown value."""

    action: str
    what: Row


class TooManySumsError(Exception):
    pass


class Ground:
    def __init__(self) -> None:
        self.atoms: dict[Hashable, int] = {}
        self.names: list[Any] = [None]
        self.changes: dict[int, Change] = {}
        """The atoms that the solver chooses."""
        self.bodies: dict[int, dict[Body, None]] = {}
        self.thresholds: dict[int, tuple[int, Sequence[tuple[int, int]]]] = {}
        """Atoms that hold if the weights of the literals that hold reach a number."""

    def atom(self, name: Hashable) -> int:
        if (number := self.atoms.get(name)) is None:
            number = self.atoms[name] = len(self.names)
            self.names.append(name)
        return number

    def choice(self, change: Change) -> int:
        self.changes[number := self.atom((None, change))] = change
        return number

    def derive(self, name: Hashable, body: Body) -> int:
        self.bodies.setdefault(number := self.atom(name), {})[body] = None
        return number

    def totals(
        self, function: str, elements: Mapping[Row, Sequence[Body]]
    ) -> Iterator[tuple[Value, Body]]:
        """Each value that an aggregate can have, and when it has it."""
        present = {terms: self._any_of(bodies) for terms, bodies in elements.items()}
        if function in ("#min", "#max"):
            yield from self._extremes(function == "#max", present)
            return
        base, weighted = 0, []
        for terms, body in present.items():
            weight = 1 if function == "#count" else terms[0] if terms else 0
            if type(weight) is not int or (weight < 0 and function == "#sum+"):
                continue
            if not body or weight < 0:
                base += weight
            if body and weight:
                weighted.append((body[0], weight) if weight > 0 else (-body[0], -weight))
        sums = _sums([weight for _, weight in weighted])
        reaches = [self.atom(len(self.names)) for _ in sums[1:]]
        self.thresholds.update(zip(reaches, ((x, weighted) for x in sums[1:]), strict=True))
        for position, total in enumerate(sums):
            above = (-atom for atom in reaches[position : position + 1])
            yield base + total, (*reaches[max(0, position - 1) : position], *above)

    def _extremes(self, largest: bool, present: Mapping[Row, Body]) -> Iterator[tuple[Value, Body]]:
        beaten: Body = ()
        for terms in sorted(filter(None, present), key=lambda x: symbol(x[0]), reverse=largest):
            yield terms[0], present[terms] + beaten
            if not present[terms]:
                return
            beaten = (self.derive(len(self.names), (-present[terms][0], *beaten)),)
        yield INFIMUM if largest else SUPREMUM, beaten

    def _any_of(self, bodies: Sequence[Body]) -> Body:
        if not all(bodies):
            return ()
        if len(bodies) == len(bodies[0]) == 1:
            return bodies[0]
        self.bodies[number := self.atom(len(self.names))] = dict.fromkeys(bodies)
        return (number,)

    def below(self, literals: Iterable[int]) -> dict[int, None]:
        """The literals that these rest on. Each has the sign with which it makes them true."""
        found = dict.fromkeys(literals)
        waiting, counted = list(found), set()
        while waiting:
            literal = waiting.pop()
            sign = 1 if literal > 0 else -1
            parts = [part for body in self.bodies.get(sign * literal, ()) for part in body]
            if threshold := self.thresholds.get(sign * literal):
                if (key := (sign, id(threshold[1]))) in counted:
                    continue
                counted.add(key)
                parts = [part for part, _ in threshold[1]]
            for part in parts:
                if sign * part not in found:
                    found[sign * part] = None
                    waiting.append(sign * part)
        return found


def _sums(weights: Sequence[int]) -> Sequence[int]:
    if set(weights) <= {1}:
        return range(len(weights) + 1)
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
        if len(sums) > MOST_SUMS:
            raise TooManySumsError
    return sorted(sums)
