"""Axioms for what first-order logic cannot define: transitive closures, counts and tuples.

Each is true of every finite graph, and none is about a particular rule. Those on closures are
instances of induction, as in Lev-Ami and others, "Simulating reachability using first-order logic".
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from .formulas import (
    ATOM,
    COSTLY,
    applied,
    conjoined,
    covering,
    declared,
    disjoined,
    exists,
    for_all,
    formals,
    words,
)
from .signature import Signature

MOST_COUNT = 2**24
"""Counts are assumed to stay within this, so that a float holds each exactly."""
MOST_SPELT_OUT = 4
"""Up to this number, a count is related to so many different members."""
_PARAMETER = re.compile(r"\bx\d+\b")
_BOUND = re.compile(r"u\d+$")

State = Sequence[str]
Link = Callable[[State, State], str]


@dataclass(frozen=True)
class _Closure:
    name: str
    step: str
    parameters: int
    width: int

    def links(self, stem: str) -> tuple[list[str], Link, Link]:
        """Parameters, and under those: that one step leads somewhere, and that a path does."""
        own = formals(self.parameters, stem)
        return (
            own,
            lambda a, b: applied(self.step, [*own, *a, *b]),
            lambda a, b: applied(self.name, [*own, *a, *b]),
        )


@dataclass(frozen=True)
class _Aggregate:
    name: str
    function: str
    member: str
    parameters: int
    width: int
    triggers: tuple[str, ...]
    """Atoms of its condition that mention a whole tuple."""

    def parts(self, stem: str) -> tuple[list[str], str, Callable[[State], str]]:
        """Parameters, and under those: the result, and that a tuple takes part."""
        own = formals(self.parameters, stem)
        return own, applied(self.name, own), lambda row: applied(self.member, [*own, *row])


class Lemmas:
    """Makes the symbols for closures and aggregates, and says how those in a problem relate."""

    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self._closures: dict[str, _Closure] = {}
        self._aggregates: dict[str, _Aggregate] = {}

    def constructor(self, name: str, arity: int) -> str:
        def make(symbol: str) -> tuple[str, list[str]]:
            names = formals(arity)
            term, number = applied(symbol, names), symbol.rpartition("_")[2]
            parts = [f"(= ({symbol}_{x} {term}) {x})" for x in names]
            parts += f"(= (kind {term}) OTHER)", f"(= (functor {term}) {number})"
            parts.append(f"(not (= {term} unbound))")
            selectors = "".join(declared(f"{symbol}_{x}", 1, "Term") for x in names)
            return declared(symbol, arity, "Term") + selectors, [
                for_all(names, conjoined(parts), term)
            ]

        return self.signature.symbol("make", (name, arity), make)

    def closure(
        self, step: Callable[[State, State], Sequence[str]], columns: Sequence[int]
    ) -> Link:
        """The reflexive transitive closure of a step, as a relation between two rows.

        The step has a formula for each way from one state to another. A state is these columns of a
        row, and x0, x1 and so on are its other columns. A relation and its converse get one symbol.
        """
        a, b = formals(width := len(columns), "a"), formals(width, "b")
        forward, backward = step(a, b), step(b, a)
        ways = min(list(forward), list(backward))
        used = list(dict.fromkeys(_PARAMETER.findall(" ".join(ways))))
        own = formals(len(used))
        ways = [_PARAMETER.sub(lambda found: own[used.index(found[0])], way) for way in ways]
        macro = self.signature.defined(names := [*own, *a, *b], disjoined(ways))

        def make(name: str) -> tuple[str, list[str]]:
            self._closures[name] = closure = _Closure(name, macro, len(own), width)
            axioms = [*_basic(closure), *(x for way in ways for x in _stepping(closure, way))]
            return declared(name, len(names), "Bool"), axioms

        name = self.signature.symbol("reach", (macro, width), make)

        def leads(first: Sequence[str], last: Sequence[str]) -> str:
            ends = (first, last) if list(forward) <= list(backward) else (last, first)
            states = (row[position] for row in ends for position in columns)
            return applied(name, [*(first[int(x[1:])] for x in used), *states])

        return leads

    def aggregate(self, function: str, formula: str, width: int, arguments: Sequence[str]) -> str:
        """Over the tuples (y0, y1, ...) of which a formula holds, with parameters x0, x1, ..."""
        own, row = formals(len(arguments)), formals(width, "y")
        macro = self.signature.defined([*own, *row], formula)
        is_count = function == "#count"

        def make(name: str) -> tuple[str, list[str]]:
            shown = (x for x in ATOM.findall(formula) if set(row) <= set(words(x)))
            triggers = tuple(dict.fromkeys(shown))
            self._aggregates[name] = new = _Aggregate(
                name, function, macro, len(own), width, triggers
            )
            total = applied(name, own)
            within = for_all(own, f"(<= 0 {total} {MOST_COUNT})", total)
            axioms = [within, *_at_least(new, 1)] if is_count else []
            return declared(name, len(own), "Int" if is_count else "Term"), axioms

        result = applied(self.signature.symbol("total", (function, macro, width), make), arguments)
        return f"(number {result})" if is_count else result

    def closures_in(self, formula: str) -> set[str]:
        return self._closures.keys() & self.signature.used([formula])

    def between(self, used: Collection[str], *, in_depth: bool) -> Iterator[str]:
        """The axioms that relate the symbols in use. Those in depth cost the solver more."""
        closures = [x for name, x in self._closures.items() if name in used]
        aggregates = [x for name, x in self._aggregates.items() if name in used]
        for one, other in product(aggregates, repeat=2):
            if (one.function, one.width) == (other.function, other.width):
                yield from [_extensionality(one, other)] if in_depth or one != other else []
        if in_depth:
            counts = (each for each in aggregates if each.function == "#count")
            for each, size in product(counts, range(2, MOST_SPELT_OUT + 1)):
                yield from _at_least(each, size)
            yield from map(_last_step, closures)
        for first, second in product(closures, repeat=2):
            if first.width == second.width and first != second:
                yield from _inductions(first, second)


def _same(a: State, b: State) -> str:
    return conjoined(f"(= {x} {y})" for x, y in zip(a, b, strict=True))


def _states(width: int) -> list[list[str]]:
    return [formals(width, stem) for stem in "abcde"]


def _basic(closure: _Closure) -> Iterator[str]:
    (own, step, path), (a, b, c, *_) = closure.links("x"), _states(closure.width)
    names, onward = [*own, *a, *b], exists(c, conjoined([step(a, c), path(c, b)]))
    yield for_all(names, f"(=> (or {_same(a, b)} {step(a, b)}) {path(a, b)})", path(a, b))
    yield for_all(
        names, f"(=> {path(a, b)} (or {_same(a, b)} {onward}))", path(a, b), weight=COSTLY // 2
    )
    both = path(a, b), path(b, c)
    yield for_all([*names, *c], f"(=> {conjoined(both)} {path(a, c)})", *both)


def _stepping(closure: _Closure, way: str) -> Iterator[str]:
    """That a step is a path, and makes one longer. The atoms of one way to take it are triggers."""
    (own, step, path), (a, b, c, *_) = closure.links("x"), _states(closure.width)

    def triggered(names: list[str], free: list[str], axiom: str, *more: str) -> Iterator[str]:
        if triggers := covering(free, ATOM.findall(way)):
            inner = dict.fromkeys(x for atom in triggers for x in words(atom) if _BOUND.match(x))
            yield for_all([*names, *inner], f"(=> {step(a, b)} {axiom})", *more, *triggers)

    longer = f"(and {path(a, b)} (=> {path(b, c)} {path(a, c)}))"
    yield from triggered([*own, *a, *b, *c], b, longer, path(a, c))
    yield from () if own else triggered([*a, *b], [*a, *b], path(a, b))


def _last_step(closure: _Closure) -> str:
    (own, step, path), (a, b, c, *_) = closure.links("x"), _states(closure.width)
    before = exists(c, conjoined([path(a, c), step(c, b)]))
    axiom = f"(=> {path(a, b)} (or {_same(a, b)} {before}))"
    return for_all([*own, *a, *b], axiom, path(a, b), weight=COSTLY)


def _inductions(one: _Closure, other: _Closure) -> Iterator[str]:
    """A path that leaves a set has a step that leaves it. The other closure gives the sets."""
    (xs, step, path), (ys, _, theirs) = one.links("x"), other.links("y")
    a, b, c, d, e = _states(one.width)

    def leaving(inside: Callable[[State], str]) -> str:
        edge = conjoined([path(a, c), step(c, d), path(d, b), inside(c), f"(not {inside(d)})"])
        ends = conjoined([path(a, b), inside(a), f"(not {inside(b)})"])
        return f"(=> {ends} {exists([*c, *d], edge)})"

    names = [*xs, *ys, *a, *b]
    yield for_all(names, leaving(lambda x: theirs(a, x)), path(a, b), theirs(a, b), weight=COSTLY)
    yield for_all(
        [*names, *e], leaving(lambda x: theirs(x, e)), path(a, b), theirs(a, e), weight=COSTLY
    )


def _extensionality(one: _Aggregate, other: _Aggregate) -> str:
    """A larger count has a member that the other lacks. Other aggregates differ only if sets do."""
    (xs, first, here), (ys, second, there) = one.parts("x"), other.parts("y")
    row = formals(one.width, "a")
    if one.function == "#count":
        test, witness = f"(> {first} {second})", f"(and {here(row)} (not {there(row)}))"
    else:
        test, witness = f"(not (= {first} {second}))", f"(xor {here(row)} {there(row)})"
    triggers = (x for x, own in ((first, xs), (second, ys)) if own)
    return for_all([*xs, *ys], f"(=> {test} {exists(row, witness)})", *triggers)


def _at_least(count: _Aggregate, size: int) -> Iterator[str]:
    """A count reaches a size just if it has so many different members."""
    own, total, member = count.parts("x")
    rows = _states(count.width)[:size]
    apart = (f"(not {_same(a, b)})" for a, b in combinations(rows, 2))
    names, many = [x for row in rows for x in row], conjoined([*map(member, rows), *apart])
    yield for_all(own, f"(=> (>= {total} {size}) {exists(names, many)})", total)
    converse = f"(=> {many} (>= {total} {size}))"
    for atom in count.triggers:
        each = [
            re.sub(r"\by(?=\d)", x, re.sub(r"\bu(?=\d)", f"{x}u", atom)) for x in "abcde"[:size]
        ]
        inner = dict.fromkeys(x for own_atom in each for x in words(own_atom) if x[1:2] == "u")
        yield for_all([*own, *names, *inner], converse, total, *each)
    yield from () if count.triggers else [for_all([*own, *names], converse, weight=COSTLY)]
