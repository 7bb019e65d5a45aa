"""A clause is a rule compiled for tabling: every argument is a slot in a list of values."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, field
from functools import cache
from itertools import filterfalse
from operator import itemgetter
from typing import NamedTuple

from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Literal,
    Not,
    Operation,
    Origin,
    Rule,
    Term,
    Variable,
    positive,
)
from coins_translator.ntriples import RDF
from coins_translator.passes.normalise import normalise
from coins_translator.program import Program
from coins_translator.rewriting import rename_predicates

from ...engine.signature import TERM_INPUTS
from .facts import Index, Triple
from .values import Row, Value, Values

TRIPLES = ("triple", "stated")
OTHER = "#other"
"""In a pattern: any RDF predicate that has no rules of its own.

Without it, to ask what links to a class would be to infer all its members and subclasses.
"""
MANY = 100
"""So many clauses for one RDF predicate are looked up by the object of their head."""

Slots = list[Value]
_QUERY = Origin("query", 1)


class Tree(NamedTuple):
    """A compound term or an operation."""

    name: str
    is_operation: bool
    arguments: tuple["Expression", ...]


Expression = int | Tree
"""A slot, or a tree of them."""


class Call:
    """An atom, perhaps negated."""

    __slots__ = ("is_negated", "pattern", "predicate", "slots")

    def __init__(self, predicate: str, slots: tuple[int, ...], is_negated: bool = False) -> None:
        self.predicate, self.slots, self.is_negated = predicate, slots, is_negated
        self.pattern = _getter(slots)

    def filled(self, slots: Slots, row: Row) -> Slots:
        extended = slots.copy()
        for slot, value in zip(self.slots, row, strict=True):
            extended[slot] = value
        return extended


class Test(NamedTuple):
    left: Expression
    relation: str
    right: Expression


class Total(NamedTuple):
    """An aggregate, whose value goes into a slot. Each element has its terms and its atom."""

    function: str
    elements: tuple[tuple[tuple[Expression, ...], Call], ...]
    slot: int


Step = Call | Test | Total


@dataclass(eq=False)
class Clause:
    rule: Rule
    head: Call
    body: list[Step] = field(default_factory=list)
    start: list[Value] = field(default_factory=list)
    """The constant in each slot; None for a variable."""
    variables: dict[Variable, int] = field(default_factory=dict)
    states: dict[tuple[int, tuple[bool, ...]], "State"] = field(default_factory=dict)

    def entered(self, pattern: Row) -> list[Value] | None:
        """The slots once the head is matched with a pattern, if it can be."""
        slots = self.start.copy()
        for slot, value in zip(self.head.slots, pattern, strict=True):
            if value is not None:
                if slots[slot] is None:
                    slots[slot] = value
                elif slots[slot] != value:
                    return None
        return slots

    def state(self, done: int, slots: Slots) -> "State":
        key = done, tuple([value is None for value in slots])
        return self.states.get(key) or self.states.setdefault(key, State(self, done, slots))


class State:
    """A point in the evaluation of a clause: which steps are done, and which slots are filled."""

    __slots__ = ("after", "calls", "clause", "done", "is_final", "options")

    def __init__(self, clause: Clause, done: int, slots: Slots) -> None:
        """`done` has a bit for each step."""
        self.clause, self.done = clause, done
        waiting = [(n, step) for n, step in enumerate(clause.body) if not done >> n & 1]
        self.calls = {n: x for n, x in waiting if isinstance(x, Call) and is_join(x)}
        unconfirmed = {slot for call in self.calls.values() for slot in call.slots}
        tests = [n for n, x in waiting if _is_ready(x, slots, unconfirmed)]
        totals = [n for n, x in waiting if isinstance(x, Total)]
        over_all_terms = [n for n, x in waiting if isinstance(x, Call) and not x.is_negated]
        self.options = tests[:1] or list(self.calls) or totals[:1] or over_all_terms[:1]
        """One test or count that can be evaluated, or else the atoms to choose from."""
        self.is_final = not waiting
        self.after: dict[int, State] = {}

    def next(self, step: int, slots: Slots) -> "State":
        """The state after a step, which has left these slots."""
        if step not in self.after:
            self.after[step] = self.clause.state(self.done | 1 << step, slots)
        return self.after[step]


class Clauses:
    """A program's clauses, by the predicates of their heads."""

    def __init__(self, rules: Sequence[Rule], values: Values, wanted: Iterable[str] = ()) -> None:
        """If some predicates are `wanted`, only what those read is kept."""
        self._values = values
        self.of: dict[str, list[Clause]] = {}
        self.rules: dict[str, list[Rule]] = {}
        """In normal form."""
        rules = normalise(Program(tuple(rules), {}, {})).rules
        graph = dependency_graph(rules)
        read = reachable(graph, wanted or graph)
        self._add(rule for rule in rules if rule.head.predicate in read)
        self.facts = {name for name, own in self.of.items() if not any(x.body for x in own)}
        concluded = (x.start[x.head.slots[2]] for x in self.of.get("triple", ()))
        named = (values.number(f"<{RDF}type>"), *(x for x in concluded if x is not None))
        self.named = dict.fromkeys(named)
        """The RDF predicates that have rules of their own."""
        self._entering, self.query = cache(self._with_head), cache(self._define)
        self._by_object = cache(self._sorted_by_object)

    def for_goal(self, predicate: str, pattern: Row) -> Sequence[Clause]:
        """The clauses that may answer a goal, and perhaps some more."""
        if predicate == "triple":
            relation = pattern[2] if pattern[2] in self.named else OTHER
            key = pattern[0], None, relation, None
            clauses = self._entering(predicate, key)
            if pattern[3] is None or len(clauses) < MANY:
                return clauses
            by_object = self._by_object(key)
            return [*by_object.get(None, ()), *by_object.get(pattern[3], ())]
        if predicate in self.facts:
            return self._entering(predicate, pattern)
        return self.of.get(predicate, ())

    def matching(self, index: Index, pattern: Row) -> Sequence[Triple]:
        """The triples of a pattern whose predicate may be OTHER."""
        subject, predicate, value = pattern
        if predicate != OTHER:
            return index.matching(pattern)
        return [x for x in index.matching((subject, None, value)) if x[1] not in self.named]

    def drop_idle(self, absent: Set[int]) -> None:
        """Leave out the clauses that need a term which is absent, and which no rule brings in."""
        waiting = [clause for own in self.of.values() for clause in own]
        missing, empty = set(absent), self.of.keys() - {"stated"}

        def can_fire(clause: Clause) -> bool:
            calls = (x for x in clause.body if isinstance(x, Call) and not x.is_negated)
            return all(
                call.predicate not in empty
                and missing.isdisjoint(clause.start[x] for x in call.slots)
                for call in calls
                if call.predicate not in TERM_INPUTS
            )

        self.of = {}
        while ready := list(filter(can_fire, waiting)):
            waiting = list(filterfalse(set(ready).__contains__, waiting))
            for clause in ready:
                self.of.setdefault(clause.rule.head.predicate, []).append(clause)
                empty.discard(clause.rule.head.predicate)
                tested = (x.slots for x in clause.body if isinstance(x, Call))
                read = set().union(*tested).difference(clause.head.slots)
                missing -= {x for slot, x in enumerate(clause.start) if slot not in read}
        self.named = {x: None for x in self.named if x not in missing}

    def _with_head(self, predicate: str, pattern: Row) -> list[Clause]:
        return [x for x in self.of.get(predicate, ()) if x.entered(pattern) is not None]

    def _sorted_by_object(self, pattern: Row) -> dict[Value, list[Clause]]:
        found: dict[Value, list[Clause]] = {}
        for clause in self._entering("triple", pattern):
            found.setdefault(clause.start[clause.head.slots[3]], []).append(clause)
        return found

    def _define(self, terms: tuple[Term, ...], literals: tuple[Literal, ...]) -> str:
        """A new predicate, which has the rows of the terms for which the literals hold."""
        name = f"query'{len(self.rules)}"
        rules: Sequence[Rule] = [Rule(Atom(name, terms), literals, _QUERY)]
        if any(isinstance(x, Not | Aggregate) for x in literals):
            rules = normalise(Program(tuple(rules), {}, {})).rules
        helpers = {x: f"{name}'{x}" for rule in rules if (x := rule.head.predicate) != name}
        self._add(rename_predicates(rule, helpers) if helpers else rule for rule in rules)
        return name

    def _add(self, rules: Iterable[Rule]) -> None:
        for rule in rules:
            self.rules.setdefault(name := rule.head.predicate, []).append(rule)
            self.of.setdefault(name, []).append(_Compiler(rule, self._values).clause)


def _getter(slots: Sequence[int]) -> Callable[[Slots], Row]:
    return itemgetter(*slots) if slots[1:] else lambda values: tuple([values[x] for x in slots])


def is_join(call: Call) -> bool:
    return not call.is_negated and call.predicate not in TERM_INPUTS


def _is_ready(step: Step, slots: Slots, unconfirmed: Set[int]) -> bool:
    """New values wait until the atoms confirm the old ones, or goals could grow for ever."""

    def is_known(expression: Expression, *, computed_only: bool = False) -> bool:
        return all(slots[x] is not None for x in slots_in(expression, computed_only=computed_only))

    def assigns(known: Expression, other: Expression) -> bool:
        is_safe = isinstance(known, int) or unconfirmed.isdisjoint(slots_in(known))
        return is_safe and is_known(known) and is_known(other, computed_only=True)

    if isinstance(step, Test):
        left, relation, right = step
        is_assignment = relation == "=" and (assigns(left, right) or assigns(right, left))
        return is_assignment or (is_known(left) and is_known(right))
    if isinstance(step, Total) or is_join(step):
        return False
    return all(map(is_known, step.slots if step.is_negated else step.slots[:1]))


class _Compiler:
    def __init__(self, rule: Rule, values: Values) -> None:
        self._values = values
        self._slots: dict[Term, int] = {}
        self.clause = clause = Clause(rule, Call("", ()))
        for literal in rule.body:
            clause.body.extend(list(self._steps(literal)))
        clause.head = Call(rule.head.predicate, tuple(map(self._plain, rule.head.arguments)))
        clause.variables = {x: slot for x, slot in self._slots.items() if isinstance(x, Variable)}

    def _steps(self, literal: Literal) -> Iterator[Step]:
        match literal:
            case Atom():
                yield self._call(literal)
            case Not(atom):
                yield Call(atom.predicate, tuple(map(self._plain, atom.arguments)), True)
            case Comparison(left, relation, right):
                yield Test(self._expression(left), relation, self._expression(right))
            case Aggregate(function, elements, relation, bound):
                parts = tuple(
                    (tuple(map(self._expression, x.terms)), self._call(positive(x.condition)[0]))
                    for x in elements
                )
                yield Total(function, parts, slot := self._new_slot())
                yield Test(slot, relation, self._expression(bound))

    def _call(self, atom: Atom) -> Call:
        """A variable that occurs twice gets a second slot, and a test that the two agree."""
        slots: list[int] = []
        for slot in map(self._plain, atom.arguments):
            is_repeated = slot in slots and self.clause.start[slot] is None
            slots.append(self._equal_to(slot) if is_repeated else slot)
        return Call(atom.predicate, tuple(slots))

    def _plain(self, term: Term) -> int:
        expression = self._expression(term)
        return self._equal_to(expression) if isinstance(expression, Tree) else expression

    def _equal_to(self, expression: Expression) -> int:
        self.clause.body.append(Test(slot := self._new_slot(), "=", expression))
        return slot

    def _expression(self, term: Term) -> Expression:
        if isinstance(term, Compound):
            return Tree(term.name, False, tuple(map(self._expression, term.arguments)))
        if isinstance(term, Operation):
            return Tree(term.operator, True, tuple(map(self._expression, term.arguments)))
        if term not in self._slots:
            constant = None if isinstance(term, Variable) else self._values.constant(term)
            self._slots[term] = self._new_slot(constant)
        return self._slots[term]

    def _new_slot(self, value: Value = None) -> int:
        self.clause.start.append(value)
        return len(self.clause.start) - 1


def slots_in(expression: Expression, *, computed_only: bool = False) -> Iterator[int]:
    """With `computed_only`, just those inside operations: matching cannot give them a value."""
    if isinstance(expression, Tree):
        for argument in expression.arguments:
            yield from slots_in(
                argument, computed_only=computed_only and not expression.is_operation
            )
    elif not computed_only:
        yield expression
