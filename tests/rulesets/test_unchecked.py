import csv
import json
import re

import pytest
from click.testing import CliRunner

import coins_asp
from coins_asp.cli.solve import solve
from reporting import report
from support import (
    BRIDGE,
    HEADER,
    cli,
    graph,
    load_profile,
    messages,
    rows,
    validate,
    validate_path,
)

LIBRARY = """
    cbim:Concept a owl:Class . :Bridge a owl:Class ; rdfs:subClassOf cbim:Concept .
    :OB01 rdfs:subClassOf cbim:Concept . :span a owl:DatatypeProperty .
"""
OWL_RL = load_profile("none", entail="owl2rl")
SHAPES = ":S sh:targetClass :Bridge ; sh:property [ sh:path :span ; sh:minCount 1 ] ."
SH = "@prefix sh: <http://www.w3.org/ns/shacl#> ."


def with_shapes(turtle, **options):
    return load_profile(shapes=[graph(SH + turtle, "shapes")], **options)


def warnings(library, model, profile="lite"):
    result = validate(library, model, profile)
    found = [x for x in result.container if x.unchecked]
    for dutch in (x.message for x in result.in_language("nl").container if x.unchecked):
        assert not re.findall(r"\b(the|not|and|no|used)\b", dutch)
    return [f"{x.check} {x.path}: {x.message}" for x in found]


@pytest.mark.parametrize(
    ("model", "pattern"),
    [
        (
            ":x a :Brigde . :y a :Brigde .",
            r"undefined-term model.* class :Brigde .*2.*mean :Bridge",
        ),
        (":x :SPAN 1 .", r"undefined-term.* property :SPAN .*1.*mean :span"),
        (":x a :OB02 .", r"undefined-term.*:OB02 [^?]*$"),
        (":x a <urn:l:Lock> ; <urn:l:depth> 1, 2 .", r"undefined-namespace.*depth .2.*Lock"),
        (":x a <urn:old:Bridge> .", r"undefined-namespace.*example.* has such names"),
        (" ".join(f":x :p{n} 1 ." for n in range(30)), r"undefined-namespace.*and 25 more"),
        (':x :span "2021-02-30"^^xsd:date, 1 .', r'ill-formed.*"2021-02-30" .:span of :x'),
        (':x rdfs:lable "a" .', r"misspelt-term.*mean rdfs:label"),
        (':x :span "1"^^xsd:interger .', r"misspelt-term.*mean xsd:integer"),
        (':x :span "1"^^<https://www.w3.org/2001/XMLSchema#int> .', r"misspelt-namespace.*https"),
        (':x <http://www.w3.org/2000/01/rdf-schema/label> "a" .', r"misspelt-namespace"),
    ],
)
def test_what_no_check_looks_at_gets_one_warning(model, pattern):
    (found,) = warnings(LIBRARY, model)
    assert re.match(pattern, found)


@pytest.mark.parametrize(
    "model",
    [
        ":x a :Bridge ; :span 1 ;  rdf:_1 2 .",
        ':x rdfs:label "a" ; <http://purl.org/dc/terms/title> "a" .',
        ': a owl:Ontology ; <urn:tool:savedBy> "a" .',
        ":x a :Own . :Own a owl:Class .",
    ],
)
def test_annotations_and_defined_terms_get_none(model):
    assert not warnings(LIBRARY, model)


@pytest.mark.parametrize(
    ("restriction", "says"),
    [
        ("owl:onProperty :span ; owl:onClass :Bridge", "no number"),
        ("owl:onProperty :span ; owl:maxQualifiedCardinality 1", "without owl:onClass"),
        ("owl:minCardinality 1", "without owl:onProperty"),
        ("owl:unionOf :Bridge", "RDF list"),
    ],
)
def test_a_malformed_axiom_is_pointed_at(restriction, says):
    (found,) = warnings(f"{LIBRARY} :Arch rdfs:subClassOf [ {restriction} ] .", ":x a :Arch .")
    assert says in found
    assert "rdfs:subClassOf of :Arch" in found


@pytest.mark.parametrize(
    ("axiom", "says"),
    [
        ("[] a <http://www.w3.org/2003/11/swrl#Imp> .", "SWRL"),
        ("[] owl:onDatatype xsd:int ; owl:withRestrictions ([xsd:length 1]) .", "withRestrictions"),
        ("[] owl:onProperty :span ; owl:minCardinality 1 .", "owl:minCardinality (1"),
        ("[] owl:onProperty :span ; owl:maxCardinality 2 .", "above 1"),
        (":span a owl:ReflexiveProperty .", "owl:ReflexiveProperty"),
        ("[] owl:onProperty :span ; owl:maxCardinality 1 . :A owl:disjointWith :B .", None),
    ],
)
def test_axioms_that_owl_rl_passes_over(axiom, says):
    found = warnings(LIBRARY + axiom, ":x a :Bridge .", OWL_RL)
    assert [says in x for x in found] == ([True] if says else [])


def test_a_profile_that_warns_itself_is_not_repeated():
    result = validate(f"{LIBRARY} :span a owl:SymmetricProperty .", ":x a :Bridge .")
    assert (result.unchecked, result.container) == (True, [])
    assert not warnings(LIBRARY, ':x :span "a"^^xsd:int .', "strict")


def test_a_warning_can_be_switched_off():
    assert not warnings(LIBRARY, ":x a :Brigde .", load_profile("lite", (), ["undefined-term"]))


def test_shapes_expect_no_ontology_but_the_right_namespaces():
    assert not warnings("", ":x a :Bridge, :Other ; :p 1 .", with_shapes(SHAPES))
    wrong = ":S sh:targetNode 1 ; sh:datatype <https://www.w3.org/2001/XMLSchema#integer> ."
    (found,) = warnings("", ":x :p 1 .", with_shapes(wrong))
    assert found.startswith("misspelt-namespace shapes")


def test_a_subclass_among_shapes_is_named_where_it_would_matter():
    axioms = ":Swing rdfs:subClassOf :Movable . :Movable rdfs:subClassOf :Bridge ."
    profile = with_shapes(f"{SHAPES} {axioms} :Lock rdfs:subClassOf :Work .")
    (found,) = warnings("", ":x a :Swing . :y a :Lock .", profile)
    assert ":Movable rdfs:subClassOf :Bridge, :Swing rdfs:subClassOf :Movable." in found
    assert not warnings(axioms, ":x a :Swing .", profile)
    assert not warnings("", ":x a :Bridge .", profile)


@pytest.mark.parametrize("entail", ["owl2rl", "rdfs"])
def test_what_holds_of_every_node_breaks_no_closed_shape(entail):
    profile = with_shapes(":S sh:targetNode :x, :y ; sh:closed true .", entail=entail)
    result = validate("", ":z :p :x . :y owl:sameAs :y .", profile)
    assert [row.split()[0] for row in rows(result, "sh:closed")] == [":y"]


@pytest.mark.parametrize(
    ("model", "place"),
    [
        (':south :deck [ a :Bridge ; :of "steel" ] .', '(:deck of :south, with :of "steel")'),
        (":south :part [ :deck [ a :Bridge ] ] .", "(:part/:deck of :south)"),
        ('[] a :Bridge ; :in :town ; :of "steel" .', '(with :of "steel")'),
        ("_:a a :Bridge ; :p _:b . _:b :q _:a .", "(:q of _:"),
    ],
)
def test_a_finding_on_a_blank_node_says_how_to_find_it(model, place):
    profile = with_shapes(SHAPES)
    (message,) = messages(validate("", model, profile), "sh:minCount", profile)
    assert place in message


def test_every_format_says_it_with_the_verdict():
    result = validate(LIBRARY, ":x a :Bridge ; :spna 1 .")
    says = "part of the data went unchecked"
    assert (result.conforms, result.passes(), result.passes("warning")) == (True, True, False)
    assert says in report("text", result).splitlines()[0]
    assert says in re.search('<summary class="doubt".*', report("html", result))[0]
    assert json.loads(report("json", result))["results"][0]["unchecked"] is True
    assert next(csv.DictReader(report("csv", result).splitlines()))["cause"] == says
    assert f'<skipped message="{says}"' in report("junit", result)
    assert "coins:unchecked true" in report("shacl", result)
    assert not validate_path(BRIDGE / "valid").unchecked


def test_fail_on_warning(tmp_path):
    (library := tmp_path / "library.ttl").write_text(HEADER + LIBRARY)
    (good := tmp_path / "good.ttl").write_text(f"{HEADER} :x a :Bridge .")
    (typo := tmp_path / "typo.ttl").write_text(f"{HEADER} :x a :Bridge ; :spna 1 .")

    def run(*arguments):
        given = [*map(str, arguments), "--schema", str(library)]
        return CliRunner().invoke(solve, given, standalone_mode=False)

    assert run(typo).return_value == run(good, "--fail-on", "warning").return_value == 0
    batch = run(good, typo, "--fail-on", "warning")
    assert batch.return_value == 1
    assert batch.output.count("conforms, partly unchecked") == 1
    found = coins_asp.solve(typo, schema=library)
    assert (found.unchecked, found.passes(), found.passes("warning")) == (True, True, False)


def test_fail_on_warning_for_tables(tmp_path):
    (table := tmp_path / "a.csv").write_text("id,day\n1,31/01/24\n2,28/02/24\n")
    done = cli("quality", table, "--fail-on", "warning")
    assert (done.returncode, ": conforms" in done.stdout) == (1, True)
