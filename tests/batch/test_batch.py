"""Batches on this machine."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import tracemalloc
from contextlib import suppress
from dataclasses import dataclass

import psutil
import pytest

from batch_support import ENDLESS, PATIENCE, counting_under, family_of, wait_until
from coins_asp import CoinsError
from coins_asp.batch import Work, backlog, run_batch, running
from coins_asp.batch.summary import Line, summary
from coins_asp.cli.progress import Display
from coins_asp.containers.sources import Sources
from coins_asp.reports.rendered import Rendered
from coins_asp.runtime.process import MOST_LEFT_OVER, Child
from support import BRIDGE, COMMAND, HEADER, cli, files_of, profile_named, write_zip


@pytest.fixture
def batch_of(monkeypatch):
    """Runs a batch of numbers, with a function in the place of the solver."""

    def start(function, count, jobs):
        @dataclass
        class StandIn:
            work: Work
            width: int

            def run(self, path, announce, cancelled):
                return Rendered(True, None, [function(path, cancelled)])

        monkeypatch.setattr(running, "Local", StandIn)
        work = Work(Sources, profile_named("none"), "json", Child())
        return run_batch(work, range(count), Display(count), jobs)

    return start


def test_a_slow_input_holds_up_neither_the_work_nor_the_memory(batch_of):
    last_has_run = threading.Event()

    def solve(number, _):
        if number == 0:
            assert last_has_run.wait(PATIENCE)
        if number == 199:
            last_has_run.set()
        return bytes([number]) * 1024**2

    tracemalloc.start()
    try:
        with batch_of(solve, 200, 3) as reports:
            marks = [(report.chunks[0][-1], len(report.chunks[0])) for report in reports]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert marks == [(number, 1024**2) for number in range(200)]
    assert peak < 25 * 1024**2


def test_as_many_run_at_a_time_as_were_asked_for(batch_of):
    together, active, seen = threading.Barrier(3), set(), []

    def solve(number, _):
        active.add(number)
        together.wait(PATIENCE)
        seen.append(len(active))
        active.remove(number)
        return b""

    with batch_of(solve, 12, 3) as reports:
        assert len(list(reports)) == 12
    assert max(seen) == 3


def test_an_error_is_the_report_of_its_input(batch_of):
    def solve(number, _):
        if number == 1:
            raise CoinsError("it broke.")
        return b""

    with batch_of(solve, 3, 2) as reports:
        assert [report.error for report in reports] == [None, "1: it broke.", None]


def test_leaving_early_stops_what_runs_and_starts_no_more(batch_of):
    stopped = []

    def solve(number, cancelled):
        if number:
            wait_until(cancelled)
            stopped.append(number)
        return b""

    with batch_of(solve, 50, 2) as reports:
        next(reports)
    assert sorted(stopped) == [1, 2]


def test_without_a_place_for_temporary_files_reports_wait_in_memory(monkeypatch, tmp_path):
    monkeypatch.setattr(backlog, "MOST_BYTES_IN_MEMORY", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    held, report = backlog.Backlog(), Rendered(True, None, [b"report"])
    held.put(1, report)
    assert (held.take(1), held.take(1)) == (report, None)


@pytest.mark.processes
def test_the_summary_table():
    done = cli("solve", "faulty", "valid", "missing.ccr", "--jobs=2", cwd=BRIDGE)
    assert done.stdout.splitlines()[-6:] == [
        "Input        Verdict           Violations  Warnings  Most broken",
        "faulty       does not conform           4         1  COINS-minCar",
        "valid        conforms                   0         0",
        "missing.ccr  no verdict",
        "",
        "3 inputs: 1 conforming, 1 not conforming, 1 without a verdict",
    ]


def test_names_neither_break_the_columns_nor_steer_the_terminal():
    lines = [Line("橋.ccr", False, 12345, 0, "a\nb"), Line("\x1b[31m", True, 0, 0, "")]
    assert summary(lines, "en").splitlines()[2:4] == [
        r"橋.ccr    does not conform      12,345         0  a\nb",
        r"\x1b[31m  conforms                   0         0",
    ]


def test_a_process_that_dies_fails_only_its_own_input(tmp_path):
    (tmp_path / "endless.lp").write_text(ENDLESS)
    (tmp_path / "labelled.ttl").write_text(HEADER + ':x rdfs:label "x" .')
    inputs = [BRIDGE / "valid", "labelled.ttl", BRIDGE / "faulty"]
    command = [*COMMAND, "solve", *inputs, "--rules=endless.lp", "--jobs=2", "--format=json"]

    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        try:
            wait_until(lambda: counting_under(process))[0].kill()
            results = json.loads(process.communicate(timeout=PATIENCE)[0])["results"]
        finally:
            process.kill()
    assert [result["conforms"] for result in results] == [True, None, False]
    assert results[1]["error"].startswith("labelled.ttl: the solver process ended")
    assert process.returncode == 2


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX terminal")
def test_a_terminal_shows_a_bar_and_then_the_table_if_the_report_goes_elsewhere(tmp_path):
    ours, theirs = os.openpty()
    command = [*COMMAND, "solve", "faulty", "valid", "--format=json", "-o", tmp_path / "out.json"]
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "120"}
    shown = b""
    with subprocess.Popen(command, stderr=theirs, cwd=BRIDGE, env=environment):
        os.close(theirs)
        while b"2 inputs" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert shown.index(b"1 of 2 done, 1 not conforming") < shown.index(b"Most broken")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    work = Work(Sources, profile_named("none"), "json", Child())
    batch = run_batch(work, [BRIDGE], Display(1), scheduler="tcp://127.0.0.1:0")
    with pytest.raises(CoinsError, match=r"pip install '\.\[cluster\]'"), batch:
        pass


@pytest.mark.slow
def test_memory_is_level_over_200_containers(tmp_path):
    files = files_of(BRIDGE / "faulty")
    for number in range(200):
        model = files["bim/bridge.ttl"].replace(b"/bridge#", b"/bridge-%d#" % number)
        write_zip(tmp_path / f"{number:03}.ccr", files | {"bim/bridge.ttl": model})
    own, whole = [], []
    command = [*COMMAND, "solve", tmp_path, "--jobs=2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        for line in process.stdout:
            if b": does not conform" in line:
                with suppress(psutil.NoSuchProcess):
                    own.append(psutil.Process(process.pid).memory_info().rss)
                    whole.append(own[-1] + sum(x.memory_info().rss for x in family_of(process)))
    assert line == b"200 inputs: 200 not conforming\n"
    assert max(own) - max(own[:20]) < 5 * 1024**2
    assert max(whole) < max(own) + 2 * 1.25 * MOST_LEFT_OVER
