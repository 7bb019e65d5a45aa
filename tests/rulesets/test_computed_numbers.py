"""A number that a rule puts in a triple is a literal like any other, and still a number."""

import pytest

from coins_asp import ProfileError
from support import EX, HEADER, PROLOGUE, infer, load_profile, rows, triples, validate

COUNT = """
triple(model, X, ":parts", N) :- checked(X, ":part", _), N = #count { P : checked(X, ":part", P) }.
"""
DATA = ":a :part :p, :q ; :wanted 2 . :b :part :c ; :wanted 3 . :c :size 7 ."


@pytest.fixture
def profile(tmp_path):
    def load(rules, query=None, shapes=None):
        files = {"own.lp": f'prefix("", "{EX}"). {rules}'}
        files |= {"v.rq": PROLOGUE + query} if query else {}
        files |= {"shapes.ttl": f"PREFIX sh: <http://www.w3.org/ns/shacl#> {HEADER}{shapes}"}
        paths = [tmp_path / name for name in files]
        for path in paths:
            path.write_text(files[path.name])
        return load_profile("none", (), (), paths[:-1], shapes=paths[-1:] if shapes else ())

    return load


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('checked(X, ":parts", L), literal(L), datatype(L, "xsd:integer")', ":a :b"),
        ('checked(X, ":parts", L), not literal(L)', ""),
        ('checked(X, ":parts", L), integer_value(L, N), N > 1', ":a"),
        ('checked(X, ":parts", L), checked(X, ":wanted", L)', ":a"),
        ('checked(X, ":parts", L), not checked(X, ":wanted", L)', ":b"),
        ("""checked(X, ":parts", "'1'^^xsd:integer")""", ":b"),
        ('checked(X, ":parts", L), @compare(L, 1) > 0', ":a"),
        ('checked(X, ":parts", N), N > 1', ":a"),
        ('checked(X, ":parts", N), N != 1', ":a"),
        ('checked(X, ":parts", N), literal(N), N = 1', ":b"),
        ('checked(X, ":parts", N), M = N, M * 3 = 6', ":a"),
        ('checked(X, ":parts", 2)', ":a"),
        ('checked(X, ":parts", K + 1), K = 0', ":b"),
        ('checked(X, ":parts", 2 * K), K > 0', ":a"),
        ('checked(X, ":part", _), not checked(X, ":parts", 1 + 1)', ":b"),
        ('checked(X, ":parts", N), checked(_, ":parts", M), N < M', ":b"),
        ('checked(X, ":parts", N), N = #count { P : checked(P, ":size", _) }', ":b"),
        ('checked(X, ":parts", N), #count { P : checked(P, ":size", _) } < N', ":a"),
        ('checked(X, ":parts", M), M = #max { N : checked(_, ":parts", N) }', ":a"),
        ('checked(X, ":size", _), #sum { N, Y : checked(Y, ":parts", N) } = 3', ":c"),
        ('held(X, N), N - 1 > 0. held(X, N) :- checked(X, ":parts", N)', ":a"),
        ('held(X, N), few(N). few(0..1). held(X, N) :- checked(X, ":parts", N)', ":b"),
        ('checked(X, ":b", N), N < 2. triple(model, X, ":b", N) :- checked(X, ":parts", N)', ":b"),
    ],
)
def test_rules(profile, body, expected):
    result = validate("", DATA, profile(f'{COUNT} violation("v", X, ()) :- {body}.'))
    assert rows(result, "v") == expected.split()


def test_queries_and_shapes(profile):
    query = "SELECT ?this { ?this :parts ?n ; :wanted ?n FILTER (isLiteral(?n) && ?n > 1) }"
    shapes = """:S sh:targetSubjectsOf :parts ; sh:path :parts ;
        sh:datatype xsd:integer ; sh:nodeKind sh:Literal ; sh:minInclusive 2 ; sh:in (1 2) ."""
    result = validate("", DATA, profile(COUNT, query, shapes))
    assert result.counts == {"v": 1, "sh:minInclusive": 1}


def test_recursion_constants_and_the_highest_numbers(profile):
    rules = """triple(model, ":b", ":depth", 0).
    triple(model, Y, ":depth", N + 1) :- checked(X, ":depth", N), checked(X, ":part", Y).
    triple(model, X, ":cost", N * 10**9) :- checked(X, ":wanted", L), integer_value(L, N), N < 3.
    triple(model, X, ":size", 6..7) :- checked(X, ":depth", 1)."""
    expected = ":b :depth 0 . :c :depth 1 ; :size 6 . :a :cost 2000000000 ."
    assert infer("", DATA, profile(rules)) == triples(expected)


def test_the_literals_of_other_properties_stay_out_of_arithmetic(profile):
    with pytest.raises(ProfileError, match="integer_value"):
        profile(f'{COUNT} violation("v", X, ()) :- checked(X, ":size", L), L + 0 > 4.')


@pytest.mark.parametrize("test", ["N = 2..1000000000", "N = 2..Most, Most = 1000000000"])
def test_an_interval_that_only_tests_is_not_enumerated(profile, test):
    rule = f'violation("v", X, ()) :- checked(X, ":wanted", L), integer_value(L, N), {test}.'
    assert rows(validate("", ":a :wanted 1 . :b :wanted 2 .", profile(rule)), "v") == [":b"]


@pytest.mark.parametrize(
    "query",
    [
        None,
        "INSERT { ?x :n ?n } WHERE { ?x :part ?y BIND (STRLEN(STR(?y)) AS ?n) }",
        "INSERT { ?x :n ?n } WHERE { { SELECT ?x (SUM(2) AS ?n) { ?x :part [] } GROUP BY ?x } }",
    ],
)
@pytest.mark.parametrize("test", ["integer_value(L, N), N > 1", 'datatype(L, "xsd:integer")'])
def test_data_without_any_number(profile, query, test):
    rules = "" if query else COUNT.replace(":parts", ":n")
    check = f'violation("many", X, ()) :- checked(X, ":n", L), {test}.'
    assert rows(validate("", ":a :part :p, :q .", profile(rules + check, query)), "many") == [":a"]


def test_a_computed_iri_is_the_first_with_its_beginning(profile):
    query = 'INSERT { ?x :copy ?c } WHERE { ?x :part [] BIND (IRI(CONCAT("urn:x", "a")) AS ?c) }'
    check = 'violation("urn", X, ()) :- checked(X, ":copy", C), begins_with(C, "<urn:x>").'
    assert rows(validate("", ":a :part :p .", profile(check, query)), "urn") == [":a"]
