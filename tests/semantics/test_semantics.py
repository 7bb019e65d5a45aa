"""`--semantics`, `--reasoning` and `models`, as users meet them."""

import json

import pytest

import coins_asp
from coins_asp.engine import reasoner
from coins_asp.errors import ProfileError
from coins_translator.language import atoms
from shaping import results, run
from support import EX, HEADER, ROOT, cli, load_profile, rows, validate

SITE, STANDS, DAYS = (
    ROOT / "examples/semantics" / x for x in ("structure.ttl", "stands.ttl", "days.lp")
)
WAITS = 'w(X) :- checked(X,":p",Y), not w(Y). violation("w",X,()) :- w(X).'
PAIR, RING = ":a :p :b . :b :p :a .", ":a :p :b . :b :p :c . :c :p :a ."
EDGES = 'e(X,Y) :- checked(X,":p",Y).'


@pytest.fixture
def solve(tmp_path):
    def solved(rules, data, semantics="stable", profile="none", **options):
        (file := tmp_path / "r.lp").write_text(f'{rules}\nprefix("", "{EX}").')
        return validate(
            "", data, load_profile(profile, rule_files=[file], semantics=semantics, **options)
        )

    return solved


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "r.lp").write_text(f'{WAITS} prefix("", "{EX}").')
    (tmp_path / "ring.ttl").write_text(HEADER + RING)
    (tmp_path / "pair.ttl").write_text(HEADER + PAIR)
    return "--profile", "none", "--rules", "r.lp"


@pytest.mark.parametrize("rules", [WAITS, "{ a }.", ":- a. a.", "a :- not not a."])
def test_without_the_option_the_refusal_points_to_it(solve, rules):
    with pytest.raises(ProfileError, match="--semantics"):
        solve(rules, PAIR, None)


def test_a_finding_counts_in_all_models_or_in_some(solve):
    data = f"{PAIR} :c :p :d ."
    assert rows(solve(WAITS, data), "w") == [":c"]
    assert rows(solve(WAITS, data, reasoning="brave"), "w") == [":a", ":b", ":c"]
    with pytest.raises(ProfileError, match="needs --semantics"):
        solve(EDGES, data, None, reasoning="brave")


def test_an_undefined_violation_is_a_warning_and_alone_gives_no_verdict(solve):
    alone, beside = (solve(WAITS, x, "well-founded") for x in (PAIR, f"{PAIR} :c :p :d ."))
    assert (alone.conforms, alone.counts) == (None, {})
    assert rows(alone, "w") == [':a "undefined"', ':b "undefined"']
    assert (beside.conforms, beside.counts) == (False, {"w": 1})
    assert solve(WAITS.replace("violation", "warning"), PAIR, "well-founded").conforms


def test_nothing_is_chosen_where_a_bound_has_no_value(solve):
    rules = '{ c(N) } (1..N) :- N = 0..1. violation("c",":a",(N,)) :- c(N).'
    assert rows(solve(rules, PAIR, reasoning="brave"), "c") == [":a 1"]


def test_a_cycle_that_nothing_reads_still_leaves_no_model(solve):
    rules = f'{EDGES}\nu(X) :- e(X,Y), not u(Y).\nviolation("v",X,()) :- e(X,X).'
    with pytest.raises(
        ProfileError, match=r"r\.lp:2 contradicts itself at u\(:a\), u\(:b\), u\(:c\)\.$"
    ):
        solve(rules, f"{RING} :x :p :y . :y :p :x .")


def test_only_the_constraints_that_clash_are_blamed(solve):
    rules = f'{EDGES}\n{{ on(X) }} :- e(X,_).\n:- on(":b").\n'
    rules += ':- e(X,Y), not on(X), X = ":a".\n:- on(":a").'
    with pytest.raises(ProfileError, match=r"together: \S+:4 for \[X = :a, Y = :b\]; \S+:5\.$"):
        solve(rules, RING)
    assert solve(
        rules.replace('\n:- on(":a")', '\n% off: No.\n:- on(":a")'), RING, without_rules=["off"]
    ).conforms


def test_a_cycle_of_triples_supports_itself_and_the_profile_sees_them(solve):
    rules = 'triple(model,Y,"rdf:type",":Live") :- checked(X,":p",Y), has_type(X,":Live").'
    assert solve(rules, PAIR, "stable", "lite", reasoning="brave").conforms
    assert solve(rules, PAIR, "supported", "lite", reasoning="brave").counts == {"COINS-CCO": 2}


def test_what_only_a_cycle_binds_ranges_over_the_terms(solve):
    closure = f"{EDGES} t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z)."
    closure += ' violation("t",":z",(Y,)) :- t(":z",Y).'
    assert rows(solve(closure, PAIR, "supported", reasoning="brave"), "t") == [":z :a", ":z :b"]
    with pytest.raises(ProfileError, match="N could be any number"):
        solve("n(0). n(N+1) :- n(N), N < 3.", PAIR, "supported")


def test_recursion_through_a_nonconvex_aggregate_has_no_well_founded_model(solve):
    with pytest.raises(ProfileError, match="neither monotone"):
        solve(
            'a :- #count { 1 : a; 2 : b } != 1. b :- a. a :- b. violation("v",":a",()) :- a.',
            PAIR,
            "well-founded",
        )


def test_the_passes_get_the_profile_and_no_rule_of_the_top(solve, monkeypatch):
    planned, original = [], reasoner.solve
    monkeypatch.setattr(
        reasoner, "solve", lambda x, *a, **k: planned.extend(x) or original(x, *a, **k)
    )
    solve(f"{WAITS} {{ c(X) }} :- checked(X,_,_). :- c(X), w(X).", PAIR, profile="lite")
    assert {"cax-sco", "COINS-minCar"} <= {x.origin.name for x in planned}
    assert "related" in {x.head.predicate for x in planned if x.origin.name == "COINS-dom"}
    assert {"w", "c"}.isdisjoint(y.predicate for x in planned for y in (x.head, *atoms(x.body)))


def test_a_node_that_fails_in_every_model_is_reported_even_if_the_reasons_differ():
    shapes = """:T sh:property [ sh:path :p ; sh:not :T ] .
        :S sh:targetNode :x ; sh:property [ sh:path :q ; sh:node :T ] ."""
    data = f"{PAIR} :x :q :a, :b ."
    assert rows(run(shapes, data, semantics="stable")[0], "conforms-in-no-model") == [":x :S"]
    assert results(shapes, data, semantics="stable", reasoning="brave") == [
        "node :x :a",
        "node :x :b",
    ]


@pytest.mark.parametrize(
    ("shapes", "says"),
    [
        (":S sh:targetNode :a ; sh:path :p ; sh:property :S .", "sh:property alone"),
        (
            """:T sh:property [ sh:path :p ; sh:not :T ] . :S sh:targetNode :a ; sh:rule [
            a sh:TripleRule ; sh:condition :T ; sh:subject sh:this ;
            sh:predicate :q ; sh:object 1 ] .""",
            "round by round",
        ),
    ],
)
def test_shapes_that_a_semantics_cannot_judge_are_refused(shapes, says):
    with pytest.raises(ProfileError, match=says):
        run(shapes, PAIR, semantics="stable")


def test_models_lists_what_tells_them_apart(files):
    whole = json.loads(cli("models", "pair.ttl", *files, "--format", "json").stdout)
    assert [x["atoms"] for x in whole["models"]] == [
        [f"w({x})", f'violation("w", {x}, ())'] for x in (":a", ":b")
    ]
    assert whole["complete"]
    assert "There are more" in cli("models", "pair.ttl", *files, "--limit", "1").stdout
    none = cli("models", "ring.ttl", *files, "--format", "json", "--lang", "nl")
    assert (none.returncode, json.loads(none.stdout)["models"]) == (2, [])
    assert "geen model" in none.stderr


def test_no_verdict_still_shows_the_warnings(files):
    done = cli("solve", "ring.ttl", *files, "--semantics", "well-founded")
    assert done.returncode == 2
    assert done.stdout.count('truth "undefined"') == 3


def test_compare_tells_an_undefined_violation_from_none(files):
    sides = "none --semantics stable", "none --semantics well-founded"
    done = cli("compare", *sides, "pair.ttl", *files[2:], "--format", "json")
    differences = json.loads(done.stdout)["results"][0]["differences"]
    assert [x["bindings"] for x in differences] == [{"truth": '"undefined"'}] * 2
    assert "no model under the stable" in cli("compare", *sides, "ring.ttl", *files[2:]).stderr


@pytest.mark.parametrize(
    "line",
    [
        "explain pair.ttl --focus :a --config c.toml",
        "repair pair.ttl --config c.toml",
        "translate lite --semantics stable",
        "verify pair.ttl --semantics stable",
        "compare lite lite-eq --semantics stable",
        "compare lite lite-eq --semantics stable --prove",
    ],
)
def test_the_tools_for_one_model_refuse_a_semantics(files, tmp_path, line):
    (tmp_path / "c.toml").write_text('semantics = "supported"')
    done = cli(*line.split())
    assert done.returncode == 2
    assert "does not work with --semantics" in done.stderr


def test_python():
    found = coins_asp.models(SITE, "none", rules=DAYS)
    assert [model.counts for model in found] == [{"late": 1}] * 2
    report = coins_asp.solve(SITE, shapes=STANDS, semantics="well-founded")
    assert report.counts == {"sh:or": 2}
    with pytest.raises(ProfileError, match="explain does not work"):
        report.explain(report.violations[0])
    with pytest.raises(ProfileError, match="undefined"):
        coins_asp.solve(SITE, "none", rules=DAYS, semantics="well-founded")
    with pytest.raises(ValueError, match="semantics is one of"):
        coins_asp.solve(SITE, semantics="perfect")
