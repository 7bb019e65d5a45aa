"""Rewrites that let stock clingo run a program: no `@` calls, and no rounds."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from .dependencies import dependency_graph, reachable
from .language import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Node,
    Operation,
    Rule,
    Tag,
    Term,
    Variable,
    columns,
    walk,
)
from .rewriting import map_atoms, rename_predicates, substitute
from .translation import Rounds
from .unrolling import with_steps

_STATED_GRAPHS = (Tag("model"), Tag("library"), Tag("woa"))


def table_name(function: str) -> str:
    return f"value_of_{function}"


def with_tables(rule: Rule) -> Rule:
    """`h(@f(X)) :- p(X)` becomes `h(Value1) :- p(X), value_of_f(X, Value1)`."""
    numbers = itertools.count(1)

    def looked_up(nodes: Sequence[Node]) -> tuple[list[Node], list[Literal]]:
        changed, lookups = list(nodes), []
        while calls := [
            x for x in walk(*changed) if isinstance(x, Operation) and x.operator[0] == "@"
        ]:
            innermost, value = calls[-1], Variable(f"Value'{next(numbers)}")
            lookups.append(Atom(table_name(innermost.operator[1:]), (*innermost.arguments, value)))
            changed = [substitute(node, {innermost: value}) for node in changed]
        return changed, list(lookups)

    def inside(literal: Literal) -> Literal:
        if not isinstance(literal, Aggregate):
            return literal
        results = (looked_up([element]) for element in literal.elements)
        elements = (
            Element(x.terms, (*x.condition, *more))
            for (x,), more in results
            if isinstance(x, Element)
        )
        return replace(literal, elements=tuple(elements))

    (head, *body), lookups = looked_up([rule.head, *map(inside, rule.body)])
    return Rule(cast(Atom, head), (*cast(list[Literal], body), *lookups), rule.origin)


def unrolled(
    rules: Sequence[Rule], bundles: Sequence[tuple[Rounds, int]], outputs: Sequence[str]
) -> list[Rule]:
    """The rules, with each bundle written out for so many rounds.

    Every version of a graph becomes a predicate, or clingo would not see the strata.
    """
    if bundles and bundles[-1][0].reads_program:
        return with_steps(unrolled(rules, bundles[:-1], [*outputs, "axioms_for"]), *bundles[-1])
    if not bundles:
        return list(rules)
    result = [map_atoms(rule, _by_version) for rule in rules]
    for rounds, count in bundles:
        steps = [[map_atoms(rule, _by_version) for rule in step] for step in rounds.steps]
        graphs = {
            _by_version(r.head).predicate
            for s in rounds.steps
            for r in s
            if r.head.predicate == "triple"
        }
        result = [
            _concluding(r, f"{r.head.predicate}_0") if r.head.predicate in graphs else r
            for r in result
        ]
        result += _steps(steps * count, sorted(graphs), rounds.steps[0][0])
    if "axioms_for" in reachable(dependency_graph(result), outputs):
        tags = {x for r in rules if r.head.predicate == "axioms_for" for x in r.head.arguments}
        whole = (
            Atom("triple", (tag, *columns(3))) for tag in sorted(tags - {*_STATED_GRAPHS}, key=str)
        )
        result += (Rule(atom, (_by_version(atom),), rules[0].origin) for atom in whole)
    return result


def _steps(steps: Sequence[Sequence[Rule]], graphs: Sequence[str], first: Rule) -> Iterator[Rule]:
    def copy(target: str, source: str, like: Rule) -> Rule:
        return Rule(Atom(target, columns(3)), (Atom(source, columns(3)),), like.origin)

    for number, step in enumerate(steps, 1):
        names = {rule.head.predicate: f"{rule.head.predicate}_{number}" for rule in step}
        before = names | {graph: f"{graph}_{number - 1}" for graph in graphs}
        yield from (copy(f"{graph}_{number}", before[graph], step[0]) for graph in graphs)
        yield from (
            _concluding(rename_predicates(r, before), names[r.head.predicate]) for r in step
        )
    yield from (copy(graph, f"{graph}_{len(steps)}", first) for graph in graphs)


def _concluding(rule: Rule, predicate: str) -> Rule:
    return replace(rule, head=Atom(predicate, rule.head.arguments))


def _by_version(atom: Atom) -> Atom:
    graph: Term | None = atom.arguments[0] if atom.predicate == "triple" else None
    if isinstance(graph, Tag) and graph not in _STATED_GRAPHS:
        return Atom(graph.name, atom.arguments[1:])
    return atom
