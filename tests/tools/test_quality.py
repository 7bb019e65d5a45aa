"""The checks on tables, their statistics and their ranking."""

import csv
import json
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import InputError
from coins_asp.messages import topic
from coins_asp.reports import formats
from coins_asp.runtime.clock import Clock
from coins_asp.tools.quality import graph, jobs, report
from coins_asp.tools.quality.layout import Dialect
from coins_asp.tools.quality.metadata import Metadata
from coins_translator.ntriples import plain_text
from support import ROOT, cli, load_profile, messages, parse, profile_named

TABLES = ROOT / "examples" / "tables"
PROFILE = profile_named("quality")


@pytest.fixture
def assess(tmp_path):
    def assess(text, *columns, profile=PROFILE, name="t.csv", **schema):
        path, metadata = tmp_path / name, tmp_path / "t.json"
        path.write_text(text, encoding="utf-8")
        metadata.write_text(json.dumps({"tableSchema": {"columns": columns, **schema}}))
        demands = Metadata(metadata) if columns else None
        return jobs.assess(Clock(), path, Sources(path), profile, demands, Dialect(), True)

    return assess


def faults(table):
    return [
        " ".join([x.rule, str(graph.row_number(x.focus)), *map(plain_text, x.values[:2])])
        for x in table.result.findings
    ]


def notes(table):
    return {x.check: x.message for x in table.result.container}


def a(datatype=None, **more):
    return {"name": "a", "datatype": datatype, **more}


def test_the_papers_string_column_that_holds_integers(assess):
    table = assess("C1\n23\n12\n", {"name": "C1", "datatype": "string", "unique": True})
    assert table.result.conforms is False
    assert messages(table.result, "text-type", PROFILE) == [
        'Column "C1" is declared to hold strings: row 2 has 23, an xsd:integer',
        'Column "C1" is declared to hold strings: row 3 has 12, an xsd:integer',
    ]


CASES = [
    ("1 2 x 2.5 3.0 007", a("integer"), ["cell-type 4 a x", "cell-type 5 a 2.5"]),
    ("127 128", a("byte"), ["cell-type 3 a 128"]),
    ("1e3 NaN x", a("number"), ["cell-type 4 a x"]),
    ("2024-02-29 2023-02-29 5", a("date"), ["cell-type 3 a 2023-02-29", "cell-type 4 a 5"]),
    ("2024-01-01 2024-01-01T10:00", a("dateTime"), []),
    ("2024 24", a("gYear"), ["cell-type 3 a 24"]),
    ("TRUE 0 ja maybe", a("boolean"), ["cell-type 5 a maybe"]),
    ("A B true", a({"base": "boolean", "format": "A|B"}), ["cell-type 4 a true"]),
    ("1 2 x", None, ["cell-type 4 a x"]),
    ("x true 2024-01-01", a("string"), ["text-type 4 a 2024-01-01"]),
    ("0123 4567", a("string"), []),
    ("x 1", a("any"), []),
    ("x y 1", None, ["mixed-text 4 a 1"]),
    ("0 1 5 6", a({"base": "int", "minimum": 1, "maximum": 5}), ["range 2 a 0", "range 5 a 6"]),
    ("0.1 0.2", a({"base": "decimal", "minExclusive": 0.1}), ["range 2 a 0.1"]),
    (
        "31-12-2023 1-1-2024",
        a({"base": "date", "maxExclusive": "2024-01-01"}),
        ["range 3 a 2024-01-01"],
    ),
    ("x xx xxx", a({"length": 2}), ["length 2 a x", "length 4 a xxx"]),
    ("1234 12345 x", a({"format": r"\d{4}|x"}), ["format 3 a 12345"]),
    (
        "20-01-2021 2022-03-18 19/4/2022 31-02-2022",
        a({"base": "date", "format": "dd-MM-yyyy"}),
        ["cell-type 5 a 31-02-2022", "format 3 a 2022-03-18", "format 4 a 19/4/2022"],
    ),
    (
        "20240318 20240319",
        a({"base": "date", "format": "yyyyMMdd", "maximum": "2024-03-18"}),
        ["range 3 a 2024-03-19"],
    ),
    (
        "2024-03-18T09:00+01 2024-03-18T09:00",
        a({"base": "dateTime", "format": "yyyy-MM-ddTHH:mmX"}),
        ["format 3 a 2024-03-18T09:00"],
    ),
    ("0930 09:30", a({"base": "time", "format": "HHmm"}), ["format 3 a 09:30"]),
    ("1 NA", a("integer", required=True, null="NA"), ["required 3 a"]),
    ("1 NA", a("integer", null=["NA"]), []),
    ("1.5 2 1.50 1.5", a(unique=True), ["duplicate 4 a 1.5", "duplicate 5 a 1.5"]),
    ("x x", a(), []),
    ("", None, ["no-rows None"]),
]


@pytest.mark.parametrize(("cells", "column", "expected"), CASES)
def test_one_column(assess, cells, column, expected):
    assert faults(assess("\n".join(["a", *cells.split()]), *filter(None, [column]))) == expected


def test_rows_that_do_not_fit_the_header(assess):
    table = assess("a,b\n1,x\n2,x,y\n3\n4,x,,\n5,y\n")
    assert faults(table) == ["long-row 3 3 2", "short-row 4 1 2"]


def test_a_key_of_two_columns(assess):
    table = assess("a,b\n1,x\n1,y\n1,x\n2,\n2,\n", a(), {"name": "b"}, primaryKey=["a", "b"])
    assert faults(table) == ['duplicate 4 a, b ["1", "x"]', "required 5 b", "required 6 b"]


def test_columns_are_matched_by_heading(assess):
    columns = a("integer", titles={"nl": ["Nummer"]}), {"name": "gone"}
    table = assess("Extra,NUMMER\nx,y\n", *columns)
    assert faults(table) == ["cell-type 2 a y", "missing-column None gone"]
    assert notes(table)["undeclared-column"] == "The metadata does not describe Extra."
    assert notes(table)["inferred-types"] == "The types of Extra are inferred."


def test_findings_come_in_the_order_of_the_rows(assess):
    table = assess("a\n" + "x\n" * 12, a("integer"))
    assert [graph.row_number(x.focus) for x in table.result.findings] == list(range(2, 14))


def test_a_declared_type_in_another_spelling_is_said(assess):
    assert not notes(assess("a\n2021-01-20\n", a("date")))
    message = notes(assess("a\n2021-01-20\n18-03-2022\n", a("date")))["no-format"]
    assert message.endswith("In row 3, 18-03-2022 was read as 2022-03-18.")
    table = assess("a\n18-Mar-22\n", a({"base": "date", "format": "dd-MMM-yy"}))
    assert notes(table)["not-checked"].endswith("format (a).")


def test_rows_between_stray_quotes_are_said_to_be_unchecked(assess):
    table = assess('id,size,name\n1,2,"plate\n2,long,bolt\n3,4,pipe 5"\n4,5,"two\nlines, here"\n')
    assert notes(table)["stray-quotes"].endswith("in row 2.")
    assert table.result.unchecked


def test_what_is_inferred_or_not_checked_is_said(assess):
    assert "types are inferred" in notes(assess("a\n1\n"))["inferred-types"]
    assert "1969 to 2068" in notes(assess("a\n31-12-99\n"))["short-years"]
    table = assess("a\n1\n", a("integr", requried=True), foreignKeys=[])
    assert notes(table)["not-checked"].endswith("foreignKeys, requried (a), datatype integr (a).")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{", "this is not JSON"),
        ("[]", "expected a JSON object"),
        ("{}", "describes no columns"),
        ('{"tableSchema": "http://example.invalid/s.json"}', "nothing is fetched"),
        ('{"tableSchema": {"columns": [1]}}', "columns cannot be 1"),
        ('{"tableSchema": {"columns": [{"required": "yes"}]}}', 'required cannot be "yes"'),
        ('{"tableSchema": {"columns": [{"name": "id"}], "primaryKey": "Id"}}', "Did you mean id?"),
        ('{"tableSchema": {"columns": [{"datatype": {"format": "("}}]}}', "no regular expression"),
        ('{"tableSchema": {"columns": [{"datatype": {"base": "int", "minimum": "x"}}]}}', "valid"),
    ],
)
def test_bad_metadata_is_refused(tmp_path, content, message):
    (tmp_path / "t.json").write_text(content)
    with pytest.raises(InputError, match=re.escape(message)):
        Metadata(tmp_path / "t.json")


def test_a_group_describes_each_table_by_its_url(tmp_path):
    (tmp_path / "s.json").write_text(json.dumps({"columns": [{"name": "b"}]}))
    tables = [{"url": "a.csv", "tableSchema": {"columns": [a()]}}, {"url": "b.csv"}]
    group = {"tables": tables, "tableSchema": "s.json", "required": True}
    (tmp_path / "t.json").write_text(json.dumps(group))
    metadata = Metadata(tmp_path / "t.json")
    columns = [metadata.schema_for(tmp_path / name).columns[0] for name in ("a.csv", "b.csv")]
    assert [(x.name, x.required) for x in columns] == [("a", True), ("b", True)]
    with pytest.raises(InputError, match=r"none of its tables have the url c\.csv"):
        metadata.schema_for(tmp_path / "c.csv")


def test_the_statistics_are_dqv_measurements(assess):
    table = assess("a,b\n10,x\n9,x\n,y\n9,x\n")
    triples = parse(report.as_rdf([table], [], "turtle"))
    get = {(subject, predicate): value for subject, predicate, value in triples}

    def measured(subject):
        about = (s for s, p, o in triples if (p, o) == (graph.iri("dqv:computedOn"), subject))
        pairs = (
            [get[x, graph.iri(f"dqv:{y}")] for y in ("isMeasurementOf", "value")] for x in about
        )
        return {metric[1:-1].rpartition(":")[2]: plain_text(value) for metric, value in pairs}

    name = table.result.input
    assert get[graph.node(name, "col=1"), graph.iri("csvw:datatype")] == graph.iri("xsd:integer")
    assert get[graph.node(name, "row=4"), graph.iri("col:b")] == '"y"'
    assert measured(graph.node(name, "col=1")) == {
        **{"completeness": "0.75", "uniqueness": "0.666666666", "minimum": "9", "maximum": "10"}
    }
    assert measured(graph.node(name)) == {
        **{"rows": "4", "completeness": "0.875", "uniqueness": "0.75"},
        **{"validity": "1", "faults": "0"},
    }


OWN_RULES = {
    "own.lp": 'violation("own", Row, (V,)) :- cell(Row, "a", V), @compare(V, 5) > 0.',
    "own.rq": "SELECT ?x ?v { ?x <urn:coins-asp:column:a> ?v FILTER(?v > 5) }",
    "own.rules": "[own: (?x <urn:coins-asp:column:a> ?v) ge(?v 6) -> (?x rb:violation error(?v))]",
}


@pytest.mark.parametrize("file", OWN_RULES)
def test_own_rules_count(assess, tmp_path, file):
    (tmp_path / file).write_text(OWN_RULES[file])
    table = assess("a\n5\n6\n", profile=load_profile("quality", rule_files=[tmp_path / file]))
    assert [graph.row_number(x.focus) for x in table.result.findings] == [3]
    assert table.statistics["validity"].lexical == "0.5"


def test_ranking(assess):
    texts = {
        "lacking": "a\n1\n2\n3\n",
        "faulty": "a,b\n1,x\n2,y\nx,z\n",
        "gaps": "a,b\n1,x\n2,y\n3,\n",
        "repeats": "a,b\n1,x\n2,y\n2,y\n",
        "short": "a,b\n1,x\n2,y\n",
        "twin": "a,b\n1,x\n2,y\n4,z\n",
        "best": "a,b\n1,x\n2,y\n3,z\n",
    }
    tables = {x: assess(text, a("integer"), {"name": "b"}).statistics for x, text in texts.items()}
    ranking = jobs.rank(Clock(), tables)
    assert [(x.rank, x.input, *[*x.better_than.items()][:1]) for x in ranking] == [
        (1, "twin", ("short", "rows")),
        (1, "best", ("short", "rows")),
        (3, "short", ("repeats", "uniqueness")),
        (4, "repeats", ("gaps", "completeness")),
        (5, "gaps", ("faulty", "validity")),
        (6, "faulty", ("lacking", "faults")),
        (7, "lacking"),
    ]


@pytest.fixture(scope="module")
def example():
    metadata, paths = Metadata(TABLES / "bridges.json"), sorted(TABLES.glob("*.csv"))
    tables = [
        jobs.assess(Clock(), x, Sources(x), PROFILE, metadata, Dialect(), False) for x in paths
    ]
    return tables, jobs.rank(Clock(), {x.result.input: x.statistics for x in tables})


@pytest.mark.parametrize("form", formats.NAMES)
def test_every_format_names_row_and_column_and_says_why(example, form):
    text = report.render(*example, PROFILE, form, False).decode()
    readers = {"json": json.loads, "junit": ElementTree.fromstring}
    readers |= {"csv": lambda x: list(csv.reader(x.splitlines(), strict=True))}
    readers |= {"shacl": lambda x: parse(x.encode())}
    assert len(readers.get(form, str)(text))
    for words in ("row 5", "length", "more of its rows have no violation (100% against 50%)"):
        assert words in text


def test_dutch(example):
    profile = replace(PROFILE, language="nl")
    text = report.render(*example, profile, "text", False).decode()
    assert 'Kolom "id" moet uniek zijn' in text
    assert "meer rijen zonder overtreding (100% tegen 50%)" in text


def test_every_check_has_a_case_words_and_a_place_in_the_manual():
    cased = {fault.split()[0] for *_, expected in CASES for fault in expected}
    rules = set(PROFILE.manifest.rules)
    assert (
        rules == cased | {"long-row", "short-row", "missing-column"} == set(PROFILE.named_rules())
    )
    assert set(topic("tables", "en")) == rules
    assert all(f"`{rule}`" in (ROOT / "docs/quality.md").read_text("utf-8") for rule in rules)


def test_the_command(tmp_path):
    rdf = tmp_path / "tables.nt"
    options = "--metadata", "bridges.json", "--format", "json", "--rdf", rdf
    done = cli("quality", "register.csv", "survey.csv", *options, cwd=TABLES)
    output = json.loads(done.stdout)
    assert done.returncode == 1
    assert output["results"][0]["counts"] == dict.fromkeys(
        ("cell-type", "duplicate", "required", "text-type"), 1
    )
    assert [(x["rank"], x["validity"]) for x in output["tables"]] == [(2, 0.5), (1, 1)]
    better = graph.node("survey.csv"), graph.iri("q:betterThan"), graph.node("register.csv")
    assert better in parse(rdf.read_bytes(), rdf.name)


def test_a_table_that_cannot_be_read_stops_only_itself(tmp_path):
    done = cli("quality", "gone.csv", TABLES / "survey.csv", "--rdf", "t.ttl", cwd=tmp_path)
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "2 inputs: 1 conforming, 1 without a verdict" in done.stdout


def test_rdf_never_overwrites_a_table(tmp_path):
    (tmp_path / "t.csv").write_text("a\n1\n")
    assert cli("quality", "t.csv", cwd=tmp_path).returncode == 0
    done = cli("quality", "t.csv", "--rdf", "t.csv", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "t.csv").read_text()) == (2, "a\n1\n")
