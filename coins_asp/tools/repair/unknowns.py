"""Evaluating comparisons and facts about terms, on the ways to satisfy part of a body."""

import itertools
from collections.abc import Iterator, Sequence

from .changes import ASSUME, Body, Change, Ground
from .clauses import Call, Expression, Test, Tree, slots_in
from .context import Context
from .values import Row, Unknown, Value, compute, holds, leaves, unknowns

Slots = list[Value]
Match = tuple[Slots, Body]
"""Values for the variables so far, and the literals under which they satisfy the steps taken."""


class Trace:
    """What an evaluation has read of the model. On data that reads the same, it does the same."""

    def __init__(self) -> None:
        self.reads: dict[tuple[str, Row], Sequence[Row]] = {}
        self.pinned: set[Value] = set()
        """Terms whose value or rank was used."""


class Tests:
    def __init__(self, context: Context, ground: Ground, trace: Trace) -> None:
        self._context, self._ground, self._trace = context, ground, trace

    def compare(self, test: Test, ways: Sequence[Match]) -> Iterator[Match]:
        known, relation, other = test
        if any(ways[0][0][slot] is None for slot in slots_in(known)):
            known, other = other, known
        is_match = any(ways[0][0][slot] is None for slot in slots_in(other))
        is_plain = relation in ("=", "!=") and not any(map(_is_computed, (known, other)))
        for slots, body in ways:
            for left in self.values(known, slots):
                if is_match:
                    if self._matches(other, left, extended := slots.copy()):
                        yield extended, body
                    continue
                for right in self.values(other, slots):
                    if not is_plain and any(unknowns((left, right))):
                        used = tuple(slots[x] for side in (known, other) for x in slots_in(side))
                        yield slots, (*body, self._assumed((test, used)))
                        continue
                    if not is_plain:
                        self._trace.pinned.update(leaves((left, right)))
                    if holds(left, relation, right):
                        yield slots, body

    def describe(self, call: Call, ways: Sequence[Match]) -> Iterator[Match]:
        """A fact about a term. What it says of an unknown value is unknown too, but no class."""
        name, space = call.predicate, self._context.space
        for slots, body in ways:
            term = slots[call.slots[0]]
            if type(term) is Unknown and not space.is_class(slots[call.slots[-1]]):
                row = tuple(term if slots[x] is None else slots[x] for x in call.slots)
                literal = self._assumed((name, row))
                yield _with(slots, call, row), (*body, -literal if call.is_negated else literal)
                continue
            rows = self._context.inputs.about(name, term)
            if term in space.private:
                self._trace.reads[name, (term,)] = rows
            pattern = [slots[slot] for slot in call.slots]
            rows = [row for row in rows if fits(row, pattern)]
            if not call.is_negated:
                yield from ((_with(slots, call, row), body) for row in rows)
            elif not rows:
                yield slots, body

    def values(self, expression: Expression, slots: Slots) -> list[Value]:
        if not isinstance(expression, Tree):
            return [slots[expression]]
        rows = list(itertools.product(*(self.values(x, slots) for x in expression.arguments)))
        if not expression.is_operation:
            return [(expression.name, *row) for row in rows]
        self._trace.pinned.update(leaves(tuple(rows)))
        return [x for row in rows for x in compute(expression.name, row, self._context.calls)]

    def tuples(self, terms: Sequence[Expression], slots: Slots, is_weighed: bool) -> list[Row]:
        """What an element of an aggregate contributes. An unknown value only adds to a count."""
        rows = list(itertools.product(*(self.values(term, slots) for term in terms)))
        if is_weighed:
            self._trace.pinned.update(leaves(tuple(row[:1] for row in rows)))
            return [row for row in rows if not any(unknowns(row[:1]))]
        return rows

    def _matches(self, expression: Expression, value: Value, slots: Slots) -> bool:
        if not isinstance(expression, Tree):
            if slots[expression] is None:
                slots[expression] = value
            return bool(slots[expression] == value)
        name, is_operation, arguments = expression
        if is_operation:
            return value in self.values(expression, slots)
        if type(value) is not tuple or value[0] != name or len(value) != len(arguments) + 1:
            return False
        return all(self._matches(x, v, slots) for x, v in zip(arguments, value[1:], strict=True))

    def _assumed(self, what: Row) -> int:
        return self._ground.choice(Change(ASSUME, what))


def fits(row: Row, pattern: Sequence[Value]) -> bool:
    return all(x is None or x == value for value, x in zip(row, pattern, strict=True))


def _with(slots: Slots, call: Call, row: Row) -> Slots:
    extended = slots.copy()
    for slot, value in zip(call.slots, row, strict=True):
        extended[slot] = value
    return extended


def _is_computed(expression: Expression) -> bool:
    return isinstance(expression, Tree) and expression.is_operation
