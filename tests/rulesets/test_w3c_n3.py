"""The reasoner tests of the Notation3 Community Group."""

import csv

import pytest

from coins_asp.errors import ProfileError
from n3_support import canonical, closure, facts, profile_of
from support import SHARED

SUITE = SHARED / "suites" / "w3c-n3"
BASE = "https://w3c.github.io/N3/tests/N3Tests/"

FAULTY = ("cwm_string_roughly", "cwm_string_uriEncode")
"""Their expected files hold the stated triples too, and those about the wrong document."""


def cases():
    if not SUITE.exists():
        return [pytest.param(None, marks=pytest.mark.skip(reason="needs ../shared/suites"))]
    with (SUITE / "cases.tsv").open(encoding="utf-8") as file:
        return [pytest.param(row, id=row["name"]) for row in csv.DictReader(file, delimiter="\t")]


@pytest.mark.parametrize("case", cases())
def test_a_case_gives_its_result_or_is_refused(case, tmp_path):
    given, expected = ((SUITE / case[x]).read_text("utf-8") for x in ("input", "expected"))
    header = f"@base <{BASE}{case['input']}> . "
    if case["class"] == "log:outputString":
        pytest.skip("log:outputString is concluded as a triple, and nothing prints it")
    if case["class"] not in ("datalog", "log:dtlit", "log:langlit"):
        with pytest.raises(ProfileError, match=r"test.n3:\d+: .*(quoted graphs|rules that make)"):
            profile_of(tmp_path, given, header=header)
        return
    found = canonical(closure(profile_of(tmp_path, given, header=header)))
    is_faulty = case["name"] in FAULTY
    if "conclusions" in case["options"] and not is_faulty:
        stated = canonical(facts(given, BASE + case["input"]))
        found = [triple for triple in found if triple not in stated]
    assert found == canonical(facts(expected, BASE + case["input" if is_faulty else "expected"]))
