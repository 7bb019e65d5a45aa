"""`verify` finds agreement where there is, and every difference that is planted."""

import json
from dataclasses import replace

import pytest

import coins_asp
import test_checks
import test_inference_rules
from coins_asp.runtime.clock import Clock
from coins_asp.tools.verify.jobs import verify_input, verify_random
from coins_asp.tools.verify.runs import Sides
from support import (
    BRIDGE,
    HEADER,
    cli,
    load_profile,
    profile_named,
    sides_of,
    sources,
    xml_profile,
)

PROFILES = ("lite", "lite-eq", "full", "lite-1.01")
REDUNDANT = {
    "cls-uni": "scm-uni and cax-sco",
    "cax-eqc1": "scm-eqc1 and cax-sco",
    "cax-eqc2": "scm-eqc1 and cax-sco",
    "prp-eqp1": "scm-eqp1 and prp-spo1",
    "prp-eqp2": "scm-eqp1 and prp-spo1",
    "eq-trans": "eq-rep-o",
    "COINS-IS": "scm-int and cax-sco, after which it cannot fire",
}
"""Rules whose loss changes nothing in their profile, and the rules that make that so."""
NO_TWIN = ("COINS-vocabulary", "COINS-bound")

EQUAL_VALUES = test_checks.Case(
    ":p a owl:FunctionalProperty .", ":x :p :a, :b . :a owl:sameAs :b .", [], ()
)
CASES = {
    "full": {**test_inference_rules.CASES, **test_checks.LITE, "eq-count": EQUAL_VALUES},
    "lite-1.01": test_checks.RELEASE_1_01,
}


def broken(sides, name):
    rules = tuple(rule for rule in sides.written.rules if rule.origin.name != name)
    return replace(sides, written=replace(sides.written, built_in=rules))


def verified(sides, library, model):
    return verify_input(Clock(), "test", sources(library, model), sides)


@pytest.mark.parametrize(
    ("profile", "rule"), [(x, rule) for x in CASES for rule in CASES[x] if rule not in NO_TWIN]
)
def test_a_broken_rule_is_caught(profile, rule):
    case = CASES[profile][rule]
    found = verified(broken(sides_of(profile), rule), case.library, case.model).differences
    assert all("Oxigraph" not in (x.given_by, x.missing_from) for x in found)
    assert bool(found) == (rule not in REDUNDANT)
    if rule in REDUNDANT:
        found = verified(
            broken(sides_of("none", (rule,)), rule), case.library, case.model
        ).differences
    assert any(rule in x.rule for x in found) or rule == "eq-count"


@pytest.mark.parametrize("profile", PROFILES)
def test_every_rule_has_a_twin(profile):
    assert set(sides_of(profile).rule_names) == set(profile_named(profile).named_rules()) - {
        *NO_TWIN,
        "eq-count",
    }


@pytest.mark.parametrize("count", [2, pytest.param(40, marks=pytest.mark.slow)])
@pytest.mark.parametrize("profile", PROFILES)
def test_generated_graphs_agree(profile, count):
    result = verify_random(Clock(), count, count, sides_of(profile))
    assert result.differences == [], result.example
    assert len(result.never_fired) < len(sides_of(profile).rule_names)


@pytest.mark.slow
def test_twenty_generated_graphs_make_every_rule_fire():
    assert not verify_random(Clock(), 20, 7, sides_of("lite-1.01")).never_fired


def test_a_difference_is_shrunk_to_a_few_triples():
    result = verify_random(
        Clock(), 20, 1, broken(sides_of("none", ("cax-sco", "COINS-UO")), "cax-sco")
    )
    assert {x.rule for x in result.differences} == {"cax-sco"}
    assert result.example.count(" .\n") - result.example.count("@prefix") == 2


RESPELT = (
    ":p a owl:FunctionalProperty, owl:DatatypeProperty ; rdfs:range xsd:int .",
    ':x :p "01"^^xsd:int, "1"^^xsd:int .',
)


def test_literals_that_the_engine_respells_cause_no_false_difference():
    result = verified(sides_of("lite"), *RESPELT)
    assert (result.agrees, result.violations) == (True, 1)


@pytest.mark.parametrize(
    ("rest", "count"),
    [
        ('?this { ?this :p "01"^^xsd:int }', 1),
        ("?this { ?this :p 1 }", 0),
        ("?this ?v { ?this :p ?v FILTER (?v = 1.0 && DATATYPE(?v) = xsd:int) }", 2),
        ("?this (?v + 0.50 AS ?sum) (STR(?v) AS ?text) { ?this :p ?v }", 2),
        ("?this (COALESCE(?none, ?v) AS ?same) { ?this :p ?v FILTER (IF(?v, ?v, 0) > 0) }", 2),
        ("?this (MAX(?v) AS ?most) (COUNT(DISTINCT ?v) AS ?n) { ?this :p ?v } GROUP BY ?this", 1),
    ],
)
def test_the_engine_sees_literals_as_they_are_spelt(tmp_path, rest, count):
    sides = Sides.of(load_profile(xml_profile(tmp_path, {"q": f"SELECT {rest}"})), "oxigraph")
    result = verified(sides, *RESPELT)
    assert (result.differences, result.violations) == ([], count)


def test_literals_that_the_engine_respells_hide_no_true_difference(tmp_path):
    result = verified(broken(sides_of("lite"), "COINS-FUP"), *RESPELT)
    assert [x.rule for x in result.differences] == ["COINS-FUP"]

    path = xml_profile(
        tmp_path,
        {"several": "SELECT DISTINCT ?this { ?this :p ?a, ?b FILTER (!sameTerm(?a, ?b)) }"},
    )
    sides = Sides.of(load_profile(path), "oxigraph")
    wrong = replace(sides, translated=load_profile(path, without_rules=["several"]))
    assert verified(sides, *RESPELT).agrees
    assert [x.rule for x in verified(wrong, *RESPELT).differences] == ["several"]


@pytest.mark.parametrize("engine", ["oxigraph", "rdflib"])
def test_the_command(engine):
    done = cli("verify", BRIDGE / "faulty", "--engine", engine)
    assert done.returncode == 0
    assert "agree on 70 inferred triple(s) and 3 violation(s)" in done.stdout


def test_the_command_shows_a_difference_and_goes_on_after_a_bad_input(tmp_path):
    query = "SELECT ?this { { ?this :p ?c } { ?this :q [] FILTER NOT EXISTS { ?this a ?c } } }"
    (tmp_path / "a.ttl").write_text(HEADER + ":x a :B ; :p :A ; :q 1 .")
    arguments = (
        "verify",
        "a.ttl",
        "--profile",
        xml_profile(tmp_path, {"q": query}),
        "--strict-sparql",
    )
    done = cli(*arguments, cwd=tmp_path)
    assert done.returncode == 1
    assert (
        "q: violations from Oxigraph, and not from translated queries\n    ?this = <" in done.stdout
    )
    done = cli(*arguments, "missing.ttl", "--format=json", cwd=tmp_path)
    assert done.returncode == 2
    assert [result["agrees"] for result in json.loads(done.stdout)["results"]] == [False, None]


def test_the_python_interface():
    result = coins_asp.verify(BRIDGE / "faulty", BRIDGE / "client.xml")
    assert (result.agrees, result.violations) == (True, 1)
    assert (
        "COINS-HVC" in coins_asp.verify(profile="none", with_rule="COINS-HVC", random=1).never_fired
    )
