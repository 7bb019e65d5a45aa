"""Snapshots are the graphs as they are in the end, and as they were while rules ran in rounds."""

from collections.abc import Sequence
from functools import cache

from coins_translator.language import Rule

from ...engine.reasoner import Reasoner
from ...engine.signature import FINDINGS, INFERRED
from ...profiles import Profile
from ...rdf.dataset import Dataset, Document
from ...runtime.clock import Clock
from ..tabling.budget import Budget
from ..tabling.builtins import Builtins
from ..tabling.clauses import Clauses
from ..tabling.facts import Facts, Index
from ..tabling.values import Values
from .evaluation import Evaluator

Moment = int | None
"""How many such queries had added triples. None is the end."""


class Snapshots:
    def __init__(self, clock: Clock, dataset: Dataset, profile: Profile, budget: Budget) -> None:
        profile.refuse_semantics("explain")
        profile = profile.specialised_to(dataset)
        self.profile, self.values = profile, Values(dataset.terms)
        self._budget = budget
        self._builtins = Builtins(self.values, Facts(dataset, profile.all_rules))
        reasoner = Reasoner(clock, dataset, profile)
        settled = reasoner.settled_rules()
        self._graphs = reasoner.dataset.graphs
        self._check_strata = cache(lambda: reasoner.ask(FINDINGS | INFERRED) and None)
        self._added = {
            document: (moment, [rule for rule in rules if rule.head.predicate == "triple"])
            for moment, (rules, documents) in enumerate(reasoner.history)
            for document in documents.values()
        }
        helpers = (rule for rule in profile.round_rules if rule.head.predicate != "triple")
        self._rules = [*settled, *helpers]
        self._index = cache(lambda document: Index([document]))
        self.at, self._program = cache(self._evaluator), cache(self._compiled)

    def adding(self, document: Document) -> tuple[int, Sequence[Rule]] | None:
        """When, and by which rules, these triples were added; None for those of a file."""
        return self._added.get(document)

    def _evaluator(self, moment: Moment, infers: bool = True) -> Evaluator:
        later = {x for x, (when, _) in self._added.items() if moment is not None and when >= moment}
        graphs = {
            name: {x: self._index(x) for x in own if x not in later}
            for name, own in self._graphs.items()
        }
        rules, clauses = self._program(infers)
        return Evaluator(rules, clauses, self._builtins, graphs, self._budget, self._check_strata)

    def _compiled(self, infers: bool) -> tuple[list[Rule], Clauses]:
        rules = [rule for rule in self._rules if infers or not is_inference(rule)]
        return rules, Clauses(rules, self.values)


def is_inference(rule: Rule) -> bool:
    """Whether it concludes a triple, and does more than pass one on from graph to graph."""
    triple = rule.head.arguments[-3:]
    passed_on = len(rule.body) == 1 and getattr(rule.body[0], "arguments", ())[-3:] == triple
    return rule.head.predicate == "triple" and not passed_on
