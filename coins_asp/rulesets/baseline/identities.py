"""Names for findings that do not depend on blank node labels, the model's file name or language."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import chain
from operator import attrgetter

from ...findings import ContainerFinding, Result
from ...rdf.dataset import Dataset
from ...rdf.structure import Structure, digest

_SHIFTING = re.compile(r"_:\w+|\b\d[\d,]*\b")
"""Blank node labels, line numbers and counts."""


def identified(result: Result, dataset: Dataset) -> Result:
    models = [x.name for x in dataset.model]
    container = [replace(x, fingerprint=_fingerprint(x, models)) for x in result.container]
    return replace(result, container=container, blank_nodes=_blank_nodes(result, dataset))


def _fingerprint(finding: ContainerFinding, models: Collection[str]) -> str:
    """A warning may stand for several terms, so what it says counts too."""
    if finding.subject:
        return digest(finding.check, finding.subject)
    path = "" if finding.path in models else finding.path or ""
    says = _SHIFTING.sub("", finding.message) if finding.severity == "warning" else ""
    return digest(finding.check, path, says)


def _blank_nodes(result: Result, dataset: Dataset) -> dict[str, str]:
    """Those that the data states. One of a shape, or that a rule made, has only its label."""
    if not (labels := {term for term in result.glossary.names if term[0] == "_"}):
        return {}
    foci, values = (map(attrgetter(x), result.findings) for x in ("focus", "values"))
    used = labels.intersection(chain(foci, chain.from_iterable(values)))
    if not (nodes := {x: node for x in sorted(used) if (node := dataset.terms.find(x))}):
        return {}
    structure = Structure(dataset.documents, dataset.terms)
    stated = [x for x in nodes.values() if structure.values.of(x) or structure.owners.of(x)]
    names = structure.identities(stated)
    return {label: names[node] for label, node in nodes.items() if node in names}
