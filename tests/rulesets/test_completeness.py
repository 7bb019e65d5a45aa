"""The share of an input that passes, and how the reports give it."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from rdflib import Graph, Namespace

import coins_asp
from coins_asp import Share
from coins_asp.engine.reasoner import Reasoner
from coins_asp.engine.spellings import Spellings
from coins_asp.rulesets.completeness.measuring import Measure
from coins_asp.runtime.clock import Clock
from coins_asp.tools.verify.graphs import generate
from coins_asp.validation import jobs
from coins_translator.ntriples import plain_text
from constraint_support import by_relation, on, run, some
from reporting import report
from support import BRIDGE, cli, profile_named, sources, validate

CONSTRAINTS = (
    by_relation("prescriptive", ":Person", some(":parent", ":Person"))
    + by_relation("descriptive", ":Person", on(":name", "minCardinality 1"))
    + by_relation("prescriptive", some(":parent", ":Dog"), "owl:Nothing")
    + by_relation("prescriptive", ":Ghost", "owl:Nothing")
)
DATA = """
    :ada a :Person ; :name "Ada" ; :parent :ben . :ben a :Person ; :parent :ada .
    :cas a :Person ; :name "Cas" . :dot a :Person ; :name "Dot" ; :parent :rex .
    :rex a :Dog . :Dog a owl:Class .
"""


@pytest.fixture(scope="module")
def measured():
    result, _, profile = run(CONSTRAINTS, DATA)
    return result, profile


def test_sections_3_6_and_3_7_of_the_paper(measured):
    """:dot violates two constraints, and counts once."""
    found = measured[0].completeness
    assert (found.overall, found.prescriptive) == (Share(3, 6), Share(4, 6))
    assert found.rules == {
        "CSTR-Ghost-Nothing": Share(0, 0),
        "CSTR-parent-Nothing": Share(0, 1),
        "CSTR-Person-name": Share(3, 4),
        "CSTR-Person-parent": Share(2, 4),
    }


def test_each_format_gives_numerator_and_denominator(measured):
    def written(form):
        return report(form, measured[0], profile=measured[1])

    found = json.loads(written("json"))["results"][0]["completeness"]
    assert found["overall"] == {"numerator": 3, "denominator": 6, "ratio": 0.5}
    assert found["rules"]["CSTR-Ghost-Nothing"]["ratio"] is None
    assert "without descriptive constraints   4 of 6    66.6%" in written("text")
    assert "CSTR-Person-name</th><td>3 of 4</td><td>75.0%</td>" in written("html")
    properties = ElementTree.fromstring(written("junit")).iter("property")
    assert {x.get("name"): x.get("value") for x in properties}["completeness.overall"] == "3/6"
    graph, own = Graph().parse(data=written("shacl")), Namespace("urn:coins-asp:")
    assert sorted(map(int, graph.objects(None, own.numerator))) == [0, 0, 2, 3, 3, 4]


def test_in_dutch(measured):
    text = report("text", measured[0], profile=replace(measured[1], language="nl"))
    assert "Elke :Person moet uitdrukkelijk [:parent some :Person] zijn" in text
    assert "3 van 6    50,0%" in text


def measuring(name):
    return profile_named(name, completeness=True)


@pytest.mark.parametrize("name", ["lite", "lite-1.01", "strict"])
def test_a_check_applies_to_the_live_members_of_its_restrictions(name):
    library = f""":Deck rdfs:subClassOf {on(":span", "minCardinality 1")} ,
        {on(":name", "minCardinality 1")} . :span a owl:ObjectProperty ; rdfs:range :Span ."""
    model = """:a a :Deck ; :span :s ; :name "a" . :b a :Deck . :c a :Deck ; :span :b ; :name "c" .
        :old a :Deck , cbim:ExpiredEntity . :s a :Span ."""
    rules = validate(library, model, measuring(name)).completeness.rules
    assert (rules["COINS-minCar"], rules["COINS-rng"]) == (Share(2, 3), Share(1, 2))
    assert rules["COINS-maxCar"] == Share(0, 0)
    assert "COINS-NSWO" not in rules


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 8))]
)
@pytest.mark.parametrize("name", ["lite", "lite-1.01", "strict"])
def test_whatever_violates_a_check_is_among_those_that_it_applies_to(name, seed):
    profile = measuring(name)
    given = sources(*generate(seed, profile.manifest.rules))
    result, dataset = jobs.validate(Clock(), "test", given, profile)
    answer = Reasoner(Clock(), dataset, profile).ask(*profile.rule_set(Measure).question(profile))
    rows = Spellings(dataset.terms).rows(answer["applies_to"])
    applying = {(plain_text(rule).casefold(), term) for rule, term in rows}
    measured = (x for x in result.findings if x.rule in result.completeness.rules)
    violating = {(x.rule.casefold(), x.focus) for x in measured}
    assert set() < violating <= applying


def test_the_checks_are_measured_only_on_request():
    plain, asked = (
        json.loads(cli("solve", BRIDGE / "faulty", "--format=json", *more).stdout)["results"][0]
        for more in ((), ("--completeness",))
    )
    assert asked.keys() - plain.keys() == {"completeness"}
    assert asked["violations"] == plain["violations"]
    found = coins_asp.solve(BRIDGE / "faulty", completeness=True).completeness
    assert found.overall.ratio == asked["completeness"]["overall"]["ratio"] < 1
    assert found.prescriptive is None
