"""Linearisation through views: `linearise` for a rule that reads its own head by way of copies.

A user's rule reads model and library together, and adds to the model.

Before:  all(A, B) :- model(A, B).   all(A, B) :- library(A, B).
         model(A, C) :- all(A, B), all(B, C).
After:   step has the facts and the other rules of model and of all.
         model(A, C) :- all(A, B), step(B, C).

A chain then costs the square of its length, not the cube.
"""

from collections.abc import Set
from dataclasses import replace

from ..dependencies import dependency_graph, dependents, reachable
from ..language import Atom, Rule, by_head, positive, variables, with_body
from ..program import Data, Program
from ..rewriting import has_open_head


def linearise_through_views(program: Program, _: Data) -> Program:
    facts = {rule.head for rule in program.rules if not rule.body}
    rules = [with_body(x, (y for y in x.body if y not in facts)) for x in program.rules]
    if not (candidates := [(rule, half) for rule in rules if (half := _second_half(rule))]):
        return program
    copies = dependency_graph(filter(_is_copy, rules))
    names, inputs, taken = program.names(), dict(program.inputs), set[str]()
    changed: dict[Rule, list[Rule]] = {}
    own = by_head(rules)
    for rule, half in candidates:
        between = reachable(copies, [half.predicate]) & dependents(copies, {rule.head.predicate})
        if not between or between & taken:
            continue
        taken |= between
        step = names.fresh(f"{rule.head.predicate}_step")
        inputs[step] = tuple(x for name in sorted(between) for x in inputs.get(name, ()))
        sources = (x for name in sorted(between) for x in own.get(name, ()) if x != rule)
        changed[rule] = [
            with_body(
                rule, (Atom(step, x.arguments) if x == half else x for x in positive(rule.body))
            ),
            *(
                replace(x, head=Atom(step, x.head.arguments))
                for x in sources
                if not _copies_from(x, between)
            ),
        ]
    if not changed:
        return program
    result = tuple(new for rule in rules for new in changed.get(rule, [rule]))
    return replace(program, rules=result, inputs={k: v for k, v in inputs.items() if v})


def _second_half(rule: Rule) -> Atom | None:
    """The atom u(B, C) of a rule t(A, C) :- u(A, B), u(B, C), where u is not t."""
    if len(rule.body) != 2 or len(used := variables(rule.head, *rule.body)) != 3:
        return None
    start, end, middle = used
    for name in {atom.predicate for atom in positive(rule.body)} - {rule.head.predicate}:
        first, second = Atom(name, (start, middle)), Atom(name, (middle, end))
        if rule.head.arguments == (start, end) and set(rule.body) == {first, second}:
            return second
    return None


def _is_copy(rule: Rule) -> bool:
    match rule.body:
        case (Atom(_, arguments),):
            return arguments == rule.head.arguments and has_open_head(rule)
    return False


def _copies_from(rule: Rule, predicates: Set[str]) -> bool:
    return _is_copy(rule) and positive(rule.body)[0].predicate in predicates
