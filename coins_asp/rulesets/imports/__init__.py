"""What a library that is absent means for the findings on the triples."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...findings import ContainerFinding
from ...messages import Message, sentences
from ...profiles.profile import RuleSet, Run


@dataclass(frozen=True)
class AbsentLibraries(RuleSet):
    """The remarks that put violations down to a library that is not loaded."""

    def review(self, run: Run) -> None:
        from .core_model import blame_core_model

        run.delivery.findings = list(_in_light_of_violations(run))
        blame_core_model(run)


def _in_light_of_violations(run: Run) -> Iterator[ContainerFinding]:
    delivery = run.delivery
    has_violations = any(finding.severity == "violation" for finding in run.findings)
    for finding in delivery.findings:
        if finding.check == "unresolved-import":
            effect = "files.import-may-cause" if has_violations else "files.import-unchecked"
            message = sentences(finding.message, Message(effect), Message(delivery.import_advice))
            finding = replace(finding, message=message)
        yield finding
    if delivery.is_own_library and has_violations and run.profile.manifest.forbids_axioms_in_model:
        message = Message("files.own-library")
        yield ContainerFinding("own-library", "info", delivery.dataset.model[0].name, message)
