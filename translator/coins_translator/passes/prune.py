"""Dead-rule elimination: drop the rules that cannot fire, and whatever nothing reads."""

from collections.abc import Set
from dataclasses import replace

from ..dependencies import dependency_graph, reachable
from ..language import Not, Rule, positive, with_body
from ..program import Data, Program


def prune(program: Program, _: Data | None = None) -> Program:
    filled = _filled(program)
    rules = [_simplified(rule, filled) for rule in program.rules if _can_fire(rule, filled)]
    read = reachable(dependency_graph(rules), program.outputs)
    return replace(
        program,
        rules=tuple(dict.fromkeys(rule for rule in rules if rule.head.predicate in read)),
        inputs={name: slices for name, slices in program.inputs.items() if name in read and slices},
        outputs={name: atom for name, atom in program.outputs.items() if name in filled},
    )


def _filled(program: Program) -> set[str]:
    """The predicates that may have atoms."""
    waiting = [name for name, slices in program.inputs.items() if slices]
    readers: dict[str, list[tuple[str, set[str]]]] = {}
    for rule in program.rules:
        lacking = {atom.predicate for atom in positive(rule.body)}
        waiting += [] if lacking else [rule.head.predicate]
        for name in lacking:
            readers.setdefault(name, []).append((rule.head.predicate, lacking))
    for name in waiting:
        for head, lacking in readers.pop(name, ()):
            lacking.remove(name)
            waiting += [] if lacking else [head]
    return set(waiting)


def _can_fire(rule: Rule, filled: Set[str]) -> bool:
    return all(atom.predicate in filled for atom in positive(rule.body))


def _simplified(rule: Rule, filled: Set[str]) -> Rule:
    """The rule without its negations of empty predicates."""
    matters = (x for x in rule.body if not isinstance(x, Not) or x.atom.predicate in filled)
    return with_body(rule, matters)
