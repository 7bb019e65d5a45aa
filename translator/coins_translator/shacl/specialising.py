"""Fit the general rules to the tables of one shapes graph.

Before:  fault(C, N, V) :- sh_in(C, S), value(S, N, V), not sh_member(C, V).
After:   fault(C, N, V) :- sh_in(C, S), sh_predicate(S, P), sh_host(S, H), visits(H, N),
                           any_triple(N, P, V), not sh_member(C, V).

There is such a copy for each kind of path that a shape with sh:in has. So the values of all shapes,
which are about as many as the triples, are not stored once more.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache

from ..language import (
    Atom,
    Rule,
    Term,
    Variable,
    by_head,
    named_variables,
    positive,
    variables,
    with_body,
)
from ..rewriting import Names, substitute, substitute_rule
from .tables import PREFIX, TABLE, Row

_VIEWS = (f"{PREFIX}value", f"{PREFIX}applies")


def specialised(rules: Sequence[Rule], tables: Mapping[str, Collection[Row]]) -> list[Rule]:
    views = by_head(rule for rule in rules if rule.head.predicate in _VIEWS)

    @cache
    def column(table: str, fixed: tuple[Term | None, ...], position: int) -> frozenset[Term]:
        rows = tables.get(table, ())
        for at, constant in enumerate(fixed):
            rows = [row for row in rows if row[at] == constant] if constant else rows
        return frozenset(row[position] for row in rows)

    def tables_agree(rule: Rule) -> bool:
        """Whether each variable has some value that all its tables allow."""
        allowed: dict[Term, frozenset[Term]] = {}
        for atom in (x for x in positive(rule.body) if x.predicate.startswith(TABLE)):
            fixed = tuple(None if isinstance(x, Variable) else x for x in atom.arguments)
            for position, term in enumerate(atom.arguments):
                own = column(atom.predicate, fixed, position)
                allowed[term] = allowed[term] & own if term in allowed else own
        return all(allowed.values())

    def copies(rule: Rule) -> Iterator[Rule]:
        use = next((x for x in positive(rule.body) if x.predicate in views), None)
        if not tables_agree(rule):
            return
        if use is None or not rule.head.predicate.startswith(PREFIX):
            yield rule
            return
        for definition in views[use.predicate]:
            yield from copies(_unfolded(rule, use, definition))

    return _that_can_fire([copy for rule in rules for copy in copies(rule)])


def _unfolded(rule: Rule, use: Atom, definition: Rule) -> Rule:
    """A variable that the definition's head has twice makes two of the rule's one."""
    names = Names(variable.name for variable in variables(rule.head, *rule.body))
    unnamed = (x for x in variables(use) if x not in named_variables(use))
    named = {x: Variable(names.fresh("Some")) for x in unnamed}
    rule, use = substitute_rule(rule, named), substitute(use, named)
    values: dict[Term, Term] = {}
    same: dict[Term, Term] = {}
    for ours, theirs in zip(definition.head.arguments, use.arguments, strict=True):
        if values.setdefault(ours, theirs) != theirs:
            same[theirs] = values[ours]
    own = {x: Variable(names.fresh(x.name)) for x in variables(*definition.body) if x not in values}
    inner = [substitute(literal, {**own, **values}) for literal in definition.body]
    body = (new for old in rule.body for new in (inner if old == use else [old]))
    merged = substitute_rule(with_body(rule, body), same)
    return with_body(merged, merged.body)


def _that_can_fire(rules: Sequence[Rule]) -> list[Rule]:
    filled, waiting = set[str](), list(rules)

    def can_fire(rule: Rule) -> bool:
        needed = (atom.predicate for atom in positive(rule.body))
        return all(name in filled or not name.startswith(PREFIX) for name in needed)

    while new := {rule.head.predicate for rule in waiting if can_fire(rule)}:
        filled |= new
        waiting = [rule for rule in waiting if rule.head.predicate not in filled]
    return list(filter(can_fire, rules))
