"""Tables as people save them read as the clean file does, or get a message that says why not."""

import re

import pytest

from coins_asp.errors import InputError
from coins_asp.tools.quality.columns import read_columns
from coins_asp.tools.quality.layout import Dialect, read_sheet
from coins_asp.tools.quality.metadata import Demands, Schema

CLEAN = 'name,length,day\nÉcluse,1250.75,2024-03-18\n"Oost, oud",7,2023-11-02\n'
DUTCH = "name;length;day\nÉcluse;1.250,75;18-03-2024\nOost, oud;7,00;2-11-2023\n"
EXPECTED = {
    "name string": ["Écluse", "Oost, oud"],
    "length decimal": ["1250.75", "7"],
    "day date": ["2024-03-18", "2023-11-02"],
}


@pytest.fixture
def read(tmp_path):
    def read(content, *demands, **options):
        path, dialect = tmp_path / "t.csv", Dialect(**options)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        columns = read_columns(read_sheet(path, dialect), Schema(list(demands)), dialect)
        return {f"{x.name} {x.datatype}": x.lexical_forms() for x in columns}

    return read


SAVED = {
    "clean": CLEAN,
    "dutch": DUTCH,
    "tabs": DUTCH.replace(";", "\t"),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": DUTCH.replace(";", "\t").replace("\n", "\r\n").encode("utf-16"),
    "cp1252": DUTCH.encode("cp1252"),
    "cr": CLEAN.replace("\n", "\r"),
    "decomposed": CLEAN.replace("É", "E\u0301"),
    "sep": f"sep=;\n{DUTCH}",
    "title": f"Bridges, 2024\n\n{DUTCH}",
    "padded title": f"Bridges;;\nExported;2024-05-01;\n;;\n{DUTCH}",
    "empty rows": DUTCH.replace("\n", "\n\n;;\n  \n"),
    "empty columns": "".join(f";{line};;\n" for line in DUTCH.splitlines()),
    "padding": 'name , length,day\n "Écluse" , 1250.75 ,2024-03-18\n"Oost, oud" ,7,2023-11-02',
    "american": 'name,length,day\nÉcluse,"1,250.75",3/18/2024\n"Oost, oud",7e0,11/2/2023\n',
    "month names": DUTCH.replace("18-03-", "18 maart ").replace("2-11-2023", "Nov 2, 2023"),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_same_as_the_clean_file(read, way):
    assert read(SAVED[way]) == EXPECTED


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a\n1,5\n2,25\n", {}, {"a decimal": ["1.5", "2.25"]}),
        ("a,b\n1.234,x\n", {}, {"a decimal": ["1.234"], "b string": ["x"]}),
        ("a;b\n1.234;0,5\n", {}, {"a integer": ["1234"], "b decimal": ["0.5"]}),
        ("a;b\n1.234;x\n", {"decimal": "."}, {"a decimal": ["1.234"], "b string": ["x"]}),
        ("a\n\u22121 234,5\n", {"delimiter": ";"}, {"a decimal": ["-1234.5"]}),
        ("a\n007\n123\n", {}, {"a string": ["007", "123"]}),
        ("a\nx\ny\n01/02/2024\n", {}, {"a string": ["x", "y", "01/02/2024"]}),
        ("a\n01/02/2024\n", {"dates": "mdy"}, {"a date": ["2024-01-02"]}),
        ("a\n01.02.2024\n05-Jan-24\n", {}, {"a date": ["2024-02-01", "2024-01-05"]}),
        ("a\n2024-01-31 1:05 PM\n", {}, {"a dateTime": ["2024-01-31T13:05:00"]}),
        ("a\n2024-01-31T10:00:00.50+0100\n", {}, {"a dateTime": ["2024-01-31T10:00:00.5+01:00"]}),
        ("a\n9:30\n", {}, {"a time": ["09:30:00"]}),
        ("a\nWAAR\nFalse\n", {}, {"a boolean": ["true", "false"]}),
        ('a\n"x\n"" ,y"\n', {}, {"a string": ['x\n" ,y']}),
        (
            "a,a,\nx,y,z\n",
            {"header_row": 1},
            {"a string": ["x"], "a (2) string": ["y"], "column 3 string": ["z"]},
        ),
        (
            "1,5;2,5\n",
            {"header_row": 0},
            {"column 1 decimal": ["1.5"], "column 2 decimal": ["2.5"]},
        ),
        ("a\nŁódź\n".encode("cp1250"), {"encoding": "cp1250"}, {"a string": ["Łódź"]}),
    ],
)
def test_spellings(read, text, options, expected):
    assert read(text, **options) == expected


def test_the_metadata_settles_a_spelling(read):
    demands = Demands("a", ["a"], "date", convention="mdy")
    assert read("a\n01.02.2024\n", demands) == {"a date": ["2024-01-02"]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a;b\nx;1.234\n", "row 2, column b: 1.234 can be 1.234 or 1234. Say which with --decimal"),
        ('a,b\nx,"1,234"\n', "1,234 can be 1234 or 1.234"),
        ("a;b\nx;1.5\ny;1,5\n", "as many values are spelt like 1.5 as the other way"),
        ("a\n\n01/02/2024\n", "row 3, column a: 01/02/2024 can be 2024-02-01 or 2024-01-02"),
        ("x,1\ny,2\n", "row 1 should be the header, but it has the value 1"),
        ('a,b\n1,x\n2,"y\n3,z\n', "row 3: a cell begins with a quote"),
        (" \n,,\n", "the file has no table"),
        (b"PK\x03\x04", "Save the table as CSV"),
        (b"a\n\xc3\xa9\n\xe9\n", "give that with --encoding"),
    ],
)
def test_what_is_ambiguous_or_broken(read, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)
