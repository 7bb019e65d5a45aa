"""The speed that the project aims at. The target against Oxigraph is in test_peers.py."""

import sys

import pytest
from harness.measuring import NEEDS_DUCKDB, coins_asp, shared, solve
from harness.results import check_planted, difference, reported, sparql_rows
from models import write_repeated

LIMITS = {"voorbeeldcontainer-6": (4, None), "MBICOINS2": (9, 1024)}
"""Times parsing, and megabytes."""
ALLOWANCE_FOR_TRANSLATING = 1.5
WITH_KNOWN_LIBRARY = 1.3
SMALL = 2.5
"""Times importing the three libraries that any run needs."""
IMPORTING = (sys.executable, "-c", "import clingo, numpy, pyoxigraph")
GROWTH, MOST_GROWTH = 10, 12
BACKENDS = ["clingo", pytest.param("duckdb", marks=NEEDS_DUCKDB)]
EQUIVALENCE_LIMITS = (12, 1.2 * 1024)
COPIES = 5
REPEATED_LIMITS = {"clingo": (7, 1.5 * 1024), "duckdb": (4, 1024)}
GENERATED_TRIPLES = 4_000_000
GENERATED_LIMITS = {"clingo": (12, 3.5 * 1024), "duckdb": (4, 1.5 * 1024)}


def aim(figures, times, megabytes):
    figures.target(f"at most {times:g} times", figures.ratio <= times)
    if megabytes:
        figures.target(f"within {megabytes / 1024:g} GB", figures.own.megabytes <= megabytes)


@pytest.mark.parametrize("edition", ["builtin", "official"])
@pytest.mark.parametrize("name", LIMITS)
def test_real(measure, name, edition):
    path = shared(f"coins/large/{name}.ccr")
    profile, allowance = "lite-1.01", 1
    if edition == "official":
        profile, allowance = shared("coins/profiles/lite-1.01.xml"), ALLOWANCE_FOR_TRANSLATING
    work = f"{name}, {getattr(profile, 'name', profile)}"
    figures = measure(work, solve(path, profile), parsing=path)
    aim(figures, *(limit and limit * allowance for limit in LIMITS[name]))
    if figures.own.is_whole:
        (expected,) = shared("coins/expected/lite-1.01").glob(f"{name}.json*")
        assert not difference(reported(measure.output), sparql_rows(expected))


@pytest.mark.parametrize("cache", ["empty", "filled"])
@pytest.mark.parametrize("name", ["VC_COINS", "starterskit4.01"])
@pytest.mark.parametrize("profile", ["lite", "lite-1.01"])
def test_small(measure, pytestconfig, profile, name, cache):
    """The second has the core model as its library. A run is short, so there are more rounds."""
    command = solve(shared(f"coins/containers/{name}.ccr"), profile, cache=True)
    figures = measure(
        f"{name}, {profile}, cache {cache}",
        command,
        versus=IMPORTING,
        before=command if cache == "filled" else None,
        rounds=5 * pytestconfig.option.rounds,
    )
    ratio = figures.own.seconds / figures.versus.seconds
    figures.notes.append(f"{ratio:.1f} times importing clingo, NumPy and pyoxigraph")
    figures.target(f"at most {SMALL} times", ratio <= SMALL)
    if profile == "lite-1.01":
        (expected,) = shared("coins/expected/lite-1.01").glob(f"{name}.json*")
        assert not difference(reported(measure.output), sparql_rows(expected))


def test_cached(measure):
    """The cache has seen only the other container."""
    path = shared("coins/large/04_PropertiesWegment_OTL21.ccr")
    other = shared("coins/large/01_NetwerkRuimteVoorbeeld_OTL21.ccr")
    figures = measure(
        f"{path.stem}, lite, library cached",
        solve(path, "lite", cache=True),
        parsing=path,
        before=solve(other, "lite", cache=True),
        versus=solve(path, "lite"),
    )
    figures.target(f"at most {WITH_KNOWN_LIBRARY} times", figures.ratio <= WITH_KNOWN_LIBRARY)
    figures.notes.append(f"{figures.versus.seconds:.1f} s without the cache")
    assert not difference(reported(measure.output), reported(measure.versus_output))


def test_equivalence(measure):
    path = shared("coins/large/MBICOINS2.ccr")
    figures = measure(f"{path.stem}, lite-eq", solve(path, "lite-eq"), parsing=path, statuses={1})
    aim(figures, *EQUIVALENCE_LIMITS)


@pytest.fixture(scope="session")
def repeated(tmp_path_factory):
    path = tmp_path_factory.mktemp("repeated") / "repeated.ccr"
    return write_repeated(shared("coins/large/MBICOINS2.ccr"), path, COPIES)


@pytest.mark.parametrize("backend", BACKENDS)
def test_repeated(measure, repeated, backend):
    figures = measure(
        f"MBICOINS2's model {COPIES} times over, lite, as text, on {backend}",
        coins_asp("solve", repeated, "--profile", "lite", "--no-cache", "--backend", backend),
        parsing=repeated,
        statuses={1},
    )
    aim(figures, *REPEATED_LIMITS[backend])


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize("profile", ["lite", "lite-1.01"])
def test_scaling(measure, generated, pytestconfig, profile, backend):
    triples, options = pytestconfig.option.triples, ("--backend", backend, "--max-memory", "8G")
    small, large = generated(triples), generated(GROWTH * triples)
    figures = measure(
        f"{GROWTH * triples:,} generated triples, {profile}, on {backend}",
        solve(large.path, profile, *options),
        parsing=large.path,
        versus=solve(small.path, profile, *options),
    )
    own, base = figures.own, figures.versus
    time, memory = own.seconds / base.seconds, own.megabytes / base.megabytes
    figures.notes.append(
        f"{time:.1f} times the time and {memory:.1f} times the memory of {triples:,} triples "
        f"({base.seconds:.1f} s, {base.megabytes:,.0f} MB)"
    )
    figures.target(f"at most {MOST_GROWTH} times that", max(time, memory) <= MOST_GROWTH)
    if profile == "lite" and GROWTH * triples == GENERATED_TRIPLES:
        aim(figures, *GENERATED_LIMITS[backend])
    if own.is_whole:
        check_planted(measure.versus_output, small.planted)
        check_planted(measure.output, large.planted)
