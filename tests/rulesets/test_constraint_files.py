"""Files of constraints: what is refused, the commands, and the Python interface."""

import json

import pytest
from rdflib import Graph, URIRef

import coins_asp
from constraint_support import PREFIXES, by_individual, by_relation, check, on, profile_with, some
from support import HEADER, ROOT, cli, xml_profile

FAMILY = ROOT / "examples" / "family"
DATA, CONSTRAINTS = FAMILY / "family.ttl", FAMILY / "constraints.ttl"
COUNTS = {":NoDogAsParent": 1, ":ParentIsGiven": 1, "CSTR-Person-name": 1}
TYPED = ":c a cstr:Prescriptive_constraint ; "
LINKED = "cstr:condition_class :A ; cstr:conclusion_class :B ."


def concluding(expression):
    return by_relation("descriptive", ":A", expression)


def with_facet(facet):
    return concluding(
        some(":p", f"[ owl:onDatatype xsd:string ; owl:withRestrictions ([{facet}]) ]")
    )


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        (":A a owl:Class .", "c: there are no constraints here"),
        (TYPED + "cstr:condition_class :A .", "c: :c: the constraint has no cstr:conclusion_class"),
        (TYPED + "cstr:conclusion_class :A .", ":c: .* one cstr:condition_class, and has none"),
        (TYPED + "cstr:condition_class :C ; " + LINKED, "and has 2"),
        (":c " + LINKED, ":c: .* neither descriptive nor prescriptive"),
        (TYPED + "a cstr:Descriptive_constraint ; " + LINKED, "both descriptive and prescriptive"),
        (":A cstr:prescriptive_conclusion :B .", "Did you mean prescriptive_constraint_conclusion"),
        (":A rdfs:subClassOf cstr:SubclassOf-based_constraint_condition , :B .", ":A: .* neither"),
        (
            ":A rdfs:subClassOf cstr:SubclassOf-based_descriptive_constraint_condition .",
            "no conclusion",
        ),
        (concluding('"B"'), ':A: "B" stands where a class must'),
        (by_individual("descriptive", ":A", "[]"), "the constraint on :A: a blank node"),
        (
            concluding(on(":p", "someValueFrom :B")),
            "owl:someValueFrom .* Did you mean someValuesFrom",
        ),
        (concluding("[ owl:onProperties ( :p ) ]"), "owl:onProperties is not supported"),
        (concluding("[ owl:onProperty :p ]"), "the restriction on :p demands nothing"),
        (concluding("[ owl:minCardinality 1 ]"), "owl:onProperty"),
        (concluding(on('"p"', "minCardinality 1")), "owl:onProperty needs an IRI"),
        (concluding(on(":p , :q", "minCardinality 1")), "owl:onProperty has 2 values"),
        (concluding(on(":p", "minCardinality -1")), "a whole number .* not -1"),
        (concluding(on(":p", "maxCardinality 9999999999")), "a whole number"),
        (concluding(on(":p", "minQualifiedCardinality 1")), "goes with one owl:onClass"),
        (concluding(on(":p", "minCardinality 1 ; owl:onClass :B")), "goes with one owl:onClass"),
        (concluding(on(":p", "hasValue []")), "not a blank node"),
        (concluding(on(":p", "hasSelf false")), "can only be true"),
        (concluding("[ owl:unionOf :B ]"), "owl:unionOf needs a well-formed list"),
        (concluding("_:x") + "_:x owl:complementOf _:x .", "a part of itself"),
        (
            concluding(":B") + ":B owl:complementOf :B .",
            "CSTR-A-B: in the definition of :B, a cycle",
        ),
        (
            concluding(":B")
            + f":B owl:equivalentClass {on(':p', 'minQualifiedCardinality 2 ; owl:onClass :B')} .",
            "a cycle",
        ),
        (concluding(":B") + ":B owl:equivalentClass [ owl:onProperty :p ] .", "demands nothing"),
        (
            concluding(":B")
            + f":B owl:equivalentClass {on(':p', 'minCardinality 1 ; owl:max 2')} .",
            "owl:max is not supported",
        ),
        (with_facet("xsd:totalDigits 3"), "xsd:totalDigits is not supported"),
        (with_facet('xsd:pattern "("'), "no regular expression"),
        (with_facet('xsd:length "x"'), "xsd:length needs a whole number"),
        (with_facet('xsd:minInclusive "x"^^xsd:int'), "nothing can be compared"),
        (":p a sub:MandatoryOutRelationType .", ":p: .* its rdfs:domain"),
        (":p a sub:MandatoryRelationType .", "sub:MandatoryRelationType is not supported"),
        (":p sub:leafObjectType :A .", ":p: sub:leafObjectType is only for"),
    ],
)
def test_what_is_malformed_or_unsupported_is_refused_by_name(constraints, message):
    with pytest.raises(coins_asp.ProfileError, match=message):
        profile_with(constraints)


def test_prescriptive_constraints_are_refused_where_supplied_relations_cannot_be_told(tmp_path):
    insert = "INSERT { GRAPH ${INSTANCE_GRAPH} { %s } } WHERE { GRAPH ${INSTANCE_GRAPH} { %s } }"
    supplying = "?x a ?r . ?r owl:onProperty ?p ; owl:hasValue ?v FILTER NOT EXISTS { ?x ?p [] }"
    file = xml_profile(tmp_path, {"default": insert % ("?x ?p ?v", supplying)})
    assert profile_with(concluding(":B"), entail=file).own.rounds
    with pytest.raises(coins_asp.ProfileError, match="round by round"):
        profile_with(by_relation("prescriptive", ":A", ":B"), entail=file)


def test_an_import_that_was_not_read_is_pointed_out():
    header = ":me a owl:Ontology ; owl:imports <http://www.webkb.org/kb/it/CSTR> , :more ."
    (warning,) = check(header + concluding(":B"), ":a a :A .").container
    assert "<http://example.org/more>" in warning.message


def test_constraints_that_would_share_a_name_are_numbered():
    both = concluding(on(":p", "minCardinality 1")) + concluding(on(":p", "maxCardinality 1"))
    assert list(check(both, ":a a :A .").completeness.rules) == ["CSTR-A-p", "CSTR-A-p-2"]


def test_the_command():
    done = cli("solve", DATA, "--constraints", CONSTRAINTS, "--format=json")
    report = json.loads(done.stdout)
    (result,) = report["results"]
    assert (done.returncode, report["profile"]["name"], result["counts"]) == (1, "none", COUNTS)
    assert result["violations"][1]["bindings"] == {
        "kind": '"prescriptive"',
        "condition": "<http://example.org/family#Child>",
        "conclusion": '"[:parent min 1]"',
    }


def test_a_malformed_constraint_gives_no_verdict(tmp_path):
    (bad := tmp_path / "bad.ttl").write_text(
        HEADER + PREFIXES + TYPED + "cstr:condition_class :A ."
    )
    done = cli("solve", DATA, "--constraints", CONSTRAINTS, "--constraints", bad)
    assert (done.returncode, done.stdout) == (2, "")
    assert "bad.ttl: " in done.stderr


def test_the_manual_shows_what_the_commands_print():
    manual = (ROOT / "docs" / "constraints.md").read_text()
    for example in manual.split("```console\n$ coins-asp ")[1:]:
        command, _, shown = example.partition("```")[0].partition("\n")
        assert cli(*command.split(), cwd=FAMILY).stdout == shown


def test_python_takes_graphs_and_proves_what_the_data_defines():
    data, constraints = Graph().parse(DATA), Graph().parse(CONSTRAINTS)
    data.parse(
        data=f"{HEADER} @prefix : <http://example.org/family#> . :rex :barks true ; :pup :bo ."
        f":Dog owl:equivalentClass {some('[ owl:inverseOf :pup ]', 'owl:Thing')} ."
        ":ben :parent :bo ."
    )
    report = coins_asp.solve(data, constraints=constraints, lang="nl")
    assert report.counts == COUNTS | {":NoDogAsParent": 2}
    assert report.completeness.rules[":ParentIsGiven"] == coins_asp.Share(2, 3)
    first = report.violations[0]
    assert first.focus == URIRef("http://example.org/family#ben")
    assert first.message == "Niets mag [:parent some :Dog] zijn: :ben heeft :parent :bo"
    assert ":rex heeft :pup :bo" in str(report.explain(first))
