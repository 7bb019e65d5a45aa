"""The evaluator on DuckDB gives what clingo gives. `pytest --backend duckdb` tries all tests."""

import subprocess
import sys
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import Phase, given, settings

import coins_asp
from coins_asp.cli import solve
from coins_asp.engine import backends
from coins_asp.engine.calls import Calls
from coins_asp.engine.columns import Table, Tags
from coins_asp.engine.sql import database
from coins_asp.errors import MemoryLimitError
from coins_asp.rdf.dataset import Terms
from coins_asp.runtime import extras
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from programs import programs
from referee import check
from support import BRIDGE, ROOT, SHARED, cli, load_profile, validate, validate_path

DATA = (
    """:a :p :b, :c ; :n 3, -7, 0 . :b :p :c ; :n 2 . :c :p :a ; :name "'; DROP TABLE r0; --" ."""
)
PRELUDE = """prefix("ex", "http://example.org/").
p(X, Y) :- triple(model, X, "ex:p", Y).
n(X, N) :- triple(model, X, "ex:n", V), integer_value(V, N).
"""
IN_SQL = {
    "negation": "f(X, 0) :- p(X, _), not n(X, _).",
    "negation of a constant": 'f(X, 0) :- p(X, _), not n(_, 9), not p(X, "ex:b").',
    "two counts": "f(X, (N, M)) :- p(X, _), N = #count { Y : p(X, Y) }, M = #sum { N : n(X, _) }.",
    "a count of all": "all(N) :- N = #count { X : p(X, _) }. f(X, N) :- n(X, _), all(N).",
    "recursion": "r(X, Y) :- p(X, Y). r(X, Z) :- r(X, Y), r(Y, Z). f(X, Y) :- r(X, Y).",
    "counts": "f(X, N) :- p(X, _), N = #count { Y : p(X, Y) ; Y : p(Y, X) ; Y, 1 : n(X, Y) }.",
    "sums": "f(X, N) :- p(X, _), N = #sum { M : n(X, M) }, N < 1.",
    "division": "f(X, (7 / N, 7 \\ N, N / 2, N \\ 2, |N|, -N)) :- n(X, N).",
    "undefined": "f(X, N) :- n(X, N), not n(X, 6 / N).",
    "calls": 'f(X, @compare(V, W)) :- triple(model, X, "ex:n", V), triple(model, X, "ex:n", W).',
    "tags": "t(X, big) :- n(X, 3). t(X, N) :- n(X, N). f(X, T) :- t(X, T), T != 2.",
    "a tag after numbers": "f(X, N) :- n(X, N). f(Y, big) :- f(X, 3), p(X, Y).",
    "an empty relation": "e(X) :- n(X, N), N > 9. f(X, N) :- n(X, _), N = #count { 1 : e(X) }.",
    "propositions": "some :- n(_, 2). f(X, 1) :- p(X, _), some.",
    "text": """f(X, V) :- triple(model, X, "ex:name", V), V = "\\"'; DROP TABLE r0; --\\"".""",
}
ON_CLINGO = {
    "#max": "f(X, N) :- n(X, _), N = #max { M : n(X, M) }.",
    "many small rounds": "c(X, 0) :- n(X, 2). c(X, N + 1) :- c(X, N), N < 9. f(X, N) :- c(X, N).",
    "an order": "t(X, a) :- n(X, 3). t(X, N) :- n(X, N). f(X, T) :- t(X, T), t(X, U), T < U.",
}


def both(tmp_path, rules):
    (path := tmp_path / "own.lp").write_text(f'{PRELUDE}{rules}\nviolation("f", X, Y) :- f(X, Y).')
    profile = load_profile(path)
    expected, found = (validate("", DATA, replace(profile, backend=x)) for x in backends.BACKENDS)
    assert found.findings == expected.findings
    assert found.findings
    return " ".join(step.remark for step in found.steps.values()).strip()


@pytest.mark.parametrize("name", IN_SQL)
def test_what_sql_evaluates(tmp_path, name):
    assert both(tmp_path, IN_SQL[name]) == ""


@pytest.mark.parametrize("reason", ON_CLINGO)
def test_the_rest_runs_on_clingo_and_says_so(tmp_path, monkeypatch, reason):
    monkeypatch.setattr(database, "MOST_ROUNDS", 3)
    assert reason in both(tmp_path, ON_CLINGO[reason])


@pytest.mark.parametrize(
    ("path", "options"),
    [
        ("bridge/faulty", {"name": "lite"}),
        ("people/people.ttl", {"shapes": [BRIDGE.parent / "people/shapes.ttl"], "entail": "rdfs"}),
        ("family/family.ttl", {"constraints": [BRIDGE.parent / "family/constraints.ttl"]}),
    ],
)
def test_profiles_shapes_and_constraints(path, options):
    expected, found = (
        validate_path(BRIDGE.parent / path, load_profile(**options, backend=name))
        for name in backends.BACKENDS
    )
    assert (found.findings, found.container) == (expected.findings, expected.container)
    assert found.findings


def test_the_command_writes_the_same_report():
    expected, found = (cli("solve", BRIDGE / "faulty", f"--backend={x}") for x in backends.BACKENDS)
    assert (found.returncode, found.stdout, found.stderr) == (1, expected.stdout, "")


def test_stats_name_what_ran_on_clingo(tmp_path):
    (rules := tmp_path / "own.lp").write_text(
        'violation("f", X, N) :- triple(model, X, _, _), N = #max { Y : triple(model, X, _, Y) }.'
    )
    found = cli("solve", BRIDGE / "valid", "--rules", rules, "--backend=duckdb", "--stats")
    assert found.stderr.count("on clingo") == found.stderr.count("on clingo, for #max") == 1


@pytest.mark.parametrize("backend", backends.BACKENDS)
def test_a_large_run_on_clingo_mentions_duckdb(monkeypatch, backend):
    monkeypatch.setattr(solve, "WORTH_DUCKDB", 10)
    found = cli("solve", BRIDGE / "valid", "--backend", backend)
    assert (found.returncode, "--backend duckdb" in found.stderr) == (0, backend == "clingo")


@pytest.mark.parametrize("backend", backends.BACKENDS)
def test_so_does_one_that_meets_the_memory_limit(monkeypatch, backend):
    def read(*_):
        raise MemoryLimitError("too much.")

    monkeypatch.setattr(jobs, "read", read)
    found = cli("solve", BRIDGE / "valid", "--backend", backend)
    assert (found.returncode, "--backend duckdb" in found.stderr) == (2, backend == "clingo")


@pytest.mark.slow
def test_tables_past_the_memory_limit_go_to_disk(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (clock := Clock()).max_memory = 0
    evaluator = database.evaluator(Calls(Terms()), clock)
    column = np.arange(100_000, dtype=np.int32)
    for number in range(60):
        evaluator.load(f"p{number}", Table(len(column), [column + number] * 4, Tags()))
    assert any(path.is_file() for path in tmp_path.rglob("*"))
    ((_, columns),) = evaluator.atoms("p0", 4)
    assert np.array_equal(columns, [column] * 4)
    evaluator.close()
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@settings(max_examples=40, phases=[Phase.generate])
@given(programs())
def test_generated_programs(case):
    with patch.dict(backends.BACKENDS, clingo=backends.BACKENDS["duckdb"]):
        check(case)


@pytest.mark.slow
@pytest.mark.skipif(not (SHARED / "suites").is_dir(), reason="../shared/suites is not there")
def test_a_sample_of_the_public_suites():
    suites = [*ROOT.glob("tests/*/test_w3c_*.py"), ROOT / "tests/rules/test_entailment_suites.py"]
    options = ["--backend=duckdb", "--every=15", "-m", "", "-q", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, *sorted(suites)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-5000:]


def test_without_the_extra_it_says_what_to_install(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: name == "clingo")
    with pytest.raises(coins_asp.CoinsError, match=r"\[duckdb\]"):
        coins_asp.solve(BRIDGE / "valid", backend="duckdb")
