"""`--entail`: whose inference runs, what the checks then see, and what is written."""

import json
import runpy
import subprocess
import sys

import pytest
from rdflib import Graph, URIRef

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.tools.verify.jobs import verify_input
from coins_asp.tools.verify.runs import Sides
from coins_asp.validation import jobs
from regimes import answer_under
from support import (
    BRIDGE,
    EX,
    HEADER,
    ROOT,
    cli,
    graph,
    infer,
    load_profile,
    parse,
    profile_named,
    rows,
    sources,
    triples,
    validate,
    xml_profile,
)
from test_checks import every_a

LIBRARY = ":A rdfs:subClassOf :B . :p a owl:ObjectProperty ; rdfs:range :B . :unit :p :nothing ."
MODEL = ":x :p :a, :b . :a a :A ."
BAD_VALUES = "SELECT ?this { GRAPH ${INSTANCE_GRAPH} { [] :p ?this MINUS { ?this a :B } } }"
TYPING = "INSERT { GRAPH ${INSTANCE_GRAPH} { ?v a :B } } WHERE { ?s :p ?v FILTER (?v = :b) }"


@pytest.mark.parametrize(
    ("entail", "out_of_range"),
    [
        ("none", [":a", ":b"]),
        ("subclass", [":b"]),
        ("lite-eq", [":b"]),
        ("lite-1.01", [":b"]),
        ("rdfs", []),
        ("owl2rl", []),
    ],
)
def test_the_checks_stay_and_the_inference_changes(tmp_path, entail, out_of_range):
    result = validate(LIBRARY, MODEL, profile_named("lite", entail=entail))
    assert rows(result, "COINS-rng") == [f":x :p {value}" for value in out_of_range]
    assert rows(result, "COINS-NSWO") == []

    file = xml_profile(tmp_path, {"own": TYPING}, {"range": BAD_VALUES})
    result = validate(LIBRARY, MODEL, load_profile(file, entail=entail))
    assert [row.split()[0] for row in rows(result, "range")] == out_of_range


@pytest.mark.parametrize("profile", ["lite", "lite-1.01", BRIDGE / "client.xml"])
def test_a_profile_file_gives_its_inference_and_not_its_checks(tmp_path, profile):
    file = xml_profile(tmp_path, {"own": TYPING}, {"range": BAD_VALUES})
    chosen = load_profile(profile, entail=file)
    assert infer(LIBRARY, MODEL, chosen) == triples(":b a :B .")
    found = validate(LIBRARY, MODEL, chosen)
    assert not rows(found, "range")
    assert (":x :p :a" in rows(found, "COINS-rng")) == isinstance(profile, str)


@pytest.mark.parametrize("entail", ["subclass", "lite-1.01", "full", "rdfs"])
def test_what_is_inferred_does_not_depend_on_the_profile(entail):
    model = MODEL + " :B rdfs:subClassOf :C ."
    expected = infer(LIBRARY, model, profile_named(entail))
    for profile in ("lite", "lite-1.01"):
        assert infer(LIBRARY, model, profile_named(profile, entail=entail)) == expected


@pytest.mark.parametrize("entail", ["none", "lite", "subclass"])
def test_only_a_profile_that_checks_the_library_does_so(entail):
    for profile, is_checked in (("strict", False), ("lite-1.01", True)):
        found = rows(validate(LIBRARY, MODEL, profile_named(profile, entail=entail)), "COINS-rng")
        assert (":unit :p :nothing" in found) == is_checked


def test_checks_before_a_file_s_inference_see_what_is_stated(tmp_path):
    typed = "SELECT ?this { ?this a :B }"
    file = xml_profile(tmp_path, {"before": typed}, {"own": TYPING}, {"after": typed})
    assert validate(LIBRARY, MODEL, load_profile(file, entail="subclass")).counts == {"after": 1}


def test_two_creators_are_a_violation_under_coins_and_one_person_under_owl():
    library, model = ":creator a owl:FunctionalProperty .", ":x :creator :a, :b ."
    assert validate(library, model).counts == {"COINS-FUP": 1}
    owl = profile_named("lite", entail="owl2rl")
    assert validate(library, model, owl).conforms
    assert triples(":a owl:sameAs :b .") <= infer(library, model, owl)
    assert validate(library, model + " :a owl:differentFrom :b .", owl).counts == {"eq-diff1": 1}


def test_an_inconsistency_under_rdfs_is_a_warning_beside_checks_and_else_a_violation():
    given = ":p rdfs:range xsd:integer .", ':x :p "a" .'
    for profile, severity in (("strict", "warning"), ("none", "violation")):
        (finding,) = validate(*given, profile_named(profile, entail="rdfs")).findings
        assert (finding.rule, finding.severity) == ("dt-not-type", severity)


def test_without_inference_strict_holds_an_individual_to_the_restrictions_of_its_own_class():
    library = every_a("owl:minCardinality 1") + ":Sub rdfs:subClassOf :A ."
    model, profile = ":x a :A . :y a :Sub .", profile_named("strict", entail="none")
    assert rows(validate(library, model, profile), "COINS-minCar") == [":x :p 1 0"]
    assert infer(library, model, profile) == set()


@pytest.mark.slow
def test_strict_keeps_its_twin_without_inference():
    given = sources(every_a("owl:minCardinality 1") + every_a("owl:hasValue 1"), ":x a :A .")
    sides = Sides.of(profile_named("strict", entail="none"), "oxigraph")
    result = verify_input(Clock(), "test", given, sides)
    assert (result.agrees, result.violations) == (True, 2)


def test_verify_refuses_what_has_no_twin_and_runs_what_has():
    with pytest.raises(coins_asp.ProfileError, match="no SPARQL twin"):
        Sides.of(profile_named("lite", entail="owl2rl"), "oxigraph")
    sides = Sides.of(profile_named("lite", entail="none"), "oxigraph")
    assert verify_input(Clock(), "test", sources(LIBRARY, MODEL), sides).agrees


def test_rules_are_switched_after_the_inference_is_chosen():
    library = ":p rdfs:domain :A . :A rdfs:subClassOf :B ."
    follows = triples(":p rdfs:domain :B .")
    assert not follows <= infer(library, "", profile_named("lite", entail="rdfs"))
    extended = profile_named("lite", ("EXT1",), entail="rdfs")
    assert follows <= infer(library, "", extended)
    assert extended.title == "COINS 2.0 Lite, with rdfs entailment, with ext1"
    with pytest.raises(coins_asp.ProfileError, match="It comes with --entail rdfs"):
        load_profile("lite", ["ext1"])
    with pytest.raises(coins_asp.ProfileError, match="Did you mean owl2rl"):
        load_profile("lite", entail="owlrl")


def test_owl_2_rl_reasons_through_a_blank_property_and_through_literals():
    data = (
        ":r owl:propertyChainAxiom (:p [ owl:inverseOf :p ]) . :x :p 1 . :y :p 1.0 . "
        ":R owl:onProperty :p ; owl:someValuesFrom xsd:byte ."
    )
    assert answer_under(profile_named("owl2rl"), "ASK { :x :r :y . :y a :R }", data) is True


def test_equality_with_the_vocabulary_itself_is_planned():
    data = (
        ":kind owl:sameAs rdf:type . :under owl:sameAs rdfs:subClassOf . :x :kind [ :under :B ] ."
    )
    assert triples(":x a :B .") <= infer("", data, profile_named("owl2rl"))


@pytest.mark.parametrize(("entail", "syntax"), [("rdfs", "turtle"), ("owl2rl", "ntriples")])
def test_what_infer_writes_parses_again(tmp_path, entail, syntax):
    data = ':p rdfs:subPropertyOf [ owl:inverseOf :q ], "r" ; rdfs:range :A . :x :p "a", :y .'
    (tmp_path / "a.ttl").write_text(HEADER + data)
    done = cli("infer", tmp_path / "a.ttl", "--entail", entail, "--format", syntax)
    assert triples(":y a :A .") <= parse(done.stdout.encode())
    assert len(Graph().parse(data=done.stdout, format="turtle")) == len(parse(done.stdout.encode()))


def test_a_construct_query_writes_no_literal_as_a_subject():
    found = answer_under(profile_named("rdfs"), "CONSTRUCT WHERE { ?s a ?c }", ":x :p 1 .")
    assert {subject[0] for subject, _, _ in found.triples} == {"<"}


def test_a_user_s_predicate_may_be_named_as_a_fact_about_values(tmp_path):
    rules = 'ill_formed(X) :- stated(model, X, _, _). violation("own", X, ()) :- ill_formed(X).'
    (tmp_path / "own.lp").write_text(rules)
    for profile in ("none", "strict"):
        chosen = load_profile(profile, rule_files=[tmp_path / "own.lp"])
        assert rows(validate("", ':x :p "a"^^xsd:int .', chosen), "own") == [":x"]


def test_the_command_and_the_python_interface():
    done = cli("solve", BRIDGE / "valid", "--entail", "none", "--format", "json")
    assert done.returncode == 1
    counts = json.loads(done.stdout)["results"][0]["counts"]
    assert counts == coins_asp.solve(BRIDGE / "valid", entail="none").counts
    data = Graph().parse(data=HEADER + ":p rdfs:range :A . :x :p :y .", format="turtle")
    inferred = coins_asp.solve(data, "strict", entail="rdfs").inferred
    assert (URIRef(f"{EX}y"), None, URIRef(f"{EX}A")) in inferred


def test_a_plain_profile_reads_none_of_these_files():
    script = (
        "import sys; sys.addaudithook(lambda event, given: event == 'open' and print(given[0]));"
        "from coins_asp.rulesets.loading import *; load_profile(ProfileSpec())"
    )
    opened = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "lite.toml" in opened
    assert not any(word in opened for word in ("entail", "strict.", "facets", "datatypes"))


@pytest.mark.slow
def test_the_owl_2_rl_closure_is_that_of_owlrl():
    """On the triples about the data's own terms. owlrl leaves out some reflexive ones."""
    owlrl = pytest.importorskip("owlrl")
    campus = runpy.run_path(ROOT / "benchmarks" / "campus.py")["campus"]

    turtle = campus(1_000)
    theirs = Graph().parse(data=turtle, format="turtle")
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(theirs)
    given = Sources(graph(turtle, "campus"))
    ours = jobs.infer(Clock(), given, profile_named("owl2rl"), True).triples

    def own(found):
        return {x for x in found if x[0].startswith(f"<{EX}") and x[2][0] == "<" and x[0] != x[2]}

    assert own(ours) == own(tuple(term.n3() for term in triple) for triple in theirs)
