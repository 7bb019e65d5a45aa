"""Each inference rule alone: a case in which it fires, and a near miss in which it must not."""

from typing import NamedTuple

import pytest

from coins_asp.engine.signature import VERDICTS
from support import infer, profile_named, rows, triples, validate


class Case(NamedTuple):
    library: str
    model: str
    inferred: str
    spoil: tuple[str, str]
    """A replacement in library and model after which nothing follows."""


def restriction(name, prop, kind, value):
    return f"{name} owl:onProperty {prop} ; owl:{kind} {value} . "


def pair(kind, first, second):
    return restriction(":R", first[0], kind, first[1]) + restriction(
        ":S", second[0], kind, second[1]
    )


SUB, SUBP = "rdfs:subClassOf", "rdfs:subPropertyOf"
CASES = {
    "scm-sco": Case(f":A {SUB} :B . :B {SUB} :C .", "", f":A {SUB} :C .", (". :B", ". :X")),
    "scm-spo": Case(f":p {SUBP} :q . :q {SUBP} :r .", "", f":p {SUBP} :r .", (". :q", ". :x")),
    "scm-dom1": Case(
        f":p rdfs:domain :A . :A {SUB} :B .", "", ":p rdfs:domain :B .", ("domain :A", "domain :B")
    ),
    "scm-dom2": Case(
        f":q rdfs:domain :A . :p {SUBP} :q .", "", ":p rdfs:domain :A .", (":q rdfs:d", ":p rdfs:d")
    ),
    "scm-rng1": Case(
        f":p rdfs:range :A . :A {SUB} :B .", "", ":p rdfs:range :B .", ("range :A", "range :B")
    ),
    "scm-rng2": Case(
        f":q rdfs:range :A . :p {SUBP} :q .", "", ":p rdfs:range :A .", (":q rdfs:r", ":p rdfs:r")
    ),
    "scm-avf1": Case(
        pair("allValuesFrom", (":p", ":A"), (":p", ":B")) + f":A {SUB} :B .",
        "",
        f":R {SUB} :S .",
        (":S owl:onProperty :p", ":S owl:onProperty :q"),
    ),
    "scm-avf2": Case(
        pair("allValuesFrom", (":p", ":A"), (":q", ":A")) + f":p {SUBP} :q .",
        "",
        f":S {SUB} :R .",
        (":A . :S", ":B . :S"),
    ),
    "scm-svf1": Case(
        pair("someValuesFrom", (":p", ":A"), (":p", ":B")) + f":A {SUB} :B .",
        "",
        f":R {SUB} :S .",
        (":S owl:onProperty :p", ":S owl:onProperty :q"),
    ),
    "scm-svf2": Case(
        pair("someValuesFrom", (":p", ":A"), (":q", ":A")) + f":p {SUBP} :q .",
        "",
        f":R {SUB} :S .",
        (":A . :S", ":B . :S"),
    ),
    "scm-hv": Case(
        pair("hasValue", (":p", "1"), (":q", "1")) + f":p {SUBP} :q .",
        "",
        f":R {SUB} :S .",
        ("1 . :S", "01 . :S"),
    ),
    "scm-int": Case(
        ":I owl:intersectionOf (:A :B) .", "", f":I {SUB} :A, :B .", ("intersectionOf", "unionOf")
    ),
    "scm-uni": Case(
        ":U owl:unionOf (:A :B) .", "", f":A {SUB} :U . :B {SUB} :U .", (":A :B", '"literal"')
    ),
    "cls-oo": Case(":E owl:oneOf (:a :b) .", "", ":a a :E . :b a :E .", (":a :b", "1 2")),
    "scm-eqc1": Case(
        ":A owl:equivalentClass :B .",
        "",
        f":A {SUB} :B . :B {SUB} :A .",
        ("equivalentClass", "equivalentProperty"),
    ),
    "scm-eqc2": Case(
        f":A {SUB} :B . :B {SUB} :A .",
        "",
        ":A owl:equivalentClass :B . :B owl:equivalentClass :A .",
        (". :B", ". :C"),
    ),
    "scm-eqp1": Case(
        ":p owl:equivalentProperty :q .",
        "",
        f":p {SUBP} :q . :q {SUBP} :p .",
        ("equivalentProperty", "equivalentClass"),
    ),
    "scm-eqp2": Case(
        f":p {SUBP} :q . :q {SUBP} :p .",
        "",
        ":p owl:equivalentProperty :q . :q owl:equivalentProperty :p .",
        (". :q", ". :r"),
    ),
    "scm-op": Case(
        ":p a owl:ObjectProperty .",
        "",
        f":p {SUBP} :p ; owl:equivalentProperty :p .",
        ("Object", "Datatype"),
    ),
    "scm-dp": Case(
        ":p a owl:DatatypeProperty .",
        "",
        f":p {SUBP} :p ; owl:equivalentProperty :p .",
        ("Datatype", "Object"),
    ),
    "scm-cls": Case(
        ":A a owl:Class .",
        "",
        f":A {SUB} :A, owl:Thing ; owl:equivalentClass :A . owl:Nothing {SUB} :A .",
        ("owl:Class", "owl:Restriction"),
    ),
    "cax-sco": Case(f":A {SUB} :B .", ":x a :A .", ":x a :B .", ("a :A", "a :B")),
    "prp-spo1": Case(f":p {SUBP} :q .", ":x :p 1 .", ":x :q 1 .", (":q .", "[] .")),
    "prp-trp": Case(
        ":p a owl:TransitiveProperty .", ":x :p :y . :y :p :z .", ":x :p :z .", (":y :p", ":y :q")
    ),
    "prp-inv1": Case(":p owl:inverseOf :q .", ":x :p :y .", ":y :q :x .", (":y", '"literal"')),
    "prp-inv2": Case(":p owl:inverseOf :q .", ":x :q :y .", ":y :p :x .", (":y", '"literal"')),
    "cls-uni": Case(":U owl:unionOf (:A :B) .", ":x a :B .", ":x a :U .", ("a :B", "a :U")),
    "cls-hv1": Case(
        restriction(":R", ":p", "hasValue", "1"), ":x a :R .", ":x :p 1 .", ("a :R", ":p 1")
    ),
    "cls-hv2": Case(
        restriction(":R", ":p", "hasValue", "1"), ":x :p 1 .", ":x a :R .", (":p 1", ":p 01")
    ),
    "cax-eqc1": Case(":A owl:equivalentClass :B .", ":x a :A .", ":x a :B .", ("a :A", "a :B")),
    "cax-eqc2": Case(":A owl:equivalentClass :B .", ":x a :B .", ":x a :A .", ("a :B", "a :A")),
    "cls-svf1": Case(
        restriction(":R", ":p", "someValuesFrom", ":A"),
        ":x :p :y . :y a :A .",
        ":x a :R .",
        ("a :A", "a :B"),
    ),
    "cls-svf2": Case(
        restriction(":R", ":p", "someValuesFrom", "owl:Thing"),
        ":x :p :y .",
        ":x a :R .",
        ("owl:Thing", ":A"),
    ),
    "avf-typing": Case(
        restriction(":R", ":p", "allValuesFrom", ":A") + ":y a :A .",
        ":x :p :y, :z .",
        ":x a :R .",
        ("a :A", "a :B"),
    ),
    "cls-int1": Case(
        ":I owl:intersectionOf (:A :B :C) . :J owl:intersectionOf (:A :D) .",
        ":x a :A, :B, :C .",
        ":x a :I .",
        (":A, :B", ":A"),
    ),
    "prp-eqp1": Case(":p owl:equivalentProperty :q .", ":x :p 1 .", ":x :q 1 .", (":p 1", ":q 1")),
    "prp-eqp2": Case(":p owl:equivalentProperty :q .", ":x :q 1 .", ":x :p 1 .", (":q 1", ":p 1")),
    "prp-symp": Case(":p a owl:SymmetricProperty .", ":x :p :y .", ":y :p :x .", (":y", "1")),
    "prp-spo2": Case(
        ":r owl:propertyChainAxiom (:p :q :p) .",
        ":w :p :x . :x :q :y . :y :p :z .",
        ":w :r :z .",
        (":y :p", ":y :q"),
    ),
    "prp-key": Case(
        ":A owl:hasKey (:p :q) .",
        ":x a :A ; :p 1 ; :q 2 . :y a :A ; :p 1 ; :q 2, 3 . :z a :A ; :p 1 . :w :p 1 ; :q 2 .",
        ":x owl:sameAs :x, :y . :y owl:sameAs :x, :y .",
        ("(:p :q)", "(:p :r)"),
    ),
    "eq-sym": Case("", ":x owl:sameAs :y .", ":y owl:sameAs :x .", (":y", "1")),
    "eq-trans": Case(
        "", ":x owl:sameAs :y . :y owl:sameAs :z .", ":x owl:sameAs :z .", (". :y", ". :w")
    ),
    "eq-rep-s": Case(":x owl:sameAs :y .", ":x :p 1 .", ":y :p 1 ; owl:sameAs :y .", (":y", "2")),
    "eq-rep-p": Case(":p owl:sameAs :q .", ":x :p 1 .", ":x :q 1 .", (":q", "[]")),
    "eq-rep-o": Case(":x owl:sameAs :y .", ":z :p :x .", ":z :p :y .", (":p :x", ":p :w")),
}


def alone(rule):
    return profile_named("none", (rule,))


@pytest.mark.parametrize("rule", CASES)
def test_fires(rule):
    case = CASES[rule]
    assert infer(case.library, case.model, alone(rule)) == triples(case.inferred)


@pytest.mark.parametrize("rule", CASES)
def test_does_not_fire(rule):
    case = CASES[rule]
    library, model = (text.replace(*case.spoil) for text in (case.library, case.model))
    assert infer(library, model, alone(rule)) == set()


def test_every_rule_has_a_case():
    named = profile_named("full").named_rules()
    inferring = {name for name, rule in named.items() if rule.head.predicate not in VERDICTS}
    assert inferring == {*CASES, "eq-count"}


@pytest.mark.parametrize(
    ("equality", "expected"), [(":a owl:sameAs :b .", []), (":a owl:sameAs :c .", [":x :p 2"])]
)
def test_eq_count_counts_equal_values_once(equality, expected):
    result = validate(":p a owl:FunctionalProperty .", f":x :p :a, :b . {equality}", "full")
    assert rows(result, "COINS-FUP") == expected


def test_names_stay_unique_outside_full():
    result = validate(
        ":p a owl:FunctionalProperty .", ":x :p :a, :b . :a owl:sameAs :b .", "lite-eq"
    )
    assert rows(result, "COINS-FUP") == [":x :p 2"]


def test_lite_takes_no_axioms_from_the_model_but_release_1_01_does():
    model = f":A {SUB} :B . :x a :A ."
    assert infer("", model, profile_named("lite")) == set()
    assert infer("", model, profile_named("lite-1.01")) == triples(":x a :B .")


def test_data_rules_run_on_the_library_s_own_individuals():
    assert infer(f":A {SUB} :B . :unit a :A .", "", profile_named("lite")) == triples(
        ":unit a :B ."
    )


@pytest.mark.parametrize("profile", ["lite", "lite-eq", "full", "lite-1.01"])
def test_no_profile_turns_an_error_into_a_conclusion(profile):
    library = ":p a owl:FunctionalProperty ; rdfs:domain :A ; rdfs:range :B ."
    assert infer(library, ":x :p :a, :b .", profile_named(profile)) == set()


@pytest.mark.parametrize("profile", ["lite", "full", "lite-1.01"])
def test_cycles_and_endless_lists_end(profile):
    library = f":A {SUB} :B . :B {SUB} :A . :U owl:unionOf :L . :L rdf:first :A ; rdf:rest :L ."
    assert triples(":x a :B, :U .") <= infer(library, ":x a :A .", profile_named(profile))
