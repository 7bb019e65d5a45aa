"""What proofs say. Each is replayed by the checker too."""

import click
import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import ProfileError
from coins_asp.runtime.clock import Clock
from coins_asp.tools.explain import text
from coins_asp.tools.explain.jobs import Explainer, prove_findings
from coins_asp.tools.explain.json import as_json
from coins_asp.validation import jobs
from proof_checker import Checker
from support import (
    EX,
    HEADER,
    PROLOGUE,
    load_profile,
    profile_named,
    sources,
    triples,
    write_zip,
    xml_profile,
)

PREFIX = f'prefix("", "{EX}").\n'


def explain(library, model, profile="lite", *, focus=None, triple=None, rule=None):
    profile = profile_named(profile) if isinstance(profile, str) else profile
    dataset = jobs.read(Clock(), sources(library, model), profile).dataset
    explainer = Explainer(Clock(), dataset, profile)
    if triple:
        (proof,) = explainer.of_triples(triples(f"{triple} ."))
    else:
        findings = explainer.about(f"<{EX}{focus}>")
        (proof,) = explainer.of_findings(x for x in findings if rule in (None, x.rule))
    Checker(dataset, profile).check([as_json(proof)])
    return proof


def outline(line):
    """Each line below this one, with its kind."""
    return [f"{'  ' * (depth - 1)}{x.kind}: {x.text}" for depth, x in line.walk()][1:]


def own(tmp_path, rules, name="own.lp", profile="none"):
    (tmp_path / name).write_text((PREFIX if name.endswith(".lp") else PROLOGUE) + rules)
    return load_profile(profile, rule_files=[tmp_path / name])


def test_a_count_shows_what_was_counted_and_why_the_rest_was_not():
    library = """:Deck rdfs:subClassOf :R . :Wide rdfs:subClassOf :Span .
        :R owl:onProperty :span ; owl:onClass :Span ; owl:minQualifiedCardinality 2 ."""
    model = """:x a :Deck ; :span :good, :old, :other, :untyped .
        :good a :Wide . :old a :Span, cbim:ExpiredEntity . :other a :Pier ."""
    proof = explain(library, model, focus="x", rule="COINS-QCRMin")
    assert outline(proof.tree) == [
        "inferred: :x is of type :R",
        "  stated: :x is of type :Deck",
        "  stated: :Deck is a subclass of :R",
        "stated: :R demands at least 2, restricts :span and counts values of type :Span",
        "absent: :x has not expired",
        "total: the count is 1",
        "  counted: :good is counted",
        "    stated: :x has :span :good",
        "    absent: :good has not expired",
        "    inferred: :good is of type :Span",
        "      stated: :good is of type :Wide",
        "      stated: :Wide is a subclass of :Span",
        "  skipped: :old is not counted",
        "    stated: :x has :span :old",
        "    inferred: :old has expired",
        "      stated: :old is of type cbim:ExpiredEntity",
        "  skipped: :other is not counted",
        "    stated: :x has :span :other",
        "    absent: :other is not of type :Span",
        "      stated: :other is of type :Pier",
        "  skipped: :untyped is not counted",
        "    stated: :x has :span :untyped",
        "    absent: :untyped is not of type :Span",
        "      absent: :untyped has no rdf:type",
        "test: 1 is less than 2",
    ]
    assert proof.rules == ("COINS-QCRMin", "cax-sco")
    files = {line.text: line.file for _, line in proof.tree.walk()}
    assert (files[":x is of type :Deck"], files[":Deck is a subclass of :R"]) == (
        "model",
        "library",
    )


def test_values_that_are_the_same_count_once():
    library = ":R owl:onProperty :p ; owl:minCardinality 2 ."
    model = ":x a :R ; :p :a, :b . :a owl:sameAs :b ."
    lines = outline(explain(library, model, "full", focus="x", rule="COINS-minCar").tree)
    assert "    inferred: :b is counted under another name" in lines


def test_a_long_count_lists_some_values_and_says_how_many_more():
    model = f":x :p {', '.join(f':v{n}' for n in range(25))} ."
    lines = outline(explain(":p a owl:FunctionalProperty .", model, focus="x").tree)
    assert sum("counted" in line for line in lines) == 10
    assert {"total: the count is 25", "  more: and 15 more"} <= set(lines)


def test_the_absence_of_a_helper_comes_down_to_triples():
    proof = explain(":U owl:unionOf (:A :B) .", ":x a :U .", focus="x", rule="COINS-UO")
    assert outline(proof.tree)[-2:] == [
        "absent: :x is not of type :A",
        "absent: :x is not of type :B",
    ]


def test_the_shortest_way_is_taken_though_classes_form_a_circle():
    chain = "".join(f":C{n} rdfs:subClassOf :C{(n + 1) % 8} . " for n in range(8))
    proof = explain(f"{chain} :C1 rdfs:subClassOf :C6 .", ":x a :C0 .", "full", triple=":x a :C7")
    assert outline(proof.tree) == [
        "stated: :x is of type :C0",
        "stated: :C0 is a subclass of :C1",
        "stated: :C1 is a subclass of :C6",
        "stated: :C6 is a subclass of :C7",
    ]


def test_a_long_chain_is_one_step():
    model = "".join(f":n{n} :next :n{n + 1} . " for n in range(60))
    proof = explain(":next a owl:TransitiveProperty .", model, triple=":n0 :next :n60")
    steps = [f"stated: :n{n} has :next :n{n + 1}" for n in range(60)]
    assert outline(proof.tree) == [*steps, "stated: :next is of type owl:TransitiveProperty"]


def test_a_deep_proof_needs_no_deep_stack(tmp_path):
    rules = """
        triple(model, Y, ":odd", 1) :- triple(model, X, ":even", _), stated(model, X, ":n", Y).

        triple(model, Y, ":even", X) :- triple(model, X, ":odd", _), stated(model, X, ":n", Y)."""
    model = ":n0 :even 1 . " + "".join(f":n{n} :n :n{n + 1} . " for n in range(600))
    proof = explain("", model, own(tmp_path, rules), triple=":n600 :even :n599")
    assert max(depth for depth, _ in proof.tree.walk()) < 20
    assert sum(line.kind == "stated" for _, line in proof.tree.walk()) == 601


def test_a_stated_triple_is_its_own_proof():
    library = ":p owl:inverseOf :p . :l rdf:rest rdf:nil ."
    for triple, file in ((":a :p :b", "model"), (":l rdf:rest rdf:nil", "library")):
        proof = explain(library, ":a :p :b . :b :p :a .", "lite-1.01", triple=triple)
        assert (proof.tree.kind, proof.tree.file, proof.rules) == ("stated", file, ())


def test_why_not_names_the_nearest_rule_and_what_it_lacks():
    proof = explain(":partOf owl:inverseOf :part .", ":a :partOf :c .", triple=":b :part :a")
    assert not proof.holds
    assert outline(proof.tree) == [
        "attempt: prp-inv1 would infer it, but a condition is not met",
        "  stated: :partOf is the inverse of :part",
        "  absent: :a does not have :partOf :b",
    ]


def test_why_not_tells_of_an_axiom_in_the_wrong_graph():
    proof = explain(":Z a owl:Class .", ":x a :A . :A rdfs:subClassOf :B .", triple=":x a :B")
    (absent,) = (x for depth, x in proof.tree.walk() if depth and x.kind == "absent")
    assert absent.note == "neither stated nor inferred in the library"
    assert [(x.text, x.file) for x in absent.children] == [(":A is a subclass of :B", "model")]


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (":x a :Span ; :length 38 .", "  test: 38 is not more than 40"),
        (
            ":x a :Span ; :length 50 ; :exempt true .",
            '  stated: :x has :exempt "true"^^xsd:boolean',
        ),
        (":x :length 50 .", "  absent: :x is not of type :Span"),
        (":x a :Span .", "  absent: :x has no :length"),
        (":y a :Span .", "  absent: :x is not of type :Span"),
    ],
)
def test_why_not_by_a_user_s_rule(tmp_path, model, reason):
    rules = """% long: A span over 40 metres is long.
triple(model, X, "rdf:type", ":Long") :- stated(model, X, "rdf:type", ":Span"),
    checked(X, ":length", L), @compare(L, 40) > 0, not checked(X, ":exempt", _)."""
    proof = explain("", model, own(tmp_path, rules), triple=":x a :Long")
    (attempt,) = (line for line in proof.tree.children if line.kind == "attempt")
    assert (attempt.rule, attempt.note) == ("long", "A span over 40 metres is long")
    assert reason.strip() in outline(attempt)


def test_why_not_where_nothing_is_near():
    proof = explain("", ":a :p :b .", triple=":b :q :c")
    assert outline(proof.tree) == ["more: no rule comes near to inferring it"]


def test_a_user_s_helpers_are_folded(tmp_path):
    rules = """part(X, Y) :- checked(X, ":part", Y).
        checked_part(X) :- part(X, Y), checked(Y, ":report", _), not checked(Y, ":lost", _).
        violation("unchecked", X, ()) :- has_type(X, ":A"), not checked_part(X)."""
    model = ":x a :A ; :part :y . :y :report :r ; :lost :today ."
    assert outline(explain("", model, own(tmp_path, rules), focus="x").tree) == [
        "stated: :x is of type :A",
        "stated: :x has :part :y",
        "stated: :y has :lost :today",
    ]


def test_a_query_s_filters_and_sums_are_worded(tmp_path):
    query = """SELECT ?this (SUM(?w) AS ?all) { ?this :part/:weight ?w FILTER (?w > 0) }
        GROUP BY ?this HAVING (SUM(?w) > 10)"""
    model = ":x :part :a, :b . :a :weight 6 . :b :weight 7 ."
    lines = outline(explain("", model, own(tmp_path, query, "heavy.rq"), focus="x").tree)
    said = {line.strip() for line in lines}
    assert {"stated: :a has :weight 6", "stated: :b has :weight 7"} <= said
    assert "test: 13 is more than 10" in said
    assert len(lines) < 14, "\n".join(lines)


def test_a_query_that_ran_round_by_round_is_judged_by_that_moment(tmp_path):
    def insert(new, where):
        graph = "GRAPH ${INSTANCE_GRAPH}"
        return f"INSERT {{ {graph} {{ {new} }} }} WHERE {{ {graph} {{ {where} }} }}"

    bundle = {
        "start": insert("?x a :A", "?x :p []"),
        "default": insert("?x a :C", "?x a :A FILTER NOT EXISTS { ?x a :B }"),
        "promote": insert("?x a :B", "?x a :C"),
    }
    check = {"both": "SELECT ?this { GRAPH ${FULL_UNION_GRAPH} { ?this a :B } }"}
    proof = explain("", ":x :p :y .", load_profile(xml_profile(tmp_path, bundle, check)), focus="x")
    assert outline(proof.tree) == [
        "inferred: :x is of type :B",
        "  inferred: :x is of type :C",
        "    inferred: :x is of type :A",
        "      stated: :x has :p :y",
        "    absent: :x is not of type :B",
    ]
    assert proof.rules == ("both", "promote", "default", "start")
    assert "when this query ran" in click.unstyle(text.render(proof.tree))


def test_an_absence_may_feed_inference(tmp_path):
    rules = 'triple(model, X, ":a", Y) :- triple(model, X, ":p", Y), not triple(model, X, ":b", Y).'
    library = "".join(f":b{n} rdfs:subPropertyOf :b . " for n in range(200))
    profile, model = own(tmp_path, rules, profile="lite"), ":x :p :y, :z ; :b7 :z ."
    assert explain(library, model, profile, triple=":x :a :y").holds
    assert not explain(library, model, profile, triple=":x :a :z").holds


def test_rules_that_are_not_stratified_are_refused(tmp_path):
    rules = 'triple(model, X, ":a", Y) :- stated(model, X, ":p", Y), not triple(model, X, ":a", Y).'
    with pytest.raises(ProfileError, match="not stratified"):
        explain("", ":x :p :y .", own(tmp_path, rules), triple=":x :a :y")


def test_proofs_that_time_ran_out_for_are_left_out():
    profile, model = profile_named("lite"), "".join(f":x{n} a :A . " for n in range(300))
    result, dataset = jobs.validate(Clock(), "test", sources(":A a owl:Class .", model), profile)
    proofs = prove_findings(Clock(), dataset, profile, result.findings, seconds=0)
    assert len(proofs) < len(result.findings) == 300
    assert [proof.subject for proof in proofs] == list(result.findings[: len(proofs)])


def test_a_helper_that_its_author_named_is_shown(tmp_path):
    rules = """% weight: What weighs over ten is heavy.
level(X) :- checked(X, ":weight", W), @compare(W, 10) > 0.

violation("lift", X, ()) :- level(X)."""
    (line,) = explain("", ":x :weight 11 .", own(tmp_path, rules), focus="x").tree.children
    assert (line.text, line.rule) == ("“level” holds for :x", "weight")
    assert outline(line) == ["stated: :x has :weight 11", "test: 11 is more than 10"]


def test_facts_about_values_are_premises():
    proof = explain(":p a owl:DatatypeProperty .", ':x :p "a"^^xsd:int .', "strict", focus="x")
    assert 'test: "a"^^xsd:int is not valid for its datatype' in outline(proof.tree)


def test_findings_of_the_window_are_proved_beside_the_others(tmp_path):
    def container(name):
        model = f':r cbim:hasAssembly :a ; cbim:hasPart :b . :b a :A ; :code "{name}" .'
        window = "@prefix woa: <http://www.coinsweb.nl/COINSWOA.rdf#> ."
        window += " :a a woa:ReadAccess ; woa:layerdepth 1 ."
        files = {"bim/m.ttl": HEADER + model, "woa/woa.ttl": HEADER + window}
        return write_zip(tmp_path / f"{name}.ccr", files)

    profile, given = profile_named("lite"), Sources(container("new"), sent=container("old"))
    result, dataset = jobs.validate(Clock(), "test", given, profile)
    explainer = Explainer(Clock(), dataset, profile)
    assert explainer.about(f"<{EX}b>") == list(result.findings)
    concept, changed = explainer.of_findings(result.findings)
    assert (concept.rules[0], changed.rules[0]) == ("COINS-CCO", "WOA-changed")
    Checker(*profile.companions(dataset)[0]).check([as_json(changed)])
    files = {line.text: line.file for _, line in changed.tree.walk()}
    assert files[':b has :code "old"'] == "bim/m.ttl as sent"
    assert "the mark on :a reaches :b in 1 step(s)" in files
