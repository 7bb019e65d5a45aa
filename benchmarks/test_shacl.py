"""Other SHACL validators on the same shapes and data, with their results compared to ours."""

import sys
from collections import Counter
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import pytest
from harness.measuring import OURS, coins_asp, shared
from harness.table import amount
from models.staff import STAFF_SHAPES, write_staff
from rdflib import SH, BNode, Graph

RUN_SHACL = Path(__file__).parent / "peers" / "run_shacl.py"
SHARE = 5 / 4
"""Of --triples, which makes 500,000 by default."""
TIMES_FASTER_THAN_PYSHACL = 10
TIMES_FASTER_ON_BRICK = 5
COMPARED = (
    *(SH.focusNode, SH.resultPath, SH.value),
    *(SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity),
)


@pytest.fixture(scope="module")
def data(tmp_path_factory, pytestconfig):
    path = tmp_path_factory.mktemp("shacl") / "staff.ttl"
    return path, write_staff(path, round(pytestconfig.option.triples * SHARE))


def results(path):
    report = Graph().parse(path, format="turtle")
    rows = ([report.value(x, name) for name in COMPARED] for x in report.objects(None, SH.result))
    return Counter(tuple("[]" if isinstance(x, BNode) else x for x in row) for row in rows)


def release_of(tool):
    try:
        return version(tool)
    except PackageNotFoundError:
        pytest.skip("needs the extra benchmarks")


@pytest.mark.parametrize(
    ("tool", "entail"), [("pySHACL", None), ("pySHACL", "rdfs"), ("pyshifty", None)]
)
def test_shacl(measure, data, tool, entail, pytestconfig):
    release = release_of(tool)
    (path, triples), inference = data, [entail] if entail else []
    options = ("--format=shacl", "--no-cache", *(f"--entail={x}" for x in inference))
    figures = measure(
        f"shapes on {triples:,} triples" + (", with RDFS" if entail else ""),
        [sys.executable, RUN_SHACL, tool.lower(), path, STAFF_SHAPES, *inference],
        tool=f"{tool} {release}",
        versus=coins_asp("solve", path, "--shapes", STAFF_SHAPES, *options),
        rounds=1 if tool == "pySHACL" else None,
        limit=pytestconfig.option.peer_limit,
    )
    compare(measure, figures, TIMES_FASTER_THAN_PYSHACL if tool == "pySHACL" else None)


def test_brick(measure, pytestconfig):
    """We repeat its rules until nothing is new, where pySHACL applies them once."""
    folder = shared("suites/real-shapes/brick")
    model, brick = folder / "g36-combined-ahu-vav.ttl", folder / "shapes" / "Brick.ttl"
    options = ("--shapes", brick, "--schema", brick, "--format=shacl", "--no-cache")
    figures = measure(
        "Brick 1.4 with its rules",
        [sys.executable, RUN_SHACL, "pyshacl", model, brick, "advanced"],
        tool=f"pySHACL {release_of('pySHACL')}",
        versus=coins_asp("solve", model, *options),
        limit=pytestconfig.option.peer_limit,
    )
    compare(measure, figures, TIMES_FASTER_ON_BRICK)


def compare(measure, figures, target):
    theirs, ours = figures.own, figures.versus
    assert ours.is_whole
    times = theirs.seconds / ours.seconds
    bound = "" if theirs.is_whole else "at least "
    of_ours = f"{amount(ours.seconds)} s and {ours.megabytes:,.0f} MB"
    figures.notes.append(f"{bound}{amount(times)} times {OURS} ({of_ours})")
    if target:
        is_met = times >= target
        verdict = "met" if is_met else "MISSED" if theirs.is_whole else "raise --peer-limit"
        figures.notes.append(f"at least {target} times: {verdict}")
    if theirs.is_whole:
        found = results(measure.versus_output)
        assert found == results(measure.output)
        figures.notes.append(f"the same results ({found.total():,})")
    else:
        figures.notes.append("results not compared")
