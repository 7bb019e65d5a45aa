"""Repair mends the fault, not the symptom: misspelt names, and literals that lack their node."""

import json
from dataclasses import replace

import pytest

from coins_asp.tools.repair import json as json_report
from coins_asp.tools.repair import text
from repair_support import lines, repair, repaired
from support import EX, profile_named, short, sources, triples

LIBRARY = """
    :Gate a owl:Class ; rdfs:subClassOf cbim:Concept,
        [ a owl:Restriction ; owl:onProperty :width ; owl:minCardinality 1 ] .
    :Gale a owl:Class ; rdfs:subClassOf cbim:Concept .
    :Culvert rdfs:subClassOf cbim:Concept . :OB0123 rdfs:subClassOf cbim:Concept .
    :width a owl:DatatypeProperty . :state a owl:ObjectProperty ; rdfs:range :State .
    :closed a :State . :State rdfs:subClassOf cbim:Concept .

    cbim:datatypeValue a owl:DatatypeProperty ; rdfs:domain cbim:SimpleProperty .
    cbim:StringProperty rdfs:subClassOf cbim:SimpleProperty .
    cbim:SimpleProperty rdfs:subClassOf cbim:Concept .
    :code a owl:ObjectProperty ; rdfs:range cbim:StringProperty .
"""


def report(outcome, profile="lite", form=text):
    profile = profile_named(profile) if isinstance(profile, str) else profile
    return "".join(form.render(outcome, profile))


def corrections(outcome):
    found = (group.correction for group in outcome.groups if group.correction)
    return {short(x.written): list(map(short, x.meant)) for x in found}


def test_each_kind_of_slip_gets_the_near_name():
    near = {
        ":Gaet": ":Gate",
        ":gate": ":Gate",
        ":Gatte": ":Gate",
        ":Kulvet": ":Culvert",
        ":OB123": ":OB0123",
        "cbim:Culvert": ":Culvert",
        "<https://example.org/Culvert>": ":Culvert",
        "<otl:Culvert>": ":Culvert",
    }
    far = [":Tunnel", ":OB0124", "<http://elsewhere.net/Culvert>"]
    model = "".join(f":x{n} a {name} ; :width 1 . " for n, name in enumerate([*near, *far]))
    model += ":y a :Gate ; :widht 1 ; :state :clsoed ."
    outcome, changed = repaired(sources(LIBRARY, model))
    near |= {":widht": ":width", ":clsoed": ":closed"}
    assert corrections(outcome) == {written: [meant] for written, meant in near.items()}
    assert triples(":x0 a :Gate . :y :width 1 ; :state :closed .") <= changed
    searched = (group.suggestion for group in outcome.groups if not group.correction)
    assert lines(*searched) == [f"+ :x{n} a cbim:Concept" for n in (10, 8, 9)]
    assert outcome.conforms
    assert "smallest" not in report(outcome)


def test_the_demands_on_the_class_that_was_meant_are_repaired_too():
    outcome = repair(LIBRARY, ":x a :Gaet .")
    assert lines(*outcome.suggestions) == ["+ :x a :Gate", "- :x a :Gaet", "? :x :width ?"]
    assert [[x.rule for x in group.findings] for group in outcome.groups] == [
        ["COINS-CCO"],
        ["COINS-minCar"],
    ]
    correction = json.loads(report(outcome, form=json_report))["groups"][0]["correction"]
    assert correction == {"kind": "class", "written": f"<{EX}Gaet>", "meant": [f"<{EX}Gate>"]}


def test_what_would_go_again_is_not_added():
    outcome, model = repaired(sources(LIBRARY, ":x a :Gaet ."), may_supply=False)
    assert (set(lines(*outcome.suggestions)), model) == ({"- :x a :Gaet"}, set())


def test_of_names_that_are_as_near_the_one_in_use_is_taken_and_the_other_is_named():
    outcome = repair(LIBRARY, ":x a :Gae . :y a :Gale .")
    assert corrections(outcome) == {":Gae": [":Gale", ":Gate"]}
    assert "It looks like a slip for :Gale. Just as near: :Gate." in report(outcome)


@pytest.mark.parametrize("more", ["", ":z a :Tunnel ."])
def test_a_slip_that_causes_no_violation_is_only_pointed_out(more):
    outcome = repair(LIBRARY, f":x a :Culvert ; :widths 1 . {more}")
    assert not corrections(outcome)
    assert "The property :widths is defined nowhere" in report(outcome).split("Names to check")[1]


def test_a_literal_moves_into_the_node_that_it_lacks():
    model = ':x a :Culvert ; :code "A", "B" ; :state "open" . :x-code a :Culvert .'
    outcome, changed = repaired(sources(LIBRARY, model))
    assert changed == triples("""
        :x a :Culvert ; :code :x-code-2, :x-code-3 . :x-code a :Culvert .
        :x-code-2 a cbim:StringProperty ; cbim:datatypeValue "A" .
        :x-code-3 a cbim:StringProperty ; cbim:datatypeValue "B" .""")
    assert outcome.conforms


def test_many_groups_are_reported_by_kind_with_the_commonest_first():
    model = ":a a :Tunnel . " + "".join(f":x{n} a :Gate . " for n in range(30))
    found = report(repair(LIBRARY, model))
    assert "30  supply  ...  :width  ?\n 1  add     ...  a  cbim:Concept\n" in found
    assert found.count("== Group") == 2
    assert found.index("and 29 like it") < found.index("add     :a  a  cbim:Concept")


def test_in_dutch():
    profile = replace(profile_named("lite"), language="nl")
    found = report(repair(LIBRARY, ":x a :Gaet .", profile, alternatives=1), profile)
    assert "Waarschijnlijk is :Gate bedoeld." in found
    assert "  voeg toe   :x  a  :Gate\n" in found
    assert "Hiermee verliest :x alle opgegeven typen." in found
