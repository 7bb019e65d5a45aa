"""Counting by cases: tell no value, one value and several apart, and count only the last.

Before:  h(X, N) :- c(X, B), N = #count { Y : p(X, Y) }, N != B.
After:   has(X, B) :- c(X, B), 0 != B, p(X, Y).
         several(X, B) :- c(X, B), p(X, Y), p(X, Y2), Y != Y2.
         h(X, 0) :- c(X, B), 0 != B, not has(X, B).
         h(X, 1) :- c(X, B), 1 != B, p(X, Y), not several(X, B).
         h(X, N) :- several(X, B), N = #count { Y : p(X, Y) }, N != B.

Most properties have at most one value, and for clingo a count takes four times the memory of an
atom. If one rule reads the counts only to test them, the tests come along, so that the counts that
pass are not stored.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations_with_replacement

from ..dependencies import dependency_graph, read_counts, recursive_predicates
from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Number,
    Rule,
    Variable,
    has_aggregate,
    variables,
    with_body,
)
from ..program import Data, Program
from ..rewriting import Names, has_open_head, is_plain, substitute, substitute_rule, unfold
from .prune import prune
from .thresholds import counted_for, demands_several, two_values

LARGE = 20
"""With fewer facts than this many times `Data.few`, the further rules cost more than they save."""


def count_by_cases(program: Program, data: Data) -> Program:
    if program.largest_input(data) < LARGE * data.few:
        return program
    fixed = program.as_written | recursive_predicates(dependency_graph(program.rules))
    program, names = _with_tests(program, fixed), program.names()
    rules = (
        new
        for rule in program.rules
        for new in ([rule] if rule.head.predicate in fixed else _rewritten(rule, program, names))
    )
    return replace(program, rules=tuple(rules))


def _with_tests(program: Program, fixed: set[str]) -> Program:
    reads = read_counts(program.rules)
    heads = Counter(rule.head.predicate for rule in program.rules)
    heads.update({*program.inputs, *program.outputs, *fixed})
    counts = {
        rule.head.predicate: rule
        for rule in program.rules
        if has_aggregate(rule) and has_open_head(rule)
        if reads[rule.head.predicate] == heads[rule.head.predicate] == 1
    }

    def tested(rule: Rule) -> Rule:
        match rule.body:
            case (Atom(name, arguments) as read, *tests) if (
                name in counts
                and list(arguments) == variables(read)
                and all(isinstance(test, Comparison) for test in tests)
            ):
                return unfold(rule, read, counts[name])
        return rule

    return prune(replace(program, rules=tuple(map(tested, program.rules))))


def _rewritten(rule: Rule, program: Program, names: Names) -> Iterable[Rule]:
    match rule.body:
        case (Atom() as context, Aggregate("#count", elements) as count, *_):
            if all(map(_is_simple, elements)) and not demands_several(rule, count, program):
                return _cases(rule, context, count, names)
    return [rule]


def _cases(rule: Rule, context: Atom, count: Aggregate, names: Names) -> Iterator[Rule]:
    elements, tests = count.elements, rule.body[2:]
    outer = tuple(variables(context))
    has, several = Atom(names.fresh("has"), outer), Atom(names.fresh("several"), outer)
    none, one = (_counted_as(Number(n), rule, count) for n in (0, 1))
    yield with_body(none, (*none.body, Not(has)))
    for element in elements:
        yield Rule(has, (*none.body, *element.condition), rule.origin)
        yield with_body(one, (*one.body, *element.condition, Not(several)))
    for pair in combinations_with_replacement(elements, 2):
        body = (context, *_upper_bounds(count, tests, outer), *two_values(*pair, rule))
        yield Rule(several, body, rule.origin)
    yield from counted_for(several, rule, count, names)


def _is_simple(element: Element) -> bool:
    """Whether it is one atom and negations, and each way to satisfy those gives a tuple."""
    match element.condition:
        case (Atom(), *others) if all(isinstance(x, Not) for x in others):
            return is_plain(Atom("", element.terms))
    return False


def _counted_as(number: Number, rule: Rule, count: Aggregate) -> Rule:
    """The rule, were that the count."""
    context, _, *tests = rule.body
    if _assigns(count, variables(context)):
        return substitute_rule(with_body(rule, (context, *tests)), {count.bound: number})
    return with_body(rule, (context, Comparison(number, count.operator, count.bound), *tests))


def _assigns(count: Aggregate, outer: Sequence[Variable]) -> bool:
    return count.operator == "=" and isinstance(count.bound, Variable) and count.bound not in outer


def _upper_bounds(
    count: Aggregate, tests: Sequence[Literal], outer: Sequence[Variable]
) -> list[Literal]:
    """Where even one value is too many for the rule, nobody asks whether there are more."""
    return [
        substitute(test, {count.bound: Number(1)})
        for test in (tests if _assigns(count, outer) else ())
        if isinstance(test, Comparison) and test.operator in ("<", "<=")
        if test.left == count.bound and set(variables(test.right)) <= set(outer)
    ]
