"""Where a graph states constraints, in any of their forms."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..graph import Graph, Triple, closure
from .vocabulary import (
    BUILDING,
    CSTR,
    EQUIVALENT,
    FACETS,
    FIRST,
    REST,
    SUBCLASS,
    TYPE,
    cstr,
    name_in,
    owl,
    sub,
)

_KINDS = ("descriptive", "prescriptive")
_NOTHING = owl("Nothing")
_INWARDS = (*map(owl, (*BUILDING, "inverseOf")), EQUIVALENT, FIRST, REST, *FACETS)


class Statement(NamedTuple):
    """A constraint as it is written, be it well or badly."""

    form: str
    """individual, class, out, in or transitive; or mark, for a class that only passes that on."""
    node: str
    kinds: Sequence[str]
    conditions: Sequence[str]
    conclusions: Sequence[str]
    triples: Sequence[Triple]
    """Those that make it a constraint."""


def statements(graph: Graph) -> list[Statement]:
    found = (*_individuals(graph), *_analogous(graph), *_subclasses(graph), *_patterns(graph))
    return [x for x in found if not name_in(CSTR, x.node)]


def blank_parts(graph: Graph, nodes: Iterable[str]) -> set[str]:
    """The blank ones of some nodes, and those that their class expressions are built from."""
    blank = (node for node in nodes if node[0] == "_")
    return set(closure(blank, lambda x: (y for y in graph.objects(x, *_INWARDS) if y[0] == "_")))


def _about(graph: Graph, node: str, *predicates: str) -> list[Triple]:
    return [(node, each, x) for each in predicates for x in graph.objects(node, each)]


def _individuals(graph: Graph) -> Iterator[Statement]:
    """:c a cstr:Prescriptive_constraint ; cstr:condition_class :A ; cstr:conclusion_class :B"""
    types = {x: graph.below(SUBCLASS, *cstr(f"{x.title()}_constraint")) for x in _KINDS}
    every = [
        x for own in (*types.values(), graph.below(SUBCLASS, *cstr("Constraint"))) for x in own
    ]
    links = *cstr("condition_class"), *cstr("conclusion_class")
    nodes = (*graph.subjects(TYPE, *every), *(x for x, _, _ in graph.triples(*links)))
    for node in dict.fromkeys(nodes):
        typing = [x for x in _about(graph, node, TYPE) if x[2] in every]
        kinds = [kind for kind, own in types.items() if any(x[2] in own for x in typing)]
        conditions, conclusions = graph.objects(node, *links[:2]), graph.objects(node, *links[2:])
        triples = typing + _about(graph, node, *links)
        if not typing and not conditions and graph.objects(node, *_INWARDS):
            yield Statement("class", node, kinds, [node], conclusions, triples)
        else:
            yield Statement("individual", node, kinds, conditions, conclusions, triples)


def _analogous(graph: Graph) -> Iterator[Statement]:
    """:A cstr:prescriptive_constraint_conclusion :B"""
    for kind in _KINDS:
        for triple in graph.triples(*cstr(f"{kind}_constraint_conclusion")):
            yield Statement("class", triple[0], [kind], triple[:1], triple[2:], [triple])


def _subclasses(graph: Graph) -> Iterator[Statement]:
    """:A rdfs:subClassOf cstr:SubclassOf-based_prescriptive_constraint_condition, :B

    That mark passes on to subclasses, by links that stay a hierarchy. A mark by type does not.
    """
    kinds: dict[str, list[str]] = {}
    marks: dict[str, list[Triple]] = {}
    passing: set[str] = set()
    for kind in (*_KINDS, ""):
        name = f"ubclassOf-based_{kind and kind + '_'}constraint_condition"
        above, types = cstr(f"S{name}"), cstr(f"Type_of_s{name}")
        passing.update(below := graph.below(SUBCLASS, *above))
        for node in dict.fromkeys((*below, *graph.subjects(TYPE, *types))):
            kinds.setdefault(node, []).extend(filter(None, [kind]))
            own = (x for x in _about(graph, node, SUBCLASS, TYPE) if x[2] in (*above, *types))
            marks.setdefault(node, []).extend(own)
    for node in dict.fromkeys((*kinds, *graph.subjects(SUBCLASS, _NOTHING))):
        above_it = graph.objects(node, SUBCLASS) if node in kinds else [_NOTHING]
        own_marks = marks.get(node, [])
        conclusions = [x for x in above_it if x not in passing]
        for conclusion in conclusions if node != _NOTHING else ():
            triples = [(node, SUBCLASS, conclusion), *own_marks]
            yield Statement("class", node, kinds.get(node, ()), [node], [conclusion], triples)
        if own_marks and not conclusions:
            has_heirs = node in passing and graph.subjects(SUBCLASS, node)
            yield Statement("mark" if has_heirs else "class", node, (), [node], (), own_marks)


def _patterns(graph: Graph) -> Iterator[Statement]:
    """:p a sub:MandatoryOutRelationType, and :p sub:aloneOrInPartitionTrRelType :q"""
    for form in ("out", "in"):
        for mark in sub(f"Mandatory{form.title()}RelationType"):
            for node in graph.subjects(TYPE, mark):
                triples = [(node, TYPE, mark), *_about(graph, node, *sub("leafObjectType"))]
                yield Statement(form, node, ["prescriptive"], (), (), triples)
    for triple in graph.triples(*sub("aloneOrInPartitionTrRelType")):
        yield Statement("transitive", triple[0], ["descriptive"], (), triple[2:], [triple])
