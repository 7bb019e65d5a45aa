"""Talking to clingo: facts and rules in, the atoms of the answer set out."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

import clingo

from coins_translator.language import Atom, Rule, columns
from coins_translator.printer import print_for_grounding

from ..runtime import memory
from ..runtime.clock import Clock
from .answers import Part, read_parts
from .bulk import passing_rows
from .calls import Calls
from .columns import Row, Table

NEEDLESS_PASSES = ()
_BATCH = 20_000
_WIDE = 8
_FEW = 100
"""So many values or atoms cost less one by one than a call of clingo does."""
_WORTH_TRIMMING = 500_000
_WORTH_HUGE_PAGES = 1_000_000
"""Facts, which lead to several times as many atoms."""
_MANY_PARTS = 500
"""Each call of clingo takes time for every predicate so far. After this many, strata are grounded
together, in ever larger groups."""


class Grounder:
    """The `Evaluator` on clingo.

    Grounding alone then decides every atom, so the ground program is not handed to clingo's
    search: that would only copy millions of facts.
    """

    def __init__(self, calls: Calls) -> None:
        self._calls, self._functions = calls, _Functions(calls)
        self._shown = _Shown()
        self._control = clingo.Control(["--warn=none"])
        self._control.register_observer(self._shown, replace=True)
        self._parts = self._helpers = self._grouped = self._size = 0
        self._waiting = ["#show."]
        self._read: dict[str, list[Part]] = {}

    def run(self, stratum: Sequence[Rule]) -> str:
        terms = self._calls.terms
        if not self._calls.keeps_all and (rows := passing_rows(stratum, self.atoms, terms)):
            self.load_rows(stratum[0].head.predicate, len(stratum[0].head.arguments), rows)
        else:
            self._ground_in_time(print_for_grounding(x, terms.__getitem__) for x in stratum)
        return ""

    def ground(self, statements: Iterable[str]) -> None:
        self._parts += 1
        part = f"part{self._parts}"
        self._control.add(part, [], "\n".join((*self._waiting, *statements)))
        self._waiting = []
        self._control.ground([(part, [])], context=self._functions)

    def _ground_in_time(self, statements: Iterable[str]) -> None:
        if self._parts < _MANY_PARTS:
            self.ground(statements)
            return
        self._waiting += statements
        if len(self._waiting) > self._grouped // 4:
            self._grouped += len(self._waiting)
            self.ground(())

    @property
    def size(self) -> int:
        """The number of atoms so far."""
        if self._waiting and self._parts < _MANY_PARTS:
            self.ground(())
        if not self._waiting:
            self._size = len(self._control.symbolic_atoms) - self._helpers
        return self._size

    def is_empty(self, atom: Atom) -> bool:
        """Whether its predicate is known to have no atoms."""
        found = self._control.symbolic_atoms.by_signature(atom.predicate, len(atom.arguments))
        return not self._waiting and next(found, None) is None

    def forget(self, name: str) -> None:
        """clingo cannot give back the memory of an atom."""

    def close(self) -> None:
        is_large = self.size > _WORTH_TRIMMING
        del self._control
        if is_large:
            memory.trim()

    def load(self, name: str, table: Table) -> None:
        self.load_rows(name, len(table.columns), table)

    def load_rows(self, name: str, arity: int, rows: Iterable[Row]) -> None:
        """One term that holds many rows parses three times as fast as the same rows as facts."""
        if not arity:
            self.ground(f"{name}." for _ in islice(rows, 1))
            return
        values = chain.from_iterable(rows)
        while batch := tuple(islice(values, arity * _BATCH)):
            width = arity * (_WIDE if len(batch) == arity * _BATCH else 1)
            if len(batch) < (_FEW if self._parts < _MANY_PARTS else _BATCH):
                fact = f"{name}({','.join(['%s'] * arity)})."
                self._waiting.append(fact * (len(batch) // arity) % batch)
                if self._parts >= _MANY_PARTS:
                    self._ground_in_time(())
                continue
            form = f"({','.join(['%s'] * width)})," * (len(batch) // width)
            self._functions.rows = clingo.parse_term(f"({form % batch})").arguments
            self.ground(self._unpacking(name, arity, width))
            if self.size > _WORTH_HUGE_PAGES:
                memory.use_huge_pages()

    def _unpacking(self, name: str, arity: int, width: int) -> list[str]:
        """Each tuple becomes a Python object on its way, so fewer and wider ones cost less."""
        names = [variable.name for variable in columns(width)]
        whole = f"({','.join(names)})"
        if width == arity:
            return [f"{name}{whole} :- {whole} = @batch()."]
        self._helpers += _BATCH // _WIDE
        helper, parts = f"batch'{self._parts}{whole}", zip(*[iter(names)] * arity, strict=True)
        rules = (f"{name}({','.join(part)}) :- {helper}." for part in parts)
        return [f"{helper} :- {whole} = @batch().", *rules]

    def atoms(self, name: str, arity: int) -> list[Part]:
        """Of a predicate that is complete. clingo shows each atom only once, so they are kept."""
        if name not in self._read:
            most = _FEW if self._parts < _MANY_PARTS else None
            if len(symbols := self._looked_up(name, arity, most)) == most:
                symbols = self.symbols(name, arity)
            batches = (symbols[start : start + _BATCH] for start in range(0, len(symbols), _BATCH))
            self._read[name] = [
                x for own in batches for x in read_parts(_arguments(own, name, arity))
            ]
        return self._read[name]

    def symbols(self, name: str, arity: int) -> list[clingo.Symbol]:
        """The atoms of a predicate that have not been asked for before."""
        self.ground([f"#show {name}/{arity}."])
        symbols, self._shown.symbols = self._shown.symbols, []
        return symbols

    def _looked_up(self, name: str, arity: int, most: int | None) -> list[clingo.Symbol]:
        if self._waiting:
            self.ground(())
        found = self._control.symbolic_atoms.by_signature(name, arity)
        return [atom.symbol for atom in islice(found, most)]


def evaluator(calls: Calls, clock: Clock) -> Grounder:
    return Grounder(calls)


def _arguments(atoms: list[clingo.Symbol], name: str, arity: int) -> list[str]:
    """Reading the text of many symbols is several times as fast as asking for their parts."""
    if not arity:
        return ["()"]
    rows = str(clingo.Tuple_(atoms))[1 + len(name) : -1].removesuffix(",").split(f",{name}")
    # A term inside an atom may have a name that begins as that of the predicate does.
    return rows if len(rows) == len(atoms) else [str(atom)[len(name) :] for atom in atoms]


class _Shown(clingo.Observer):
    def __init__(self) -> None:
        self.symbols: list[clingo.Symbol] = []

    def output_atom(self, symbol: clingo.Symbol, atom: int) -> None:
        self.symbols.append(symbol)


class _Functions:
    """Where clingo looks up what a rule calls with `@`."""

    def __init__(self, calls: Calls) -> None:
        self._calls = calls
        self.rows: list[clingo.Symbol] = []

    def batch(self) -> list[clingo.Symbol]:
        return self.rows

    def __getattr__(self, name: str) -> object:
        setattr(self, name, function := self._calls.function(name))
        return function
