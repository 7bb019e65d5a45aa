"""Partial results: what a job had found when its process was stopped at a limit."""

import pickle
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ...errors import LimitError
from ...runtime.clock import Clock
from ...runtime.process import DEFAULT_TIMEOUT, Child
from ...runtime.spool import Spool

T = TypeVar("T")
SHARE_OF_TIME = 0.9
"""A job that can stop by itself leaves the rest of the time limit for its report."""


def keep(clock: Clock, result: object) -> None:
    """Hands over the result so far, which replaces any earlier one."""
    if clock.hand_over:
        clock.hand_over(pickle.dumps(result))


def seconds_for(child: Child) -> float:
    return SHARE_OF_TIME * ((child.timeout or DEFAULT_TIMEOUT) - child.spent)


def with_partial(child: Child, run: Callable[[Child], T], stopped: Callable[[T, str], T]) -> T:
    """Runs a job. At a limit, `stopped` gets the last result that it kept, and the message."""
    kept = Spool()
    try:
        return run(replace(child, received=kept))
    except LimitError as error:
        if not kept:
            raise
        return stopped(pickle.loads(kept[-1]), str(error))
