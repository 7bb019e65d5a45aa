"""Axioms that have no effect: the rules pass over them, or a part of them is missing."""

from collections.abc import Iterator

import numpy as np

from coins_translator.ntriples import CBIM, OWL, RDF, RDFS

from ... import arrays
from ...arrays import Ints
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Document, ontology_key
from ...rdf.xsd import as_number
from .reach import Reach
from .stated import MOST_LISTED, Stated, some, warning


def _owl(names: str) -> tuple[str, ...]:
    return tuple(OWL + name for name in names.split())


_SWRL_RULE = "<http://www.w3.org/2003/11/swrl#Imp>"
_QUALIFIED = _owl("qualifiedCardinality minQualifiedCardinality maxQualifiedCardinality")
_DEMANDS = _QUALIFIED + _owl(
    "cardinality minCardinality maxCardinality allValuesFrom someValuesFrom hasValue hasSelf"
)
_LISTS = _owl(
    "unionOf intersectionOf oneOf members distinctMembers disjointUnionOf hasKey "
    "propertyChainAxiom withRestrictions"
)
AXIOMS = frozenset(
    f"<{iri}>"
    for iri in (
        *_DEMANDS,
        *_LISTS,
        *(RDFS + x for x in ("subClassOf", "subPropertyOf", "domain", "range")),
        *_owl("equivalentClass disjointWith complementOf datatypeComplementOf"),
        *_owl("equivalentProperty propertyDisjointWith inverseOf NegativePropertyAssertion"),
        *_owl("FunctionalProperty InverseFunctionalProperty TransitiveProperty SymmetricProperty"),
        *_owl("AsymmetricProperty ReflexiveProperty IrreflexiveProperty"),
    )
)
"""The properties and classes with which an ontology says what must hold."""
_KNOWN_BY_PARTS = {f"<{OWL}NegativePropertyAssertion>": f"<{OWL}sourceIndividual>"}

_NEEDS = {
    "no-demand": (_owl("onProperty"), _DEMANDS),
    "no-property": (_DEMANDS, _owl("onProperty onProperties")),
    "no-class": (_QUALIFIED, _owl("onClass onDataRange")),
    "no-datatype": (_owl("withRestrictions"), _owl("onDatatype")),
}
"""What has one of the first needs one of the second (OWL 2 Mapping to RDF, tables 12 and 13)."""


def swrl_rules(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    for file, uses in stated.vocabulary.items():
        if _SWRL_RULE in uses and _SWRL_RULE not in reach.terms:
            yield warning("unused-axiom", file.name, Message("unchecked.swrl", n=uses[_SWRL_RULE]))


def passed_over(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    """The kinds of axiom that no rule mentions, unless the profile tests the vocabulary itself."""
    if "known_predicate" in reach.predicates:
        return
    unknown = {x for x in AXIOMS if _KNOWN_BY_PARTS.get(x, x) not in reach.terms}
    for file, uses in stated.vocabulary.items():
        if ontology_key(CBIM) in file.ontologies:
            continue
        if own := {term: count for term, count in uses.items() if term in unknown}:
            fault = Message("unchecked.axioms", names=stated.counted(own))
            yield warning("unused-axiom", file.name, fault)
        if "cls-maxc1" in reach.names and (count := _high_maxima(stated, file)):
            yield warning("unused-axiom", file.name, Message("unchecked.maxima", n=count))


def _high_maxima(stated: Stated, file: Document) -> int:
    """OWL 2 RL has rules for a maximum of 0 or 1 only."""
    maxima = (file.pairs(stated.terms, x) for x in _owl("maxCardinality maxQualifiedCardinality"))
    bounds = (as_number(stated.terms.text(x)) for pairs in maxima for x in pairs.objects)
    return sum(bound is not None and bound.value > 1 for bound in bounds)


def malformed_axioms(stated: Stated) -> Iterator[ContainerFinding]:
    for fault, (parts, needed) in _NEEDS.items():
        whole = stated.subjects(*needed)
        for file in stated.dataset.documents:
            nodes = arrays.joined(file.pairs(stated.terms, x).subjects for x in parts)
            yield from _worded(fault, nodes[~arrays.are_among(nodes, whole)], file, stated)
    lists = np.append(stated.subjects(f"{RDF}first"), stated.ids([f"{RDF}nil"]))
    for file in stated.dataset.documents:
        pairs = [file.pairs(stated.terms, x) for x in _LISTS]
        nodes, values = (arrays.joined(x[side] for x in pairs) for side in (0, 1))
        yield from _worded("no-list", nodes[~arrays.are_among(values, lists)], file, stated)


def _worded(fault: str, nodes: Ints, file: Document, stated: Stated) -> Iterator[ContainerFinding]:
    if len(nodes):
        nodes = arrays.distinct(nodes)
        places = some(
            stated.located(map(stated.terms.text, nodes[:MOST_LISTED].tolist())), len(nodes)
        )
        says = Message(f"unchecked.malformed.{fault}", places=places)
        yield warning("malformed-axiom", file.name, says)
