"""The search among all graphs within a bound: `compare` without input and `verify --exhaustive`."""

import json
from dataclasses import replace
from itertools import combinations, permutations

import pytest

import coins_asp
from coins_asp.errors import LimitError, ProfileError
from coins_asp.profiles import read_data
from coins_asp.runtime.clock import Clock
from coins_asp.runtime.process import Child
from coins_asp.tools.compare import counterexamples
from coins_asp.tools.compare.runs import Run
from coins_asp.tools.search import ground
from coins_asp.tools.search.bound import Bound, bound_from
from coins_asp.tools.search.partial import with_partial
from coins_asp.tools.search.programs import checks_of
from coins_asp.tools.search.space import Space, dataset_of
from coins_asp.tools.verify.exhaustive import default_bound, verify_all
from coins_asp.tools.verify.report import Exhaustion, as_text
from coins_translator import lp
from support import cli, load_pair, parse, profile_named, short, sides_of, xml_profile

TINY = {"classes": 1, "properties": 1, "individuals": 1, "restrictions": 0, "members": 0}


def search(a, b, *checks, **bound):
    return counterexamples.compare_all(Clock(), load_pair((a, b), checks), Bound(**bound), 3600)


def sizes(result):
    return {example.fails: example.size for example in result.examples}


def stated(turtle):
    return {" ".join(map(short, x)).replace(":search#", ":") for x in parse(turtle.encode())}


def check(tmp_path, name, body, more=""):
    path = tmp_path / f"{name}.lp"
    path.write_text(f'prefix("", "http://example.org/").\nviolation("c", X, ()) :- {body}.\n{more}')
    return path


def planted(file, old, new):
    """`lite` with one of its files changed, against its true twin."""
    lite, text = profile_named("lite"), read_data(file)
    assert old in text
    changed = lp.read_rules(text.replace(old, new, 1), f"rules/{file}").rules
    names = {rule.origin.name for rule in lite.rules}
    rules = [x for x in lite.rules if x.origin.file != f"rules/{file}"]
    rules += (rule for rule in changed if rule.origin.name in names)
    return replace(sides_of("lite"), written=replace(lite, built_in=tuple(rules)))


def test_it_finds_a_smallest_graph_and_traces_it():
    result = search("lite", "lite-eq", "COINS-CCO", triples=2)
    (example,) = (x for x in result.examples if x.fails == "A")
    assert stated(example.library) == {":C1 owl:equivalentClass cbim:Concept"}
    assert stated(example.model) == {":x1 rdf:type :C1"}
    assert ("B", "cax-eqc1") in example.differences[0].causes


def test_no_difference_holds_for_its_bound_only():
    sides = "lite", "lite --without-rule prp-spo1", "COINS-DPVL"
    within = search(*sides, triples=2)
    assert within.equal
    assert "No difference in COINS-DPVL within this bound" in repr(within)
    assert "at most 2 triple(s)" in repr(within)
    assert sizes(search(*sides, triples=3)) == {"A": 3}


def test_a_check_that_cannot_fire_within_the_bound_is_named():
    result = search("lite", "lite-eq", "COINS-minCar", triples=3)
    assert result.equal
    assert result.never_fired == {"A": ["COINS-minCar"], "B": ["COINS-minCar"]}


def test_the_numbers_that_rules_compare_with_are_tried(tmp_path):
    body = 'checked(X, ":length", L), @compare(L, 40) {} 0'
    result = search(check(tmp_path, "a", body.format(">")), check(tmp_path, "b", body.format(">=")))
    (example,) = result.examples
    assert (example.fails, stated(example.model)) == ("B", {":x1 :length 40"})


def test_the_literals_are_just_those_of_the_bound(tmp_path):
    sides = check(tmp_path, "a", "checked(X, _, L), fraction(L)"), "none"
    assert search(*sides).equal
    assert sizes(coins_asp.compare(*sides, bound={"literals": "1.5"})) == {"A": 1}


def test_facts_about_terms_cover_only_the_chosen_graph(tmp_path):
    result = search(check(tmp_path, "a", "blank(X)"), "none")
    assert sizes(result) == {"A": 1}


def test_ill_formed_restrictions_are_tried_on_request():
    sides = "lite --entail none", "lite-1.01 --entail none", "COINS-minCar"
    assert search(*sides, triples=3).equal
    assert sizes(search(*sides, triples=3, ill_formed=True))["A"] == 3


def test_rounds_are_written_out_as_far_as_a_graph_needs(tmp_path):
    """Each round takes one step, so the last class is reached in the fifth."""
    step = "INSERT {{ ?x a :K{} }} WHERE {{ ?x {} FILTER NOT EXISTS {{ ?x a :K{} }} }}"
    chain = {f"s{n}": step.format(n, f":p 1 ; a :K{n - 1}", n + 1) for n in range(5, 1, -1)}
    chain["s1"] = step.format(1, ":p 1", 2)
    theirs = xml_profile(tmp_path, chain, {"c": "SELECT ?this { ?this a :K5 ; :p 1 }"})
    assert sizes(search(theirs, "none", triples=1, **TINY)) == {"A": 1}


def test_rules_that_a_graph_can_leave_unstratified_are_refused(tmp_path):
    more = 'triple(model, X, ":a", X) :- checked(X, ":c", _), not checked(X, ":b", X).'
    rules = check(tmp_path, "a", 'checked(X, ":a", _)', more)
    assert sizes(search(rules, "none", triples=1)) == {"A": 1}
    with pytest.raises(ProfileError, match=r"on some graphs within the bound.*not stratified"):
        search(f"lite --rules {rules}", "lite")


def test_an_example_is_kept_when_the_time_runs_out_on_the_other(monkeypatch):
    solve = ground.GroundProgram._solve

    def late(self, *arguments):
        if self.deadline() is not None:
            raise ground.OutOfTimeError
        return solve(self, *arguments)

    monkeypatch.setattr(ground.GroundProgram, "_solve", late)
    result = search("lite", "lite-eq", "COINS-CCO")
    assert (sizes(result), result.undecided) == ({"A": 2}, ["B"])
    assert "The time ran out" in repr(result)


def test_a_time_out_is_no_verdict():
    with pytest.raises(LimitError):
        coins_asp.compare("lite", "lite", timeout=0.01)
    done = cli("compare", "lite", "lite", "--timeout", "0.01", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["results"][0]["equal"]) == (2, None)


@pytest.mark.parametrize(
    "bound", [{"triple": 3}, {"triples": 0}, {"classes": "2"}, {"literals": ["<urn:x>"]}]
)
def test_a_wrong_bound_is_refused(bound):
    with pytest.raises(ValueError, match=r"bound has no|whole number|not a literal"):
        bound_from(bound)


def test_the_official_0_9_1_passes_an_individual_whose_only_value_has_expired(coins):
    result = search(coins / "profiles/lite-0.9.1.profile", "lite", "COINS-minCar")
    (example,) = (x for x in result.examples if x.fails == "B")
    assert example.size == 6
    assert stated(example.model) in [
        {f"{x} rdf:type :R1", f"{x} :p1 {value}", f"{value} rdf:type cbim:ExpiredEntity"}
        for x, value in permutations([":x1", ":x2"])
    ]


def test_verify_catches_an_error_in_a_check():
    sides = planted("cardinality.lp", "Count < Bound", "Count <= Bound")
    result = verify_all(Clock(), sides, Bound(), ["COINS-minCar"])
    assert {(x.rule, x.given_by) for x in result.differences} == {
        ("COINS-minCar", "hand-written rules")
    }
    assert len(parse(result.example.encode(), "example.trig")) == 4


def test_verify_states_the_bound_within_which_a_check_agrees():
    done = cli("verify", "--exhaustive", "--rule", "coins-rng", "--triples", "5")
    assert done.returncode == 0
    assert done.stdout.startswith("No difference within this bound")
    assert "at most 5 triple(s)" in done.stdout


@pytest.mark.slow
def test_lite_and_lite_eq_differ_both_ways():
    assert sizes(search("lite", "lite-eq")) == {"A": 2, "B": 3}


@pytest.mark.slow
def test_every_check_of_lite_agrees_with_its_twin():
    result = coins_asp.verify(exhaustive=True)
    assert result.agrees
    assert result.checks == checks_of(profile_named("lite"))
    assert result.never_fired == ["COINS-IS"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "rule"),
    [
        ("definitions.lp", "    not expired(Value),\n", "", "COINS-FUP"),
        ("cardinality.lp", 'Class = "owl:Thing"', 'Class = "owl:Nothing"', "COINS-QCRMin"),
        ("checks.lp", "    not iri(Value).", "    literal(Value).", "COINS-OPVU"),
        ("data.lp", "iri(Inverse),\n    not literal(Value).", "iri(Inverse).", None),
        ("schema.lp", '(library, Member, "rdf:type"', '(library, List, "rdf:type"', None),
    ],
)
def test_verify_catches_a_planted_error(file, old, new, rule):
    bound = Bound(classes=1, restrictions=1, properties=1, members=1)
    result = verify_all(Clock(), planted(file, old, new), bound, [rule] if rule else [])
    assert not result.agrees
    assert {x.kind for x in result.differences} >= {"violation" if rule else "triple"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "bodies",
    [
        ("checked(X, P, _), #count { V : checked(X, P, V) } > 1", "checked(X, _, A), literal(A)"),
        (
            "checked(X, P, _), #count { V : checked(X, P, V) } > 1",
            "checked(X, P, A), checked(X, P, B), A != B",
        ),
        (
            "checked(X, P, _), #count { V : checked(X, P, V) } = 1",
            "checked(X, P, _), #count { V : checked(X, P, V), not blank(V) } = 1",
        ),
        ("literal(X), not numeric(X)", "checked(_, _, X), literal(X), not numeric(X)"),
    ],
)
def test_the_search_agrees_with_running_every_graph(tmp_path, bodies):
    sides = [check(tmp_path, name, body) for name, body in zip("ab", bodies, strict=True)]
    profiles = load_pair(sides).profiles
    result = search(*sides, "c", triples=2, **TINY)
    space = Space.of(Bound(triples=2, **TINY), [])
    assert space.extent().sorts["literal"] == result.bound.sorts["literal"]
    expected = {}
    for graph in (x for size in (2, 1, 0) for x in combinations(space.candidates(), size)):
        dataset = dataset_of(graph)
        a, b = ({x.focus for x in Run(Clock(), dataset, own).violations} for own in profiles)
        expected |= {side: len(graph) for side, only in (("A", a - b), ("B", b - a)) if only}
    assert sizes(result) == expected


def test_the_search_keeps_the_checks_that_it_finished_when_it_is_stopped():
    def stopped_at_the_second(child):
        def announce(step):
            if step.endswith("COINS-OPVU"):
                raise LimitError("the time limit was reached.")

        clock = Clock(announce)
        clock.hand_over = child.received.append
        checks = "COINS-DPVL", "COINS-OPVU"
        return verify_all(clock, sides_of("none", checks), Bound(2, **TINY), checks)

    result = with_partial(Child(), stopped_at_the_second, Exhaustion.stopped_by)
    assert (result.agrees, result.checks, result.undecided) == (
        None,
        ["COINS-DPVL"],
        ["COINS-OPVU"],
    )
    assert as_text([result]).startswith("No verdict: the time limit")


def test_rounds_are_not_written_out_where_no_graph_has_a_list():
    sides = sides_of("none", ("cax-sco", "cls-int1"))
    assert sides.translated.own.rounds
    result = verify_all(Clock(), sides, default_bound(sides))
    assert (result.agrees, result.never_fired) == (True, ["cls-int1"])
