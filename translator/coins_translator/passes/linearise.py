"""Linearisation: follow a transitive relation one step at a time.

Before:  t(A, C) :- t(A, B), t(B, C).
         p(X, C) :- p(X, B), t(B, C).
After:   t_step has the facts and the other rules of t.
         t(A, B) :- t_step(A, B).
         t(A, C) :- t(A, B), t_step(B, C).
         p(X, C) :- p(X, B), t_step(B, C).

Each pair is then found once per step into it, not once per point on its path. A rule such as the
one for p repeats by itself, so it needs no closure at all. Steps that come from a long join are not
stored either: the join goes into the rules that take the step, where it need not list every pair.
"""

from dataclasses import replace

from ..language import Atom, Rule, Variable, columns, positive, variables, walk, with_body
from ..program import Data, Program
from ..rewriting import can_unfold, substitute, unfold
from .prune import prune


def linearise(program: Program, _: Data) -> Program:
    for rule in program.rules:
        if _is_transitivity(rule) and rule in program.rules:
            program = _linearised(program, rule)
    return prune(program)


def _linearised(program: Program, transitivity: Rule) -> Program:
    name, origin = transitivity.head.predicate, transitivity.origin
    step = program.names().fresh(f"{name}_step")
    sources = [r for r in program.rules if r.head.predicate == name and not _is_transitivity(r)]
    a, b, c = columns(3)
    wide = [rule for rule in sources if _is_wide(rule)]

    def stepwise(rule: Rule, link: Atom) -> list[Rule]:
        stored = (Atom(step, link.arguments) if x == link else x for x in rule.body)
        return [with_body(rule, stored), *(unfold(rule, link, source) for source in wide)]

    first, later = Atom(name, (a, b)), Atom(name, (b, c))
    rules = [
        *(replace(r, head=Atom(step, r.head.arguments)) for r in sources if r not in wide),
        *wide,
        Rule(first, (Atom(step, (a, b)),), origin),
        *stepwise(Rule(Atom(name, (a, c)), (first, later), origin), later),
    ]
    for rule in (rule for rule in program.rules if rule.head.predicate != name):
        links = (x for x in positive(rule.body) if x.predicate == name and _moves_along(rule, x))
        rules += stepwise(rule, link) if (link := next(links, None)) else [rule]
    inputs = {step if other == name else other: x for other, x in program.inputs.items()}
    return replace(program, rules=tuple(rules), inputs=inputs)


def _is_wide(rule: Rule) -> bool:
    """Whether a rule's steps may link all of one group to all of another, through some join."""
    return len(positive(rule.body)) > 2 and can_unfold(rule.head, rule)


def _is_transitivity(rule: Rule) -> bool:
    used = variables(rule.head, *rule.body)
    if len(used) != 3:
        return False
    name, (start, end, middle) = rule.head.predicate, used
    halves = {Atom(name, (start, middle)), Atom(name, (middle, end))}
    return rule.head.arguments == (start, end) and set(rule.body) == halves


def _moves_along(rule: Rule, link: Atom) -> bool:
    """Whether the head is a body atom with one end of `link` put for the other, and no more."""
    ends = variables(link)
    if len(ends) != 2 or ends != list(link.arguments):
        return False
    uses = [node for node in walk(rule.head, *rule.body) if isinstance(node, Variable)]
    return all(uses.count(end) == 2 for end in ends) and any(
        new in rule.head.arguments and substitute(rule.head, {new: old}) in rule.body
        for old, new in (ends, ends[::-1])
    )
