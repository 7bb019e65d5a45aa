"""Guarded linearisation: `linearise` for a relation that is transitive for some of its values.

Before:  t(A, P, C) :- transitive(P), t(A, P, B), t(B, P, C).
After:   step(A, P, B) :- transitive(P), and the body of any other rule for t, or a fact of t.
         t(A, P, C) :- t(A, P, B), step(B, P, C).

A chain then costs the square of its length, not the cube, unless another rule concludes the same
pairs again, as an inverse that is transitive too does.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import permutations

from ..language import Atom, Rule, Term, columns, has_aggregate, positive, variables
from ..program import Data, Program
from ..rewriting import has_open_head, is_plain
from .abstract_interpretation import interpret
from .prune import prune

LARGE = 50
"""From this many times `Data.few` facts, it pays to find out which of them can be steps."""


def follow_chains(program: Program, data: Data) -> Program:
    for rule in program.rules:
        if halves := _halves(rule):
            program = _stepwise(program, data, rule, *halves)
    return program


def _halves(rule: Rule) -> tuple[Atom, Atom] | None:
    """The two atoms that a rule links up, if nothing else in it looks at their ends."""
    head = rule.head
    own = [atom for atom in positive(rule.body) if atom.predicate == head.predicate]
    if len(own) != 2 or len(head.arguments) < 3 or not has_open_head(rule):
        return None
    rest = variables(*(literal for literal in rule.body if literal not in own))
    for first, second in permutations(own):
        match _differences(head, first), _differences(head, second):
            case [(end, middle)], [(start, same)] if (
                middle == same
                and start != end
                and set(variables(first)) - set(head.arguments) == {middle}
                and {start, middle, end}.isdisjoint(rest)
                and set(head.arguments) - {start, end} <= set(variables(*_guard(rule, own)))
            ):
                return first, second
    return None


def _guard(rule: Rule, halves: list[Atom]) -> list[Atom]:
    return [atom for atom in positive(rule.body) if atom not in halves]


def _differences(head: Atom, half: Atom) -> list[tuple[Term, Term]]:
    return [pair for pair in zip(head.arguments, half.arguments, strict=True) if pair[0] != pair[1]]


def _stepwise(program: Program, data: Data, rule: Rule, first: Atom, second: Atom) -> Program:
    name, names = rule.head.predicate, program.names()
    others = [x for x in program.rules if x.head.predicate == name and x != rule]
    rest = tuple(literal for literal in rule.body if literal not in (first, second))
    if any(has_aggregate(x) or not is_plain(x.head) for x in others) or rest != tuple(
        positive(rest)
    ):
        return program
    step, given, applies = (names.fresh(f"{name}_{x}") for x in ("step", "given", "applies"))
    fixed = [
        n
        for n, x in enumerate(rule.head.arguments)
        if first.arguments[n] == second.arguments[n] == x
    ]

    def applies_to(head: Atom) -> Atom:
        return Atom(applies, tuple(head.arguments[position] for position in fixed))

    copies = []
    if name in program.inputs:
        row = columns(len(first.arguments))
        copies.append(Rule(Atom(name, row), (Atom(given, row),), rule.origin))
    rules = (
        *(x for x in program.rules if x != rule),
        *copies,
        Rule(applies_to(rule.head), rest, rule.origin),
        *(
            Rule(Atom(step, x.head.arguments), (applies_to(x.head), *x.body), x.origin)
            for x in (*others, *copies)
        ),
        link := replace(rule, body=(first, Atom(step, second.arguments))),
    )
    inputs = {given if other == name else other: x for other, x in program.inputs.items()}
    program = replace(program, rules=rules, inputs=inputs)
    return _without_copy(program, data, copies[0], link) if copies else program


def _without_copy(program: Program, data: Data, copy: Rule, link: Rule) -> Program:
    """Load the facts into the relation itself, and again only those that can be steps."""
    name, given = copy.head.predicate, positive(copy.body)[0].predicate
    slices = program.inputs[given]
    if sum(data.size(x.partition) for x in slices) < LARGE * data.few:
        return program
    others = (rule for rule in program.rules if rule not in (copy, link))
    rules = (*others, *_apart(link, program.names().fresh))
    twice = replace(program, rules=rules, inputs={**program.inputs, name: slices})
    steps = interpret(twice, lambda model: tuple(x for x in slices if model.needs(given, x)))
    if steps == slices:
        return program
    return prune(replace(twice, inputs={**twice.inputs, given: steps}))


def _apart(link: Rule, fresh: Callable[[str], str]) -> list[Rule]:
    """The chains in a relation of their own, so that only that is indexed for the next step."""
    name, (first, step) = link.head.predicate, positive(link.body)
    chain = Atom(fresh(f"{name}_chain"), link.head.arguments)
    starts = (Atom(x, first.arguments) for x in (step.predicate, chain.predicate))
    rules = [Rule(chain, (start, step), link.origin) for start in starts]
    return [*rules, replace(link, body=(chain,))]
