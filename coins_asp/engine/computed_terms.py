"""The demand for terms that rules compute, which have no facts about them until they exist."""

from collections.abc import Iterable, Sequence

from coins_translator.calls import TRUE
from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.language import Atom, Comparison, Operation, Rule, atoms, walk

from .signature import TERM_INPUTS, VALUE_INPUTS

COMPUTED = "computed'"
"""The triples that may hold a new term."""


def demands(rules: Sequence[Rule], outputs: Iterable[str]) -> list[Rule]:
    """Rules for `COMPUTED`, if the outputs depend on facts about terms.

    Where no term of the data is a number, a rule that reads `integer_value` cannot fire. The
    planner would drop it, and with it the rule that computes the first number.
    """
    read = reachable(dependency_graph(rules), outputs)
    if "triple" not in read or read.isdisjoint({*TERM_INPUTS, *VALUE_INPUTS}):
        return []
    helpers = [rule for rule in rules if rule.head.predicate != "triple"]
    graph, calling = dependency_graph(helpers), {x.head.predicate for x in helpers if _computes(x)}
    return [
        Rule(Atom(COMPUTED, rule.head.arguments), rule.body, rule.origin)
        for rule in rules
        if rule.head.predicate == "triple"
        if _computes(rule) or calling & reachable(graph, (x.predicate for x in atoms(rule.body)))
    ]


def _computes(rule: Rule) -> bool:
    """Whether it calls a function other than as a test."""
    rest = (x for x in rule.body if not (isinstance(x, Comparison) and x.right == TRUE))
    return any(isinstance(x, Operation) and x.operator[0] == "@" for x in walk(rule.head, *rest))
