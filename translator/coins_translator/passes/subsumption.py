"""Subsumption: drop a rule whose conclusions give its readers nothing that they lack without it.

Before:  same(A, B) :- sub(A, B), sub(B, A).
         sub(A, B) :- same(A, B).
         type(X, B) :- type(X, A), same(A, B).
         type(X, B) :- type(X, A), sub(A, B).
After:   the first rule is gone. Through it the second concludes its own premise, and the third
         only what the fourth does.

Such a rule can cost the square of a group's size, and make its readers cost the cube.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..language import (
    Atom,
    Compound,
    Not,
    Operation,
    Rule,
    Term,
    Variable,
    atoms,
    by_head,
    positive,
)
from ..program import Data, Program
from ..rewriting import can_unfold, is_plain, unfold
from .prune import prune

MOST_COMPARED = 200
"""So many rules of one predicate are tried, so that thousands do not cost the square."""


def drop_subsumed(program: Program, _: Data) -> Program:
    defined = by_head(program.rules)
    program = replace(program, rules=tuple(x for x in program.rules if not _is_void(x, defined)))
    rules = list(program.rules)
    own = {name: list(group) for name, group in by_head(rules).items()}
    readers: dict[str, list[Rule]] = {}
    for rule in rules:
        for atom in atoms(rule.body):
            readers.setdefault(atom.predicate, []).append(rule)
    for rule in program.rules:
        name = rule.head.predicate
        if name not in program.outputs and all(
            _gains_nothing(reader, rule, own[reader.head.predicate])
            for reader in readers.get(name, ())
        ):
            rules.remove(rule)
            own[name].remove(rule)
    return prune(replace(program, rules=tuple(rules)))


def _is_void(rule: Rule, defined: Mapping[str, Sequence[Rule]]) -> bool:
    """Whether it concludes its own premise, or negates what follows from the rest of its body."""
    return (rule.head in rule.body and is_plain(rule.head)) or any(
        _subsumes(definition, replace(rule, head=literal.atom))
        for literal in rule.body
        if isinstance(literal, Not)
        for definition in defined.get(literal.atom.predicate, ())[:MOST_COMPARED]
    )


def _gains_nothing(reader: Rule, source: Rule, alternatives: Sequence[Rule]) -> bool:
    name = source.head.predicate
    uses = [atom for atom in atoms(reader.body) if atom.predicate == name]
    if len(uses) != 1 or uses[0] not in reader.body or not can_unfold(uses[0], source):
        return False
    if name == reader.head.predicate or any(x.predicate == name for x in atoms(source.body)):
        return False
    both = unfold(reader, uses[0], source)
    return both.head in both.body or any(
        _subsumes(other, both) for other in alternatives[:MOST_COMPARED]
    )


def _subsumes(general: Rule, special: Rule) -> bool:
    """Whether some values for its variables make the general rule a part of the special one."""
    targets = positive(special.body)

    def matches(waiting: Sequence[Atom], values: dict[Term, Term] | None) -> Iterator[bool]:
        if values is not None and not waiting:
            yield True
        elif values is not None:
            for target in targets:
                yield from matches(waiting[1:], _match(waiting[0], target, values))

    body = positive(general.body)
    return len(body) == len(general.body) and any(
        matches(body, _match(general.head, special.head, {}))
    )


def _match(pattern: Atom, target: Atom, values: dict[Term, Term]) -> dict[Term, Term] | None:
    if pattern.predicate != target.predicate:
        return None
    values = dict(values)
    return values if _all_match(pattern.arguments, target.arguments, values) else None


def _all_match(patterns: Sequence[Term], targets: Sequence[Term], values: dict[Term, Term]) -> bool:
    """One-way unification, which extends `values`. The variables of the targets are constants."""

    def matches(pattern: Term, target: Term) -> bool:
        match pattern, target:
            case Variable(), _:
                return values.setdefault(pattern, target) == target
            case (Compound(name, own), Compound(other, theirs)) | (
                Operation(name, own),
                Operation(other, theirs),
            ):
                return name == other and _all_match(own, theirs, values)
        return pattern == target

    return len(patterns) == len(targets) and all(map(matches, patterns, targets))
