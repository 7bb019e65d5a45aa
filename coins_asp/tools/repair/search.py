"""A search finds one group's best repair, by counterexample-guided refinement.

The solver is first told only about the violations that are there. If its answer brings a new one,
that is forbidden too, the additions that could mend it become candidates, and it tries again. Each
problem on the way is easier than the real one, so an answer that breaks nothing is a smallest one.
"""

import time
from collections.abc import Iterable, Iterator, Sequence, Set

from ...rdf.dataset import FIRST_ID
from ..tabling.budget import OutOfTimeError
from ..tabling.residual import Body
from ..tabling.values import Row, Value
from .abduction import Abduction, Candidates
from .changes import ADD, REMOVE, Change
from .context import CLASH, VIOLATION, VIOLATION_OF, Context
from .fixes import Fix
from .grounding import Grounding, Trace
from .optimiser import Model, Optimiser
from .preferences import Preferences
from .unknowns import Unknown, unknowns

Key = Row
"""A violation without its counts: to have two values too many or one is the same fault."""

MOST_NEIGHBOURS = 50
"""An individual with more links is left to the check of the whole model."""


class Search:
    def __init__(self, context: Context, foci: Iterable[Value], watched: Iterable[Value]) -> None:
        """The violations of the foci are to be mended. The others must get no new ones."""
        self._context, self._foci = context, dict.fromkeys(foci)
        self._watched = self._foci | dict.fromkeys(watched)
        self._candidates = Candidates(context)
        self._offered: list[Change] | None = None
        self._active: dict[Key, None] = {}
        self._excluded: list[Fix] = []
        self._deadline = 0.0
        self.trace = Trace()

    def exclude(self, fix: Fix) -> None:
        """Also any repair that only does more, or that has other values supplied."""
        self._excluded.append(fix)

    def next_best(self, deadline: float) -> Fix | None:
        """None if all are excluded. Raises OutOfTimeError."""
        self._deadline, self._offered = deadline, None
        self._prepare()
        while True:
            assumed = (-self._any[key] for key in self._active if key not in self._original)
            try:
                model = self._optimiser.best([*assumed, self._exclusion], deadline)
            except TimeoutError:
                raise OutOfTimeError from None
            if model is None:
                return None
            new = [key for key, atom in self._any.items() if atom in model.true]
            new = [key for key in new if key not in self._active and key not in self._original]
            changes = [self._ground.changes[x] for x in self._optimiser.choices if x in model.true]
            unwatched = [x for x in self._neighbours(changes) if x not in self._watched]
            if not new and not unwatched:
                return self._fix(model, changes)
            if time.monotonic() > deadline:
                raise OutOfTimeError
            self._active |= dict.fromkeys(new)
            self._watched |= dict.fromkeys(unwatched)
            if self._abduce(new) or unwatched:
                self._prepare()

    def _prepare(self) -> None:
        """Ground until no further addition is abduced, and state the problem."""
        if self._offered is None and not self._active:
            self._ground_watched()
            self._state()
            self._active = {key: None for key in self._original if key[1] in self._foci}
            if not self._abduce(self._active):
                return
        self._ground_watched()
        while self._abduce(self._active):
            self._ground_watched()
        self._state()

    def _abduce(self, keys: Iterable[Key]) -> bool:
        """Whether these violations lead to new candidates."""
        for key in keys:
            abduction = Abduction(self._context, self._tables, self.trace)
            self._candidates.admit(key, abduction.hypotheses(list(self._violations.get(key, ()))))
        return self._candidates.changes() != self._offered

    def _ground_watched(self) -> None:
        if (changes := self._candidates.changes()) != self._offered:
            self._tables = Grounding(self._context, changes, self.trace, self._deadline)
            self._offered, self._ground = changes, self._tables.ground
        self._violations: dict[Key, dict[tuple[str, Row], Body]] = {}
        for predicate, row, body in self._possible_violations():
            self._violations.setdefault(_masked(row), {})[predicate, row] = body

    def _possible_violations(self) -> Iterator[tuple[str, Row, Body]]:
        """An unknown value is taken to fit, unless it must be of types that clash."""
        ask, candidates = self._tables.ask, self._candidates
        for focus in self._watched:
            named = ask(VIOLATION_OF, (None, focus, None, None))
            covered = {row[:3] for row in named}
            for predicate, found in (VIOLATION_OF, named), (VIOLATION, ask(VIOLATION, _on(focus))):
                for row, body in found.items():
                    if row not in covered and not any(unknowns(row)):
                        yield predicate, row, body
        typed = (x for x, asked in candidates.asked.items() if type(x) is Unknown and asked)
        for focus in (*self._watched, *typed) if candidates.series else ():
            found = ask(CLASH, _on(focus))
            yield from ((CLASH, row, body) for row, body in found.items() if any(unknowns(row)))

    def _state(self) -> None:
        ground = self._ground
        self._each, self._any = {}, {key: ground.atom(("any", key)) for key in self._active}
        for key, found in self._violations.items():
            for (_, row), body in found.items():
                self._each[row] = atom = ground.derive(("each", row), body)
                self._any[key] = ground.derive(("any", key), (atom,))
        self._preferences = preferences = Preferences(self._context, self._candidates, ground)
        self._exclusion = -self._repeats_earlier()
        asked = [*self._any.values(), *self._each.values(), *preferences.deletions.values()]
        impossible = list(preferences.impossible(list(ground.changes)))
        asked += (abs(literal) for body in impossible for literal in body)
        self._optimiser = optimiser = Optimiser(ground, [*asked, -self._exclusion])
        true = optimiser.outcome(frozenset())
        self._original = {key: None for key, atom in self._any.items() if atom in true}
        left = [(self._any[key], 1) for key in self._original if key[1] in self._foci]
        optimiser.forbid(impossible)
        optimiser.minimise([left, *preferences.levels(optimiser.choices)])

    def _repeats_earlier(self) -> int:
        ground = self._ground
        for atom, change in list(ground.changes.items()):
            if self._candidates.is_supplied(change):
                ground.derive("supplies", (atom,))
        for fix in self._excluded:
            more = [ground.atom("supplies")] if fix.needs else []
            ground.derive("repeats", (*map(ground.choice, fix.edits), *more))
        return ground.atom("repeats")

    def _neighbours(self, changes: Sequence[Change]) -> Iterator[Value]:
        """The individuals whose violations an edit is likely to affect."""
        space = self._context.space
        for change in changes:
            if self._candidates.is_supplied(change):
                continue
            subject, predicate, value = change.what
            yield subject
            near = [value]
            if predicate == space.type and not self._is_hub(subject):
                near = []
                for pattern, end in ((subject, None, None), 2), ((None, None, subject), 0):
                    self.trace.reads["stated", pattern] = links = space.model.matching(pattern)
                    near += (link[end] for link in links if link[1] != space.type)
            yield from (x for x in near if x in space.own and not self._is_hub(x))

    def _is_hub(self, term: Value) -> bool:
        links = map(self._context.space.model.matching, [(term, None, None), (None, None, term)])
        return sum(map(len, links)) > MOST_NEIGHBOURS

    def _fix(self, model: Model, changes: Sequence[Change]) -> Fix:
        ground, preferences = self._ground, self._preferences
        edits = [change for change in changes if not self._candidates.is_supplied(change)]
        as_edited = self._optimiser.outcome({ground.choice(change) for change in edits})
        below = ground.below(self._any[key] for key in self._active)
        helpful = [ground.changes[-literal] for literal in below if -literal in ground.changes]
        helpful = [change for change in helpful if preferences.counts(change)]
        spared = not any(map(preferences.is_drastic, changes))
        handles = {preferences.handle(x): spared and preferences.is_drastic(x) for x in helpful}
        for subject in preferences.deletions:
            pattern = subject, self._context.space.type, None
            self.trace.reads["stated", pattern] = self._context.space.types_of(subject)
        return Fix(
            removed=preferences.edits(changes, REMOVE),
            added=preferences.edits(changes, ADD),
            needs=tuple(preferences.needs(changes)),
            deleted=tuple(x for x, atom in preferences.deletions.items() if atom in model.true),
            size=preferences.size(model.true),
            is_smallest=model.is_optimal,
            remaining=self._places(as_edited),
            unmended=self._places(model.true),
            handles=tuple(handle for handle, is_spared in handles.items() if not is_spared),
            last_resorts=tuple(handle for handle, is_spared in handles.items() if is_spared),
        )

    def _places(self, true: Set[int]) -> tuple[tuple[Value, Value], ...]:
        """Without the violations that belong to other groups."""
        rows = (row for row, atom in self._each.items() if atom in true)
        own = (x[:3] for x in rows if x[1] in self._foci or _masked(x) not in self._original)
        return tuple(row[:2] for row in dict.fromkeys(own))


def _on(focus: Value) -> Row:
    return None, focus, None


def _masked(row: Row) -> Key:
    def mask(value: Value) -> Value:
        if type(value) is tuple:
            return tuple(map(mask, value))
        return None if type(value) is int and value < FIRST_ID else value

    return row[0], row[1], *map(mask, row[2:])
