"""The violations that follow from the absence of the COINS core model.

It puts all its classes but one under cbim:Concept, so without it no type leads there. How else its
classes are ordered cannot be known, so of a demand for one of those only a doubt is raised.
"""

from collections import Counter

from coins_translator.ntriples import CBIM, RDF, RDFS

from ... import arrays
from ...findings import ContainerFinding, Finding
from ...messages import Message, sentences
from ...profiles.profile import Run
from ...rdf.dataset import Dataset, ontology_key
from ...rdf.hierarchy import below, stated_pairs

_CONCEPT_CHECK = "COINS-CCO"
_CLASS_CHECKS = ("COINS-dom", "COINS-rng", "COINS-AVFClass", "COINS-QCRMin", "COINS-QCREx")
_NO_CONCEPT = f"<{CBIM}Resource>"
_CORE_MODEL = ontology_key(CBIM)


def blame_core_model(run: Run) -> None:
    """Gives those violations a cause of their own, and says once how many there are."""
    dataset = run.delivery.dataset
    if not run.findings or _is_loaded(dataset) or not (concepts := _concepts(dataset)):
        return
    certain, doubtful, role = 0, Counter[str](), ("absent", f"<{_CORE_MODEL}>")
    for position, finding in enumerate(run.findings):
        if finding.rule == _CONCEPT_CHECK and finding.focus in concepts:
            run.findings[position] = finding._replace(related=(*finding.related, role))
            certain += 1
        elif _may_follow(finding, concepts):
            doubtful[finding.rule] += 1
    if certain or doubtful:
        doubt = Message("files.core-model.doubtful", n=doubtful.total(), rules=sorted(doubtful))
        message = sentences(
            Message("files.core-model.absent", iri=_CORE_MODEL),
            Message("files.core-model.certain", n=certain) if certain else "",
            doubt if doubtful else "",
            Message("files.core-model.advice"),
        )
        name = dataset.model[0].name
        run.delivery.findings.append(ContainerFinding("core-model-absent", "info", name, message))


def _is_loaded(dataset: Dataset) -> bool:
    """A library may also have a copy of it, or its own stand-in, under another name."""
    concept = dataset.terms.get(f"<{CBIM}Concept>", 0)
    return concept in stated_pairs(dataset, f"{RDF}type")[0]


def _concepts(dataset: Dataset) -> set[str]:
    """The individuals with a type that leads to a class of the core model."""
    individuals, types = stated_pairs(dataset, f"{RDF}type")
    classes = arrays.distinct(arrays.joined((types, stated_pairs(dataset, f"{RDFS}subClassOf")[1])))
    named = ((x, dataset.terms.text(x)) for x in classes.tolist())
    core = [x for x, text in named if text.startswith(CBIM, 1) and text != _NO_CONCEPT]
    is_concept = arrays.are_among(types, below(dataset, f"{RDFS}subClassOf", core))
    return set(map(dataset.terms.text, individuals[is_concept].tolist()))


def _may_follow(finding: Finding, concepts: set[str]) -> bool:
    """Whether it demands a class of the core model, and is about something that has another."""
    if finding.rule not in _CLASS_CHECKS or concepts.isdisjoint(finding.terms):
        return False
    roles = (*zip(finding.names, finding.values, strict=True), *finding.related)
    return any(term.startswith(CBIM, 1) for role, term in roles if role in ("class", "missing"))
