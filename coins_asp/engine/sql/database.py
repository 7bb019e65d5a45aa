"""The `Evaluator` on DuckDB: a predicate is a table, and a rule an INSERT."""

import os
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import count
from tempfile import TemporaryDirectory

import duckdb
import numpy as np
import psutil

from coins_translator.calls import UNBOUND
from coins_translator.language import Atom, Rdf, Rule, Tag, atoms, by_head, positive
from coins_translator.passes.cases import count_by_cases

from ...arrays import Ints
from ...errors import LimitError
from ...runtime import memory
from ...runtime.clock import Clock
from ...runtime.workers import scratch_prefix
from .. import bulk
from ..answers import Part, read_parts
from ..calls import Calls
from ..columns import Table
from ..grounder import Grounder
from .select import BeyondSqlError, Relation, Rows, select_head
from .values import FIRST_SYMBOL, Symbols

NEEDLESS_PASSES = (count_by_cases,)
MOST_ROUNDS = 60
ROWS_PER_ROUND = 2_000
"""A round costs milliseconds however little it finds. A long, thin recursion is left to clingo."""
MOST_RULES = 1_000
"""In one recursion, for the same reason."""
SHARE_OF_MEMORY = 0.5
"""Of what the limit leaves. DuckDB does not count all that it takes."""
LEAST_MEMORY = 64 * 1024**2
KEPT_FREE = "8MB"
"""What its allocator may hold on to after a task. The default is hundreds of megabytes."""
WORTH_DROPPING = 2_000
"""A table of fewer rows takes less memory than it is worth a query to give back."""
WORTH_TRIMMING = 20_000
"""After so many new rows, free memory is given back."""


@dataclass
class _Stored:
    """A relation. Its table is made with its first rows, and has 32 bits where those will do."""

    name: str
    arity: int
    size: int = 0
    with_symbols: set[int] = field(default_factory=set)
    exists: bool = False

    @property
    def table(self) -> str:
        """SQL has no table without columns, so a proposition has one that holds 0."""
        nothing = ", ".join(f"0 AS c{n}" for n in range(self.arity or 1))
        return self.name if self.size else f"(SELECT {nothing} WHERE false)"

    @property
    def relation(self) -> Relation:
        return Relation(self.table, self.with_symbols)


class Database:
    """Evaluates each stratum as SQL, semi-naively, or else hands it to clingo."""

    def __init__(self, calls: Calls, clock: Clock) -> None:
        self._calls, self._symbols, self._numbers = calls, Symbols(), count()
        self._stored: dict[str, _Stored] = {}
        self._temporary: list[_Stored] = []
        self._forgotten = 0
        self._spill = TemporaryDirectory(prefix=scratch_prefix(os.getpid()))
        memory.trim()
        left = min(clock.max_memory, psutil.virtual_memory().total)
        left -= psutil.Process().memory_info().rss
        self._limit = f"{max(SHARE_OF_MEMORY * left, LEAST_MEMORY):.0f}B"
        self._untrimmed = 0
        self._sql = duckdb.connect(
            config={
                "memory_limit": self._limit,
                "temp_directory": self._spill.name,
                "preserve_insertion_order": False,
                "allocator_flush_threshold": KEPT_FREE,
                "allocator_bulk_deallocation_flush_threshold": KEPT_FREE,
                "autoinstall_known_extensions": False,
                "autoload_known_extensions": False,
            }
        )
        self._sql.execute("SET enable_progress_bar = false")

    @property
    def size(self) -> int:
        return self._forgotten + sum(each.size for each in self._stored.values())

    def load(self, name: str, table: Table) -> None:
        stored = self._of(name, len(table.columns))
        self._append(stored, self._symbols.columns_of(table), table.size)

    def run(self, stratum: Sequence[Rule]) -> str:
        try:
            self._fixpoint(stratum)
        except BeyondSqlError as reason:
            self._on_clingo(stratum)
            return f"on clingo, for {reason}"
        return ""

    def is_empty(self, atom: Atom) -> bool:
        return not self._table_of(atom).size

    def atoms(self, name: str, arity: int) -> list[Part]:
        size, columns = self._fetch(self._of(name, arity))
        if any(size and int(column.max()) >= FIRST_SYMBOL for column in columns):
            rows = zip(*map(self._symbols.written, columns), strict=True)
            return read_parts([f"({','.join(map(str, row))})" for row in rows])
        return [Part(size, [x.astype(np.int32, copy=False) for x in columns])] if size else []

    def forget(self, name: str) -> None:
        if stored := self._stored.pop(name, None):
            self._forgotten += stored.size
            self._drop(stored)

    def close(self) -> None:
        self._sql.close()
        self._spill.cleanup()

    def relation(self, atom: Atom) -> Relation:
        return self._table_of(atom).relation

    def constant(self, term: Rdf | Tag) -> int:
        return (
            self._calls.terms[term.text] if isinstance(term, Rdf) else self._symbols.tag(term.name)
        )

    def stored(self, rows: Rows, arity: int) -> Relation:
        self._insert(stored := self._new(arity, is_temporary=True), rows)
        return stored.relation

    def results(self, function: str, arity: int, arguments: str) -> Relation:
        if not self._calls.is_pure(function):
            raise BeyondSqlError("new blank nodes, which are numbered in clingo's order")
        asked = self._execute(f"{arguments} ORDER BY ALL").fetchnumpy()
        columns = self._called(function, arity, list(map(np.asarray, asked.values())))
        stored = self._new(arity + 1, is_temporary=True)
        self._append(stored, columns, len(columns[-1]))
        return stored.relation

    def _called(self, function: str, arity: int, columns: list[Ints]) -> list[Ints]:
        """The arguments again, once for each value of the function, and then those values."""
        calls, symbols, ids = self._calls, self._symbols, self._calls.terms.numbers()
        are_terms = all(((x >= ids.start) & (x < ids.stop)).all() for x in columns)
        if are_terms and f"@{function}" in bulk.IN_BULK and not calls.keeps_all:
            number = cache(lambda x: self.constant(UNBOUND if x is None else Rdf(x)))
            values = bulk.values_of(function, columns, calls.terms)
            return [*columns, np.fromiter(map(number, values), np.int64)]
        call = calls.function(function)
        rows = [
            (*row[:arity], symbols.value(result))
            for row in zip(*(x.tolist() for x in columns), strict=True)
            for result in call(*map(symbols.symbol, row[:arity]))
        ]
        return list(np.array(rows, np.int64).reshape(-1, arity + 1).T)

    def _fixpoint(self, stratum: Sequence[Rule]) -> None:
        """A predicate gets what follows from the rows that are new since its last turn.

        The turn goes round, but stays while a predicate feeds itself. So what reads it is asked
        once for all those rows.
        """
        own = by_head(stratum)
        heads = {name: self._table_of(rules[0].head) for name, rules in own.items()}
        reads = {
            name: [x.predicate for rule in rules for x in positive(rule.body) if x.predicate in own]
            for name, rules in own.items()
        }
        if any(reads.values()) and len(stratum) > MOST_RULES:
            raise BeyondSqlError("a recursion through many rules")
        seen: dict[str, Mapping[str, int]] = {}
        turns, first, order = Counter[str](), self.size, _sources_first(reads)

        def is_due(name: str) -> bool:
            return name not in seen or any(heads[x].size > n for x, n in seen[name].items())

        while name := next(filter(is_due, order), None):
            order = order[(position := order.index(name)) :] + order[:position]
            each = [rows for rule in own[name] for rows in self._selects(rule, seen.get(name))]
            seen[name] = {other: heads[other].size for other in reads[name]}
            self._add_new(heads[name], each)
            while self._temporary:
                self._drop(self._temporary.pop())
            turns[name] += 1
            if turns[name] > MOST_ROUNDS and self.size - first < turns[name] * ROWS_PER_ROUND:
                raise BeyondSqlError("a recursion of many small rounds")

    def _selects(self, rule: Rule, seen: Mapping[str, int] | None) -> Iterator[Rows]:
        """Tables only grow, so their new rows are those past the number that was `seen`."""
        if any(map(self.is_empty, positive(rule.body))):
            return
        if seen is None:
            yield select_head(rule, self)
            return
        for position, atom in enumerate(rule.body):
            if isinstance(atom, Atom) and (old := seen.get(atom.predicate)) is not None:
                stored = self._table_of(atom)
                if old < stored.size:
                    delta = f"(FROM {stored.table} WHERE rowid >= {old})"
                    yield select_head(rule, self, (position, Relation(delta, stored.with_symbols)))

    def _add_new(self, stored: _Stored, each: Sequence[Rows]) -> None:
        if sql := " UNION ALL ".join(rows.sql for rows in each):
            if stored.size:
                same = " AND ".join(f"new.c{n} = old.c{n}" for n in range(stored.arity or 1))
                sql = f"FROM ({sql}) new ANTI JOIN {stored.table} old ON {same}"
            with_symbols = {n for rows in each for n in rows.with_symbols}
            self._insert(stored, Rows(sql, with_symbols, len(each) == 1 and each[0].is_set))

    def _on_clingo(self, stratum: Sequence[Rule]) -> None:
        grounder = Grounder(self._calls)
        used = (atom for rule in stratum for atom in (rule.head, *atoms(rule.body)))
        for name, arity in {(x.predicate, len(x.arguments)): None for x in used}:
            size, columns = self._fetch(self._of(name, arity))
            rows = zip(*map(self._symbols.written, columns), strict=True) if arity else [()] * size
            grounder.load_rows(name, arity, rows)
        grounder.run(stratum)
        for name in {rule.head.predicate: None for rule in stratum}:
            old = self._stored[name]
            self._temporary.append(old)
            stored = self._stored[name] = self._new(old.arity)
            found = grounder.symbols(name, stored.arity)
            values = [list(map(self._symbols.value, atom.arguments)) for atom in found]
            self._append(stored, list(np.array(values, np.int64).T), len(found))
        grounder.close()

    def _table_of(self, atom: Atom) -> _Stored:
        return self._of(atom.predicate, len(atom.arguments))

    def _of(self, name: str, arity: int) -> _Stored:
        if name not in self._stored:
            self._stored[name] = self._new(arity)
        return self._stored[name]

    def _new(self, arity: int, *, is_temporary: bool = False) -> _Stored:
        stored = _Stored(f"r{next(self._numbers)}", arity)
        self._temporary += [stored] * is_temporary
        return stored

    def _drop(self, stored: _Stored) -> None:
        if stored.size >= WORTH_DROPPING:
            self._execute(f"DROP TABLE {stored.name}")

    def _append(self, stored: _Stored, columns: Sequence[Ints], size: int) -> None:
        if size:
            columns = columns or [np.zeros(size, np.int32)]
            with_symbols = {n for n, x in enumerate(columns) if int(x.max()) >= FIRST_SYMBOL}
            named = {
                f"c{n}": np.ascontiguousarray(x, np.int64 if n in with_symbols else np.int32)
                for n, x in enumerate(columns)
            }
            self._sql.register("given", named)
            self._insert(stored, Rows("FROM given", with_symbols, is_set=False))
            self._sql.unregister("given")

    def _insert(self, stored: _Stored, rows: Rows) -> None:
        for n in sorted(rows.with_symbols - stored.with_symbols) if stored.exists else ():
            self._execute(f"ALTER TABLE {stored.name} ALTER c{n} TYPE BIGINT")
        into = f"INSERT INTO {stored.name}" if stored.exists else f"CREATE TABLE {stored.name} AS"
        ((added,),) = self._execute(f"{into} {rows.distinct}").fetchall()
        stored.size += added
        stored.with_symbols |= rows.with_symbols
        stored.exists = True
        self._untrimmed += added
        if self._untrimmed >= WORTH_TRIMMING:
            self._trim()

    def _trim(self) -> None:
        """NumPy and DuckDB each have an allocator, and cannot use what the other has freed."""
        memory.trim()
        # Setting the limit makes DuckDB give back what is free.
        self._execute(f"SET memory_limit = '{self._limit}'")
        self._untrimmed = 0

    def _fetch(self, stored: _Stored) -> tuple[int, list[Ints]]:
        if not stored.size:
            return 0, [np.zeros(0, np.int32)] * stored.arity
        found = self._execute(f"FROM {stored.table} ORDER BY ALL").fetchnumpy()
        return stored.size, list(map(np.asarray, found.values()))[: stored.arity]

    def _execute(self, sql: str) -> duckdb.DuckDBPyConnection:
        try:
            return self._sql.execute(sql)
        except duckdb.OutOfMemoryException:
            raise LimitError("the memory limit leaves too little, even with the disk.") from None


def _sources_first(reads: Mapping[str, Sequence[str]]) -> list[str]:
    """Each predicate after those that it reads, but where that would close a cycle."""
    order: dict[str, None] = {}
    entered, path = set(), [("", iter(reads))]
    while path:
        if name := next((x for x in path[-1][1] if x not in entered), None):
            entered.add(name)
            path.append((name, iter(reads[name])))
        else:
            order[path.pop()[0]] = None
    return list(order)[:-1]


evaluator = Database
