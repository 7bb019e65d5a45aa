"""A rule's body, prepared for evaluation in whatever order turns out to be cheap.

A partial solution is one tuple that grows: None, the constants, the goal's pattern, and then a row
for each literal so far. A `Stage` knows where in that tuple each term stands.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import product
from operator import itemgetter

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
    Tag,
    Term,
    Variable,
    variables,
    walk,
)
from coins_translator.safety import is_ready, next_aggregate

from ...engine.signature import INPUTS
from .values import Row, Value, Values, compare

Pairs = Sequence[tuple[int, int]]
"""Positions that must hold the same value."""


def outer_variables(literals: Iterable[Literal]) -> list[Variable]:
    """Those that a solution of the literals binds."""
    parts = (x.bound if isinstance(x, Aggregate) else x for x in literals if not isinstance(x, Not))
    return variables(*parts)


class Body:
    """Takes a pattern for the `given` terms, and yields rows of the `result` terms."""

    def __init__(
        self,
        given: Sequence[Term],
        result: Sequence[Term],
        literals: Iterable[Literal],
        values: Values,
        recursive: Set[str] = frozenset(),
        one_witness: bool = False,
    ) -> None:
        """With `one_witness`, one value will do for a variable that only one atom has."""
        self.values, self.recursive = values, recursive
        self._names: dict[Term, Variable] = {}
        self.given, self.result = self._plain(given), self._plain(result)
        flat = [self._flat(literal) for literal in literals]
        self.literals = (*(Comparison(v, "=", term) for term, v in self._names.items()), *flat)
        self.outer = {*variables(*self.given), *outer_variables(self.literals)}
        uses = Counter(walk(*self.given, *self.literals, *(() if one_witness else self.result)))
        self.lone = {variable for variable in self.outer if uses[variable] == 1}
        self._starts: dict[tuple[bool, ...], tuple[Stage, Pairs]] = {}

        reads = [x for x in self.literals if isinstance(x, Atom)]
        fixed = [*self.given, *self.result, *(x for atom in reads for x in atom.arguments)]
        fixed += (Tag(atom.predicate) for atom in reads)
        constants = list(dict.fromkeys(x for x in fixed if isinstance(x, Rdf | Tag | Number)))
        self.prefix = (None, *map(values.constant, constants))
        self._slots: dict[Term, int] = {term: n for n, term in enumerate(constants, 1)}

    def start(self, mask: tuple[bool, ...]) -> tuple[Stage, Pairs]:
        """For a pattern that has a value where the mask is true."""
        if mask not in self._starts:
            given = [term if has else None for term, has in zip(self.given, mask, strict=True)]
            slots, pairs = _extended(self._slots, given, len(self.prefix))
            self._starts[mask] = Stage(self, self.literals, slots, len(self.prefix + mask)), pairs
        return self._starts[mask]

    def _plain(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        """`p(f(X))` becomes `p(V), V = f(X)`."""
        return tuple(
            self._names.setdefault(x, Variable(f"'{len(self._names)}"))
            if isinstance(x, Compound | Operation)
            else x
            for x in terms
        )

    def _flat(self, literal: Literal) -> Literal:
        match literal:
            case Atom(predicate, arguments):
                return Atom(predicate, self._plain(arguments))
            case Not(Atom(predicate, arguments)):
                named = (self._plain([x])[0] if isinstance(x, Operation) else x for x in arguments)
                return Not(Atom(predicate, tuple(named)))
        return literal


class Stage:
    """A point in the evaluation of a body: the literals that remain."""

    def __init__(
        self, body: Body, remaining: Sequence[Literal], slots: Mapping[Term, int], width: int
    ) -> None:
        self.body, self.remaining, self.slots, self.width = body, remaining, slots, width
        self.bound = {term for term in slots if isinstance(term, Variable)}

    @cached_property
    def result(self) -> Callable[[Row], Row]:
        return getter([self.slots[term] for term in self.body.result])

    @cached_property
    def moves(self) -> Sequence[Lookup | Test]:
        """What may come next. Where there are several, the sizes of the relations decide."""
        reads = [x for x in self.remaining if isinstance(x, Atom)]
        unconfirmed = set(variables(*reads))
        for literal in self.remaining:
            is_cheap = isinstance(literal, Comparison) and not (
                self._computes(literal)
                and unconfirmed.intersection(variables(literal)) & self.bound
            )
            is_cheap |= isinstance(literal, Not) and literal.atom.predicate in INPUTS
            if is_cheap and is_ready(literal, self.bound):
                return [Test(self, literal)]
        if ground := [atom for atom in reads if self.bound.issuperset(variables(atom))]:
            return [Lookup(self, min(ground, key=lambda atom: atom.predicate not in INPUTS))]
        if reads or not self.remaining:
            return [Lookup(self, atom) for atom in reads]
        ready = (x for x in self.remaining if isinstance(x, Not) and is_ready(x, self.bound))
        last = next(ready, None) or next_aggregate(self.remaining, self.bound, self.body.outer)
        if last is None:
            raise ValueError(f"nothing binds the variables of {self.remaining[0]}")
        return [Test(self, last)]

    def after(self, literal: Literal, row: Sequence[Term]) -> tuple[Stage, Pairs]:
        slots, pairs = _extended(self.slots, row, self.width)
        remaining = [other for other in self.remaining if other is not literal]
        return Stage(self.body, remaining, slots, self.width + len(row)), pairs

    def _computes(self, comparison: Comparison) -> bool:
        """New values wait until the atoms confirm the old ones, or goals could grow for ever."""
        sides = [x for x in (comparison.left, comparison.right) if self.bound >= set(variables(x))]
        assigns = len(sides) == 1
        return assigns and any(isinstance(part, Operation | Compound) for part in walk(*sides))


class Lookup:
    """An atom."""

    def __init__(self, stage: Stage, atom: Atom) -> None:
        self.is_recursive = atom.predicate in stage.body.recursive
        places = [stage.slots.get(term, 0) for term in atom.arguments]
        self.whole = getter(places) if all(places) else None
        """The one row that is asked for, if no argument is open."""
        self.needs_one = stage.body.lone >= set(variables(atom)) - stage.bound
        name = stage.slots[Tag(atom.predicate)]
        self.goal = getter([name, *places])
        self.next, pairs = stage.after(atom, () if self.whole else atom.arguments)
        self.same = [(a - stage.width, b - stage.width) for a, b in pairs if a >= stage.width]
        """Within a row."""


class Test:
    """A comparison, a negation or an aggregate."""

    def __init__(self, stage: Stage, literal: Literal) -> None:
        self.literal = literal
        self.reads = [variable for variable in variables(literal) if variable in stage.bound]
        self.read = getter([stage.slots[variable] for variable in self.reads])
        self.binds = [v for v in outer_variables([literal]) if v not in stage.bound]
        self.next, _ = stage.after(literal, self.binds)
        self._values = values = stage.body.values
        self.inner: list[Body] = []
        if isinstance(literal, Not):
            self.inner = [Body(self.reads, (), [literal.atom], values)]
        elif isinstance(literal, Aggregate):
            self.inner = [Body(self.reads, x.terms, x.condition, values) for x in literal.elements]

    def compared(self, read: Row, total: Value = None) -> list[Row]:
        """What it binds, for each way in which it holds. An aggregate comes with its total."""
        literal, values = self.literal, self._values
        known = dict(zip(self.reads, read, strict=True))
        if isinstance(literal, Aggregate):
            lefts, right = [total], literal.bound
        else:
            assert isinstance(literal, Comparison)
            left, right = literal.left, literal.right
            if self.binds and not known.keys() >= set(variables(left)):
                left, right = right, left
            lefts = values.of(left, known)
        if not self.binds:
            pairs = product(lefts, values.of(right, known))
            return [()] if any(compare(a, literal.operator, b) for a, b in pairs) else []
        matches = (match for value in lefts if values.match(right, value, match := dict(known)))
        return [tuple(match[variable] for variable in self.binds) for match in matches]


def getter(positions: Sequence[int]) -> Callable[[Row], Row]:
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


def _extended(
    slots: Mapping[Term, int], row: Sequence[Term | None], start: int
) -> tuple[dict[Term, int], Pairs]:
    new = dict(slots)
    firsts = [(new.setdefault(x, n), n) for n, x in enumerate(row, start) if x is not None]
    return new, [(first, place) for first, place in firsts if first != place]
