"""Switching rules, and `.lp` files of one's own."""

from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coins_asp import ProfileError
from coins_translator.errors import RuleError
from coins_translator.lp import read_rules
from support import EX, infer, load_profile, messages, rows, triples, validate

PREFIX = f'prefix("", "{EX}"). '


@pytest.fixture
def own(tmp_path):
    def load(text, profile="none", without=(), encoding="utf-8"):
        (tmp_path / "own.lp").write_text(PREFIX + text, encoding=encoding)
        return load_profile(profile, (), without, [tmp_path / "own.lp"])

    return load


def test_switching_rules_ignores_letter_case():
    profile = load_profile("lite", ["coins-hvc", "PRP-SYMP"], ["cls-hv1", "coins-cco"])
    library = ":R a owl:Restriction ; owl:onProperty :p ; owl:hasValue 1 ."
    assert validate(library, ":x a :R .", profile).counts == {"COINS-HVC": 1}
    assert profile.title.endswith(
        "with COINS-HVC, with prp-symp, without cls-hv1, without COINS-CCO"
    )


def test_release_1_01_answers_to_its_official_rule_names():
    names = load_profile("lite-1.01", (), ["CAXSCO", "cls-hv1"]).named_rules()
    assert names.keys().isdisjoint({"cax-sco", "cls-hv2"})


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["lite-eg"], "unknown profile lite-eg. Did you mean lite-eq?"),
        (["lite", ["cax-soc"]], "unknown rule cax-soc. Did you mean cax-sco?"),
        (["lite", [], ["nonsense"]], "unknown rule nonsense"),
        (["lite", ["prp-key"], ["prp-key"]], "both on and off"),
    ],
)
def test_unknown_names(arguments, message):
    with pytest.raises(ProfileError, match=message):
        load_profile(*arguments)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_check_is_worded_by_its_comment_and_its_variables(own, encoding):
    text = """
% naming: No café.
violation("naming", X, (Name,)) :- checked(X, ":p", Name), Name = "café".
"""
    profile = own(text, encoding=encoding)
    result = validate("", ':x :p "café" . :y :p "bar" .', profile)
    assert messages(result, "naming", profile) == ['No café: :x (name "café")']
    assert [x.check for x in result.container] == (["encoding"] if encoding == "cp1252" else [])


@pytest.mark.parametrize("profile", ["lite", "lite-1.01"])
def test_own_inference_feeds_the_built_in_checks(own, profile):
    text = """
        triple(model, X, "rdf:type", ":A") :- triple(model, X, ":p", _), not marked(X).
        marked(X) :- triple(model, X, ":q", _).
    """
    library = ":A rdfs:subClassOf :C . :B owl:disjointWith :C ."
    result = validate(library, ":x a :B ; :p 1 . :y a :B ; :p 1 ; :q 1 .", own(text, profile))
    assert [row.split()[0] for row in rows(result, "COINS-cax-dw")] == [":x"]


def test_own_rules_can_be_switched_off(own):
    text = '\n% copy: Copies.\ntriple(model, X, ":q", Y) :- triple(model, X, ":p", Y).'
    assert infer("", ":x :p 1 .", own(text)) == triples(":x :q 1 .")
    assert infer("", ":x :p 1 .", own(text, without=["copy"])) == set()


def test_a_helper_of_the_same_name_changes_no_built_in_check(own):
    profile = own('expired(X) :- checked(X, _, _). warning("w", X, ()) :- expired(X).', "lite")
    result = validate(":p a owl:FunctionalProperty .", ":x :p 1, 2 .", profile)
    assert (rows(result, "COINS-FUP"), rows(result, "w")) == ([":x :p 2"], [":x"])


@pytest.mark.parametrize(
    ("limit", "values", "above"),
    [
        ("10", f'9.5, 10, 1.05e1, {2**70}, "11", "x"^^xsd:int', ["1.05e1", str(2**70)]),
        (
            "\"'2020-01-01'^^xsd:date\"",
            '"2020-01-01T00:30:00+01:00"^^xsd:dateTime, "2021-01-01"^^xsd:date',
            ["2021-01-01"],
        ),
        ('"m"', '"a", "z", "z"@nl, :z', ["z"]),
    ],
)
def test_compare_goes_by_value(own, limit, values, above):
    profile = own(f'violation("v", X, (V,)) :- checked(X, ":p", V), @compare(V, {limit}) > 0.')
    found = validate("", f":x :p {values} .", profile).findings
    assert [finding.values[0].split('"')[1] for finding in found] == above


def test_facts_about_terms(own):
    text = """
        warning("blank", X, ()) :- checked(X, _, _), blank(X).
        warning("dutch", V, ()) :- language(V, "nl").
        warning("ours", V, ()) :- checked(_, _, V), begins_with(V, ":").
        warning("number", V, (N,)) :- integer_value(V, N), fraction(V).
    """
    result = validate("", '[] :p "dek"@nl, "deck"@en, :y, -2.5 .', own(text))
    assert [rows(result, name) for name in ("blank", "dutch", "ours")] == [
        ["[]"],
        ['"dek"@nl'],
        [":y"],
    ]
    assert rows(result, "number")[0].endswith(" -2")


def test_any_term_can_be_a_detail(own):
    text = (
        'violation("v", X, (high, f(g, (h, i)), -a)) :- checked(X, _, _). violation("w", none, 3).'
    )
    result = validate("", ":x :p 1 .", own(text))
    assert (rows(result, "v"), rows(result, "w")) == (
        [':x "high" "f(g, (h, i))" "-a"'],
        ['"none" 3'],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\np(X) :- q(X", "own.lp:2: syntax error"),
        ("\n\np(X) :- not iri(X).", "own.lp:3: unsafe variable X"),
        ("p(N) :- N = #count { X : not iri(X) }.", "unsafe variable X"),
        ("p(X) :- cheked(X, _, _).", "unknown predicate cheked/3. Did you mean checked/3?"),
        ("p(X) :- triple(X, _, _).", "unknown predicate triple/3. Did you mean triple/4?"),
        ('violation("v", X) :- iri(X).', "unknown predicate violation/2"),
        ('p(X) :- checked(X, "rfd:type", _).', 'unknown prefix in "rfd:type"'),
        ("p(@now()).", "unknown function @now/0"),
        ("iri(1).", "comes from the data"),
        (":- iri(X).", "integrity constraint"),
        ("{ p(1) }.", "exactly one answer set"),
        ('#include "other.lp".', "#include is not supported"),
        ("#script (python)\nprint(1)\n#end.", "#script is not supported"),
        ("p(\u201ca\u201d).", "unexpected character"),
        ("% nothing", "holds no rules"),
    ],
)
def test_rules_that_cannot_run_are_refused_with_their_place(own, text, message):
    with pytest.raises(ProfileError, match=message):
        own(text)


def test_rules_that_are_not_stratified_are_refused(own):
    text = """odd(X) :- checked(X, _, _), not even(X).
        even(X) :- checked(X, _, _), not odd(X).
        violation("v", X, ()) :- odd(X).
    """
    with pytest.raises(ProfileError, match=r"own.lp:[12]: the rules are not stratified"):
        validate("", ":x :p 1 .", own(text))


def test_no_checks_is_no_verdict():
    with pytest.raises(ProfileError, match="nothing to check"):
        validate("", ":x :p 1 .", "none")


PIECES = [
    *(
        "p",
        "q(X)",
        "X",
        "_",
        "1",
        '"a:b"',
        '"é"',
        '"',
        "é",
        "not ",
        " :- ",
        "#count",
        "#const ",
        "prefix",
    ),
    *"(){},;:.=<-+@%*&|\n ",
]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text())
def test_any_text_gives_rules_or_our_own_error(text):
    with suppress(RuleError):
        assert all(rule.origin.file == "fuzz.lp" for rule in read_rules(text, "fuzz.lp").rules)
