"""Relevance analysis: load only the facts that the model can lead to.

Before:  h(X, P) :- type(X, R), on_property(R, P).      with all 30,000 facts of on_property
After:   the same rule, with the facts on the restrictions that are some individual's type.

The rules are run from the outputs down, on sets of values in place of rows: which subjects a
predicate is asked about, and which values each column can then have. Negations and tests are taken
to succeed. So the sets hold all that the real run looks up, and every atom that it looks up is as
true on the facts that stay as on all of them. Atoms that nothing looks up may differ.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache

from ..language import Number, Rdf, Rule, Tag, Term, Variable
from ..program import Data, Program
from .dataflow import Flow, Values, meet, settle
from .prune import prune
from .sideways import Call, Strategy, Visit

EFFORT = 60
"""To load a fact costs about as much as to move this many values, so more would not pay."""
MANY = 8
"""A set of this many times `Data.few` values is not followed: it is taken to hold any value."""
MOST_ROWS = 0.75
"""Likewise a set of more than this share of a table's rows."""


def keep_relevant(program: Program, data: Data) -> Program:
    sizes = {name: sum(data.size(x.partition) for x in own) for name, own in program.inputs.items()}
    if max(sizes.values(), default=0) <= data.few:
        return program
    program = prune(program)
    strategy = Strategy(program, data)
    network = _Network(program, data, strategy, sizes)
    needed = [name for name in program.inputs if name not in strategy.whole]
    budget = EFFORT * sum(sizes[name] for name in needed) if data.few else math.inf
    if (rows := network.rows_needed(needed, budget)) is None:
        return program
    kept = {name: data.some(program.inputs[name], x) for name, x in rows.items() if x is not None}
    return prune(replace(program, inputs={**program.inputs, **kept}))


class _Network:
    """The flows of a program. Equal ones are made once."""

    def __init__(
        self, program: Program, data: Data, strategy: Strategy, sizes: dict[str, int]
    ) -> None:
        self._data, self._strategy, self._sizes = data, strategy, sizes
        self._derived = {rule.head.predicate for rule in program.rules}
        self._inputs = inputs = program.inputs
        self._most = MANY * data.few or math.inf
        self._index = cache(lambda name, position: data.index(inputs[name], position))
        self._needed: defaultdict[str, Flow] = defaultdict(Flow)
        """The rows of each input."""
        self._asked: defaultdict[Call, Flow] = defaultdict(Flow)
        self._answers: defaultdict[tuple[Call, int], Flow] = defaultdict(Flow)
        self._meet, self._constant = cache(meet), cache(self._make_constant)
        self._rows, self._values = cache(self._make_rows), cache(self._make_values)
        for call, walks in strategy.walks.items():
            if walks and call.predicate in self._inputs:
                self._answer_from_facts(call, len(walks[0][0].head.arguments))
            for rule, visits in walks:
                self._answer_from_rule(call, rule, visits)

    def rows_needed(self, names: Sequence[str], budget: float) -> dict[str, Values] | None:
        found = settle([self._needed[name] for name in names], budget)
        self._index.cache_clear()
        return None if found is None else dict(zip(names, found, strict=True))

    def _answer_from_facts(self, call: Call, arity: int) -> None:
        known = {} if call.key is None else {call.key: self._asked[call]}
        rows = self._look_up(call.predicate, known)
        for position in range(arity):
            self._answers[call, position].sources.append(
                self._values(call.predicate, position, rows)
            )

    def _answer_from_rule(self, call: Call, rule: Rule, visits: Sequence[Visit]) -> None:
        bound: dict[Term, Flow] = {}
        if call.key is not None and isinstance(key := rule.head.arguments[call.key], Variable):
            bound[key] = self._asked[call]
        for visit in visits:
            found = list(self._visit(visit, self._known(visit.atom.arguments, bound)))
            bound.update(x for x in found if isinstance(x[0], Variable) and x[0] in visit.binds)
        for position, flow in self._known(rule.head.arguments, bound).items():
            self._answers[call, position].sources.append(flow)

    def _visit(self, visit: Visit, known: dict[int, Flow]) -> Iterable[tuple[Term, Flow]]:
        """Ask for an atom, and give the values that each of its arguments can then have."""
        (name, key, _), arguments = visit.call, visit.atom.arguments
        if name not in self._derived and name not in self._inputs:
            return
        if name not in self._derived and key is not None:
            rows = self._look_up(name, known)
            yield from ((term, self._values(name, i, rows)) for i, term in enumerate(arguments))
            return
        if key is not None:
            self._asked[visit.call].sources.append(known[key])
        for position, term in enumerate(arguments):
            if (name, position) not in self._strategy.opaque:
                own = (
                    self._answers[visit.call, position]
                    if name in self._derived
                    else self._values(name, position, None)
                )
                yield term, self._meet(known[position], own) if position in known else own

    def _known(self, terms: Sequence[Term], bound: dict[Term, Flow]) -> dict[int, Flow]:
        return {
            position: self._constant(term) if isinstance(term, Rdf | Tag | Number) else bound[term]
            for position, term in enumerate(terms)
            if term in bound or isinstance(term, Rdf | Tag | Number)
        }

    def _look_up(self, name: str, known: dict[int, Flow]) -> Flow | None:
        """The rows that have such values, which are needed from now on. None is all rows."""
        if not (each := [self._rows(name, position, flow) for position, flow in known.items()]):
            return None
        rows = self._meet(*each) if each[1:] else each[0]
        self._needed[name].sources.append(rows)
        return rows

    def _make_constant(self, term: Rdf | Tag | Number) -> Flow:
        return Flow(start=lambda: {self._data.value(term)})

    def _make_rows(self, name: str, position: int, values: Flow) -> Flow:
        def rows(new: Values) -> Values:
            return None if new is None else self._index(name, position).rows_with(new)

        return Flow([values], rows, most=MOST_ROWS * self._sizes[name])

    def _make_values(self, name: str, position: int, rows: Flow | None) -> Flow:
        def values(new: Values = None) -> Values:
            index = self._index(name, position)
            return index.values(self._most) if new is None else index.values_in(new)

        return Flow(start=values) if rows is None else Flow([rows], values, most=self._most)
