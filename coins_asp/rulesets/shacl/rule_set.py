"""The part that shapes take in a run."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from coins_translator.shacl.syntax import NEVER_CONFORMS, Shapes

from ...containers.delivery import Delivery
from ...findings import ContainerFinding, Finding, in_order
from ...messages import Message, topic
from ...profiles.messages import Templates
from ...profiles.profile import Profile, RuleSet, Run
from .results import as_results, without_explained, without_idle
from .wording import ShapeWording


@dataclass(frozen=True)
class ShapeSet(RuleSet):
    """A shapes graph, which the findings of its rules refer to."""

    shapes: Shapes

    def prepare(self, delivery: Delivery, profile: Profile) -> None:
        """SHACL takes a data graph as it is given. Only a container must hold what it imports."""
        if delivery.documents is None:
            delivery.findings[:] = (
                replace(x, severity="warning", unchecked=True)
                if x.check == "unresolved-import"
                else x
                for x in delivery.findings
            )

    def decode(self, findings: list[Finding]) -> list[Finding]:
        return in_order(as_results(without_explained(findings), self.shapes))

    def review(self, run: Run) -> None:
        run.findings, idle = without_idle(run.findings, self.shapes)
        run.delivery.findings += idle
        targeting = [x for x in self.shapes.by_term.values() if x.targets]
        if targeting and run.profile.own.rounds and not any(x.constraints for x in targeting):
            message = Message("shapes.only-rules")
            run.delivery.findings.append(
                ContainerFinding("no-target", "warning", targeting[0].file, message)
            )

    def templates(self, language: str) -> Templates:
        return {NEVER_CONFORMS: topic("semantics", language)[NEVER_CONFORMS]}

    def messages(self, language: str, name: Callable[[str], str]) -> ShapeWording:
        return ShapeWording(self.shapes, language, name)
