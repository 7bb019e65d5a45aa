"""Flattening: give the parts of a compound term columns of their own, if all have one shape.

Before:  v(X, (P, N)) :- count(X, P, N).      r(X, D) :- v(X, D), old(X).
After:   v(X, P, N) :- count(X, P, N).        r(X, P, N) :- v(X, P, N), old(X).

clingo then stores no tuples, and the other passes can follow the parts.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ..dependencies import components, dependency_graph
from ..language import Atom, Compound, Rule, Term, Variable, atoms, columns, positive, variables
from ..program import Data, Program
from ..rewriting import Names, map_atoms, substitute, substitute_rule


def flatten(program: Program, _: Data) -> Program:
    rules, outputs = list(program.rules), dict(program.outputs)
    places: dict[str, list[int]] = {}
    for place, rule in enumerate(rules):
        for name in {atom.predicate for atom in (rule.head, *atoms(rule.body))}:
            places.setdefault(name, []).append(place)
    for name in chain(*components(dependency_graph(rules))):
        heads = [rules[i].head for i in places[name] if rules[i].head.predicate == name]
        for position in reversed(range(len(heads[0].arguments))):
            shape = _shape([head.arguments[position] for head in heads])
            if shape is None or name in program.inputs:
                continue
            changed = {i: _flattened(rules[i], name, position, shape) for i in places[name]}
            if all(changed.values()):
                rules = [changed.get(place) or rule for place, rule in enumerate(rules)]
                if name in outputs:
                    outputs[name] = _reported(outputs[name], position, shape)
    return replace(program, rules=tuple(rules), outputs=outputs)


def _shape(terms: Sequence[Term]) -> Compound | None:
    first = terms[0]
    return first if isinstance(first, Compound) and all(_fits(x, first) for x in terms) else None


def _fits(term: Term, shape: Compound) -> bool:
    return (
        isinstance(term, Compound)
        and term.name == shape.name
        and len(term.arguments) == len(shape.arguments)
    )


def _flattened(rule: Rule, name: str, position: int, shape: Compound) -> Rule | None:
    """None if the rule may ask for a term of another shape."""
    names = Names(variable.name for variable in variables(rule.head, *rule.body))
    wholes = (atom.arguments[position] for atom in positive(rule.body) if atom.predicate == name)
    parts = {
        whole: Compound(
            shape.name, tuple(Variable(names.fresh(whole.name)) for _ in shape.arguments)
        )
        for whole in wholes
        if isinstance(whole, Variable)
    }
    rule = substitute_rule(rule, parts)
    uses = (x for x in (rule.head, *atoms(rule.body)) if x.predicate == name)
    if not all(_fits(atom.arguments[position], shape) for atom in uses):
        return None

    def spread(atom: Atom) -> Atom:
        if atom.predicate != name or not isinstance(whole := atom.arguments[position], Compound):
            return atom
        before, after = atom.arguments[:position], atom.arguments[position + 1 :]
        return Atom(name, (*before, *whole.arguments, *after))

    return map_atoms(rule, spread)


def _reported(output: Atom, position: int, shape: Compound) -> Atom:
    """Its variables stay in the order of the columns."""
    parts = tuple(Variable(f"Part{n}") for n, _ in enumerate(shape.arguments))
    atom = substitute(output, {variables(output)[position]: Compound(shape.name, parts)})
    return substitute(atom, dict(zip(variables(atom), columns(len(variables(atom))), strict=True)))
