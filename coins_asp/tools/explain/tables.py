"""Evaluate the rules as written, backwards from a goal, with a table of answers for each goal.

A proof concerns a few individuals, so this looks at a sliver of what `solve` must ground, and it
sees the rules before any pass has rewritten them.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from coins_translator.dependencies import components, dependency_graph, is_recursive, reachable
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Number,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    by_head,
    variables,
)

from ...rdf.dataset import Document
from .bodies import Body, Lookup, Pairs, Stage, Test, outer_variables
from .budget import Budget
from .estimates import Estimates
from .inputs import Graphs, Inputs
from .runs import Finished, Goal, Run, Table
from .values import Row, Value, Values, total

MANY = 50


class Tables:
    def __init__(
        self,
        rules: Sequence[Rule],
        inputs: Inputs,
        graphs: Graphs,
        values: Values,
        budget: Budget,
        check_strata: Callable[[], object],
    ) -> None:
        """`check_strata` is called if a negation leads back to itself, and raises if it must."""
        self.rules, self.inputs, self.graphs, self.values = by_head(rules), inputs, graphs, values
        self.estimates = Estimates(self.rules, inputs, values)
        graph = dependency_graph(rules)
        self.recursion = {
            name: frozenset(group if is_recursive(group, graph) else ())
            for group in components(graph)
            for name in group
        }
        self._files = cache(self._taken_over)
        self.budget, self._check_strata = budget, check_strata
        self._done = Finished()
        self._witnesses: dict[Goal, set[Row]] = {}
        self._settled: dict[tuple[Test, Row], Value] = {}
        self._settling: list[tuple[Test, Row]] = []
        self._unsure_from = math.inf
        self._bodies = cache(self._compile)
        self._constants = cache(self._head_constants)
        self._starts = cache(self._applicable)

    def rows(self, goal: Goal) -> set[Row]:
        if (rows := self._done.find(goal)) is not None:
            return rows
        if goal[0] in self.inputs.predicates:
            self._done[goal] = rows = set(self.inputs.rows(goal[0], goal[1:], self.graphs))
            return rows
        run = Run()
        table = run.table(goal)
        self._finish(run)
        return table.found

    def solutions(self, body: Body, pattern: Row = ()) -> set[Row]:
        run, table = Run(), Table()
        stage, pairs = body.start(tuple(value is not None for value in pattern))
        known = body.prefix + pattern
        if all(known[a] == known[b] for a, b in pairs):
            self._advance(stage, known, table, run)
        self._finish(run)
        return table.found

    def bindings(self, literals: Sequence[Literal]) -> list[dict[Variable, Term]]:
        """The solutions of some literals, in a fixed order."""
        names = outer_variables(literals)
        rows = sorted(self.solutions(Body((), names, literals, self.values)), key=str)
        return [dict(zip(names, map(self.values.term, row), strict=True)) for row in rows]

    def stating(self, pattern: Row) -> Iterator[tuple[Document, Row]]:
        """The stated triples that match, in a graph or in one that it takes over."""
        graph, *triple = pattern
        for file in self._files(graph):
            yield from ((file, (graph, *row)) for row in self.inputs.triples(file, *triple))

    def _taken_over(self, graph: str) -> list[Document]:
        names = reachable(_copies(self.rules.get("triple", ())), [graph])
        return [file for name, files in self.graphs.items() if name in names for file in files]

    def _compile(self, predicate: str) -> list[Body]:
        return [
            Body(x.head.arguments, x.head.arguments, x.body, self.values, self.recursion[predicate])
            for x in self.rules.get(predicate, ())
        ]

    def _head_constants(self, predicate: str) -> set[Value]:
        terms = (term for body in self._bodies(predicate) for term in body.given)
        return {
            None,
            *(self.values.constant(x) for x in terms if isinstance(x, Rdf | Tag | Number)),
        }

    def _applicable(self, predicate: str, shape: Row) -> list[tuple[Stage, Row, Pairs]]:
        """The rules whose heads fit a pattern, in which `...` is a value that no head names."""
        found: list[tuple[Stage, Row, Pairs]] = []
        for body in self._bodies(predicate):
            stage, pairs = body.start(tuple(value is not None for value in shape))
            known, fixed = body.prefix + shape, len(body.prefix)
            if all(known[a] == known[b] for a, b in pairs):
                found.append((stage, body.prefix, [(a, b) for a, b in pairs if a >= fixed]))
        return found

    def _witness(self, goal: Goal) -> set[Row]:
        """One answer to a goal that may have very many."""
        if goal not in self._witnesses:
            run = Run(is_hasty=True)
            table = run.table(goal)
            self._finish(run, table.found)
            self._witnesses[goal] = set(sorted(table.found, key=str)[:1])
        return self._witnesses[goal]

    def _finish(self, run: Run, enough: Collection[Row] = ()) -> None:
        while run.new or run.grown:
            if enough:
                return
            if run.new and not (run.is_hasty and run.grown):
                self._start(run.new.pop(), run)
                continue
            table, rows = run.take()
            for lookup, known, target in table.readers[:]:
                self._join(lookup, known, rows, target, run)
            for row in rows if table.waiting else ():
                for stage, known, target in table.waiting.pop(row, ()):
                    self._advance(stage, known, target, run)
        if len(self._settling) < self._unsure_from:
            self._done.update((goal, table.found) for goal, table in run.open.items())

    def _start(self, goal: Goal, run: Run) -> None:
        table, pattern, named = run.open[goal], goal[1:], self._constants(goal[0])
        shape = tuple([value if value in named else ... for value in pattern])
        for stage, prefix, pairs in self._starts(goal[0], shape):
            known = prefix + pattern
            if not pairs or all(known[a] == known[b] for a, b in pairs):
                self._advance(stage, known, table, run)

    def _advance(self, stage: Stage, known: Row, target: Table, run: Run) -> None:
        if not (moves := stage.moves):
            return run.add((stage.result(known),), target)
        move = moves[0] if len(moves) == 1 else self._cheapest(moves, known)
        if isinstance(move, Test):
            for row in self._test(move, move.read(known)):
                self._advance(move.next, known + row, target, run)
            return None

        self.budget.spend()
        goal = move.goal(known)
        rows, table = self._done.get(goal), None
        if rows is None and not (table := run.open.get(goal)):
            rows = self._at_once(move, goal, run)
        if rows is None:
            table = table or run.table(goal)
            rows = table.found
        if move.whole is None:
            if table:
                table.readers.append((move, known, target))
            if ready := table.sent if table else rows:
                self._join(move, known, ready, target, run)
        elif (row := move.whole(known)) in rows:
            self._advance(move.next, known, target, run)
        elif table:
            table.waiting.setdefault(row, []).append((move.next, known, target))
        return None

    def _at_once(self, lookup: Lookup, goal: Goal, run: Run) -> set[Row] | None:
        """Enough of the answers; None if they must be found within this run."""
        is_test = lookup.whole or (lookup.needs_one and not lookup.same)
        if is_test and goal[0] == "triple" and (stated := next(self.stating(goal[1:]), None)):
            return {stated[1]}
        if goal[0] in self.inputs.predicates:
            return self.rows(goal)
        if lookup.is_recursive or run.is_hasty:
            return self._done.find(goal)
        is_costly = is_test and not lookup.whole and self.estimates[goal] > MANY
        return self._witness(goal) if is_costly else self.rows(goal)

    def _cheapest(self, moves: Sequence[Lookup | Test], known: Row) -> Lookup | Test:
        best, least = moves[0], math.inf
        for move in moves:
            goal = move.goal(known)  # type: ignore[union-attr]
            rows = self._done.get(goal)
            if (size := self.estimates[goal] if rows is None else len(rows) / 2) < least:
                best, least = move, size
                if size <= 1:
                    break
        return best

    def _join(
        self, lookup: Lookup, known: Row, rows: Iterable[Row], target: Table, run: Run
    ) -> None:
        if lookup.same:
            rows = [row for row in rows if all(row[a] == row[b] for a, b in lookup.same)]
        stage, extended = lookup.next, map(known.__add__, rows)
        if stage.remaining:
            for each in extended:
                self._advance(stage, each, target, run)
        else:
            run.add(map(stage.result, extended), target)

    def _test(self, test: Test, read: Row) -> Collection[Row]:
        """The values of the variables that it binds, for each way in which it holds."""
        if isinstance(test.literal, Comparison):
            return test.compared(read)
        outcome = self._settle(test, read)
        if outcome is None or not isinstance(test.literal, Aggregate):
            return [()] if outcome == 0 else []
        return test.compared(read, outcome)

    def _settle(self, test: Test, read: Row) -> Value:
        """The value of an aggregate, or how often a negated atom holds. That takes whole tables.

        A goal can be wider than what a negation needs, and so lead back to that negation. In a
        stratified program that way adds nothing to it, so it gives None. But it leaves the tables
        in between incomplete, and they are not kept.
        """
        key = test, read
        if key in self._settled:
            return self._settled[key]
        if key in self._settling:
            self._check_strata()
            self._unsure_from = min(self._unsure_from, self._settling.index(key) + 1)
            return None
        self._settling.append(key)
        try:
            rows = set().union(*(self.solutions(body, read) for body in test.inner))
        finally:
            self._settling.pop()
            if is_sure := len(self._settling) < self._unsure_from:
                self._unsure_from = math.inf
        value = total(
            test.literal.function if isinstance(test.literal, Aggregate) else "#count", rows
        )
        if is_sure:
            self._settled[key] = value
        return value


def _copies(rules: Iterable[Rule]) -> dict[str, list[str]]:
    """For each graph, those whose triples it has too."""
    sources = defaultdict(list)
    for rule in rules:
        match rule:
            case Rule(Atom(_, (Tag(to), *head)), (Atom("triple", (Tag(source), *body)),)):
                if head == body == variables(rule.head):
                    sources[to].append(source)
    return sources
