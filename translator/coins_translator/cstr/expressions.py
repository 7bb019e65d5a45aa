"""OWL class expressions, from their triples."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ..graph import Graph, MalformedError, closure
from ..ntriples import plain_text
from ..prefixed import short
from .syntax import (
    THING,
    Combined,
    Complement,
    Expression,
    Facet,
    Inverse,
    Named,
    OneOf,
    Property,
    Restriction,
    all_of,
)
from .vocabulary import (
    BOUNDS,
    BUILDING,
    EQUIVALENT,
    FACETS,
    LENGTHS,
    QUALIFIERS,
    QUANTIFIERS,
    STRAY,
    SUB,
    name_in,
    owl,
    sub,
)

DEEPEST = 60
_NATURAL = re.compile(r"\s*\+?0*[0-9]{1,9}\s*")
_STRAY = sub(STRAY)[0]
_BUILT_IN = {
    f"ClassWithSomeRelationOfType_{STRAY}": Restriction(_STRAY, "some", THING),
    f"ClassWithNoRelationOfType_{STRAY}": Restriction(_STRAY, "max", THING, 0),
}


class Expressions:
    def __init__(self, graph: Graph, prefixes: Mapping[str, str]) -> None:
        self._graph, self._prefixes = graph, prefixes
        self._open: list[str] = []

    def read(self, node: str) -> Expression:
        if node[0] == '"':
            raise MalformedError(f"{self._name(node)} stands where a class must.")
        if node[0] == "<":
            return _BUILT_IN.get(name_in(SUB, node)) or Named(node)
        if node in self._open:
            raise MalformedError("a class expression is a part of itself. Give it a name.")
        if len(self._open) > DEEPEST:
            raise MalformedError(f"class expressions are nested more than {DEEPEST} deep.")
        self._open.append(node)
        try:
            parts = list(self._built(node)) or self._equivalents(node)
        finally:
            self._open.pop()
        if not parts:
            raise MalformedError("a blank node stands for a class, and nothing says which.")
        return all_of(*parts)

    def definitions(self, iri: str) -> list[Expression]:
        """The expressions that a class is equivalent to, under any of its names."""
        names = closure([iri], lambda x: (y for y in self._same(x) if y[0] == "<"))
        found = [all_of(*own) for name in names if (own := list(self._built(name)))]
        found += (self.read(x) for name in names for x in self._same(name) if x[0] != "<")
        return [x for x in dict.fromkeys(found) if x != Named(iri)]

    def _same(self, node: str) -> list[str]:
        return self._graph.objects(node, EQUIVALENT) + self._graph.subjects(EQUIVALENT, node)

    def _equivalents(self, node: str) -> list[Expression]:
        found = [self.read(x) for x in self._graph.objects(node, EQUIVALENT)]
        if found[1:]:
            return [Combined("or", tuple(found))]
        found += [] if found else [Named(x) for x in self._same(node) if x[0] == "<"]
        return found[:1]

    def _built(self, node: str) -> Iterator[Expression]:
        given = {name: x for name in BUILDING if (x := self._one(node, name))}
        for name, value in given.items():
            if name == "intersectionOf":
                yield all_of(*map(self.read, self._list(name, value)))
            elif name in ("unionOf", "disjointUnionOf"):
                yield Combined("or", tuple(map(self.read, self._list(name, value))))
            elif name in ("complementOf", "datatypeComplementOf"):
                yield Complement(self.read(value))
            elif name == "oneOf":
                yield OneOf(tuple(self._term(name, x) for x in self._list(name, value)))
        if given.keys() & {"onDatatype", "withRestrictions"}:
            yield self._datatype(given)
        if given.keys() & {"onProperty", *QUANTIFIERS, *QUALIFIERS}:
            yield from self._restrictions(given)

    def _restrictions(self, given: Mapping[str, str]) -> Iterator[Restriction]:
        if "onProperty" not in given:
            raise MalformedError(
                f"a restriction has owl:{next(iter(given))}, and no owl:onProperty."
            )
        relation = self._property(given["onProperty"])
        where = f"the restriction on {self._name(given['onProperty'])}"
        qualifiers = [given[name] for name in QUALIFIERS if name in given]
        if not given.keys() & QUANTIFIERS:
            raise MalformedError(f"{where} demands nothing, such as owl:someValuesFrom.")
        if len(qualifiers) != any("ualified" in name for name in given):
            raise MalformedError(
                f"in {where}, a qualified cardinality goes with one owl:onClass or "
                "owl:onDataRange, and those with nothing else."
            )
        for name, value in given.items():
            if name in BOUNDS:
                filler = self.read(qualifiers[0]) if "ualified" in name else THING
                yield Restriction(
                    relation, BOUNDS[name], filler, self._number(f"owl:{name}", value)
                )
            elif name in ("someValuesFrom", "allValuesFrom"):
                word = "some" if name == "someValuesFrom" else "only"
                yield Restriction(relation, word, self.read(value))
            elif name == "hasValue":
                yield Restriction(relation, "value", OneOf((self._term(name, value),)))
            elif name == "hasSelf":
                if plain_text(value) not in ("true", "1"):
                    raise MalformedError(f"in {where}, owl:hasSelf can only be true.")
                yield Restriction(relation, "Self", THING)

    def _property(self, node: str) -> Property:
        if node[0] == "<":
            return node
        if not (inverse := self._one(node, "inverseOf")) or inverse[0] != "<":
            raise MalformedError("owl:onProperty needs an IRI, or [ owl:inverseOf IRI ].")
        return Inverse(inverse)

    def _datatype(self, given: Mapping[str, str]) -> Expression:
        if not {"onDatatype", "withRestrictions"} <= given.keys():
            raise MalformedError("owl:onDatatype and owl:withRestrictions need each other.")
        parts = [self.read(given["onDatatype"])]
        for entry in self._list("withRestrictions", given["withRestrictions"]):
            own = [
                Facet(y, x) for iri, y in FACETS.items() for x in self._graph.objects(entry, iri)
            ]
            if not own:
                raise MalformedError(f"the facets that we know are {', '.join(FACETS.values())}.")
            for facet in own:
                if facet.limit[0] != '"':
                    raise MalformedError(f"the facet {facet.name} needs a literal.")
                if facet.name in LENGTHS:
                    self._number(f"xsd:{facet.name}", facet.limit)
            parts += own
        return all_of(*parts)

    def _one(self, node: str, name: str) -> str | None:
        if len(found := self._graph.objects(node, owl(name))) > 1:
            raise MalformedError(f"owl:{name} has {len(found)} values, and may have only one.")
        return found[0] if found else None

    def _list(self, name: str, cell: str) -> Sequence[str]:
        if (members := self._graph.members(cell)) is None:
            raise MalformedError(f"owl:{name} needs a well-formed list, such as ( :a :b ).")
        return members

    def _term(self, name: str, term: str) -> str:
        if term[0] == "_":
            raise MalformedError(f"owl:{name} needs an IRI or a literal, and not a blank node.")
        return term

    def _number(self, name: str, term: str) -> int:
        if term[0] != '"' or not _NATURAL.fullmatch(plain_text(term)):
            problem = f"{name} needs a whole number from 0 to 999999999"
            raise MalformedError(f"{problem}, and not {self._name(term)}.")
        return int(plain_text(term))

    def _name(self, term: str) -> str:
        return "[...]" if term[0] == "_" else short(term, self._prefixes)
