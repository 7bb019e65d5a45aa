"""Time spent, by phase and by step, and word of what is being done."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PHASES = ("read", "translate", "ground", "decode")


class Clock:
    def __init__(self, announce: Callable[[str], None] = lambda _: None) -> None:
        self.announce = announce
        self.within: str | None = None
        """What is being applied, while its steps are too small to name."""
        self.phases = dict.fromkeys(PHASES, 0.0)
        self.steps: defaultdict[str, float] = defaultdict(float)

    @contextmanager
    def phase(self, phase: str, step: str) -> Iterator[None]:
        step = f"applying {self.within}" if self.within else step
        self.announce(step)
        started = time.perf_counter()
        yield
        elapsed = time.perf_counter() - started
        self.phases[phase] += elapsed
        self.steps[step] += elapsed
