import csv
import io
import json
from xml.etree import ElementTree

import pytest
from rdflib import Graph, URIRef

import coins_asp
from receiving import GATE, OTL, OTL_HEADER, delivery, write

EAST, WEST, SOUTH = (f":{name} a :Gate ." for name in ("east", "west", "south"))


def states(result):
    found = (*result["container"], *result["violations"], *result["fixed"])
    return sorted(f"{x['state']} {x.get('focus') or x['check']}" for x in found)


@pytest.fixture
def weeks(desk):
    (delivery(desk / "first", EAST + WEST) / "old.txt").touch()
    delivery(desk / "second", WEST + SOUTH, name="renamed.ttl")
    desk("solve", "first", "--format", "json", "-o", "first.json")
    return desk


@pytest.mark.parametrize("baseline", ["first", "first.json"])
def test_findings_are_new_known_or_fixed(weeks, baseline):
    result = weeks.result("second", "--baseline", baseline)
    assert states(result) == [
        "fixed <http://example.org/east>",
        "fixed stray-file",
        "known <http://example.org/west>",
        "new <http://example.org/south>",
    ]
    assert weeks.status == 1
    assert (weeks.result("first", "--baseline", baseline)["conforms"], weeks.status) == (False, 0)


def test_every_format_shows_the_states(weeks):
    def report(form, *more):
        weeks("solve", "second", "--baseline", "first.json", "--format", form, *more)
        return weeks.out

    for text in (report("text"), report("html"), report("text", "--by", "object")):
        assert "Since first.json: 1 new, 1 known, 2 fixed." in text
        places = [text.index(x) for x in ("Model, new", "south", "Model, known", "west", ":east")]
        assert places == sorted(places)
    assert "1 nieuw, 1 bekend, 2 opgelost" in report("text", "--lang", "nl")
    rows = csv.DictReader(io.StringIO(report("csv")))
    assert [row["state"] for row in rows] == ["new", "known", "fixed", "fixed"]
    graph = Graph().parse(data=report("shacl"))
    assert sorted(map(str, graph.objects(None, URIRef("urn:coins-asp:state")))) == ["known", "new"]
    assert len(list(graph.objects(None, URIRef("urn:coins-asp:fixed")))) == 2
    suite = ElementTree.fromstring(report("junit"))
    case = suite.find(".//*[@name='COINS-minCar']")
    assert ("south" in case.findtext("failure"), "west" in case.findtext("failure")) == (
        True,
        False,
    )
    assert "fixed: stray-file" in suite.findtext(".//*[@name='baseline']/system-out")


def test_python_has_the_states(weeks):
    report = coins_asp.solve("second", baseline="first.json")
    assert [x.state for x in report.violations] == ["new", "known"]
    on_file, on_model = report.fixed
    assert (on_file.path, on_model.focus) == ("old.txt", URIRef("http://example.org/east"))
    report = coins_asp.solve("first", baseline="first")
    assert (report.conforms, report.passes()) == (False, True)


LOCK = '[ a :Lock ; :name "{}" ; :has {} ] .'
FAULTY, SOUND = "[ a :Gate ]", "[ a :Gate ; :width 1 ]"


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (f":a :has {FAULTY} .", f":b :has {SOUND} . :a :has {SOUND}, {FAULTY} .", "known"),
        (f":a :has {FAULTY} .", f":a :has {FAULTY}, {FAULTY} .", "known new"),
        (f":a :has {FAULTY} .", f":a :has {SOUND} . :b :has {FAULTY} .", "fixed new"),
        (LOCK.format("A", FAULTY), LOCK.format("A", f"{SOUND}, {FAULTY}"), "known"),
        (LOCK.format("A", FAULTY), LOCK.format("B", FAULTY), "fixed new"),
        ("_:a a :Gate ; :has [ :has _:a ] .", "_:b :has _:a . _:a a :Gate ; :has _:b .", "known"),
    ],
)
def test_blank_nodes_are_known_by_their_structure(desk, before, after, expected):
    library = f"{OTL} :Lock rdfs:subClassOf cbim:Concept ."
    desk("solve", delivery(desk / "first", before, library), "--format", "json", "-o", "first.json")
    result = desk.result(delivery(desk / "second", after, library), "--baseline", "first.json")
    found = (
        x for x in (*result["violations"], *result["fixed"]) if x.get("rule") == "COINS-minCar"
    )
    assert " ".join(sorted(x["state"] for x in found)) == expected


def test_findings_on_files_are_known_by_what_they_are_about(desk):
    delivery(desk / "first", "", f"{OTL_HEADER} {GATE}", "<urn:otl>, <urn:a>, <urn:b>")
    delivery(desk / "second", EAST, OTL_HEADER, "<urn:otl>, <urn:b>, <urn:c>", "renamed.ttl")
    pin = "--pin", write(desk / "otl.ttl", OTL)
    desk("solve", "first", *pin, "--lang", "nl", "--format", "json", "-o", "first.json")
    assert states(desk.result("second", *pin, "--baseline", "first.json")) == [
        "fixed altered-library",
        "fixed unresolved-import",
        "known unresolved-import",
        "new <http://example.org/east>",
        "new altered-library",
        "new unresolved-import",
    ]


def test_what_was_not_checked_is_not_fixed(weeks):
    result = weeks.result("first", "--baseline", "first.json", "--without-rule", "COINS-minCar")
    assert result["fixed"] == []
    (weeks / "second/bim/renamed.ttl").unlink()
    assert weeks.result("second", "--baseline", "first.json")["fixed"] == []


def test_a_batch_is_matched_by_name_and_an_older_report_will_do(weeks):
    weeks("solve", "first", "second", "--format", "json")
    report = json.loads(weeks.out)
    for result in report["results"]:
        del result["provenance"]
    (weeks / "both.json").write_text(json.dumps(report), encoding="utf-16")
    assert weeks("solve", "first", weeks / "second", "--baseline", "both.json") == 0
    assert weeks("solve", delivery(weeks / "third", WEST), "--baseline", "both.json") == 1
    assert "none has this name" in weeks.out


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[:200],
        lambda text: text.replace('"focus"', '"other"'),
        lambda text: text.replace('"severity": "violation"', '"severity": 1'),
        lambda text: text.replace('"format_version": 1', '"format_version": 2'),
        lambda text: '[] <urn:coins-asp:input> "first" .',
        lambda text: "<!DOCTYPE html><html></html>",
    ],
)
def test_a_baseline_that_cannot_be_read_gives_no_verdict(weeks, damage):
    (weeks / "first.json").write_text(damage((weeks / "first.json").read_text()))
    assert weeks("solve", "second", "--baseline", "first.json") == 2
    assert "the baseline cannot be used: first.json" in weeks.err
