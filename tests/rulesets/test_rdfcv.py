"""RDF-CV: an example of each type of constraint, Validatrr's cases, and what is refused."""

import csv
import re
from dataclasses import replace

import pytest

import coins_asp
from coins_asp import ProfileError
from coins_translator.rdfcv.vocabulary import NAMESPACES, VALIDATRR
from support import EX, ROOT, SHARED, graph, load_profile, messages, short, validate, validate_path

EXAMPLES = ROOT / "examples/rdf-cv"
SUITE = SHARED / "suites/rdf-cv"
TYPES = re.findall(r"^\| (\d+) \|[^|]*\| ([^|]*) \|", (ROOT / "docs/rdf-cv.md").read_text(), re.M)
PARTS = {
    "C": "contextClass",
    "L": "leftProperties",
    "R": "rightProperties",
    "K": "classes",
    "V": "constrainingValue",
    "E": "constrainingElement",
}


def profile_of(*constraints, edition=0, **options):
    """Each is written as `E "regex" ; L :p ; V "a"`."""
    text = " ".join(f":c{n} {each} ." for n, each in enumerate(constraints, 1))
    text = re.sub(r"(?<= )[CLRKVE](?= )", lambda x: f"cv:{PARTS[x[0]]}", text)
    header = f"@prefix cv: <{NAMESPACES[edition]}> . @prefix v: <{VALIDATRR}> . "
    return load_profile(constraints=[graph(header + text, "own")], **options)


def foci(result):
    return " ".join(sorted({short(finding.focus) for finding in result.findings}))


@pytest.fixture(scope="module")
def examples():
    profile = load_profile(
        rule_files=[EXAMPLES / "rules.lp"],
        constraints=[EXAMPLES / "constraints.ttl"],
        shapes=[EXAMPLES / "shapes.ttl"],
    )
    return profile, validate_path(EXAMPLES / "data.ttl", profile)


def test_the_manual_has_every_type():
    assert [int(number) for number, _ in TYPES] == list(range(1, 82))


@pytest.mark.parametrize("number", [number for number, how in TYPES if how != "No check"])
def test_each_example_finds_its_bad_nodes_and_no_others(examples, number):
    found = {x.focus for x in examples[1].findings if re.search(rf"[a-z]{number}b?>", x.focus)}
    data = (EXAMPLES / "data.ttl").read_text()
    assert found == {f"<{EX}{name}>" for name in re.findall(rf":(bad{number}b?) a", data)}
    assert found


def test_no_example_finds_anything_else(examples):
    assert all(x.focus.startswith(f"<{EX}bad") for x in examples[1].findings)
    assert {x.rule for x in examples[1].findings if x.severity == "warning"} == {":type45"}


@pytest.mark.parametrize("language", ["en", "nl"])
def test_every_element_has_its_own_words(examples, language):
    profile, result = replace(examples[0], language=language), examples[1]
    for rule in {x.rule for x in result.findings if x.rule.startswith(":type")}:
        for message in messages(result, rule, profile):
            assert re.fullmatch(r"[^:]*:\w.*: :bad\d+b? \w.*", message), rule
    assert messages(result, ":type33", profile) == [
        "Every :C33 needs at least 1 :part (:Deck): :bad33 has 0"
        if language == "en"
        else "Elke :C33 moet minstens 1 :part (:Deck) hebben: :bad33 heeft er 0"
    ]


@pytest.mark.parametrize(
    ("constraints", "model", "expected"),
    [
        (['E "xsd:minLength" ; L :p ; V "3"'], ':a :p "abc" . :b :p "ab" . :c :p [] .', ":b :c"),
        (["E xsd:totalDigits ; L :p ; V 3"], ':a :p 012.50 . :b :p 1234 . :c :p "1" .', ":b :c"),
        (['E xsd:pattern ; L :p ; V "a+"'], ':a :p "aa" . :b :p "aab" .', ":b"),
        (['E ">=" ; L :p ; V "5"'], ':a :p 5.0 . :b :p 4 . :c :p "six" .', ":b :c"),
        (['E "math:notEqualTo" ; L :p ; R :q'], ":a :p 1 ; :q 2 . :b :p 1 ; :q 1.0 .", ":b"),
        (['E "pvt_pattern" ; L :p ; K :v ; R :q'], ":a :p :v ; :q 1 . :b :p :v . :c :p :w .", ":b"),
        (['E "triple pattern" ; L :p ; K :v'], ":a :p :w . :b :p :v .", ":b"),
        (['E "use sub-super relations" ; C :A ; K ( :B :D )'], ":a a :A, :B . :b a :A .", ":b"),
        (['E "property-range" ; L :p ; K rdfs:Literal'], ":a :p 1 . :b :p :a .", ":b"),
        (
            ['E "language tag exact cardinality" ; L :p ; V "NL", 1'],
            ':a :p "x"@nl . :b :p 1 .',
            ":b",
        ),
        (['E "minimum cardinality" ; L :p ; V 99999999999'], ":a :p 1 .", ":a"),
        (
            ['E "addition" ; L :s ; R ( :p :q :p )'],
            ":a :s 4.0 ; :p 1 ; :q 2 . :b :s 3 ; :p 1 ; :q 2 . :c :s 1 .",
            ":b",
        ),
        (
            ['E "subtraction" ; L ( :p :q ) ; R :s'],
            ':a :s 1 ; :p 3 ; :q 2 . :b :s 1 ; :p 2 ; :q 3 . :c :s 1 ; :p "x" ; :q 1 .',
            ":b :c",
        ),
        (['E "division" ; L :s ; R :p ; V "2"'], ":a :s 1.5 ; :p 3 . :b :s 1 ; :p 3 .", ":b"),
        (
            ['E "division" ; L :s ; R ( :p :q )'],
            ":a :s 2 ; :p 6 ; :q 3 . :b :s 0 ; :p 6 ; :q 0 .",
            ":b",
        ),
        (
            ['E "multiplication" ; L :s ; R ( :p :p )'],
            ":a :s 10000000000 ; :p 100000 . :b :s 1410065408 ; :p 100000 .",
            ":b",
        ),
        (['E "count" ; L :p ; V 2'], ":a :p 1, 2 . :b :p 1 .", ":b"),
        (
            ['E "count" ; L :n ; R :p'],
            ':a :n 0 . :b :n 1 . :c :n "one" ; :p 1 . :d :p 1 .',
            ":b :c",
        ),
        (
            ['E "ordering" ; C :A ; L :p'],
            ":a a :A ; :p (), (:y :x), (1 1.0 2) . :b a :A ; :p 1 . "
            ':c a :A ; :p ("b" "a") . '
            ":d a :A ; :p [ rdf:rest () ] .",
            ":b :c :d",
        ),
        (
            ['E "html handling" ; L :p'],
            ':a :p "1 < 2 > 0", "<a@b.nl>" . :b :p "x<br/>" . :c :p "<a href=\'x\'>" .',
            ":b :c",
        ),
        (
            ['E "vocabulary" ; C :A'],
            ":A a owl:Class . :p a rdf:Property ; owl:deprecated true . "
            ':a a :A ; rdfs:label "a" . :b a :A ; :p 1 . :c a :A, :B .',
            ":b :c",
        ),
        (
            ['E "different individuals" ; K ( :a :b :c )'],
            ":a owl:sameAs :x . :b owl:sameAs :x . :c owl:sameAs :y .",
            ":a :b",
        ),
        (
            ['E "different individuals" ; C :a ; K :b', 'E "different individuals" ; C :c ; K :b'],
            ":b owl:sameAs :a . :c :p 1 .",
            ":a",
        ),
        (
            ['E "different individuals" ; L :p'],
            ":a :p :x . :b :p :y . :y owl:sameAs :b . :c :p :c .",
            ":b :c",
        ),
        (
            ['E "exclusive or" ; C :A ; K ( :B :D )'],
            ":a a :A, :B . :b a :A . :c a :A, :B, :D .",
            ":b :c",
        ),
        (['E "inclusive or" ; C :A ; K ( :B :D )'], ":a a :A, :B, :D . :b a :A .", ":b"),
        (['E "CONTAINS" ; L :p ; R :q'], ':a :p "abc" ; :q "b" . :b :p "abc" ; :q "d" .', ":b"),
        (['E "STRENDS" ; L :p ; V "1"'], ':a :p "a1" . :b :p "1a" .', ":b"),
        (['E "STRLEN" ; L :p ; V 2'], ':a :p "ab" . :b :p "a" .', ":b"),
        (['E xsd:enumeration ; L :p ; V "x", "y"'], ':a :p "x" . :b :p "z" .', ":b"),
        (
            ['E xsd:whiteSpace ; L :p ; V "collapse"'],
            ':a :p "x y" . :b :p "x  y" . :c :p "x\\ty" .',
            ":b :c",
        ),
        (['E xsd:whiteSpace ; L :p ; V "preserve"'], ':a :p " x\\n" .', ""),
        (['E "default value" ; C :A ; L :p ; V 1'], ":a a :A .", ""),
        (
            [
                "E xsd:minInclusive ; L :p ; V 5 ; v:constraintType v:NegativeLiteralRanges",
                "E xsd:maxInclusive ; L :p ; V 7 ; v:relatedTo :c1 ; "
                "v:constraintType v:NegativeLiteralRanges",
            ],
            ":a :p 4, 8 . :b :p 6 .",
            ":b",
        ),
    ],
)
def test_other_elements(constraints, model, expected):
    assert foci(validate("", model, profile_of(*constraints, edition=1))) == expected


@pytest.mark.parametrize(("entail", "expected"), [(None, ""), ("rdfs", ":b"), ("owl2rl", ":b")])
def test_constraints_run_after_entailment(entail, expected):
    profile = profile_of('E "functional properties" ; C :A ; L :p', entail=entail)
    model = ":a a :B ; :p 1 . :b a :B ; :p 1, 2 . :c :p 1.0 ."
    assert foci(validate(":B rdfs:subClassOf :A .", model, profile)) == expected


def test_a_constraint_on_everything_leaves_the_axioms_of_a_regime_alone():
    profile = profile_of('E "negation" ; K rdfs:Class', entail="rdfs")
    assert foci(validate("", ":a a :A . rdf:nil a rdfs:Class .", profile)) == ":A rdf:nil"


@pytest.mark.parametrize(
    ("constraint", "problem"),
    [
        ('E "minimum cardinalty" ; L :p ; V 1', "cardinalty is not supported.*minimum-cardinality"),
        ('E "addition" ; L :s ; R :p', "needs one left property for the result"),
        ('E "vocabulary" ; V "http://example.org/"', "needs no properties"),
        ('E "valid identifiers" ; C :A', "no check on data: it would fetch IRIs"),
        ('E xsd:whiteSpace ; L :p ; V "trim"', "needs preserve, replace or collapse"),
        ('E "regex" ; L :p', "needs one pattern"),
        ('E "regex" ; L :p ; V "("', "cannot use the pattern"),
        ('E "exact cardinality" ; L :p ; V -1', "needs one whole number"),
        ('E "negation" ; K :A ; cv:contextClas :B', "contextClas> is not.*contextClass"),
        ('E "<" ; L :p ; V "x"^^xsd:date', "ill-formed"),
        ('E "sub-class" ; K [ rdf:first :A ]', "no well-formed list"),
        ("a cv:SimpleConstraint ; L :p", "needs one rdfcv:constrainingElement"),
    ],
)
def test_what_cannot_be_checked_is_refused(constraint, problem):
    with pytest.raises(ProfileError, match=problem):
        profile_of(constraint)


def test_constraints_among_the_data_are_said_to_be_unchecked():
    library = f'<{EX}c> <{NAMESPACES[0]}constrainingElement> "negation" .'
    (warning,) = [x for x in validate(library, ":a :p 1 .").container if "RDF-CV" in x.message]
    assert warning.unchecked


def test_proofs_repairs_and_completeness(tmp_path):
    (data := tmp_path / "data.ttl").write_text(f"<{EX}a> a <{EX}C4> . <{EX}b> a <{EX}C41> .")
    (own := tmp_path / "own.ttl").write_text(
        f'<{EX}c> <{NAMESPACES[0]}constrainingElement> "sub-class" ; '
        f"<{NAMESPACES[0]}contextClass> <{EX}C4> ; <{NAMESPACES[0]}classes> <{EX}Structure> ."
    )
    report = coins_asp.solve(data, constraints=own)
    assert "C4" in str(report.explain(report.violations[0]))
    assert report.completeness.overall.denominator == 2
    assert "Structure" in str(coins_asp.repair(data, constraints=own))


@pytest.mark.skipif(not SUITE.is_dir(), reason="../shared/suites/rdf-cv is not there")
def test_validatrr_s_cases():
    with (SUITE / "expected.tsv").open(encoding="utf-8") as stream:
        expected = {
            x["case"]: set(x["focus"].split()) for x in csv.DictReader(stream, delimiter="\t")
        }

    def found(case):
        profile = load_profile(constraints=[SUITE / case / "constraint.ttl"])
        return {x.focus for x in validate_path(SUITE / case / "data.ttl", profile).findings}

    assert len(expected) == 40
    assert {case: found(case) for case in expected} == expected
