"""Published sets of shapes, unchanged, with the results that pySHACL gives."""

from collections import Counter

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.shacl.graph import sh
from reporting import report
from support import SHARED, load_profile
from test_w3c_shacl import Graph

SETS = SHARED / "suites" / "real-shapes"
SMALL = ("dcat-ap", "vocpub", "cube-link", "science-on-schema")

pytestmark = pytest.mark.skipif(not SETS.is_dir(), reason="../shared/suites is not there")


@pytest.mark.parametrize(
    ("name", "rules"),
    [
        *((x, "repeat") for x in SMALL),
        ("vocpub", "once"),
        pytest.param("brick", "repeat", marks=pytest.mark.slow),
    ],
)
def test_results(name, rules):
    (data,), shapes = (SETS / name).glob("*.ttl"), sorted((SETS / name / "shapes").iterdir())
    profile = load_profile("none", shapes=shapes, shape_rules=rules)
    sources = Sources(data, shapes if name == "brick" else ())

    result, _ = jobs.validate(Clock(), name, sources, profile)

    _, *lines = (SETS / name / "expected.tsv").read_text().splitlines()
    columns = [
        sh(x) for x in ("focusNode", "resultPath", "sourceConstraintComponent", "resultSeverity")
    ]
    found = Graph(report("shacl", result, profile=profile).encode(), "a:").having(sh("focusNode"))

    def cell(values):
        term = "".join(values)
        return "_:" if term[:1] == "_" else term.replace(data.parent.resolve().as_uri() + "/", "")

    assert Counter("\t".join(cell(x[y]) for y in columns) for x in found) == Counter(lines)
    assert all(x.severity != "violation" for x in result.container)
