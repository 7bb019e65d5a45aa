"""Classes and properties that the model uses and that nothing defines."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from difflib import get_close_matches
from functools import cached_property

from coins_translator.ntriples import CBIM, OWL, RDF, RDFS
from coins_translator.prefixed import namespace_of

from ... import arrays
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Document
from .reach import Reach
from .stated import Stated, warning

MOST_APART = 10
"""More undefined terms than this in one namespace share a warning."""
_ANNOTATIONS = re.compile(
    r"<https?://(www\.)?("
    r"w3\.org/(1999/02/22-rdf|2000/01/rdf|2002/07/owl|2001/XMLSchema|2003/11/swrl|ns/shacl"
    r"|2004/02/skos/|2008/05/skos-xl|ns/prov#|2003/06/sw-vocab-status/)"
    r"|purl\.org/(dc/|vocab/vann/|pav/)|creativecommons\.org/ns#"
    r")"
)
"""The vocabularies of RDF itself, and those that only annotate. Nobody loads their definitions."""
_AXIOMS = (
    *(RDFS + x for x in ("subClassOf", "subPropertyOf", "domain", "range")),
    *(OWL + x for x in ("equivalentClass", "equivalentProperty", "inverseOf", "complementOf")),
    *(OWL + x for x in ("disjointWith", "propertyDisjointWith", "sameAs", "onProperty", "onClass")),
    *(f"{OWL}allValuesFrom", f"{OWL}someValuesFrom", f"{RDF}first"),
)
"""The objects of these take part in a check, even if nothing declares them."""
_PROPERTIES = (
    f"{RDF}Property",
    *(f"{OWL}{x}Property" for x in ("Object", "Datatype", "Annotation", "Functional")),
)
_DIGITS = re.compile(r"\d+")


def undefined_terms(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    """A warning for each term, or for its namespace if that is absent or has many of them."""
    defined = _Defined(stated)
    for file in stated.dataset.model:
        uses = stated.vocabulary[file]
        iris = (x for x in uses if x[0] == "<" and not _ANNOTATIONS.match(x))
        iris = (x for x in iris if x not in reach.own_terms and not _is_metadata(x, file, stated))
        by_namespace: dict[str, dict[str, int]] = defaultdict(dict)
        for iri in sorted(_unmentioned(stated, iris)):
            by_namespace[namespace_of(iri)][iri] = uses[iri]
        for namespace, own in by_namespace.items():
            if namespace not in defined.namespaces or len(own) > MOST_APART:
                says = _of_namespace(namespace, own, stated, defined)
                yield warning("undefined-namespace", file.name, *says)
                continue
            properties = stated.properties_of(file)
            for iri, count in own.items():
                kind = "property" if iri in properties else "class"
                near = defined.nearest(iri, kind)
                names = stated.glossary(filter(None, (iri, near))).names
                fault = Message(f"unchecked.undefined-{kind}", name=names[iri], n=count)
                hint = near and Message("unchecked.nearest", name=names[near])
                yield warning("undefined-term", file.name, fault, hint)


def _is_metadata(iri: str, file: Document, stated: Stated) -> bool:
    """Whether it is a property that only ontology headers have, which are no data."""
    subjects = file.pairs(stated.terms, iri[1:-1]).subjects
    return bool(subjects) and all(stated.terms.text(x)[1:-1] in file.headers for x in subjects)


def _unmentioned(stated: Stated, iris: Iterable[str]) -> Iterator[str]:
    left = stated.ids(iri[1:-1] for iri in iris)
    subjects = (x.subjects for file in stated.dataset.documents for x in file.by_predicate.values())
    for column in (arrays.joined(subjects), stated.objects(*_AXIOMS)) if len(left) else ():
        left = left[~arrays.are_among(left, column)]
    return map(stated.terms.text, left.tolist())


def _of_namespace(
    namespace: str, uses: Mapping[str, int], stated: Stated, defined: "_Defined"
) -> Iterator[str]:
    is_absent = namespace not in defined.namespaces
    key = "unchecked.absent-namespace" if is_absent else "unchecked.partial-namespace"
    yield Message(key, namespace=namespace, names=stated.counted(uses))
    if other := defined.namespace_with([iri[len(namespace) + 1 : -1] for iri in uses]):
        yield Message("unchecked.other-namespace", namespace=other)
    elif is_absent:
        yield Message("unchecked.add-core-model" if namespace == CBIM else "unchecked.add-library")


class _Defined:
    """The names of the classes and properties that are defined. They are read when first needed."""

    def __init__(self, stated: Stated) -> None:
        self._stated = stated

    @cached_property
    def _names(self) -> dict[str, dict[str, set[str]]]:
        """The local names, by kind and namespace."""
        stated = self._stated
        classes = stated.instances(f"{OWL}Class", f"{RDFS}Class"), stated.subjects(_AXIOMS[0])
        properties = stated.instances(*_PROPERTIES), stated.subjects(*_AXIOMS[1:4])
        names: dict[str, dict[str, set[str]]] = {}
        for kind, columns in (("class", classes), ("property", properties)):
            names[kind] = defaultdict(set)
            for term in map(stated.terms.text, arrays.distinct(arrays.joined(columns)).tolist()):
                if term[0] == "<":
                    names[kind][space := namespace_of(term)].add(term[len(space) + 1 : -1])
        return names

    @cached_property
    def namespaces(self) -> set[str]:
        return {namespace for own in self._names.values() for namespace in own}

    def namespace_with(self, names: list[str]) -> str | None:
        """The namespace that defines more than half of these local names."""

        def found(space: str) -> int:
            return sum(any(x in own.get(space, ()) for own in self._names.values()) for x in names)

        best = max(sorted(self.namespaces), key=found, default=None)
        return best if best and 2 * found(best) > len(names) else None

    def nearest(self, iri: str, kind: str) -> str:
        """A name like it in its namespace, or else the same name in another, or nothing."""
        namespace, spaces = namespace_of(iri), self._names[kind]
        name = iri[len(namespace) + 1 : -1]
        if near := nearest(name, spaces.get(namespace, ())):
            return f"<{namespace}{near}>"
        return next((f"<{space}{name}>" for space in sorted(spaces) if name in spaces[space]), "")


def nearest(name: str, names: Iterable[str]) -> str | None:
    """The name that was probably meant. One that only has another number is another thing."""
    numbers = _DIGITS.findall(name)
    alike = (x for x in names if abs(len(x) - len(name)) <= 3 and _DIGITS.findall(x) == numbers)
    by_folded = {_DIGITS.sub("", x).casefold(): x for x in sorted(alike)}
    close = get_close_matches(_DIGITS.sub("", name).casefold(), by_folded, 1, 0.7)
    return by_folded[close[0]] if close else None
