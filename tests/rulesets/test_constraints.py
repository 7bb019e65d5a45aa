"""The examples of Martin's paper on CSTR, by its sections, and what tells the kinds apart."""

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from constraint_support import (
    FORMS,
    PREFIXES,
    by_individual,
    by_relation,
    by_subclass,
    check,
    failing,
    on,
    profile_with,
    some,
)
from support import SHARED, graph, short

A_PARENT = some(":parent", ":Person")
PEOPLE = """
    :ada a :Person ; :parent :bea . :bea a :Person ; :parent [ a :Person ; :parent :ada ] .
    :cas a :Person . :dot a :Person ; :parent :rex . :rex a :Dog .
"""
KINDS = ("descriptive", "prescriptive")
PRIMER = SHARED / "suites" / "owl2-primer" / "primer.rdfxml.xml"
FAMILIES = "http://example.com/owl/families/"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", FORMS)
def test_a_person_must_have_a_parent(form, kind):
    assert failing(form(kind, ":Person", A_PARENT), PEOPLE) == ":cas :dot"


def test_a_conclusion_may_be_an_unnamed_class_that_is_equivalent_to_a_restriction():
    conclusion = f"[ a owl:Class ; owl:equivalentClass {A_PARENT} ]"
    assert failing(by_individual("prescriptive", ":Person", conclusion), PEOPLE) == ":cas :dot"


@pytest.mark.parametrize("form", FORMS[:3])
def test_parents_must_be_named(form):
    named = ":Named owl:equivalentClass [ owl:intersectionOf ( :Person owl:NamedIndividual ) ] ."
    constraint = form("descriptive", ":Person", some(":parent", ":Named")) + named
    data = PEOPLE + f":Person rdfs:subClassOf {A_PARENT} ."
    assert failing(constraint, data) == ":bea :cas :dot"


NEGATIVE = [
    "[] cstr:condition_class :Bad ; cstr:conclusion_class owl:Nothing .",
    by_individual("descriptive", ":Bad", "owl:Nothing"),
    by_relation("prescriptive", ":Bad", "owl:Nothing"),
    ":Bad cstr:conclusion_class owl:Nothing .",
    ":Bad rdfs:subClassOf owl:Nothing .",
    ":Bad rdfs:subClassOf owl:Nothing , cstr:SubclassOf-based_constraint_condition .",
]


@pytest.mark.parametrize("constraint", NEGATIVE)
def test_nothing_may_be_without_a_parent(constraint):
    definition = f":Bad owl:equivalentClass {on(':parent', 'maxCardinality 0')} ."
    data = PEOPLE + ":Dog a owl:Class . :parent rdfs:range :Person . <> a owl:Ontology ."
    assert failing(constraint + definition, data) == ":cas :rex"


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        (f"[ owl:intersectionOf ( :Other {some(':parent', 'owl:Thing')} ) ]", ":rex"),
        (some(":parent", ":Other"), ":dot"),
    ],
)
def test_domain_and_range_as_checks(condition, expected):
    constraint = f"""
        [] cstr:condition_class {condition} ; cstr:conclusion_class owl:Nothing .
        [] a owl:AllDisjointClasses ; owl:members ( :Person :Other ) .
        :Dog rdfs:subClassOf :Other ."""
    assert failing(constraint, PEOPLE + ":rex :parent :ada .") == expected


@pytest.mark.parametrize("entail", [None, "lite", "owl2rl"])
def test_a_rule_that_gives_everyone_a_parent_satisfies_only_the_descriptive_constraint(entail):
    data = f":Person rdfs:subClassOf {A_PARENT} . :john a :Person ."
    assert failing(by_individual("descriptive", ":Person", A_PARENT), data, entail=entail) == ""
    found = failing(by_individual("prescriptive", ":Person", A_PARENT), data, entail=entail)
    assert found == ":john"


@pytest.mark.parametrize(
    ("axiom", "conclusion", "holds"),
    [
        (some(":father", ":Man"), A_PARENT, True),
        (some(":parent", ":Dog"), A_PARENT, False),
        (some(":parent", "[ owl:intersectionOf ( :Man :Rich ) ]"), A_PARENT, True),
        (on(":parent", "minCardinality 2"), on(":parent", "cardinality 2"), True),
        (on(":parent", "minCardinality 2"), on(":parent", "minCardinality 3"), False),
        (on(":parent", "minCardinality 2"), on(":parent", "maxCardinality 1"), False),
        (on(":parent", "minCardinality 2"), A_PARENT, False),
        (on(":parent", "hasValue :adam"), A_PARENT, True),
        (some(":parent", some(":pet", ":Dog")), some(":parent", some(":pet", "owl:Thing")), True),
        (on(":parent", "allValuesFrom :Person"), A_PARENT, False),
    ],
)
def test_what_a_restriction_promises(axiom, conclusion, holds):
    data = f""":Kid rdfs:subClassOf {axiom} . :tim a :Kid . :adam a :Man .
        :Man rdfs:subClassOf :Person . :father rdfs:subPropertyOf :parent ."""
    assert (failing(by_relation("descriptive", ":Kid", conclusion), data) == "") == holds


SUPPLYING = f"""
    :Dutch rdfs:subClassOf {on(":bornIn", "hasValue :nl")} .
    :bornIn rdfs:subPropertyOf :from . :birthplaceOf owl:inverseOf :bornIn .
    :given a :Dutch ; :bornIn :nl . :supplied a :Dutch . :inverse a :Dutch .
    :nl :birthplaceOf :inverse .
"""


@pytest.mark.parametrize("entail", ["lite", "full", "owl2rl"])
def test_a_prescriptive_conclusion_uses_all_inference_but_what_restrictions_supply(entail):
    conclusion = on(":from", "hasValue :nl")
    assert failing(by_relation("descriptive", ":Dutch", conclusion), SUPPLYING, entail=entail) == ""
    prescriptive = by_relation("prescriptive", ":Dutch", conclusion)
    assert failing(prescriptive, SUPPLYING, entail=entail) == ":supplied"


def test_a_prescriptive_condition_uses_what_restrictions_supply():
    constraint = by_individual("prescriptive", some(":from", "owl:Thing"), ":Registered")
    assert failing(constraint, SUPPLYING, entail="lite") == ":given :inverse :supplied"


def test_a_type_that_follows_from_a_supplied_relation_is_not_explicit():
    data = SUPPLYING + ":bornIn rdfs:domain :Native ."
    constraint = by_relation("prescriptive", ":Dutch", ":Native")
    assert failing(constraint, data, entail="owl2rl") == ":supplied"


def test_a_type_does_not_stand_in_for_the_relation_that_defines_it():
    data = f":Kid owl:equivalentClass {A_PARENT} . :Person rdfs:subClassOf :Kid . :tim a :Person ."
    assert failing(by_relation("descriptive", ":Person", ":Kid"), data) == ""
    assert failing(by_relation("prescriptive", ":Person", ":Kid"), data) == ":tim"


def test_supplied_relations_are_told_apart_under_rules_in_sparql(tmp_path):
    (rules := tmp_path / "supply.ru").write_text(
        """PREFIX owl: <http://www.w3.org/2002/07/owl#>
        PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        INSERT { ?x ?p ?v }
        WHERE { ?x a/rdfs:subClassOf [ owl:onProperty ?p ; owl:hasValue ?v ] }"""
    )
    constraint = by_relation("prescriptive", ":Dutch", some(":bornIn", "owl:Thing"))
    assert failing(constraint, SUPPLYING, rule_files=[rules]) == ":inverse :supplied"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", FORMS)
def test_a_constraint_among_the_data_is_no_inference(form, kind):
    both = form(kind, ":Person", on(":from", "hasValue :nl")) + ":ada a :Person ."
    result = check(both, both, entail="owl2rl")
    assert [short(x.focus) for x in result.findings] == [":ada"]
    assert not result.container
    assert result.completeness.overall.denominator == 1


def test_constraints_infer_nothing():
    constraints = by_subclass("descriptive", ":A", f":B , {on(':p', 'hasValue :v')}")
    profile = profile_with(constraints + ":A rdfs:subClassOf owl:Nothing .", entail="lite")
    assert not jobs.infer(Clock(), Sources(graph(":x a :A .", "model")), profile, False).triples


def test_constraints_that_only_the_data_states_are_pointed_out():
    data = by_subclass("descriptive", ":Person", A_PARENT) + ":ada a :Person ."
    result = check(by_relation("descriptive", ":Person", A_PARENT.replace("Person", "Man")), data)
    assert [x.check for x in result.container] == ["unchecked-constraints"]


def test_a_mark_by_subclass_passes_on_and_one_by_type_does_not():
    men = f":Man rdfs:subClassOf :Person , {some(':beard', 'owl:Thing')} ."
    data = ":bob a :Man ; :parent :bob . :tim a :Man ; :beard 1 ."
    assert failing(FORMS[2]("prescriptive", ":Person", A_PARENT) + men, data) == ":bob :tim"
    assert failing(FORMS[3]("prescriptive", ":Person", A_PARENT) + men, data) == ":tim"


@pytest.mark.parametrize("form", FORMS)
def test_the_namespace_needs_no_final_hash(form):
    constraint = PREFIXES.replace("#", "") + form("prescriptive", ":Person", A_PARENT)
    assert failing(constraint, PEOPLE) == ":cas :dot"


def test_only_the_model_is_checked():
    constraint = by_relation("prescriptive", ":Person", A_PARENT)
    assert (
        failing(
            constraint,
            ":a a :Man ; :parent :eve . :b a :Man .",
            ":eve a :Person . :Man rdfs:subClassOf :Person .",
        )
        == ":b"
    )


def test_constraints_run_beside_a_profile_and_can_be_switched_off():
    constraints = by_individual("prescriptive", ":Person", some(":name", "xsd:string"))
    constraints = constraints.replace("[]", ":Named")
    constraints += by_relation("prescriptive", ":Person", A_PARENT)
    given = constraints, ":a a :Person .", ":Person a owl:Class .", "lite"
    assert check(*given).counts == {":Named": 1, "COINS-CCO": 1, "CSTR-Person-parent": 1}
    result = check(*given, without_rules=[":Named"])
    assert [*result.counts] == ["COINS-CCO", *result.completeness.rules]


def test_remarks_on_a_constraint_that_checks_less_than_it_seems_to():
    data = ":father rdfs:subPropertyOf :parent . :a a :Person ."
    result = check(by_relation("prescriptive", ":Persn", A_PARENT), data)
    assert [x.check for x in result.container] == ["no-inference", "idle-constraint"]
    assert not check(
        by_relation("prescriptive", ":Person", A_PARENT), data, entail="rdfs"
    ).container


# Section 4

ALLOWED = "subclassInExclusionSetOrAlone"
STRAY = f"subclassButNot-{ALLOWED}"
SUBCLASS_PATTERN = by_individual(
    "descriptive", some("sub:subclass", "rdfs:Class"), f"sub:ClassWithNoRelationOfType_{STRAY}"
)
DEFINITIONS = f"""
    sub:subclass owl:inverseOf rdfs:subClassOf .
    sub:{STRAY} rdfs:subPropertyOf sub:subclass ; owl:propertyDisjointWith sub:{ALLOWED} .
    sub:ClassWithSomeRelationOfType_{STRAY} owl:equivalentClass
        {some(f"sub:{STRAY}", "owl:Class")} .
"""
HIERARCHY = """
    :Partitioned owl:equivalentClass [ owl:disjointUnionOf ( :P1 :P2 ) ] .
    :P1 rdfs:subClassOf :Partitioned .
    :Covered owl:unionOf ( :C1 :C2 ) . :C1 owl:disjointWith :C2 ; rdfs:subClassOf :Covered .
    :E1 rdfs:subClassOf :Exclusive . :E2 rdfs:subClassOf :Exclusive .
    [] a owl:AllDisjointClasses ; owl:members ( :E1 :E2 ) .
    :Lone sub:loneSubclass :L1 . :L1 rdfs:subClassOf :Lone .
    :Driver rdfs:subClassOf :Role , sub:NonNaturalClass .
    :O1 rdfs:subClassOf :Overlapping . :O2 rdfs:subClassOf :Overlapping .
    :M1 rdfs:subClassOf :Mixed ; owl:disjointWith :M2 .
    :M2 rdfs:subClassOf :Mixed . :M3 rdfs:subClassOf :Mixed .
"""


@pytest.mark.parametrize(
    ("constraint", "entail"),
    [
        (SUBCLASS_PATTERN, None),
        (SUBCLASS_PATTERN + DEFINITIONS, "owl2rl"),
        (
            by_individual("descriptive", f"sub:ClassWithSomeRelationOfType_{STRAY}", "owl:Nothing"),
            None,
        ),
        (f"sub:subclass sub:aloneOrInPartitionTrRelType sub:{ALLOWED} .", None),
    ],
)
def test_the_subclass_pattern(constraint, entail):
    assert failing(constraint, HIERARCHY, entail=entail) == ":Mixed :Overlapping"


def test_the_subclass_pattern_with_partitions_only():
    only = f"sub:{ALLOWED} sub:subProperty sub:subclassInDisjointUnion ."
    assert (
        failing(SUBCLASS_PATTERN + only, HIERARCHY) == ":Exclusive :Lone :Mixed :Overlapping :Role"
    )


def test_the_pattern_for_any_transitive_relation():
    constraint = """sub:part a owl:TransitiveProperty ;
        sub:aloneOrInPartitionTrRelType sub:partInPartition ."""
    data = """:car sub:part :engine ; sub:partInPartition :engine .
        :engine sub:part :piston , :dirt ; sub:partInPartition :piston ."""
    assert failing(constraint, data, entail="lite") == ":engine"


def test_mandatory_relations():
    data = """:car a :Whole ; :part :engine , :bolt . :engine a :Whole , :Piece .
        :bolt a :Whole , :Piece , :Leaf . :spare a :Piece . :odd a :Whole ; :part :idea ."""
    out = ":part a sub:MandatoryOutRelationType ; rdfs:domain :Whole ; sub:leafObjectType :Leaf ."
    assert failing(out, data) == ":engine"
    assert failing(out + ":part rdfs:range :Piece .", data, entail="rdfs") == ":engine :odd"
    assert failing(":part a sub:MandatoryInRelationType ; rdfs:range :Piece .", data) == ":spare"


def test_every_class_but_a_leaf_must_have_a_subclass():
    constraint = """sub:subclass a sub:MandatoryOutRelationType ; rdfs:domain owl:Class ;
        sub:leafObjectType sub:SubclassDestLeaf ."""
    data = (
        ":A a owl:Class . :B rdfs:subClassOf :A . :C rdfs:subClassOf :A ; a sub:SubclassDestLeaf ."
    )
    assert failing(constraint, data + f":A rdfs:subClassOf {A_PARENT} .") == ":B"


# Section 5


def on_primer(constraint, **options):
    if not PRIMER.exists():
        pytest.skip("needs ../shared")
    result = check(f"@prefix : <{FAMILIES}> . {constraint}", PRIMER, **options)
    (share,) = result.completeness.rules.values()
    foci = (x.focus for x in result.findings if x.rule in result.completeness.rules)
    return " ".join(sorted(x[:-1].rpartition("/")[2] for x in foci)), share.denominator


def test_nobody_in_the_family_ontology_has_a_parent():
    constraint = by_individual("prescriptive", ":Person", some(":hasParent", ":Person"))
    assert on_primer(constraint) == ("Jack John Mary", 3)
    assert on_primer(constraint, entail="owl2rl") == ("Jack John JohnBrown Mary MaryBrown", 5)


def test_the_children_of_john_are_promised_and_not_given():
    children = some(":hasChild", ":Person")
    assert on_primer(by_relation("descriptive", ":Parent", children)) == ("", 1)
    assert on_primer(by_relation("prescriptive", ":Parent", children)) == ("John", 1)


def test_the_family_ontology_defines_classes_and_datatypes_for_constraints():
    aged = some(":hasAge", ":majorAge")
    assert on_primer(by_relation("prescriptive", ":Man", aged)) == ("", 1)
    assert on_primer(by_relation("prescriptive", ":ChildlessPerson", aged)) == ("Jack Mary", 2)


def test_a_spouse_in_the_family_ontology_follows_from_a_wife():
    constraint = by_relation("prescriptive", ":Woman", some(":hasSpouse", ":Man"))
    assert on_primer(constraint) == ("Mary", 1)
    assert on_primer(constraint, entail="strict") == ("", 1)


def test_the_family_ontology_and_the_subclass_pattern():
    """Man and Woman exclude each other, but Mother is the only subclass of Woman."""
    assert on_primer(SUBCLASS_PATTERN) == ("Woman", 2)
