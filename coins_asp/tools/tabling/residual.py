"""The residual program is the ground program that says when conditional answers hold."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from .values import INFIMUM, SUPREMUM, Row, Value, symbol

Body = tuple[int, ...]
"""Literals that must all hold: numbers of atoms, negative under `not`. Empty is true."""

MOST_SUMS = 2_000


class TooManySumsError(Exception):
    pass


class Residual:
    def __init__(self) -> None:
        self.atoms: dict[Hashable, int] = {}
        self.bodies: dict[int, dict[Body, None]] = {}
        self.thresholds: dict[int, tuple[int, Sequence[tuple[int, int]]]] = {}
        """Atoms that hold if the weights of the literals that hold reach a number."""

    def atom(self, name: Hashable) -> int:
        return self.atoms.setdefault(name, len(self.atoms) + 1)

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
        reaches = [self.atom(len(self.atoms)) for _ in sums[1:]]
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
            beaten = (self.derive(len(self.atoms), (-present[terms][0], *beaten)),)
        yield INFIMUM if largest else SUPREMUM, beaten

    def _any_of(self, bodies: Sequence[Body]) -> Body:
        if not all(bodies):
            return ()
        if len(bodies) == len(bodies[0]) == 1:
            return bodies[0]
        self.bodies[number := self.atom(len(self.atoms))] = dict.fromkeys(bodies)
        return (number,)


def _sums(weights: Sequence[int]) -> Sequence[int]:
    if set(weights) <= {1}:
        return range(len(weights) + 1)
    sums = {0}
    for weight in weights:
        sums |= {total + weight for total in sums}
        if len(sums) > MOST_SUMS:
            raise TooManySumsError
    return sorted(sums)
