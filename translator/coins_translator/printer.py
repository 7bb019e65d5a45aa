"""Rules as clingo text."""

from collections.abc import Callable, Iterable

from .intervals import with_opaque_bounds
from .language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Node,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Variable,
    positive,
    variables,
)
from .rewriting import substitute_rule

Encode = Callable[[str], object]
"""Gives the clingo term that stands for an RDF term."""


def print_rule(rule: Rule, encode: Encode) -> str:
    head = print_node(rule.head, encode)
    return f"{head} :- {_join(rule.body, encode)}." if rule.body else f"{head}."


def print_for_grounding(rule: Rule, encode: Encode) -> str:
    """The rule in a form whose cost does not depend on the size of the numbers in it."""
    negated = variables(*(literal for literal in rule.body if isinstance(literal, Not)))
    if free := [x for x in negated if x.name.startswith(ANONYMOUS)]:
        bound = variables(*positive(rule.body))
        rule = substitute_rule(rule, {x: Variable("_") for x in free if x not in bound})
    return print_rule(with_opaque_bounds(rule), encode)


def print_readably(rule: Rule, encode: Encode, width: int) -> str:
    """With `_` for the anonymous variables, and a line for each literal if the rule is long."""
    anonymous = (v for v in variables(*rule.body) if v.name.startswith(ANONYMOUS))
    rule = substitute_rule(rule, dict.fromkeys(anonymous, Variable("_")))
    if len(line := print_rule(rule, encode)) <= width or not rule.body:
        return line
    body = _join(rule.body, encode, ",\n    ")
    return f"{print_node(rule.head, encode)} :-\n    {body}."


def print_node(node: Node, encode: Encode) -> str:
    match node:
        case Variable(name) | Tag(name):
            return name
        case Number(value):
            return str(value)
        case Rdf(text):
            return str(encode(text))
        case Compound("", (only,)):
            return f"({print_node(only, encode)},)"
        case Atom(name, ()):
            return name
        case Atom(name, arguments) | Compound(name, arguments):
            return f"{name}({_join(arguments, encode)})"
        case Operation(operator, arguments) if operator.startswith("@"):
            return f"{operator}({_join(arguments, encode)})"
        case Operation("|", (only,)):
            return f"|{print_node(only, encode)}|"
        case Operation(operator, (only,)):
            return f"({operator}{print_node(only, encode)})"
        case Operation(operator, arguments):
            return f"({_join(arguments, encode, f' {operator} ')})"
        case Not(atom):
            return f"not {print_node(atom, encode)}"
        case Comparison(left, operator, right):
            return _join((left, right), encode, f" {operator} ")
        case Element(terms, condition):
            return f"{_join(terms, encode)} : {_join(condition, encode)}"
        case Aggregate(function, elements, operator, bound):
            inside = _join(elements, encode, "; ")
            return f"{function} {{ {inside} }} {operator} {print_node(bound, encode)}"
    raise TypeError(node)


def _join(nodes: Iterable[Node], encode: Encode, separator: str = ", ") -> str:
    return separator.join(print_node(node, encode) for node in nodes)
