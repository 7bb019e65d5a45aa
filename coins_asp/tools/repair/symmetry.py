"""Individuals are symmetric if their surroundings read the same, so that one search serves all.

A search depends on the model only through what it reads. If the same reads give the same results
for another individual, apart from names that only the model uses, its repair is the same too.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ..tabling.values import Row, Value
from .context import Context
from .fixes import Fix
from .grounding import Trace
from .unknowns import unknowns

MOST_TRIED = 30
MOST_ROWS = 5_000


class _Example(NamedTuple):
    focus: Value
    pinned: Sequence[Value]
    reads: Sequence[tuple[str, Row, Sequence[Row]]]
    fix: Fix


class Symmetries:
    def __init__(self, context: Context) -> None:
        self._context, self._private = context, context.space.private
        self._examples: dict[Hashable, list[_Example]] = {}

    def remember(self, focus: Value, trace: Trace, fix: Fix) -> None:
        reads = [(*key, rows) for key, rows in trace.reads.items() if not any(unknowns(key[1]))]
        if focus in self._private and sum(len(rows) for _, _, rows in reads) <= MOST_ROWS:
            examples = self._examples.setdefault(self.signature(focus), [])
            examples.insert(0, _Example(focus, list(trace.pinned & self._private), reads, fix))
            del examples[MOST_TRIED:]

    def recall(self, focus: Value) -> Fix | None:
        for example in self._examples.get(self.signature(focus), ()):
            if (names := self._renaming(example, focus)) is not None:
                return example.fix.renamed(names)
        return None

    def signature(self, focus: Value) -> Hashable:
        space = self._context.space
        return focus in self._private and frozenset(x[2] for x in space.types_of(focus))

    def _renaming(self, example: _Example, focus: Value) -> dict[Value, Value] | None:
        private, context = self._private, self._context
        names = {term: term for term in example.pinned}
        taken = set(names)

        def pair(old: Value, new: Value) -> bool:
            if old in names or old not in private:
                return bool(names.get(old, old) == new)
            if new in taken or new not in private or self._kind(old) != self._kind(new):
                return False
            names[old] = new
            taken.add(new)
            return True

        if not pair(example.focus, focus):
            return None
        for predicate, pattern, rows in example.reads:
            if any(term in private and term not in names for term in pattern):
                return None
            renamed = tuple([names.get(term, term) for term in pattern])
            found: Sequence[Row]
            if predicate == "stated":
                found = context.clauses.matching(context.space.model, renamed)
            else:
                found = context.facts.about(predicate, renamed[0])
            if len(found) != len(rows):
                return None
            if len(rows) > 1:
                rows = sorted(rows, key=lambda x: [names.get(t, t not in private and t) for t in x])
                found = sorted(
                    found, key=lambda x: [(t in taken or t not in private) * t for t in x]
                )
            if not all(all(map(pair, old, new)) for old, new in zip(rows, found, strict=True)):
                return None
        return names

    def _kind(self, term: int) -> str:
        return self._context.space.terms.text(term)[0]
