"""Proofs go through the shapes within a shape, down to what is missing."""

from random import Random

import pytest

import coins_asp
from coins_asp.runtime.clock import Clock
from coins_asp.tools.explain import json
from coins_asp.tools.explain.jobs import prove_findings
from proof_checker import Checker
from shaping import run
from support import ROOT
from test_shacl_generated import generated_data, shapes_without_recursion

PEOPLE = ROOT / "examples" / "people"


def proved(shapes, data):
    """The lines of each proof, indented by a space for each level. Its steps are replayed."""
    result, dataset, profile = run(shapes, data)
    proofs = prove_findings(Clock(), dataset, profile, result.findings)
    Checker(dataset, profile).check([json.as_json(proof) for proof in proofs])
    return [[" " * depth + line.text for depth, line in x.tree.walk()] for x in proofs]


def test_validatrrs_person_lacks_a_last_name_and_a_nickname(monkeypatch):
    monkeypatch.chdir(PEOPLE)
    report = coins_asp.solve("people.ttl", shapes="shapes.ttl", entail="rdfs")
    (violation,) = report.violations

    proof = report.explain(violation)

    assert ":Bob has no :lastname" in repr(proof)
    assert ":Bob has no :nickname" in repr(proof)
    assert ":firstname" not in repr(proof)
    assert "rdfs2" in proof.rules
    assert repr(proof) in (ROOT / "docs" / "shacl.md").read_text(encoding="utf-8")


def test_all_that_is_missing_is_named():
    shapes = (PEOPLE / "shapes.ttl").read_text().replace("people#", "")
    (lines,) = proved(shapes, ":Eve a :Person .")
    missing = [line.split()[-1] for line in lines if " has no " in line]
    assert sorted(missing) == [":firstname", ":lastname", ":nickname"]


def test_not_shows_why_the_shape_is_met():
    shapes = """:S sh:targetSubjectsOf :owner ; sh:property [ sh:path :owner ; sh:not :Minor ] .
        :Minor sh:property [ sh:path :age ; sh:maxExclusive 18 ] ."""
    assert proved(shapes, ":car :owner :kid . :kid :age 9 .") == [
        [
            "No value of :owner may conform to :Minor: :car has :kid",
            " :car is a focus node of :S",
            "  :car has :owner :kid",
            " :car has :owner :kid",
            " :kid conforms to :Minor",
            "  this is met: Every value of :age must be less than 18",
            "   :kid has :age 9",
        ]
    ]


def test_xone_shows_the_shapes_that_are_both_met():
    shapes = ":S sh:targetNode :a ; sh:xone ( [ sh:class :A ] [ sh:class :B ] [ sh:class :C ] ) ."
    (lines,) = proved(shapes, ":a a :A, :C .")
    verdicts = [line for line in lines if "conforms" in line or "does not conform" in line]
    assert verdicts == [" :a conforms to [class :A]", " :a conforms to [class :C]"]


def test_a_long_path_shows_its_triples():
    shapes = ":S sh:targetNode :a ; sh:path [ sh:oneOrMorePath :p ] ; sh:nodeKind sh:IRI ."
    (lines,) = proved(shapes, ":a :p :b . :b :p 1 .")
    assert lines[-3:] == [" 1 is a value of :p+ for :a", "  :a has :p :b", "  :b has :p 1"]


def test_a_query_shows_what_it_matched():
    query = "SELECT $this { $this :p ?v FILTER NOT EXISTS { ?v :q ?w } }"
    (lines,) = proved(f":S sh:targetNode :a ; sh:sparql [ sh:select '{query}' ] .", ":a :p :b .")
    assert lines[-2:] == [" :a has :p :b", " :b has no :q"]


def test_deep_recursion_skips_to_the_cause():
    shapes = """:S sh:targetNode :n0 ;
        sh:property [ sh:path :name ; sh:minCount 1 ], [ sh:path :next ; sh:node :S ] ."""
    chain = "".join(f":n{n} :name 1 ; :next :n{n + 1} . " for n in range(300))
    result, dataset, profile = run(shapes, chain + ":n300 :next :n1 .")
    (proof,) = prove_findings(Clock(), dataset, profile, result.findings)
    lines = [line.text for _, line in proof.tree.walk()]
    assert ":n300 has no :name" in lines
    assert len(lines) < 30


def test_recursion_through_negation():
    shapes = ":S sh:targetNode :a ; sh:property [ sh:path :next ; sh:not :S ] ."
    (lines,) = proved(shapes, ":a :next :b . :b :next :c . :c :next :d .")
    verdicts = [line.strip() for line in lines[1:] if "conform" in line and "value" not in line]
    assert verdicts == [":b conforms to :S", ":c does not conform to :S", ":d conforms to :S"]


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 30))]
)
def test_every_generated_result_has_a_proof(seed):
    rng = Random(seed)
    for lines in proved("\n".join(shapes_without_recursion(rng)), generated_data(rng)):
        assert any("is a focus node of" in line for line in lines)
