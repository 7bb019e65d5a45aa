"""Mutants of a profile's rules, for testing that the prover proves none that changes the meaning.

    python tests/mutation.py [PROFILE...]

is the long mode. It mutates every rule in every way, and runs each mutant that is proved equal to
the original on generated graphs, where it must give the same.
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from itertools import combinations

from coins_asp.runtime.clock import Clock
from coins_asp.tools.compare.runs import Run
from coins_asp.tools.prove.errors import UnsupportedError
from coins_asp.tools.prove.problem import Problem
from coins_asp.tools.prove.programs import Programs
from coins_asp.tools.prove.proving import Open, Proving
from coins_asp.tools.prove.refuting import Refuting
from coins_asp.tools.search.programs import needed
from coins_asp.tools.search.space import dataset_of
from coins_asp.tools.verify import graphs, jobs
from coins_translator.errors import RuleError
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Not,
    Number,
    Rdf,
    Variable,
    atoms,
)
from coins_translator.ntriples import RDF
from coins_translator.printer import print_rule
from coins_translator.safety import check_safety
from support import profile_named

SIGNS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "!=": "<", "=": "!="}


def literals_for(literal):
    """What can stand in the place of a literal: any number of others."""
    yield ()
    match literal:
        case Not(atom):
            yield (atom,)
        case Atom(name, arguments):
            open_places = [n for n, x in enumerate(arguments) if isinstance(x, Variable)]
            for first, second in list(combinations(open_places, 2))[-1:]:
                swapped = list(arguments)
                swapped[first], swapped[second] = arguments[second], arguments[first]
                yield (Atom(name, tuple(swapped)),)
        case Comparison(left, sign, right):
            yield (Comparison(left, SIGNS[sign], right),)
            if isinstance(right, Number):
                yield (Comparison(left, sign, Number(right.value + 1)),)
        case Aggregate(_, elements):
            for number, element in enumerate(elements):
                for condition in bodies_for(element.condition):
                    changed = list(elements)
                    changed[number] = replace(element, condition=condition)
                    yield (replace(literal, elements=tuple(changed)),)


def bodies_for(body):
    for position, literal in enumerate(body):
        for new in literals_for(literal):
            yield (*body[:position], *new, *body[position + 1 :])


def cut_short(rule, rules):
    """For a walk along a list: the same for two or three cells, and no further."""
    name, rest = rule.head.predicate, Rdf(f"<{RDF}rest>")
    reads = list(atoms(rule.body))
    if name == "triple" or all(x.predicate != name for x in reads):
        return
    if not any(rest in x.arguments or x.predicate == "cell" for x in reads):
        return

    def reading(level, head):
        body = (
            replace(x, predicate=f"{name}_{level}") if getattr(x, "predicate", "") == name else x
            for x in rule.body
        )
        return replace(rule, head=replace(rule.head, predicate=head), body=tuple(body))

    starts = [x for x in rules if x.head.predicate == name and x is not rule]
    first = [replace(x, head=replace(x.head, predicate=f"{name}_0")) for x in starts]
    yield [*first, reading(0, name)]
    yield [*first, reading(0, name), reading(0, f"{name}_1"), reading(1, name)]


def mutants(profile):
    """Each as the rule, and those that take its place. Unsafe ones are left out."""
    rules = needed(profile.built_in, ["violation", "triple"])
    for rule in (rule for rule in rules if rule.body):
        ways = ([replace(rule, body=body)] for body in bodies_for(rule.body))
        for new in (*ways, [], *cut_short(rule, rules)):
            try:
                for each in new:
                    check_safety(each)
            except RuleError:
                continue
            yield rule, new


def mutated(profile, rule, new):
    rules = (y for x in profile.built_in for y in (new if x is rule else [x]))
    return replace(profile, built_in=tuple(rules))


def proved(problem):
    """The state of a proof in which every claim holds, or None as soon as one does not."""
    try:
        programs = Programs(problem)
        proving = Proving(problem, programs, time.monotonic() + 600)
    except UnsupportedError:
        return None
    for _ in proving.run():
        if proving.open or proving.failed:
            return None
    is_proved = all(claim.status == "proved" for claim in proving.claims.values())
    return (programs, proving) if is_proved else None


def run_differently(problem, programs, proving, rule, count=2):
    """Whether the sides differ on generated graphs, or on instances of the claims near a rule."""
    near = {x.predicate for x in (rule.head, *atoms(rule.body))}
    for check in programs.checks:
        own = [
            x for side in programs.sides for x in programs.rules.get(side.own(check.predicate), ())
        ]
        names = {x.origin.name for x in own}
        if rule.origin.name in names or (not rule.origin.name and near):
            proving.open["check", check.name] = Open(own)
    for kind, name in proving.claims:
        own = [
            x for y in programs.pieces for x in programs.rules.get(y, ()) if x.origin.name == name
        ]
        if kind == "rule" and rule.origin.name in (name, None):
            proving.open[kind, name] = Open(own)

    def confirm(clock, dataset, _):
        return ["differs"] * _differ(problem, dataset)

    for number, _ in enumerate(Refuting(problem, programs, proving, confirm).run(float("inf"))):
        if number == 1:
            break
    if any(claim.status == "differs" for claim in proving.claims.values()):
        return True
    names = list(problem.profiles[0].named_rules())
    made = (jobs._statements(*graphs.generate(seed, names)) for seed in range(count))
    return any(_differ(problem, dataset_of(statements)) for statements in made)


def _differ(problem, dataset):
    unordered = problem.profiles[0].manifest.unordered

    def outcome(profile):
        run = Run(Clock(), dataset, profile)
        texts = (tuple(map(dataset.terms.text, triple)) for triple in run.triples)
        rows = {
            (x.rule, *(sorted if x.rule in unordered else list)(x.terms)) for x in run.violations
        }
        return {x for x in texts if x[1][0] == "<"}, rows

    first, second = map(outcome, problem.profiles)
    return first != second


def verdict(profile, rule, new):
    """`not proved`; or for one that is proved, `equivalent` or `UNSOUND`."""
    problem = Problem((profile, mutated(profile, rule, new)), {}, needs_same_names=True)
    if not (found := proved(problem)):
        return "not proved"
    return "UNSOUND" if run_differently(problem, *found, rule) else "equivalent"


def main(names):
    seen, tally = set(), Counter()
    for profile in map(profile_named, names):
        own = [(rule, new) for rule, new in mutants(profile) if rule not in seen]
        seen.update(rule for rule, _ in own)
        for rule, new in own:
            tally[found := verdict(profile, rule, new)] += 1
            if found != "not proved":
                text = " ".join(
                    print_rule(x, lambda term: term.rpartition("#")[2][:-1]) for x in new
                )
                print(f"{found}: {rule.origin}: {text or '(left out)'}", flush=True)
        print(profile.title, dict(tally), flush=True)
    return "UNSOUND" in tally


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or ["lite", "lite-1.01", "full", "strict"]))
