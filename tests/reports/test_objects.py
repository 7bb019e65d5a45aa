"""A report that is read by object: owners, labels, prefixes, and an absent core model."""

import pytest
from rdflib import URIRef

import coins_asp
from coins_asp.containers.delivery import read_delivery
from coins_asp.errors import InputError
from coins_asp.rdf.dataset import Dataset, Document, Terms
from coins_asp.tools.explain.terms import TermReader
from coins_asp.validation.glossary import build_glossary
from reporting import many, report
from support import EX, HEADER, load_profile, messages, sources, validate

LIBRARY = """
    cbim:Concept a owl:Class . cbim:EntityProperty rdfs:subClassOf cbim:Concept .
    cbim:ComplexPropertyValue rdfs:subClassOf cbim:Concept .
    :Gate rdfs:subClassOf cbim:Concept, [ owl:onProperty :height ; owl:minCardinality 1 ] .
    :Width rdfs:subClassOf cbim:EntityProperty, [ owl:onProperty :value ; owl:minCardinality 1 ] .
    :hasWidth rdfs:subPropertyOf :hasSize . :hasSize rdfs:subPropertyOf cbim:hasProperties .
"""
MODEL = """
    :north a :Gate ; cbim:name "North gate" ; :hasWidth :n1 . :n1 a :Width . :other :sees :n1 .
    :south a :Gate ; cbim:name "Spare" . :west rdfs:label "Spare"@nl .
"""
BY_OBJECT = load_profile("lite", by="object")


@pytest.mark.parametrize(
    ("links", "path"),
    [
        (":other :sees :n . :gate :hasWidth :n .", ":hasWidth"),
        (":n cbim:propertyBelongsTo :gate .", "cbim:hasProperties"),
        (":gate :wide :n .", ":wide"),
        (
            ":gate :hasSize :c . :c :is :v . :v a cbim:ComplexPropertyValue ; :hasWidth :n .",
            ":hasSize/:is/:hasWidth",
        ),
    ],
)
def test_a_finding_on_a_property_node_names_its_owner(links, path):
    result = validate(LIBRARY, f':n a :Width . :gate cbim:name "North gate" . {links}')
    (message,) = messages(result, "COINS-minCar")
    assert message.endswith(f':n ({path} of :gate "North gate") has 0')


def test_text_by_object():
    text = report("text", validate(LIBRARY, MODEL), profile=BY_OBJECT)
    assert text.partition("== Model ==\n\n")[2].splitlines()[:7] == [
        ':north "North gate"  (2 cases)',
        "  COINS-minCar  Every :Width needs at least 1 :value",
        "    :hasWidth :n1 has 0",
        "  COINS-minCar  Every :Gate needs at least 1 :height",
        "    has 0",
        "",
        ':south "Spare"  (1 case)',
    ]
    assert "... and 20 more objects  (20 cases)" in report("text", many([120]), profile=BY_OBJECT)


def test_python_by_object(tmp_path):
    (library := tmp_path / "library.ttl").write_text(HEADER + LIBRARY)
    (model := tmp_path / "model.ttl").write_text(HEADER + MODEL)
    solved = coins_asp.solve(model, schema=library)
    found, owned = solved.by_object(), solved.violations[0]
    assert solved.explain(owned).to_dict()["finding"]["message"] == owned.message
    assert list(found) == [URIRef(f"{EX}north"), URIRef(f"{EX}south")]
    assert [x.focus for x in found[URIRef(f"{EX}north")]] == [
        URIRef(f"{EX}n1"),
        URIRef(f"{EX}north"),
    ]


def test_a_label_stands_for_the_object_and_its_property_nodes():
    reader = TermReader(read_delivery(sources(LIBRARY, MODEL), lambda step: None).dataset, {})
    for label in ("North gate", '"North gate"', " north GATE"):
        assert reader.nodes(label) == [f"<{EX}north>", f"<{EX}n1>"]
    assert reader.nodes(":north") == [f"<{EX}north>"]
    with pytest.raises(InputError, match="Choose from :south, :west"):
        reader.nodes("Spare")


@pytest.mark.parametrize(
    ("namespace", "of_library", "name"),
    [
        ("http://a.org/lib#", {"otl": "http://a.org/lib#"}, "otl:Gate"),
        ("http://a.org/Locks/2.1/", {}, "locks:Gate"),
        ("http://a.org/locks.owl#", {}, "locks:Gate"),
        ("http://a.org/rws/otl#", {"otl": "urn:other:"}, "rws:Gate"),
    ],
)
def test_a_generated_prefix_gives_way(namespace, of_library, name):
    terms, gate = Terms(), f"<{namespace}Gate>"
    model = Document("model", terms, [terms[gate]] * 3, {"j.0": namespace})
    dataset = Dataset(terms, [model], [Document("library", terms, (), of_library)])
    assert build_glossary(dataset, [gate], {}).names[gate] == name
    assert TermReader(dataset, {}).node(name) == TermReader(dataset, {}).node("j.0:Gate") == gate


def test_what_follows_from_an_absent_core_model_is_put_down_to_it():
    library = """:Gate rdfs:subClassOf cbim:Object . :Odd a owl:Class .
        :p a owl:ObjectProperty ; rdfs:domain cbim:Entity ."""
    model = ":a a :Gate ; :p :b . :b a :Odd ."
    result = validate(library, model)
    first, second = messages(result, "COINS-CCO")
    assert ("core model" in first, "core model" in second) == (True, False)
    (remark,) = result.container
    assert "One violation of COINS-CCO follows" in remark.message
    assert "One violation of COINS-dom demands" in remark.message
    assert not validate(f"{library} cbim:Concept a owl:Class .", model).container
