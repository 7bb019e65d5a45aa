"""`compare` on inputs: what only one side gives, and the rules that it is due to."""

import json

import pytest

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.errors import ProfileError
from coins_asp.runtime.clock import Clock
from coins_asp.tools.compare.inputs import compare_input
from support import (
    BRIDGE,
    HEADER,
    ROOT,
    cli,
    load_pair,
    load_profile,
    short,
    sources,
    validate_path,
    xml_profile,
)

MINIMUM = ":R a owl:Restriction ; owl:onProperty :p ; owl:minCardinality 1 ."


def compare(a, b, library, model, *checks):
    pair = load_pair((a, b), checks)
    return compare_input(Clock(), "test", sources(library, model), pair)


def traced(result, kind):
    """Each difference of a kind as `side terms`, with its causes as `side rule`."""
    return {
        " ".join([x.given_by, *filter(None, [x.rule]), *map(short, x.terms)]): [
            " ".join(cause) for cause in x.causes
        ]
        for x in result.differences
        if x.kind == kind
    }


def test_a_profile_equals_itself():
    result = compare("lite", "lite", MINIMUM, ":x a :R .")
    assert result.equal
    assert result.violations == {"A": 2, "B": 2}


def test_a_triple_is_due_to_the_first_step_and_not_to_the_shared_rules_after_it():
    library = ":p owl:inverseOf :q . :q rdfs:subPropertyOf :r ."
    result = compare("lite", "lite --without-rule prp-inv1", library, ":x :p :y .")
    assert traced(result, "triple") == {"A :y :q :x": ["A prp-inv1"], "A :y :r :x": ["A prp-inv1"]}


def test_a_triple_that_needs_two_first_steps_names_both():
    library = ":p a owl:TransitiveProperty . :q owl:inverseOf :p . :r rdfs:subPropertyOf :p ."
    fewer = "none --with-rule prp-trp"
    more = f"{fewer} --with-rule prp-inv1 --with-rule prp-spo1"
    found = traced(compare(fewer, more, library, ":y :q :x . :y :r :z ."), "triple")
    assert found["B :x :p :z"] == ["B prp-inv1", "B prp-spo1"]


def test_a_triple_is_traced_through_a_helper_predicate():
    library = ":A rdfs:subClassOf :B . :R owl:onProperty :p ; owl:someValuesFrom :B ."
    fewer = "none --with-rule cls-svf1"
    result = compare(fewer, f"{fewer} --with-rule cax-sco", library, ":x :p :y . :y a :A .")
    assert traced(result, "triple")["B :x rdf:type :R"] == ["B cax-sco"]


def test_violations_are_traced_to_either_side_and_only_to_the_rule_that_matters():
    library = f"{MINIMUM} :q owl:inverseOf :p . :D rdfs:subClassOf :R ."
    less = "lite --without-rule cax-sco --without-rule prp-inv1"
    result = compare("lite", less, library, ":x a :R . :y :q :x . :z a :D .", "coins-mincar")
    assert traced(result, "violation") == {
        "A COINS-minCar :z": ["A cax-sco"],
        "B COINS-minCar :x": ["A prp-inv1"],
    }
    assert not traced(result, "triple")


def test_of_rules_that_stand_in_for_each_other_each_is_named():
    library = f"{MINIMUM} :q owl:inverseOf :p . :r rdfs:subPropertyOf :p . :D rdfs:subClassOf :E ."
    less = "lite --without-rule prp-spo1 --without-rule prp-inv1 --without-rule cax-sco"
    result = compare("lite", less, library, ":x a :R, :D ; :r :z . :y :q :x .", "COINS-minCar")
    assert traced(result, "violation") == {"B COINS-minCar :x": ["A prp-inv1", "A prp-spo1"]}


def test_a_violation_is_traced_on_the_other_side_if_its_own_is_blind_to_the_triples():
    library = ":p a owl:FunctionalProperty . :q rdfs:subPropertyOf owl:sameAs ."
    more = "lite --with-rule eq-count --with-rule eq-sym"
    fewer = "lite --without-rule prp-spo1"
    result = compare(fewer, more, library, ":x :p :y, :z . :y :q :z .", "COINS-FUP")
    assert traced(result, "violation") == {"A COINS-FUP :x": ["B prp-spo1"]}


def test_a_check_that_differs_is_its_own_cause(tmp_path):
    query = "SELECT ?this ?n { ?this a :R . BIND (1 AS ?n) }"
    theirs = xml_profile(tmp_path, {"COINS-minCar": query})
    result = compare("lite", theirs, MINIMUM, ":x a :R . :y a :R ; :p 1 .", "COINS-minCar")
    assert traced(result, "violation") == {"B COINS-minCar :y": ["B COINS-minCar"]}
    assert result.by_focus == ["COINS-minCar"]


def test_queries_that_run_round_by_round_are_traced(tmp_path):
    mark = "INSERT { ?x a :Marked } WHERE { ?x :p ?y FILTER NOT EXISTS { ?y a :Marked } }"
    check = {"marked": "SELECT ?this { ?this a :Marked }"}
    theirs = xml_profile(tmp_path, {"mark": mark}, check)
    result = compare(theirs, f"{theirs} --without-rule mark", ":a a :A .", ":x :p :y .")
    assert traced(result, "triple") == {"A :x rdf:type :Marked": ["A mark"]}
    assert traced(result, "violation") == {"A marked :x": ["A mark"]}


def test_a_side_takes_values_with_spaces():
    side = "lite-1.01 --without-rule 'COINS 2.0 Lite objects' --entail=none"
    titles = load_pair((side, "lite"), without_rule=["COINS-FUP"]).titles
    assert "without COINS 2.0 Lite objects" in titles["A"]
    assert "no inference" in titles["A"]
    assert all("without COINS-FUP" in title for title in titles.values())


@pytest.mark.parametrize(
    ("side", "checks", "message"),
    [
        ("lite --entails rdfs", [], "Did you mean --entail"),
        ("lite --entail", [], "each with a value"),
        ("", [], "must begin with a profile"),
        ("lite", ["cax-sco"], "there is no check cax-sco"),
    ],
)
def test_a_wrong_side_or_check_is_refused(side, checks, message):
    with pytest.raises(ProfileError, match=message):
        load_pair(("lite", side), checks)


def test_the_command_returns_the_highest_status_of_its_inputs():
    inputs = BRIDGE / "valid", BRIDGE / "faulty", BRIDGE / "absent.ttl"
    done = cli("compare", "lite", "lite --without-rule COINS-DTVC", *inputs, "--format", "json")
    same, different, absent = json.loads(done.stdout)["results"]
    assert (done.returncode, same["equal"], absent["equal"]) == (2, True, None)
    (only,) = different["differences"]
    assert only["causes"] == [{"side": "A", "rule": "COINS-DTVC"}]
    assert only["bindings"]["value"] == '"38 m"'


def test_a_bound_is_refused_beside_an_input():
    done = cli("compare", "lite", "lite-eq", BRIDGE / "valid", "--triples", "3")
    assert done.returncode == 2
    assert "--triples bounds the search" in done.stderr


def test_results_show_in_a_notebook_with_the_data_escaped(tmp_path):
    model = tmp_path / "model.ttl"
    model.write_text('<http://example.org/x> <http://example.org/otl#length> "<script>" .')
    schema = BRIDGE / "valid/bim/repository/otl.ttl"
    report = coins_asp.solve(model, schema=schema)
    found = coins_asp.compare("lite", "lite --without-rule COINS-DTVC", model, schema=schema)
    assert "COINS-DTVC: 1 violation(s) only from A, due to the check itself" in repr(found)
    for html in (report._repr_html_(), found._repr_html_()):
        assert "COINS-DTVC" in html
        assert "&lt;script&gt;" in html
        assert "<script" not in html


def test_a_side_takes_constraints():
    constraints, family = (ROOT / "examples/family" / x for x in ("constraints.ttl", "family.ttl"))
    side = f"none --constraints {constraints}"
    expected = validate_path(family, load_profile(constraints=[constraints])).findings
    found = compare_input(Clock(), "test", Sources(family), load_pair((side, "none")))
    assert sorted((x.given_by, x.rule, *x.terms) for x in found.differences) == sorted(
        ("A", x.rule, x.focus) for x in expected if x.severity == "violation"
    )
    both = coins_asp.compare("none", "none --entail subclass", family, constraints=constraints)
    assert both.violations["A"] == len(found.differences) > 0


def test_the_violations_of_constraints_are_traced(tmp_path):
    (path := tmp_path / "constraints.ttl").write_text(
        f"{HEADER} @prefix cstr: <http://www.webkb.org/kb/it/CSTR#> . :p owl:inverseOf :q . "
        ":c cstr:condition_class [ owl:onProperty :q ; owl:minCardinality 1 ] ; "
        "cstr:conclusion_class owl:Nothing ."
    )
    side = f"none --constraints {path}"
    result = compare(side, f"{side} --with-rule prp-inv1", ":C a owl:Class .", ":x :p :y .")
    assert list(traced(result, "violation").values()) == [["B prp-inv1"]]
