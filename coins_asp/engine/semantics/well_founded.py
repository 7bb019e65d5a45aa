"""The well-founded model of a ground program.

It is the least fixed point of two steps: what the rules force, which is propagated in linear time,
and that the atoms of the greatest unfounded set are false.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class GroundRule(NamedTuple):
    """Atoms are positive numbers, and `not` is a minus sign."""

    head: Sequence[int]
    bound: int
    body: Sequence[tuple[int, int]]
    """Literals with their weights. The body holds if those that hold reach the bound."""
    is_choice: bool


def well_founded(rules: Iterable[GroundRule]) -> tuple[set[int], set[int]]:
    """The true atoms and the undefined ones. A choice can found an atom, but never forces it.

    No rule may be a disjunction.
    """
    state = _State([rule._replace(head=[x]) for rule in rules for x in rule.head])
    while unfounded := state.unfounded():
        state.settle([-atom for atom in unfounded])
    return state.true, state.open


class _State:
    """A partial model that is closed under what the rules force."""

    def __init__(self, rules: Sequence[GroundRule]) -> None:
        self._rules = rules
        self._readers: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
        self._makers: defaultdict[int, list[int]] = defaultdict(list)
        for number, rule in enumerate(rules):
            self._makers[rule.head[0]].append(number)
            for literal, weight in rule.body:
                self._readers[literal].append((number, weight))
        self._lacking = [rule.bound for rule in rules]
        self._spare = [sum(weight for _, weight in x.body) - x.bound for x in rules]
        """How much weight may yet turn out false before the body is."""
        self.true: set[int] = set()
        self.open = {*map(abs, self._readers), *self._makers}
        self._left = {x: sum(self._spare[n] >= 0 for n in self._makers[x]) for x in self.open}
        self.settle([x.head[0] for x in rules if x.bound <= 0 and not x.is_choice])

    def settle(self, literals: list[int]) -> None:
        for literal in literals:
            if abs(literal) not in self.open:
                continue
            self.open.remove(abs(literal))
            if literal > 0:
                self.true.add(literal)
            for number, weight in self._readers.get(literal, ()):
                self._lacking[number] -= weight
                if self._lacking[number] <= 0 and not self._rules[number].is_choice:
                    literals.append(self._rules[number].head[0])
            for number, weight in self._readers.get(-literal, ()):
                self._spare[number] -= weight
                if -weight <= self._spare[number] < 0:
                    self._left[head := self._rules[number].head[0]] -= 1
                    literals += [] if self._left[head] else [-head]

    def unfounded(self) -> set[int]:
        """The undecided atoms that cannot be derived, even if every undecided `not` holds."""
        lacking: dict[int, int] = {}
        for number in (n for atom in self.open for n in self._makers[atom]):
            body = self._rules[number].body
            lacking[number] = self._lacking[number] - sum(w for x, w in body if -x in self.open)
        left, founded = (
            set(self.open),
            [self._rules[n].head[0] for n, x in lacking.items() if x <= 0],
        )
        for atom in founded:
            if atom in left:
                left.remove(atom)
                for number, weight in (x for x in self._readers.get(atom, ()) if x[0] in lacking):
                    lacking[number] -= weight
                    founded += self._rules[number].head if lacking[number] <= 0 else ()
        return left
