"""Whole-process time of `coins-asp solve`, as a ratio to merely parsing the same container.

Each round runs the parser just before and just after the validator, so that both meet the machine
in the same state. Run with `pytest benchmarks`; the ratios are printed at the end.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"
PARSE_ONLY = SHARED / "peers" / "parse_only.py"
CONTAINERS = ("containers/VC_CardinalityCheck", "large/voorbeeldcontainer-6", "large/MBICOINS2")
ROUNDS = 3


def run(*command):
    """Seconds, exit status, and the peak memory in MB of the largest process."""
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    unit = 1024**2 if sys.platform == "darwin" else 1024
    return time.perf_counter() - started, process.returncode, usage.ru_maxrss / unit


@pytest.mark.skipif(not PARSE_ONLY.exists(), reason="the containers in ../shared are not there")
@pytest.mark.parametrize("profile", ["lite", "lite-eq", "lite-1.01", "lite-1.01.xml"])
@pytest.mark.parametrize("container", CONTAINERS, ids=lambda name: name.split("/")[1])
def test_solve(benchmark, record_property, container, profile):
    path = SHARED / "coins" / f"{container}.ccr"
    chosen = SHARED / "coins" / "profiles" / profile if profile.endswith(".xml") else profile
    floors, runs = [], []

    def parse():
        floors.append(run(PARSE_ONLY, path)[0])

    def solve():
        options = ("--profile", chosen, "--format", "json", "--no-cache")
        runs.append(run("-m", "coins_asp", "solve", path, *options))

    benchmark.pedantic(solve, setup=parse, teardown=parse, rounds=ROUNDS)
    seconds, statuses, memory = zip(*runs, strict=True)
    assert set(statuses) == {1}
    figures = {
        "seconds": round(statistics.median(seconds), 2),
        "parse_only": round(statistics.median(floors), 2),
        "ratio": round(statistics.median(seconds) / statistics.median(floors), 1),
        "peak_mb": round(max(memory)),
    }
    benchmark.extra_info.update(figures)
    record_property("figures", figures)
