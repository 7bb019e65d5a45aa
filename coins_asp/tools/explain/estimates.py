"""Estimates are guesses at the size of a goal's answer. They order the atoms of a body."""

from collections.abc import Mapping, Sequence, Set

from coins_translator.language import Atom, Rdf, is_constant

from ..tabling.clauses import Call, Clause
from ..tabling.facts import Index
from ..tabling.values import Row, Value, Values

SOME = object()
"""In a pattern: a value that will be known by then."""
VAST = 1e7
DEEPEST = 6
ALIKE = 20
"""The many triples that point at one term have few predicates, and so lead to few goals."""

MOST_FOLLOWED = 1_000

_Rules = Mapping[str, Sequence[Clause]]
_OF_FILES = ("owl_use", "defines")
_USUAL = {
    (True, True, True): 1,
    (True, True, False): 2,
    (False, True, True): 20,
    (True, False, True): 100,
    (True, False, False): 100,
    (False, False, True): 200,
    (False, True, False): 1000,
    (False, False, False): VAST,
}
"""The number of triples to expect, by which of their parts are known.

Inference mostly leads from a subject up to a few classes or values, and back down to very many.
"""


class _Stated(dict[Row, float]):
    """By goal: a predicate, and then its pattern. As if no triple were inferred."""

    def __init__(
        self, rules: _Rules, inputs: Set[str], files: Sequence[Index], values: Values
    ) -> None:
        super().__init__()
        self._rules, self._inputs, self._files, self._values = rules, inputs, files, values
        self._open: list[str] = []

    def __missing__(self, goal: Row) -> float:
        predicate, *pattern = goal
        size: float
        if predicate in ("triple", "stated"):
            triple = pattern[1:]
            size = _usual(triple) if SOME in triple else self._triples(triple)
        elif predicate in self._inputs:
            size = 100 if predicate in _OF_FILES else 1 if pattern[0] is not None else VAST
        elif predicate in self._open or len(self._open) > DEEPEST:
            # The rules of shapes begin with a shape or a constraint, which holds for many nodes.
            rules = self._rules.get(predicate, ())
            telling = pattern[any(x.rule.origin.keeps_order for x in rules[:1]) :]
            return 2 if any(value is not None for value in telling) else VAST
        else:
            self._open.append(predicate)
            size = self.by_rules(predicate, pattern)
            self._open.pop()
        self[goal] = size
        return size

    def of(self, atom: Atom) -> float:
        constant = self._values.constant
        pattern = (constant(x) if is_constant(x) else None for x in atom.arguments)
        return self[atom.predicate, *pattern]

    def by_rules(self, predicate: str, pattern: Sequence[Value]) -> float:
        return sum([self._join(x, pattern) for x in self._rules.get(predicate, ())])

    def _triples(self, triple: Sequence[Value]) -> float:
        """Roughly. Chains that lead to an object count as triples."""
        subject, predicate, value = triple
        if subject is not None:
            return sum(len(x.matching((subject, predicate, None))) for x in self._files)
        if value is None:
            pairs = (x.pairs for x in self._files)
            own = (x for each in pairs for name, x in each.items() if predicate in (None, name))
            return sum(len(x.subjects) for each in own for x in each)
        names = {x[1] for file in self._files for x in file.matching((None, predicate, value))}
        return sum(self._leading_to(name, value) for name in names)

    def _leading_to(self, predicate: int, value: Value) -> int:
        found: set[int] = set()
        new = {value}
        while new and len(found) < MOST_FOLLOWED:
            rows = (file.matching((None, predicate, end)) for file in self._files for end in new)
            new = {x[0] for each in rows for x in each} - found
            found |= new
        return len(found)

    def _join(self, clause: Clause, pattern: Sequence[Value]) -> float:
        """The widest step of a join that always takes the smallest atom next."""
        slots = clause.start.copy()
        for slot, value in zip(clause.head.slots, pattern, strict=True):
            if clause.start[slot] is None:
                slots[slot] = slots[slot] if value is None else value
            elif value not in (None, SOME, slots[slot]):
                return 0
        widest, waiting = 0.5, [x for x in clause.body if type(x) is Call and not x.is_negated]
        while waiting:
            sizes = [self[call.predicate, *call.pattern(slots)] for call in waiting]
            if not (rows := min(sizes)):
                return 0
            widest = max(widest, rows)
            for slot in waiting.pop(sizes.index(rows)).slots:
                if slots[slot] is None:
                    slots[slot] = SOME
        return widest


class Estimates(_Stated):
    """What leads to an object is judged by one application of the rules to what is stated."""

    def __init__(
        self, rules: _Rules, inputs: Set[str], files: Sequence[Index], values: Values
    ) -> None:
        super().__init__(rules, inputs, files, values)
        self._stated = _Stated(rules, inputs, files, values)

    def _triples(self, triple: Sequence[Value]) -> float:
        subject, predicate, value = triple
        if subject is not None or predicate is None:
            stated = self._stated["triple", SOME, *triple]
            return _usual(triple) + stated / (ALIKE if subject is None else 1)
        found = self._stated.by_rules("triple", [SOME, *triple])
        if isinstance(term := self._values.term(value or 0), Rdf) and term.text[0] == "_":
            # A class expression is built so that others are inferred to fall under it.
            return found + _usual([None, None, value])
        return 1 if not found else found + (0 if value is None else _usual(triple))


def _usual(triple: Sequence[Value]) -> float:
    return _USUAL[triple[0] is not None, triple[1] is not None, triple[2] is not None]
