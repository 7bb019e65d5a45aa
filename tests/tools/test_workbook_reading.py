import json
from datetime import date, datetime

import pytest

openpyxl = pytest.importorskip("openpyxl")

ROWS = [
    ["Bridges"],
    [],
    ["name", "length", "built", "note"],
    ["A", 1.234, date(2024, 2, 1), True],
    ["B", 0.1 + 0.2, datetime(2024, 3, 1)],
    ["C", "unknown", date(2024, 4, 1)],
]


def saved(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path.name


def assessed(desk, *arguments):
    desk("quality", *arguments, "--format", "json")
    report = json.loads(desk.out)
    return report["results"][0], report["tables"][0]


@pytest.mark.parametrize("more", [(), ("--decimal", "comma", "--dates", "mdy")])
def test_numbers_and_dates_keep_their_values(desk, more):
    result, table = assessed(desk, saved(desk / "a.xlsx", Data=ROWS), *more)
    (violation,) = result["violations"]
    assert (violation["rule"], "row 6" in violation["message"]) == ("cell-type", True)
    _, length, built, _ = table["columns"]
    assert [length[x].split('"')[1] for x in ("minimum", "maximum")] == ["0.3", "1.234"]
    assert (built["type"], built["minimum"].split('"')[1]) == ("date", "2024-02-01")


def test_a_date_cell_has_no_spelling_to_get_wrong(desk):
    column = {"titles": "built", "datatype": {"base": "date", "format": "dd-MM-yyyy"}}
    (desk / "a.json").write_text(json.dumps({"tableSchema": {"columns": [column]}}))
    name = saved(desk / "a.xlsx", Data=[["built"], [date(2024, 2, 1)], ["2024-03-01"]])
    result, _ = assessed(desk, name, "--metadata", "a.json")
    assert [(x["rule"], "row 3" in x["message"]) for x in result["violations"]] == [
        ("format", True)
    ]


def test_what_was_not_read_is_said(desk):
    name = saved(desk / "a.xlsx", Data=[["a", "b"], [1, "=A2"]], More=ROWS)
    result, _ = assessed(desk, name)
    assert [x["check"] for x in result["container"]][:2] == ["other-sheets", "no-value"]
    assert result["unchecked"]
    assert assessed(desk, name, "--sheet", "more")[1]["rows"] == 3
    assert desk("quality", name, "--sheet", "Mare") == 2
    assert "Did you mean More?" in desk.err


def test_a_damaged_workbook_gives_no_verdict(desk):
    path = desk / saved(desk / "a.xlsx", Data=ROWS)
    path.write_bytes(path.read_bytes()[:-40])
    assert desk("quality", path.name) == 2
    assert "a.xlsx: the workbook is damaged" in desk.err
