"""The data that constraints are checked on: with the axioms of their files, and without them."""

from collections.abc import Iterable, Sequence
from itertools import chain

from coins_translator.cstr.expressions import Expressions
from coins_translator.cstr.finding import Statement, blank_parts, statements
from coins_translator.cstr.meaning import meaning
from coins_translator.cstr.reading import Constraints
from coins_translator.cstr.vocabulary import (
    CSTR_CLASSES,
    CSTR_PROPERTIES,
    EQUIVALENT,
    SUB_MARKS,
    SUBCLASS,
    cstr,
    owl,
    sub,
)
from coins_translator.graph import Graph, MalformedError, Triple

from ...findings import ContainerFinding
from ...messages import Message
from ...profiles import Profile
from ...rdf.dataset import Dataset, Document, Terms
from .remarks import remarks
from .support import graph_of

_MARKS = (
    *(iri for name in (*CSTR_PROPERTIES, *CSTR_CLASSES) for iri in cstr(name)),
    *(iri for name in SUB_MARKS for iri in sub(name)),
    owl("Nothing"),
)


def prepare(constraints: Constraints, dataset: Dataset, profile: Profile) -> list[ContainerFinding]:
    """Changes the dataset. A constraint that stands among the data must not serve as an axiom."""
    terms, documents = dataset.terms, dataset.documents
    new = [x for x, own in constraints.files.items() if not _is_among(own, documents, terms)]
    checked = {(x.kind, x.condition, x.conclusion) for x in constraints.each}
    findings = []
    for document in documents if any(iri in terms for iri in _MARKS) else ():
        graph = graph_of([document], terms)
        found = [(x, _meaning(x, graph)) for x in statements(graph)]
        # Without a mark, a subclass of owl:Nothing is an ordinary axiom.
        found = [(x, says) for x, says in found if says in checked or _is_marked(x)]
        if unchecked := sum(says not in checked and x.form != "mark" for x, says in found):
            message = Message("profile.constraints.unchecked", n=str(unchecked))
            findings.append(
                ContainerFinding(
                    "unchecked-constraints", "warning", document.name, message, unchecked=True
                )
            )
        if found:
            bare = _without(document, [x for x, _ in found], graph, terms)
            for own in (dataset.model, dataset.library):
                own[:] = [bare if x is document else x for x in own]
    for file in new:
        if axioms := constraints.axioms[file]:
            dataset.library.append(
                Document(file, terms, map(terms.__getitem__, chain(*axioms)), {})
            )
    return [*findings, *remarks(constraints, dataset, profile)]


def _meaning(statement: Statement, graph: Graph) -> object:
    try:
        return meaning(statement, graph, Expressions(graph, {}))
    except MalformedError:
        return None


def _is_marked(statement: Statement) -> bool:
    return len(statement.triples) > 1 or statement.triples[0][1:] != (SUBCLASS, owl("Nothing"))


def _is_among(triples: Sequence[Triple], documents: Iterable[Document], terms: Terms) -> bool:
    """Whether a document is that same file. Loaded again, its blank nodes would count twice."""

    def shapes(among: Iterable[Iterable[str]]) -> list[list[str]]:
        return sorted([x if x[0] != "_" else "" for x in triple] for triple in among)

    return any(
        sum(len(pairs.subjects) for pairs in document.by_predicate.values()) == len(triples)
        and shapes(map(terms.text, triple) for triple in document.triples()) == shapes(triples)
        for document in documents
    )


def _without(
    document: Document, found: Sequence[Statement], graph: Graph, terms: Terms
) -> Document:
    """A class expression goes with its constraint, unless something else refers to it."""
    links = {triple for statement in found for triple in statement.triples}
    parts = blank_parts(graph, (x for s, _, o in links for x in (s, o)))
    rest = [x for own in document.triples() if (x := tuple(map(terms.text, own))) not in links]
    shared = (o for s, _, o in rest if o in parts and s not in parts)
    axioms = (s for s, p, o in rest if s in parts and p in (SUBCLASS, EQUIVALENT) and o[0] == "<")
    parts -= blank_parts(graph, chain(shared, axioms))
    parts |= {x.node for x in found if x.form == "individual"}
    flat = (terms.find(term) or 0 for triple in rest if triple[0] not in parts for term in triple)
    return Document(document.name, terms, flat, document.prefixes)
