"""The part that shapes take in a run."""

from collections.abc import Callable
from dataclasses import dataclass

from coins_translator.shacl.syntax import Shapes

from ...findings import Finding, in_order
from ...profiles.profile import RuleSet, Run
from .results import as_results, without_idle
from .wording import ShapeWording


@dataclass(frozen=True)
class ShapeSet(RuleSet):
    """A shapes graph, which the findings of its rules refer to."""

    shapes: Shapes

    def decode(self, findings: list[Finding]) -> list[Finding]:
        return in_order(as_results(findings, self.shapes))

    def review(self, run: Run) -> None:
        run.findings, idle = without_idle(run.findings, self.shapes)
        run.delivery.findings += idle

    def messages(self, language: str, name: Callable[[str], str]) -> ShapeWording:
        return ShapeWording(self.shapes, language, name)
