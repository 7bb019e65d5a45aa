"""A profile's rules in the form that is evaluated on demand: every argument is a slot."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from coins_translator.dependencies import dependency_graph, dependents, nonmonotone_reads, reachable
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Literal,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    positive,
)
from coins_translator.ntriples import RDF
from coins_translator.passes.normalise import normalise
from coins_translator.program import Program

from ...engine.signature import TERM_INPUTS
from ...rdf.dataset import Terms
from .values import Row, Value

VIOLATION, VIOLATION_OF = "violation", "violation_of"
CLASH = "clash'"
"""The violations that rest on no absence and no count: no further triple can mend them."""
TRIPLES = ("triple", "stated")


class Tree(NamedTuple):
    """A compound term or an operation."""

    name: str
    is_operation: bool
    arguments: tuple["Expression", ...]


Expression = int | Tree
"""A slot, or a tree of them."""


class Call(NamedTuple):
    predicate: str
    slots: tuple[int, ...]
    is_negated: bool = False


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
    head: tuple[int, ...] = ()
    body: list[Step] = field(default_factory=list)
    start: list[Value] = field(default_factory=list)
    """The constant in each slot; None for a variable."""
    choices: dict[tuple[int, ...], list[int]] = field(default_factory=dict)
    """The steps that can come next, for each state of the evaluation."""

    def entered(self, pattern: Row) -> list[Value] | None:
        """The slots once the head is matched with a pattern, if it can be."""
        slots = self.start.copy()
        for slot, value in zip(self.head, pattern, strict=True):
            if value is not None:
                if slots[slot] is None:
                    slots[slot] = value
                elif slots[slot] != value:
                    return None
        return slots


class Clauses:
    def __init__(self, rules: Sequence[Rule], terms: Terms) -> None:
        nonmonotone = _nonmonotone(rules)
        clashes = [
            replace(rule, head=Atom(CLASH, rule.head.arguments[:3]))
            for rule in rules
            if rule.head.predicate in (VIOLATION, VIOLATION_OF) and not _negates(rule)
            if nonmonotone.isdisjoint(atom.predicate for atom in positive(rule.body))
        ]
        rules = normalise(Program((*rules, *clashes), {}, {})).rules
        self.read = reachable(dependency_graph(rules), [VIOLATION, CLASH])
        self.rules = [rule for rule in rules if rule.head.predicate in self.read]
        self.nonmonotone = _nonmonotone(self.rules)
        """The predicates that an added triple can make false."""
        self.of: dict[str, list[Clause]] = {}
        for rule in self.rules:
            self.of.setdefault(rule.head.predicate, []).append(_Compiler(rule, terms).clause)
        self.facts = {name for name, own in self.of.items() if not any(x.body for x in own)}
        concluded = (x.start[x.head[2]] for x in self.of.get("triple", ()))
        named = (terms[f"<{RDF}type>"], *(x for x in concluded if x is not None))
        self.named = dict.fromkeys(named)
        """The RDF predicates that have rules of their own."""

    def drop_idle(self, absent: Set[int]) -> None:
        """Leave out the clauses that need a term which is absent, and which no rule brings in."""
        waiting = [clause for own in self.of.values() for clause in own]
        missing, empty = set(absent), set(self.of)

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
            waiting = [clause for clause in waiting if clause not in ready]
            for clause in ready:
                self.of.setdefault(clause.rule.head.predicate, []).append(clause)
                empty.discard(clause.rule.head.predicate)
                tested = (x.slots for x in clause.body if isinstance(x, Call))
                read = set().union(*tested).difference(clause.head)
                missing -= {x for slot, x in enumerate(clause.start) if slot not in read}
        self.named = {x: None for x in self.named if x not in missing}


def _negates(rule: Rule) -> bool:
    """What is true of a term stays so, whatever is added."""
    return any(atom.predicate not in TERM_INPUTS for atom in nonmonotone_reads(rule))


def _nonmonotone(rules: Sequence[Rule]) -> set[str]:
    negating = {rule.head.predicate for rule in rules if _negates(rule)}
    return dependents(dependency_graph(rules), negating)


class _Compiler:
    def __init__(self, rule: Rule, terms: Terms) -> None:
        self._terms = terms
        self._slots: dict[Term, int] = {}
        self.clause = clause = Clause(rule)
        for literal in rule.body:
            clause.body.extend(list(self._steps(literal)))
        clause.head = tuple(map(self._plain, rule.head.arguments))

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
            self._slots[term] = self._new_slot(self._value(term))
        return self._slots[term]

    def _value(self, term: Variable | Number | Tag | Rdf) -> Value:
        if isinstance(term, Rdf):
            return self._terms[term.text]
        if isinstance(term, Number):
            return term.value
        return term.name if isinstance(term, Tag) else None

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
