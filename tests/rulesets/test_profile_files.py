"""Profiles in SPARQL, and `.rq` and `.ru` files as one's own rules."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coins_asp import ProfileError
from coins_translator.errors import RuleError
from coins_translator.rewriting import Names
from coins_translator.sparql.bundles import translate_files
from coins_translator.sparql.profile_file import Entry, read_profile
from coins_translator.sparql.source import Source
from support import (
    BRIDGE,
    HEADER,
    NAMESPACES,
    PROLOGUE,
    cli,
    files_of,
    infer,
    load_profile,
    messages,
    rows,
    triples,
    validate,
    validate_path,
    write_zip,
    xml_profile,
)

MODEL, LIBRARY, FULL = "${INSTANCE_GRAPH}", "${SCHEMA_UNION_GRAPH}", "${FULL_UNION_GRAPH}"


def insert(graph, template, where):
    return f"INSERT {{ GRAPH {graph} {{ {template} }} }} WHERE {{ GRAPH {graph} {{ {where} }} }}"


def select(graph, where, projection="?this"):
    return f"SELECT {projection} {{ GRAPH {graph} {{ {where} }} }}"


@pytest.fixture
def load(tmp_path):
    return lambda *bundles, **options: load_profile(xml_profile(tmp_path, *bundles), **options)


def foci(result, rule):
    return [row.split()[0] for row in rows(result, rule)]


def test_the_example_profile():
    profile = load_profile(BRIDGE / "client.xml")
    assert validate_path(BRIDGE / "valid", profile).conforms
    assert messages(validate_path(BRIDGE / "faulty", profile), "total-length", profile) == [
        ':bridge "Canal bridge" spans only 0 metres.'
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_the_text_format_runs_its_blocks_by_kind(tmp_path, encoding):
    def block(kind, name, query):
        head = f'Reference {name}\n# a comment\nResultFormat "${{this}} is één ${{other}}"'
        return f"<{kind}>\n{head}\n<SparqlQuery>{PROLOGUE}\n{query}</SparqlQuery>\n</{kind}>\n"

    text = "ProfileName Old\nProfileVersion 0.1\n" + "".join(
        block(*each)
        for each in [
            ("ValidationRule", "after", select(MODEL, "?this a :B")),
            ("DataInference", "rule", insert(MODEL, "?x a :B", "?x a :A")),
            ("ProfileCheck", "before", select(MODEL, "?this a :B")),
        ]
    )
    (tmp_path / "old.profile").write_text(text, encoding=encoding, newline="\r\n")
    profile = load_profile(tmp_path / "old.profile")
    result = validate("", ":x a :A .", profile)
    assert (profile.title, result.counts) == ("Old 0.1", {"after": 1})
    assert messages(result, "after", profile) == [":x is één ${other}"]


def test_the_full_graph_is_refreshed_after_each_inference_bundle_and_not_within_it(load):
    profile = load(
        {
            "first": insert(LIBRARY, "?x a :B", "?x a :A"),
            "too-early": insert(FULL, "?x a :Early", "?x a :B"),
        },
        {"second": insert(FULL, "?x a :C", "?x a :B")},
        {"third": insert(MODEL, "?x a :D", "?x a :A")},
        {
            "all": select(FULL, "?this a ?class", "?this ?class"),
            "own": select(LIBRARY, "?this a :C"),
        },
    )
    result = validate(":l a :A .", ":m a :A .", profile)
    assert rows(result, "all") == [":l :l :A", ":l :l :B", ":l :l :C", ":m :m :A", ":m :m :D"]
    assert rows(result, "own") == []


def test_every_row_is_a_violation_with_its_bound_variables(load):
    profile = load(
        {"same": select(MODEL, "?x :p ?v OPTIONAL { ?v :q ?w }", "?w ?x")},
        {"same": select(MODEL, "?other :q ?b", "?b")},
        {"any": "ASK { ?s :q ?o }", "none": "ASK { ?s :r ?o }"},
    )
    result = validate("", ":x :p :a, :b, :c . :c :q :d .", profile)
    assert result.counts == {"any": 1, "same": 4}
    assert [x.names for x in result.findings if x.rule == "same"] == [
        ("b",),
        ("w", "x"),
        ("x",),
        ("x",),
    ]
    assert foci(result, "same") == [":d", ":x", ":x", ":x"]


SIBLING = f"SELECT ?this {{ GRAPH {LIBRARY} {{ ?p rdfs:domain ?c }} %s }}"
LACKS = f"GRAPH {MODEL} {{ ?this ?p [] FILTER NOT EXISTS {{ ?this a ?c }} }}"


@pytest.mark.parametrize(
    ("pattern", "strict", "expected"),
    [(LACKS, False, [":x"]), (LACKS, True, []), (f"{{ SELECT ?this {{ {LACKS} }} }}", False, [])],
    ids=["official", "strict", "not across a sub-select"],
)
def test_filter_scoping(load, pattern, strict, expected):
    profile = load({"dom": SIBLING % pattern}, strict_sparql=strict)
    assert foci(validate(":p rdfs:domain :A .", ":x a :B ; :p 1 .", profile), "dom") == expected
    warned = [x.message for x in profile.warnings if x.check == "filter-scope"]
    assert ["dom (?c)" in message for message in warned] == [True] * len(expected)


def test_a_filter_on_a_variable_that_nothing_binds_is_pointed_out(load):
    (warning,) = load({"typo": select(MODEL, "?this :p ?value FILTER (?valeu > 1)")}).warnings
    assert "typo tests ?valeu" in warning.message


def test_a_guard_on_the_rule_s_own_head_needs_no_rounds(load):
    profile = load({"rule": insert(MODEL, "?x a :B", "?x a :A FILTER NOT EXISTS { ?x a :B }")})
    assert (profile.warnings, infer("", ":x a :A .", profile)) == ((), triples(":x a :B ."))


@pytest.mark.parametrize(("order", "expected"), [(1, ":x a :B, :C ."), (-1, ":x a :B .")])
def test_a_bundle_that_is_not_stratified_runs_in_order(load, order, expected):
    queries = [
        ("default", insert(MODEL, "?x a :C", "?x a :A FILTER NOT EXISTS { ?x a :B }")),
        ("promote", insert(MODEL, "?x a :B", "?x a :A")),
    ]
    profile = load(dict(queries[::order]))
    assert infer("", ":x a :A .", profile) == triples(expected)
    assert "default negates or counts what promote can add" in profile.warnings[0].message


def test_later_rounds_follow_from_the_new_triples_through_joins_paths_and_counts(load):
    counted = "{ SELECT ?x (COUNT(?y) AS ?n) { ?x :to ?y } GROUP BY ?x } FILTER (?n = 4)"
    bundle = {
        "open": insert(MODEL, "?x a :Open", "?x :to ?y FILTER NOT EXISTS { ?x a :Full }"),
        "join": insert(MODEL, "?x :to ?z", "?x :to ?y . ?y :next ?z"),
        "count": insert(MODEL, "?x a :Full", counted),
        "path": insert(MODEL, "?y a :Reached", ":s :to+ ?y"),
        "either": insert(MODEL, "?y :to ?x", "?x a :Full . ?y a :Reached, :Last"),
    }
    model = ":x :to :a . :s :to :c . :a :next :b . :b :next :c . :c :next :d . :d a :Last ."
    assert infer("", model, load(bundle)) == triples("""
        :x :to :b, :c, :d ; a :Open, :Full, :Reached . :s :to :d ; a :Open . :d :to :x ; a :Open .
        :a a :Reached . :b a :Reached . :c a :Reached . :d a :Reached .
    """)


def test_the_window_of_authorization_is_a_graph(load, tmp_path):
    files = files_of(BRIDGE / "valid") | {"woa/woa.ttl": HEADER + ":x a :Locked ."}
    profile = load({"locked": select("${WOA_GRAPH}", "?this a :Locked")})
    assert foci(validate_path(write_zip(tmp_path / "a.ccr", files), profile), "locked") == [":x"]


def test_a_query_can_be_switched_off(load):
    bundle = {"a": select(MODEL, "?this a :A"), "b": select(MODEL, "?this a :A")}
    assert validate("", ":x a :A .", load(bundle, without_rules=["A"])).counts == {"b": 1}


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("\nSELECT ?a b {}", r"xml:5: in q: syntax error at 'b'.\n  SELECT \?a b {}\n {12}\^"),
        ("SELECT * { GRAPH ${CORE_GRAPH} {} }", r"unknown graph \$\{CORE_GRAPH\}"),
        ("SELECT * { GRAPH <urn:other> {} }", "there is no graph <urn:other>"),
        ("SELECT * FROM <urn:other> {}", "there is no graph <urn:other>"),
        ("SELECT * { SERVICE <urn:x> {} }", "xml:4: in q: SERVICE has no meaning"),
        ("DELETE WHERE { ?s ?p ?o }", "DELETE has no meaning"),
        ("LOAD <urn:x>", "LOAD has no meaning"),
        ("SELECT (RAND() AS ?r) {}", "RAND is random"),
        ("SELECT (:f(1) AS ?r) {}", "unknown function"),
        ("SELECT * { ?s no:such ?o }", "prefix no: is not declared"),
        ("SELECT ?s { ?s ?p ?o } GROUP BY ?p", r"\?s is selected, but not grouped by"),
        ("SELECT * { ?s ?p ?o", "ends too soon"),
        ("CONSTRUCT WHERE { ?s ?p ?o }", "expected SELECT or ASK"),
    ],
)
def test_refusals_name_the_query_and_the_place(load, query, message):
    with pytest.raises(ProfileError, match=message):
        load({"q": query})


@pytest.mark.parametrize("text", ["<profile><bundles>", "<profile/>", "hello", "<DataInference>"])
def test_what_is_no_profile_is_refused(tmp_path, text):
    (tmp_path / "a.xml").write_text(text)
    with pytest.raises(ProfileError, match=r"a\.xml"):
        load_profile(tmp_path / "a.xml")


@pytest.mark.parametrize(
    "guard", ["", "FILTER NOT EXISTS { ?x :n -1 }"], ids=["stratified", "rounds"]
)
def test_a_rule_set_that_never_stops_ends_at_the_limit(tmp_path, guard):
    counting = insert(MODEL, "?x :n ?next", f"?x :n ?n BIND (?n + 1 AS ?next) {guard}")
    path = xml_profile(tmp_path, {"counting": counting}, {"all": select(MODEL, "?this :n []")})
    (tmp_path / "a.ttl").write_text(HEADER + ":x :n 0 .")
    done = cli("solve", tmp_path / "a.ttl", "--profile", path, "--timeout=4")
    assert done.returncode == 2
    assert "was reached while applying counting" in done.stderr


def test_own_queries_run_beside_the_built_in_rules(tmp_path):
    (tmp_path / "twin.ru").write_text(
        PROLOGUE
        + 'INSERT { ?x :p ?new } WHERE { ?x a :B BIND (IRI(CONCAT(STR(?x), "2")) AS ?new) }'
    )
    (tmp_path / "linked.rq").write_text(
        f"# No links.\n{PROLOGUE} SELECT ?y ?this {{ ?this :q ?y }}"
    )
    profile = load_profile("lite", rule_files=[tmp_path / "twin.ru", tmp_path / "linked.rq"])
    library = (
        ":A rdfs:subClassOf :B, cbim:Concept . :p a owl:ObjectProperty ; rdfs:subPropertyOf :q ."
    )
    result = validate(library, ":x a :A .", profile)
    assert result.counts == {"linked": 1}
    assert messages(result, "linked", profile) == ["No links: :x (y :x2, this :x)"]


PIECES = [
    *("SELECT ", "ASK ", "INSERT ", "WHERE ", "OPTIONAL ", "FILTER ", "NOT EXISTS ", "GROUP BY "),
    *("?a ", "?b ", ":p ", "a ", "1 ", '"x"', "COUNT(", "BIND(", " AS ", "UNION ", "LIMIT ", "[]"),
    *("{ ?a :p ?b ", "{ ?a :p ?b }", "SELECT * ", "<x>", *"{}().;,*/|^!=+"),
]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text())
def test_any_text_gives_rules_or_our_own_error(text):
    with suppress(RuleError):
        source = Source(f"SELECT * {{ ?a ?b ?c {text} }}", "fuzz.rq", prefixes=NAMESPACES)
        assert translate_files([Entry(source)], Names(())).checks
    with suppress(RuleError):
        assert read_profile(text, "fuzz.xml").bundles


def test_the_graphs_may_have_the_names_that_the_standard_gives_them(tmp_path):
    query = "SELECT ?this { GRAPH <instanceGraph> { ?this a ?c } GRAPH <schemaGraph> { ?c a :K } }"
    profile = load_profile(xml_profile(tmp_path, {"kind": query}))
    result = validate(":A a :K . :y a :A .", ":x a :A . :z a :B . :B a :K .", profile)
    assert rows(result, "kind") == [":x :x"]


@pytest.mark.parametrize(
    ("call", "problem"),
    [
        ('REGEX(?v, "[0-9")', "a [ is not closed"),
        ('REGEX(?v, "a", "g")', "g is no flag"),
        ('REPLACE(?v, "a*", "")', "matches the empty string"),
        ('REPLACE(?v, "a", "$")', "in a replacement"),
        ('REPLACE(?v, "(", "$", "q")', None),
        ("REGEX(?v, ?v)", None),
    ],
)
def test_a_check_whose_pattern_is_always_an_error_gets_a_warning(tmp_path, call, problem):
    query = f"SELECT ?this {{ ?this :p ?v FILTER (!{call}) }}"
    warnings = load_profile(xml_profile(tmp_path, {"code": query})).warnings
    assert [problem in str(x.message) for x in warnings] == [True] * bool(problem)
