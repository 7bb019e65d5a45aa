"""A profile as one of the two programs of a search."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from coins_translator import ntriples
from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.errors import did_you_mean
from coins_translator.language import (
    ANONYMOUS,
    Atom,
    Rdf,
    Rule,
    Tag,
    Variable,
    atoms,
    by_head,
    positive,
    variables,
)
from coins_translator.rewriting import map_atoms, substitute_rule
from coins_translator.unrolling import UNFINISHED

from ...containers.delivery import Delivery
from ...engine.signature import INPUTS, VALUE_INPUTS, VERDICTS
from ...errors import ProfileError
from ...profiles import Profile
from ...rdf.dataset import Dataset
from .unrolling import unrolled

SIDES = ("a", "b")
_GIVEN = {*INPUTS, *VALUE_INPUTS}


@dataclass(frozen=True)
class Program:
    """One side's rules as they are written. The passes cannot plan for facts that are chosen."""

    side: str
    profile: Profile
    rules: Sequence[Rule]
    inputs: frozenset[str]
    """The predicates that both sides get: the graph, and the facts about terms."""

    @classmethod
    def of(cls, side: str, profile: Profile, rounds: int) -> "Program":
        rules = unrolled(profile.rules, profile.own.rounds, rounds)
        read = {atom.predicate for rule in rules for atom in atoms(rule.body)}
        return cls(side, profile, rules, frozenset((read & _GIVEN) - by_head(rules).keys()))

    def giving(self, *outputs: str, checks: Collection[str] | None = None) -> "Program":
        rules = needed(self.rules, [*outputs, UNFINISHED], checks)
        return replace(self, rules=rules)

    def own(self, rule: Rule) -> Rule:
        """With the side's name before each predicate that does not come from the graph."""
        return map_atoms(rule, self.own_atom)

    def own_atom(self, atom: Atom) -> Atom:
        is_shared = atom.predicate in self.inputs
        return atom if is_shared else Atom(f"{self.side}_{atom.predicate}", atom.arguments)


def prepared(dataset: Dataset, profile: Profile) -> Delivery:
    """A copy of a dataset as one side gets it: its constraints may add axioms, or take some out."""
    own = Delivery(replace(dataset, model=list(dataset.model), library=list(dataset.library)))
    for rule_set in profile.rule_sets:
        rule_set.prepare(own, profile)
    return own


def needed(
    rules: Sequence[Rule], outputs: Iterable[str], checks: Collection[str] | None = None
) -> list[Rule]:
    """The rules that the outputs rest on. Other checks than these go, unless a rule reads them."""
    outputs = list(outputs)
    read = reachable(dependency_graph(rules), outputs)
    kept = [rule for rule in rules if rule.head.predicate in read]
    if checks is not None and not any(map(_reads_other_checks, kept)):
        return needed([x for x in kept if check_of(x) in (None, *checks)], outputs)
    return kept


def check_of(rule: Rule) -> str | None:
    if rule.head.predicate in VERDICTS and isinstance(name := rule.head.arguments[0], Rdf):
        return ntriples.plain_text(name.text)
    return None


def checks_of(profile: Profile) -> list[str]:
    """The names under which it reports violations."""
    names = (check_of(rule) for rule in profile.rules if rule.head.predicate != "warning")
    return list(dict.fromkeys(filter(None, names)))


def resolve_checks(profiles: Sequence[Profile], wanted: Iterable[str]) -> list[str]:
    """The checks that a user names, as each profile spells them."""
    known = list(dict.fromkeys(name for profile in profiles for name in checks_of(profile)))
    found = []
    for name in wanted:
        if not (same := [x for x in known if x.casefold() == name.casefold()]):
            raise ProfileError(
                f"there is no check {name} to compare.{did_you_mean(name, known)} "
                "`coins-asp profiles` lists the checks."
            )
        found += same
    return list(dict.fromkeys(found))


def is_inference(rule: Rule) -> bool:
    """Whether it infers triples, and does not just take them from another graph."""
    match rule.body:
        case (Atom("stated" | "triple", (_, *triple)),) if tuple(triple) == rule.head.arguments[1:]:
            return False
    return rule.head.predicate == "triple"


def role_of(graph: Tag) -> str:
    """Which graph it is a version of: `model`, `library`, or `full` for both."""
    return "full" if graph.name == "union" else re.sub(r"_(\d+|last)$", "", graph.name)


def version_of(graph: Tag) -> float:
    """Orders the versions of one graph."""
    number = graph.name.rpartition("_")[2]
    return int(number) if number.isdigit() else float("inf") if number == "last" else 0


def with_named_variables(rule: Rule) -> Rule:
    """Under `not`, an anonymous variable would lose its value."""
    anonymous = (x for x in variables(*positive(rule.body)) if x.name.startswith(ANONYMOUS))
    return substitute_rule(rule, {x: Variable(f"Some{x.name}") for x in anonymous})


def _reads_other_checks(rule: Rule) -> bool:
    own = rule.head.arguments[:1] if rule.head.predicate in VERDICTS else ()
    return any(x.predicate in VERDICTS and x.arguments[:1] != own for x in atoms(rule.body))
