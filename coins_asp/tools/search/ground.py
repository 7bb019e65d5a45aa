"""A ground program, and the solver's answers on it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import clingo

OnModel = Callable[[clingo.Model], None]


class OutOfTimeError(Exception):
    """The deadline passed before the solver had an answer."""


@dataclass(frozen=True)
class GroundProgram:
    """A ground program that can be solved under assumptions, until a deadline."""

    control: clingo.Control
    deadline: Callable[[], float | None]
    """By `time.monotonic`."""

    def is_unsatisfiable(
        self,
        assumptions: Sequence[int],
        most_conflicts: int | None = None,
        on_model: OnModel | None = None,
    ) -> bool:
        """False too if the conflicts run out."""
        self._set(opt_mode="ignore", models=1, solve_limit=most_conflicts or "umax")
        return bool(self._solve(assumptions, on_model).unsatisfiable)

    def improve(self, assumptions: Sequence[int], most_conflicts: int, on_model: OnModel) -> None:
        """Each model is better than the one before."""
        self._set(opt_mode="opt", models=0, solve_limit=most_conflicts)
        self._solve(assumptions, on_model)

    def _set(self, **settings: object) -> None:
        configuration: Any = self.control.configuration.solve
        for name, value in settings.items():
            setattr(configuration, name, value)

    def _solve(self, assumptions: Sequence[int], on_model: OnModel | None) -> clingo.SolveResult:
        with self.control.solve(assumptions, on_model=on_model, async_=True) as handle:
            deadline = self.deadline()
            if not handle.wait(deadline and max(0.0, deadline - time.monotonic())):
                handle.cancel()
                raise OutOfTimeError
            result: clingo.SolveResult = handle.get()
            return result
