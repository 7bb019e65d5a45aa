"""No pass changes what a program reports."""

import re
from functools import cache
from itertools import pairwise
from types import SimpleNamespace

import clingo
import pytest

from coins_asp.containers.delivery import read_delivery
from coins_asp.engine.calls import Calls
from coins_asp.engine.facts import Facts
from coins_asp.engine.signature import FINDINGS, INFERRED, SPLIT_COLUMNS
from coins_asp.engine.solver import solve
from coins_asp.runtime.clock import Clock
from coins_asp.tools.verify.graphs import generate
from coins_translator import lp
from coins_translator.language import Atom, columns, positive, variables
from coins_translator.lp import read_rules
from coins_translator.passes import PASSES, plan
from coins_translator.passes.inline import inline
from coins_translator.passes.joins import order_joins
from coins_translator.passes.semijoin import reduce_by_semijoins
from coins_translator.passes.specialise import specialise
from coins_translator.passes.thresholds import count_only_several
from coins_translator.printer import print_rule
from coins_translator.program import Program
from support import BRIDGE, ROOT, profile_named, sources

PROFILES = {
    "lite": ("lite",),
    "full": ("full",),
    "lite-1.01": ("lite-1.01",),
    "awkward": ("lite", (), (), (ROOT / "tests" / "awkward.lp",)),
}
PIPELINES = {
    "none": (),
    "all": PASSES,
    **{f"only {step.__name__}": (step,) for step in PASSES},
    **{f"up to {step.__name__}": PASSES[: n + 1] for n, step in enumerate(PASSES[2:-2], 2)},
    "joins and semi-joins": (order_joins, reduce_by_semijoins),
    **{f"specialise and {step.__name__}": (specialise, step) for step in PASSES[3:]},
}


def facts_of(library, model, rules, outputs):
    dataset = read_delivery(sources(library, model), lambda _: None).dataset
    return Facts(dataset, rules, outputs, frequent=0)


def stock_clingo(rules, outputs, facts):
    """The rules as written, with every fact, in one ordinary ground-and-solve."""
    text = [print_rule(rule, facts.terms.__getitem__) for rule in rules]
    for name, _, rows in facts.tables(facts.inputs):
        text += (f"{name}({','.join(map(str, row))})." for row in rows)
    text += (f"#show {name}/{arity}." for name, arity in outputs.items())
    control = clingo.Control(["--warn=none", "--models=0"])
    control.add("base", [], re.sub(r"\b_Any\d+", "_", "\n".join(text)))
    calls = Calls(facts.terms)
    names = set(re.findall(r"@(\w+)\(", "\n".join(text)))
    control.ground([("base", [])], context=SimpleNamespace(**{x: calls.function(x) for x in names}))
    with control.solve(yield_=True) as answers:
        (only,) = [set(answer.symbols(shown=True)) for answer in answers]
    return only


def planned(rules, outputs, facts, passes):
    def symbol(value):
        if isinstance(value, list):
            return clingo.Function(value[0], [symbol(part) for part in value[1:]])
        return clingo.Number(value) if isinstance(value, int) else clingo.Function(value)

    answer = solve(rules, outputs, facts, Clock(), passes)
    return {symbol([name, *row]) for name in outputs for row in zip(*answer[name], strict=True)}


@cache
def refereed(profile, seed, outputs):
    rules, (library, model) = profile_named(*PROFILES[profile]).rules, generate(f"{profile} {seed}")
    facts = facts_of(library, model, rules, dict(outputs))
    return rules, library, model, stock_clingo(rules, dict(outputs), facts)


def compare(profile, pipeline, seed, outputs):
    """Every other case has a threshold, so that some relations count as small and some as large.

    Pipelines of one kind get the same graphs, and so share the referee's work and the first passes.
    """
    kind = pipeline.split()[0]
    rules, library, model, expected = refereed(profile, f"{kind} {seed}", tuple(outputs.items()))
    facts = facts_of(library, model, rules, outputs)
    facts.few = 2 * (len(model) % 2)
    assert planned(rules, outputs, facts, PIPELINES[pipeline]) == expected, f"{library}\n{model}"


@pytest.mark.parametrize("pipeline", PIPELINES)
@pytest.mark.parametrize("profile", PROFILES)
def test_each_pass_keeps_the_findings(profile, pipeline):
    for seed in range(2):
        compare(profile, pipeline, seed, FINDINGS)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("profile", PROFILES)
def test_the_whole_plan_keeps_findings_and_inferred_triples(profile, seed):
    compare(profile, "all", f"findings {seed}", FINDINGS)
    compare(profile, "all", f"triples {seed}", INFERRED)


CLOSURE = """
    near(A, B) :- stated(model, A, _, B).
    near(A, B) :- far(A, B).
    far(A, C) :- near(A, B), near(B, C).
    warning("loop", A, ()) :- far(A, A).
    warning("gap", A, ()) :- far(A, B), stated(library, B, "rdfs:subClassOf", C), not near(A, C).
"""


@cache
def bridge_plan(passes):
    library = "".join(path.read_text() for path in (BRIDGE / "valid/bim/repository").iterdir())
    library += "otl:Deck rdfs:subClassOf [ owl:onProperty otl:span ; owl:allValuesFrom otl:Span ] ."
    library += "otl:span a owl:TransitiveProperty ."
    rules = (*profile_named("lite-eq").rules, *lp.read_rules(CLOSURE, "closure.lp").rules)
    facts = facts_of(library, (BRIDGE / "faulty/bim/bridge.ttl").read_text(), rules, FINDINGS)
    outputs = {name: Atom(name, columns(arity)) for name, arity in FINDINGS.items()}
    return plan(Program(rules, facts.inputs, outputs, SPLIT_COLUMNS), facts, passes), facts


def test_relevance_leaves_out_the_part_of_the_library_that_the_model_cannot_reach():
    library = "".join(
        f":C{n} rdfs:subClassOf [ owl:onProperty :p{n} ; owl:minCardinality 1 ], :C{n // 2} ."
        for n in range(1, 200)
    )
    rules = profile_named("lite").rules
    facts = facts_of(library, ":x a :C5 .", rules, FINDINGS)
    facts.few = 10
    outputs = {name: Atom(name, columns(arity)) for name, arity in FINDINGS.items()}
    program = plan(Program(rules, facts.inputs, outputs, SPLIT_COLUMNS), facts)
    passed = {value for _, _, rows in facts.tables(program.inputs) for row in rows for value in row}
    properties = {n for n in range(1, 200) if facts.terms[f"<http://example.org/p{n}>"] in passed}
    assert properties == {5, 2, 1}


@pytest.mark.parametrize("position", range(len(PASSES)), ids=[x.__name__ for x in PASSES])
def test_each_pass_has_an_effect(position):
    assert bridge_plan(PASSES[: position + 1])[0] != bridge_plan(PASSES[:position])[0]


def test_facts_that_no_rule_reads_are_not_passed():
    program, facts = bridge_plan(PASSES)
    passed = {value for _, _, rows in facts.tables(program.inputs) for row in rows for value in row}
    assert facts.terms['"In metres."'] not in passed
    assert facts.terms['"38 m"'] in passed


def test_only_the_terms_that_a_rule_can_ask_about_are_described():
    rules = profile_named("lite").rules
    library = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] ."
    facts = facts_of(library, ":x a :A ; :p 7, 8 .", rules, FINDINGS)
    outputs = {name: Atom(name, columns(arity)) for name, arity in FINDINGS.items()}
    program = plan(Program(rules, facts.inputs, outputs, SPLIT_COLUMNS), facts)
    tables = {name: table for name, _, table in facts.tables(program.inputs, program)}
    assert [row[-1] for row in tables["integer_value"]] == [1]


def test_no_planned_rule_joins_more_than_two_atoms_and_their_filters():
    for rule in bridge_plan(PASSES[: PASSES.index(order_joins) + 1])[0].rules:
        sets = {frozenset(variables(atom)) for atom in positive(rule.body)}
        assert sum(not any(own < other for other in sets) for own in sets) <= 2, rule


CONTEXTS = {
    "a value and a kind": ("value(X, P, _), kind(P)", True),
    "a value and a negation": ("value(X, P, _), not kind(X)", True),
    "a value of some kind": ("value(X, P, Z), kind(Z)", False),
    "the value itself": ("value(X, P, X), kind(P)", False),
    "the other way round": ("value(_, P, X), kind(P)", False),
}


@pytest.mark.parametrize(("context", "is_implied"), CONTEXTS.values(), ids=CONTEXTS)
def test_a_context_that_a_second_value_implies_is_not_stored(context, is_implied):
    text = f"""
        value(X, P, Y) :- stated(model, X, P, Y).
        kind(X) :- stated(library, X, _, _).
        kind(X) :- stated(library, _, X, _).
        many(X, P, N) :- {context}, N = #count {{ Y : value(X, P, Y) }}, N > 1.
    """
    rules, outputs = read_rules(text, "own.lp").rules, {"many": 3}
    model = ":a :p :a, :b ; :q :b, :c . :b :p :c, :d . :c :p :d, :e . :e :p :p, :a ; :q :a ."
    facts = facts_of(":p a :K . :b a :K .", model, rules, outputs)
    passes = (inline, count_only_several)
    assert planned(rules, outputs, facts, passes) == stock_clingo(rules, outputs, facts) != set()
    program = plan(Program(rules, facts.inputs, {"many": Atom("many", columns(3))}), facts, passes)
    assert any("context" in rule.head.predicate for rule in program.rules) != is_implied


def joined_rules(model, body):
    rules = read_rules(f'warning("w", A, ()) :- {body}.', "joins.lp").rules
    dataset = read_delivery(sources("", model), lambda _: None).dataset
    facts = Facts(dataset, rules, {"warning": 3})
    program = Program(rules, facts.inputs, {"warning": Atom("warning", columns(3))})
    return plan(program, facts, [order_joins]).rules


def test_on_few_facts_only_a_join_that_grows_is_split():
    path = ", ".join(f"stated(model, {a}, _, {b})" for a, b in pairwise("ABCDE"))
    chain = " ".join(f":n{n} :p :n{n + 1} ." for n in range(400))
    clique = " ".join(f":n{n} :p :n{m} ." for n in range(20) for m in range(20))
    assert len(joined_rules(chain, path)) == 1
    assert all(len(positive(rule.body)) <= 2 for rule in joined_rules(clique, path))


def test_inputs_with_the_same_partitions_share_the_first_passes():
    rules = profile_named("lite").rules
    shown = {name: Atom(name, columns(arity)) for name, arity in FINDINGS.items()}

    def prepared(model):
        facts = facts_of("", model, rules, FINDINGS)
        return plan(Program(rules, facts.inputs, shown, SPLIT_COLUMNS), facts, PASSES[:2])

    first = prepared(":a a :B .")
    assert prepared(":c a :D . :e a :D .") is first
    assert prepared(":a a :B ; rdfs:subClassOf :C .").rules != first.rules


def test_inputs_that_are_alike_share_the_last_passes_and_keep_their_own_facts():
    rules = profile_named("lite").rules
    shown = {name: Atom(name, columns(arity)) for name, arity in FINDINGS.items()}
    library = ":B rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 2 ] ."

    def run(size):
        model = " ".join(f":a{n} a :B ; :p :v{n} ." for n in range(size))
        facts = facts_of(library, model, rules, FINDINGS)
        facts.few = 1_000
        assert planned(rules, FINDINGS, facts, PASSES) == stock_clingo(rules, FINDINGS, facts)
        return plan(Program(rules, facts.inputs, shown, SPLIT_COLUMNS), facts).rules

    first = run(20)
    assert run(25) is first
    assert run(400) is not first
