"""Files of CSTR constraints, as rules beside those of a profile."""

from collections.abc import Sequence
from dataclasses import dataclass

from coins_translator.cstr import rules
from coins_translator.cstr.reading import Constraints, read_constraints
from coins_translator.language import Rule
from coins_translator.translation import Translation

from ...containers.delivery import Delivery
from ...profiles import Profile, ProfileSpec, RuleSet
from ...profiles.messages import Templates
from ...rdf.dataset import Dataset
from ...rdf.parsed import Parsed
from ..completeness.measuring import Demand, measured
from ..graphs import prefixes_in
from .data import prepare
from .facets import check_facets
from .support import support, templates
from .wording import templates_for


@dataclass(frozen=True)
class ConstraintSet(RuleSet):
    """CSTR constraints: checks that are the same for all data, on rules written for the data."""

    constraints: Constraints

    def prepare(self, delivery: Delivery, profile: Profile) -> None:
        delivery.findings += prepare(self.constraints, delivery.dataset, profile)

    def rules_for(self, dataset: Dataset | None, profile: Profile) -> Sequence[Rule]:
        return support(self.constraints, profile, dataset or Dataset()).rules

    def templates(self, language: str) -> Templates:
        return templates_for(self.constraints, language)


def add(profile: Profile, graphs: Sequence[Parsed], spec: ProfileSpec) -> Profile:
    """The completeness of constraints is always measured."""
    files = {graph.name: graph.triples for graph in graphs}
    constraints = read_constraints(files, prefixes_in(graphs))
    check_facets(constraints)
    profile = profile.titled_after(files).extended(
        Translation(list(rules.checks(constraints, templates))),
        ConstraintSet(constraints),
        prefixes=constraints.prefixes,
    )
    return measured(profile, [Demand(x.name, x.kind, x.file) for x in constraints.each])
