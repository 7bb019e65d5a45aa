"""The official steps on files and documents, as a rule set that keeps what their reports need."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from coins_translator.ntriples import plain_text

from ...containers.checks import ESSENTIAL, FILE_CHECKS
from ...containers.coins.documents import spellings_of
from ...containers.coins.reader import CORE_MODEL
from ...containers.delivery import Delivery
from ...engine.spellings import Spellings
from ...findings import ContainerFinding, Result
from ...profiles.profile import Outcome, Profile, RuleSet, Run
from ...rdf.dataset import ontology_key
from ...validation.decode import library_terms
from . import graphs
from .config import DOCUMENTS, FILES, Config, Container

MOST_REFERENCES = 49

_FLAGS = {
    "fileFound": (),
    "nonCorruptZip": (),
    "forwardSlashes": ("backslash",),
    "oneBimFile": ("no-model", "several-models", "stray-file in bim"),
    "noWrongContentFile": ("stray-file in bim",),
    "noWrongRepositoryFile": ("library-not-rdf",),
    "noCorruptContentFile": (),
    "noCorruptRepositoryFile": (),
    "noSubsInBim": ("stray-folder in bim",),
    "noOrphans": ("stray-file", "stray-folder", "wrapping-folder", "folder-case"),
    "noCollidingNamespaces": ("duplicate-ontology",),
    "loadableAsGraphSet": ("duplicate-ontology",),
    "allImportsImportable": ("unresolved-import",),
    "coreModelImported": ("core-model-not-imported",),
    "oneOntologyIndividual": ("ontology-header",),
}
"""Each flag, with the findings that make it false. What has none gives no verdict here."""
_ONLY_NEW = (
    *("noCorruptContentFile", "noCorruptRepositoryFile", "noCollidingNamespaces"),
    *("loadableAsGraphSet", "coreModelImported", "oneOntologyIndividual"),
)
_NOT_COUNTED = ("oneOntologyIndividual",)
_OF_FILES = {check for x in ("layout", "model", "libraries") for check in FILE_CHECKS[x]}


def _kind(finding: ContainerFinding) -> str:
    is_in_bim = finding.check.startswith("stray") and (finding.path or "").lower().startswith(
        "bim/"
    )
    return finding.check + " in bim" * is_in_bim


@dataclass
class Steps(RuleSet):
    """Selects the files of a container, and lets only the configured steps decide its verdict."""

    config: Config
    container: Container
    flags: dict[str, bool] = field(default_factory=dict)
    unmatched_imports: list[str] = field(default_factory=list)
    references: list[dict[str, str]] = field(default_factory=list)
    unmatched_references: list[dict[str, str]] = field(default_factory=list)

    def prepare(self, delivery: Delivery, profile: Profile) -> None:
        kinds = set(map(_kind, delivery.findings))
        self.flags = {
            flag: kinds.isdisjoint(faults)
            for flag, faults in _FLAGS.items()
            if not (self.config.is_old and flag in _ONLY_NEW)
        }
        imports = [iri for file in delivery.dataset.documents for iri in file.imports]
        absent = {x.subject for x in delivery.findings if x.check == "unresolved-import"}
        self.unmatched_imports = [x for x in dict.fromkeys(imports) if ontology_key(x) in absent]
        if not self.config.is_old:
            self.flags["coreModelImported"] = CORE_MODEL in set(map(ontology_key, imports)) - absent
        graphs.fill(delivery, self.container)

    def review(self, run: Run) -> None:
        """Officially, a reference may also give just the last part of a name in doc/."""
        dataset, present = run.delivery.dataset, run.delivery.documents or ()
        names = {*present, *(path.rpartition("/")[2] for path in present)}
        library = library_terms(dataset, run.answer.numbers("document", 0))
        for node, path in sorted(Spellings(dataset.terms).rows(run.answer["document"])):
            if node not in library:
                self.references.append({"uri": plain_text(node), "fileName": plain_text(path)})
                if names.isdisjoint(spellings_of(plain_text(path))):
                    self.unmatched_references.append(self.references[-1])

    def conclude(self, outcome: Outcome) -> Result:
        """A finding on files is a violation just if it makes a step invalid."""
        return replace(outcome.result, container=list(self._weighed(outcome.result.container)))

    def _weighed(self, findings: Sequence[ContainerFinding]) -> Iterator[ContainerFinding]:
        steps = {step.type for step in self.config.steps}
        grave = {kind for flag in self._false_flags() for kind in _FLAGS[flag]}
        missing = {f"doc/{spellings_of(x['fileName'])[1]}" for x in self.unmatched_references}
        for x in findings:
            if x.check in ESSENTIAL:
                yield x
            elif x.check in FILE_CHECKS["documents"]:
                if DOCUMENTS in steps and (x.check != "missing-document" or x.path in missing):
                    yield x
            elif FILES in steps and _kind(x) in grave:
                yield replace(x, severity="violation")
            elif FILES in steps or x.check not in _OF_FILES:
                yield replace(x, severity="warning") if x.severity == "violation" else x

    def _false_flags(self) -> list[str]:
        return [x for x, holds in self.flags.items() if not holds and x not in _NOT_COUNTED]

    def on_files(self) -> dict[str, Any]:
        """The members of the step FileSystemValidation."""
        renamed = {"oneBimFile": "oneRepoFile"} if self.config.is_old else {}
        return {
            "valid": not self._false_flags(),
            **{renamed.get(flag, flag): holds for flag, holds in self.flags.items()},
            **({"unmatchedImports": self.unmatched_imports} if self.unmatched_imports else {}),
        }

    def on_documents(self) -> dict[str, Any]:
        """The members of the step DocumentReferenceValidation."""
        return {
            "valid": not self.unmatched_references,
            "internalDocumentReferences": self.references[:MOST_REFERENCES],
            "unmatchedInternalDocumentReferences": self.unmatched_references,
        }
