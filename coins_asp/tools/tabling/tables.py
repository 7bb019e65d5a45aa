"""The tabled evaluator keeps a table of answers for each goal: a predicate with a pattern.

An answer may be conditional, as in SLG resolution. It then has a literal that says when it holds,
and the rules that derive it go into the residual program. Tables that wait for each other are
completed together. A subclass says what is stated, and what a lookup costs.
"""

import sys
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ...engine.signature import TERM_INPUTS
from ...errors import ProfileError
from .budget import Budget
from .builtins import Builtins, Match
from .clauses import OTHER, TRIPLES, Call, Clause, Clauses, Slots, State, Step, Test, Total
from .residual import Body, Residual, TooManySumsError
from .values import Row, fits

Answers = Sequence[tuple[Row, Body]]
DEEPEST_CALLS = 200_000
"""A chain of triples is followed by recursion."""


@dataclass(slots=True, eq=False)
class Table:
    predicate: str = ""
    pattern: Row = ()
    place: int = -1
    """On the stack of incomplete tables; -1 once it is complete."""
    lowest: int = -1
    """The lowest place of a table that it waits for."""
    is_local: bool = True
    """Whether it holds for this evaluator alone, and not for those that share its tables."""
    answers: dict[Row, Body] = field(default_factory=dict)
    found: list[tuple[Row, Body]] = field(default_factory=list)
    consumers: list["Consumer"] = field(default_factory=list)
    parts: "dict[tuple[int, ...], defaultdict[Row, Table]] | None" = None
    """The tables of narrower goals that take their answers from here, by what they fix."""


Store = dict[tuple[str, Row], Table]


@dataclass(slots=True)
class Consumer:
    """An evaluation that goes on with each answer that an incomplete table gets later."""

    seen: int
    owner: Table
    state: State
    step: int
    match: Match


class Tables(ABC):
    def __init__(
        self,
        clauses: Clauses,
        builtins: Builtins,
        residual: Residual,
        budget: Budget,
        shared: Store,
    ) -> None:
        """Complete tables that are not local go into `shared`."""
        self.clauses, self.budget = clauses, budget
        self._builtins, self._residual, self._shared = builtins, residual, shared
        self._tables: Store = {}
        self._stack: list[Table] = []

    def ask(self, predicate: str, pattern: Row) -> dict[Row, Body]:
        """The answers to a goal. One for `triple` or `stated` must give the RDF predicate."""
        limit = sys.getrecursionlimit()
        sys.setrecursionlimit(max(limit, DEEPEST_CALLS))
        try:
            return self._table(predicate, pattern, Table()).answers
        finally:
            sys.setrecursionlimit(limit)
            while self._stack:
                abandoned = self._stack.pop()
                del self._tables[abandoned.predicate, abandoned.pattern]

    def take(self, state: State, step: int, matches: Sequence[Match]) -> list[Match]:
        """One step of a body, for a caller that walks through it by itself."""
        batches = [*self._by_predicate(state.clause.body[step], matches), matches]
        return [x for each in batches for x in self._take(Table(), state, step, each)]

    def next_step(self, state: State, slots: Slots) -> int:
        options = state.options
        return options[0] if len(options) == 1 else self.cheapest(state.calls, slots)

    def size(self, predicate: str, pattern: Row) -> int | None:
        """The number of answers so far, if the goal has a table."""
        if predicate == "triple" and pattern[2] is None:
            pattern = *pattern[:2], OTHER, pattern[3]
        table = self._tables.get((predicate, pattern)) or self._shared.get((predicate, pattern))
        return len(table.answers) if table else None

    @abstractmethod
    def cheapest(self, calls: Mapping[int, Call], slots: Slots) -> int:
        """Guesses which of these atoms of a body is best looked up first. It affects speed only."""

    @abstractmethod
    def _stated(self, table: Table) -> Iterable[tuple[Row, Body]]:
        """The answers to a goal for `stated`."""

    def _widens(self, predicate: str, pattern: Row) -> bool:
        """Whether a triple is looked up in the table for all values of its subject's predicate."""
        key = predicate, (*pattern[:3], None)
        return key in self._shared or key in self._tables

    @abstractmethod
    def _in_loop(self, owner: Table, clause: Clause, call: Call, pattern: Row) -> Answers | None:
        """The answers for a negation or an aggregate whose table waits for its reader.

        With None, the match that needs them is dropped.
        """

    def _is_local(self, pattern: Row) -> bool:
        return False

    def _table(self, predicate: str, pattern: Row, reader: Table) -> Table:
        key = predicate, pattern
        if table := self._shared.get(key):
            return table
        if (table := self._tables.get(key)) is None:
            place = len(self._stack)
            table = self._tables[key] = Table(*key, place, place, self._is_local(pattern))
            self._stack.append(table)
            self._fill(table)
            self._complete(table)
        reader.is_local |= table.is_local
        if table.place >= 0:
            reader.lowest = min(reader.lowest, table.lowest)
        return table

    def _fill(self, table: Table) -> None:
        predicate, pattern, facts = table.predicate, table.pattern, self._builtins.facts
        if predicate == "stated":
            for row, body in self._stated(table):
                self._conclude(table, row, body)
        elif predicate in facts.predicates:
            for row in facts.rows(predicate, pattern):
                self._conclude(table, row, ())
        opened = tuple([None if value is OTHER else value for value in pattern])
        for clause in self.clauses.for_goal(predicate, pattern):
            if (slots := clause.entered(opened)) is not None:
                self._run(table, clause.state(0, slots), [(slots, ())])

    def _complete(self, leader: Table) -> None:
        """Completes the tables from this one up, unless one of them waits for an older one."""
        place, stack, is_busy = leader.place, self._stack, True
        if leader.lowest < place:
            return
        while is_busy:
            leader.lowest = min(table.lowest for table in stack[place:])
            if leader.lowest < place:
                return
            is_busy = False
            for table in stack[place:]:
                for consumer in table.consumers:
                    if consumer.seen < len(table.found):
                        is_busy = True
                        self._resume(consumer, table)
        is_local = any(table.is_local for table in stack[place:])
        for table in stack[place:]:
            table.place, table.is_local, table.consumers = -1, is_local, []
            table.found = list(table.answers.items())
            if not is_local:
                key = table.predicate, table.pattern
                self._shared[key] = self._tables.pop(key)
        del stack[place:]

    def _resume(self, consumer: Consumer, table: Table) -> None:
        self.budget.spend()
        new, consumer.seen = table.found[consumer.seen :], len(table.found)
        state, step, match = consumer.state, consumer.step, consumer.match
        pattern = (call := state.calls[step]).pattern(match[0])
        if matches := _extended(match, call, [x for x in new if fits(x[0], pattern)]):
            self._run(consumer.owner, state.next(step, matches[0][0]), matches)

    def _run(self, owner: Table, state: State, matches: list[Match]) -> None:
        """Takes the remaining steps of a clause, and concludes its head."""
        body, head, is_other = state.clause.body, state.clause.head, OTHER in owner.pattern
        while not state.is_final:
            step = self.next_step(state, matches[0][0])
            for batch in self._by_predicate(body[step], matches, head.slots[2] if is_other else -1):
                self._run(owner, state.clause.state(state.done, batch[0][0]), batch)
            if not (matches := self._take(owner, state, step, matches)):
                return
            state = state.next(step, matches[0][0])
        for slots, literals in matches:
            row = head.pattern(slots)
            if not is_other or row[2] not in self.clauses.named:
                self._conclude(owner, row, literals)

    def _by_predicate(
        self, step: Step, matches: Sequence[Match], excluded: int = -1
    ) -> list[list[Match]]:
        """If a triple's predicate is open: the matches with each one that OTHER leaves out."""
        if not isinstance(step, Call) or step.predicate not in TRIPLES:
            return []
        if (slot := step.slots[2]) == excluded or matches[0][0][slot] is not None:
            return []
        named = self.clauses.named
        return [[(_set(slots, slot, each), body) for slots, body in matches] for each in named]

    def _conclude(self, table: Table, row: Row, body: Body) -> None:
        if (known := table.answers.get(row)) == ():
            return
        if body:
            body, table.is_local = (self._residual.derive((table.predicate, row), body),), True
        elif (table.predicate, row) in self._residual.atoms:
            self._residual.derive((table.predicate, row), ())
        table.answers[row] = body
        if known is None:
            table.found.append((row, body))

    def _take(
        self, owner: Table, state: State, number: int, matches: Sequence[Match]
    ) -> list[Match]:
        clause, step = state.clause, state.clause.body[number]
        if isinstance(step, Test):
            return list(self._builtins.compare(step, matches))
        result: list[Match] = []
        for match in matches:
            if isinstance(step, Total):
                result += self._total(owner, clause, step, match)
            elif step.predicate in TERM_INPUTS:
                result += self._builtins.describe(clause, step, match)
            elif step.is_negated:
                found = self._all_answers(owner, clause, step, match[0])
                if found is not None and all(body for _, body in found):
                    result.append((match[0], (*match[1], *(-body[0] for _, body in found))))
            else:
                table, answers = self._look_up(step.predicate, step.pattern(match[0]), owner)
                if table.place >= 0:
                    seen = len(table.found)
                    table.consumers.append(Consumer(seen, owner, state, number, match))
                result += _extended(match, step, answers) if answers else ()
        return result

    def _all_answers(
        self, owner: Table, clause: Clause, call: Call, slots: Slots
    ) -> Answers | None:
        table, answers = self._look_up(call.predicate, pattern := call.pattern(slots), owner)
        return answers if table.place < 0 else self._in_loop(owner, clause, call, pattern)

    def _look_up(self, predicate: str, pattern: Row, reader: Table) -> tuple[Table, Answers]:
        self.budget.spend()
        if predicate not in TRIPLES:
            table = self._table(predicate, pattern, reader)
            return table, table.found
        graph, subject, relation, value = pattern
        is_wide = subject is not None and value is not None and self._widens(predicate, pattern)
        asked = graph, subject, OTHER if relation is None else relation, None if is_wide else value
        table = self._table(predicate, asked, reader)
        if not is_wide:
            return table, table.found
        if None in pattern:
            return table, [answer for answer in table.found if answer[0][3] == value]
        body = table.answers.get(pattern)
        return table, () if body is None else ((pattern, body),)

    def _total(self, owner: Table, clause: Clause, total: Total, match: Match) -> list[Match]:
        (slots, literals), builtins = match, self._builtins
        elements: dict[Row, list[Body]] = {}
        for terms, call in total.elements:
            if (answers := self._all_answers(owner, clause, call, slots)) is None:
                return []
            for values, body in _extended((slots, ()), call, answers):
                rows = builtins.tuples(terms, values)
                for row in rows if total.function == "#count" else builtins.weighed(rows):
                    elements.setdefault(row, []).append(body)
        try:
            return [
                (_set(slots, total.slot, value), literals + body)
                for value, body in self._residual.totals(total.function, elements)
                if slots[total.slot] in (None, value)
            ]
        except TooManySumsError:
            raise refusal(clause, "its #sum can have too many different values.") from None


def refusal(clause: Clause, reason: str) -> ProfileError:
    """Only conditional answers, and so only `repair`, can lead to one."""
    return ProfileError(f"{clause.rule.origin}: repair cannot handle this rule: {reason}")


def _extended(match: Match, call: Call, answers: Answers) -> list[Match]:
    slots, literals = match
    free = [(position, slot) for position, slot in enumerate(call.slots) if slots[slot] is None]
    if not free:
        return [(slots, literals + body) for _, body in answers]
    result = []
    for row, body in answers:
        extended = slots.copy()
        for position, slot in free:
            extended[slot] = row[position]
        result.append((extended, literals + body))
    return result


def _set(slots: Slots, slot: int, value: object) -> Slots:
    changed = slots.copy()
    changed[slot] = value
    return changed
