"""Parameterisation: rules that differ only in constants become one rule and a table.

Before:  type(X, "Bridge") :- type(X, "Viaduct").
         type(X, "Structure") :- type(X, "Bridge").      (and thousands more)
After:   type(X, To) :- table(To, From), type(X, From).
         table("Bridge", "Viaduct").  table("Structure", "Bridge").

The table is loaded like data, so the other passes see one rule and none of its constants. That is
why this pass runs before the facts are sorted into partitions, and is not among `PASSES`.

The constants may be what kept a program stratified. The caller then plans the rules as written.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any, cast

from ..families import FEWEST
from ..language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Term,
    Variable,
    variables,
)
from ..rewriting import Names

Value = Rdf | Number


def parameterise(rules: Sequence[Rule], fewest: int = FEWEST) -> Sequence[Rule]:
    """Gives the very same sequence if no rules are merged."""
    groups: dict[object, list[tuple[Rule, list[Value]]]] = {}
    for rule in rules:
        if not (rule.origin.is_row or rule.origin.keeps_order or rule.origin.is_built_in):
            values: list[Value] = []
            shape = _shape((rule.head, *rule.body), values, {})
            groups.setdefault(shape, []).append((rule, values))
    large = [group for group in groups.values() if len(group) >= fewest]
    if not large:
        return rules
    merged = {id(rule) for group in large for rule, _ in group}
    result = [rule for rule in rules if id(rule) not in merged]
    names = Names.beside((*result, *(group[0][0] for group in large)))
    for group in large:
        result += _merged(group[0][0], [values for _, values in group], names)
    return result


def _merged(first: Rule, rows: list[list[Value]], names: Names) -> Iterator[Rule]:
    """A place that has one value throughout keeps it, and places that agree share a column."""
    unused = Names(variable.name for variable in variables(first.head, *first.body))
    columns: dict[tuple[Value, ...], Variable] = {}
    terms: list[Term] = [
        column[0]
        if all(value == column[0] for value in column)
        else columns.setdefault(column, Variable(unused.fresh("Constant")))
        for column in zip(*rows, strict=True)
    ]
    if not columns:
        yield first
        return
    head, *body = cast(tuple[Literal, ...], _filled((first.head, *first.body), iter(terms)))
    table, origin = names.fresh("constants"), replace(first.origin, is_row=True)
    yield Rule(cast(Atom, head), (Atom(table, tuple(columns.values())), *body), first.origin)
    yield from (Rule(Atom(table, row), (), origin) for row in zip(*columns, strict=True))


_FIELDS: dict[type, tuple[str, ...]] = {
    kind: tuple(field.name for field in fields(kind))
    for kind in (Atom, Not, Comparison, Aggregate, Element, Compound, Operation)
}


def _shape(part: Any, values: list[Value], seen: dict[Variable, int]) -> object:
    """A part of a rule without its constants, which go to `values`, and its variables' names."""
    kind = type(part)
    if kind is Variable:
        return seen.setdefault(part, len(seen)), part.name.startswith(ANONYMOUS)
    if kind is Rdf or kind is Number:
        values.append(part)
        return kind
    if kind is tuple:
        return tuple([_shape(each, values, seen) for each in part])
    if kind is Atom:
        # The facts of begins_with are made for the constants that stand in it.
        fixed = part.arguments[1:] if part.predicate == "begins_with" else ()
        return part.predicate, fixed, _shape(part.arguments, values, seen)
    if kind in _FIELDS:
        return kind, *(_shape(getattr(part, name), values, seen) for name in _FIELDS[kind])
    return part


def _filled(part: Any, terms: Iterator[Term]) -> Any:
    """A part of a rule with these terms in the places of its constants."""
    kind = type(part)
    if kind is Rdf or kind is Number:
        return next(terms)
    if kind is tuple:
        return tuple([_filled(each, terms) for each in part])
    if kind in _FIELDS:
        return kind(*(_filled(getattr(part, name), terms) for name in _FIELDS[kind]))
    return part
