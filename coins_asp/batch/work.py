"""What is done with each input of a batch, and the way to do it on this machine."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Protocol

from ..containers.sources import Sources
from ..engine.backends import DEFAULT_BACKEND
from ..errors import CoinsError, MemoryLimitError
from ..findings import Result
from ..messages import Message, sentences
from ..profiles import Profile
from ..reports import rendered
from ..reports.rendered import Rendered
from ..runtime.clock import Clock
from ..runtime.process import Child
from ..runtime.spool import Spool
from ..tools import solve

Announce = Callable[[str], None]
Cancelled = Callable[[], bool]


@dataclass(frozen=True)
class Work:
    sources: Callable[[Path], Sources]
    """An input with its libraries, which are the same for all."""
    profile: Profile
    form: str
    child: Child
    profiles: Mapping[Path, Profile] = field(default_factory=dict)
    """For inputs that have another profile than that."""
    more_forms: Sequence[str] = ()

    def profile_for(self, path: Path) -> Profile:
        return self.profiles.get(path, self.profile)

    def failure(self, path: Path, error: CoinsError) -> Rendered:
        advice = ""
        if isinstance(error, MemoryLimitError) and self.profile.backend == DEFAULT_BACKEND:
            advice = Message("errors.try-duckdb")
        result = Result(str(path), sentences(str(error), advice), seconds=Clock().phases)
        profile = self.profile_for(path)
        others = {x: rendered.render(result, profile, x).chunks for x in self.more_forms}
        return replace(rendered.render(result, profile, self.form), others=others)


class Runner(Protocol):
    @property
    def width(self) -> int:
        """How many inputs it can take at a time, as things stand."""

    def run(self, path: Path, announce: Announce, cancelled: Cancelled) -> Rendered:
        """Called from several threads. A `CoinsError` concerns this input alone."""


@dataclass(frozen=True)
class Local:
    """A process runs one input at a time, so that its death fails only that one."""

    work: Work
    width: int

    def run(self, path: Path, announce: Announce, cancelled: Cancelled) -> Rendered:
        work, chunks = self.work, Spool()
        child = replace(work.child, announce=announce, cancelled=cancelled, received=chunks)
        task = str(path), work.sources(path), work.profile_for(path), work.form
        return replace(child.run(solve.validate, *task, *work.more_forms), chunks=chunks)
