"""Grounding on demand is tabling over a model that may change.

Every triple of the model may be removed, and every candidate may be added. So answers are
conditional on those changes. A table that no change can affect is shared by all searches.
"""

from collections.abc import Iterator, Mapping, Sequence

from ..tabling.budget import Budget
from ..tabling.builtins import Builtins, Match
from ..tabling.clauses import OTHER, Call, Clause, Slots, Test, Tree, slots_in
from ..tabling.residual import Body
from ..tabling.tables import Answers, Table, Tables, refusal
from ..tabling.values import Row, Value, fits, holds
from .changes import ADD, ASSUME, REMOVE, Change, Ground
from .context import Context
from .costs import LARGE, Costs
from .unknowns import Unknown, leaves, unknowns


class Trace:
    """What an evaluation has read of the model. On data that reads the same, it does the same."""

    def __init__(self) -> None:
        self.reads: dict[tuple[str, Row], Sequence[Row]] = {}
        self.pinned: set[Value] = set()
        """Terms whose value or rank was used."""


class Grounding(Tables):
    def __init__(
        self, context: Context, candidates: Sequence[Change], trace: Trace, deadline: float
    ) -> None:
        self.ground, self._space, self._trace = Ground(), context.space, trace
        builtins = _OnUnknowns(context, self.ground, trace)
        super().__init__(context.clauses, builtins, self.ground, Budget(deadline), context.settled)
        self._added: dict[object, list[Row]] = {}
        self._assumed: dict[str, list[Row]] = {}
        for action, what in candidates:
            if action == ASSUME:
                self._assumed.setdefault(what[0], []).append(what[1])
            for subject in (what[0], None) if action == ADD else ():
                self._added.setdefault(subject, []).append(what)
        self._costs = Costs(context.clauses, context.space, self.size)

    def is_small_and_settled(self, call: Call, slots: Slots) -> bool:
        if self._costs.of(call, slots) >= LARGE:
            return False
        return not self._look_up(call.predicate, call.pattern(slots), Table())[0].is_local

    def cheapest(self, calls: Mapping[int, Call], slots: Slots) -> int:
        return min(calls, key=lambda n: self._costs.of(calls[n], slots))

    def _is_local(self, pattern: Row) -> bool:
        space = self._space
        return any(x in space.private or space.is_individual(x) for x in pattern)

    def _widens(self, predicate: str, pattern: Row) -> bool:
        """Not for a value that makes an axiom."""
        return pattern[3] not in self._space.vocabulary

    def _stated(self, table: Table) -> Iterator[tuple[Row, Body]]:
        clauses, space, pattern = self.clauses, self._space, table.pattern[1:]
        for graph, index in space.fixed.items():
            if table.pattern[0] not in (None, graph):
                continue
            yield from (((graph, *x), ()) for x in clauses.matching(index, pattern))
            if graph not in space.changing:
                continue
            for triple in (stated := clauses.matching(space.model, pattern)):
                can_go = space.can_remove(triple)
                body = (-self.ground.choice(Change(REMOVE, triple)),) if can_go else ()
                yield (graph, *triple), body
            for added in self._added.get(pattern[0], ()):
                relation = added[1] if added[1] in clauses.named else OTHER
                if fits(added, pattern) or fits((added[0], relation, added[2]), pattern):
                    yield (graph, *added), (self.ground.choice(Change(ADD, added)),)
            table.is_local |= space.can_add(pattern)
            if table.is_local:
                self._trace.reads["stated", pattern] = stated

    def _look_up(self, predicate: str, pattern: Row, reader: Table) -> tuple[Table, Answers]:
        table, answers = Tables._look_up(self, predicate, pattern, reader)
        if predicate in self._assumed and reader.is_local:
            rows = (row for row in self._assumed[predicate] if fits(row, pattern))
            more = ((x, (self.ground.choice(Change(ASSUME, (predicate, x))),)) for x in rows)
            answers = [*answers, *more]
        return table, answers

    def _in_loop(self, owner: Table, clause: Clause, call: Call, pattern: Row) -> Answers:
        """Delays a negation: the solver decides it."""
        if not call.is_negated:
            raise refusal(clause, "its aggregate takes part in the inference of what it reads.")
        owner.is_local = True
        if dict(self._look_up(call.predicate, pattern, owner)[1]).get(pattern) == ():
            return [(pattern, ())]
        return [(pattern, (self.ground.atom((call.predicate, pattern)),))]


class _OnUnknowns(Builtins):
    """Built-ins that leave a test on an unknown to the solver, and trace what they read."""

    def __init__(self, context: Context, ground: Ground, trace: Trace) -> None:
        super().__init__(context.values, context.facts)
        self._space, self._ground, self._trace = context.space, ground, trace

    def describe(self, clause: Clause, call: Call, match: Match) -> list[Match]:
        """What a fact says of an unknown is unknown too, but no class."""
        (slots, body), name = match, call.predicate
        if (term := slots[call.slots[0]]) is None:
            raise refusal(clause, "it ranges over all terms. Take its terms from triples.")
        if type(term) is Unknown and not self._space.is_class(slots[call.slots[-1]]):
            row = tuple(term if x is None else x for x in call.pattern(slots))
            literal = self._ground.choice(Change(ASSUME, (name, row)))
            return [(call.filled(slots, row), (*body, -literal if call.is_negated else literal))]
        if term in self._space.private:
            self._trace.reads[name, (term,)] = self.facts.about(name, term)
        return super().describe(clause, call, match)

    def weighed(self, rows: list[Row]) -> list[Row]:
        """An unknown only adds to a count."""
        self._trace.pinned.update(leaves(tuple(row[:1] for row in rows)))
        return [row for row in rows if not any(unknowns(row[:1]))]

    def _condition(self, test: Test, slots: Slots, left: Value, right: Value) -> Body | None:
        sides = test.left, test.right
        computes = any(isinstance(side, Tree) and side.is_operation for side in sides)
        if computes or test.relation not in ("=", "!="):
            if any(unknowns((left, right))):
                used = tuple(slots[x] for side in sides for x in slots_in(side))
                return (self._ground.choice(Change(ASSUME, (test, used))),)
            self._trace.pinned.update(leaves((left, right)))
        return () if holds(left, test.relation, right) else None

    def _compute(self, name: str, arguments: Row) -> list[Value]:
        self._trace.pinned.update(leaves(arguments))
        unknown = next(unknowns(arguments), None)
        return [unknown] if unknown else super()._compute(name, arguments)
