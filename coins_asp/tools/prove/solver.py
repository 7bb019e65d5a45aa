"""Asking z3 whether formulas contradict each other."""

import time
from collections.abc import Sequence
from typing import NamedTuple

from ...runtime.extras import require
from .signature import Signature

require("prove", "--prove")
import z3  # noqa: E402

z3.set_param(warning=False)  # It would complain of each trigger that it cannot use.

_OPTIONS = {
    "auto_config": False,
    "delay_units": True,
    "phase_selection": 0,
    "restart_strategy": 0,
    "restart_factor": 1.5,
    "arith.solver": 2,
}
"""These suit proofs by triggers."""
_THRESHOLDS = ("qi.eager_threshold", "qi.lazy_threshold")


class Effort(NamedTuple):
    """How hard the solver tries. Its steps are counted, so a result does not depend on the load."""

    steps: int
    generations: int
    """The most weight that a chain of instances of axioms may have, each on terms of the last."""
    follows_goal: bool = True
    """Whether it splits cases by the structure of the formulas, and not by recent conflicts."""
    uses_models: bool = False
    """Whether it also instantiates quantifiers from candidate models, and not by triggers alone."""


class OutOfTimeError(Exception):
    """The deadline passed."""


class Solver:
    """Refutes sets of formulas until a deadline, which is by `time.monotonic`."""

    def __init__(self, signature: Signature, deadline: float) -> None:
        self._signature, self._deadline = signature, deadline

    def refutes(self, formulas: Sequence[str], effort: Effort) -> bool:
        """False if it cannot tell, too."""
        if (left := self._deadline - time.monotonic()) <= 0:
            raise OutOfTimeError
        solver = z3.SimpleSolver(ctx=z3.Context())
        solver.set(rlimit=effort.steps, timeout=int(min(left * 1_000 + 1, 2**31)))
        solver.set(**_OPTIONS, mbqi=effort.uses_models, case_split=3 if effort.follows_goal else 1)
        solver.set(**dict.fromkeys(_THRESHOLDS, float(effort.generations)))
        solver.from_string(self._signature.problem(formulas))
        if solver.check() == z3.unsat:
            return True
        if time.monotonic() >= self._deadline:
            raise OutOfTimeError
        return False
