"""Threshold pushdown: count only where there are two things, if a rule demands more than one.

Before:  h(X, N) :- c(X), N = #count { Y : p(X, Y) }, N > 1.
After:   several(X) :- c(X), p(X, Y), p(X, Y2), Y != Y2.
         value(X, Y) :- several(X), p(X, Y).
         h(X, N) :- several(X), N = #count { Y : value(X, Y) }, N > 1.

clingo takes twenty times as long to count one value as to find that it has no second. The new rule
is not quadratic: once it has found a second value, clingo looks for no more.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

from ..dependencies import dependency_graph, recursive_predicates
from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Not,
    Number,
    Rule,
    Term,
    Variable,
    atoms,
    by_head,
    positive,
    variables,
    with_body,
)
from ..program import Data, Program
from ..rewriting import Names, body_for, can_unfold, substitute
from ..safety import global_variables
from .prune import prune


def count_only_several(program: Program, _: Data) -> Program:
    names, recursive = program.names(), recursive_predicates(dependency_graph(program.rules))
    rules = (new for rule in program.rules for new in _narrowed(rule, program, names, recursive))
    return prune(replace(program, rules=tuple(rules)))


def _narrowed(rule: Rule, program: Program, names: Names, recursive: Set[str]) -> list[Rule]:
    match rule.body:
        case (
            Atom() as context,
            Aggregate("#count", (Element(_, (Atom() as first, *others)) as element,)) as count,
            *_,
        ) if demands_several(rule, count, program) and all(isinstance(x, Not) for x in others):
            several = Atom(names.fresh("several"), tuple(variables(context)))
            given = _tests_for(context, first, others, rule, program)
            found = Rule(several, (*given, *two_values(element, element, rule)), rule.origin)
            if rule.head.predicate in recursive:  # What it counts must stay outside the recursion.
                return [found, with_body(rule, (several, *rule.body[1:]))]
            return [found, *counted_for(several, rule, count, names)]
    return [rule]


def counted_for(several: Atom, rule: Rule, count: Aggregate, names: Names) -> list[Rule]:
    """The rule on that context. Its values are stored apart, or the count would index them all."""
    rules, elements = [], []
    for element in count.elements:
        value = Atom(names.fresh("value"), tuple(variables(several, *element.terms)))
        rules.append(Rule(value, (several, *element.condition), rule.origin))
        elements.append(Element(element.terms, (value,)))
    body = several, replace(count, elements=tuple(elements)), *rule.body[2:]
    return [*rules, with_body(rule, body)]


def two_values(first: Element, second: Element, rule: Rule) -> list[Literal]:
    """A body that holds where two elements of the rule's count give different tuples."""
    taken = Names(variable.name for variable in variables(rule.head, *rule.body))
    outer = global_variables(rule)
    own = (variable for variable in variables(second) if variable not in outer)
    second = substitute(second, {v: Variable(taken.fresh(v.name)) for v in own})
    left, right = (
        x.terms[0] if len(first.terms) == len(second.terms) == 1 else Compound("", x.terms)
        for x in (first, second)
    )
    return [*first.condition, *second.condition, Comparison(left, "!=", right)]


def _tests_for(
    context: Atom, counted: Atom, tests: Sequence[Literal], rule: Rule, program: Program
) -> list[Literal]:
    """A context that only asks for one value, and a property of some kind, need not be stored."""
    own = by_head(program.rules).get(context.predicate, [])
    if len(own) != 1 or context.predicate in program.inputs or not can_unfold(context, own[0]):
        return [context]
    outer = set(variables(context))

    def is_implied(literal: Literal) -> bool:
        if not isinstance(literal, Atom) or literal.predicate != counted.predicate:
            return False
        pairs = zip(literal.arguments, counted.arguments, strict=True)
        return all(
            term == other or (term in free and literal.arguments.count(term) == 1)
            for term, other in pairs
        )

    body = body_for(context, own[0], variables(rule.head, *rule.body))
    free = set(variables(*body)) - outer
    match [atom for atom in positive(body) if is_implied(atom)]:
        case [implied]:
            same = {
                x: y for x, y in zip(implied.arguments, counted.arguments, strict=True) if x != y
            }
        case _:
            return [context]
    rest = [x for x in body if x != implied and substitute(x, same) not in tests]
    is_filter = len(positive(rest)) <= 1 and set(variables(*rest)) <= outer <= {*counted.arguments}
    return rest if is_filter else [context]


def demands_several(rule: Rule, aggregate: Aggregate, program: Program) -> bool:
    """Whether the rule tests the count so, or else every rule that reads it from its head."""
    head, count = rule.head, aggregate.bound
    if aggregate.operator != "=" or isinstance(count, Number):
        return _is_several(aggregate.operator, count)
    if _tests(rule, count):
        return True
    if count not in head.arguments or head.predicate in program.outputs:
        return False
    return all(
        atom in reader.body and _tests(reader, atom.arguments[head.arguments.index(count)])
        for reader in program.rules
        for atom in atoms(reader.body)
        if atom.predicate == head.predicate
    )


def _tests(rule: Rule, count: Term) -> bool:
    tests = (x for x in rule.body if isinstance(x, Comparison) and x.left == count)
    return any(_is_several(test.operator, test.right) for test in tests)


def _is_several(sign: str, bound: Term) -> bool:
    least = {">": 1, ">=": 2, "=": 2}.get(sign)
    return least is not None and isinstance(bound, Number) and bound.value >= least
