"""The evaluator under proofs says what holds, by tabling on data that does not change."""

import math
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import cache

from coins_translator.dependencies import components, dependency_graph, is_recursive, reachable
from coins_translator.language import (
    Atom,
    Literal,
    Rule,
    Tag,
    Term,
    Variable,
    by_head,
    columns,
    outer_variables,
    variables,
    walk,
)

from ...rdf.dataset import Document
from ..tabling.budget import Budget
from ..tabling.builtins import Builtins, Match
from ..tabling.clauses import OTHER, Call, Clause, Clauses, Slots, State
from ..tabling.facts import Index
from ..tabling.residual import Body, Residual
from ..tabling.tables import Answers, Table, Tables
from ..tabling.values import Row, picked
from .estimates import Estimates

Goal = Row
"""A predicate, and then a pattern in which None stands for any value."""
Graphs = Mapping[str, Mapping[Document, Index]]

MANY = 50
MOST_PROBES = 20
_SURE = Table(is_local=False)


class Evaluator(Tables):
    def __init__(
        self,
        rules: Sequence[Rule],
        clauses: Clauses,
        builtins: Builtins,
        graphs: Graphs,
        budget: Budget,
        check_strata: Callable[[], object],
    ) -> None:
        """`check_strata` is called if a negation leads back to itself, and raises if it must."""
        super().__init__(clauses, builtins, Residual(), budget, {})
        self.rules, self.graphs = by_head(rules), graphs
        self.values, self.inputs = builtins.values, builtins.facts.predicates
        indexes = {index: None for files in graphs.values() for index in files.values()}
        self.estimates = Estimates(clauses.of, self.inputs, list(indexes), self.values)
        self._relations = {OTHER, *clauses.named, *(x for index in indexes for x in index.pairs)}
        self._probes: Counter[str] = Counter()
        graph = dependency_graph(rules)
        self.recursion = {
            name: frozenset(group if is_recursive(group, graph) else ())
            for group in components(graph)
            for name in group
        }
        self._check_strata, self._files = check_strata, cache(self._taken_over)
        self._suspended: tuple[Goal, ...] = ()
        self._apart: dict[Goal, Answers] = {}
        self._given: dict[str, int] = {}
        self._needs_one: dict[tuple[State, int], bool] = {}
        self._witness = cache(self._find_witness)

    def rows(self, goal: Goal) -> Collection[Row]:
        return self.ask(goal[0], goal[1:])

    def solutions(
        self, terms: Sequence[Term], literals: Sequence[Literal], given: Sequence[object] = ()
    ) -> list[Row]:
        """The rows of some terms for which literals hold, in a fixed order.

        The first terms may be given their values, and are then left out. In that case one value
        may stand for all, of a variable that only one atom has.
        """
        predicate = self.clauses.query(tuple(terms), tuple(literals))
        if given:
            self._given[predicate] = len(given)
        rows = self.ask(predicate, (*given, *[None] * (len(terms) - len(given))))
        return sorted((row[len(given) :] for row in rows), key=str)

    def bindings(self, literals: Sequence[Literal]) -> list[dict[Variable, Term]]:
        names = outer_variables(literals)
        rows = self.solutions(names, literals)
        return [dict(zip(names, map(self.values.term, row), strict=True)) for row in rows]

    def stating(self, row: Row) -> Iterator[Document]:
        """The files that state a triple, in its graph or in one that this takes over."""
        return (file for file, index in self._files(row[0]) if index.matching(row[1:]))

    def _taken_over(self, graph: str) -> list[tuple[Document, Index]]:
        names = reachable(_copies(self.rules.get("triple", ())), [graph])
        return [x for name, files in self.graphs.items() if name in names for x in files.items()]

    def cheapest(self, calls: Mapping[int, Call], slots: Slots) -> int:
        best, least = 0, math.inf
        for number, call in calls.items():
            if None not in call.pattern(slots):
                return number
        for number, call in calls.items():
            table = self._shared.get((call.predicate, pattern := call.pattern(slots)))
            size = len(table.found) / 2 if table else self.estimates[call.predicate, *pattern]
            if size <= 1:
                return number
            if size < least:
                best, least = number, size
        return best

    def _take(
        self, owner: Table, state: State, number: int, matches: Sequence[Match]
    ) -> list[Match]:
        if (state, number) not in self._needs_one:
            self._needs_one[state, number] = self._is_test(state, number, matches[0][0])
        if not self._needs_one[state, number] or self._suspended:
            return Tables._take(self, owner, state, number, matches)
        call, result = state.calls[number], list[Match]()
        for slots, _ in matches:
            if self.estimates[goal := (call.predicate, *call.pattern(slots))] > MANY:
                result += [(call.filled(slots, row), ()) for row in self._witness(goal)]
            else:
                result += Tables._take(self, owner, state, number, [(slots, ())])
        return result

    def _is_test(self, state: State, number: int, slots: Slots) -> bool:
        """Whether one witness will do for an atom: its open variables occur nowhere else."""
        rule, call = state.clause.rule, state.calls.get(number)
        if not call or rule.head.predicate in self.recursion.get(call.predicate, ()):
            return False
        unbound = [
            x for x, n in state.clause.variables.items() if n in call.slots and slots[n] is None
        ]
        if not unbound or len(unbound) < call.pattern(slots).count(None):
            return False
        uses = Counter(
            walk(*rule.head.arguments[: self._given.get(rule.head.predicate)], *rule.body)
        )
        return all(uses[variable] == 1 for variable in unbound)

    def _find_witness(self, goal: Goal) -> list[Row]:
        name = self.clauses.query(terms := columns(len(goal) - 1), (Atom(goal[0], terms),))
        return _Hasty(self).first(name, goal[1:])

    def _stated(self, table: Table) -> Iterator[tuple[Row, Body]]:
        return self._in_files(table.pattern)

    def _in_files(self, pattern: Row) -> Iterator[tuple[Row, Body]]:
        graph, pattern = pattern[0], pattern[1:]
        for name in self.graphs if graph is None else self.graphs.keys() & {graph}:
            for index in self.graphs[name].values():
                yield from (((name, *x), ()) for x in self.clauses.matching(index, pattern))

    def _fill(self, table: Table) -> None:
        """Call subsumption: a goal that is an instance of another takes its answers from there."""
        if table.predicate == "triple":
            if self._is_one_probe_too_many(table.pattern):
                self._ask_for_all(table)
            for wider, fixed in self._wider(table.pattern):
                if whole := self._shared.get(wider) or self._tables.get(wider):
                    return self._make_part(table, whole, fixed)
        return Tables._fill(self, table)

    def _make_part(self, table: Table, whole: Table, fixed: tuple[int, ...]) -> None:
        parts = whole.parts = whole.parts or {}
        if fixed not in parts:
            parts[fixed] = defaultdict(Table)
            for row in whole.answers:
                self._conclude(parts[fixed][picked(row, fixed)], row, ())
        part = parts[fixed][key := picked(table.pattern, fixed)]
        table.answers, table.found, parts[fixed][key] = part.answers, part.found, table
        table.is_local |= whole.is_local
        if whole.place >= 0:
            table.lowest = min(table.lowest, whole.lowest)

    def _is_one_probe_too_many(self, pattern: Row) -> bool:
        """A probe asks for all triples of a term that is no predicate in the files.

        Under OWL's equality that is asked of every term, and one goal for all triples is cheaper.
        """
        graph, subject, relation, value = pattern
        if subject is not None or value is not None or relation in self._relations:
            return False
        self._probes[graph] += 1
        return self._probes[graph] == MOST_PROBES

    def _ask_for_all(self, reader: Table) -> None:
        """Their tables all exist before any is filled, so that no narrower goal is evaluated."""
        patterns = ((reader.pattern[0], None, x, None) for x in (OTHER, *self.clauses.named))
        keys = [("triple", x) for x in patterns]
        new = [x for x in keys if x not in self._shared and x not in self._tables]
        for key in new:
            self._tables[key] = Table(*key, len(self._stack), reader.place, is_local=False)
            self._stack.append(self._tables[key])
        for key in new:
            Tables._fill(self, self._tables[key])

    def _wider(self, pattern: Row) -> Iterator[tuple[tuple[str, Row], tuple[int, ...]]]:
        """The goals for triples that cover this one, each with the columns that it leaves open."""
        graph, s, p, o = pattern
        relations = [(p, ())] if p is OTHER or p in self.clauses.named else [(OTHER, (2,)), (p, ())]
        for subject, first in ((None, (1,)), (s, ()))[s is None :]:
            for relation, second in relations:
                for value, third in ((None, (3,)), (o, ()))[o is None :]:
                    if fixed := first + second + third:
                        yield ("triple", (graph, subject, relation, value)), fixed

    def _conclude(self, table: Table, row: Row, body: Body) -> None:
        if row not in table.answers:
            table.answers[row] = ()
            table.found.append((row, ()))
            if table.parts:
                for fixed, parts in table.parts.items():
                    self._conclude(parts[picked(row, fixed)], row, ())

    def _look_up(self, predicate: str, pattern: Row, reader: Table) -> tuple[Table, Answers]:
        """A triple needs no table if it is stated, or if a wider goal is complete."""
        if table := self._shared.get((predicate, pattern)):
            self.budget.spend()
            return table, table.found
        if predicate == "stated":
            self.budget.spend()
            asked = pattern if pattern[2] is not None else (*pattern[:2], OTHER, pattern[3])
            return _SURE, list(self._in_files(asked))
        if predicate == "triple" and None not in pattern:
            if wider := self._shared.get((predicate, (pattern[0], None, *pattern[2:]))):
                return wider, ((pattern, ()),) if pattern in wider.answers else ()
            if any(index.matching(pattern[1:]) for _, index in self._files(pattern[0])):
                return _SURE, ((pattern, ()),)
        return Tables._look_up(self, predicate, pattern, reader)

    def _in_loop(self, owner: Table, clause: Clause, call: Call, pattern: Row) -> Answers | None:
        """Evaluates the goal apart, on a stack of its own.

        A goal can be wider than what a negation needs, and so lead back to that negation. In a
        stratified program that way adds nothing to it, so it is dropped. The tables in between
        then lack answers, and are not shared.
        """
        if (goal := (call.predicate, *pattern)) in self._apart:
            return self._apart[goal]
        owner.is_local |= bool(self._suspended)
        if goal in self._suspended:
            self._check_strata()
            return None
        apart = copy(self)
        apart._tables, apart._stack, apart._suspended = {}, [], (*self._suspended, goal)
        answers = apart._table(call.predicate, pattern, Table()).found
        if not self._suspended:
            self._apart[goal] = answers
        return answers


class _Hasty(Tables):
    """Evaluates a goal up to its first answer: each answer is passed on as soon as it is found."""

    def __init__(self, full: Evaluator) -> None:
        super().__init__(full.clauses, full._builtins, Residual(), full.budget, full._shared)
        self._full, self._grown = full, deque[Table]()

    def first(self, predicate: str, pattern: Row) -> list[Row]:
        goal = self._table(predicate, pattern, Table())
        while not goal.found and (self._grown or self._stack):
            if not self._grown:
                self._fill(self._stack.pop())
                continue
            for consumer in (table := self._grown.popleft()).consumers:
                if consumer.seen < len(table.found):
                    self._resume(consumer, table)
        return sorted(goal.answers, key=str)[:1]

    def cheapest(self, calls: Mapping[int, Call], slots: Slots) -> int:
        return self._full.cheapest(calls, slots)

    def _table(self, predicate: str, pattern: Row, reader: Table) -> Table:
        wider = self._full._wider(pattern) if predicate == "triple" else ()
        if predicate in self._full.inputs or any(goal in self._shared for goal, _ in wider):
            return self._full._table(predicate, pattern, reader)
        key = predicate, pattern
        if not (table := self._shared.get(key) or self._tables.get(key)):
            self._stack.append(table := self._tables.setdefault(key, Table(*key, place=0)))
            for _, index in self._full._files(pattern[0]) if predicate == "triple" else ():
                for triple in self.clauses.matching(index, pattern[1:])[:1]:
                    self._conclude(table, (pattern[0], *triple), ())
        return table

    def _conclude(self, table: Table, row: Row, body: Body) -> None:
        if row not in table.answers and not (self._grown and self._grown[-1] is table):
            self._grown.append(table)
        super()._conclude(table, row, body)

    def _stated(self, table: Table) -> Iterator[tuple[Row, Body]]:
        return self._full._stated(table)

    def _in_loop(self, owner: Table, clause: Clause, call: Call, pattern: Row) -> Answers | None:
        return self._full._in_loop(owner, clause, call, pattern)


def _copies(rules: Iterable[Rule]) -> dict[str, list[str]]:
    """For each graph, those whose triples it has too."""
    sources = defaultdict(list)
    for rule in rules:
        match rule:
            case Rule(Atom(_, (Tag(to), *head)), (Atom("triple", (Tag(source), *body)),)):
                if head == body == variables(rule.head):
                    sources[to].append(source)
    return sources
