"""Real containers under `lite` and `lite-eq`, on either back end."""

import pytest
from harness.measuring import NEEDS_DUCKDB, shared, solve
from harness.results import reported

CONTAINERS = ("containers/VC_CardinalityCheck", "large/voorbeeldcontainer-6", "large/MBICOINS2")


@pytest.mark.parametrize("backend", ["clingo", pytest.param("duckdb", marks=NEEDS_DUCKDB)])
@pytest.mark.parametrize("profile", ["lite", "lite-eq"])
@pytest.mark.parametrize("container", CONTAINERS, ids=lambda name: name.split("/")[1])
def test_profile(measure, container, profile, backend):
    path = shared(f"coins/{container}.ccr")
    command = solve(path, profile, "--backend", backend)
    figures = measure(f"{path.stem}, {profile}, on {backend}", command, parsing=path, statuses={1})
    if figures.own.is_whole:
        figures.notes.append(f"{reported(measure.output).total():,} violations")
