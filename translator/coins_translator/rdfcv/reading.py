"""The constraints of an RDF-CV graph, each as a template's name and the rows that fill it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from .. import ntriples
from ..errors import RuleError, did_you_mean
from ..graph import FIRST, NIL, Graph, MalformedError, Triple
from ..ntriples import OWL, RDF, RDFS, XSD
from ..prefixed import Prefixes
from .vocabulary import (
    FN,
    NAMESPACES,
    ON_NUMBERS,
    OPERATIONS,
    PROPERTIES,
    REFUSED,
    TESTS,
    VALIDATRR,
    key_of,
    name_of,
    rdfcv,
)

Row = tuple[str | int, ...]
Elements = Mapping[str, Mapping[str, Any]]
"""The content of rules/rdfcv/elements.toml."""

EVERYTHING = f"<{RDFS}Resource>"
_MOST = 10**9
"""No node has so many values, so a larger bound compares with each count as this does."""
_ON_CLASSES = (
    "disjointclasses",
    "differentindividuals",
    "individualinequality",
    "pairwisedifferent",
)
_NEEDS = {
    "context": "an rdfcv:contextClass",
    "left": "rdfcv:leftProperties",
    "right": "rdfcv:rightProperties",
    "class": "rdfcv:classes",
    "pair": "two properties, classes or individuals",
    "number": "one whole number as its rdfcv:constrainingValue",
    "tag": "one language tag as its rdfcv:constrainingValue",
    "pattern": "one pattern as its rdfcv:constrainingValue",
    "bound": "one rdfcv:constrainingValue",
    "bare": "no properties, classes or constraining value",
    "everywhere": "no rdfcv:contextClass",
    "operation": "addition, subtraction, multiplication or division as its element",
    "result": "one left property for the result and right properties to compute it from",
    "test": "a comparison or a facet as its element",
}


@dataclass(frozen=True)
class Constraint:
    name: str
    file: str
    template: str
    context: str
    given: Mapping[str, Sequence[Row]]
    """By the predicates that rules/rdfcv/common.lp lists."""


def read_constraints(
    files: Mapping[str, Sequence[Triple]], prefixes: Mapping[str, str], elements: Elements
) -> list[Constraint]:
    """All the files are one graph."""
    graph, names = Graph.of(x for own in files.values() for x in own), Prefixes(prefixes)
    nodes: dict[str, str] = {}
    for file, triples in files.items():
        for node, predicate, value in triples:
            if predicate.startswith(NAMESPACES, 1) and name_of(predicate) not in PROPERTIES:
                hint = did_you_mean(name_of(predicate), PROPERTIES)
                raise RuleError(f"{file}: {names.short(predicate)} is not supported.{hint}")
            is_typed = predicate == f"<{RDF}type>" and value.startswith(NAMESPACES, 1)
            if is_typed or predicate.startswith(NAMESPACES, 1):
                nodes.setdefault(node, file)
    if not nodes:
        raise RuleError(f"{', '.join(files)}: there are no RDF-CV constraints here.")
    found: list[Constraint] = []
    for number, (node, file) in enumerate(nodes.items(), 1):
        name = names.short(node) if node[0] == "<" else f"constraint-{number}"
        try:
            found += _Reader(graph, node, names, elements).constraints(name, file, found)
        except MalformedError as problem:
            raise RuleError(f"{file}: {name}: {problem}") from None
    return found


class _Reader:
    """Reads one constraint."""

    def __init__(self, graph: Graph, node: str, names: Prefixes, elements: Elements) -> None:
        self._graph, self._node, self._names, self._elements = graph, node, names, elements
        if len(stated := self._values("constrainingElement")) != 1:
            raise MalformedError(f"it needs one rdfcv:constrainingElement, and has {len(stated)}.")
        self._element = name_of(stated[0])
        self._key = key_of(self._element)
        kinds = map(name_of, graph.objects(node, f"<{VALIDATRR}constraintType>"))
        is_negated = self._key.startswith("not") and self._key[3:] in TESTS
        is_negated &= self._key not in TESTS
        self._is_negative = is_negated or "negativeliteralranges" in map(key_of, kinds)
        self._test = TESTS.get(self._key[3:] if is_negated else self._key)

    def constraints(self, name: str, file: str, earlier: list[Constraint]) -> Iterator[Constraint]:
        contexts = self._values("contextClass") or [EVERYTHING]
        if contexts[1:] or contexts[0][0] != "<":
            raise MalformedError("its rdfcv:contextClass must be one IRI.")
        given = self._given(contexts[0])
        lacking = {
            template: [x for x in self._elements[template]["needs"].split() if not given[x]]
            for template in self._templates()
        }
        if not (chosen := [template for template, own in lacking.items() if not own]):
            needs = (" and ".join(map(_NEEDS.__getitem__, own)) for own in lacking.values())
            raise MalformedError(f"{self._element} needs {', or '.join(needs)}.")
        for template in chosen:
            own = f"{name} ({template})" if chosen[1:] else name
            # Each of two related constraints states the whole range.
            if not (self._is_negative and any(x.given == given for x in earlier)):
                yield Constraint(own, file, template, contexts[0], given)

    def _templates(self) -> list[str]:
        if self._test:
            return ["negative-range"] if self._is_negative else ["comparison", "facet"]
        if self._key in REFUSED:
            raise MalformedError(f"the constraining element {self._element} {REFUSED[self._key]}")
        known = [(x, t) for t, own in self._elements.items() for x in (t, *own.get("names", ()))]
        if found := [template for name, template in known if key_of(name) == self._key]:
            return found
        hint = did_you_mean(self._element, (name for name, _ in known))
        raise MalformedError(
            f"the constraining element {self._element} is not supported.{hint} "
            "docs/rdf-cv.md says how to state each type of constraint."
        )

    def _given(self, context: str) -> dict[str, Sequence[Row]]:
        left, right, classes = map(self._list, ("leftProperties", "rightProperties", "classes"))
        if any(term[0] != "<" for term in (*left, *right)) or any(x[0] == "_" for x in classes):
            raise MalformedError("its properties must be IRIs, and its classes IRIs or literals.")
        values = self._values("constrainingValue")
        texts = [ntriples.plain_text(value) for value in values if value[0] == '"']
        numbers = [text.lstrip("+") for text in texts if re.fullmatch(r"\+?[0-9]{1,99}", text)]
        numbers = ["1"] if self._key == "mandatoryandnonrepeatableproperties" else numbers
        tags = [x.lower() for x in texts if re.fullmatch("[A-Za-z]+(-[A-Za-z0-9]+)*", x)]
        if not self._key.startswith("languagetag"):
            tags = []
        elif len(tags) != 1:
            raise MalformedError(f"{self._element} needs {_NEEDS['tag']}.")
        if self._key in ("equivalentproperties", "disjointproperties"):
            left = list(dict.fromkeys((*left, *right)))
        classes = [] if tags else classes
        classes = classes or (values if "value" in self._key or self._key == "enumeration" else [])
        is_everywhere = context in (EVERYTHING, f"<{OWL}Thing>")
        bounds = self._bounds()
        return {
            "context": [(context,)] * (not is_everywhere),
            "everywhere": [()] * is_everywhere,
            "bare": [()] * (not (left or right or classes or values)),
            "individual": [(context,)] * (not is_everywhere),
            "left": [(x,) for x in left],
            "right": [(x,) for x in right],
            "class": [(x,) for x in classes],
            "unqualified": [()] * (not classes and not tags),
            "pair": list(combinations(classes if self._key in _ON_CLASSES else left, 2)),
            "step": [(n, x, n + 1) for n, x in enumerate(left)],
            "last": [(len(left),)],
            "number": [
                (ntriples.integer(int(x)), min(int(x), _MOST)) for x in numbers if not numbers[1:]
            ],
            "tag": [(ntriples.literal(x),) for x in tags],
            "pattern": [(ntriples.literal(x),) for x in texts if not texts[1:] and not self._test],
            "bound": bounds,
            "test": [(x,) for x in dict.fromkeys((self._test, *(x for x, _ in bounds))) if x],
            "lefts": self._in_words(map(self._names.short, left)),
            "classes": self._in_words(map(self._names.short, classes)),
            "which": self._in_words([*map(self._names.short, classes), *(f"@{x}" for x in tags)]),
            "bounds": self._in_words(" ".join(map(self._names.short, x)) for x in bounds),
            **self._calculation(left, right, values),
        }

    def _calculation(
        self, left: Sequence[str], right: Sequence[str], values: Sequence[str]
    ) -> dict[str, Sequence[Row]]:
        """The result is the left property, or the right one if only that stands alone."""
        result, operands = (right, left) if left[1:] else (left, right)
        function, sign = OPERATIONS.get(self._key, ("", ""))
        constants = [_limit(f"<{function}>", x) for x in values if function]
        terms = [*map(self._names.short, operands), *map(ntriples.plain_text, constants)]
        is_whole = len(result) == 1 and bool(operands) and len(terms) > bool(function)
        if constants[1:] or any(x[0] != '"' for x in constants):
            raise MalformedError(f"{self._element} takes at most one number as its value.")
        return {
            "operation": [(ntriples.literal(function),)] * bool(function),
            "result": [(x,) for x in result if is_whole],
            "operand": [(n, x, n + 1) for n, x in enumerate(operands)],
            "operands": [(len(operands),)],
            "constant": [(x,) for x in constants],
            "no_constant": [()] * (not constants),
            "formula": [(ntriples.literal(f" {sign} ".join(terms)),)],
        }

    def _bounds(self) -> list[tuple[str, str]]:
        """Its own, and for a negative range those of the constraints that it is related to."""
        related = f"<{VALIDATRR}relatedTo>"
        others = (
            *self._graph.objects(self._node, related),
            *self._graph.subjects(related, self._node),
        )
        readers = [
            self,
            *(_Reader(self._graph, x, self._names, {}) for x in others if self._is_negative),
        ]
        found = set()
        for reader in readers:
            if not reader._test or len(limits := reader._values("constrainingValue")) != 1:
                return []
            found.add((reader._test, _limit(reader._test, limits[0])))
        return sorted(found)

    def _in_words(self, terms: Iterator[str] | Sequence[str]) -> list[Row]:
        return [(ntriples.literal(", ".join(terms)),)]

    def _values(self, name: str) -> list[str]:
        return self._graph.objects(self._node, *rdfcv(name))

    def _list(self, name: str) -> list[str]:
        """One term can stand for a list of one."""
        found: list[str] = []
        for value in self._values(name):
            is_list = value == NIL or self._graph.objects(value, FIRST)
            if (members := self._graph.members(value) if is_list else [value]) is None:
                raise MalformedError(f"its rdfcv:{name} is no well-formed list.")
            found += members
        return found


def _limit(test: str, value: str) -> str:
    """The vocabulary types every constraining value as a string, numbers too."""
    if value[0] != '"':
        return value
    text, is_string = ntriples.plain_text(value), ntriples.datatype_of(value) == f"{XSD}string"
    if name_of(test) == "whiteSpace" and text not in ("preserve", "replace", "collapse"):
        raise MalformedError("xsd:whiteSpace needs preserve, replace or collapse as its value.")
    if name_of(test) in ("pattern", "whiteSpace") or test.startswith(FN, 1):
        return ntriples.literal(text)
    if name_of(test) in ON_NUMBERS and not re.fullmatch("[0-9]+", text):
        raise MalformedError(f"xsd:{name_of(test)} needs {_NEEDS['number']}.")
    is_number = is_string and re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?", text)
    return ntriples.literal(text, f"{XSD}decimal") if is_number else value
