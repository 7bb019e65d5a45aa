"""Filter unfolding: do not store what is left of a relation after some tests, only to count it.

Before:  live(X, Y) :- value(X, Y), not old(Y).      h(X, N) :- c(X), N = #count { Y : live(X, Y) }.
After:   h(X, N) :- c(X), N = #count { Y : value(X, Y), not old(Y) }.

The tests are then made only on the rows that some count looks at.
"""

from dataclasses import replace

from ..dependencies import dependency_graph, recursive_predicates
from ..language import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Not,
    Rule,
    by_head,
    positive,
    variables,
    with_body,
)
from ..program import Data, Program
from ..rewriting import body_for, has_open_head, is_plain
from .prune import prune


def unfold_counted_filters(program: Program, _: Data) -> Program:
    kept = {*program.inputs, *program.outputs, *program.as_written}
    kept |= recursive_predicates(dependency_graph(program.rules))
    filters = {
        name: own[0]
        for name, own in by_head(program.rules).items()
        if len(own) == 1 and name not in kept and _is_filter(own[0])
    }

    def unfolded(literal: Literal) -> list[Literal]:
        if isinstance(literal, Atom) and literal.predicate in filters and is_plain(literal):
            return body_for(literal, filters[literal.predicate])
        return [literal]

    def changed(literal: Literal) -> Literal:
        if not isinstance(literal, Aggregate):
            return literal
        elements = (
            Element(x.terms, tuple(new for old in x.condition for new in unfolded(old)))
            for x in literal.elements
        )
        return replace(literal, elements=tuple(elements))

    if not filters:
        return program
    rules = (with_body(rule, map(changed, rule.body)) for rule in program.rules)
    return prune(replace(program, rules=tuple(rules)))


def _is_filter(rule: Rule) -> bool:
    """Whether it passes on whole rows of one atom, unless they are among the negated ones."""
    return (
        len(positive(rule.body)) == 1
        and has_open_head(rule)
        and set(variables(*rule.body)) == set(rule.head.arguments)
        and all(
            is_plain(x.atom) if isinstance(x, Not) else isinstance(x, Atom) and is_plain(x)
            for x in rule.body
        )
    )
