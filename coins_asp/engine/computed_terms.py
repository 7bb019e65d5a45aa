"""The demand for terms that rules compute, which have no facts about them until they exist."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from coins_translator.calls import TRUE
from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.language import Atom, Comparison, Operation, Rule, positive, variables, walk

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

    def may_make_term(rule: Rule) -> bool:
        old = (x for x in positive(rule.body) if not calling & reachable(graph, [x.predicate]))
        is_open = not set(variables(*old)).issuperset(variables(rule.head))
        return is_open or any(isinstance(x, Operation) for x in rule.head.arguments)

    makers = (x for x in rules if x.head.predicate == "triple" and not x.origin.is_built_in)
    return [replace(x, head=Atom(COMPUTED, x.head.arguments)) for x in makers if may_make_term(x)]


def _computes(rule: Rule) -> bool:
    """Whether it calls a function other than as a test."""
    rest = (x for x in rule.body if not (isinstance(x, Comparison) and x.right == TRUE))
    return any(isinstance(x, Operation) and x.operator[0] == "@" for x in walk(rule.head, *rest))
