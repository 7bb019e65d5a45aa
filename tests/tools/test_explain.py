"""The `explain` command, `Report.explain`, and the forms of a proof."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import click
import pytest
from rdflib import RDF, BNode, Graph, Namespace

import coins_asp
from coins_asp.containers.sources import Sources
from coins_asp.messages import topic
from coins_asp.runtime.clock import Clock
from coins_asp.tools.explain.command import Question, explain
from support import BRIDGE, EX, HEADER, ROOT, cli, profile_named, sources

FAULTY = BRIDGE / "faulty"
SVG = "{http://www.w3.org/2000/svg}"


def ask(given=None, form="text", *, focus=None, triple=None, only=(), limit=20, language="en"):
    profile = replace(profile_named("lite"), language=language)
    question = Question(focus, triple, only, limit)
    explained = explain(Clock(), "input", given or Sources(FAULTY), profile, question, form)
    return replace(explained, output=click.unstyle(explained.output))


@pytest.mark.parametrize("question", ["--focus :deck-north", "--triple ':bridge otl:part :span-1'"])
def test_the_manual_shows_what_the_command_prints(question):
    option, value = question.replace("'", "").split(" ", 1)
    done = cli("explain", FAULTY, option, value)
    assert (done.returncode, done.stderr) == (1, "")
    shown = f"$ coins-asp explain examples/bridge/faulty {question}\n{done.stdout}"
    assert shown in (ROOT / "docs" / "explain.md").read_text(encoding="utf-8")


def test_the_output_s_ending_chooses_the_format(tmp_path):
    done = cli("explain", FAULTY, "--triple", ":bridge a cbim:Concept", "-o", tmp_path / "a.json")
    (proof,) = json.loads((tmp_path / "a.json").read_bytes())["proofs"]
    assert (done.returncode, proof["holds"], proof["tree"]["rule"]) == (0, True, "cax-sco")


def test_one_question_must_be_asked():
    done = cli("explain", FAULTY)
    assert done.returncode == 2
    assert "either --focus or --triple" in done.stderr


@pytest.mark.parametrize("focus", ["<{}>", "{}", " :deck-south "])
def test_a_focus_is_an_iri_or_a_prefixed_name(focus):
    assert '"South deck" has 0' in ask(focus=focus.format(f"{EX}bridge#deck-south")).output


@pytest.mark.parametrize(
    "triple",
    [
        ":span-1 otl:length 42.5",
        ':span-1 otl:length "42.5"^^xsd:decimal .',
        ":bridge cbim:name 'Canal bridge'",
        f'<{EX}bridge#bridge> cbim:name "Canal bridge"^^xsd:string.',
    ],
)
def test_a_triple_is_written_as_in_turtle(triple):
    assert "(stated in bim/bridge.ttl)" in ask(triple=triple).output


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"focus": ":deck-nort"}, r"does not occur in the input. Did you mean :deck-north\?"),
        ({"focus": "deck-north"}, r"no name with a prefix of the input. Did you mean :deck-north"),
        ({"focus": ""}, "an empty text is no IRI"),
        ({"focus": ":bridge", "only": ["COINS-minCard"]}, "Did you mean COINS-minCar"),
        ({"triple": ":bridge a"}, "this has 2"),
        ({"triple": ":bridge a olt:Deck"}, "Did you mean otl:Deck"),
        ({"triple": ':bridge cbim:name "open'}, "not a literal"),
    ],
)
def test_a_question_that_cannot_be_read_gets_a_reason(question, message):
    with pytest.raises(coins_asp.CoinsError, match=message):
        ask(**question)


def test_a_node_without_findings_is_fine():
    explained = ask(focus=":bridge")
    assert (explained.is_fine, explained.output) == (True, "No finding has :bridge as its focus.\n")


def test_a_term_that_the_input_lacks_is_pointed_out():
    (warning,) = ask(triple=":bridge a otl:Brdge").warnings
    assert "otl#Brdge> does not occur" in warning.message


def test_findings_are_chosen_by_rule_and_limited():
    given = sources(":p a owl:ObjectProperty .", ":x a :A ; :p 1, 2, 3 .")
    document = json.loads(ask(given, "json", focus=":x", only=["coins-opvu"], limit=2).output)
    assert [proof["finding"]["rule"] for proof in document["proofs"]] == ["COINS-OPVU"] * 2
    assert document["omitted"] == 1
    assert "not shown: 3" in ask(given, focus=":x", limit=1).output


def test_a_blank_node_is_named_as_in_the_report(tmp_path):
    (tmp_path / "a.ttl").write_text(f"{HEADER} [] a :A .")
    assert "COINS-CCO" in ask(Sources(tmp_path / "a.ttl"), focus="_:b1").output


@pytest.mark.parametrize("form", ["text", "json", "svg"])
def test_text_from_the_data_stays_text(form):
    label = r"</text><script>x</script>&amp;\u001b[2J\u009b\u202e\n{s}"
    model = f':x a :A ; rdfs:label "{label}" .'
    profile, question = profile_named("lite"), Question(":x", None, (), 1)
    output = explain(
        Clock(), "a", sources(":A a owl:Class .", model), profile, question, form
    ).output
    assert not any(steering in output for steering in ("\x1b[2J", "\x9b", "\u202e"))
    assert "{s}" in output
    if form == "svg":
        picture = ElementTree.fromstring(output)
        tags = {element.tag.removeprefix(SVG) for element in picture.iter()}
        assert tags == {"svg", "title", "rect", "path", "text"}
        assert "<script>x</script>&amp;" in picture.findtext(f"{SVG}title")


def test_a_proof_in_dutch():
    output = ask(focus=":deck-north", language="nl").output
    assert ":span-1 telt niet mee" in output
    assert "afgeleid met cax-sco: Een lid van een klasse" in output


def test_every_rule_of_inference_has_a_dutch_sentence():
    dutch = topic("proofs", "nl")
    inference = {x.origin.name for x in profile_named("full").rules if x.head.predicate == "triple"}
    assert inference - dutch["rules"].keys() == {None}


def test_a_report_explains_its_violations_in_any_order():
    report = coins_asp.solve(FAULTY)
    report.violations.reverse()
    proof = report.explain(violation := report.violations[0])
    assert proof.to_dict()["finding"]["message"] == violation.message
    assert (proof.holds, proof.rules) == (True, ("COINS-minCar", "cax-sco"))
    assert "(stated in bim/bridge.ttl)" in str(proof)
    assert ElementTree.fromstring(proof._repr_svg_()).tag == f"{SVG}svg"
    with pytest.raises(ValueError, match="no violation of this report"):
        report.explain(replace(violation, rule="other"))
    with pytest.raises(TypeError, match="a Violation, or a triple"):
        report.explain("deck")


def test_a_report_explains_a_triple_with_the_caller_s_blank_node():
    ex, node, model = Namespace(EX), BNode(), Graph()
    model.add((node, RDF.type, ex.A))
    report = coins_asp.solve(model, schema=Graph().parse(data=f"{HEADER} :A rdfs:subClassOf :B ."))
    assert report.explain((node, RDF.type, ex.B)).rules == ("cax-sco",)
    assert not report.explain((node, RDF.type, ex.C)).holds
