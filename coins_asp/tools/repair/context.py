"""The context is what the searches for all groups of one input share."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from coins_translator.dependencies import dependency_graph, dependents, nonmonotone_reads
from coins_translator.language import Atom, Rule, constants, positive

from ...engine.signature import TERM_INPUTS
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ..tabling.clauses import Clauses
from ..tabling.facts import Facts
from ..tabling.tables import Store
from ..tabling.values import Values
from .hierarchy import Hierarchy
from .space import Space

VIOLATION, VIOLATION_OF = "violation", "violation_of"
CLASH = "clash'"
"""The violations that rest on no absence and no count: no further triple can mend them."""


class Context:
    def __init__(
        self, dataset: Dataset, profile: Profile, written: Sequence[Rule], may_supply: bool
    ) -> None:
        """`written` is the profile's program for this dataset."""
        self.may_supply, self.values = may_supply, Values(dataset.terms)
        self.clauses = Clauses((*written, *_clashes(written)), self.values, [VIOLATION, CLASH])
        rules = list(chain(*self.clauses.rules.values()))
        self.nonmonotone = _nonmonotone(rules)
        self.facts = Facts(dataset, rules)
        self.space = Space(dataset, list(map(self.values.constant, constants(rules))))
        if not profile.own.computes_terms:
            self.clauses.drop_idle(self.space.absent)
        self.hierarchy = Hierarchy(self.space)
        self.settled: Store = {}
        """The tables that no change can affect: most of what is inferred about the library."""


def _clashes(rules: Sequence[Rule]) -> list[Rule]:
    nonmonotone = _nonmonotone(rules)
    return [
        replace(rule, head=Atom(CLASH, rule.head.arguments[:3]))
        for rule in rules
        if rule.head.predicate in (VIOLATION, VIOLATION_OF) and not _negates(rule)
        if nonmonotone.isdisjoint(atom.predicate for atom in positive(rule.body))
    ]


def _negates(rule: Rule) -> bool:
    """What is true of a term stays so, whatever is added."""
    return any(atom.predicate not in TERM_INPUTS for atom in nonmonotone_reads(rule))


def _nonmonotone(rules: Sequence[Rule]) -> set[str]:
    """The predicates that an added triple can make false."""
    negating = {rule.head.predicate for rule in rules if _negates(rule)}
    return dependents(dependency_graph(rules), negating)
