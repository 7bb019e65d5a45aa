"""The profile `strict`: each check in a case where it fires and in one where it must not."""

import re

import pytest

from coins_asp.engine.signature import VERDICTS
from coins_asp.runtime.clock import Clock
from coins_asp.tools.verify.jobs import verify_input, verify_random
from coins_asp.tools.verify.runs import Sides
from coins_asp.tools.verify.twin import twin_of
from support import infer, messages, profile_named, rows, sources, triples, validate
from test_checks import LITE, Case, every_a
from test_xsd import ILL_FORMED, WELL_FORMED

NOT_HERE = ("COINS-CCO", "COINS-NSWO", "COINS-NSCO", "COINS-NSPO")
ADULT = "[ owl:onDatatype xsd:integer ; owl:withRestrictions ([ xsd:minInclusive 18 ]) ]"


def on(prop, demand):
    return f"[ owl:onProperty {prop} ; {demand} ]"


CASES = {
    **{rule: case for rule, case in LITE.items() if rule not in NOT_HERE},
    "COINS-vocabulary": Case(
        ":p a owl:ReflexiveProperty .", "", ["owl:ReflexiveProperty 1"], ("Refl", "Irrefl")
    ),
    "COINS-dom": Case(":p rdfs:domain :A .", ":x :p 1 .", [":x :p 1"], (":x", ":x a :A ;")),
    "COINS-rng": Case(":p rdfs:range xsd:decimal .", ':x :p "1" .', [':x :p "1"'], ('"1"', "1")),
    "COINS-DTVC": Case(
        f":p a owl:DatatypeProperty ; rdfs:range :Age . :Age a rdfs:Datatype ; "
        f"owl:equivalentClass {ADULT} .",
        ":x :p 17 .",
        [":x :p 17 xsd:integer :Age"],
        ("17", "18"),
    ),
    "COINS-QCRMin": Case(
        every_a("owl:minQualifiedCardinality 2 ; owl:onDataRange xsd:decimal"),
        ':x a :A ; :p 1, "2" .',
        [":x :p 2 xsd:decimal 1"],
        ('"2"', "2.5"),
    ),
    "COINS-minCar": Case(
        f":A rdfs:subClassOf {on('[ owl:inverseOf :p ]', 'owl:minCardinality 1')} .",
        ":x a :A ; :p :y .",
        [":x [] 1 0"],
        (":p :y", ":p :x"),
    ),
    "COINS-UO": Case(
        f":A owl:unionOf (:B {on(':p', 'owl:minCardinality 1')}) .",
        ":x a :A ; :q 1 .",
        [":x :A"],
        (":q", ":p"),
    ),
    "COINS-cax-adx": Case(
        "[] a owl:AllDisjointClasses ; owl:members :A, :B .",
        ":x a :A, :B .",
        [":x :A :B"],
        (":x a :A, :B", ":x a :A, :C"),
    ),
    "OWL-allValuesFrom": Case(
        every_a("owl:allValuesFrom :B"),
        ":x a :A ; :p :y, :z . :y a :B . :z a :C .",
        [":x :p :z :B"],
        (":C", ":B"),
    ),
    "OWL-someValuesFrom": Case(
        every_a("owl:someValuesFrom :B"), ":x a :A ; :p :y . :y a :C .", [":x :p :B"], (":C", ":B")
    ),
    "OWL-hasValue": Case(
        every_a("owl:hasValue :v"), ":x a :A ; :p :w .", [":x :p :v"], (":w", ":w, :v")
    ),
    "OWL-hasSelf": Case(every_a("owl:hasSelf true"), ":x a :A ; :p :y .", [":x :p"], (":y", ":x")),
    "OWL-complementOf": Case(
        ":A rdfs:subClassOf [ owl:complementOf :B ] .", ":x a :A, :B .", [":x :B"], (", :B", ", :C")
    ),
    "OWL-oneOf": Case(":A owl:oneOf (:a :b) .", ":x a :A .", [":x :A"], (":x", ":b")),
    "OWL-inverseFunctional": Case(
        ":p a owl:InverseFunctionalProperty .",
        ":x :p :v . :y :p :v .",
        [":x :p :v 2", ":y :p :v 2"],
        (":y :p :v", ":y :p :w"),
    ),
    "OWL-irreflexive": Case(
        ":p a owl:IrreflexiveProperty .", ":x :p :x .", [":x :p"], (":p :x", ":p :y")
    ),
    "OWL-asymmetric": Case(
        ":p a owl:AsymmetricProperty .",
        ":x :p :y . :y :p :x .",
        [":x :p :y", ":y :p :x"],
        (":y :p :x", ":y :p :z"),
    ),
    "OWL-disjointProperties": Case(
        ":p owl:propertyDisjointWith :q . [] a owl:AllDisjointProperties ; owl:members (:r :s) .",
        ":x :p 1 ; :q 1 . :y :r 1 ; :s 1 .",
        [":x :p :q 1", ":y :r :s 1"],
        ("1 ;", "3 ;"),
    ),
    "OWL-hasKey": Case(
        ":A owl:hasKey (:p :q) .",
        ":x a :A ; :p 1 ; :q 2 . :y a :A ; :p 1 ; :q 2, 3 .",
        [":x :A :y", ":y :A :x"],
        ("2, 3", "3"),
    ),
    "OWL-literal": Case(
        "",
        ':x :p "1.5"^^xsd:integer .',
        [":x :p 1.5 xsd:integer"],
        ("integer", "decimal"),
    ),
    "OWL-unchecked": Case(
        f":p rdfs:range :D . :D owl:onProperty :q ; "
        f"owl:allValuesFrom {on(':r', 'owl:hasValue 1')} .",
        ":x :p :y . :y :q :z .",
        [":D"],
        ("allV", "someV"),
    ),
    "OWL-model-axiom": Case(
        ":q rdfs:range :A .", ":p rdfs:range :A .", [":p"], (":q rdfs", ":p rdfs")
    ),
}


def profile_for(rule):
    return profile_named("strict", (), ("scm-int",) if rule == "COINS-IS" else ())


@pytest.mark.parametrize("rule", CASES)
def test_fires(rule):
    case, profile = CASES[rule], profile_for(rule)
    result = validate(case.library, case.model, profile)
    assert rows(result, rule) == case.rows
    sentence = profile.named_rules()[rule].origin.sentence
    assert not any(text.startswith(sentence[:-1]) for text in messages(result, rule, profile))


@pytest.mark.parametrize("rule", CASES)
def test_does_not_fire(rule):
    case = CASES[rule]
    library, model = (text.replace(*case.mend) for text in (case.library, case.model))
    assert rows(validate(library, model, profile_for(rule)), rule) == []


def test_every_check_has_a_case():
    named = profile_named("strict").named_rules()
    assert {name for name, rule in named.items() if rule.head.predicate in VERDICTS} == set(CASES)


def facet(base, name, limit):
    return f"[ owl:onDatatype {base} ; owl:withRestrictions ([ {name} {limit} ]) ]"


RANGES = [
    ("xsd:decimal", '"1"^^xsd:byte', "1e0"),
    ("xsd:int", '"1"^^xsd:short', "1"),
    ("xsd:string", '"a"^^xsd:token', '"a"@en'),
    ("rdf:PlainLiteral", '"a"@en', "1"),
    ("owl:real", "1", '"1"'),
    ("rdfs:Literal", '"a"^^:own', ":v"),
    ("rdfs:Class", "[ a owl:Class ]", "[ a :A ]"),
    ('[ owl:oneOf ("a" :v) ]', '"a"', '"b"'),
    ("[ owl:unionOf (xsd:date xsd:boolean) ]", "true", "1"),
    ("[ owl:intersectionOf (:A :B) ]", "[ a :A, :B ]", "[ a :A ]"),
    ("[ owl:complementOf :A ]", "[ a :B ]", "[ a :A ]"),
    (f"[ owl:intersectionOf (xsd:integer [ owl:datatypeComplementOf {ADULT} ]) ]", "17", "18"),
    (ADULT, "18", '"18"'),
    (facet("xsd:decimal", "xsd:minExclusive", "1"), "1.5", "1.0"),
    (facet("xsd:decimal", "xsd:maxInclusive", "1"), "1.0", "1.5"),
    (
        facet("xsd:date", "xsd:maxExclusive", '"2020-01-01"^^xsd:date'),
        '"2019-12-31"^^xsd:date',
        '"2020-01-01"^^xsd:date',
    ),
    (facet("xsd:string", "xsd:length", "2"), '"ab"', '"abc"'),
    (facet("xsd:string", "xsd:minLength", "2"), '"ab"', '"a"'),
    (facet("xsd:string", "xsd:maxLength", "2"), '"ab"', '"abc"'),
    (facet("xsd:string", "xsd:pattern", '"a|[0-9]+"'), '"12"', '"a12"'),
    (facet("rdf:PlainLiteral", "rdf:langRange", '"nl"'), '"a"@nl-BE', '"a"@en'),
    (on(":q", "owl:hasValue 1"), "[ :q 1 ]", "[ :q 2 ]"),
    (on(":q", "owl:hasSelf true"), ":v . :v :q :v", ":w . :w :q :v"),
    (on(":q", "owl:allValuesFrom xsd:integer"), "[ :q 1 ]", "[ :q 1, true ]"),
    (on(":q", "owl:maxCardinality 1"), "[ :q 1 ]", "[ :q 1, 2 ]"),
    (on(":q", "owl:qualifiedCardinality 1 ; owl:onClass :A"), "[ :q [a :A], 1 ]", "[ :q 1 ]"),
    (on("[ owl:inverseOf :q ]", "owl:minCardinality 1"), ":u . :t :q :u", ":t"),
    (
        on(":q", f"owl:someValuesFrom {on(':r', 'owl:someValuesFrom :A')}"),
        "[ :q [ :r [ a :A ] ] ]",
        "[ :q [ :r [ a :B ] ] ]",
    ),
]
"""A class or data range, a value that belongs to it, and one that does not."""
RANGE_LIBRARY = "".join(f":p{n} rdfs:range {x} . " for n, (x, _, _) in enumerate(RANGES))
RANGE_MODEL = "".join(f":in :p{n} {a} . :out :p{n} {b} . " for n, (_, a, b) in enumerate(RANGES))


def test_membership_follows_how_a_class_is_built():
    result = validate(RANGE_LIBRARY, RANGE_MODEL, "strict")
    found = {" ".join(row.split()[:2]) for row in rows(result, "COINS-rng")}
    assert found == {f":out :p{n}" for n in range(len(RANGES))}
    assert {finding.rule for finding in result.findings} == {"COINS-rng"}


def test_what_cannot_be_decided_is_a_warning_and_no_violation():
    nested = on(":q", f"owl:allValuesFrom {on(':r', 'owl:minCardinality 1')}")
    library = every_a(f"owl:someValuesFrom {nested}") + (
        f":s rdfs:range {facet('xsd:decimal', 'xsd:totalDigits', '1')} ."
    )
    result = validate(library, ":x a :A ; :p [ :q [ :r 1 ] ] ; :s 10 .", "strict")
    assert result.conforms
    assert len(rows(result, "OWL-unchecked")) == 2


def test_a_restricted_datatype_is_spelt_out():
    result = validate(every_a(f"owl:allValuesFrom {ADULT}"), ":x a :A ; :p 17 .", "strict")
    assert messages(result, "OWL-allValuesFrom", "strict") == [
        "The :p of every :A must be of type xsd:integer[>= 18]: :x has 17, which is not"
    ]


def test_it_infers_equivalence_and_symmetry_but_no_value_and_no_type_from_a_restriction():
    library = (
        f":A owl:equivalentClass :B . :p a owl:SymmetricProperty ; owl:equivalentProperty :q . "
        f":B rdfs:subClassOf {on(':r', 'owl:hasValue 1')} . :p rdfs:range :C ."
    )
    found = infer(library, ":x a :A ; :p :y .", profile_named("strict"))
    assert triples(":x a :B ; :q :y . :y :p :x ; :q :x .") <= found
    assert not triples(":x :r 1 . :y a :C .") & found


@pytest.mark.parametrize("rule", ["OWL-hasKey", "OWL-inverseFunctional"])
def test_equal_individuals_are_one_only_under_an_entailment_with_equality(rule):
    library, model = CASES[rule].library, CASES[rule].model + " :x owl:sameAs :y ."
    assert rows(validate(library, model, "strict"), rule)
    assert not rows(validate(library, model, profile_named("strict", entail="full")), rule)


def all_cases():
    """In one library and one model, each with names of its own."""
    for part in ("library", "model"):
        texts = (getattr(case, part) for case in CASES.values())
        yield " ".join(re.sub(r"(?<!\w):(?=\w)", f":c{n}", text) for n, text in enumerate(texts))


@pytest.mark.slow
def test_the_twin_agrees_on_every_case():
    library, model = all_cases()
    spellings = (x for x in (*WELL_FORMED, *ILL_FORMED) if "^^xsd" in x and "\\u0000" not in x)
    model += f"{RANGE_MODEL} :x :spelt {', '.join(spellings)} ."
    sides = Sides.of(profile_named("strict", (), ("scm-int",)), "oxigraph")
    given = sources(library + RANGE_LIBRARY, model)
    result = verify_input(Clock(), "test", given, sides)
    assert result.differences == []
    assert result.violations > len(CASES) + len(RANGES)


@pytest.mark.slow
def test_the_twin_agrees_on_generated_graphs():
    result = verify_random(Clock(), 4, 0, Sides.of(profile_named("strict"), "oxigraph"))
    assert result.differences == [], result.example


def test_every_rule_has_a_twin():
    profile = profile_named("strict")
    named = (name for name, x in profile.named_rules().items() if x.head.predicate != "warning")
    assert {x.reference for bundle in twin_of(profile).bundles for x in bundle.entries} >= {*named}
