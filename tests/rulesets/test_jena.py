"""Jena rules, without Jena. test_jena_peer.py compares each built-in with the real one."""

import json
import re

import pytest

from coins_asp.engine.functions import limits
from coins_asp.errors import LimitError, ProfileError
from support import BRIDGE, EX, cli, infer, load_profile, messages, rows, short, validate

PREFIX = f"@prefix : <{EX}>. "


@pytest.fixture
def load(tmp_path):
    def load(text, profile="none", **options):
        (tmp_path / "own.rules").write_text(PREFIX + text, encoding="utf-8")
        return load_profile(profile, rule_files=[tmp_path / "own.rules"], **options)

    return load


def inferred(profile, model="", library=""):
    return sorted(" ".join(map(short, triple)) for triple in infer(library, model, profile))


@pytest.mark.parametrize(
    ("rules", "model", "expected"),
    [
        ("[(?a :p ?b) (?b :p ?c) -> (?a :p ?c)]", ":a :p :b . :b :p :c .", [":a :p :c"]),
        ("(?b :q ?a) <- (?a :p ?b) . # backward", ":a :p :b .", [":b :q :a"]),
        ("[(?p :i ?q) -> [(?b ?q ?a) <- (?a ?p ?b)]]", ":p :i :q . :a :p :b .", [":b :q :a"]),
        ("[(?x :p 1) -> (?x :is :one)]", ':a :p 1.0 . :b :p "1" . :c :p 1e0 .', [":a :is :one"]),
        ("[(?x :p ?v) (?y :q ?v) -> (?x :r ?y)]", ":a :p 01 . :b :q 1 . :c :q 2 .", [":a :r :b"]),
        ("[lessThan(?v 2) (?x :p ?v) -> (?x :q ?v)]", ":a :p 1 . :b :p 2 .", [":a :q 1"]),
        ("[(?x :p 'a'@nl) -> (?x :q :b)]", ':a :p "a"@nl . :c :p "a" .', [":a :q :b"]),
        ("[(?x :p ?v) quotient(1 ?v ?w) -> (?x :q ?w)]", ":a :p 0 .", []),
        ("[(?x :p ?v) regex(?v '.*') -> (?x :q :b)]", ":a :p :b .", []),
        ("[(?x :p ?v) uriConcat(: ?v ?u) -> (?x :q ?u)]", ':a :p "b c" .', [":a :q :b%20c"]),
        ("-> (:a :p f(:b)) . [(?x :p f(?y)) -> (?y :q ?x)]", "", [":b :q :a"]),
        ("-> hide(:p) (:a :p :b) . [(?x :p ?y) -> (?y :q ?x)]", "", [":b :q :a"]),
        ("[(?x :p ?y) noValue(?y :p ?x) -> (?y :p ?x)]", ":a :p :b .", [":b :p :a"]),
        (
            "[(?x :p ?y) noValue(?x rdf:type :A) -> (?x rdf:type :B)]"
            "[(?x :p :a) -> (?x rdf:type :A)]",
            ":a :p :a . :b :p :b .",
            [":a rdf:type :A", ":b rdf:type :B"],
        ),
        (
            "[(?x :p ?l) listLength(?l 2) listContains(?l :c) -> (?x :q :c)]",
            ":a :p :l . :l rdf:first :b ; rdf:rest [ rdf:first :c ; rdf:rest :l ] .",
            [":a :q :c"],
        ),
    ],
)
def test_inference(load, rules, model, expected):
    assert inferred(load(rules), model) == expected


def test_they_share_one_recursion_with_the_profile(load):
    profile = load("[(?x rdf:type :B) noValue(?x :q) -> (?x rdf:type :C)]", "lite")
    library = ":A rdfs:subClassOf :B . :C rdfs:subClassOf :D . :p rdfs:subPropertyOf :q ."
    found = inferred(profile, ":x a :A . :y a :A ; :p 1 .", library)
    assert [x for x in found if x.endswith(":D")] == [":x rdf:type :D"]


def test_violations_and_warnings(load):
    rules = """[age: (?v rb:validation on()) (?x :age ?age) lessThan(?age 0) ->
        (?x rb:violation error('Bad age', 'At least 0', ?age)) (?x rb:violation warn('Odd', ?age))]
        [(?x :age 5) -> (?x rb:violation 'Too young')]"""
    profile = load(rules)
    result = validate("", ":a :age -1 . :b :age 5 . :c :age 6 .", profile)
    assert result.counts == {"age": 1, "own-3": 1}
    assert messages(result, "age", profile) == ["Bad age - At least 0: :a (age -1)"]
    assert rows(result, "age-2") == [":a -1"]
    assert validate("", ":a :age -1 .", load(rules, without_rules=["age"])).conforms


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("[(?a :p ?b) -> remove(0)]", "own.rules:1: remove depends on the order"),
        ("\n[(?a :p ?b) -> drop(0)]", "own.rules:2: drop depends on the order"),
        ("[(?a :p ?b) lesThan(?b 1) -> ]", "lesThan is not supported. Did you mean lessThan?"),
        ("[(?a :p ?b) sum(?b 1) -> ]", "sum takes 3 arguments, not 2"),
        ("[(?a :p ?b) -> (?a :q ?c)]", "?c has no value here"),
        ("[(?a :p ?b) sum(?c 1 ?b) -> ]", "?c has no value here"),
        ("[(?a :p ?b) -> sum(?b 1 ?c)]", "sum can stand only in the body"),
        ("[(?a :p ?b) -> hide(?a)]", "hide is supported only with constants"),
        ("[(?a rdff:p ?b) -> ]", "unknown prefix rdff. Did you mean rdf?"),
        ("[(?a :p true) -> ]", "true is not an absolute IRI"),
        ("[(?a :p) -> ]", "a triple has three parts"),
        ("[(f(?a) :p ?b) -> ]", "a functor can only be the object"),
        ("-> (:a :p f(g(1))) .", "a functor inside a functor"),
        ("[(?a :p ?b) -> (?a :q ?b)", "lacks its ] or dot"),
        ("[(?a :p 'b) -> ]", "syntax error at"),
        ("[(?a :p ?b) <- [-> (:a :b :c)]]", "only in the head of a forward rule"),
        ("-> (:a :p " + "f(" * 5000 + ")" * 5001 + " .", "nested too deeply"),
        ("# nothing", "holds no rules"),
        ("@include <OWL>.", "Use --entail"),
        ("@include <http://example.invalid/a.rules>.", "only a local file"),
        ("@include <file://example.invalid/a.rules>.", "only a local file"),
        ("@include <gone.rules>.", "own.rules:1: cannot include"),
    ],
    ids=lambda text: text[:40],
)
def test_what_is_refused_on_reading(load, rules, message):
    with pytest.raises(ProfileError, match=re.escape(message)):
        load(rules)


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (
            "[(?a :p ?b) noValue(?a :q) -> (?a :q 1)]",
            "own.rules:1 (own-1): the rules are not strat",
        ),
        ("[(?a :p ?b) regex(?b '(') -> (?a :q 1)]", "cannot use the regular expression ("),
        ("[(?a :p ?b) regex(?b '(?d)a') -> (?a :q 1)]", "(?d) at character 1 is not supported"),
        ("[(?a :p ?b) regex(?b 'b' ?c) -> (?a :q ?c)]", "has no group 1"),
        ("[(?a :p ?b) uriConcat(?b ?c) -> (?a :q ?c)]", "<b>, which is not an absolute IRI"),
        ("[(?a :p ?b) -> (?a :p f(?b)) (?a :q 1)]", "a functor inside the functor f"),
    ],
)
def test_what_is_refused_on_running(load, rules, message):
    with pytest.raises(ProfileError, match=re.escape(message)):
        inferred(load(rules), ':a :p "b" .')


@pytest.mark.parametrize("made", ["makeTemp(?c)", "makeSkolem(?c ?b)", "makeInstance(?b :p ?c)"])
def test_an_endless_chain_of_new_nodes_is_stopped(load, made):
    with pytest.raises(LimitError, match=r"own.rules:1: the rule keeps making blank nodes"):
        inferred(load(f"[(?a :p ?b) {made} -> (?b :p ?c)]"), ":a :p :b .")


def test_a_tree_of_new_nodes_is_stopped(load, monkeypatch):
    monkeypatch.setattr(limits, "MOST_NODES", 500)
    with pytest.raises(LimitError, match="The limit is 500 in all"):
        inferred(load("[(?a :p ?b) makeTemp(?c ?d) -> (?b :p ?c) (?b :p ?d)]"), ":a :p :b .")


def test_surprising_literals_get_a_warning(load):
    warnings = load(r"-> (:a :p 3000000000) (:a :p '\d') .").warnings
    assert [x.message.split(". ")[0] for x in warnings] == [
        "Line 1: Jena reads 3000000000 as text",
        r"Line 1: Jena reads \d as d",
    ]


def test_includes_are_relative_and_read_once(load, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more/a.rules").write_text(PREFIX + "@include <../own.rules>. -> (:a :p :b) .")
    (tmp_path / "b c.rules").write_text(PREFIX + "-> (:c :p :d) .", encoding="utf-16")
    profile = load(f"@include <more/a.rules>.\n@include <{(tmp_path / 'b c.rules').as_uri()}>.")
    assert inferred(profile) == [":a :p :b", ":c :p :d"]


@pytest.mark.parametrize("file", ["own.rules", "gone.rules"])
def test_includes_can_be_refused_altogether(load, file):
    with pytest.raises(ProfileError, match="@include is not allowed here"):
        load(f"@include <{file}>.", allow_includes=False)


def test_the_example():
    rules = BRIDGE / "long-spans.rules"
    done = cli("solve", BRIDGE / "valid", "--rules", rules, "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["results"][0]["counts"]) == (
        1,
        {"long-span": 1},
    )


def test_rules_that_only_infer_are_translated(tmp_path):
    (tmp_path / "own.rules").write_text(PREFIX + "[turn: (?a :p ?b) -> (?b :q ?a)]")
    program = cli("translate", tmp_path / "own.rules").stdout
    assert f'% turn\ntriple(model, B, "<{EX}q>", A) :-' in program
    assert "#show inferred/3." in program
