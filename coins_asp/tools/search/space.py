"""The graphs within a bound: their terms, and the triples that they choose from."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from coins_translator import ntriples
from coins_translator.language import Rule

from ...rdf.dataset import Dataset, Document, Terms
from . import sorts as owl
from .bound import BASE, Bound
from .extent import Extent
from .sorts import FIRST, GROUPS, LISTS, MEMBERS, NIL, REST, TYPE, Shape
from .vocabulary import vocabulary_of

GRAPHS = ("library", "model")
_IN_MODEL, _IN_LIBRARY = "_:individual", "_:class"
_LITERALS = (ntriples.integer(1), ntriples.literal("a"), ntriples.literal("a", language="en"))


class Statement(NamedTuple):
    graph: str
    subject: str
    predicate: str
    value: str


@dataclass(frozen=True)
class Space:
    bound: Bound
    sorts: Mapping[str, Sequence[str]]
    shapes: Sequence[Shape]

    @classmethod
    def of(cls, bound: Bound, rules: Iterable[Rule], auxiliary: Collection[str] = ()) -> "Space":
        """No graph uses the auxiliary terms."""
        words = vocabulary_of(rules, auxiliary)
        sorts = _sorts(bound, words)
        wanted = list(_shapes(words, sorts))
        if not any(shape.part == "demand" for shape in wanted):
            sorts["restriction"] = []

        def filled(names: Iterable[str]) -> tuple[str, ...]:
            return tuple(name for name in names if sorts.get(name, [name]))

        possible = (Shape(filled(s), p, filled(o), part) for s, p, o, part in wanted)
        kept = [x for x in possible if x.subjects and x.objects and filled([x.predicate])]
        used = {name for x in kept for name in (*x.subjects, x.predicate, *x.objects)}
        return cls(bound, {name: terms for name, terms in sorts.items() if name in used}, kept)

    def terms(self, *names: str) -> list[str]:
        return [term for name in names for term in self.sorts.get(name, [name])]

    def extent(self) -> Extent:
        alike = defaultdict(list)
        for shape in self.shapes:
            alike[shape.subjects, shape.objects].append(shape.predicate)
        rows = [(subjects, tuple(x), objects) for (subjects, objects), x in alike.items()]
        return Extent(self.bound.triples, not self.bound.ill_formed, self.sorts, rows)

    def candidates(self) -> dict[Statement, str]:
        """Each triple that a graph may state, with the part that it supplies."""
        found = {}
        for shape in self.shapes:
            columns = (shape.subjects, [shape.predicate], shape.objects)
            for row in product(GRAPHS, *(self.terms(*names) for names in columns)):
                if self._allows(statement := Statement(*row), shape):
                    found[statement] = shape.part
        return found

    def _allows(self, statement: Statement, shape: Shape) -> bool:
        """A blank node belongs to one file. A well-formed list can be numbered from its head."""
        blanks = {term for term in statement[1:] if term[0] == "_"}
        if statement.graph == "model":
            return not shape.part and blanks <= {_IN_MODEL}
        if shape.predicate == REST and statement.value != NIL and not self.bound.ill_formed:
            cells = self.terms(*shape.subjects)
            return cells.index(statement.subject) < cells.index(statement.value)
        return _IN_MODEL not in blanks


def dataset_of(statements: Collection[Statement]) -> Dataset:
    terms = Terms()

    def documents(graph: str) -> list[Document]:
        flat = [terms[term] for each in statements if each.graph == graph for term in each[1:]]
        return [Document(graph, terms, flat, {})]

    return Dataset(terms, documents("model"), documents("library"))


def _sorts(bound: Bound, words: Mapping[str, set[str]]) -> dict[str, list[str]]:
    def named(stem: str, count: int) -> list[str]:
        return [f"<{BASE}{stem}{number}>" for number in range(1, count + 1)]

    def beside(sort: str, *own: str) -> list[str]:
        return list(dict.fromkeys((*own, *sorted(words[sort]))))

    literals = beside("literal", *_LITERALS, *bound.literals)
    datatypes = (f"<{ntriples.datatype_of(literal)}>" for literal in literals)
    counts = [
        ntriples.literal(str(number), f"{ntriples.XSD}nonNegativeInteger")
        for number in range(bound.individuals + 1)
    ]
    cells = range(1, bound.members + 1)
    return {
        "class": [*beside("class", *named("C", bound.classes)), _IN_LIBRARY],
        "restriction": named("R", bound.restrictions),
        "property": beside("property", *named("p", bound.properties)),
        "individual": [*beside("individual", *named("x", bound.individuals)), _IN_MODEL],
        "literal": literals,
        "datatype": beside("datatype", *datatypes),
        "cardinality": list(dict.fromkeys([*counts, *(literals if bound.ill_formed else ())])),
        **{name: [f"_:{held}_cell{number}" for number in cells] for name, held in LISTS.items()},
    }


def _shapes(words: Mapping[str, set[str]], sorts: Mapping[str, list[str]]) -> Iterator[Shape]:
    def is_mentioned(shape: Shape) -> bool:
        return (shape.objects[0] if shape.predicate == TYPE else shape.predicate) in words["known"]

    yield Shape(("individual",), TYPE, ("class", "restriction", *sorted(words["type"])))
    yield Shape(("individual",), "property", ("individual", "literal"))
    yield from (Shape(("individual",), link, ("individual",)) for link in sorted(words["link"]))
    yield Shape(("property",), TYPE, tuple(sorted(words["kind"])))
    yield from (axioms := list(filter(is_mentioned, owl.AXIOMS)))

    yield from owl.FRAME
    yield from (demands := list(filter(is_mentioned, owl.DEMANDS)))
    if any(shape.predicate in owl.QUALIFIED for shape in demands):
        yield owl.ON_CLASS
        yield from filter(is_mentioned, [owl.ON_DATA_RANGE])

    for cell, held in LISTS.items():
        if has_group := GROUPS[cell] in words["known"] and sorts[cell]:
            yield Shape((f"_:{held}_group",), TYPE, (GROUPS[cell],), "type")
            yield Shape((f"_:{held}_group",), MEMBERS, (cell,), "members")
        if has_group or any(cell in shape.objects for shape in axioms):
            members = (held, "restriction") if held == "class" else (held,)
            yield Shape((cell,), FIRST, members, "first")
            yield Shape((cell,), REST, (cell, NIL), "rest")
