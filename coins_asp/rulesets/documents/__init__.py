"""The checks that hold the documents of a container against what its model says of them.

Every profile has these rule sets, so each imports its work only when there is some.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path

from coins_translator.language import Rule
from coins_translator.ntriples import CBIM

from ...profiles.profile import Profile, RuleSet, Run


class Checksums(RuleSet):
    """The check that a document has the checksum that the model gives."""

    def review(self, run: Run) -> None:
        dataset, path = run.delivery.dataset, run.sources.model
        given = (file.pairs(dataset.terms, f"{CBIM}checksumFile") for file in dataset.model)
        if run.delivery.documents and isinstance(path, Path) and any(x.subjects for x in given):
            from .checksums import check_checksums

            run.delivery.findings += dict.fromkeys(check_checksums(run.clock, path, dataset))


class Documents(RuleSet):
    """The check that a container has the documents that its model refers to, and no others."""

    def question(self, profile: Profile) -> tuple[Mapping[str, int], Sequence[Rule]]:
        return {"document": 2}, ()

    def review(self, run: Run) -> None:
        if (present := run.delivery.documents) is not None:
            from .references import check_references

            run.delivery.findings += check_references(run, present)
