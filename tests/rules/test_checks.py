"""Each check: a case in which it fires, and a near miss in which it must not."""

from typing import NamedTuple

import pytest

from coins_asp.engine.signature import VERDICTS
from support import messages, profile_named, rows, validate


class Case(NamedTuple):
    library: str
    model: str
    rows: list[str]
    mend: tuple[str, str]
    """A replacement in library and model after which the check passes."""


def every_a(demand):
    return f":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; {demand} ] . "


OBJECT, DATA = ":p a owl:ObjectProperty", ":p a owl:DatatypeProperty"
TWO_OF_THREE = ":x a :A ; :p :a, :b, :c . :a a :B . :b a :B ."
DISJOINT = "[] a owl:AllDisjointClasses ; owl:members (:A :B :C) ."

COMMON = {
    "COINS-minCar": Case(
        every_a("owl:minCardinality 2"), ":x a :A ; :p 1 .", [":x :p 2 1"], (":p 1", ":p 1, 01")
    ),
    "COINS-maxCar": Case(
        every_a("owl:maxCardinality 1"), ":x a :A ; :p 1, 2 .", [":x :p 1 2"], ("1, 2", "1")
    ),
    "COINS-CAREX": Case(
        every_a("owl:cardinality 1"),
        ":x a :A . :y a :A ; :p 1, 2 .",
        [":x :p 1 0", ":y :p 1 2"],
        (". :y a :A ; :p 1, 2", "; :p 1"),
    ),
    "COINS-QCREx": Case(
        every_a("owl:qualifiedCardinality 1 ; owl:onClass :B"),
        TWO_OF_THREE,
        [":x :p 1 :B 2"],
        (":b a :B", ":b a :C"),
    ),
    "COINS-FUP": Case(":p a owl:FunctionalProperty .", ":x :p 1, 01 .", [":x :p 2"], ("01", "1")),
    "COINS-DTVC": Case(
        f"{DATA} ; rdfs:range xsd:int .",
        ":x :p 1 .",
        [":x :p 1 xsd:integer xsd:int"],
        (":p 1", ':p "1"^^xsd:int'),
    ),
    "COINS-DPVL": Case(f"{DATA} .", ":x :p :y, [] .", [":x :p :y", ":x :p []"], (":y, []", "1")),
    "COINS-OPVU": Case(f"{OBJECT} .", ":x :p 1, [] .", [":x :p 1", ":x :p []"], ("1, []", ":y")),
    "COINS-dom": Case(
        f"{OBJECT} ; rdfs:domain :A, :B .", ":x a :A ; :p :y .", [":x :p :y"], ("a :A", "a :A, :B")
    ),
    "COINS-rng": Case(
        f"{OBJECT} ; rdfs:range :A . :y a :B .", ":x :p :y .", [":x :p :y"], ("a :B", "a :A")
    ),
    "COINS-cax-dw": Case(":A owl:disjointWith :B .", ":x a :A, :B .", [":x :A :B"], (", :B", "")),
}
LITE = COMMON | {
    "COINS-QCRMin": Case(
        every_a("owl:minQualifiedCardinality 3 ; owl:onClass :B"),
        TWO_OF_THREE,
        [":x :p 3 :B 2"],
        (":a a :B", ":c a :B . :a a :B"),
    ),
    "COINS-QCRMax": Case(
        every_a("owl:maxQualifiedCardinality 1 ; owl:onClass :B"),
        TWO_OF_THREE,
        [":x :p 1 :B 2"],
        (":b a :B", ":b a :C"),
    ),
    "COINS-UO": Case(":U owl:unionOf (:A :B) .", ":x a :U .", [":x :U"], ("a :U", "a :U, :B")),
    "COINS-IS": Case(
        ":I owl:intersectionOf (:A :B) .", ":x a :I, :A .", [":x :I"], (":I, :A", ":I, :A, :B")
    ),
    "COINS-cax-adx": Case(DISJOINT, ":x a :A, :C .", [":x :A :C"], (", :C", ", :D")),
    "COINS-CCO": Case(
        ":B rdfs:subClassOf cbim:Concept .",
        ":x a :A . :y :p 1 . :o a owl:Ontology .",
        [":x"],
        ("a :A", "a :B"),
    ),
    "COINS-NSWO": Case(
        "",
        ':x a owl:Class, owl:Thing ; :p rdf:nil, "http://www.w3.org/2002/07/owl#Class" .',
        [":x :p rdf:nil", ":x rdf:type owl:Class"],
        ("owl:Class, owl:Thing ; :p rdf:nil,", "owl:NamedIndividual ; :p owl:Nothing,"),
    ),
    "COINS-NSCO": Case(
        ":C rdfs:subClassOf :D .", ":A rdfs:subClassOf :B .", [":A :B"], (":A rdfs:sub", ":A :x")
    ),
    "COINS-NSPO": Case(
        ":r rdfs:subPropertyOf :s .", ":p rdfs:subPropertyOf :q .", [":p :q"], (":p rdfs:", ":p :x")
    ),
    "COINS-vocabulary": Case(
        ":p a owl:SymmetricProperty . :q a owl:SymmetricProperty ; owl:sameAs :r .",
        "",
        ["owl:SymmetricProperty 2", "owl:sameAs 1"],
        (":p a", "<http://www.coinsweb.nl/cbim-2.0.rdf#> a owl:Ontology . :p a"),
    ),
    "COINS-bound": Case(every_a('owl:cardinality "two"'), "", ['[] "two"'], ("two", "2")),
}
RELEASE_1_01 = COMMON | {
    "COINS-QCRMin": LITE["COINS-QCRMin"]._replace(rows=[":x :p 3 2"]),
    "COINS-QCRMax": LITE["COINS-QCRMax"]._replace(rows=[":x :p 1 2 []"]),
    "COINS-UO": LITE["COINS-UO"]._replace(rows=[":x"]),
    "COINS-Cax-adx": LITE["COINS-cax-adx"]._replace(rows=[":x :A :C", ":x :C :A"]),
    "COINS-HVC": Case(every_a("owl:hasValue 1"), ":x a :A ; :p 2 .", [":x :p 1 []"], ("2", "2, 1")),
    "COINS-AVFClass": Case(
        every_a("owl:allValuesFrom :B") + ":B a owl:Class .",
        TWO_OF_THREE,
        [":x :p :c []"],
        (":B a owl:Class", ":B a owl:Class ; owl:oneOf (:a)"),
    ),
    "COINS-AVFOneOf": Case(
        every_a("owl:allValuesFrom [ owl:oneOf (:a :b) ]"),
        ":x a :A ; :p :c . :y a :A .",
        [":x :p []", ":y :p []"],
        (":c . :y a :A", ":c, :b"),
    ),
    "COINS-DTC": Case(
        every_a("owl:allValuesFrom xsd:string") + f"{DATA} .",
        ':x a :A ; :p "dek"@nl, 1 .',
        [':x :p "dek"@nl xsd:string'],
        ("@nl", ""),
    ),
    "COINS 2.0 Lite predicates": Case(
        ":R owl:someValuesFrom :A .",
        ":x owl:sameAs :y .",
        [":R owl:someValuesFrom :A"],
        ("someValuesFrom", "equivalentClass"),
    ),
    "COINS 2.0 Lite objects": Case(
        ":p a owl:SymmetricProperty .",
        "",
        [":p rdf:type owl:SymmetricProperty"],
        ("Symmetric", "Transitive"),
    ),
}
ALL = {"lite": LITE, "lite-1.01": RELEASE_1_01}
EACH = [(profile, rule) for profile, cases in ALL.items() for rule in cases]


def profile_for(name, rule):
    """COINS-IS can only fire with scm-int off."""
    return profile_named(name, (), ("scm-int",) if rule == "COINS-IS" else ())


@pytest.mark.parametrize(("name", "rule"), EACH)
def test_fires(name, rule):
    case, profile = ALL[name][rule], profile_for(name, rule)
    result = validate(case.library, case.model, profile)
    assert rows(result, rule) == case.rows
    sentence = profile.named_rules()[rule].origin.sentence
    assert not any(text.startswith(sentence[:-1]) for text in messages(result, rule, profile))


@pytest.mark.parametrize(("name", "rule"), EACH)
def test_does_not_fire(name, rule):
    case = ALL[name][rule]
    library, model = (text.replace(*case.mend) for text in (case.library, case.model))
    assert rows(validate(library, model, profile_for(name, rule)), rule) == []


@pytest.mark.parametrize("name", ALL)
def test_every_check_has_a_case(name):
    named = profile_named(name).named_rules()
    assert {key for key, rule in named.items() if rule.head.predicate in VERDICTS} == set(ALL[name])


@pytest.mark.parametrize("profile", ALL)
@pytest.mark.parametrize(
    "rule", [x for x in LITE if "Car" in x or "CAR" in x or "QCR" in x or "FUP" in x]
)
def test_an_expired_individual_is_not_checked(profile, rule):
    case = ALL[profile][rule]
    library = case.library + ":x a cbim:ExpiredEntity . :y a cbim:ExpiredEntity ."
    assert rows(validate(library, case.model, profile), rule) == []


@pytest.mark.parametrize("profile", ALL)
def test_an_expired_value_is_not_counted(profile):
    library = every_a("owl:minCardinality 1") + ":q a owl:FunctionalProperty ."
    result = validate(library, ":x a :A ; :p :a ; :q :a, :b . :a a cbim:ExpiredEntity .", profile)
    assert rows(result, "COINS-FUP") == []
    assert messages(result, "COINS-minCar", profile) == [
        "Every :A needs at least 1 :p: :x has 0, not counting expired :a"
    ]


def test_only_release_1_01_checks_the_library():
    library = every_a("owl:minCardinality 1") + ":unit a :A ."
    assert validate(library, "").conforms
    assert [(x.rule, x.source) for x in validate(library, "", "lite-1.01").findings] == [
        ("COINS-minCar", "library")
    ]


def test_one_violation_for_each_bound_however_it_is_spelt_but_not_in_release_1_01():
    library = every_a("owl:minCardinality 1") * 2 + every_a('owl:minCardinality "1"')
    assert rows(validate(library, ":x a :A ."), "COINS-minCar") == [":x :p 1 0"]
    assert len(rows(validate(library, ":x a :A .", "lite-1.01"), "COINS-minCar")) == 2


@pytest.mark.parametrize(("bound", "count"), [('"1"', 0), ("0.5", 1), ("0.0", 0), ("1", 1)])
def test_release_1_01_does_not_cast_an_exact_qualified_bound(bound, count):
    library = every_a(f"owl:qualifiedCardinality {bound} ; owl:onClass :B")
    assert len(rows(validate(library, ":x a :A .", "lite-1.01"), "COINS-QCREx")) == count


def test_a_bound_past_64_bits_does_not_wrap():
    library = every_a(f"owl:minCardinality {2**64}") + every_a(f"owl:maxCardinality {2**64}")
    assert validate(library, ":x a :A ; :p 1 .").counts == {"COINS-minCar": 1, "COINS-CCO": 1}


def test_every_value_is_a_thing():
    library = every_a("owl:maxQualifiedCardinality 0 ; owl:onClass owl:Thing")
    assert rows(validate(library, ":x a :A ; :p :y ."), "COINS-QCRMax") == [":x :p 0 owl:Thing 1"]


def test_only_the_most_specific_missing_classes_are_named():
    library = f"{OBJECT} ; rdfs:range :A, :B, :C . :A rdfs:subClassOf :Top . :y a :C ."
    assert messages(validate(library, ":x :p :y ."), "COINS-rng") == [
        "The value of :p must be of type :A and :B: :x has :y, which lacks that type"
    ]


def test_disjointness_stated_both_ways_is_one_violation():
    library = ":A owl:disjointWith :B . :B owl:disjointWith :A ."
    assert len(rows(validate(library, ":x a :A, :B ."), "COINS-cax-dw")) == 1


@pytest.mark.parametrize(
    ("profile", "unknown"),
    [
        ("lite", ["owl:equivalentClass 1", "owl:hasKey 1"]),
        ("lite-eq", ["owl:hasKey 1"]),
        ("full", []),
    ],
)
def test_each_profile_knows_its_own_vocabulary(profile, unknown):
    result = validate(":A owl:equivalentClass :B ; owl:hasKey (:p) .", "", profile)
    assert rows(result, "COINS-vocabulary") == unknown
    assert result.conforms


def test_a_blank_restriction_is_spelt_out():
    model = every_a("owl:minQualifiedCardinality 2 ; owl:onClass [ owl:unionOf (:B :C) ]")
    assert messages(validate("", model), "COINS-NSCO")[0].endswith(
        ":A is declared a subclass of [:p min 2 (:B or :C)]"
    )
