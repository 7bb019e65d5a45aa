"""Stock clingo as the referee of generated programs. It gets their text, not our reading of it.

    python tests/referee.py 20000 [SEED]

runs until so many programs in a row agree, or prints the first that does not, made small.
Another evaluator is judged by passing it as `evaluate`.
"""

import re
import sys
from collections import Counter
from dataclasses import replace
from random import Random

import clingo
from hypothesis import HealthCheck, Phase, given, seed, settings

from coins_asp.containers.delivery import read_delivery
from coins_asp.engine import term_facts
from coins_asp.engine.facts import Facts
from coins_asp.engine.signature import TERM_INPUTS
from coins_asp.engine.solver import solve
from coins_asp.errors import ProfileError
from coins_asp.rulesets.asp.files import link
from coins_asp.runtime.clock import Clock
from coins_translator import lp, ntriples
from coins_translator.errors import RuleError
from coins_translator.lp.strings import rdf_term
from coins_translator.passes import PASSES
from programs import programs
from support import EX, NAMESPACES, sources

PRELUDE = "triple(G, S, P, O) :- stated(G, S, P, O)."
_BUILT_IN = lp.read_rules(PRELUDE, "prelude.lp").rules

AGREED, UNSAFE, MISSORTED = "agreed", "refused as unsafe", "refused for arithmetic on RDF terms"


def planned(rules, outputs, facts, passes=PASSES):
    return symbols_of(solve(rules, outputs, facts, Clock(), passes))


def symbols_of(answer):
    """The product's answer, as clingo symbols in which an RDF term is its id."""

    def symbol(value):
        if isinstance(value, int):
            return clingo.Number(value)
        name, *parts = value if isinstance(value, list) else [value]
        if name.startswith("#"):
            return clingo.parse_term(name)
        return clingo.Function(name.removeprefix("-"), [*map(symbol, parts)], name[:1] != "-")

    return {
        symbol([name, *row])
        for name, arity in answer.arities.items()
        for row in (
            zip(*answer[name], strict=True) if arity else [()] * len(answer.parts.get(name, ()))
        )
    }


def answer_sets(case, dataset, *options):
    """What stock clingo makes of the text, with each RDF term as a string. None if it refuses."""
    terms = dataset.terms

    def written(value):
        return f'"{value}"' if value in terms.numbers() else str(value)

    def constant(found):
        return written(terms[rdf_term(found[1], NAMESPACES).text])

    described = term_facts.describe(terms, TERM_INPUTS.keys(), ())
    lines = [f"{x}({','.join(map(written, row))})." for x, own in described.items() for row in own]
    for graph, documents in dataset.graphs.items():
        rows = (row for document in documents for row in document.triples())
        lines += (f"stated({graph},{','.join(map(written, row))})." for row in rows)
    lines += (PRELUDE, *(re.sub(r'"([^"]*)"', constant, x) for x in case.statements))
    lines += (f"#show {name}/{arity}." for name, arity in case.outputs.items())
    control = clingo.Control(["--warn=none", *(options or ["--models=0"])], logger=lambda *_: None)
    try:
        control.add("base", [], "\n".join(lines))
        control.ground([("base", [])], context=_Functions(terms))
    except RuntimeError:
        return None
    with control.solve(yield_=True) as answers:
        return [set(map(_with_ids, answer.symbols(shown=True))) for answer in answers]


def _with_ids(symbol):
    return clingo.parse_term(str(symbol).replace('"', ""))


class _Functions:
    def __init__(self, terms):
        self._terms = terms

    def compare(self, left, right):
        """The generator compares integers, and things that have no order."""
        a, b = map(self._integer, (left, right))
        return [] if None in (a, b) else [clingo.Number((a > b) - (a < b))]

    def _integer(self, symbol):
        if symbol.type != clingo.SymbolType.String:
            return symbol.number if symbol.type == clingo.SymbolType.Number else None
        text = self._terms.text(int(symbol.string))
        return int(ntriples.plain_text(text)) if text.endswith("#integer>") else None


def some_passes(random):
    """Mostly all of them. Any may be left out, and then the later ones meet other rules."""
    return PASSES if random.random() < 0.6 else [x for x in PASSES if random.random() < 0.6]


def judge(case, evaluate=planned, passes=None, few=None, rewrite=list):
    """How the product and the referee came to agree. Fails if they did not.

    The case's seed chooses the passes and what counts as few facts, unless they are given.
    `rewrite` changes the rules before the facts are sorted.
    """
    random = Random(case.seed)
    given = sources(" ".join(case.library), " ".join(case.model))
    dataset = read_delivery(given, lambda _: None).dataset
    text = "\n".join([*case.statements, f'prefix("", "{EX}").'])
    try:
        rules, refusal = [*_BUILT_IN, *link(_BUILT_IN, [lp.read_rules(text, "case.lp")])], None
    except RuleError as error:
        refusal = str(error)
    if refusal:
        if re.match(r"case.lp:\d+.*: arithmetic on .*an RDF term", refusal):
            return MISSORTED
        assert re.match(r"case.lp:\d+.*: unsafe", refusal), refusal
        assert answer_sets(case, dataset) is None, f"clingo takes what we refuse: {refusal}"
        return UNSAFE
    for constant in re.findall(r'"([^"]*)"', "\n".join(case.statements)):
        dataset.terms[rdf_term(constant, NAMESPACES).text]
    frequent = random.choice([0, 0, 0, 1000])
    chosen = random.choice([frequent, frequent, 0, 2])
    frequent, few = (frequent, chosen) if few is None else (0, few)
    rules = rewrite(rules)
    facts = Facts(dataset, rules, case.outputs, frequent=frequent)
    facts.few = few
    expected = answer_sets(case, dataset)
    assert expected is not None, "we take what clingo refuses"
    found = evaluate(rules, case.outputs, facts, some_passes(random) if passes is None else passes)
    assert [found] == expected, "differs in: " + " ".join(
        str(x) for y in expected for x in found ^ y
    )
    return AGREED


def fault(case, **options):
    """What is wrong with the product's answer, if anything."""
    try:
        judge(case, **options)
    except (
        AssertionError,
        ProfileError,
        RuntimeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        return f"{type(error).__name__}: {error}"
    return None


def shrunk(case, **options):
    """A case that fails in the same way, from which no statement, literal or triple can go."""

    def kind(candidate):
        return re.match(r"\w*(: \D{0,7})?", fault(candidate, **options) or "")[0]

    wanted = kind(case)
    while smaller := next((x for x in smaller_cases(case) if kind(x) == wanted), None):
        case = smaller
    return case


def smaller_cases(case):
    for name in case.outputs if len(case.outputs) > 1 else ():
        yield replace(case, outputs={name: case.outputs[name]})
    for field in ("statements", "model", "library"):
        own = getattr(case, field)
        for n in range(len(own) - (field == "model" and len(own) == 1)):
            yield replace(case, **{field: own[:n] + own[n + 1 :]})
    for n, statement in enumerate(case.statements):
        head, _, body = statement[:-1].partition(" :- ")
        literals = re.split(r"; (?![^{]*})", body)
        for k in range(len(literals)) if literals[1:] else ():
            rule = f"{head} :- {'; '.join(literals[:k] + literals[k + 1 :])}."
            yield replace(case, statements=(*case.statements[:n], rule, *case.statements[n + 1 :]))


def check(case, **options):
    """As `judge`, and a failure shows a small case."""
    try:
        return judge(case, **options)
    except Exception as error:
        small = shrunk(case, **options) if fault(case, **options) else case
        raise AssertionError(f"{fault(small, **options)}\n{small}") from error


def run_long(wanted, start=0):
    tally = Counter()

    @settings(
        max_examples=1000,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(programs())
    def one(case):
        if (key := hash(case.statements)) not in seen:
            tally[check(case)] += 1
            seen.add(key)

    seen = set()
    while tally[AGREED] < wanted:
        seed(f"{start} {tally.total()}")(one)()
        print(dict(tally), flush=True)


if __name__ == "__main__":
    run_long(*map(int, sys.argv[1:]))
