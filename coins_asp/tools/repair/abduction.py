"""Abduction finds the additions that could mend a violation: what its rules find too few of."""

from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from coins_translator.language import Comparison, Operation, walk

from ...engine.signature import TERM_INPUTS
from ...engine.term_facts import integer_value
from ..tabling.builtins import Match
from ..tabling.clauses import TRIPLES, Call, Clause, Slots, State, Step, Total
from ..tabling.values import Row, Value
from .changes import ADD, ASSUME, Change
from .context import Context
from .grounding import Grounding, Trace
from .unknowns import Unknown, unknowns

MOST_UNKNOWNS = 200
"""For one property of one individual."""
DEEPEST_UNKNOWN = 3
_INCLUSIVE = ("<=", ">=", "@at_most", "@at_least")

Path = tuple[tuple[Clause, Slots], ...]
"""The instances of rules that lead from a violation down to an atom."""


class Hypothesis(NamedTuple):
    """A triple that would help, perhaps with an open end; or an atom to assume."""

    pattern: Row
    times: int = 1
    assumed: str | None = None


class Candidates:
    """The additions that the solver may choose from. They only grow."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.asked: dict[Value, dict[int, None]] = {}
        """The classes that are asked of each individual."""
        self.series: dict[Row, list[Row]] = {}
        """For each triple with an open end, its copies with an unknown value."""
        self.options: dict[Row, None] = {}
        """The triples of which any one would do. A person must choose."""
        self._needs: dict[Row, dict[Hashable, int]] = {}
        self._named: dict[Change, None] = {}

    def admit(self, violation: Hashable, hypotheses: Sequence[Hypothesis]) -> None:
        rivals: dict[Row, dict[Row, None]] = {}
        for pattern, times, assumed in hypotheses:
            subject, predicate, value = pattern[:3] if assumed is None else (None,) * 3
            if assumed:
                self._named[Change(ASSUME, (assumed, pattern))] = None
            elif None in pattern:
                needs = self._needs.setdefault(pattern, {})
                needs[violation] = max(times, needs.get(violation, 0))
                self._extend(pattern, min(sum(needs.values()), MOST_UNKNOWNS))
            elif predicate == self._context.space.type and type(value) is not Unknown:
                self.asked.setdefault(subject, {})[value] = None
            elif not self._context.space.model.matching(pattern):
                self._named[Change(ADD, pattern)] = None
                if not any(unknowns(pattern)):
                    rivals.setdefault((subject, predicate), {})[pattern] = None
        for triples in rivals.values():
            self.options |= triples if len(triples) > 1 else {}

    def changes(self) -> list[Change]:
        context, space = self._context, self._context.space
        triples = [triple for series in self.series.values() for triple in series]
        for subject, asked in self.asked.items():
            classes = asked if type(subject) is Unknown else context.hierarchy.proposals(asked)
            typed = ((subject, space.type, each) for each in classes)
            triples += (x for x in typed if not space.model.matching(x))
        found = dict.fromkeys((*(Change(ADD, triple) for triple in triples), *self._named))
        return [x for x in found if context.may_supply or not self.is_supplied(x)]

    def is_supplied(self, change: Change) -> bool:
        return change.action == ASSUME or change.what in self.options or any(unknowns(change.what))

    def _extend(self, pattern: Row, length: int) -> None:
        depth = 1 + max((x.depth for x in unknowns(pattern)), default=0)
        series = self.series.setdefault(pattern, [])
        while len(series) < length and depth <= DEEPEST_UNKNOWN:
            unknown = Unknown(depth)
            series.append(tuple(unknown if x is None else x for x in pattern))


class Abduction:
    """Follows the rules down from one violation, to the triples that it reads."""

    def __init__(self, context: Context, tables: Grounding, trace: Trace) -> None:
        self._context, self._tables, self._trace = context, tables, trace
        self._unwanted: set[tuple[str, Row]] = set()
        self._wanted: list[tuple[str, Row, int]] = []
        self._answered: dict[tuple[str, Row, int], list[Hypothesis]] = {}

    def hypotheses(self, atoms: Sequence[tuple[str, Row]]) -> list[Hypothesis]:
        for predicate, row in atoms:
            self._against(predicate, row, ())
        return [hypothesis for wanted in self._wanted for hypothesis in self._towards(*wanted)]

    def _against(self, predicate: str, row: Row, path: Path) -> None:
        """Note what would make an atom false, short of a removal."""
        if (predicate, row) in self._unwanted:
            return
        self._unwanted.add((predicate, row))
        if predicate not in self._context.nonmonotone:
            return
        for state, matches in self._entered(predicate, row):
            clause = state.clause
            while matches and not state.is_final:
                number = self._tables.next_step(state, matches[0][0])
                if matches := self._tables.take(state, number, matches):
                    state = state.next(number, matches[0][0])
            for slots, _ in matches:
                here = (*path, (clause, slots))
                for step in clause.body:
                    if isinstance(step, Total):
                        self._recount(step, here, slots[step.slot])
                    elif isinstance(step, Call) and step.is_negated:
                        self._wanted.append((step.predicate, step.pattern(slots), 1))
                    elif isinstance(step, Call):
                        self._against(step.predicate, step.pattern(slots), here)

    def _recount(self, total: Total, path: Path, now: Value) -> None:
        (_, slots), lacking = path[-1], 1
        if total.function == "#count":
            lacking = max((x for each in path for x in self._limits(*each)), default=1) - now
        for _, call in total.elements:
            if lacking > 0:
                self._wanted.append((call.predicate, call.pattern(slots), lacking))
            for row in list(self._tables.ask(call.predicate, call.pattern(slots))):
                self._against(call.predicate, row, ())

    def _limits(self, clause: Clause, slots: Slots) -> Iterator[int]:
        """The numbers that a count may have to reach: any in the rule, or one more."""
        space = self._context.space
        is_inclusive = any(
            isinstance(node, Comparison | Operation) and node.operator in _INCLUSIVE
            for node in walk(*clause.rule.body)
        )
        for value, constant in zip(slots, clause.start, strict=True):
            if space.is_term(value):
                text = space.terms.text(value)
                if text[0] != '"' or (number := integer_value(text)) is None:
                    continue
                self._trace.pinned.add(value)
                value = number
            if type(value) is int:
                yield value + (is_inclusive or constant is not None)

    def _towards(self, predicate: str, pattern: Row, times: int) -> list[Hypothesis]:
        """What would make atoms of this pattern true."""
        if (predicate, pattern) in self._unwanted or predicate in TERM_INPUTS:
            return []
        if predicate in TRIPLES:
            graph, subject, relation, value = pattern
            space = self._context.space
            is_definite = space.is_iri(relation) and (subject, value) != (None, None)
            is_term = value is None or space.is_term(value) or type(value) is Unknown
            is_allowed = graph != "library" and space.can_add(pattern[1:])
            is_allowed = is_allowed and not space.is_borrowed(subject, value)
            return (
                [Hypothesis(pattern[1:], times)] if is_definite and is_term and is_allowed else []
            )
        if (key := (predicate, pattern, times)) not in self._answered:
            self._answered[key] = []
            self._answered[key] = [
                hypothesis
                for state, matches in self._entered(predicate, pattern)
                for hypothesis in self._through(state, matches, times)
            ]
        return self._answered[key]

    def _through(self, state: State, matches: list[Match], times: int) -> Iterator[Hypothesis]:
        """Follows a body as far as it holds, with hypotheses for each atom on the way."""
        clause = state.clause
        while matches and not state.is_final:
            number = self._next(state, matches[0][0])
            step, before, matches = clause.body[number], matches, []
            for match in before:
                matches += (further := self._tables.take(state, number, [match]))
                yield from self._hypotheses_at(clause, step, match[0], times, is_met=bool(further))
            state = state.next(number, matches[0][0]) if matches else state

    def _hypotheses_at(
        self, clause: Clause, step: Step, slots: Slots, times: int, *, is_met: bool
    ) -> list[Hypothesis]:
        if isinstance(step, Total):
            self._recount(step, ((clause, slots),), 0)
        if not isinstance(step, Call) or step.predicate in TERM_INPUTS:
            return []
        if step.predicate in self._context.space.guards:
            return []
        pattern = step.pattern(slots)
        if step.is_negated:
            self._against(step.predicate, pattern, ())
            return []
        hypotheses = self._towards(step.predicate, pattern, times)
        unknown = next(unknowns(pattern), None)
        is_about_it = unknown is not None and self._context.space.own.isdisjoint(pattern)
        if not is_about_it:
            return hypotheses
        if triples := [hypothesis for hypothesis in hypotheses if not hypothesis.assumed]:
            return triples
        # No triple can bring this about, but the person can pick a value for which it holds.
        row = tuple(unknown if x is None else x for x in pattern)
        return [] if is_met else [Hypothesis(row, assumed=step.predicate)]

    def _next(self, state: State, slots: Slots) -> int:
        """First what the library dictates, then what the individual has.

        To start from other individuals would be to offer them as values.
        """
        options, calls, space = state.options, state.calls, self._context.space
        if len(options) == 1:
            return options[0]
        about = [n for n in options if any(map(space.is_individual, calls[n].pattern(slots)))]
        if others := {number: calls[number] for number in options if number not in about}:
            first = self._tables.cheapest(others, slots)
            if not about or self._tables.is_small_and_settled(calls[first], slots):
                return first

        def rank(number: int) -> tuple[bool, bool]:
            is_guard, is_open = (
                calls[number].predicate in space.guards,
                None in calls[number].pattern(slots),
            )
            return is_guard and is_open, is_open and not is_guard

        return min(about, key=rank)

    def _entered(self, predicate: str, pattern: Row) -> Iterator[tuple[State, list[Match]]]:
        for clause in self._context.clauses.for_goal(predicate, pattern):
            if (slots := clause.entered(pattern)) is not None:
                yield clause.state(0, slots), [(slots, ())]
