"""Normalisation: bring rules into the simple form that the other passes expect.

- No fact is written out that is loaded too.
- No variable is anonymous, or stands for a constant.
- A rule with an aggregate has one atom, that aggregate, and tests on its result.
- The condition of an aggregate's element is one atom, of a predicate made for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Rdf,
    Rule,
    Tag,
    Variable,
    has_aggregate,
    named_variables,
    variables,
    with_body,
)
from ..program import Program
from ..rewriting import Names, substitute_rule
from ..safety import global_variables, next_aggregate, take_ready


def normalise(program: Program) -> Program:
    names = program.names()
    rules = (
        _name_variables(_substitute_constants(simple))
        for rule in program.rules
        if rule.body or rule.head.predicate not in program.inputs
        for part in _lift_aggregates(_substitute_constants(rule), names)
        for simple in _project_negations(part, names)
    )
    return replace(program, rules=tuple(rules))


def _substitute_constants(rule: Rule) -> Rule:
    """`h(X) :- p(X), X = c` becomes `h(c) :- p(c)`."""
    for literal in rule.body:
        match literal:
            case Comparison(Variable() as variable, "=", Rdf() | Tag() as constant):
                rest = with_body(rule, (other for other in rule.body if other != literal))
                return _substitute_constants(substitute_rule(rest, {variable: constant}))
    return rule


def _lift_aggregates(rule: Rule, names: Names) -> Iterator[Rule]:
    """Before:  h(X, N) :- a(X), b(X), N = #count { Y : c(X, Y), d(Y) }.

    After:   context(X) :- a(X), b(X).
             element(X, Y) :- context(X), c(X, Y), d(Y).
             h(X, N) :- context(X), N = #count { Y : element(X, Y) }.
    """
    if not has_aggregate(rule):
        yield rule
        return
    stem, outer = rule.head.predicate, global_variables(rule)
    bound: set[Variable] = set()
    done = take_ready(rule.body, bound)
    waiting = [literal for literal in rule.body if literal not in done]
    while aggregate := next_aggregate(waiting, bound, outer):
        needed = (v for v in variables(rule.head, *waiting) if v in bound)
        context = Atom(names.fresh(f"{stem}_context"), tuple(needed))
        yield Rule(context, tuple(done), rule.origin)
        elements = []
        for element in aggregate.elements:
            wanted = outer.union(variables(*element.terms))
            kept = tuple(variable for variable in variables(element) if variable in wanted)
            atom = Atom(names.fresh(f"{stem}_element"), kept)
            yield Rule(atom, _in_context(element, context, kept), rule.origin)
            elements.append(Element(element.terms, (atom,)))
        waiting.remove(aggregate)
        bound.update(variables(aggregate.bound))
        tests = take_ready(waiting, bound)
        waiting = [literal for literal in waiting if literal not in tests]
        lifted = Aggregate(aggregate.function, tuple(elements), aggregate.operator, aggregate.bound)
        done = [context, lifted, *tests]
    yield Rule(rule.head, tuple(done), rule.origin)


def _in_context(element: Element, context: Atom, kept: Sequence[Variable]) -> tuple[Literal, ...]:
    """A condition that is a single atom needs no context; any other might be vast without it."""
    match element.condition:
        case (Atom() as only,) if set(kept) <= set(variables(only)):
            return (only,)
    return (context, *element.condition)


def _project_negations(rule: Rule, names: Names) -> Iterator[Rule]:
    """`not p(X, _)` becomes `not some_p(X)`, with `some_p(X) :- p(X, _)`."""
    body: list[Literal] = []
    for literal in rule.body:
        if isinstance(literal, Not) and variables(literal) != named_variables(literal):
            some = Atom(
                names.fresh(f"some_{literal.atom.predicate}"), tuple(named_variables(literal))
            )
            yield Rule(some, (literal.atom,), rule.origin)
            literal = Not(some)
        body.append(literal)
    yield replace(rule, body=tuple(body))


def _name_variables(rule: Rule) -> Rule:
    anonymous = (v for v in variables(*rule.body) if v.name.startswith(ANONYMOUS))
    return substitute_rule(rule, {v: Variable(f"_Free{v.name}") for v in anonymous})
