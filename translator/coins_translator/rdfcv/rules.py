"""Constraints as rules: for each a copy of the templates in rules/rdfcv/, filled in."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from .. import ntriples
from ..dependencies import dependency_graph, reachable
from ..language import (
    Atom,
    Comparison,
    Compound,
    Number,
    Origin,
    Rdf,
    Rule,
    Term,
    Variable,
    positive,
    variables,
    with_body,
)
from ..rewriting import Names, rename_predicates, substitute
from .reading import Constraint, Row

_VERDICTS = {"fault": "violation", "remark": "warning"}
_CONTEXT, _NODE = Variable("Context"), Variable("Node")


def translate(
    constraint: Constraint, common: Sequence[Rule], elements: Sequence[Rule], names: Names
) -> Iterator[Rule]:
    """The check, the rules that it reads, and the rule that says what it applies to."""
    name, context = Rdf(ntriples.literal(constraint.name)), Rdf(constraint.context)
    own = [x for x in elements if x.origin.name == constraint.template]
    helpers = [x for x in (*common, *elements) if x.head.predicate not in _VERDICTS]
    origin = Origin(constraint.file, 1, constraint.name, own[0].origin.sentence)
    checks = [
        Rule(Atom("applies_to", (name, _NODE)), (Atom("focus", (_NODE,)),), origin),
        *(_check(x, name, context, origin) for x in own if x.head.predicate in _VERDICTS),
    ]
    rules = [copy for rule in (*checks, *helpers) for copy in _filled(rule, constraint.given)]
    needed = reachable(dependency_graph(rules), (rule.head.predicate for rule in checks))
    defined = sorted(needed & {rule.head.predicate for rule in helpers})
    renamed = {predicate: names.fresh(f"rdfcv_{predicate}") for predicate in defined}
    for rule in dict.fromkeys(rules):
        if rule.head.predicate in needed:
            kept = rule.origin if rule.origin == origin else replace(rule.origin, name=None)
            yield rename_predicates(replace(rule, origin=kept), renamed)


def _check(rule: Rule, name: Rdf, context: Rdf, origin: Origin) -> Rule:
    node, details = rule.head.arguments
    assert isinstance(details, Compound)
    arguments = name, node, Compound("", (_CONTEXT, *details.arguments))
    body = *rule.body, Comparison(_CONTEXT, "=", context)
    return Rule(Atom(_VERDICTS[rule.head.predicate], arguments), body, origin)


def _filled(rule: Rule, given: Mapping[str, Sequence[Row]]) -> Iterator[Rule]:
    """A copy for each choice of rows. A report names the details by variables, so those stay."""
    if (atom := next((x for x in positive(rule.body) if x.predicate in given), None)) is None:
        yield rule
        return
    for row in given[atom.predicate]:
        terms = [Number(x) if isinstance(x, int) else Rdf(x) for x in row]
        pairs = list(zip(atom.arguments, terms, strict=True))
        if all(isinstance(ours, Variable) or ours == theirs for ours, theirs in pairs):
            values: dict[Term, Term] = dict(pairs)
            body = [substitute(x, values) for x in rule.body if x != atom]
            if rule.head.predicate in _VERDICTS.values():
                body += (Comparison(x, "=", values[x]) for x in variables(rule.head) if x in values)
                yield from _filled(with_body(rule, body), given)
            else:
                yield from _filled(
                    Rule(substitute(rule.head, values), (*body,), rule.origin), given
                )
