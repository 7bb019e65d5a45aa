"""Notation3 rules. The programs in n3/ end with what they conclude, on which EYE must agree."""

import shutil
import subprocess
from pathlib import Path

import pytest

from coins_asp.engine.functions import limits
from coins_asp.engine.functions.n3 import _FUNCTIONS
from coins_asp.errors import LimitError, ProfileError
from coins_translator.n3.builtins import BUILT_INS, Kind
from n3_support import N3_HEADER, canonical, closure, facts, profile_of
from support import (
    BRIDGE,
    ROOT,
    cli,
    infer,
    load_profile,
    messages,
    rows,
    triples,
    validate,
    validate_path,
)

PROGRAMS = sorted((Path(__file__).parent / "n3").glob("*.n3"))
EYE = shutil.which("eye") or shutil.which("eye.pvm")


def graph(text):
    return canonical(facts(N3_HEADER + text))


def concluded(folder, text, turtle=""):
    given = graph(text + turtle)
    return [x for x in canonical(closure(profile_of(folder, text), turtle)) if x not in given]


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_a_program_concludes_what_it_says(path, tmp_path):
    program, expected = path.read_text().split("# It concludes:")
    assert concluded(tmp_path, program) == graph(expected)


@pytest.mark.skipif(not EYE, reason="needs EYE (Debian's eye)")
@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.stem)
def test_eye_concludes_the_same(path, tmp_path):
    program, expected = path.read_text().split("# It concludes:")
    (tmp_path / "test.n3").write_text(N3_HEADER + program)
    command = [EYE, "--nope", "--quiet", "--pass-only-new", tmp_path / "test.n3"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    assert canonical(facts(done.stdout)) == graph(expected)


VALUES = {
    "(0.1 0.2) math:sum ?x": "0.3",
    "(1 3) math:quotient ?y . (?y 2) math:roundedTo ?x": "0.33",
    "(2 ?x) math:exponentiation 8": "3.0e0",
    ":a log:localName ?n . ?n string:capitalize ?x": '"A"',
    "rdf:type log:namespace ?x": '"http://www.w3.org/1999/02/22-rdf-syntax-ns#"',
    "(1 2 1) list:unique ?l . "
    "?l <http://eulersharp.sourceforge.net/2003/03swap/log-rules#length> ?x": "2",
    "(8 2) math:logarithm ?x": "3.0e0",
    "(0 1) math:atan2 ?x": "0.0e0",
    "?y math:degrees 180 . ?y math:floor ?x": "3",
    '("2024-03-02"^^xsd:date "2024-03-01"^^xsd:date) math:difference ?x': "86400",
    '"P1Y"^^xsd:duration math:lessThan "P13M"^^xsd:duration . 1 log:equalTo ?x': "1",
    '"2024-03-01T10:00:00Z"^^xsd:dateTime time:year ?x': "2024",
    '"" time:localTime ?now . ?now time:year [ math:greaterThan 2000 ] . 1 log:equalTo ?x': "1",
    "(10 9 2.5) list:sort ?x": "(2.5 9 10)",
    "?x list:reverse (1 2)": "(2 1)",
    "((1 2 3) 1) list:removeAt ?x": "(1 3)",
    "((:a :b) ?x) list:memberAt :b": "1",
    "(1 2) list:notMember 3 ; list:member 02, ?x . ?x log:notEqualTo 01": "2",
    '("a-b" "(a)-(b)" "$2-$1") string:replace ?x': '"b-a"',
    '(("a" 1) ", ") string:join ?x': '"a, 1"',
    '("%s: %.1f%%" "a" 2.26) string:format ?x': '"a: 2.3%"',
    '("bridge" 2 3) string:substring [ string:upperCase ?x ]': '"RID"',
    '"dek"@nl string:length ?x': "3",
    '(?text ?x) log:langlit "dek"@nl': '"nl"',
    "(1) log:rawType ?x": "rdf:List",
    "?s <http://eulersharp.sourceforge.net/2003/03swap/log-rules#findall> "
    "(?m { (2 1) list:member ?m } ?x)": "(1 2)",
}
FAILING = (
    *("(1 0) math:quotient ?x", '("a" 1) math:sum ?x', "(:a) math:max ?x", "2 math:asin ?x"),
    *("(-8 0.5) math:exponentiation ?x", "() list:first ?x", ":a list:length ?x"),
    *('("%d") string:format ?x', '"2024-02-30" time:day ?x', "((1) 1) list:memberAt ?x"),
)


def test_built_ins_give_these_values_or_fail(tmp_path):
    rules = (f"{{ {x} }} => {{ :n{n} :is ?x }} ." for n, x in enumerate((*VALUES, *FAILING)))
    expected = (f":n{n} :is {value} ." for n, value in enumerate(VALUES.values()))
    assert concluded(tmp_path, "\n".join(rules)) == graph(" ".join(expected))


def test_every_built_in_has_its_functions_and_is_in_the_manual():

    manual = (ROOT / "docs/n3.md").read_text()
    for name, known in BUILT_INS.items():
        assert known.kind is Kind.SPECIAL or known.function in _FUNCTIONS
        assert not known.inverse or f"n3_{known.inverse}" in _FUNCTIONS
        assert f"`{name}`" in manual or f"`{name.partition(':')[2]}`" in manual


def test_the_built_ins_see_the_lists_in_the_data(tmp_path):
    data = ":a :has (1 (2 3)) ; :copy (1 (2 3)) . :b :has [ rdf:first 1 ; rdf:rest :x ] ."
    rules = """
        { ?x :has ?l . ?l list:length ?n } => { ?x :length ?n } .
        { ?x :has ?l . ?l list:last [ math:sum ?n ] } => { ?x :sum ?n } .
        { ?x :has (1 (2 3)) } => { ?x a :Found } .
        { ?x :has ?l ; :copy ?m . ?l log:equalTo ?m } => { ?x a :Copied } .
        { ?x :has ?l . (?l (4)) list:append ?m } => { ?x :longer ?m } ."""
    expected = ":a a :Found, :Copied ; :length 2 ; :sum 5 ; :longer (1 (2 3) 4) ."
    assert concluded(tmp_path, rules, data) == graph(expected)


def test_goals_wait_for_their_values(tmp_path):
    rules = """
        { ?n :double ?d } <= { (?n 2) math:product ?d } .
        { ?d math:greaterThan 3 . [] log:notIncludes { ?x a :Gone } . ?n :double ?d . ?x :has ?n }
            => { ?x :gets ?d } ."""
    found = concluded(tmp_path, rules, ":a :has 1, 2 . :b a :Gone ; :has 3 .")
    assert found == graph(":a :gets 4 .")


def test_other_spellings_of_the_syntax(tmp_path):
    rules = """
        PREFIX o: <http://example.org/>
        @forAll :v . @forSome :w .
        :w :p :a . ?any :knows :all .
        { :v is :p of [] } log:implies { :v <- :q o:b ; = :c } .
        { :z :knows ?y } => { [ id :z has :r ?y ] } .
        true => { :t :t "é\\n"@NL } ."""
    expected = ':b :q :a . :a owl:sameAs :c . :z :r :all . :t :t "é\\n"@nl .'
    assert concluded(tmp_path, rules) == graph(expected)


CHECKS = """
    # Nobody is their own parent.
    { ?x :parent ?x ; :age ?age } => false .
    { ?x :age ?age . ?age math:lessThan 0 } => {
        [] a sh:ValidationResult ; sh:sourceShape :age ; sh:focusNode ?x ; sh:value ?age ;
           sh:resultMessage "An age is not negative." } .
    { ?x :age ?age . ?age math:greaterThan 120 . ("is " ?age) string:concatenation ?text } => {
        [] a sh:ValidationResult ; sh:sourceShape :old ; sh:focusNode ?x ;
           sh:resultSeverity sh:Warning ; sh:resultMessage ?text } ."""


def test_checks_have_a_name_a_focus_and_a_message(tmp_path):
    profile = profile_of(tmp_path, CHECKS)
    result = validate("", ":a :parent :a ; :age 5 . :b :age -1 . :c :age 130 .", profile)
    assert {x.rule: x.severity for x in result.findings} == {
        **dict.fromkeys(("test-3", "age"), "violation"),
        "old": "warning",
    }
    assert (rows(result, "test-3"), rows(result, "age")) == ([":a 5"], [":b -1"])
    assert "Nobody is their own parent" in messages(result, "test-3", profile)[0]
    assert "An age is not negative" in messages(result, "age", profile)[0]
    assert "is 130" in messages(result, "old", profile)[0]
    assert not validate("", ":a :parent :b ; :age 5 .", profile).findings
    assert not infer("", ":b :age -1 .", profile)


def test_negation_and_counting_have_strata_under_rdfs(tmp_path):
    profile_of(
        tmp_path,
        """{ ?x a :Part . [] log:notIncludes { ?x :bolt [] } } => { ?x a :Loose } .
        { ?x a :Part . (?b { ?x :bolt ?b } ?l) log:collectAllIn [] . ?l list:length ?n }
            => { ?x :bolts ?n } .""",
    )
    profile = load_profile("none", rule_files=[tmp_path / "test.n3"], entail="rdfs")
    found = infer(":Beam rdfs:subClassOf :Part .", ":a a :Beam . :b a :Beam ; :bolt :c .", profile)
    assert triples(":a a :Loose ; :bolts 0 . :b :bolts 1 .") <= found
    assert not triples(":b a :Loose .") & found


REFUSED = {
    "{ ?x a :A } => { { ?y a ?x } => { ?y a :B } } .": "rules that make or read rules",
    ":a :says { :b :c :d } .": "quoted graphs as data",
    "{ ?x :says { ?a :b :c } } => { ?x a :B } .": "quoted graphs as data",
    "{ ?x :says ?g . ?g log:includes { :a :b :c } } => { ?x a :B } .": "log:includes is supported",
    "{ <other.n3> log:semantics ?g } => { :a :b :c } .": "log:semantics would read a file",
    "{ <other.n3> log:content ?g } => { :a :b ?g } .": "log:content would read a file",
    "{ ?f log:conclusion ?g } => { :a :b :c } .": "log:conclusion works on quoted graphs",
    "{ 1 math:greaterThen 0 } => false .": "math:greaterThen is not supported. Did you mean",
    "{ ?x math:greaterThan 0 } => { ?x a :B } .": r"math:greaterThan needs a value for \?x",
    "{ ?x a :A } => { ?x :p ?y } .": r"the conclusion needs a value for \?y",
    "{ ?a :less ?b } <= { ?a math:lessThan ?b } . { 1 :less ?x } => false .": r"value for \?b",
    "{ ?a math:sum ?b } <= { ?a :p ?b } .": "math:sum is built in",
    "{ ?x a :A } => { [] a sh:ValidationResult } .": "needs a sh:focusNode",
    "{ ?x a :A . ?x log:forAllIn [] } => false .": "takes a list of two formulas",
    "{ ?x a no:A } => { ?x a :B } .": "the prefix no: is not declared",
    "{ ?x a :A } => { ?x a :B }": "lacks its dot",
    "@keywords a .": "syntax error at '@keywords'",
    ":a :b " + "(" * 400 + "1" + ")" * 400 + " .": "nested too deeply",
}


@pytest.mark.parametrize("text", REFUSED, ids=range(len(REFUSED)))
def test_what_is_not_supported_is_refused_by_name_and_line(text, tmp_path):
    with pytest.raises(ProfileError, match=rf"test.n3:[13]: .*{REFUSED[text]}") as error:
        profile_of(tmp_path, "\n\n" + text)
    assert "test.n3:3:" in str(error.value) or "nested" in str(error.value)


def test_negation_through_recursion_is_refused(tmp_path):
    rules = "{ ?x :move ?y . [] log:notIncludes { ?y :wins [] } } => { ?x :wins ?y } ."
    with pytest.raises(ProfileError, match=r"test.n3:1 .*not stratified"):
        closure(profile_of(tmp_path, rules), ":a :move :b .")


@pytest.mark.parametrize(
    "rules",
    [
        "{ ?x :n [] } => { [] :n ?x } .",
        "{ :a :n ?n . (?n 1) math:sum ?m } => { :a :n ?m } .",
        "{ :a :n ?n . (?n ?n) string:concatenation ?m } => { :a :n ?m } .",
        "{ :a :n ?n } => { :a :n (?n) } .",
        "{ ?n :up ?r } <= { (?n 1) math:sum ?m . ?m :up ?r } . -1 :up 1 . "
        "{ 0 :up ?r } => { :a :b ?r } .",
    ],
)
def test_rules_without_an_end_meet_a_limit(rules, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_VALUES", 300)
    with pytest.raises(LimitError, match=r"test.n3:1: the rule keeps making .* The limit is"):
        closure(profile_of(tmp_path, rules), ":a :n 1 .")


ADULTS = """{ ?n :atLeast ?least } <= { ?n math:notLessThan ?least } .
    { ?x :age ?age . ?age :atLeast 18 } => { ?x a :Adult } .
"""


def test_a_proof_names_the_rule_among_many_alike(tmp_path):
    profile_of(
        tmp_path, "\n".join(f"{{ ?x a :N{n} }} => {{ ?x a :N{n + 1} }} ." for n in range(50))
    )
    (tmp_path / "data.ttl").write_text("@prefix : <http://example.org/> . :i a :N40 .")
    options = "--profile", "none", "--rules", "test.n3", "--triple", ":i a :N42"
    proof = cli("explain", "data.ttl", *options, cwd=tmp_path).stdout
    assert "inferred by test-42" in proof
    assert "inferred by test-41" in proof


def test_a_proof_gives_a_backward_conclusion_as_a_triple(tmp_path):
    profile_of(tmp_path, ADULTS)
    (tmp_path / "data.ttl").write_text("@prefix : <http://example.org/> . :a :age 20 .")
    options = "--profile", "none", "--rules", "test.n3", "--triple", ":a a :Adult"
    proof = cli("explain", "data.ttl", *options, cwd=tmp_path).stdout
    assert "20 has :atLeast 18  (inferred by test-1)" in proof
    assert proof.count(":a has :age 20") == 1
    assert "math:notLessThan(20, 18) is true" in proof


def test_a_rule_that_is_switched_off_takes_nothing_from_the_others(tmp_path):
    profile_of(tmp_path, ADULTS + "{ ?x :age [ :atLeast 18 ] } => { ?x :may :vote } .")
    profile = load_profile("none", (), ["test-2"], [tmp_path / "test.n3"])
    found = infer("", ":a :age 20 . :b :age :old . :old :atLeast 18 .", profile)
    assert found == triples(":a :may :vote . :b :may :vote .")


def test_the_example_finds_what_the_jena_one_does():

    found = [
        rows(validate_path(BRIDGE / "valid", load_profile(rule_files=[BRIDGE / name])), "long-span")
        for name in ("long-spans.n3", "long-spans.rules")
    ]
    assert found[0] == found[1] != []
