"""Several reports from one run, and the workbook."""

import io
import json

import pytest

import coins_asp
from coins_asp.errors import LimitError
from coins_asp.findings import Result
from coins_asp.reports import formats, rendered
from coins_asp.runtime import extras
from coins_asp.runtime.process import Child
from receiving import delivery
from reporting import FAILED, awkward, many
from support import profile_named

SOUTH = ':south a :Gate ; rdfs:label "=1+1" .'


@pytest.fixture
def given(desk):
    return delivery(desk / "in", SOUTH).name


def text(path):
    return path.read_text("utf-8")


def test_each_extension_chooses_its_format(desk, given):
    starts = {"a.HTML": "<!DOC", "a.json": "{", "a.csv": "input,", "a.xml": "<?xml"}
    starts |= {"a.ttl": "@prefix", "a.txt": "in: does not", "a.out": "in: does not"}
    assert desk("solve", given, *(f"-o{name}" for name in starts), "-o", "-") == 1
    assert {name: text(desk / name)[: len(x)] for name, x in starts.items()} == starts
    assert all("south" in text(desk / name) for name in starts)
    assert desk.out == text(desk / "a.txt")


def test_a_format_that_is_named_wins(desk, given):
    desk("solve", given, "--format", "csv", "-o", "a.json", "-o", "b.html")
    assert text(desk / "a.json") == text(desk / "b.html")
    desk("solve", given, "--format", "csv", "-o", "a", "--format", "json", "-o", "b")
    assert (text(desk / "a")[0], text(desk / "b")[0]) == ("i", "{")
    desk("solve", given, "--format", "csv", "--format", "json")
    assert (desk.out[0], "only the last --format counts" in desk.err) == ("{", True)
    (desk / "terms.toml").write_text('format = "json"')
    desk("solve", given, "--config", "terms.toml", "-o", "c.csv")
    assert text(desk / "c.csv") == text(desk / "a")


def test_python_writes_the_same_reports(desk, given):
    desk("solve", given, "--baseline", given, "-o", "a.csv", "-o", "a.html")
    report = coins_asp.solve(given, baseline=given)
    report.write("b.csv")
    report.write("b.page", "html")
    assert (text(desk / "b.csv"), text(desk / "b.page")) == (
        text(desk / "a.csv"),
        text(desk / "a.html"),
    )


def test_a_batch_has_every_input_in_every_report(desk, given):
    assert desk("solve", given, "absent.ccr", "-o", "a.json", "-o", "a.txt") == 2
    assert [x["conforms"] for x in json.loads(text(desk / "a.json"))["results"]] == [False, None]
    assert text(desk / "a.txt").endswith("1 not conforming, 1 without a verdict\n")


@pytest.mark.parametrize("second", ["./a.json", "absent/b.html", "b.xlsx"])
def test_no_report_is_written_unless_all_can_be(desk, given, second, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    assert desk("solve", given, "-o", "a.json", "-o", second) == 2
    assert [x.name for x in desk.folder.iterdir()] == ["in"]
    assert ("the extra xlsx" in desk.err) == (second == "b.xlsx")


def opened(path):
    return pytest.importorskip("openpyxl").load_workbook(path)


def workbook(path, *results):
    pytest.importorskip("openpyxl")
    profile = profile_named("lite")
    reports = [rendered.render(result, profile, "xlsx") for result in results]
    with path.open("wb") as stream:
        formats.write(stream, "xlsx", profile, [x.input for x in results], reports)
    return opened(path)


def test_the_workbook_has_a_summary_and_findings_to_filter(desk, given):
    pytest.importorskip("openpyxl")
    delivery(desk / "first", ":east a :Gate .")
    desk("solve", given, "--baseline", "first", "--lang", "nl", "-o", "a.xlsx", "-o", "b.xlsx")
    summary, findings = opened(desk / "a.xlsx")
    assert (summary["A1"].value, summary["B1"].value) == ("Voldoet niet", "in")
    assert ("COINS-minCar", 1) in [(row[0], row[2]) for row in summary.values]
    header, new, fixed = findings.values
    assert header[:2] == ("Status", "Ernst")
    assert new[:6] == ("nieuw", "overtreding", "model", "COINS-minCar", "=1+1", ":south")
    assert (fixed[0], *fixed[-2:]) == ("opgelost", "http://example.org/east", "in")
    assert (findings.auto_filter.ref, findings.freeze_panes) == ("A1:J3", "A2")
    assert (desk / "a.xlsx").read_bytes() == (desk / "b.xlsx").read_bytes()


def test_the_workbook_is_made_within_the_limits(tmp_path):
    pytest.importorskip("openpyxl")
    profile, stream = profile_named("lite"), io.BytesIO()
    reports = [rendered.render(many([30]), profile, "xlsx")]
    with pytest.raises(LimitError, match="time limit"):
        formats.write(stream, "xlsx", profile, ["in"], reports, child=Child(timeout=0.001))
    assert not stream.getvalue()


def test_text_stays_text(tmp_path):
    names = ("#N/A", "_x0041_", "\udcff", "😀" * 20_000)
    book = workbook(tmp_path / "a.xlsx", awkward(), FAILED, *(Result(x) for x in names))
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value is not None]
    assert {cell.data_type for cell in cells if isinstance(cell.value, str)} == {"s"}
    assert book["Findings"]["I2"].value.startswith("=1+1\"'><img src=x>")
    values = {cell.value for cell in cells}
    assert {"#N/A", "_x005F_x0041_", "No verdict", "😀" * 16_381 + "[...]"} <= values


def test_the_summary_says_when_rows_do_not_fit(tmp_path, monkeypatch):
    pytest.importorskip("openpyxl")
    monkeypatch.setattr("coins_asp.reports.xlsx.workbook.MOST_ROWS", 21)
    summary, findings = workbook(tmp_path / "a.xlsx", many([30]))
    assert "has 20 of the 30 findings and leaves out 10" in summary["B1"].value
    assert findings.max_row == 21
