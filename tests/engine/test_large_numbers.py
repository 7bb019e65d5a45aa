"""A large number in a small input: the answer has that number, and comes at once."""

import clingo
import pytest

from coins_asp import LimitError, ProfileError
from coins_translator.lp import read_rules
from coins_translator.printer import print_for_grounding
from support import (
    EX,
    PROLOGUE,
    answer,
    load_profile,
    messages,
    rows,
    short,
    validate,
)


@pytest.mark.parametrize(
    "body",
    [
        "N = #count { X : q(X) }, @seen(N) = 0, N >= 0, N < 5000",
        "N = #count { X : q(X) }, @seen(N) = 0, N >= 0, N < 70 * 70",
        "M = 5000, N = #count { X : q(X) }, @seen(N) = 0, N >= 0, N < M",
        "M = 1..3, N = M * 1500, @seen(N) = 0",
    ],
)
def test_clingo_tries_no_number_between_the_bounds(body):
    class Context:
        def seen(self, number):
            tried.add(number.number)
            return clingo.Number(0)

    tried, control = set(), clingo.Control()
    rules = read_rules(f"q(1..3). r(N) :- {body}.", "test.lp").rules
    control.add("base", [], "".join(print_for_grounding(rule, str) for rule in rules))
    control.ground([("base", [])], context=Context())
    found = {x.symbol.arguments[0].number for x in control.symbolic_atoms.by_signature("r", 1)}
    assert tried == found in ({3}, {1500, 3000, 4500})


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT * { { SELECT ?v { ?s :p ?v } ORDER BY ?v OFFSET 1 LIMIT 999999999 } }", ["2"]),
        (f"SELECT * {{ {{ SELECT ?v {{ ?s :p ?v }} OFFSET {10**30} LIMIT {10**30} }} }}", []),
        (
            "SELECT (COUNT(*) AS ?n) {?s :p ?v} HAVING (0 < COUNT(*) && COUNT(*) < 999999999)",
            ["2"],
        ),
        ("SELECT ?v { ?s :p ?v FILTER (ROUND(1e999999999) > ?v && 1e-999999999 = 0) }", ["1", "2"]),
        ("SELECT ?v { BIND (xsd:decimal(1e999999999) AS ?v) FILTER BOUND(?v) }", []),
    ],
)
def test_in_a_query(query, expected):
    assert sorted(short(term) for (term,) in answer(query, ":a :p 1, 2 .").rows) == expected


@pytest.mark.parametrize("bound", [1_999_999_999, 2_000_000_000, 3_000_000_000, 10**30])
def test_a_cardinality_is_reported_as_it_is(bound):
    library = f""":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality {bound} ],
        [ owl:onProperty :p ; owl:minCardinality "+0{bound}"^^xsd:nonNegativeInteger ] ."""
    result = validate(library, ":x a :A ; :p :y .")
    assert rows(result, "COINS-minCar") == [f":x :p {bound} 1"]
    assert not rows(result, "COINS-maxCar") + rows(result, "COINS-bound")


def test_a_count_of_a_shape_is_reported_as_it_is(tmp_path):
    (shapes := tmp_path / "shapes.ttl").write_text(
        f"""PREFIX : <{EX}> PREFIX sh: <http://www.w3.org/ns/shacl#>
        :S sh:targetNode :x ; sh:path :p ; sh:minCount 3000000000 ; sh:maxCount 4000000000 ."""
    )
    profile = load_profile("none", shapes=[shapes])
    result = validate("", ":x :p :y .", profile)
    assert result.counts == {"sh:minCount": 1}
    assert "3000000000" in messages(result, "sh:minCount", profile)[0]


def test_an_update_that_copies_to_computed_iris_is_planned_and_refused(tmp_path):
    (update := tmp_path / "copy.ru").write_text(
        PROLOGUE
        + """INSERT { ?x :copy ?new . ?new ?p ?v . ?log a :Log ; :of ?new ; :on ?p ; :was ?v }
        WHERE {
          ?x a ?class . ?class :under ?top . ?x ?p ?v . ?v :in ?group
          FILTER NOT EXISTS { ?x a :Log } FILTER NOT EXISTS { ?x :copy [] }
          BIND (IRI(CONCAT(STR(?x), "2")) AS ?new) BIND (IRI(CONCAT(STR(?new), "3")) AS ?log)
        }"""
    )
    (check := tmp_path / "copied.rq").write_text(PROLOGUE + "SELECT ?this { ?this :copy [] }")
    with pytest.raises(ProfileError, match="not stratified"):
        validate(
            "", ":a a :A . :A :under :B ; :in :C .", load_profile("none", (), (), [update, check])
        )


SIZES = f"""prefix("", "{EX}").
    size(X, P, N) :- checked(X, P, L), integer_value(L, N).
    violation("c", X, (R,)) :- BODY."""
BOTH = 'size(X, ":a", A), size(X, ":b", B), '


@pytest.mark.parametrize(
    ("body", "fitting", "outcome", "too_large"),
    [
        (BOTH + "R = A * B", "44721 ; :b -44721", -1999967841, "65536 ; :b 65536"),
        (BOTH + "R = A + B", "999999999 ; :b 999999999", 1999999998, "1000000001 ; :b 999999999"),
        (BOTH + "R = A - B", "1500000000 ; :b 1500000000", 0, "1500000000 ; :b -1500000000"),
        (BOTH + "R = A ** B", "2 ; :b 30", 2**30, "2 ; :b 32"),
        (BOTH + "R = A / B", "6 ; :b 3", 2, "6000000000 ; :b 3"),
        (BOTH + "R = A / B", "-6 ; :b 3", -2, "-6000000000 ; :b 3"),
        (BOTH + "A < 100, R = A * B", "2, 3000000000 ; :b 3", 6, "2 ; :b 1000000000"),
        ('size(X, ":a", A), R = #sum { N, P : size(X, P, N) }',
         "1 ; :b 2", 3, "1500000000 ; :b 1500000000"),
        ('size(X, ":a", A), R = #max { N * A : size(X, _, N) }',
         "2 ; :b 3", 6, "2 ; :b 1500000000"),
        ('checked(X, ":a", K), checked(X, ":b", L), integer_value(K, A), integer_value(L, B), '
         "A < B, R = 1", "1 ; :b 3000000000", 1, "4000000000 ; :b 3000000000"),
    ],
)  # fmt: skip
def test_arithmetic_on_the_data_is_right_or_stops(tmp_path, body, fitting, outcome, too_large):
    (path := tmp_path / "own.lp").write_text(SIZES.replace("BODY", body))
    profile = load_profile("none", rule_files=[path])
    assert rows(validate("", f":x :a {fitting} .", profile), "c") == [f":x {outcome}"]
    with pytest.raises(LimitError, match=r"own.lp:3 \(c\): .* beyond 1999999999"):
        validate("", f":x :a {too_large} .", profile)
