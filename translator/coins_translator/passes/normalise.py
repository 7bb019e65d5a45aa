"""Normalisation: bring rules into the simple form that the other passes expect.

- No fact is written out that is loaded too.
- No variable is anonymous, or stands for a constant.
- No head holds an interval or a minus sign, which can give several values or a symbolic one.
- A rule with an aggregate has one atom, that aggregate, and tests on its result.
- The condition of an aggregate's element is one atom, of a predicate made for it. In a recursive
  rule, tests may follow it that need a variable which only the rule's body binds.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from ..dependencies import components, dependency_graph
from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Operation,
    Rdf,
    Rule,
    Tag,
    Variable,
    has_aggregate,
    is_minus,
    named_variables,
    positive,
    variables,
    walk,
    with_body,
)
from ..program import Program
from ..rewriting import Names, is_plain, substitute_rule, without_operations
from ..safety import global_variables, next_aggregate, take_ready


def normalise(program: Program, *, keeps_strata: bool = False) -> Program:
    """With `keeps_strata`, nothing that a recursive rule counts comes to depend on its body."""
    names = program.names()
    cycles = _cycles(program.rules) if keeps_strata else {}
    rules = (
        _name_variables(_substitute_constants(simple))
        for rule in program.rules
        if rule.body or rule.head.predicate not in program.inputs
        for part in _lift_aggregates(_substitute_constants(_simplify_head(rule)), names, cycles)
        for simple in _project_negations(part, names)
    )
    return replace(program, rules=tuple(rules))


def _cycles(rules: Sequence[Rule]) -> dict[str, int]:
    """For each derived predicate, a number that it shares with those in the same recursion."""
    groups = components(dependency_graph(rules))
    return {name: number for number, group in enumerate(groups) for name in group}


def _simplify_head(rule: Rule) -> Rule:
    """`h(-X) :- p(X)` becomes `h(V) :- p(X), V = -X`."""

    def is_awkward(term: Operation) -> bool:
        intervals = (x for x in walk(term) if isinstance(x, Operation) and x.operator == "..")
        return is_minus(term) or any(intervals)

    if is_plain(rule.head):
        return rule
    fresh = (Variable(f"_Head{number}") for number in count())
    head, assignments = without_operations(rule.head, fresh.__next__, is_awkward)
    return Rule(head, (*rule.body, *assignments), rule.origin)


def _substitute_constants(rule: Rule) -> Rule:
    """`h(X) :- p(X), X = c` becomes `h(c) :- p(c)`."""
    for literal in rule.body:
        match literal:
            case Comparison(Variable() as variable, "=", Rdf() | Tag() as constant):
                rest = with_body(rule, (other for other in rule.body if other != literal))
                return _substitute_constants(substitute_rule(rest, {variable: constant}))
    return rule


def _lift_aggregates(rule: Rule, names: Names, cycles: Mapping[str, int]) -> Iterator[Rule]:
    """Before:  h(X, N) :- a(X), b(X), N = #count { Y : c(X, Y), d(Y) }.

    After:   context(X) :- a(X), b(X).
             element(X, Y) :- context(X), c(X, Y), d(Y).
             h(X, N) :- context(X), N = #count { Y : element(X, Y) }.
    """
    if not has_aggregate(rule):
        yield rule
        return
    stem, outer = rule.head.predicate, global_variables(rule)
    is_recursive = stem in cycles and cycles[stem] in (
        cycles.get(atom.predicate) for atom in positive(rule.body)
    )
    bound: set[Variable] = set()
    done = take_ready(rule.body, bound)
    waiting = [literal for literal in rule.body if literal not in done]
    while aggregate := next_aggregate(waiting, bound, outer):
        needed = (v for v in variables(rule.head, *waiting) if v in bound)
        context = Atom(names.fresh(f"{stem}_context"), tuple(needed))
        yield Rule(context, tuple(done), rule.origin)
        elements = []
        for element in aggregate.elements:
            stored, tests = element.condition, []
            if is_recursive:
                stored = tuple(take_ready(element.condition, set()))
                tests = [literal for literal in element.condition if literal not in stored]
            wanted = outer.union(variables(*element.terms, *tests))
            known = variables(*stored) if is_recursive else variables(element)
            kept = tuple(v for v in variables(element) if v in wanted and v in known)
            atom = Atom(names.fresh(f"{stem}_element"), kept)
            body = stored if is_recursive else _in_context(element, context, kept)
            yield Rule(atom, body, rule.origin)
            elements.append(Element(element.terms, (atom, *tests)))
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
    helpers: list[Rule] = []

    def projected(literal: Literal) -> Literal:
        if isinstance(literal, Aggregate):
            elements = (Element(x.terms, (*map(projected, x.condition),)) for x in literal.elements)
            return replace(literal, elements=tuple(elements))
        if isinstance(literal, Not) and variables(literal) != named_variables(literal):
            name = names.fresh(f"some_{literal.atom.predicate}")
            some = Atom(name, tuple(named_variables(literal)))
            helpers.append(Rule(some, (literal.atom,), rule.origin))
            return Not(some)
        return literal

    body = tuple(map(projected, rule.body))
    yield from (*helpers, replace(rule, body=body))


def _name_variables(rule: Rule) -> Rule:
    anonymous = (v for v in variables(*rule.body) if v.name.startswith(ANONYMOUS))
    return substitute_rule(rule, {v: Variable(f"_Free{v.name}") for v in anonymous})
