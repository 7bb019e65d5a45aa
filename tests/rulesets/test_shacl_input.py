"""Shapes that are malformed, or use what is not supported, are never skipped in silence."""

import re

import pytest

from coins_asp.errors import ProfileError
from shaping import PREFIX, results, run, with_shapes
from support import HEADER, ROOT, cli, load_profile, validate_path

REFUSED = {
    "sh:minCount 1": "sh:minCount is for property shapes",
    "sh:property [ sh:minCount 1 ]": "[...] in :S: a value of sh:property needs a sh:path",
    "sh:property [ sh:path :p ; sh:minCount '1' ]": "[sh:path :p] in :S: sh:minCount needs an int",
    "sh:node [ sh:path :p ]": "a value of sh:node cannot have a sh:path",
    "a sh:PropertyShape": "needs a sh:path",
    "a sh:NodeShape ; sh:path :p": "cannot have a sh:path",
    "sh:path :p, :q": "sh:path has 2 values",
    "sh:path 'p'": "sh:path needs an IRI, a list",
    "sh:path ( :p )": "at least two members",
    "sh:path [ sh:inversePath :p ; sh:zeroOrOnePath :p ]": "sh:path needs an IRI, a list",
    "sh:path _:a . _:a sh:inversePath _:a": "its sh:path contains itself",
    "sh:datatype xsd:string, xsd:date": "sh:datatype has 2 values",
    "sh:class 'C'": 'sh:class needs an IRI, not "C"',
    "sh:class ( :A :B )": "sh:class needs an IRI, not a blank node or a list",
    "sh:targetClass 'C'": "sh:targetClass needs an IRI",
    "sh:targetNode []": "sh:targetNode needs an IRI or a literal",
    "sh:nodeKind sh:Iri": "sh:nodeKind needs one of sh:IRI,",
    "sh:minInclusive :one": "sh:minInclusive needs a literal",
    "sh:minInclusive 'one'^^xsd:integer": "sh:minInclusive has the ill-formed value",
    "sh:maxLength -1": "sh:maxLength needs an integer from 0 up",
    "sh:pattern '('": 'sh:pattern "(" is no regular expression',
    "sh:pattern 'a' ; sh:flags 'z'": 'with sh:flags "z"',
    "sh:pattern '[a-z&&[^c]]'": "is not supported",
    "sh:in :a": "sh:in needs a well-formed list",
    "sh:in _:a . _:a rdf:first 1 ; rdf:rest _:a": "sh:in needs a well-formed list",
    "sh:or ( 1 )": "sh:or needs a shape, not 1",
    "sh:languageIn ( :nl )": "sh:languageIn needs a string",
    "sh:closed 'true'": "sh:closed needs true or false",
    "sh:deactivated 'yes'": "sh:deactivated needs true or false",
    "sh:severity 'high'": "sh:severity needs an IRI",
    "sh:message :m": "sh:message needs a string",
    "sh:target [ a sh:SPARQLTarget ]": "a value of sh:target needs a sh:select",
    "sh:rule [ ]": "a value of sh:rule needs a sh:construct, or a sh:subject",
    "sh:rule [ a sh:JSRule ; sh:jsFunctionName 'f' ]": "SHACL-JS is not supported",
    "sh:rule [ sh:construct 'ASK {}' ]": "expected CONSTRUCT",
    "sh:rule [ sh:construct 'CONSTRUCT {} {}' ; sh:order 'first' ]": "sh:order needs a number",
    "sh:rule [ sh:construct 'CONSTRUCT {} { BIND(RAND() AS ?x) }' ]": "RAND is random",
    "sh:rule [ sh:construct 'CONSTRUCT {} {}' ; sh:condition 1 ]": "sh:condition needs a shape",
    "sh:target [ sh:select 'SELECT ?x { ?x ?p ?o }' ]": "must select ?this",
    "sh:property [ sh:path ( :p :q ) ; sh:values 1 ]": "sh:values needs a sh:path that is an IRI",
    "sh:expression [ :p 1 ]": "this is no node expression",
    "sh:expression [ :f ( 1 ) ]": "unknown function",
    "sh:expression [ sh:count 1 ; sh:path :p ]": "cannot have both sh:path and sh:count",
    "sh:expression _:a . _:a sh:count _:a": "a node expression contains itself",
    "sh:expression [ sh:filterShape :S ]": "leads back to itself through sh:filterShape",
    "sh:expression [ :f () ] . :f a sh:SPARQLFunction ; sh:ask 'ASK {FILTER :f()}'": "itself",
    "sh:expression [ :f ( 1 ) ] . :f a sh:SPARQLFunction ; sh:ask 'ASK {}'": "does not take 1",
    "sh:js [ ]": "sh:js, of SHACL-JS, is not supported",
    "sh:singleLine true": "sh:singleLine, of SHACL 1.2",
    "sh:sparql [ ]": "a value of sh:sparql needs a sh:select",
    "sh:sparql [ sh:select 'ASK {}' ]": "expected SELECT",
    "sh:sparql [ sh:select 'SELECT * { ?a }' ]": "sh:select:1:",
    "sh:sparql [ sh:select 'SELECT * { ?a ?b ?c MINUS {} }' ]": "SHACL does not allow MINUS",
    "sh:sparql [ sh:select 'SELECT * { VALUES ?a {} }' ]": "SHACL does not allow VALUES",
    "sh:sparql [ sh:select 'SELECT * { BIND(1 AS ?this) }' ]": "does not allow AS ?this",
    "sh:sparql [ sh:select 'SELECT * { { SELECT ?a { ?a ?b ?c } } }' ]": "must return $this",
    "sh:sparql [ sh:select 'SELECT * { GRAPH :g {} }' ]": "only be used with $shapesGraph",
    "sh:sparql [ sh:select 'SELECT * { SERVICE :a {} }' ]": "SERVICE",
    "sh:sparql [ sh:select 'SELECT * { FILTER(:f($this)) }' ]": "/f>",
}


@pytest.mark.parametrize(("shape", "expected"), REFUSED.items())
def test_refused_by_name(shape, expected):
    with pytest.raises(ProfileError, match=re.escape(expected)) as refusal:
        with_shapes(f":S sh:targetNode :a ; {shape} .")
    assert re.match(r"shapes\.ttl: (.* in )?:S: ", str(refusal.value))


def test_a_deactivated_shape_may_use_anything():
    assert results(":S sh:targetNode :a ; sh:rule [] ; sh:deactivated true .", ":a :p 1 .") == []


@pytest.mark.parametrize(
    ("shapes", "expected"),
    [
        (":S sh:flags 'i' .", ":S has sh:flags without sh:pattern"),
        (":S sh:node :Typo .", ":Typo is used as a shape, but not described"),
        (":T a sh:PropertyShape .", "no target leads to it. (:T: a sh:PropertyShape needs a"),
        (":S sh:mincount 1 .", "so it has no effect in :S. Did you mean sh:minCount?"),
        (":S a sh:Nodeshape .", "Did you mean sh:NodeShape?"),
        (":S sh:severity sh:warning .", "Did you mean sh:Warning?"),
        (
            ":S sh:zzz 1 . :T sh:zzz 2 .",
            "sh:zzz is not a term of SHACL, so it has no effect in :S, :T.",
        ),
        (":S sh:select 'SELECT * {}' .", "sh:select, which is not a property of a shape"),
        (":S sh:target [ a :Mine ] .", "a target, :Mine, for which the shapes have no query"),
        (":T sh:rule [ sh:construct 'CONSTRUCT {} {}' ] .", ":T has a sh:rule and no target"),
        (":S sh:rule [ sh:construct 'CONSTRUCT { $this :p 2 } {}' ] .", "rules and no constraints"),
        (
            ":S :word 'a' . :W a sh:ConstraintComponent ; sh:parameter [ sh:path :word ] .",
            ":S uses :W, which has no validator",
        ),
        (":T sh:targetclass :C .", "Did you mean sh:targetClass?"),
        (":S <http://datashapes.org/dash#singleLine> true .", "terms of DASH are not checked"),
        (":o owl:imports :more .", "whose shapes were not checked"),
    ],
)
def test_what_has_no_effect_gets_a_warning(shapes, expected):
    result, *_ = run(f":S sh:targetNode :a . {shapes}", ":a :p 1 .")
    assert [x.severity for x in result.container if expected in x.message] == ["warning"]


def test_a_file_without_shapes():
    with pytest.raises(ProfileError, match="there are no shapes here"):
        with_shapes(":a :p 1 .")


def test_the_entailment_that_shapes_ask_for_must_be_chosen():
    shapes = ":S sh:targetNode :a . :o sh:entailment <http://www.w3.org/ns/entailment/RDFS> ."
    with pytest.raises(ProfileError, match="Add --entail rdfs"):
        with_shapes(shapes)
    assert with_shapes(shapes, entail="rdfs").has_checks


def test_several_files_are_one_graph_with_their_blank_nodes_apart(tmp_path):
    texts = (
        ":S sh:targetNode :a ; sh:node :T ; sh:property _:b . _:b sh:path :p ; sh:maxCount 0 .",
        ":T sh:property _:b . _:b sh:path :q ; sh:minCount 1 .",
    )
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.ttl").write_text(HEADER + PREFIX + text)
    profile = load_profile("none", shapes=sorted(tmp_path.iterdir()))
    assert results(profile, ":a :p 1 .") == ["maxCount :a 1", "node :a :a"]


def test_a_query_has_the_prefixes_of_its_own_file_and_any_that_are_declared(tmp_path):
    query = "sh:targetNode :a ; sh:sparql [ sh:select 'SELECT ?value { BIND(%s:v AS ?value) }' ] ."
    texts = (
        f"@prefix x: <a:0> . :S {query % 'x'} "
        "[] sh:declare [ sh:prefix 'y' ; sh:namespace 'a:2' ] .",
        f"@prefix x: <a:1> . :T {query % 'x'} :U {query % 'y'}",
    )
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.ttl").write_text(HEADER + PREFIX + text)
    profile = load_profile("none", shapes=sorted(tmp_path.iterdir()))
    assert results(profile, ":a :p 1 .") == [f"sparql :a <a:{n}v>" for n in range(3)]


def test_slips_whose_meaning_is_plain():
    query = "SELECT $this (COUNT(?v) AS ?n) { $this :p ?v } GROUP BY $this ?n $this"
    shapes = f":S sh:targetNode :a ; sh:pattern 'a$', 'b$' ; sh:sparql [ sh:select '{query}' ] ."
    assert results(shapes, ":a :p 1, 2 .") == ["pattern :a :a", "sparql :a :a 2"]


def test_a_missing_import_is_a_violation_only_in_a_container(tmp_path):
    profile = with_shapes(":S sh:targetNode :a ; sh:nodeKind sh:IRI .")
    (model := tmp_path / "bim" / "model.ttl").parent.mkdir()
    model.write_text(HEADER + ":m a owl:Ontology ; owl:imports :absent .")
    found = (validate_path(path, profile).container for path in (model, tmp_path))
    severities = [x.severity for own in found for x in own if x.check == "unresolved-import"]
    assert severities == ["warning", "violation"]


def test_the_command_ends_with_status_2(tmp_path):
    (shapes := tmp_path / "shapes.ttl").write_text(HEADER + PREFIX + ":S sh:class 1 .")
    done = cli("solve", ROOT / "examples" / "people" / "people.ttl", "--shapes", shapes)
    assert (done.returncode, done.stdout) == (2, "")
    assert ":S: sh:class needs an IRI, not 1." in done.stderr
