"""Tables of answers: those that still grow, and those that are finished."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations

from .bodies import Lookup, Stage, getter
from .values import Row

Goal = Row
"""A predicate, and then a pattern in which None stands for any value."""
Columns = tuple[int, ...]


class Table:
    __slots__ = ("found", "parts", "readers", "sent", "unsent", "waiting")

    def __init__(self) -> None:
        self.found: set[Row] = set()
        self.sent: list[Row] = []
        self.unsent: list[Row] = []
        self.readers: list[tuple[Lookup, Row, Table]] = []
        self.waiting: dict[Row, list[tuple[Stage, Row, Table]]] = {}
        """Those who wait for one row."""
        self.parts: dict[Columns, defaultdict[Row, Table]] = {}
        """The tables of narrower goals, by their values in some columns."""


class Run:
    """Goals that may depend on each other, and so are finished together."""

    def __init__(self, is_hasty: bool = False) -> None:
        self.is_hasty = is_hasty
        """Whether it is after one answer, and so waits for no table to be finished."""
        self.open: dict[Goal, Table] = {}
        self.new: list[Goal] = []
        self.grown: deque[Table] = deque()

    def table(self, goal: Goal) -> Table:
        """A goal that is an instance of another takes its answers from there."""
        if table := self.open.get(goal):
            return table
        for wider, columns, key in _wider_goals(goal):
            if whole := self.open.get(wider):
                if columns not in whole.parts:
                    whole.parts[columns] = defaultdict(Table)
                    self._share(whole, columns, whole.sent)
                return self.open.setdefault(goal, whole.parts[columns][key])
        self.new.append(goal)
        return self.open.setdefault(goal, Table())

    def add(self, rows: Iterable[Row], table: Table) -> None:
        if new := set(rows) - table.found:
            if not table.unsent:
                self.grown.append(table)
            table.found |= new
            table.unsent += new

    def take(self) -> tuple[Table, list[Row]]:
        """A table, and the rows that its readers have yet to see."""
        table = self.grown.popleft()
        rows, table.unsent = table.unsent, []
        table.sent += rows
        for columns in table.parts:
            self._share(table, columns, rows)
        return table, rows

    def _share(self, table: Table, columns: Columns, rows: Iterable[Row]) -> None:
        for key, alike in grouped(rows, columns).items():
            self.add(alike, table.parts[columns][key])


class Finished(dict[Goal, set[Row]]):
    def __init__(self) -> None:
        super().__init__()
        self._parts = cache(lambda goal, columns: grouped(self[goal], columns))

    def find(self, goal: Goal) -> set[Row] | None:
        """Also from the answers to a wider goal."""
        if (rows := self.get(goal)) is not None:
            return rows
        for wider, columns, key in _wider_goals(goal):
            if wider in self:
                return self.setdefault(goal, self._parts(wider, columns).get(key, set()))
        return None


def _wider_goals(goal: Goal) -> Iterator[tuple[Goal, Columns, Row]]:
    """Of a triple, in its graph. Each with the columns that it leaves open, and their values."""
    if goal[0] == "triple":
        _, graph, s, p, o = goal
        for columns in _subsets((s is not None, p is not None, o is not None)):
            wider = (
                None if 1 in columns else s,
                None if 2 in columns else p,
                None if 3 in columns else o,
            )
            yield ("triple", graph, *wider), columns, tuple([goal[x + 1] for x in columns])


@cache
def _subsets(is_known: tuple[bool, ...]) -> list[Columns]:
    known = [column for column, has in enumerate(is_known, 1) if has]
    return [x for size in range(len(known)) for x in combinations(known, size + 1)]


def grouped(rows: Iterable[Row], columns: Columns) -> dict[Row, set[Row]]:
    groups, key = defaultdict(set), getter(columns)
    for row in rows:
        groups[key(row)].add(row)
    return groups
