"""Cardinality estimation: how large relations and their joins are likely to be.

Joins are estimated from the spread of a column: the number of equally frequent values that would
collide as often as its real ones. That is far below the number of distinct values where a few
dominate, as among the predicates and classes of RDF data, and those are the joins that explode.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from math import prod, sqrt
from operator import attrgetter
from types import MappingProxyType
from typing import NamedTuple

from ..dependencies import components, dependency_graph, is_recursive, readers_in
from ..language import Atom, Rdf, Rule, Term, Variable, by_head, positive, variables, with_body
from ..program import Data, Program, Slice

ROUNDS = 3
"""How often recursive rules are applied to estimate their closure."""
GROWTH = 10
"""Errors multiply, so no closure is taken to outgrow its start by more, nor a rule its body."""
GROWTH_OF_TRIPLES = 2
"""A triple holds for a few more properties, where an individual gains dozens of classes."""


class Column(NamedTuple):
    distinct: float = 1
    spread: float = 1
    shares: Mapping[Term | None, float] = MappingProxyType({})
    """The fraction of rows that hold each known constant."""

    def within(self, distinct: float, spread: float) -> "Column":
        if self.distinct <= distinct and self.spread <= spread:
            return self
        return Column(min(self.distinct, distinct), min(self.spread, spread), self.shares)


class Table(NamedTuple):
    """A relation, by column."""

    size: float
    columns: tuple[Column, ...]


class Rows(NamedTuple):
    """The values of some variables that satisfy part of a body."""

    size: float
    columns: Mapping[Variable, Column]

    def join(self, other: "Rows") -> "Rows":
        columns = {**self.columns, **other.columns}
        divisors = []
        for variable in filter(other.columns.__contains__, self.columns):
            own, theirs = self.columns[variable], other.columns[variable]
            columns[variable] = own.within(theirs.distinct, theirs.spread)
            divisors.append(
                max(_divisor(own, theirs, other.size), _divisor(theirs, own, self.size))
            )
        # Columns are correlated, so each further one that must match helps less.
        ranked = enumerate(sorted(divisors, reverse=True))
        size = self.size * other.size / prod(divisor ** (0.5**rank) for rank, divisor in ranked)
        for side, beside in ((self, other), (other, self)):
            if beside.columns.keys() <= side.columns.keys():
                size = min(size, side.size)
        return _capped(size, columns)

    def narrow(self, share: float) -> set[Variable]:
        """The columns that have less than this share of the widest one's distinct values."""
        widest = max((column.distinct for column in self.columns.values()), default=0)
        return {v for v, column in self.columns.items() if column.distinct < share * widest}

    def project(self, kept: Iterable[Variable]) -> "Rows":
        wanted = set(kept)
        columns = {v: column for v, column in self.columns.items() if v in wanted}
        if len(columns) == len(self.columns):
            return self
        return _capped(min(self.size, prod(c.distinct for c in columns.values())), columns)


def _divisor(column: Column, against: Column, rows: float) -> float:
    """A side that lists each value about once is unlikely to list only the frequent ones."""
    return sqrt(column.spread * column.distinct) if 2 * against.spread > rows else column.spread


def _capped(size: float, columns: Mapping[Variable, Column]) -> Rows:
    size = min(max(size, 1.0), 1e30)
    return Rows(size, {variable: c.within(size, size) for variable, c in columns.items()})


class Estimates:
    """The tables of a program, were all of it asked for."""

    def __init__(self, program: Program, data: Data) -> None:
        loaded = {name: measure(s, data) for name, s in program.inputs.items() if s}
        self.tables = dict(loaded)
        self.measured = loaded.keys() - {rule.head.predicate for rule in program.rules}
        """The predicates that have only facts, whose tables are therefore exact."""
        rules = [
            with_body(rule, (x for x in positive(rule.body) if x.predicate not in program.guards))
            for rule in program.rules
            if rule.head.predicate not in program.guards
        ]
        graph, own = dependency_graph(rules), by_head(rules)
        readers = readers_in(graph)
        ceiling = GROWTH * max((table.size for table in loaded.values()), default=1)

        def parts(name: str, rules: Iterable[Rule]) -> list[Table]:
            concluded = (self._conclusions(rule, ceiling) for rule in rules)
            return [*concluded, *filter(None, [loaded.get(name)])]

        for component in components(graph):
            if not is_recursive(component, graph):
                self.tables[component[0]] = _union(parts(component[0], own[component[0]]))
                continue
            seeds: dict[str, Table] = {}
            waiting, trying = set(component), component
            position = {name: number for number, name in enumerate(component)}
            while trying:
                ready = {
                    name: parts(name, (r for r in own[name] if _reads(r).isdisjoint(waiting)))
                    for name in trying
                }
                found = {name: _union(tables) for name, tables in ready.items() if tables}
                seeds |= found
                self.tables |= found
                waiting -= found.keys()
                woken = {reader for name in found for reader in readers[name]}
                trying = sorted(woken & waiting, key=position.__getitem__)
            for name in ROUNDS * list(seeds):
                self.tables[name] = _grown(seeds[name], _union(parts(name, own[name])))

    def rows(self, atom: Atom) -> Rows:
        table = self.tables.get(atom.predicate) or Table(1, (Column(),) * len(atom.arguments))
        size, columns = table.size, {}
        for term, column in zip(atom.arguments, table.columns, strict=True):
            if isinstance(term, Variable):
                columns[term] = column
            elif inner := variables(term):
                columns.update(dict.fromkeys(inner, Column(column.distinct, column.spread)))
            else:
                size *= column.shares.get(term, 1 / sqrt(column.spread * column.distinct))
        return _capped(size, columns)

    def _is_unheard_of(self, atom: Atom) -> bool:
        """Whether it asks for a constant that its column is not known to hold."""
        table = self.tables.get(atom.predicate)
        pairs = zip(atom.arguments, table.columns, strict=True) if table else ()
        return any(isinstance(x, Rdf) and own.shares and x not in own.shares for x, own in pairs)

    def _conclusions(self, rule: Rule, ceiling: float) -> Table:
        parts = [self.rows(atom) for atom in positive(rule.body)]
        ceiling = min(ceiling, GROWTH * max((part.size for part in parts), default=1))
        ceiling = 1 if any(map(self._is_unheard_of, positive(rule.body))) else ceiling
        rows = min(parts, key=attrgetter("size"), default=Rows(1, {}))
        parts = [part for part in parts if part is not rows]
        while parts:
            connected = [part for part in parts if part.columns.keys() & rows.columns.keys()]
            joins = [(rows.join(part), part) for part in connected or parts]
            rows, best = min(joins, key=lambda join: join[0].size)
            parts.remove(best)
        size = rows.project(variables(rule.head)).size

        def column(term: Term) -> Column:
            if not (inner := variables(term)):
                return Column(shares={term: 1})
            if isinstance(term, Variable) and term in rows.columns:
                return rows.columns[term].within(size, size)
            count = min(size, rows.project(inner).size)
            return Column(count, count)

        return Table(min(size, ceiling), tuple(map(column, rule.head.arguments)))


def _reads(rule: Rule) -> set[str]:
    return {atom.predicate for atom in positive(rule.body)}


def _grown(seed: Table, closure: Table) -> Table:
    """A closure piles rows onto a few values, such as the top classes; it does not spread them."""
    pairs = zip(closure.columns, seed.columns, strict=True)
    columns = tuple(own.within(own.distinct, start.spread) for own, start in pairs)
    growth = GROWTH if len(columns) <= 2 else GROWTH_OF_TRIPLES
    return Table(min(closure.size, growth * seed.size), columns)


def measure(slices: Sequence[Slice], data: Data) -> Table:
    size = max(1, sum(data.size(piece.partition) for piece in slices))
    columns = []
    for position in range(len(slices[0].columns)):
        counts: Counter[Term | None] = Counter()
        for piece in slices:
            counts[piece.pattern[position]] += data.size(piece.partition)
        shares = {term: count / size for term, count in counts.items()}
        distinct, collisions = data.variety(slices, position)
        columns.append(Column(distinct, size**2 / collisions, shares))
    return Table(size, tuple(columns))


def _union(parts: Sequence[Table]) -> Table:
    size = sum(part.size for part in parts)
    columns = []
    for same in zip(*(part.columns for part in parts), strict=True):
        weighted = [(part.size / size, column) for part, column in zip(parts, same, strict=True)]
        shares: dict[Term | None, float] = {}
        for weight, column in weighted:
            for term, share in column.shares.items():
                shares[term] = shares.get(term, 0) + weight * share
        distinct = max(column.distinct for column in same)
        spread = 1 / sum(weight**2 / column.spread for weight, column in weighted)
        columns.append(Column(distinct, min(spread, distinct), shares))
    return Table(size, tuple(columns))
