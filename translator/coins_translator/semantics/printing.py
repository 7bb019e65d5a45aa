"""Rules with roles as clingo text. A constraint derives its head, which the caller may forbid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..language import Aggregate, Literal, Not, Rule, Variable, named_variables, positive, variables
from ..printer import Encode, print_for_grounding, print_node
from ..rewriting import substitute


def print_rules(rules: Iterable[Rule], encode: Encode) -> Iterator[str]:
    disjunctions = defaultdict(list)
    for rule in rules:
        rule = replace(rule, body=tuple(map(_with_blanks, rule.body)))
        head = print_node(rule.head, encode)
        if rule.origin.role == "disjunct":
            alone = print_for_grounding(replace(rule, body=rule.body[1:]), encode)
            element = head + alone[len(head) : -1].replace(":-", ":", 1)
            disjunctions[positive(rule.body)[0]].append(element)
        elif rule.origin.role == "choice":
            yield f"{{ {head} }}{print_for_grounding(rule, encode)[len(head) :]}"
        else:
            yield print_for_grounding(rule, encode)
    for fires, elements in disjunctions.items():
        yield f"{' ; '.join(elements)} :- {print_node(fires, encode)}."


def _with_blanks(literal: Literal) -> Literal:
    """Under `not`, an anonymous variable must be written `_`, within an aggregate too."""
    if isinstance(literal, Aggregate):
        elements = (
            replace(x, condition=(*map(_with_blanks, x.condition),)) for x in literal.elements
        )
        return replace(literal, elements=tuple(elements))
    if isinstance(literal, Not):
        anonymous = set(variables(literal)).difference(named_variables(literal))
        return substitute(literal, dict.fromkeys(anonymous, Variable("_")))
    return literal
