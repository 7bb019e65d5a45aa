import pytest
from rdflib import Graph

import coins_asp
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.sources import Sources
from receiving import GATE, OTL, OTL_HEADER, checks, delivery, write


def read(folder, *pins, **more):
    return read_delivery(Sources(folder, pins=pins, **more), lambda _: None)


def test_an_altered_copy_gives_way_and_the_finding_shows_how(desk):
    delivery(desk / "in", ":south a :Gate .", f'{OTL_HEADER} {GATE} :Gate rdfs:label "Gate" .')
    write(desk / "own/otl.ttl", OTL)
    assert desk.result("in")["conforms"]
    result = desk.result("in", "--pin", "own")
    assert (result["counts"], checks(result)) == ({"COINS-minCar": 1}, ["altered-library"])
    message = result["container"][0]["message"]
    assert "lacks 2 statements: :Gate rdfs:subClassOf [a owl:Restriction; owl:minCard" in message
    assert message.endswith('adds one statement: :Gate rdfs:label "Gate".')
    assert coins_asp.solve("in", pin="own/otl.ttl").counts == {"COINS-minCar": 1}


AWKWARD = f"""{OTL} :A owl:unionOf (:B :B :C), (:B :B :C) ; :n 1.50, 1e0, "1"^^xsd:boolean .
    :A :next _:a . _:a :next _:b . _:b :next _:a ; :n 1 . [] a owl:AllDifferent ."""


@pytest.mark.parametrize("syntax", ["xml", "nt", "turtle", "json-ld"])
def test_a_copy_that_was_only_saved_again_is_not_altered(tmp_path, syntax):
    pin, folder = write(tmp_path / "otl.ttl", AWKWARD), delivery(tmp_path / "in", "", None)
    Graph().parse(pin).serialize(folder / "bim/repository/saved.owl", syntax, encoding="utf-8")
    found = read(folder, pin)
    assert found.findings == []
    assert [x.source for x in found.dataset.library] == ["input", "pin"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("minCardinality 1", "minCardinality 0"),
        ("(:B :B :C), ", "(:B :C :B), "),
        ("(:B :B :C), ", ""),
        ("1.50", "1.51"),
        ("1.50", '"1.50"'),
        ("_:b :next _:a", "_:b :next _:b"),
        ("[] a owl:AllDifferent .", ""),
    ],
)
def test_each_change_in_the_triples_counts(tmp_path, old, new):
    folder = delivery(tmp_path / "in", "", AWKWARD.replace(old, new, 1))
    (finding,) = read(folder, write(tmp_path / "otl.ttl", AWKWARD)).findings
    assert (finding.check, finding.path) == ("altered-library", "bim/repository/otl.ttl")


def test_a_pin_supplies_an_import_before_the_library_folder(desk):
    delivery(desk / "in", ":south a :Gate .", None)
    write(desk / "shelf/otl.ttl", f"{OTL_HEADER} {GATE}")
    write(desk / "own/otl.ttl", OTL)
    write(desk / "own/other.ttl", "<urn:other> a owl:Ontology . :Pump a owl:Class .")
    (desk / "own/catalog-v001.xml").write_text(
        '<catalog xmlns="urn:catalog"><uri name="a"/></catalog>'
    )
    found = read(desk / "in", *sorted((desk / "own").iterdir()), library_folders=(desk / "shelf",))
    assert found.findings == []
    assert [x.name for x in found.dataset.library[1:]] == [str(desk / "own/otl.ttl")]


def test_renaming_the_copy_does_not_evade_the_pin(desk):
    delivery(desk / "in", ":south a :Gate .", f"<urn:mine> a owl:Ontology . {GATE}", "<urn:mine>")
    result = desk.result("in", "--pin", write(desk / "otl.ttl", OTL))
    assert (result["counts"], checks(result)) == ({"COINS-minCar": 1}, ["pin-not-imported"])


def test_pins_that_are_absent_or_disagree_give_no_verdict(desk):
    delivery(desk / "in", "")
    assert desk("solve", "in", "--pin", "own") == 2
    assert "own: the pinned library is no file" in desk.err
    write(desk / "own/a.ttl", OTL)
    write(desk / "own/b.ttl", OTL_HEADER)
    assert desk("solve", "in", "--pin", "own") == 2
    assert "pinned as <urn:otl>, and so is own/a.ttl" in desk.err


@pytest.mark.parametrize("place", ["in/bim/repository", "shelf"])
@pytest.mark.parametrize(
    ("text", "name", "resolves"),
    [
        ("@prefix : <urn:otl#> . :a :b :c .", "urn:otl", True),
        ("@prefix : <urn:otl#> . :a :b :c .", "http://www.coinsweb.nl/otl.ttl", False),
        ("<urn:a> <urn:b> <urn:c> .", "http://www.coinsweb.nl/otl.ttl", True),
        ("<urn:a> <urn:b> <urn:c> .", "urn:otl", False),
    ],
)
def test_a_library_without_a_header_has_the_official_name(tmp_path, place, text, name, resolves):
    folder = delivery(tmp_path / "in", "", None, f"<{name}>")
    (tmp_path / "shelf").mkdir()
    (tmp_path / place / "otl.ttl").write_text(text)
    found = read(folder, library_folders=(tmp_path / "shelf",)).findings
    assert [x.check for x in found] == ([] if resolves else ["unresolved-import"])
