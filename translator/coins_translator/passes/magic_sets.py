"""The magic-sets transformation, on first arguments: infer only what is asked for.

Before:  above(C, D) :- step(C, D).
         above(C, D) :- above(C, B), step(B, D).
         h(X, D) :- type(X, C), above(C, D).
After:   above(C, D) :- wanted_above(C), step(C, D).
         wanted_above(C) :- type(X, C).      (the other two stay)

A predicate is inferred on demand if it is recursive or passes demand on to one that is, and if
every rule that reads it can say for which subjects. Demand is derived without negation of anything
inferred, and may ask for too much. So the program stays stratified, and what a rule looks up is
complete.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import replace

from ..dependencies import dependency_graph, dependents, nonmonotone_reads, recursive_predicates
from ..language import (
    Atom,
    Compound,
    Operation,
    Rule,
    Term,
    Variable,
    atoms,
    positive,
    variables,
    with_body,
)
from ..program import Data, Program

Support = tuple[Atom, ...]
"""Atoms whose join has every value that a variable can take."""


def apply_magic_sets(program: Program, _: Data) -> Program:
    graph = dependency_graph(program.rules)
    inferred = {rule.head.predicate for rule in program.rules if rule.body}
    negating = {
        rule.head.predicate
        for rule in program.rules
        if any(atom.predicate in inferred for atom in nonmonotone_reads(rule))
    }
    nonmonotone = dependents(graph, negating)
    keyless = {
        rule.head.predicate
        for rule in program.rules
        if not rule.head.arguments or isinstance(rule.head.arguments[0], Compound | Operation)
    }
    recursive = recursive_predicates(graph)
    lazy = dependents(graph, recursive) - {*nonmonotone, *keyless, *program.outputs, *program.small}
    lazy -= program.as_written

    # A support should start from what was inferred about the data, not from a table of axioms.
    program = replace(program, rules=tuple(_first(recursive, rule) for rule in program.rules))
    names = program.names()
    wanted = {name: names.fresh(f"wanted_{name}") for name in graph if name in lazy}
    while eager := (
        _unsupported(program, wanted, nonmonotone)
        or wanted.keys() - recursive - _passing_on(program, wanted)
        or _inside_eager(graph, wanted)
    ):
        wanted = {name: demand for name, demand in wanted.items() if name not in eager}

    rules = []
    for rule in program.rules:
        guard = _guard(rule, wanted)
        needs_guard = guard and not _extends_own_result(rule, program)
        rules.append(replace(rule, body=(*guard, *rule.body)) if needs_guard else rule)
        for atom, support in _demands(rule, wanted, nonmonotone):
            head = Atom(wanted[atom.predicate], atom.arguments[:1])
            if support is not None and head not in support:
                rules.append(Rule(head, support, rule.origin))
    return replace(program, rules=tuple(rules), guards=frozenset(wanted.values()))


def _first(predicates: Set[str], rule: Rule) -> Rule:
    return with_body(
        rule, (*(x for x in positive(rule.body) if x.predicate in predicates), *rule.body)
    )


def _unsupported(program: Program, wanted: Mapping[str, str], nonmonotone: Set[str]) -> set[str]:
    """Predicates to infer in full. A complete one may support others, so the worst go first."""
    ranked = [
        (_prospects(atom, rule, nonmonotone), atom.predicate)
        for rule in program.rules
        for atom, support in _demands(rule, wanted, nonmonotone)
        if support is None
    ]
    return {name for prospects, name in ranked if prospects == min(ranked)[0]}


def _inside_eager(graph: Mapping[str, Iterable[str]], wanted: Mapping[str, str]) -> set[str]:
    """The predicates that feed on their only reader, which is inferred in full and asks for all."""
    readers: dict[str, set[str]] = {name: set() for name in wanted}
    for head, reads in graph.items():
        for name in filter(readers.__contains__, reads):
            readers[name].add(head)
    return {
        name
        for name, own in readers.items()
        if len(own) == 1 and own.isdisjoint(wanted) and own.issubset(graph[name])
    }


def _passing_on(program: Program, wanted: Mapping[str, str]) -> set[str]:
    """The predicates that ask an on-demand predicate about their own subject."""
    return {
        rule.head.predicate
        for rule in program.rules
        for atom in positive(rule.body)
        if atom.predicate in wanted and atom.arguments[:1] == rule.head.arguments[:1]
    }


def _extends_own_result(rule: Rule, program: Program) -> bool:
    """Whether a rule only adds to subjects that were in demand already."""
    head = rule.head
    return head.predicate not in program.inputs and any(
        atom.predicate == head.predicate and atom.arguments[0] == head.arguments[0]
        for atom in positive(rule.body)
    )


def _prospects(atom: Atom, rule: Rule, nonmonotone: Set[str]) -> tuple[bool, bool]:
    """Whether another atom could supply this one's subject: from a later argument, or at all."""
    key = atom.arguments[0]
    others = [x for x in positive(rule.body) if x != atom and x.predicate not in nonmonotone]
    return any(key in x.arguments[1:] for x in others), any(key in x.arguments for x in others)


def _guard(rule: Rule, wanted: Mapping[str, str]) -> Support:
    name = wanted.get(rule.head.predicate)
    return (Atom(name, rule.head.arguments[:1]),) if name else ()


def _demands(
    rule: Rule, wanted: Mapping[str, str], nonmonotone: Set[str]
) -> Iterator[tuple[Atom, Support | None]]:
    """Each on-demand atom of the body, with the support of its subject if there is one."""
    lazy = [atom for atom in atoms(rule.body) if atom.predicate in wanted]
    if not lazy:
        return
    usable = [atom for atom in positive(rule.body) if atom.predicate not in nonmonotone]
    complete = [atom for atom in usable if atom.predicate not in wanted]
    guard = _guard(rule, wanted)
    supports = _supports(guard, usable, complete)
    for atom in lazy:
        key = atom.arguments[0]
        if isinstance(key, Variable) and key in supports:
            narrowing = (other for other in complete if key in other.arguments)
            yield atom, tuple(dict.fromkeys((*supports[key], *narrowing)))
        else:
            yield atom, None if variables(key) or isinstance(key, Operation) else ()


def _supports(guard: Support, usable: list[Atom], complete: list[Atom]) -> dict[Term, Support]:
    """Spread from the head's subject along shared variables; failing that, from a complete atom."""
    supports: dict[Term, Support] = dict.fromkeys(variables(*guard), guard)
    waiting = list(usable)

    def entry(atom: Atom) -> Term | None:
        keys = atom.arguments if atom in complete else atom.arguments[:1]
        return next((term for term in keys if term in supports), None)

    while waiting:
        reached = (atom for atom in waiting if entry(atom) is not None)
        unreached = (atom for atom in waiting if atom in complete)
        if (atom := next(reached, None) or next(unreached, None)) is None:
            break
        waiting.remove(atom)
        key = entry(atom)
        support = (*(supports[key] if key else ()), atom)
        for variable in variables(atom):
            supports.setdefault(variable, support)
    return supports
