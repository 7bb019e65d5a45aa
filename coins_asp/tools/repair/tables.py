"""Grounding on demand: from a question down to the stated triples, each pattern once.

Every triple of the model may be removed, and every candidate may be added. So an atom comes with a
literal that says when it holds, and the rules that derive it go into a ground program. An atom
that no change can affect has no literal and leaves no rule.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import cast

from ...engine.signature import TERM_INPUTS
from ...errors import ProfileError
from .changes import ADD, ASSUME, REMOVE, Body, Change, Ground, TooManySumsError
from .clauses import TRIPLES, Call, Clause, Step, Test, Total
from .context import OTHER, Context, OutOfTimeError
from .costs import LARGE, Costs, ready_steps
from .unknowns import Match, Slots, Tests, Trace, fits
from .values import Row

Answers = Sequence[tuple[Row, Body]]


@dataclass(slots=True, eq=False)
class Table:
    predicate: str
    pattern: Row
    place: int
    """On the stack of unfinished tables; -1 once it is complete."""
    lowest: int
    """The lowest place of a table that it waits for."""
    can_change: bool
    answers: dict[Row, Body] = field(default_factory=dict)
    found: list[tuple[Row, Body]] = field(default_factory=list)
    readers: list["_Reader"] = field(default_factory=list)


@dataclass(slots=True)
class _Reader:
    """An evaluation that goes on with each answer that an unfinished table gets later."""

    seen: int
    owner: Table
    clause: Clause
    done: int
    call: Call
    way: Match


class Tables:
    def __init__(
        self, context: Context, candidates: Sequence[Change], trace: Trace, deadline: float
    ) -> None:
        self.ground = Ground()
        self._context, self._trace, self._deadline = context, trace, deadline
        self._tests = Tests(context, self.ground, trace)
        self._tables: dict[tuple[str, Row], Table] = {}
        self._stack: list[Table] = []
        self._added: dict[object, list[Row]] = {}
        self._assumed: dict[str, list[Row]] = {}
        for action, what in candidates:
            if action == ASSUME:
                self._assumed.setdefault(what[0], []).append(what[1])
            for subject in (what[0], None) if action == ADD else ():
                self._added.setdefault(subject, []).append(what)
        self._costs = Costs(context.clauses, context.space, _sizes(self._tables, context.settled))

    def ask(self, predicate: str, pattern: Row) -> dict[Row, Body]:
        return self._table(predicate, pattern, _outsider()).answers

    def take(self, clause: Clause, step: Step, ways: Sequence[Match]) -> list[Match]:
        """One step of a body, for a caller that walks through it by itself."""
        self._check_time()
        batches = [*self._by_predicate(step, ways), ways]
        return [way for each in batches for way in self._take(_outsider(), clause, 0, step, each)]

    def cheapest(self, clause: Clause, options: Sequence[int], slots: Slots) -> int:
        if len(options) == 1:
            return options[0]
        return min(options, key=lambda n: self._costs.of(cast(Call, clause.body[n]), slots))

    def is_small_and_settled(self, call: Call, slots: Slots) -> bool:
        if self._costs.of(call, slots) >= LARGE:
            return False
        pattern = tuple(slots[slot] for slot in call.slots)
        return not self._look_up(call.predicate, pattern, _outsider())[0].can_change

    def _check_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise OutOfTimeError

    def _table(self, predicate: str, pattern: Row, reader: Table) -> Table:
        key = predicate, pattern
        if table := self._context.settled.get(key):
            return cast(Table, table)
        if (table := self._tables.get(key)) is None:
            self._check_time()
            space, place = self._context.space, len(self._stack)
            is_data = any(x in space.private or space.is_individual(x) for x in pattern)
            table = self._tables[key] = Table(predicate, pattern, place, place, is_data)
            self._stack.append(table)
            self._fill(table)
            self._finish(table)
        reader.can_change |= table.can_change
        if table.place >= 0:
            reader.lowest = min(reader.lowest, table.lowest)
        return table

    def _fill(self, table: Table) -> None:
        predicate, pattern = table.predicate, table.pattern
        if predicate == "stated":
            self._fill_stated(table)
        for row in self._context.inputs.about_files.get(predicate, ()):
            if fits(row, pattern):
                self._conclude(table, row, ())
        opened = tuple([None if value is OTHER else value for value in pattern])
        for clause in self._context.clauses_for(predicate, pattern):
            if (slots := clause.entered(opened)) is not None:
                self._run(table, clause, 0, [(slots, ())])

    def _fill_stated(self, table: Table) -> None:
        context, space, pattern = self._context, self._context.space, table.pattern[1:]
        for graph, index in space.fixed.items():
            if table.pattern[0] not in (None, graph):
                continue
            for triple in context.matching(index, pattern):
                self._conclude(table, (graph, *triple), ())
            if graph not in space.changing:
                continue
            for triple in (stated := context.matching(space.model, pattern)):
                can_go = space.can_remove(triple)
                body = (-self.ground.choice(Change(REMOVE, triple)),) if can_go else ()
                self._conclude(table, (graph, *triple), body)
            for added in self._added.get(pattern[0], ()):
                relation = added[1] if added[1] in context.clauses.named else OTHER
                if fits(added, pattern) or fits((added[0], relation, added[2]), pattern):
                    body = (self.ground.choice(Change(ADD, added)),)
                    self._conclude(table, (graph, *added), body)
            table.can_change |= space.can_add(pattern)
            if table.can_change:
                self._trace.reads["stated", pattern] = stated

    def _finish(self, leader: Table) -> None:
        """Complete the tables from this one up, unless one of them waits for an older one."""
        place, stack, is_busy = leader.place, self._stack, True
        while is_busy:
            leader.lowest = min(table.lowest for table in stack[place:])
            if leader.lowest < place:
                return
            is_busy = False
            for table in stack[place:]:
                for reader in table.readers:
                    if reader.seen < len(table.found):
                        is_busy = True
                        self._resume(reader, table)
        can_change = any(table.can_change for table in stack[place:])
        for table in stack[place:]:
            table.place, table.can_change, table.readers = -1, can_change, []
            table.found = list(table.answers.items())
            if not can_change:
                key = table.predicate, table.pattern
                self._context.settled[key] = self._tables.pop(key)
        del stack[place:]

    def _resume(self, reader: _Reader, table: Table) -> None:
        self._check_time()
        new, reader.seen = table.found[reader.seen :], len(table.found)
        slots = reader.way[0]
        pattern = [slots[slot] for slot in reader.call.slots]
        new = [answer for answer in new if fits(answer[0], pattern)]
        ways: list[Match] = []
        _extend(reader.way, _free(reader.call, slots), new, ways)
        self._run(reader.owner, reader.clause, reader.done, ways)

    def _run(self, owner: Table, clause: Clause, done: int, ways: list[Match]) -> None:
        body, everything = clause.body, (1 << len(clause.body)) - 1
        while ways and done != everything:
            slots = ways[0][0]
            step = body[number := self.cheapest(clause, ready_steps(clause, done, slots), slots)]
            excluded = clause.head[2] if OTHER in owner.pattern else None
            for batch in self._by_predicate(step, ways, excluded):
                self._run(owner, clause, done, batch)
            done |= 1 << number
            ways = self._take(owner, clause, done, step, ways)
        named = self._context.clauses.named if OTHER in owner.pattern else ()
        for slots, literals in ways:
            row = tuple([slots[slot] for slot in clause.head])
            if not named or row[2] not in named:
                self._conclude(owner, row, literals)

    def _by_predicate(
        self, step: Step, ways: Sequence[Match], excluded: int | None = None
    ) -> list[list[Match]]:
        """If a triple's predicate is open: the ways with each one that OTHER leaves out."""
        if not isinstance(step, Call) or step.predicate not in TRIPLES:
            return []
        if (slot := step.slots[2]) == excluded or ways[0][0][slot] is not None:
            return []
        named = self._context.clauses.named
        return [[(_set(slots, slot, each), body) for slots, body in ways] for each in named]

    def _conclude(self, table: Table, row: Row, body: Body) -> None:
        if (known := table.answers.get(row)) == ():
            return
        if body:
            body, table.can_change = (self.ground.derive((table.predicate, row), body),), True
        elif (table.predicate, row) in self.ground.atoms:
            self.ground.derive((table.predicate, row), ())
        table.answers[row] = body
        if known is None:
            table.found.append((row, body))

    def _take(
        self, owner: Table, clause: Clause, done: int, step: Step, ways: Sequence[Match]
    ) -> list[Match]:
        if isinstance(step, Test):
            return list(self._tests.compare(step, ways))
        if isinstance(step, Total):
            return self._total(owner, clause, step, ways)
        if step.predicate in TERM_INPUTS:
            return list(self._tests.describe(step, ways))
        result: list[Match] = []
        free = _free(step, ways[0][0])
        for way in ways:
            pattern = tuple([way[0][slot] for slot in step.slots])
            table, answers = self._look_up(step.predicate, pattern, owner)
            if step.is_negated and table.place >= 0:
                owner.can_change = True
                if table.answers.get(pattern) != ():
                    result.append((way[0], (*way[1], -self.ground.atom((step.predicate, pattern)))))
            elif step.is_negated:
                if all(body for _, body in answers):
                    result.append((way[0], (*way[1], *(-body[0] for _, body in answers))))
            else:
                if table.place >= 0:
                    table.readers.append(_Reader(len(table.found), owner, clause, done, step, way))
                _extend(way, free, answers, result)
        return result

    def _look_up(self, predicate: str, pattern: Row, reader: Table) -> tuple[Table, Answers]:
        """One table serves all values of a subject's predicate, except those that make axioms."""
        asked = pattern
        if predicate in TRIPLES:
            graph, subject, relation, value = pattern
            relation = OTHER if relation is None else relation
            is_kept = subject is None or value in self._context.space.vocabulary
            asked = graph, subject, relation, value if is_kept else None
        table = self._table(predicate, asked, reader)
        answers: Answers = table.found
        if asked is not pattern and asked[3] is not pattern[3]:
            if None in pattern:
                answers = [answer for answer in answers if answer[0][3] == pattern[3]]
            else:
                body = table.answers.get(pattern)
                answers = () if body is None else ((pattern, body),)
        if predicate in self._assumed and reader.can_change:
            rows = (row for row in self._assumed[predicate] if fits(row, pattern))
            more = ((x, (self.ground.choice(Change(ASSUME, (predicate, x))),)) for x in rows)
            answers = [*answers, *more]
        return table, answers

    def _total(
        self, owner: Table, clause: Clause, total: Total, ways: Sequence[Match]
    ) -> list[Match]:
        refusal = f"{clause.rule.origin}: repair cannot handle this rule: its {total.function}"
        result = []
        for slots, literals in ways:
            elements: dict[Row, list[Body]] = {}
            for terms, call in total.elements:
                pattern = tuple([slots[slot] for slot in call.slots])
                table, answers = self._look_up(call.predicate, pattern, owner)
                if table.place >= 0:
                    raise ProfileError(f"{refusal} takes part in the inference of what it reads.")
                inner: list[Match] = []
                _extend((slots, ()), _free(call, slots), answers, inner)
                for values, body in inner:
                    for row in self._tests.tuples(terms, values, total.function != "#count"):
                        elements.setdefault(row, []).append(body)
            try:
                for value, body in self.ground.totals(total.function, elements):
                    if slots[total.slot] in (None, value):
                        result.append((_set(slots, total.slot, value), literals + body))
            except TooManySumsError:
                raise ProfileError(f"{refusal} can have too many different values.") from None
        return result


def _outsider() -> Table:
    return Table("", (), -1, -1, can_change=True)


def _sizes(*stores: dict[tuple[str, Row], Table]) -> Callable[[str, Row], int | None]:
    def size(predicate: str, pattern: Row) -> int | None:
        if predicate == "triple" and pattern[2] is None:
            pattern = *pattern[:2], OTHER, pattern[3]
        for store in stores:
            if table := store.get((predicate, pattern)):
                return len(table.answers)
        return None

    return size


def _free(call: Call, slots: Slots) -> list[tuple[int, int]]:
    return [(position, slot) for position, slot in enumerate(call.slots) if slots[slot] is None]


def _extend(
    way: Match, free: Sequence[tuple[int, int]], answers: Answers, into: list[Match]
) -> None:
    slots, literals = way
    for row, body in answers:
        extended = slots.copy()
        for position, slot in free:
            extended[slot] = row[position]
        into.append((extended, literals + body))


def _set(slots: Slots, slot: int, value: object) -> Slots:
    changed = slots.copy()
    changed[slot] = value
    return changed
