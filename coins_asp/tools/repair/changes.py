"""The changes to a model are the choices of a ground program, which the solver makes."""

from collections.abc import Iterable
from typing import NamedTuple

from ..tabling.residual import Residual
from ..tabling.values import Row

REMOVE, ADD, ASSUME = "remove", "add", "assume"


class Change(NamedTuple):
    """A triple to remove or add, or something to assume about an unknown value."""

    action: str
    what: Row


class Ground(Residual):
    """A residual program over the changes that are being considered."""

    def __init__(self) -> None:
        super().__init__()
        self.changes: dict[int, Change] = {}
        """The atoms that the solver chooses."""

    def choice(self, change: Change) -> int:
        self.changes[number := self.atom((None, change))] = change
        return number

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
