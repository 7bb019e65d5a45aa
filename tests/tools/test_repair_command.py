"""`coins-asp repair`: its reports, the model that it writes, and what it leaves alone."""

import json
import shutil

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import CoinsError
from coins_asp.runtime.clock import Clock
from coins_asp.tools.repair import writing
from coins_asp.tools.repair.settings import Settings
from support import BRIDGE, HEADER, cli, files_of, parse, profile_named, sources, triples

RANGE = ":p a owl:ObjectProperty ; rdfs:range :B . :B rdfs:subClassOf cbim:Concept ."


def written(given, form="text", syntax=None, **settings):
    settings = Settings(**{"alternatives": 0, **settings})
    return writing.run(Clock(), given, profile_named("lite"), settings, form, syntax)


@pytest.fixture
def bridge(tmp_path):
    return shutil.copytree(BRIDGE / "faulty", tmp_path / "bridge")


def test_the_repaired_model_conforms_and_the_input_stays(bridge, tmp_path):
    before, output = files_of(bridge), tmp_path / "repaired.rdf"
    done = cli("repair", bridge, "--complete", "--alternatives", 0, "--output", output)
    assert done.returncode == 1
    assert "the model has no violations; other faults remain" in done.stdout
    assert "missing-document  doc/inspection.pdf" in done.stdout.split("Not for the model")[1]
    assert files_of(bridge) == before

    (bridge / "bim" / "bridge.ttl").unlink()
    shutil.copy(output, bridge / "bim")
    (bridge / "doc" / "inspection.txt").rename(bridge / "doc" / "inspection.pdf")
    done = cli("repair", bridge)
    assert (done.returncode, done.stdout.splitlines()[1]) == (0, "There is nothing to repair.")


@pytest.mark.parametrize("name", ["bridge/bim/bridge.ttl", "bridge/bim/new.ttl", "new.ccr"])
def test_an_output_that_is_no_place_for_the_model_is_refused(bridge, tmp_path, name):
    before = files_of(tmp_path)
    done = cli("repair", bridge, "--output", tmp_path / name)
    assert (done.returncode, done.stdout) == (2, "")
    assert "--output" in done.stderr
    assert files_of(tmp_path) == before


def test_json():
    report = json.loads(written(Sources(BRIDGE / "faulty"), "json", alternatives=1).report)
    verdicts = [report[key] for key in ("conforms", "complete", "conforms_after", "smallest")]
    assert verdicts == [False, False, False, True]
    assert report["violations_after"] == 3
    assert [fault["check"] for fault in report["container"]] == ["missing-document"]
    group = report["groups"][0]
    span, length = "<http://example.org/bridge#span-2>", "<http://example.org/otl#length>"
    assert [(x["rule"], x["focus"]) for x in group["violations"]] == [("COINS-DTVC", span)]
    supply = {"subject": span, "predicate": length, "object": None, "count": 1}
    assert group["repair"] == {
        "remove": [[span, length, '"38 m"']],
        "add": [],
        "supply": [{**supply, "types": [], "options": []}],
        "deletes": [],
    }
    assert [(x["deletes"], x["as_small"]) for x in group["alternatives"]] == [([span], False)]


def test_the_time_limit_is_reported():
    report = written(sources(RANGE, ":x :p :y ."), time_limit=1e-9).report.decode()
    assert "No repair was found within the time limit." in report
    assert "smallest" not in report


@pytest.mark.parametrize("form", ["text", "json"])
def test_text_from_the_data_stays_text(form):
    model = r':x :p "\u001b]0;title\u0007\u009b" ; rdfs:label "\u001b[2J\nforged\u202e" .'
    report = written(sources(RANGE, model), form).report.decode()
    assert "forged" in report
    assert not any(x in report for x in ("\x1b]", "\x1b[2J", "\x07", "\x9b", "\u202e", "\nforged"))


@pytest.mark.parametrize("syntax", ["turtle", "ntriples", "rdfxml"])
def test_all_else_is_written_as_it_was_spelt(syntax):
    model = (
        r':x :p :y ; :d "01"^^xsd:int, "+1"^^xsd:integer, " a\r\n<b> "@nl, "", "ja"^^xsd:boolean .'
    )
    output = written(sources(RANGE, model), syntax=syntax).model
    assert parse(output) == triples(model + ":y a :B .")


def test_what_rdf_xml_cannot_hold_is_refused():
    with pytest.raises(CoinsError, match="RDF/XML cannot hold"):
        written(sources(RANGE, r':x :d "\u0001" .'), syntax="rdfxml")


def test_a_new_reference_to_a_missing_document_is_reported(bridge):
    shutil.copy(BRIDGE / "valid" / "bim" / "bridge.ttl", model := bridge / "bim" / "bridge.ttl")
    more = ':new cbim:filePath :path . :path a cbim:StringProperty ; cbim:datatypeValue "new.pdf" .'
    model.write_text(f"{model.read_text()}\n{HEADER}{more}")
    report = json.loads(written(Sources(bridge), "json").report)
    assert [fault["path"] for fault in report["container"]] == ["doc/new.pdf"]
    assert (report["complete"], report["conforms_after"]) == (True, False)
