"""The optimiser is clingo on a ground program. It finds the best changes, and their effect."""

import time
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import clingo

from ..tabling.residual import Body
from .changes import Ground

Weights = Sequence[tuple[int, int]]
"""Atoms, each with what it costs if it holds."""


class Model(NamedTuple):
    true: Set[int]
    """Of the atoms that were asked about."""
    is_optimal: bool


class Optimiser:
    def __init__(self, ground: Ground, asked: Iterable[int]) -> None:
        """Only what the atoms asked about rest on is handed over."""
        asked = list(asked)
        needed = dict.fromkeys(map(abs, ground.below(asked)))
        self.choices = [atom for atom in needed if atom in ground.changes]
        self._shown = list(dict.fromkeys([*asked, *self.choices]))
        self._control = clingo.Control(["--warn=none", "--models=0"])
        self._configuration: Any = self._control.configuration
        with self._control.backend() as backend:
            self._atoms = {atom: backend.add_atom() for atom in needed}
            for atom, own in self._atoms.items():
                if atom in ground.changes:
                    backend.add_rule([own], choice=True)
                elif atom in ground.thresholds:
                    least, weighted = ground.thresholds[atom]
                    backend.add_weight_rule([own], least, self._weighted(weighted))
                for body in ground.bodies.get(atom, ()):
                    backend.add_rule([own], self._literals(body))

    def forbid(self, bodies: Iterable[Body]) -> None:
        with self._control.backend() as backend:
            for body in bodies:
                backend.add_rule([], self._literals(body))

    def minimise(self, levels: Sequence[Weights]) -> None:
        """The first level counts most."""
        with self._control.backend() as backend:
            for priority, weights in enumerate(reversed(levels)):
                backend.add_minimize(priority, self._weighted(weights))

    def outcome(self, chosen: Set[int]) -> Set[int]:
        """The atoms that hold after exactly these changes."""
        assumed = self._literals(x if x in chosen else -x for x in self.choices)
        self._configuration.solve.opt_mode = "ignore"
        with self._control.solve(assumptions=assumed, yield_=True) as models:
            return self._true(next(iter(models)))

    def best(self, assumed: Iterable[int], deadline: float) -> Model | None:
        """None if there is no model. Raises TimeoutError if none was found in time.

        Unsatisfiable cores prove an optimum soonest, but give no model until then. So the second
        half of the time goes to improving one model after another.
        """
        found: list[Set[int]] = []
        literals = self._literals(assumed)
        self._configuration.solve.opt_mode = "opt"
        for strategy, share in (("usc,k,4", 0.5), ("bb,hier", 1.0)):
            self._configuration.solver.opt_strategy = strategy
            with self._control.solve(
                assumptions=literals, on_model=lambda x: found.append(self._true(x)), async_=True
            ) as search:
                if search.wait(max(0.0, share * (deadline - time.monotonic()))):
                    return Model(found[-1], True) if found else None
                search.cancel()
        if not found:
            raise TimeoutError
        return Model(found[-1], False)

    def _true(self, model: clingo.Model) -> Set[int]:
        return {atom for atom in self._shown if model.is_true(self._atoms[atom])}

    def _literals(self, literals: Iterable[int]) -> list[int]:
        atoms: Mapping[int, int] = self._atoms
        return [atoms[x] if x > 0 else -atoms[-x] for x in literals]

    def _weighted(self, weights: Weights) -> list[tuple[int, int]]:
        literals = self._literals(literal for literal, _ in weights)
        return list(zip(literals, (weight for _, weight in weights), strict=True))
