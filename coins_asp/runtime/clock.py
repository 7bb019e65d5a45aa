"""Time spent and atoms made, by phase and by step, and word of what is being done."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..findings import Step

PHASES = ("read", "translate", "ground", "decode")


class Clock:
    def __init__(self, announce: Callable[[str], None] = lambda _: None) -> None:
        self.announce = announce
        self.hand_over: Callable[[bytes], None] | None = None
        """Takes a report piece by piece, if whoever waits for it wants that."""
        self.max_memory: float = math.inf
        """The bytes past which the job is stopped."""
        self.within: str | None = None
        """What is being applied, while its steps are too small to name."""
        self.phases = dict.fromkeys(PHASES, 0.0)
        self.steps: dict[str, Step] = {}

    @contextmanager
    def phase(self, phase: str, name: str) -> Iterator[Step]:
        """It is for the caller to add the atoms to the step."""
        name = f"applying {self.within}" if self.within else name
        self.announce(name)
        step, started = Step(phase), time.perf_counter()
        yield step
        elapsed = time.perf_counter() - started
        self.phases[phase] += elapsed
        total = self.steps.setdefault(name, Step("ground" if self.within else phase))
        total.remark = step.remark or total.remark
        total.seconds += elapsed
        total.atoms += step.atoms if phase == total.phase else 0
