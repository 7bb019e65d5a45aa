"""The top of a program in clingo: its models, and what holds in all of them or in some."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

import clingo

from ..calls import Calls
from .well_founded import GroundRule


class GroundAtom(NamedTuple):
    symbol: clingo.Symbol
    literal: int
    is_fact: bool


class Ground:
    """A ground program. Its constraints only derive their heads, until those are forbidden."""

    def __init__(self, text: str, calls: Calls, *, keeps_rules: bool = False) -> None:
        self._control = clingo.Control(["--warn=none", "--heuristic=Domain", "--models=0"])
        recorder = _Recorder()
        self.rules = recorder.rules
        """Empty unless they are kept."""
        if keeps_rules:
            self._control.register_observer(recorder)
        self._control.add("base", [], f"{text}\n#show.")
        self._control.ground([("base", [])], context=_Functions(calls))
        self._levels = count(1)

    @property
    def size(self) -> int:
        return len(self._control.symbolic_atoms)

    def atoms(self, name: str, arity: int) -> list[GroundAtom]:
        """Those that may hold. They must be asked for before any search, which drops some."""
        found = self._control.symbolic_atoms.by_signature(name, arity)
        return [GroundAtom(x.symbol, literal, x.is_fact) for x in found if (literal := x.literal)]

    def forbid(self, literals: Iterable[int]) -> None:
        with self._control.backend() as backend:
            for literal in literals:
                backend.add_rule([], [literal])

    def models(self, among: Sequence[int]) -> Iterator[set[int]]:
        """For each model, those of some literals that hold in it."""
        with self._control.solve(yield_=True) as handle:
            for model in handle:
                yield set(filter(model.is_true, among))

    def core(self, assumed: Sequence[int]) -> list[int] | None:
        """Those of the literals that no model has together. None if some model has them all."""
        with self._control.solve(list(assumed), yield_=True) as handle:
            return None if handle.model() else list(handle.core())

    def in_all_models(self, literals: Sequence[int]) -> set[int] | None:
        """None if there is no model.

        Each model must refute one more of the literals, and is steered to refute all that it can.
        clingo's own cautious mode may take a model for each of many independent choices.
        """
        left = self._refuting(literals, must=False)
        while left and (fewer := self._refuting(left, must=True)) is not None:
            left = fewer
        return None if left is None else set(left)

    def _refuting(self, literals: Sequence[int], *, must: bool) -> list[int] | None:
        """Those of the literals that hold in a model which shuns them."""
        kinds = clingo.HeuristicType
        with self._control.backend() as backend:
            level, every = next(self._levels), backend.add_atom()
            for x in literals:
                backend.add_heuristic(
                    abs(x), kinds.False_ if x > 0 else kinds.True_, level, level, []
                )
            backend.add_rule([every], literals)
        with self._control.solve([-every] if must else [], yield_=True) as handle:
            model = handle.model()
            return list(filter(model.is_true, literals)) if model else None


def is_satisfiable(rules: Iterable[GroundRule]) -> bool:
    control = clingo.Control(["--warn=none"])
    with control.backend() as backend:
        for head, bound, body, is_choice in rules:
            backend.add_weight_rule(head, bound, body, is_choice)
    return bool(control.solve().satisfiable)


class _Recorder(clingo.Observer):
    def __init__(self) -> None:
        self.rules: list[GroundRule] = []

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.weight_rule(choice, head, len(body), [(x, 1) for x in body])

    def weight_rule(
        self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]
    ) -> None:
        self.rules.append(GroundRule(head, lower_bound, body, choice))


class _Functions:
    def __init__(self, calls: Calls) -> None:
        self._calls = calls

    def __getattr__(self, name: str) -> object:
        return self._calls.function(name)
