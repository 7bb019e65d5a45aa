"""Reading in a copy of the process changes nothing but the time."""

import os
import pickle
import subprocess
import sys
import time

import psutil
import pytest

from coins_asp.containers.coins import libraries
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.sources import Sources
from coins_asp.errors import InputError, LimitError
from coins_asp.runtime import ahead, cache
from coins_asp.runtime.process import Child
from support import BRIDGE, HEADER, profile_named, write_zip

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux reads in a copy")

MODEL = HEADER + "".join(f':s{n} :p [ :q "é {n}" ] .\n' for n in range(300))
LIBRARY = HEADER + "".join(f":C{n} :p [ :q :s{n} ], <#own> .\n" for n in range(300))
ENDINGS = {"whole": "", "odd": ":a :b <c d> .", "cut off": ":a :b"}


@pytest.fixture
def forks(monkeypatch):
    made = []
    monkeypatch.setattr(ahead, "WORTH_A_COPY", 1_000)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    monkeypatch.setattr(os, "fork", lambda fork=os.fork: made.append(fork()) or made[-1])
    yield made
    assert not any(map(psutil.pid_exists, made))


def container(folder, model="", library=""):
    files = {
        "bim/model.ttl": MODEL + model,
        "bim/repository/a.ttl": f"{HEADER}[] :p :C3 .",
        "bim/repository/b.ttl": LIBRARY + library,
        "bim/repository/c.ttl": f"{HEADER}[] :p :last .",
    }
    write_zip(folder / "in.ccr", {name: text.encode() for name, text in files.items()})
    return folder / "in.ccr"


def outcome(path):
    try:
        delivery = read_delivery(Sources(path), lambda _: None)
    except InputError as error:
        return str(error)
    files = [(x.name, list(x.triples()), x.prefixes) for x in delivery.dataset.documents]
    return delivery.dataset.terms.texts, files, delivery.findings


@pytest.mark.parametrize("is_cached", [False, True])
@pytest.mark.parametrize("library", ENDINGS)
@pytest.mark.parametrize("model", ["whole", "cut off"])
def test_a_library_is_the_same_from_a_copy(tmp_path, monkeypatch, forks, model, library, is_cached):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    expected = outcome(path := container(tmp_path, ENDINGS[model], ENDINGS[library]))
    taken, read = [], libraries.read_prepared
    monkeypatch.setattr(libraries, "read_prepared", lambda *x: taken.append(x[1]) or read(*x))
    with ahead.allowed(), cache.used(is_cached):
        assert outcome(path) == outcome(path) == expected
    assert taken == ["bim/repository/b.ttl"] * 2 * ("cut off" not in (model, library))


@pytest.mark.parametrize("failure", ["no fork", "a crash"])
def test_without_its_copy_the_process_reads_on_its_own(tmp_path, monkeypatch, forks, failure):
    def refuse():
        raise BlockingIOError

    expected = outcome(path := container(tmp_path))
    if failure == "no fork":
        monkeypatch.setattr(os, "fork", refuse)
    else:
        monkeypatch.setattr(libraries, "prepared_bytes", lambda *_: os._exit(1))
    with ahead.allowed():
        assert outcome(path) == expected


def greedy_copy(clock, mark):
    def make():
        held = b"x" * 400 * 1024**2
        time.sleep(20)
        mark.touch()
        yield held

    with ahead.made_ahead(make) as pieces:
        clock.announce(str(psutil.Process().children()[0].pid))
        return len(next(pieces))


def test_a_copy_is_held_to_the_memory_limit_and_ends_with_its_original(tmp_path):
    steps, mark = [], tmp_path / "went on"
    with pytest.raises(LimitError, match="memory limit"):
        Child(timeout=50, max_memory=300 * 1024**2, announce=steps.append).run(greedy_copy, mark)
    deadline = time.monotonic() + 10
    while is_running(int(steps[-1])):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert not mark.exists()


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_the_command_leaves_the_engine_to_its_child():
    """The two import side by side, and whichever is slower decides when the work starts."""
    code = (
        "import sys, coins_asp.cli.solve as command\n"
        "from coins_asp.rulesets.loading import ProfileSpec, load_profile\n"
        "load_profile(ProfileSpec())\n"
        "print(*sys.modules)"
    )
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "coins_asp.batch" in modules
    assert {"numpy", "pyoxigraph", "rdflib", "lark", "coins_translator.passes"}.isdisjoint(modules)


@pytest.mark.parametrize("form", ["text", "json"])
def test_the_child_leaves_the_command_line_and_the_front_ends_to_its_parent(form):
    code = (
        "import pickle, sys, coins_asp.runtime.worker\n"
        "from coins_asp.runtime.clock import Clock\n"
        "from coins_asp.tools.solve import validate\n"
        "validate(Clock(), *pickle.load(sys.stdin.buffer))\n"
        "print(*sys.modules)"
    )
    task = pickle.dumps(("bridge", Sources(BRIDGE / "faulty"), profile_named("lite"), form))
    modules = subprocess.check_output([sys.executable, "-c", code], input=task).decode().split()
    assert f"coins_asp.reports.{form}" in modules
    unwanted = {"click", "psutil", "subprocess", "rdflib", "lark", "coins_translator.lp"}
    assert unwanted.isdisjoint(modules)
