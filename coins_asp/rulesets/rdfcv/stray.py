"""The warning on RDF-CV constraints that stand among the data, where they check nothing."""

from dataclasses import dataclass

from coins_translator.rdfcv.vocabulary import NAMESPACES

from ...findings import ContainerFinding
from ...messages import Message
from ...profiles.profile import RuleSet, Run


@dataclass(frozen=True)
class StrayConstraints(RuleSet):
    """The search for them, in each file that the profile has no rules from."""

    def review(self, run: Run) -> None:
        dataset, used = run.delivery.dataset, {rule.origin.file for rule in run.profile.own.outline}
        for file in (x for x in dataset.documents if x.name not in used):
            stated = (file.pairs(dataset.terms, f"{x}constrainingElement") for x in NAMESPACES)
            if count := sum(len(pairs.subjects) for pairs in stated):
                message = Message("profile.constraints.stray", n=str(count))
                run.delivery.findings.append(
                    ContainerFinding("unchecked-constraints", "warning", file.name, message, True)
                )
