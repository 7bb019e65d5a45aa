"""Other engines on the same work, `lite-1.01`, with their rows compared to ours."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from harness.measuring import NEEDS_DUCKDB, OURS, coins_asp, shared, solve
from harness.results import difference, nemo_rows, reported, sparql_rows
from harness.table import amount
from models import SHAPES

RUN_NEMO = Path(__file__).parent / "peers" / "run_nemo.py"
REAL = {"VC_CardinalityCheck": "containers", "voorbeeldcontainer-6": "large", "MBICOINS2": "large"}
GENERATED = {"generated-small": 1 / 40, "generated-large": 1}
"""As shares of --triples."""
INPUTS = (*REAL, *GENERATED, *SHAPES)
TARGET_INPUT, TIMES_FASTER_THAN_OXIGRAPH = "voorbeeldcontainer-6", 100
LARGE, TIMES_FASTER_THAN_NEMO = ("MBICOINS2", "generated-large"), 2
"""The target against Nemo is for these, and either back end may meet it."""


@pytest.fixture
def container(request, generated, shaped):
    """A description and a path."""
    name = request.param
    if name in REAL:
        return name, shared(f"coins/{REAL[name]}/{name}.ccr")
    if name in GENERATED:
        triples = round(request.config.option.triples * GENERATED[name])
        return f"{triples:,} generated triples", generated(triples).path
    title, written = shaped(name)
    return title, written.path


@pytest.fixture(scope="session")
def twin(tmp_path_factory):
    path = tmp_path_factory.mktemp("twin") / "twin.xml"
    subprocess.run(coins_asp("translate", "lite-1.01", "--format=xml", "-o", path), check=True)
    return path


@pytest.fixture
def race(measure, container, pytestconfig, request):
    work, path = container

    def race(tool, command, read_rows, rounds=None, backend="clingo"):
        figures = measure(
            work if backend == "clingo" else f"{work}, against {backend}",
            [sys.executable, *command],
            tool=tool,
            parsing=path,
            versus=solve(path, "lite-1.01", "--backend", backend),
            rounds=rounds,
            limit=pytestconfig.option.peer_limit,
        )
        theirs, ours = figures.own, figures.versus
        times = theirs.seconds / ours.seconds
        bound = "" if theirs.is_whole else "at least "
        of_ours = f"{amount(ours.seconds)} s and {ours.megabytes:,.0f} MB"
        if not ours.is_whole:
            figures.notes.append(f"{OURS} was stopped at {of_ours}")
        else:
            figures.notes.append(f"{bound}{amount(times)} times {OURS} ({of_ours})")
        if theirs.is_whole and times < 1:
            figures.notes.append("the peer wins")
        if work == TARGET_INPUT and tool.startswith("Oxigraph"):
            is_met = times >= TIMES_FASTER_THAN_OXIGRAPH
            verdict = "met" if is_met else "MISSED" if theirs.is_whole else "raise --peer-limit"
            figures.notes.append(f"at least {TIMES_FASTER_THAN_OXIGRAPH} times: {verdict}")
        if tool == "Nemo" and request.node.callspec.params["container"] in LARGE:
            is_met = times >= TIMES_FASTER_THAN_NEMO and ours.megabytes <= theirs.megabytes
            verdict = "met" if is_met else "MISSED" if theirs.is_whole else "raise --peer-limit"
            figures.notes.append(f"{TIMES_FASTER_THAN_NEMO} times, in no more memory: {verdict}")
        if theirs.is_whole and ours.is_whole:
            rows = reported(measure.versus_output)
            differs = difference(rows, read_rows())
            figures.notes.append(differs or f"the same rows ({rows.total():,})")
            assert not differs

    return race


@pytest.mark.skipif(not find_spec("nmo_python"), reason="needs the extra benchmarks")
@pytest.mark.parametrize(
    ("container", "backend"),
    [(x, "clingo") for x in INPUTS]
    + [pytest.param(x, "duckdb", marks=NEEDS_DUCKDB) for x in LARGE],
    indirect=["container"],
)
def test_nemo(race, container, tmp_path, backend):
    results = tmp_path / "nemo"
    race("Nemo", [RUN_NEMO, container[1], results], lambda: nemo_rows(results), backend=backend)


@pytest.mark.parametrize("container", INPUTS, indirect=True)
@pytest.mark.parametrize("engine", ["Oxigraph", "rdflib"])
def test_twin(race, measure, container, twin, engine):
    command = [shared("peers/run_profile.py"), engine.lower(), twin, container[1]]
    race(engine, command, lambda: sparql_rows(measure.output), rounds=1)


@pytest.mark.parametrize("container", [TARGET_INPUT], indirect=True)
def test_oxigraph_official(race, measure, container):
    profile = shared("coins/profiles/lite-1.01.xml")
    command = [shared("peers/run_profile.py"), "oxigraph", profile, container[1]]
    race("Oxigraph, official profile", command, lambda: sparql_rows(measure.output), rounds=1)
