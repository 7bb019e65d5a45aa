"""`--prove` proves what holds, refutes what does not, and says what it cannot decide."""

import json
import sys
from dataclasses import replace
from functools import cache
from random import Random

import pytest

import coins_asp
import mutation
from coins_asp.engine.calls import Calls
from coins_asp.engine.term_facts import describe
from coins_asp.errors import CoinsError, LimitError, ProfileError
from coins_asp.rdf.dataset import FIRST_ID, Terms
from coins_asp.runtime.clock import Clock
from coins_asp.runtime.process import Child
from coins_asp.tools.compare.counterexamples import compare_all
from coins_asp.tools.compare.proof import prove_pair
from coins_asp.tools.prove.report import Equivalence
from coins_asp.tools.search.bound import Bound, parse_literal
from coins_asp.tools.search.partial import with_partial
from coins_asp.tools.verify.proof import prove_twin
from coins_translator.calls import UNBOUND
from coins_translator.language import Rdf
from support import (
    PROLOGUE,
    ROOT,
    cli,
    load_pair,
    parse,
    profile_named,
    sides_of,
    xml_profile,
)

pytest.importorskip("z3", reason="the prove extra is not installed")

from clingo import Function, Number

from coins_asp.tools.prove.formulas import integer
from coins_asp.tools.prove.signature import Signature
from coins_asp.tools.prove.solver import Effort, Solver

ANCESTOR = 'violation("c", X, ()) :- above(X, X).\n'
FIRST = 'above(X, Y) :- checked(X, ":p", Y).\n'
ONWARD = 'above(X, Z) :- above(X, Y), checked(Y, ":p", Z).\n'
INFER = 'triple(model, X, ":a", Y) :- checked(X, ":p", Y).\n'
MANY = 'violation("c", X, ()) :- checked(X, ":p", _), #count {{ V : checked(X, ":p", V) }} {}.'
LONG = 'violation("c", X, ()) :- checked(X, ":length", L), @compare(L, 40) {} 0.'


@pytest.fixture
def prove(tmp_path):
    """Two texts of rules or of SPARQL, or names of sides."""

    def side(name, text):
        is_query = text.startswith(("SELECT", "CONSTRUCT"))
        if not is_query and ":-" not in text:
            return text
        (tmp_path / name).mkdir(exist_ok=True)
        path = tmp_path / name / ("c.rq" if is_query else "c.lp")
        path.write_text((PROLOGUE if is_query else 'prefix("", "http://example.org/").\n') + text)
        return path

    def run(a, b, *checks):
        run.pair = load_pair((side("a", str(a)), side("b", str(b))), checks)
        return prove_pair(Clock(), run.pair, 600)

    return run


def statuses(result):
    return {claim.name: claim.status for claim in result.claims if claim.status != "proved"}


@cache
def proof_of(name):
    return prove_twin(Clock(), sides_of(name), (), 600)


@pytest.mark.parametrize(
    ("name", "conditions"),
    [
        ("lite", 1),
        *(
            pytest.param(*case, marks=pytest.mark.slow)
            for case in (("lite-1.01", 0), ("lite-eq", 2), ("full", 4), ("strict", 6))
        ),
    ],
)
def test_a_built_in_profile_is_proved_equal_to_its_twin(name, conditions):
    result = proof_of(name)
    assert (statuses(result), len(result.conditions)) == ({}, conditions)
    assert {claim.name for claim in result.claims} >= set(sides_of(name).rule_names)


def test_lite_1_01_is_proved_equal_to_the_official_file(coins, prove):
    result = prove("lite-1.01", coins / "profiles/lite-1.01.xml")
    assert (result.equal, result.conditions, len(result.claims)) == (True, [], 37)
    assert not any(claim.by_focus for claim in result.claims)


def test_a_rule_that_follows_from_two_others_can_go():
    done = cli("compare", "lite", "lite --without-rule cls-uni", "--prove", "--format", "json")
    (result,) = json.loads(done.stdout)["results"]
    assert (done.returncode, result["equal"], result["conditions"]) == (0, True, [])
    assert {claim["status"] for claim in result["claims"]} == {"proved"}
    assert "z3" in result["assumptions"][0]


def test_a_fault_that_needs_a_list_of_three_is_found():
    sides = sides_of("none", ("scm-int",))
    (walk,) = (
        x for x in sides.written.rules if len(x.body) == 2 and x.head.predicate == "list_cell"
    )
    two_cells = next(mutation.cut_short(walk, sides.written.rules))
    faulty = replace(sides, written=mutation.mutated(sides.written, walk, two_cells))
    (claim,) = (result := prove_twin(Clock(), faulty, (), 600)).claims
    assert (result.agrees, claim.name, claim.status) == (False, "scm-int", "differs")
    assert claim.counterexample.library.count("rdf:rest") >= 2
    assert "only from the translated queries" in repr(result)


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (ANCESTOR + FIRST + ONWARD, "SELECT ?this { ?this :p+ ?this }"),
        (ANCESTOR + FIRST + ONWARD, ANCESTOR + FIRST + "above(X, Z) :- above(X, Y), above(Y, Z)."),
        (
            ANCESTOR + FIRST + ONWARD,
            ANCESTOR + FIRST + 'above(X, Z) :- checked(X, ":p", Y), above(Y, Z).',
        ),
        (
            MANY.format("> 1"),
            'violation("c", X, ()) :- checked(X, ":p", A), checked(X, ":p", B), A < B.',
        ),
        (MANY.format("> 6"), MANY.format(">= 7")),
        (
            'violation("c", X, ()) :- any_triple(X, ":length", L), @compare(L, 40) > 0.',
            "SELECT DISTINCT ?this { ?this :length ?l FILTER (40 < ?l) }",
        ),
        (
            MANY.format("> 2"),
            "SELECT ?this { ?this :p ?v } GROUP BY ?this HAVING (COUNT(DISTINCT ?v) > 2)",
        ),
        (
            'triple(model, X, ":a", X) :- checked(X, ":c", _), not checked(X, ":b", X).',
            'has(X) :- checked(X, ":b", X).\n'
            'triple(model, X, ":a", X) :- checked(X, ":c", _), not has(X).',
        ),
    ],
)
def test_rules_of_users_are_proved_equal(prove, a, b):
    a = a.replace("checked", "any_triple") if b.startswith("SELECT") else a
    assert prove(a, b).equal is True


@pytest.mark.parametrize(
    ("a", "b", "size"),
    [
        (MANY.format("> 6"), MANY.format("> 7"), 7),
        (LONG.format(">"), LONG.format(">="), 1),
        (ANCESTOR + FIRST + ONWARD, ANCESTOR + FIRST, 2),
        (INFER, INFER.replace(").\n", "), iri(Y)."), 1),
        ('violation("c", X, ()) :- checked(X, _, V), blank(V).', "none", 1),
    ],
)
def test_a_difference_comes_with_a_small_graph(prove, a, b, size):
    result = prove(a, b)
    example = next(x.counterexample for x in result.claims if x.status == "differs")
    assert result.equal is False
    assert len(parse(example.library.encode())) + len(parse(example.model.encode())) == size
    assert example.differences


def test_programs_that_are_closed_under_each_other_but_stratified_apart_are_not_proved(prove):
    rule = 'triple(model, X, ":{}", X) :- checked(X, ":c", _), not checked(X, ":{}", X).\n'
    loops = "".join(
        f'triple(model, X, ":{p}", Y) :- checked(Y, ":{p}", X), iri(X).\n' for p in "ab"
    )
    assert prove(rule.format("a", "b") + loops, rule.format("b", "a") + loops).equal is False


def test_the_order_of_queries_that_run_round_by_round_counts(prove, tmp_path):
    step = "INSERT {{ ?x a :{} }} WHERE {{ ?x :p ?y FILTER NOT EXISTS {{ ?x a :{} }} }}"
    steps = {"one": step.format("A", "B"), "two": step.format("B", "A")}
    first = xml_profile(tmp_path, steps).rename(tmp_path / "first.xml")
    assert prove(first, first).equal is True
    assert prove(first, xml_profile(tmp_path, dict(reversed(steps.items())))).equal is not True


def test_a_check_is_not_proved_while_the_triples_that_it_reads_differ(prove):
    fewer = "none --with-rule COINS-DPVL --with-rule COINS-NSCO"
    result = prove(fewer, f"{fewer} --with-rule prp-spo1")
    assert statuses(result) == {"prp-spo1": "differs", "COINS-DPVL": "undecided"}
    assert "rests on prp-spo1" in repr(result)
    assert prove(fewer, f"{fewer} --with-rule prp-spo1", "COINS-NSCO").equal is True
    assert prove(fewer, f"{fewer} --with-rule prp-spo1", "COINS-DPVL").equal is False


def test_what_is_not_understood_is_undecided_with_the_reason(prove):
    rule = 'violation("c", X, (N,)) :- checked(X, ":p", _), N = 1..3.'
    assert [(x.status, x.reason) for x in prove(rule, rule).claims] == [
        ("undecided", "a rule uses an interval")
    ]
    shapes = f"none --shapes {ROOT / 'examples/people/shapes.ttl'}"
    result = prove(shapes, shapes)
    # Where the line is wrapped depends on the path of the checkout.
    assert "not from rules alone" in " ".join(repr(result).split())
    assert result.equal is None
    with pytest.raises(ProfileError, match="nothing to prove"):
        prove("none", "none")


def test_the_claims_that_a_deadline_cuts_off_are_undecided():
    result = prove_twin(Clock(), sides_of("lite"), (), 0)
    assert (result.agrees, result.claims[-1].reason) == (None, "the time ran out")


def test_what_was_proved_is_kept_when_the_process_is_stopped():
    def stopped_after_the_rules(child):
        def announce(step):
            if "COINS" in step:
                raise LimitError("the time limit was reached.")

        clock = Clock(announce)
        clock.hand_over = child.received.append
        return prove_twin(clock, sides_of("none", ("cax-sco", "COINS-FUP")), (), 600)

    result = with_partial(Child(), stopped_after_the_rules, Equivalence.stopped_by)
    assert [x.status for x in result.claims] == ["proved", "undecided"]
    assert "Stopped: the time limit" in repr(result)


def test_the_python_interface_and_its_errors(monkeypatch):
    result = coins_asp.verify(profile="none", with_rule="COINS-FUP", prove=True)
    assert result.agrees
    assert "COINS-FUP" in result._repr_html_()
    with pytest.raises(ValueError, match="no source"):
        coins_asp.compare("lite", "lite", "model.ttl", prove=True)
    for name in [x for x in sys.modules if x.startswith("coins_asp.tools.prove.")]:
        if name.rpartition(".")[2] in ("job", "proving", "induction", "solver"):
            monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(CoinsError, match="needs the extra prove"):
        prove_twin(Clock(), sides_of("lite"), (), 1)


LITERALS = (
    '"a" "b" "1" "" "a"@en "a"^^xsd:token 0 1 01 -1 2 1.0 1.5 -0.5 1.7 1e0 true false 3000000000 '
    '16777217 "16777216"^^xsd:float "0.1"^^xsd:float 0.1 "NaN"^^xsd:double "INF"^^xsd:double '
    '"-INF"^^xsd:float "-0"^^xsd:double "300"^^xsd:byte "1"^^xsd:int "x"^^xsd:integer '
    '"1"^^xsd:boolean '
    '"2020-01-01"^^xsd:date "2020-01-01T00:00:00Z"^^xsd:dateTime "P1M"^^xsd:duration "x"^^rdf:other'
)
UNARY = "str datatype to_integer truth negate bound isiri isblank isliteral isnumeric as_number"
BINARY = "less greater at_most at_least equal unequal sameterm or and coalesce compare"


@pytest.mark.slow
def test_the_theory_of_terms_is_true_of_the_engine():
    """With all that the engine computes on some terms as facts, the axioms must stay consistent."""
    signature, terms = Signature(), Terms()
    texts = [*map(parse_literal, LITERALS.split()), "<urn:a>", "<urn:b>", "_:b1"]
    pool = [*(Number(terms[x]) for x in texts), *map(Number, (0, 1, -3)), Function(UNBOUND.name)]
    calls, solver = Calls(terms), Solver(signature, float("inf"))

    def named(symbol):
        if symbol == pool[-1]:
            return "unbound"
        is_term = symbol.number >= FIRST_ID
        if is_term:
            return signature.constant(Rdf(terms.text(symbol.number)))
        return f"(number {integer(symbol.number)})"

    def facts(names, *arguments):
        given = " ".join(map(named, arguments))
        for name in names.split():
            results = calls.function(name)(*arguments)
            yield from (f"(= (f_{name} {given}) {named(x)})" for x in results)
            if name == "compare":
                yield f"(= (has_compare {given}) {str(bool(results)).lower()})"

    values = dict(describe(terms, {"integer_value"}, [])["integer_value"])
    for first in pool:
        formulas = [*facts(UNARY, first), *(x for y in pool for x in facts(BINARY, first, y))]
        if first != pool[-1] and first.number in values:
            number = named(Number(values[first.number]))
            formulas.append(f"(is_integer_value {named(first)} {number})")
        assert not solver.refutes(formulas, Effort(2_000_000, 5)), named(first)
    one, two = (named(Number(terms[parse_literal(x)])) for x in "12")
    assert solver.refutes([f"(= (f_less {two} {one}) yes)"], Effort(2_000_000, 5))


@pytest.mark.parametrize(
    ("name", "count"), [("lite", 3), pytest.param("lite-1.01", 5, marks=pytest.mark.slow)]
)
def test_no_mutant_that_changes_the_meaning_is_proved(name, count):
    """A sample. `python tests/mutation.py` tries them all."""
    profile = profile_named(name)
    sample = Random(0).sample(list(mutation.mutants(profile)), count)
    found = [mutation.verdict(profile, rule, new) for rule, new in sample]
    assert "UNSOUND" not in found
    assert found.count("not proved") >= count / 2


BODIES = (
    'checked(X, ":p", Y)',
    'checked(Y, ":p", X)',
    'checked(X, ":p", Y), checked(Y, ":p", _)',
    'checked(X, ":p", Y), checked(X, ":p", Z), Y != Z',
    'checked(X, ":p", Y), checked(X, ":p", Z)',
    "above(X, Y)",
)
TESTS = (
    "X = X",
    "X != Y",
    "iri(Y)",
    "not literal(Y), not blank(Y)",
    "not literal(X)",
    'not checked(Y, ":p", _)',
    "not above(Y, _)",
    '#count { V : checked(X, ":p", V) } > 1',
    '#count { V : checked(X, ":p", V) } >= 1',
)


@pytest.mark.parametrize("count", [pytest.param(24, marks=pytest.mark.slow)])
def test_the_prover_and_the_bounded_search_never_contradict_each_other(prove, count):
    random, found = Random(count), set()

    def program(body, test):
        return f'violation("c", X, ()) :- {body}, {test}.\n{FIRST}{ONWARD}'

    for _ in range(count):
        a = [random.choice(BODIES), random.choice(TESTS)]
        b = random.choice([(random.choice(BODIES), a[1]), (a[0], random.choice(TESTS))])
        proof = prove(program(*a), program(*b), "c")
        bound = Bound(3, classes=0, restrictions=0, properties=0, members=0)
        search = compare_all(Clock(), prove.pair, bound, 600)
        assert proof.equal in (search.equal, None), (a, b)
        found.add(proof.equal)
    assert found >= {True, False}
