"""`query`, and the corners of SPARQL that the W3C suite leaves open."""

import json

import pytest

from coins_asp import ProfileError
from support import BRIDGE, EX, HEADER, PROLOGUE, answer, cli, parse, short, triples

DATA = ':a :p 3, 10 ; :q :b . :b :p 3, "x" ; :q :c . :c :p 2.5 .'


def table(query, data=DATA):
    return [
        " ".join(short(term) if term else "-" for term in row) for row in answer(query, data).rows
    ]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT ?v { :a :p ?v } ORDER BY DESC(?v)", ["10", "3"]),
        ("SELECT ?s { ?s :p 3 . ?s :p ?v } ORDER BY ?s LIMIT 2 OFFSET 1", [":a", ":b"]),
        ("SELECT * { { SELECT ?s { ?s :p [] } ORDER BY ?s LIMIT 3 } }", [":a", ":a", ":b"]),
        (
            "SELECT * { { SELECT DISTINCT ?s { ?s :p ?v } ORDER BY DESC(?s) OFFSET 1 } }",
            [":a", ":b"],
        ),
        ("SELECT ?s (SUM(?v) AS ?t) { ?s :p ?v FILTER (?s != :c) } GROUP BY ?s", [":a 13", ":b -"]),
        ("SELECT (SUM(?v) AS ?t) (MAX(?v) AS ?m) { ?s :p ?v FILTER (?v > 2.5) }", ["16 10"]),
        ("SELECT (COUNT(*) AS ?n) (MIN(?v) AS ?m) { ?s :none ?v }", ["0 -"]),
        ("SELECT ?s { { SELECT (COUNT(*) + 0 AS ?v) { ?x :p 3 } } ?s :q [] }", [":a", ":b"]),
        ("SELECT ?s { { SELECT (COUNT(DISTINCT ?x) AS ?v) { ?x :p [] } } ?s :p ?v }", [":a", ":b"]),
        ("SELECT ?v { :a :q|:q ?v }", [":b", ":b"]),
        ("SELECT ?v { :absent :q* ?v }", [":absent"]),
        ("SELECT ?s { ?s :q ?o FILTER EXISTS { ?o :p ?v FILTER (?s = :a && ?v = 3) } }", [":a"]),
        ("SELECT ?s { ?s :q ?o { ?o :p ?v FILTER (BOUND(?s)) } }", []),
        (f"SELECT (2 * {2**64} AS ?n) {{}}", [str(2**65)]),
    ],
)
def test_select(query, expected):
    assert table(query) == expected


def test_many_optional_parts_do_not_multiply():
    optional = " ".join(f"OPTIONAL {{ ?s :p{n} ?v{n} }}" for n in range(25))
    assert table(f"SELECT ?s ?v0 ?v24 {{ ?s a :A {optional} }}", ":a a :A ; :p24 1 .") == [":a - 1"]


def test_construct_leaves_out_what_is_not_rdf():
    assert set(answer("CONSTRUCT { ?o :r ?s } { ?s ?p ?o }", DATA).triples) == triples(
        ":b :r :a . :c :r :b ."
    )


def test_an_unsupported_regular_expression_is_an_error_and_no_wrong_answer():
    with pytest.raises(ProfileError, match="not supported"):
        answer(r'ASK { FILTER REGEX("a", "\\p{IsGreek}") }')


def test_the_command_with_entailment_and_json():
    query = PROLOGUE + "SELECT ?deck ?name { [] <%s> ?deck . ?deck cbim:name ?name } LIMIT 1"
    arguments = ("query", query % f"{EX}otl#part", BRIDGE / "valid", "--format=json")
    assert json.loads(cli(*arguments).stdout)["results"]["bindings"] == []
    assert json.loads(cli(*arguments, "--entail=lite").stdout) == {
        "head": {"vars": ["deck", "name"]},
        "results": {
            "bindings": [
                {
                    "deck": {"type": "uri", "value": f"{EX}bridge#deck-north"},
                    "name": {"type": "literal", "value": "North deck"},
                }
            ]
        },
    }


def test_the_command_with_named_graphs(tmp_path):
    (tmp_path / "g.ttl").write_text(HEADER + ":a :p :b .")
    (tmp_path / "from.rq").write_text("CONSTRUCT FROM <g.ttl> WHERE { ?s ?p ?o }")
    done = cli("query", "from.rq", "--graph=g.ttl", cwd=tmp_path)
    assert parse(done.stdout.encode()) == triples(":a :p :b .")
    done = cli("query", "SELECT ?g { GRAPH ?g {} }", "--graph=g.ttl", cwd=tmp_path)
    assert done.stdout == f"?g\n<{(tmp_path / 'g.ttl').as_uri()}>\n"
    done = cli("query", "from.rq", cwd=tmp_path)
    assert (done.returncode, "none is ever fetched" in done.stderr) == (2, True)


def test_an_expression_too_deep_to_translate_is_refused():
    done = cli("query", f"ASK {{ ?s ?p ?o FILTER ({'+'.join(['?o'] * 400)} > 1) }}")
    assert done.returncode == 2
    assert "nested too deeply" in done.stderr


def test_a_function_that_hands_back_a_blank_node_keeps_it_the_same_node(tmp_path):
    (tmp_path / "a.ttl").write_text(HEADER + ":x :p [ :q 1 ] .")
    query = "ASK { ?x ?p ?node BIND(COALESCE(?node) AS ?same) ?same ?q 1 }"
    assert cli("query", query, tmp_path / "a.ttl").stdout.strip() == "true"
