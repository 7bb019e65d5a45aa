"""Built-ins are the steps that need no table: comparisons, operations and facts about terms."""

from collections.abc import Iterator, Sequence
from itertools import product

from .clauses import Call, Clause, Expression, Slots, Test, Tree, slots_in
from .facts import Facts
from .residual import Body
from .values import Row, Value, Values, holds

Match = tuple[Slots, Body]
"""A partial match of a body: the values so far, and the literals under which its steps hold."""


class Builtins:
    def __init__(self, values: Values, facts: Facts) -> None:
        self.values, self.facts = values, facts

    def compare(self, test: Test, matches: Sequence[Match]) -> Iterator[Match]:
        known, _, other = test
        if any(matches[0][0][slot] is None for slot in slots_in(known)):
            known, other = other, known
        assigns = any(matches[0][0][slot] is None for slot in slots_in(other))
        for slots, body in matches:
            for left in self.evaluate(known, slots):
                if assigns:
                    if self._unifies(other, left, extended := slots.copy()):
                        yield extended, body
                    continue
                for right in self.evaluate(other, slots):
                    if (more := self._condition(test, slots, left, right)) is not None:
                        yield slots, body + more

    def describe(self, clause: Clause, call: Call, match: Match) -> list[Match]:
        """Looks up a fact about a term."""
        slots, body = match
        rows = self.facts.rows(call.predicate, call.pattern(slots))
        if call.is_negated:
            return [] if rows else [match]
        return [(call.filled(slots, row), body) for row in rows]

    def evaluate(self, expression: Expression, slots: Slots) -> list[Value]:
        if not isinstance(expression, Tree):
            return [slots[expression]]
        rows = self.tuples(expression.arguments, slots)
        if not expression.is_operation:
            return [(expression.name, *row) for row in rows]
        return [x for row in rows for x in self._compute(expression.name, row)]

    def tuples(self, terms: Sequence[Expression], slots: Slots) -> list[Row]:
        return list(product(*(self.evaluate(term, slots) for term in terms)))

    def weighed(self, rows: list[Row]) -> list[Row]:
        """Those of the tuples that take part in a sum, a minimum or a maximum."""
        return rows

    def _condition(self, test: Test, slots: Slots, left: Value, right: Value) -> Body | None:
        """The literals under which a comparison holds; None if it does not."""
        return () if holds(left, test.relation, right) else None

    def _compute(self, name: str, arguments: Row) -> list[Value]:
        return self.values.compute(name, arguments)

    def _unifies(self, expression: Expression, value: Value, slots: Slots) -> bool:
        if not isinstance(expression, Tree):
            if slots[expression] is None:
                slots[expression] = value
            return bool(slots[expression] == value)
        name, is_operation, arguments = expression
        if is_operation:
            return value in self.evaluate(expression, slots)
        if type(value) is not tuple or value[0] != name or len(value) != len(arguments) + 1:
            return False
        return all(self._unifies(x, v, slots) for x, v in zip(arguments, value[1:], strict=True))
