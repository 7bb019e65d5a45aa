"""The real containers in ../shared/coins, against their expected results."""

import gzip
import json
import subprocess
import sys
from collections import defaultdict

import pytest

from coins_asp.tools.verify.graphs import generate
from support import HEADER, SHARED, cli, profile_named, validate_path, write_zip


def expected_for(profile, pattern):
    """The containers that have a result. Without any, one case remains, to be skipped."""
    found = sorted((SHARED / "coins" / "expected" / profile).glob(pattern))
    return [path.name.partition(".json")[0] for path in found] or ["absent"]


def anonymous(term):
    return "_:" if term.startswith("_:") else term


def official_rows(findings):
    """Rule and bindings as the official profile's rows, blank nodes unlabelled."""
    rows = defaultdict(list)
    for rule, bindings in findings:
        rows[rule].append(sorted((name, anonymous(term)) for name, term in bindings.items()))
    return {rule: sorted(found) for rule, found in rows.items()}


def as_expected(table):
    return official_rows((rule, row) for rule, rows in table.items() for row in rows)


def release_1_01_rows(path):
    positions = profile_named("lite-1.01").binding_positions
    return official_rows(
        (x.rule, {name: x.terms[i] for name, i in positions(x.rule, x.names).items()})
        for x in validate_path(path, "lite-1.01").findings
    )


def translated_rows(path, profile):
    findings = validate_path(path, profile).findings
    return official_rows((x.rule, dict(zip(x.names, x.values, strict=True))) for x in findings)


@pytest.mark.parametrize("name", expected_for("lite", "*.json"))
def test_lite_gives_the_expected_focus_nodes(coins, name):
    found = defaultdict(set)
    for finding in validate_path(coins / "containers" / f"{name}.ccr").findings:
        if finding.severity == "violation":
            found[finding.rule].add(anonymous(finding.focus))
    expected = json.loads((coins / "expected" / "lite" / f"{name}.json").read_bytes())
    assert found == {rule: set(nodes) for rule, nodes in expected.items()}


@pytest.mark.parametrize("name", expected_for("lite-1.01", "*.json"))
def test_release_1_01_gives_the_expected_rows(coins, name):
    expected = json.loads((coins / "expected" / "lite-1.01" / f"{name}.json").read_bytes())
    assert release_1_01_rows(coins / "containers" / f"{name}.ccr") == as_expected(expected)


@pytest.mark.slow
@pytest.mark.parametrize("translated", [False, True], ids=["built-in", "official file"])
@pytest.mark.parametrize("name", expected_for("lite-1.01", "*.json.gz"))
def test_release_1_01_gives_the_expected_rows_on_large_containers(coins, name, translated):
    profile = coins / "profiles" / "lite-1.01.xml" if translated else "lite-1.01"
    packed = (coins / "expected" / "lite-1.01" / f"{name}.json.gz").read_bytes()
    path = coins / "large" / f"{name}.ccr"
    memory = "3G" if translated else "2G"
    done = cli("solve", path, "--profile", profile, "--format=json", f"--max-memory={memory}")
    violations = json.loads(done.stdout)["results"][0]["violations"]
    found = official_rows((x["rule"], x["bindings"]) for x in violations)
    assert found == as_expected(json.loads(gzip.decompress(packed)))


OFFICIAL = {
    "lite-0.9.1": "lite-0.9.1.profile",
    "lite-0.9.60": "lite-0.9.60.xml",
    "lite-1.01": "lite-1.01.xml",
    "lite-1.01-strict-sparql": "lite-1.01.xml",
    "lite-eq-0.9": "lite-eq-0.9.profile",
}


@pytest.mark.parametrize(
    ("folder", "name"), [(x, name) for x in OFFICIAL for name in expected_for(x, "*.json")]
)
def test_an_official_profile_gives_the_expected_rows(coins, folder, name):
    profile = profile_named(coins / "profiles" / OFFICIAL[folder], strict_sparql="strict" in folder)
    found = translated_rows(coins / "containers" / f"{name}.ccr", profile)
    expected = json.loads((coins / "expected" / folder / f"{name}.json").read_bytes())
    assert found == as_expected(expected)


def test_the_official_profile_s_faults_are_pointed_out(coins):
    warnings = {
        x.check: x.message for x in profile_named(coins / "profiles/lite-1.01.xml").warnings
    }
    assert "Scm-otp tests ?range" in warnings["unbound-variable"]
    assert "COINS-dom (?domain); COINS-rng (?range)" in warnings["filter-scope"]
    done = cli("translate", coins / "profiles" / "lite-eq-with-typo.profile")
    assert done.returncode == 2
    assert "lite-eq-with-typo.profile:1202: in COINS-DTVC: syntax error" in done.stderr


@pytest.mark.slow
@pytest.mark.parametrize("profile", ["lite", "lite-eq", "full", "lite-1.01"])
def test_verify_finds_agreement_on_the_small_containers(coins, profile):
    done = cli("verify", coins / "containers", "--profile", profile)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.slow
def test_a_quarter_of_a_million_violations_make_a_short_report(coins):
    done = cli("solve", coins / "large" / "MBICOINS2.ccr", "--max-memory=2G")
    assert done.returncode == 1
    assert len(done.stdout.splitlines()) < 300


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_release_1_01_agrees_with_the_official_queries_on_generated_graphs(coins, tmp_path, seed):
    library, model = generate(seed)
    files = {"bim/model.ttl": HEADER + model, "bim/repository/library.ttl": HEADER + library}
    path = write_zip(tmp_path / "generated.ccr", files)
    peer = [sys.executable, SHARED / "peers" / "run_profile.py", "oxigraph"]
    done = subprocess.run(
        [*peer, coins / "profiles" / "lite-1.01.xml", path], capture_output=True, check=True
    )
    ours = release_1_01_rows(path)
    assert ours == translated_rows(path, profile_named(coins / "profiles" / "lite-1.01.xml"))
    # Oxigraph hides a sibling group's bindings from a plain filter, so it never fires this check.
    ours.pop("COINS-DTC", None)
    assert ours == as_expected(json.loads(done.stdout))


@pytest.mark.parametrize("profile", ["lite-eq", "full"])
def test_intersections_cause_no_false_disjointness(coins, profile):
    result = validate_path(coins / "containers" / "VC_CardinalityCheck.ccr", profile)
    assert result.counts.keys().isdisjoint({"COINS-cax-dw", "COINS-cax-adx"})
    assert result.counts["COINS-minCar"] == 3


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        ("VC2", "stray-folder", "no-model"),
        ("VC3", "several-models", "stray-file"),
        ("VC10", "coins-1", "stray-folder"),
        ("ContainerStructureError", "unreferenced-document", "stray-folder"),
        ("WOAVoorbeeld", "unresolved-import", "stray-folder"),
        ("nquad", "no-model", "stray-file"),
        ("onlywoa", "no-model", "stray-folder"),
        ("zhejiangdayuan", "unreferenced-document", "missing-document"),
    ],
)
def test_odd_containers(coins, name, present, absent):
    checks = {finding.check for finding in validate_path(coins / "odd" / f"{name}.ccr").container}
    assert present in checks
    assert absent not in checks


def test_the_library_folder_supplies_the_core_model(coins):
    result = validate_path(coins / "containers" / "Goed.ccr", folders=[coins / "libraries"])
    assert result.container == []
    assert "COINS-CCO" not in result.counts
