"""Preferences say what makes one repair better than another, and what a solver's choice means."""

from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import pairwise

from ..tabling.facts import Triple
from ..tabling.residual import Body
from ..tabling.values import Row, Value
from .abduction import Candidates
from .changes import ADD, ASSUME, REMOVE, Change, Ground
from .context import Context
from .fixes import Need
from .optimiser import Weights
from .unknowns import Unknown, unknowns

ASSUMING = 1_000
"""More than any class is deep, so that an unknown value is described by its type if it can be."""


class Preferences:
    def __init__(self, context: Context, candidates: Candidates, ground: Ground) -> None:
        self._context, self._space = context, context.space
        self._candidates, self._ground = candidates, ground
        self.deletions: dict[int, int] = {}
        """For an individual, the atom that holds if it loses all its stated types."""
        for change in list(ground.changes.values()):
            if change.action == REMOVE and change.what[1] == self._space.type:
                types = self._space.types_of(subject := change.what[0])
                if all(map(self._space.can_remove, types)):
                    body = tuple(ground.choice(Change(REMOVE, triple)) for triple in types)
                    self.deletions[subject] = ground.derive(("deleted", subject), body)

    def levels(self, choices: Iterable[int]) -> list[Weights]:
        """In order of importance. The last two only choose between repairs of one size."""
        changes = {atom: self._ground.changes[atom] for atom in choices}
        counted = {atom: change for atom, change in changes.items() if self.counts(change)}
        reluctance = {
            atom: 2 if change.action == REMOVE else int(self._candidates.is_supplied(change))
            for atom, change in counted.items()
        }
        return [
            [(atom, 1) for atom in self.deletions.values()],
            [(atom, 1) for atom, change in changes.items() if self.is_drastic(change)],
            [(atom, 1) for atom in counted],
            list(reluctance.items()),
            [(atom, self._specificity(x)) for atom, x in changes.items() if x.action != REMOVE],
        ]

    def size(self, true: Set[int]) -> tuple[int, ...]:
        levels = self.levels(atom for atom in true if atom in self._ground.changes)
        return tuple(sum(atom in true for atom, _ in level) for level in levels[:3])

    def counts(self, change: Change) -> bool:
        """What is said about an unknown value is part of supplying it."""
        if change.action == ASSUME:
            return False
        subject, predicate, value = change.what
        if type(subject) is not Unknown:
            return True
        is_first = change.what in self._candidates.series.get((None, predicate, value), ())
        return type(value) is not Unknown and (is_first or self._is_link(predicate, value))

    def is_drastic(self, change: Change) -> bool:
        is_type = change.what[1] == self._space.type
        return change.action == REMOVE and (is_type or self._space.is_axiom(change.what))

    def handle(self, change: Change) -> Row:
        """One type can serve several checks, so the types of an individual go together."""
        if change.what[1] == self._space.type or self._candidates.is_supplied(change):
            known = tuple(None if type(x) is Unknown else x for x in change.what)
            return change.action, *(known if known[0] is None else known[:2])
        return change.action, *change.what

    def edits(self, changes: Sequence[Change], action: str) -> tuple[Triple, ...]:
        own = (x for x in changes if x.action == action and not self._candidates.is_supplied(x))
        return tuple(sorted(change.what for change in own))

    def needs(self, changes: Sequence[Change]) -> Iterator[Need]:
        added = [change.what for change in changes if change.action == ADD]
        for triple in added:
            subject, predicate, value = triple
            if triple in self._candidates.options:
                rivals = (x[2] for x in self._candidates.options if x[:2] == triple[:2])
                yield Need(subject, predicate, None, options=tuple(sorted(rivals)))
            elif any(unknowns(triple)) and self.counts(Change(ADD, triple)):
                unknown = value if type(value) is Unknown else subject
                types = (x[2] for x in added if x[:2] == (unknown, self._space.type))
                known = tuple(sorted(x for x in types if type(x) is int))
                ends = [None if x is unknown else x for x in (subject, value)]
                yield Need(ends[0], predicate, ends[1], () if triple[2] in known else known)

    def impossible(self, choices: Iterable[int]) -> Iterator[Body]:
        """Unknown values are used first to last, and nothing is said of one that is not used."""
        ground = self._ground
        origins: dict[Unknown, int] = {}
        for pattern, series in self._candidates.series.items():
            atoms = [ground.choice(Change(ADD, triple)) for triple in series]
            yield from ((-first, second) for first, second in pairwise(atoms))
            origins |= {x[pattern.index(None)]: y for x, y in zip(series, atoms, strict=True)}
        for atom in choices:
            needed = (origins[unknown] for unknown in unknowns(ground.changes[atom].what))
            yield from ((atom, -origin) for origin in needed if origin != atom)

    def _is_link(self, predicate: Value, value: Value) -> bool:
        return predicate != self._space.type and value in self._space.own

    def _specificity(self, change: Change) -> int:
        if change.action == ADD and change.what[1] == self._space.type:
            return self._context.hierarchy.depth(change.what[2])
        return ASSUMING if change.action == ASSUME else 1
