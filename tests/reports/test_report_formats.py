"""The reports for other programs, each read back with a parser of its format."""

import csv
import io
import json
import os
import subprocess
from xml.etree import ElementTree

import pytest
from rdflib import RDF, SH, BNode, Graph, Literal, Namespace, URIRef

from coins_asp.findings import Result
from coins_asp.reports import formats, junit
from coins_asp.reports.escaping import spreadsheet_cell
from reporting import AWKWARD, FAILED, awkward, bridge, many, report
from support import (
    BRIDGE,
    COMMAND,
    EX,
    cli,
    load_profile,
    profile_named,
    validate,
    validate_path,
    write_zip,
)

OWN = Namespace("urn:coins-asp:")


def table(text):
    return list(csv.DictReader(io.StringIO(text, newline=""), strict=True))


def graph(text):
    return Graph().parse(data=text, format="turtle")


@pytest.fixture(scope="module")
def batch():
    return bridge("faulty"), FAILED, bridge("valid")


def test_csv_has_the_findings_of_json_and_a_row_for_every_input(batch):
    rows, faulty = table(report("csv", *batch)), json.loads(report("json", *batch))["results"][0]
    assert all(None not in row and None not in row.values() for row in rows)
    assert [(x["rule"], x["focus"], x["severity"], x["message"]) for x in rows[:-2]] == [
        *((x["check"], x["path"], x["severity"], x["message"]) for x in faulty["container"]),
        *((x["rule"], x["focus"], x["severity"], x["message"]) for x in faulty["violations"]),
    ]
    assert [(x["input"], x["conforms"], x["severity"]) for x in rows[-3:]] == [
        ("faulty", "false", "violation"),
        ("broken.ccr", "", "error"),
        ("valid", "true", ""),
    ]
    assert rows[-2]["message"] == FAILED.error
    assert (rows[-3]["label"], rows[-3]["cause"]) == (
        "South deck",
        "Every otl:Deck needs at least 1 otl:span",
    )
    assert rows[-3]["bindings"].startswith("property=<http://example.org/otl#span> bound=")


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        *((f"{sign}1+1", f"'{sign}1+1") for sign in "=+-@\uff1d"),
        ("  =1", "'  =1"),
        ("\t=1", "\\t=1"),
        ("a\r\n=1", "a\\r\\n=1"),
        ('a;=1; "+2', "a;'=1;' \"+2"),
        ("a=1; b-c", "a=1; b-c"),
        ("", ""),
    ],
)
def test_no_cell_is_a_formula(text, cell):
    assert spreadsheet_cell(text) == cell


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_formula_appears_whatever_the_spreadsheet_splits_on(delimiter):
    lines = io.StringIO(report("csv", awkward()), newline="")
    cells = [cell for row in csv.reader(lines, delimiter=delimiter) for cell in row]
    assert any("=1+1" in cell for cell in cells)
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_junit_has_a_suite_for_each_input_and_a_case_for_each_check(batch):
    faulty, failed, valid = suites = ElementTree.fromstring(report("junit", *batch))
    for suite in suites:
        paths = {"tests": ".", "failures": "failure", "errors": "error", "skipped": "skipped"}
        for key, path in paths.items():
            assert int(suite.get(key)) == len(suite.findall(f"testcase/{path}"))
    failures = {x.get("type"): x for x in faulty.iter("failure")}
    assert failures.keys() == {"files", "COINS-DTVC", "COINS-minCar"}
    assert failures["COINS-minCar"].get("message") == "2 violations"
    assert ':deck-south "South deck" has 0' in failures["COINS-minCar"].text
    assert "unreferenced-document" in faulty.findtext("testcase/system-out")
    assert failed.find("testcase/error").get("message").startswith("this is not a zip")
    assert [x.get("name") for x in valid] == [x.get("name") for x in faulty]
    assert not valid.findall("testcase/*")


def test_junit_passes_no_check_that_did_not_run(tmp_path):
    empty = validate_path(write_zip(tmp_path / "a.ccr", {"doc/a.txt": ""}))
    (suite,) = ElementTree.fromstring(report("junit", empty))
    assert [case[0].tag for case in suite] == ["failure", *["skipped"] * (len(suite) - 1)]

    profile = load_profile("lite", (), ["COINS-FUP"], [BRIDGE / "long-spans.lp"])
    (suite,) = ElementTree.fromstring(report("junit", validate("", "", profile), profile=profile))
    names = {case.get("name") for case in suite}
    assert {"long-span", "COINS-minCar"} <= names
    assert not {"COINS-FUP", "files"} & names


def test_junit_says_what_it_leaves_out():
    suites = ElementTree.fromstring(report("junit", many([junit.MOST_LISTED + 7])))
    (failure,) = suites.iter("failure")
    lines = failure.text.splitlines()
    assert len(lines) == junit.MOST_LISTED + 1
    assert lines[-1].startswith("... and 7 more")


def test_shacl_has_a_report_for_each_verdict(batch):
    found = graph(report("shacl", *batch))
    faulty, failed, valid = (found.value(None, OWN.input, Literal(x.input)) for x in batch)
    assert set(found.subjects(RDF.type, SH.ValidationReport)) == {faulty, valid}
    verdicts = [found.value(x, SH.conforms) for x in (faulty, failed, valid)]
    assert verdicts == [Literal(False), None, Literal(True)]
    assert found.value(failed, OWN.error) == Literal(FAILED.error)

    results = list(found.objects(faulty, SH.result))
    assert len(results) == 5
    for mandatory in (SH.focusNode, SH.resultSeverity, SH.sourceConstraintComponent):
        assert all(len(list(found.objects(x, mandatory))) == 1 for x in results)
    span = found.value(None, SH.focusNode, URIRef(f"{EX}bridge#span-2"))
    assert found.value(span, SH.resultPath) == URIRef(f"{EX}otl#length")
    assert found.value(span, SH.value) == Literal("38 m")
    assert found.value(span, SH.sourceConstraintComponent) == SH.DatatypeConstraintComponent
    assert found.value(span, SH.sourceShape) == OWN["rule:COINS-DTVC"]
    unused = found.value(None, SH.focusNode, Literal("doc/inspection.txt"))
    assert found.value(unused, SH.resultSeverity) == SH.Warning


def test_shacl_keeps_the_blank_nodes_of_two_inputs_apart():
    first = validate(":Thing a owl:Class .", "[] a :Thing .")
    found = graph(report("shacl", first, Result("second", findings=first.findings)))
    foci = set(found.objects(None, SH.focusNode))
    assert len(foci) == 2
    assert all(isinstance(focus, BNode) for focus in foci)


@pytest.mark.parametrize("form", formats.NAMES)
def test_no_format_can_steer_a_terminal(form):
    failed = Result(AWKWARD + "\udcff", f"{AWKWARD}: no.")
    text = report(form, awkward(), failed).replace("\r\n", "\n")
    assert not set(text) & set("\x00\x1b\x7f\x9b\r\u2028\u202e")


def test_json_and_shacl_keep_awkward_text_as_it_is():
    (result,) = json.loads(report("json", awkward()))["results"]
    assert result["input"] == AWKWARD
    assert Literal(AWKWARD) in set(graph(report("shacl", awkward())).objects(None, SH.value))


def test_awkward_text_adds_nothing_to_the_xml():
    suites = ElementTree.fromstring(report("junit", awkward()))
    assert {x.tag for x in suites.iter()} == {"testsuites", "testsuite", "testcase", "failure"}
    assert suites[0].get("name").startswith("=1+1\"'><img src=x")


@pytest.mark.parametrize("name", ["lite-1.01", "lite-1.01.xml"])
def test_every_format_counts_the_same_on_a_real_container(coins, name):
    profile = profile_named(coins / "profiles" / name if name.endswith(".xml") else name)
    result = validate_path(coins / "containers" / "VC_PropertyCheck.ccr", profile)
    total = len(result.findings) + len(result.container)
    assert result.findings
    assert len(table(report("csv", result, profile=profile))) == total
    assert len(list(graph(report("shacl", result, profile=profile))[: SH.result :])) == total
    in_both_orders = total + len(result.findings)
    assert report("html", result, profile=profile).count('<li class="case"') == in_both_orders
    suites = ElementTree.fromstring(report("junit", result, profile=profile))
    assert {x.get("type") for x in suites.iter("failure")} - {"files"} == set(result.counts)


def test_the_command_writes_a_report_even_without_a_verdict(tmp_path):
    done = cli("solve", tmp_path / "absent.ccr", "--format", "junit", "-o", tmp_path / "out.xml")
    assert (done.returncode, done.stdout) == (2, "")
    assert "absent.ccr" in done.stderr
    assert ElementTree.parse(tmp_path / "out.xml").find("testsuite").get("errors") == "1"


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_triples_cannot_steer_a_terminal_either(tmp_path):
    (tmp_path / "a.nt").write_text('<urn:a> <urn:b> "\\u009B2J" .')
    screen, terminal = os.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "wb") as stdout:
        subprocess.run([*COMMAND, "infer", "--all", tmp_path / "a.nt"], stdout=stdout, check=True)
        assert shown.read(100).startswith(b'<urn:a> <urn:b> "\\u009B2J" .')
