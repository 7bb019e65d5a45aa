"""Changing parts of rules, and naming what is new."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar, cast

from .language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Node,
    Not,
    Operation,
    Rule,
    Term,
    Variable,
    atoms,
)

N = TypeVar("N", bound=Node)
Substitution = Mapping[Variable, Term]


def map_variables(node: N, change: Callable[[Variable], Term]) -> N:
    def visit(part: Node) -> Node:
        match part:
            case Variable():
                return change(part)
            case Atom():
                return Atom(part.predicate, each(part.arguments))
            case Compound() | Operation():
                return replace(part, arguments=each(part.arguments))
            case Not():
                return Not(*each((part.atom,)))
            case Comparison():
                left, right = each((part.left, part.right))
                return Comparison(left, part.operator, right)
            case Element():
                return Element(each(part.terms), each(part.condition))
            case Aggregate():
                return replace(part, elements=each(part.elements), bound=each((part.bound,))[0])
        return part

    def each(parts: tuple[N, ...]) -> tuple[N, ...]:
        return cast(tuple[N, ...], tuple(map(visit, parts)))

    return cast(N, visit(node))


def substitute(node: N, values: Substitution) -> N:
    return map_variables(node, lambda variable: values.get(variable, variable))


def substitute_rule(rule: Rule, values: Substitution) -> Rule:
    body = tuple(substitute(literal, values) for literal in rule.body)
    return Rule(substitute(rule.head, values), body, rule.origin)


def map_atoms(rule: Rule, change: Callable[[Atom], Atom]) -> Rule:
    """The rule with every atom changed, its head included."""

    def visit(literal: Literal) -> Literal:
        match literal:
            case Atom():
                return change(literal)
            case Not():
                return Not(change(literal.atom))
            case Aggregate():
                elements = tuple(
                    Element(element.terms, tuple(map(visit, element.condition)))
                    for element in literal.elements
                )
                return replace(literal, elements=elements)
        return literal

    return Rule(change(rule.head), tuple(map(visit, rule.body)), rule.origin)


def rename_predicates(rule: Rule, names: Mapping[str, str]) -> Rule:
    return map_atoms(rule, lambda a: Atom(names.get(a.predicate, a.predicate), a.arguments))


class Names:
    """Hands out names that are not in use."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    @classmethod
    def beside(cls, rules: Iterable[Rule], *others: Iterable[str]) -> "Names":
        used = (atom.predicate for rule in rules for atom in (rule.head, *atoms(rule.body)))
        return cls(set(used).union(*others))

    def fresh(self, wanted: str) -> str:
        name, number = wanted, 1
        while name in self._taken:
            number += 1
            name = f"{wanted}{number}"
        self._taken.add(name)
        return name
