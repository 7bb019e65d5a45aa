"""Costs are guesses that choose which atom of a body is looked up next. They affect speed only."""

from collections import Counter
from collections.abc import Callable
from itertools import islice

from ..tabling.clauses import TRIPLES, Call, Clause, Clauses, Slots, is_join
from ..tabling.values import Row, Value
from .space import Space

VAST, LARGE = 1e6, 5e3
INFERRED_PER_STATED = 20
NEW_INDIVIDUAL = 30
"""The cost of a first look at an individual, which may lead on to its neighbours."""
DEEPEST = 5
LONG_CHAIN = 50


class Costs:
    """Guesses at what it takes to find the atoms of a pattern, from the stated triples."""

    def __init__(
        self, clauses: Clauses, space: Space, size: Callable[[str, Row], int | None]
    ) -> None:
        """`size` has the number of atoms, where they have been looked for already."""
        self._clauses, self._space, self._size = clauses, space, size
        self._guesses: dict[tuple[str, Row], float] = {}

    def of(self, call: Call, slots: Slots, depth: int = 0) -> float:
        predicate, pattern = call.predicate, call.pattern(slots)
        if predicate in self._clauses.facts:
            return 0.1
        if predicate in TRIPLES:
            return self._of_triples(pattern)
        if (size := self._size(predicate, pattern)) is not None:
            return size
        if (guess := self._guesses.get((predicate, pattern))) is None:
            self._guesses[predicate, pattern] = 1
            clauses = self._clauses.of.get(predicate, ())
            guess = sum(self._of_clause(clause, pattern, depth) for clause in clauses)
            self._guesses[predicate, pattern] = guess
        return guess

    def _of_clause(self, clause: Clause, pattern: Row, depth: int) -> float:
        if (slots := clause.entered(pattern)) is None:
            return 0
        joins = [x for x in clause.body if isinstance(x, Call) and is_join(x)]
        joins = [x for x in joins if x.predicate not in self._clauses.facts]
        if depth == DEEPEST and joins:
            return NEW_INDIVIDUAL
        costs = [self.of(call, slots, depth + 1) for call in joins]
        # An atom that shares no open variable with another one costs the same at any turn.
        uses = Counter(slot for call in joins for slot in call.slots if slots[slot] is None)
        apart = (
            x
            for x, call in zip(costs, joins, strict=True)
            if max(map(uses.__getitem__, call.slots), default=0) == 1
        )
        return max([min(costs, default=1), *apart])

    def _of_triples(self, pattern: Row) -> float:
        graph, subject, predicate, value = pattern
        space = self._space
        is_named = value in space.vocabulary
        if subject is not None:
            if None not in pattern[1:] and not space.is_individual(subject):
                return 0.25 if is_named or subject in space.vocabulary else 0.5
            size = self._size("triple", (graph, subject, predicate, None))
            if size is None and space.is_individual(subject):
                size = NEW_INDIVIDUAL
            elif size is None:
                size = self._stated(graph, (subject, predicate, None))
            elif None not in pattern[1:]:
                size = min(size, 1)
            return size + (5 if predicate is None else 0.3)
        if space.is_individual(value) and predicate != space.type:
            return self._stated(graph, pattern[1:]) + NEW_INDIVIDUAL + 1
        if value is None and (predicate is None or predicate in self._clauses.named):
            return VAST / 10
        stated = self._stated(graph, pattern[1:])
        if stated and None not in pattern[2:]:
            stated = max(stated, self._chained(predicate, value))
        if predicate is not None and predicate not in space.vocabulary:
            more = 2 * LARGE if value is None or space.can_add(pattern[1:]) else 50
        elif space.can_add(pattern[1:]) and (graph != "library" or predicate == space.type):
            more = 2 * LARGE
        elif predicate in self._clauses.named and not is_named:
            more = LARGE
        else:
            more = 50 if predicate is None else 0.2 if is_named or value is None else 0.6
        return INFERRED_PER_STATED * stated + more

    def _chained(self, predicate: Value, value: Value) -> int:
        """Two subclasses may have thousands below them."""
        found = [value]
        for each in found:
            if len(found) > LONG_CHAIN:
                break
            found += (
                x[0] for x in islice(self._space.everywhere((None, predicate, each)), LONG_CHAIN)
            )
        return len(found) - 1

    def _stated(self, graph: Value, pattern: Row) -> int:
        space = self._space
        in_model = graph != "library" or graph in space.changing
        in_library = len(space.fixed["library"].matching(pattern)) if graph != "model" else 0
        count = in_library + (len(space.model.matching(pattern)) if in_model else 0)
        if pattern[1] is None and count > LONG_CHAIN:
            # The predicates with rules of their own are tried one by one, and mostly ruled out.
            apart = ((pattern[0], each, pattern[2]) for each in self._clauses.named)
            count -= sum(self._stated(graph, each) for each in apart)
        return count
