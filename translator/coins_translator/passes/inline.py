"""Inlining: remove predicates that only pass on what others hold, so nothing is stored twice."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..dependencies import components, dependency_graph, read_counts, recursive_predicates
from ..language import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Not,
    Rule,
    atoms,
    by_head,
    has_aggregate,
    positive,
    variables,
    with_body,
)
from ..program import Data, Program
from ..rewriting import body_for, can_unfold, has_open_head, is_plain, rename_predicates, unfold
from .prune import prune

MOST_COPIES = 4
"""How many rules one rule may become when a union that it reads is spelt out."""
LONGEST = 16
"""A predicate with a longer body is kept, so that a chain of rules does not become one join."""


def inline(program: Program, _: Data) -> Program:
    program = _drop_known_facts(program)
    program = _inline_views(program, unions=False)
    program = _load_copies(_merge_sources(program))
    program = _inline_views(program, unions=True)
    return _unfold(program)


def _drop_known_facts(program: Program) -> Program:
    """Before:  f.  h(X) :- f, p(X).      After:  h(X) :- p(X)."""
    facts = {rule.head for rule in program.rules if not rule.body}
    rules = (
        with_body(rule, (literal for literal in rule.body if literal not in facts))
        for rule in program.rules
    )
    return prune(replace(program, rules=tuple(rules)))


def _inline_views(program: Program, *, unions: bool) -> Program:
    """Before:  v(X) :- p(X, c).  v(X) :- q(X).  h(X) :- r(X), not v(X).

    After:   h(X) :- r(X), not p(X, c), not q(X).
    """
    graph = dependency_graph(program.rules)
    recursive = recursive_predicates(graph)
    definitions = dict(by_head(program.rules))
    read_by: dict[str, dict[str, None]] = {}
    for head, reads in graph.items():
        for name in reads:
            read_by.setdefault(name, {})[head] = None
    for name in itertools.chain(*components(graph)):
        own = definitions[name]
        if name in program.inputs or name in program.outputs or not all(map(_is_view, own)):
            continue
        sources = {atom.predicate for rule in own for atom in atoms(rule.body)}
        readers = dict(read_by.get(name, {}))
        if name in sources:
            continue
        if len(own) > 1:
            uses = (
                sum(atom.predicate == name for atom in positive(rule.body))
                for head in readers
                for rule in definitions[head]
            )
            # A union of stated facts is cheap to store; one of closures is not.
            worthwhile = unions and not recursive.isdisjoint(sources)
            if not worthwhile or len(own) ** max(uses, default=0) > MOST_COPIES:
                continue
        for head in readers:
            definitions[head] = [
                new
                for rule in definitions[head]
                for new in (_expand(rule, name, own) if _reads(rule, name) else [rule])
            ]
        for source in sources:
            read_by[source] |= readers
    return prune(replace(program, rules=tuple(itertools.chain(*definitions.values()))))


def _reads(rule: Rule, predicate: str) -> bool:
    return any(atom.predicate == predicate for atom in atoms(rule.body))


def _is_view(rule: Rule) -> bool:
    match rule.body:
        case (Atom() as source,):
            return is_plain(source) and has_open_head(rule) and _keeps_all_variables(rule)
    return False


def _expand(rule: Rule, name: str, view: Sequence[Rule]) -> Iterator[Rule]:
    def sources(atom: Atom) -> list[Atom]:
        if atom.predicate != name:
            return [atom]
        return [source for own in view for source in positive(body_for(atom, own))]

    def alternatives(literal: Literal) -> list[list[Literal]]:
        match literal:
            case Atom():
                return [[source] for source in sources(literal)]
            case Not():
                return [[Not(source) for source in sources(literal.atom)]]
            case Aggregate():
                elements = tuple(
                    Element(element.terms, condition)
                    for element in literal.elements
                    for condition in conjunctions(element.condition)
                )
                return [[replace(literal, elements=elements)]]
        return [[literal]]

    def conjunctions(body: Sequence[Literal]) -> Iterator[tuple[Literal, ...]]:
        choices = itertools.product(*map(alternatives, body))
        return (tuple(itertools.chain(*choice)) for choice in choices)

    return (with_body(rule, body) for body in conjunctions(rule.body))


def _merge_sources(program: Program) -> Program:
    """Before:  p(X) :- q(X), and nothing else reads q.      After:  p has q's facts and rules."""
    readers = read_counts(program.rules)
    targets: dict[str, str] = {}
    rules = []
    for rule in program.rules:
        source = positive(rule.body)[0] if _is_view(rule) else None
        if (
            source
            and source.arguments == rule.head.arguments
            and readers[source.predicate] == 1
            and source.predicate not in program.outputs
            and (target := targets.get(rule.head.predicate, rule.head.predicate))
            != source.predicate
        ):
            targets = {k: target if v == source.predicate else v for k, v in targets.items()}
            targets[source.predicate] = target
        else:
            rules.append(rule)
    inputs = {name: slices for name, slices in program.inputs.items() if name not in targets}
    for source_name, target in targets.items():
        if source_name in program.inputs:
            inputs[target] = inputs.get(target, ()) + program.inputs[source_name]
    renamed = tuple(rename_predicates(rule, targets) for rule in rules)
    return replace(program, rules=renamed, inputs=inputs)


def _load_copies(program: Program) -> Program:
    """Before:  p(X) :- q(X), where q is only facts and p recursive.   After:  p has q's facts too.

    They can then be grouped, and be narrowed down for each of the two apart.
    """
    graph = dependency_graph(program.rules)
    recursive, inputs, rules = recursive_predicates(graph), dict(program.inputs), []
    for rule in program.rules:
        name, source = rule.head.predicate, positive(rule.body)[0] if _is_view(rule) else rule.head
        is_copy = source.arguments == rule.head.arguments and source.predicate not in graph
        if is_copy and name in recursive:
            inputs[name] = inputs.get(name, ()) + inputs.get(source.predicate, ())
        else:
            rules.append(rule)
    return replace(program, rules=tuple(rules), inputs=inputs)


def _unfold(program: Program) -> Program:
    """Before:  v(X) :- p(X, Y), q(Y).  h(X) :- v(X), r(X).     After:  h(X) :- p(X, Y), q(Y), r(X).

    The whole join can then be ordered at once. A predicate that is read more than once is kept if
    it drops variables, for then it is likely to be smaller than its body.
    """
    readers = read_counts(program.rules)
    graph = dependency_graph(program.rules)
    recursive = recursive_predicates(graph)
    kept = {*program.inputs, *program.outputs, *program.as_written, *recursive}
    single = {
        name: own[0]
        for name, own in by_head(program.rules).items()
        if len(own) == 1 and name not in kept
        if readers[name] == 1 or _keeps_all_variables(own[0])
    }

    def unfolded(rule: Rule) -> Rule:
        for atom in positive(rule.body):
            if atom.predicate in single and can_unfold(atom, single[atom.predicate]):
                return unfolded(unfold(rule, atom, single[atom.predicate]))
        return rule

    lengths: dict[str, int] = {}
    for name in filter(single.__contains__, itertools.chain(*components(graph))):
        body = single[name].body
        length = len(body) + sum(lengths.get(atom.predicate, 1) - 1 for atom in positive(body))
        if length > LONGEST:
            del single[name]
        else:
            lengths[name] = length
    rules = (rule if has_aggregate(rule) else unfolded(rule) for rule in program.rules)
    return prune(replace(program, rules=tuple(rules)))


def _keeps_all_variables(rule: Rule) -> bool:
    return set(variables(*rule.body)) == set(rule.head.arguments)
