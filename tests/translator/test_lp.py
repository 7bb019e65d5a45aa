"""The corners of clingo's language in `.lp` files, each with its right value."""

import pytest

from coins_asp import ProfileError
from coins_asp.rulesets.loading import ProfileSpec, load_profile
from support import EX, rows, validate

MODEL = ":a :p :b ; :n 3 . :b :p :c ; :n 0 ; :gate :g . :c :p :d ."
FACTS = f"""prefix("", "{EX}").
    p(X, Y) :- checked(X, ":p", Y).  n(N) :- checked(_, ":n", L), integer_value(L, N).
    violation("v", X, ()) :- out(X).
"""


@pytest.fixture
def run(tmp_path):
    def found(*texts):
        paths = [tmp_path / f"{number}.lp" for number, _ in enumerate(texts)]
        for path, text in zip(paths, (FACTS + texts[0], *texts[1:]), strict=True):
            path.write_text(text)
        return " ".join(
            rows(validate("", MODEL, load_profile(ProfileSpec("none", rules=paths))), "v")
        )

    return found


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("out(K) :- n(2 * K + 1).", "1"),
        ("out(K) :- n(N), (K - 1, 0) = (N, N).", "1"),
        ("out(K) :- K + 1 = #count { N : n(N) }.", "1"),
        ("out(X) :- (_, X) = #max { (N, N + 4) : n(N) }.", "7"),
        ("out(Y) :- 0 < X < Y < 4.", "2 3"),
        ("out(N) :- n(N), not 1 < N < 4.", "0"),
        ("out(N) :- n(N), not 1 <= #count { M : n(M), M < N } <= 5.", "0"),
        ("c(1, 2). out(1) :- c(1..2, 1..2).", "1"),
        (
            'c(":d", 5; ":e", 6; ":f", 7; ":g", 8; ":h", 9). '
            "out(X) :- p(X, Y), p(Y, Z), c(Z, 1..1999999999).",
            ":b",
        ),
        ("c(1, a). out(1) :- not c(1..2, _).", "1"),
        ("out(1) :- N = 0..3 : n(N). out(2) :- N = 1..3 : n(N).", "1"),
        ("out(1) :- N = (0;3) : n(N). out(2) :- 0 < 6 / N : n(N).", "1"),
        ("c(3, a). c(0, b). out(1) :- c(N, Any) : n(N).", "1"),
        ("c(4, a). out(N) :- n(N), not c(N + 1, _).", "0"),
        ("#defined c/1. out(N) :- n(N), not c(6 / N).", "3"),
        ("c(-east). d(-X) :- c(X). out(1) :- d(east).", "1"),
        ('c(1; ":a"). out(X + 1) :- c(X).', "2"),
        ('c(1; ":a"). out(S) :- S = #sum { X : c(X) }.', "1"),
        ('c(up; ":a"). out(-X) :- c(X).', '"-up"'),
        ("out(1) :- not literal(_). out(2).", "2"),
        (
            'out(":a"). out(Y) :- out(X), p(X, Y), #count { G : checked(X, ":gate", G) } = 0.',
            ":a :b",
        ),
        ("out(0). out(M + 1) :- out(M), #count { N : n(N), N > M } > 0.", "0 1 2 3"),
        ("language(1). prefix(2, a, b). out(X) :- language(X). out(X) :- prefix(X, _, _).", "1 2"),
        ("#defined same_value/2. out(1) :- not same_value(_, _).", "1"),
        ("#const a = 1. #const a = 2. [override] out(a).", "2"),
    ],
)
def test_a_rule_means_what_clingo_makes_of_it(run, text, expected):
    assert run(text) == expected


def test_a_constant_holds_in_all_files_with_the_prefixes_of_its_own(run):
    assert run("out(start).", f'prefix("x", "{EX}"). #const start = "x:b".') == ":b"
    assert run("#const a = 1. out(a).", "#const a = 1.") == "1"


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["#const a = 1.\n#const a = 1. out(a)."], r"0.lp:5: #const a is already defined at .*:4"),
        (["#const a = 1. out(a).", "#const a = 2."], r"1.lp:1: #const a is already defined"),
        (['out(X) :- checked(X, ":n", L), L + 0 > 4.'], r"0.lp:4: arithmetic on L, an RDF term"),
        (['out(S) :- S = #sum { L : checked(_, ":n", L) }.'], "integer_value"),
        (["out(X) :- n(X * X)."], "0.lp:4: unsafe variable X"),
        (["out(X) :- n(N), 0 < X < N."], "0.lp:4: unsafe variable X"),
        (["out(N) :- n(N), not 1 < N / 0 < 3."], "0.lp:4: `not` before a chain"),
        (["#program base(k). out(k)."], "0.lp:4: #program is not supported"),
    ],
)
def test_what_has_no_such_meaning_is_refused_with_its_line(run, texts, message):
    with pytest.raises(ProfileError, match=message):
        run(*texts)
