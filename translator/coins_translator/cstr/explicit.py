"""The inference of a profile once more, without the relations that restrictions supply.

Taking those relations out afterwards would not do: what follows from them must go too, unless it
also follows in another way.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..dependencies import dependency_graph, dependents, reachable
from ..language import Rdf, Rule, constants
from ..rewriting import rename_predicates
from .templates import PREFIX
from .vocabulary import EQUIVALENT, SUBCLASS, TYPE, owl

_ABOUT_CLASSES = (Rdf(TYPE), Rdf(SUBCLASS), Rdf(EQUIVALENT))
_READ = ("any_triple", "counted_as_one")


class Explicit(NamedTuple):
    rules: Sequence[Rule]
    names: dict[str, str]
    """What the profile's predicates are called in these rules."""


def supplying(rules: Sequence[Rule]) -> list[Rule]:
    """Those that infer a relation from a restriction, as cls-hv1 does."""
    helpers = [rule for rule in rules if rule.head.predicate != "triple"]
    direct = {rule.head.predicate for rule in helpers if _reads_restriction([rule])}
    indirect = dependents(dependency_graph(helpers), direct)
    return [
        rule
        for rule in rules
        if rule.head.predicate == "triple"
        and rule.head.arguments[2] not in _ABOUT_CLASSES
        and (_reads_restriction([rule]) or indirect & {*dependency_graph([rule])["triple"]})
    ]


def explicit(rules: Sequence[Rule]) -> Explicit:
    """No rules are needed where the profile supplies nothing."""
    if not (dropped := supplying(rules)):
        return Explicit((), {})
    kept = [rule for rule in rules if rule not in dropped]
    graph = dependency_graph(kept)
    copied = reachable(graph, _READ) & dependents(graph, {"triple"})
    names = {name: f"{PREFIX}explicit_{name}" for name in copied}
    marked = (
        replace(x, origin=replace(x.origin, is_explicit=x.head.predicate == "triple")) for x in kept
    )
    copies = [rename_predicates(x, names) for x in marked if x.head.predicate in names]
    return Explicit(copies, names)


def _reads_restriction(rules: Iterable[Rule]) -> bool:
    return Rdf(owl("onProperty")) in constants(rules)
