"""The sorts of term that each predicate of RDFS and OWL relates."""

from collections.abc import Iterator
from typing import NamedTuple

from coins_translator.ntriples import PREFIXES


class Shape(NamedTuple):
    """Subjects and objects are sorts, or terms in N-Triples."""

    subjects: tuple[str, ...]
    predicate: str
    objects: tuple[str, ...]
    part: str = ""
    """What it supplies of a restriction, a cell or a group, which needs each part once."""


def iri(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


def _shapes(subjects: str, predicates: str, objects: str, part: str = "") -> Iterator[Shape]:
    def sorts(names: str) -> tuple[str, ...]:
        return tuple(iri(name) if ":" in name else name for name in names.split())

    return (Shape(sorts(subjects), name, sorts(objects), part) for name in sorts(predicates))


TYPE, FIRST, REST, NIL = map(iri, ("rdf:type", "rdf:first", "rdf:rest", "rdf:nil"))
LISTS = {"class-list": "class", "property-list": "property", "individual-list": "individual"}
"""Each sort of cell, with the sort that it holds."""
GROUPS = {
    "class-list": iri("owl:AllDisjointClasses"),
    "property-list": iri("owl:AllDisjointProperties"),
    "individual-list": iri("owl:AllDifferent"),
}
_CLASS = "class restriction"
_COUNTS = "owl:minCardinality owl:maxCardinality owl:cardinality"
_QUALIFIED = "owl:minQualifiedCardinality owl:maxQualifiedCardinality owl:qualifiedCardinality"

AXIOMS = (
    *_shapes("individual", "owl:sameAs owl:differentFrom", "individual"),
    *_shapes("class", "rdf:type", "owl:Class"),
    *_shapes("class", "rdf:type", "rdfs:Class"),
    *_shapes(_CLASS, "rdfs:subClassOf owl:equivalentClass owl:disjointWith", _CLASS),
    *_shapes("class", "owl:complementOf", _CLASS),
    *_shapes("class", "owl:unionOf owl:intersectionOf owl:disjointUnionOf", "class-list"),
    *_shapes("class", "owl:oneOf", "individual-list"),
    *_shapes("class", "owl:hasKey", "property-list"),
    *_shapes("property", "rdfs:subPropertyOf owl:equivalentProperty", "property"),
    *_shapes("property", "owl:inverseOf owl:propertyDisjointWith", "property"),
    *_shapes("property", "rdfs:domain", _CLASS),
    *_shapes("property", "rdfs:range", f"{_CLASS} datatype"),
    *_shapes("property", "owl:propertyChainAxiom", "property-list"),
)
DEMANDS = (
    *_shapes("restriction", _COUNTS, "cardinality", "demand"),
    *_shapes("restriction", _QUALIFIED, "cardinality", "demand"),
    *_shapes("restriction", "owl:allValuesFrom owl:someValuesFrom", f"{_CLASS} datatype", "demand"),
    *_shapes("restriction", "owl:hasValue", "individual literal", "demand"),
)
QUALIFIED = frozenset(map(iri, _QUALIFIED.split()))
FRAME = (
    *_shapes("restriction", "rdf:type", "owl:Restriction", "type"),
    *_shapes("restriction", "owl:onProperty", "property", "property"),
)
ON_CLASS, ON_DATA_RANGE = (
    *_shapes("restriction", "owl:onClass", _CLASS, "qualifier"),
    *_shapes("restriction", "owl:onDataRange", "datatype", "qualifier"),
)
MEMBERS = iri("owl:members")

KNOWN = {
    *(FIRST, REST, NIL, MEMBERS, *GROUPS.values()),
    *(
        term
        for shape in (*AXIOMS, *DEMANDS, *FRAME, ON_CLASS, ON_DATA_RANGE)
        for term in (shape.predicate, *shape.objects)
    ),
}
"""The terms that have a place above."""
