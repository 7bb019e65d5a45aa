"""Where constraints check less than they seem to."""

from collections.abc import Iterator

from coins_translator.cstr.reading import Constraints
from coins_translator.cstr.syntax import Restriction, inside, iri_of, spelt
from coins_translator.cstr.vocabulary import CSTR, SUB, SUBPROPERTY, TYPE, name_in, owl
from coins_translator.graph import Graph

from ...findings import ContainerFinding
from ...messages import Message
from ...profiles import Profile
from ...rdf.dataset import Dataset, ontology_key
from .support import graph_of, support

_BOTH_WAYS = owl("inverseOf"), owl("equivalentProperty")


def remarks(
    constraints: Constraints, dataset: Dataset, profile: Profile
) -> Iterator[ContainerFinding]:
    yield from _missing_imports(constraints, dataset)
    if not any(x.head.predicate == "triple" and x.origin.name for x in profile.all_rules):
        yield from _unused_axioms(constraints, graph_of(dataset.documents, dataset.terms))
    for iri, problem in support(constraints, profile, dataset).unusable.items():
        name = spelt(iri, constraints.prefixes)
        message = Message("profile.constraints.unused-definition", name=name, problem=problem)
        yield ContainerFinding("unused-definition", "warning", _defining(iri, dataset), message)


def _defining(iri: str, dataset: Dataset) -> str:
    number, documents = dataset.terms.get(iri, 0), [*dataset.library, *dataset.model]
    return next((x for x in documents if number in x.subjects()), documents[0]).name


def _missing_imports(constraints: Constraints, dataset: Dataset) -> Iterator[ContainerFinding]:
    own = (x[1:-1] for x in constraints.graph().subjects(TYPE, owl("Ontology")))
    present = {CSTR, SUB, *map(ontology_key, own)}.union(*(x.ontologies for x in dataset.documents))
    for file, triples in constraints.files.items():
        for _, predicate, iri in triples:
            if predicate == owl("imports") and ontology_key(iri[1:-1]) not in present:
                message = Message("profile.constraints.import", iri=iri)
                yield ContainerFinding(
                    "constraints-import", "warning", file, message, unchecked=True
                )


def _unused_axioms(constraints: Constraints, data: Graph) -> Iterator[ContainerFinding]:
    """Classes follow their hierarchy without inference, so one might expect that of properties."""

    def has_axioms(iri: str) -> bool:
        return bool(
            data.objects(iri, *_BOTH_WAYS, owl("propertyChainAxiom"))
            or any(data.subjects(link, iri) for link in (*_BOTH_WAYS, SUBPROPERTY))
        )

    used: dict[str, set[str]] = {}
    for each in constraints.each:
        parts = (*inside(each.condition), *inside(each.conclusion))
        iris = (iri_of(x.property) for x in parts if isinstance(x, Restriction))
        used.setdefault(each.file, set()).update(x for x in iris if not name_in(SUB, x))
    for file, own in used.items():
        if names := ", ".join(sorted(spelt(x, constraints.prefixes) for x in own if has_axioms(x))):
            message = Message("profile.constraints.no-inference", names=names)
            yield ContainerFinding("no-inference", "info", file, message)
