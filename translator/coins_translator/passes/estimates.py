"""How large relations and their joins are likely to be.

A column is described by its spread: the number of equally frequent values that would collide as
often as its real ones. That is far below the number of distinct values where a few dominate, as
they do among the predicates and classes of RDF data, and those are the joins that explode.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod

from ..dependencies import components, dependency_graph, is_recursive
from ..language import Atom, Rule, Term, Variable, by_head, positive, variables
from ..program import Program, Slice, Statistics

ROUNDS = 3
"""How often recursive rules are applied to estimate their closure."""


@dataclass(frozen=True)
class Column:
    spread: float
    shares: Mapping[Term | None, float] = field(default_factory=dict)
    """The fraction of rows that hold each known constant."""


@dataclass(frozen=True)
class Table:
    """A relation, by column."""

    size: float
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Rows:
    """The values of some variables that satisfy part of a body."""

    size: float
    columns: Mapping[Variable, Column]

    def join(self, other: "Rows") -> "Rows":
        size = self.size * other.size
        columns = {**self.columns, **other.columns}
        divisors = []
        for variable in self.columns.keys() & other.columns.keys():
            narrow, wide = sorted((self.columns[variable], other.columns[variable]), key=_spread)
            columns[variable] = narrow
            divisors.append(wide.spread)
        # Columns are correlated, so each further one that must match helps less.
        size /= prod(d ** (0.5**rank) for rank, d in enumerate(sorted(divisors, reverse=True)))
        for side, beside in ((self, other), (other, self)):
            if beside.columns.keys() <= side.columns.keys():
                size = min(size, side.size)
        return _capped(size, columns)

    def project(self, kept: Iterable[Variable]) -> "Rows":
        columns = {v: self.columns[v] for v in kept if v in self.columns}
        if len(columns) == len(self.columns):
            return self
        return _capped(min(self.size, prod(map(_spread, columns.values()))), columns)


def _spread(column: Column) -> float:
    return column.spread


def _capped(size: float, columns: Mapping[Variable, Column]) -> Rows:
    size = min(max(size, 1.0), 1e30)
    return Rows(size, {v: Column(min(c.spread, size), c.shares) for v, c in columns.items()})


class Estimates:
    def __init__(self, program: Program, statistics: Statistics) -> None:
        loaded = {name: _measure(s, statistics) for name, s in program.inputs.items() if s}
        self.tables = dict(loaded)
        graph, own = dependency_graph(program.rules), by_head(program.rules)
        for component in components(graph):
            for _ in range(ROUNDS if is_recursive(component, graph) else 1):
                for name in reversed(component):
                    parts = [self._conclusions(rule) for rule in own[name]]
                    self.tables[name] = _union(parts + ([loaded[name]] if name in loaded else []))

    def rows(self, atom: Atom) -> Rows:
        table = self.tables.get(atom.predicate) or Table(1, (Column(1),) * len(atom.arguments))
        size, columns = table.size, {}
        for term, column in zip(atom.arguments, table.columns, strict=True):
            if isinstance(term, Variable):
                columns[term] = column
            elif inner := variables(term):
                columns.update(dict.fromkeys(inner, Column(column.spread)))
            else:
                size *= column.shares.get(term, 1 / (10 * column.spread))
        return _capped(size, columns)

    def _conclusions(self, rule: Rule) -> Table:
        parts = [self.rows(atom) for atom in positive(rule.body)]
        rows = Rows(1, {})
        while parts:
            connected = [part for part in parts if part.columns.keys() & rows.columns.keys()]
            best = min(connected or parts, key=lambda part: rows.join(part).size)
            parts.remove(best)
            rows = rows.join(best)
        size = rows.project(variables(rule.head)).size

        def column(term: Term) -> Column:
            if not (inner := variables(term)):
                return Column(1, {term: 1})
            if isinstance(term, Variable) and term in rows.columns:
                return Column(min(size, rows.columns[term].spread), rows.columns[term].shares)
            return Column(min(size, rows.project(inner).size))

        return Table(size, tuple(map(column, rule.head.arguments)))


def _measure(slices: Sequence[Slice], statistics: Statistics) -> Table:
    size = max(1, sum(statistics.size(piece.cell) for piece in slices))
    columns = []
    for position in range(len(slices[0].columns)):
        counts: Counter[Term | None] = Counter()
        for piece in slices:
            counts[piece.pattern[position]] += statistics.size(piece.cell)
        shares = {term: count / size for term, count in counts.items() if term}
        columns.append(Column(max(1.0, statistics.spread(slices, position)), shares))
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
        spread = 1 / sum(weight**2 / column.spread for weight, column in weighted)
        columns.append(Column(min(spread, size), shares))
    return Table(size, tuple(columns))
