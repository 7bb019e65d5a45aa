"""Time whole processes under pytest-benchmark."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import pytest

from .figures import Figures, Timing

SHARED = Path(__file__).resolve().parents[3] / "shared"
PARSE_ONLY = SHARED / "peers" / "parse_only.py"
STOPWATCH = Path(__file__).with_name("stopwatch.py")
OURS = "coins-asp"
NEEDS_DUCKDB = pytest.mark.skipif(not find_spec("duckdb"), reason="needs the extra duckdb")

Command = Sequence[str | Path]


def coins_asp(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "coins_asp", *arguments]


def solve(path: Path, profile: str | Path, *more: str, cache: bool = False) -> Command:
    options = (*more, *(() if cache else ("--no-cache",)))
    return coins_asp("solve", path, "--profile", profile, "--format", "json", *options)


def shared(name: str) -> Path:
    """A file in ../shared; the benchmark is skipped without it."""
    if not (SHARED / name).exists():
        pytest.skip(f"../shared/{name} is not there")
    return SHARED / name


class Meter:
    """pytest-benchmark's clock. It runs only while a measured process does."""

    seconds = 0.0

    @classmethod
    def read(cls) -> float:
        return cls.seconds


@dataclass
class Measure:
    """The fixture `measure`. Call it once in a benchmark."""

    benchmark: Any
    part: str
    folder: Path
    rounds: int
    limit: float
    figures: Figures | None = None

    @property
    def output(self) -> Path:
        """What the command wrote to standard output in its last round."""
        return self.folder / "output"

    @property
    def versus_output(self) -> Path:
        return self.folder / "versus"

    def __call__(
        self,
        work: str,
        command: Command,
        *,
        tool: str = OURS,
        parsing: Path | None = None,
        versus: Command | None = None,
        before: Command | None = None,
        statuses: Collection[int] = (0, 1),
        rounds: int | None = None,
        limit: float | None = None,
    ) -> Figures:
        """Run `command` for some rounds, each with an empty cache, and add a row to the table.

        The container `parsing` is parsed just before and after each round, and `versus` is run
        before it, so that they meet the machine in the same state. `before` fills the cache.
        """
        cache = self.folder / "cache"
        own: list[Timing] = []
        floors: list[Timing] = []
        others: list[Timing] = []

        def timed(command: Command, output: Path, limit: float = self.limit) -> Timing:
            timing = _run(command, output, limit, cache)
            assert timing.status is None or timing.status in statuses, command
            return timing

        def parse() -> None:
            if parsing and PARSE_ONLY.exists():
                floor = _run([sys.executable, PARSE_ONLY, parsing], Path(os.devnull), self.limit)
                assert floor.status == 0, f"{parsing} does not parse"
                floors.append(floor)

        def prepare() -> None:
            if versus:
                others.append(timed(versus, self.versus_output))
            shutil.rmtree(cache, ignore_errors=True)
            if before:
                timed(before, Path(os.devnull))
            parse()

        def run() -> None:
            is_hopeless = own and not own[-1].is_whole
            own.append(own[-1] if is_hopeless else timed(command, self.output, limit or self.limit))
            Meter.seconds += own[-1].seconds

        self.benchmark.group = self.part
        self.benchmark.pedantic(run, setup=prepare, teardown=parse, rounds=rounds or self.rounds)
        floor, other = (Timing.over(each) if each else None for each in (floors, others))
        self.figures = Figures(self.part, work, tool, Timing.over(own), floor, other)
        self.benchmark.extra_info.update(ratio=self.figures.ratio, mb=self.figures.own.megabytes)
        return self.figures


def _run(command: Command, output: Path, limit: float, cache: Path | None = None) -> Timing:
    done = subprocess.run(
        [sys.executable, "-P", STOPWATCH, str(limit), output, *command],
        # An installed package has its bytecode, so a clone must be allowed to keep its own.
        env={
            **os.environ,
            "PYTHONDONTWRITEBYTECODE": "",
            **({"XDG_CACHE_HOME": str(cache)} if cache else {}),
        },
        capture_output=True,
        text=True,
    )
    sys.stderr.write(done.stderr)
    # Python ends with status 1 after a traceback, as a validator does after violations.
    assert not done.returncode, command
    assert "Traceback" not in done.stderr, command
    return Timing(**json.loads(done.stdout))
