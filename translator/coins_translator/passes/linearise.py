"""Follow a transitive relation one step at a time.

Before:  t(A, C) :- t(A, B), t(B, C).
         p(X, C) :- p(X, B), t(B, C).
After:   t_step has the facts and the other rules of t.
         t(A, B) :- t_step(A, B).
         t(A, C) :- t(A, B), t_step(B, C).
         p(X, C) :- p(X, B), t_step(B, C).

Each pair is then found once per step into it, not once per point on its path. A rule such as the
one for p repeats by itself, so it needs no closure at all.
"""

from dataclasses import replace

from ..language import Atom, Rule, Variable, columns, positive, variables, walk
from ..program import Data, Program
from ..rewriting import substitute
from .prune import prune


def linearise(program: Program, _: Data) -> Program:
    names = program.names()
    transitive = {rule.head.predicate: rule for rule in program.rules if _is_transitivity(rule)}
    steps = {name: names.fresh(f"{name}_step") for name in transitive}
    rules = []
    for rule in program.rules:
        name = rule.head.predicate
        if name not in steps:
            rules.append(_stepwise(rule, steps))
        elif not _is_transitivity(rule):
            rules.append(replace(rule, head=Atom(steps[name], rule.head.arguments)))
    a, b, c = columns(3)
    for name, step in steps.items():
        origin = transitive[name].origin
        rules.append(Rule(Atom(name, (a, b)), (Atom(step, (a, b)),), origin))
        rules.append(Rule(Atom(name, (a, c)), (Atom(name, (a, b)), Atom(step, (b, c))), origin))
    inputs = {steps.get(name, name): slices for name, slices in program.inputs.items()}
    return prune(replace(program, rules=tuple(rules), inputs=inputs))


def _is_transitivity(rule: Rule) -> bool:
    used = variables(rule.head, *rule.body)
    if len(used) != 3:
        return False
    name, (start, end, middle) = rule.head.predicate, used
    halves = {Atom(name, (start, middle)), Atom(name, (middle, end))}
    return rule.head.arguments == (start, end) and set(rule.body) == halves


def _stepwise(rule: Rule, steps: dict[str, str]) -> Rule:
    for link in positive(rule.body):
        if link.predicate in steps and _only_moves_along(rule, link):
            step = Atom(steps[link.predicate], link.arguments)
            return replace(rule, body=tuple(step if x == link else x for x in rule.body))
    return rule


def _only_moves_along(rule: Rule, link: Atom) -> bool:
    """Whether the head is a body atom with one end of `link` put for the other, and no more."""
    ends = variables(link)
    if len(ends) != 2 or ends != list(link.arguments):
        return False
    uses = [node for node in walk(rule.head, *rule.body) if isinstance(node, Variable)]
    return all(uses.count(end) == 2 for end in ends) and any(
        new in rule.head.arguments and substitute(rule.head, {new: old}) in rule.body
        for old, new in (ends, ends[::-1])
    )
