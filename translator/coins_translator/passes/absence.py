"""Absent keys: a value of which nothing is known lacks all that is demanded, without a search.

Before:  h(X) :- value(X, P, Y), range(P, C), not type(Y, C).
After:   known(Y) :- type(Y, C).      demanded(P) :- range(P, C).
         h(X) :- value(X, P, Y), demanded(P), not known(Y).
         rest(X, P, Y) :- value(X, P, Y), known(Y).
         h(X) :- rest(X, P, Y), range(P, C), not type(Y, C).

One class that is lacking is enough. But clingo begins with the smaller relation, and so goes
through all the values again for each class.
"""

from dataclasses import replace

from ..language import Atom, Not, Rule, by_head, has_aggregate, positive, variables, with_body
from ..program import Data, Program
from ..rewriting import is_plain
from .estimates import Estimates
from .joins import Helpers

LARGE = 50
"""How many times `Data.few` the larger relation must be."""
SEVERAL = 2
"""And how many rows of the smaller one each of its rows must meet."""


def split_off_absent_keys(program: Program, data: Data) -> Program:
    if program.largest_input(data) < LARGE * data.few:
        return program
    estimates, helpers, fixed = Estimates(program, data), Helpers(program), program.as_written

    for name, (first, *others) in by_head(program.rules).items():
        if not others and name not in program.inputs and len(first.body) == 1:
            helpers.reuse(first)

    def split(rule: Rule) -> list[Rule]:
        pair = positive(rule.body)
        if len(pair) != 2 or rule.head.predicate in fixed or has_aggregate(rule):
            return [rule]
        pair.sort(key=lambda atom: estimates.rows(atom).size)
        each, large = map(estimates.rows, pair)
        fans_out = each.size >= SEVERAL * each.project(large.columns).size
        is_worth = (fans_out and large.size >= LARGE * data.few) or not data.few
        return _split(rule, *pair, helpers=helpers) if is_worth else [rule]

    rules = [new for rule in program.rules for new in split(rule)]
    return replace(program, rules=(*rules, *helpers.rules))


def _split(rule: Rule, each: Atom, large: Atom, *, helpers: Helpers) -> list[Rule]:
    outer = set(variables(large))
    extra = set(variables(each)) - outer
    tests = [x for x in rule.body if x != each and not extra.isdisjoint(variables(x))]
    negated = [x.atom for x in tests if isinstance(x, Not)]
    keys = {frozenset(variables(atom)) - extra for atom in negated}
    if (
        len(negated) != len(tests)
        or len(keys) != 1
        or not frozenset() < (key := keys.pop()) <= outer - set(variables(each))
        or not extra.isdisjoint(variables(rule.head))
        or not all(map(is_plain, (each, large, *negated)))
    ):
        return [rule]
    made, origin = helpers.atom, rule.origin
    known = [made((atom,), key, origin) for atom in negated]
    others = [x for x in rule.body if x != each and x not in tests]
    rests = (made((large, atom), outer, origin) for atom in known)
    return [
        with_body(rule, (*others, made((each,), outer, origin), *map(Not, known))),
        *(with_body(rule, (rest if x == large else x for x in rule.body)) for rest in rests),
    ]
