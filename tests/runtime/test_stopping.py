"""Ctrl-C, a full disk and a closed pipe: no process, no half-written file and no traceback."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from support import BRIDGE, COMMAND, ROOT, files_of, spawned

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /dev/full")

VALID, FAULTY = BRIDGE / "valid", BRIDGE / "faulty"
TABLE = ROOT / "examples" / "tables" / "survey.csv"
ENDLESS = 'n(0).\nn(N + 1) :- n(N).\nviolation("v", N, ()) :- n(N).\n'
ENDLESS += 'triple(model, X, "rdf:value", X) :- checked(X, _, _), n(N), N < 0.\n'
WRITERS = {
    "solve": ["solve", FAULTY],
    "batch": ["solve", VALID, FAULTY, "--jobs=2", "--format=json"],
    "html": ["solve", FAULTY, "--format=html"],
    "infer": ["infer", FAULTY],
    "query": ["query", "SELECT * { ?s ?p ?o }", FAULTY, "--entail=lite"],
    "explain": ["explain", FAULTY, "--focus", "http://example.org/bridge#deck-south"],
    "repair": ["repair", FAULTY],
    "compare": ["compare", "lite", "full", FAULTY, VALID],
    "translate": ["translate", "lite", "--with", FAULTY],
    "quality": ["quality", TABLE],
}
writers = pytest.mark.parametrize(
    "arguments",
    [
        pytest.param(arguments, id=name, marks=() if name == "batch" else pytest.mark.slow)
        for name, arguments in WRITERS.items()
    ],
)


def stopped(arguments, folder, *signals):
    """The status and the diagnostics of a run that gets these signals while it grounds."""
    (folder / "endless.lp").write_text(ENDLESS)
    command = [*COMMAND, *arguments, "--rules=endless.lp", "--output=out.ttl", "--max-memory=1G"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, cwd=folder) as process:
        children = []
        while process.poll() is None and not any(x.cpu_times().user > 0.8 for x in children):
            time.sleep(0.05)
            children = psutil.Process(process.pid).children(recursive=True)
        for number in signals:
            process.send_signal(number)
        errors = process.communicate()[1]
    _, alive = psutil.wait_procs(children, timeout=20 * (signal.SIGKILL in signals))
    assert all(child.status() == psutil.STATUS_ZOMBIE for child in alive)
    return process.returncode, errors.strip()


@writers
def test_ctrl_c(tmp_path, arguments):
    (tmp_path / "out.ttl").write_text("before")
    assert stopped(arguments, tmp_path, signal.SIGINT) == (130, "coins-asp: interrupted.")
    assert files_of(tmp_path) == {"out.ttl": b"before", "endless.lp": ENDLESS.encode()}


@pytest.mark.slow
@pytest.mark.parametrize("names", ["SIGTERM", "SIGHUP", "SIGINT SIGTERM SIGINT"])
def test_other_ways_to_be_stopped(tmp_path, names):
    signals = (getattr(signal, name) for name in names.split())
    assert stopped(WRITERS["solve"], tmp_path, *signals) == (130, "coins-asp: interrupted.")
    assert list(files_of(tmp_path)) == ["endless.lp"]


def test_being_killed_leaves_no_process_even_in_a_regex_that_never_ends(tmp_path):
    query = ["query", f'ASK {{ FILTER REGEX("{"a" * 31}!", "^(a+)+$") }}']
    assert stopped(query, tmp_path, signal.SIGKILL) == (-signal.SIGKILL, "")
    assert not (tmp_path / "out.ttl").exists()


def with_little_room():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))


@writers
def test_a_disk_that_fills_up(tmp_path, arguments):
    (tmp_path / "out.ttl").write_text("before")
    # Python would keep a compiled module that was cut off.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    done = spawned(
        *arguments, "-o", "out.ttl", cwd=tmp_path, env=environment, preexec_fn=with_little_room
    )
    assert done.returncode == 2
    assert done.stderr == "coins-asp: out.ttl: cannot write: File too large.\n"
    assert files_of(tmp_path) == {"out.ttl": b"before"}


def test_a_table_s_triples_on_a_full_disk(tmp_path):
    done = spawned("quality", TABLE, "--rdf=/dev/full", "--output", tmp_path / "out.txt")
    assert done.stderr == "coins-asp: /dev/full: cannot write: No space left on device.\n"
    assert (done.returncode, files_of(tmp_path)) == (2, {})


def into_a_closed_pipe(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    return done.returncode, done.stderr


@writers
def test_a_closed_pipe_is_quiet(arguments):
    assert into_a_closed_pipe(arguments) == (2, b"")


def test_help_into_a_closed_pipe_is_no_violation():
    assert into_a_closed_pipe(["solve", "--help"]) == (2, b"")


@pytest.mark.parametrize(
    ("arguments", "redirection", "status", "message"),
    [
        (["solve", VALID], ">/dev/full", 2, "No space left on device"),
        (["--version"], ">/dev/full", 2, "No space left on device"),
        (["solve", VALID], ">&-", 2, "standard output: cannot write"),
        (["solve", VALID], "2>&- <&-", 0, ""),
        (["solve", "--nonsense"], "2>/dev/full", 2, ""),
    ],
)
def test_streams_that_take_nothing(arguments, redirection, status, message):
    shell = ["sh", "-c", f'exec "$@" {redirection}', "sh", *COMMAND, *arguments]
    done = subprocess.run(shell, capture_output=True, text=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, bool(message))
    assert message in done.stderr
