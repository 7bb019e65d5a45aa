"""Changing parts of rules, and naming what is new."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, TypeVar, cast

from .language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Node,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    has_aggregate,
    variables,
    with_body,
)

N = TypeVar("N", bound=Node)
Substitution = Mapping[Any, Term]
"""Replacements for variables or operations."""


def substitute(node: N, values: Substitution) -> N:
    return cast(N, _substitute(node, values))


def _substitute(node: Node, values: Substitution) -> Node:
    match node:
        case Atom():
            return Atom(node.predicate, _each(node.arguments, values))
        case Rdf():
            return node
        case Variable():
            return values.get(node, node)
        case Operation() if node in values:
            return values[node]
        case Compound() | Operation():
            return replace(node, arguments=_each(node.arguments, values))
        case Not():
            return Not(substitute(node.atom, values))
        case Comparison():
            left, right = _each((node.left, node.right), values)
            return Comparison(left, node.operator, right)
        case Element():
            return Element(_each(node.terms, values), _each(node.condition, values))
        case Aggregate():
            elements, bound = _each(node.elements, values), substitute(node.bound, values)
            return Aggregate(node.function, elements, node.operator, bound)
    return node


def _each(nodes: tuple[N, ...], values: Substitution) -> tuple[N, ...]:
    changed: list[Any] = [
        values.get(x, x) if type(x) is Variable else _substitute(x, values) for x in nodes
    ]
    return tuple(changed)


def substitute_rule(rule: Rule, values: Substitution) -> Rule:
    if not values:
        return rule
    return Rule(substitute(rule.head, values), _each(rule.body, values), rule.origin)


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
    if all(atom.predicate not in names for atom in (rule.head, *atoms(rule.body))):
        return rule
    return map_atoms(rule, lambda a: Atom(names.get(a.predicate, a.predicate), a.arguments))


def without_operations(
    node: N, fresh: Callable[[], Variable], chosen: Callable[[Operation], bool] = lambda _: True
) -> tuple[N, list[Comparison]]:
    """An atom or term with a new variable for each operation, and the assignments to those."""
    assignments: list[Comparison] = []

    def visit(part: Any) -> Any:
        if isinstance(part, Operation) and chosen(part):
            assignments.append(Comparison(fresh(), "=", part))
            return assignments[-1].left
        if isinstance(part, Atom | Compound):
            return replace(part, arguments=tuple(map(visit, part.arguments)))
        return part

    changed = visit(node)
    return changed if assignments else node, assignments


def is_plain(atom: Atom) -> bool:
    return all(isinstance(term, Variable | Number | Rdf | Tag) for term in atom.arguments)


def has_open_head(rule: Rule) -> bool:
    """Whether the arguments of the head are distinct variables."""
    return list(rule.head.arguments) == variables(rule.head)


def can_unfold(use: Atom, definition: Rule) -> bool:
    return is_plain(use) and has_open_head(definition) and not has_aggregate(definition)


def body_for(use: Atom, definition: Rule, taken: Iterable[Variable] = ()) -> list[Literal]:
    """The body of a definition as it applies to one use, with no other variable that is taken."""
    names = Names(variable.name for variable in taken)
    values = {v: Variable(names.fresh(v.name)) for v in variables(*definition.body)}
    arguments = dict(zip(variables(definition.head), use.arguments, strict=True))
    return [substitute(literal, {**values, **arguments}) for literal in definition.body]


def unfold(rule: Rule, use: Atom, definition: Rule) -> Rule:
    """The rule with the body of a definition in place of one atom."""
    inner = body_for(use, definition, variables(rule.head, *rule.body))
    return with_body(rule, (new for old in rule.body for new in (inner if old == use else [old])))


class Names:
    """Hands out names that are not in use."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._last: dict[str, int] = {}

    @classmethod
    def beside(cls, rules: Iterable[Rule], *others: Iterable[str]) -> "Names":
        used = (atom.predicate for rule in rules for atom in (rule.head, *atoms(rule.body)))
        return cls(set(used).union(*others))

    def fresh(self, wanted: str) -> str:
        name, number = wanted, self._last.get(wanted, 1)
        while name in self._taken:
            number += 1
            name = f"{wanted}{number}"
        self._taken.add(name)
        self._last[wanted] = number
        return name
