"""What the searches for all groups of one input share."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from coins_translator.language import constants

from ...engine.calls import Calls
from ...errors import ProfileError
from ...profiles import Profile
from ...rdf.dataset import Dataset
from .clauses import Clause, Clauses
from .hierarchy import Hierarchy
from .index import Index, Triple
from .inputs import Inputs
from .space import Space
from .values import Row, Value

OTHER = "#other"
"""In a pattern: any RDF predicate that has no rules of its own.

Without it, to ask what links to a class would be to infer all its members and subclasses.
"""


class OutOfTimeError(Exception):
    pass


def check_profile(profile: Profile) -> None:
    for rounds in (x for x in profile.own.rounds if x.reads_program):
        raise ProfileError(
            f"{rounds.steps[0][0].origin.file}: repair cannot handle the rules of shapes, which "
            "run round by round. Leave them out with --without-rule sh:rule."
        )
    if rules := profile.round_rules:
        names = ", ".join(list(dict.fromkeys(x.origin.name or str(x.origin) for x in rules))[:3])
        raise ProfileError(
            f"{rules[0].origin.file}: repair cannot handle the bundle with {names}: "
            "its result depends on the order of its queries."
        )


class Context:
    def __init__(self, dataset: Dataset, profile: Profile, may_supply: bool) -> None:
        self.may_supply = may_supply
        terms = dataset.terms
        self.clauses = Clauses(profile.rules, terms)
        self.inputs = Inputs(dataset, self.clauses)
        self.space = Space(dataset, [terms[x.text] for x in constants(self.clauses.rules)])
        if not profile.own.computes_terms:
            self.clauses.drop_idle(self.space.absent)
        self.hierarchy = Hierarchy(self.space)
        self.calls = Calls(terms)
        self.settled: dict[tuple[str, Row], Any] = {}
        """The tables that no change can affect: most of what is inferred about the library."""
        self._for_triples: defaultdict[Row, list[Clause]] = defaultdict(list)

    def clauses_for(self, predicate: str, pattern: Row) -> Sequence[Clause]:
        clauses = self.clauses.of.get(predicate, ())
        if predicate != "triple":
            return clauses
        graph, _, relation, _ = pattern
        key: tuple[Value, ...] = (
            graph,
            None,
            relation if relation in self.clauses.named else 0,
            None,
        )
        if key not in self._for_triples:
            self._for_triples[key] = [x for x in clauses if x.entered(key) is not None]
        return self._for_triples[key]

    def matching(self, index: Index, pattern: Row) -> Sequence[Triple]:
        subject, predicate, value = pattern
        if predicate != OTHER:
            return index.matching(pattern)
        named = self.clauses.named
        return [x for x in index.matching((subject, None, value)) if x[1] not in named]
