"""Shapes as rows of the tables that the rules in rules/shacl/ read."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from .. import ntriples
from ..language import Number, Rdf, Term
from . import vocabulary as words
from .layers import Layer, layers_of, with_recursion_on_top
from .paths import moves
from .syntax import Constraint, Shape

HIGHEST_COUNT = 1_000_000_000
"""No node has this many values, so it stands for every higher count."""
MOST_SHARING = 8
"""A property that is the path of more shapes than this is a common one."""

TABLE = "sh_"
"""How the tables are named in rules/shacl/."""
PREFIX = "shacl_"
"""Keeps the predicates of rules/shacl/ apart from those of a profile."""

Row = tuple[Term, ...]
_Entry = tuple[object, ...]
"""The name of a table, and a row of terms and numbers."""

_TARGETS = {
    "targetNode": "target_node",
    "targetClass": "target_class",
    "targetSubjectsOf": "target_subjects_of",
    "targetObjectsOf": "target_objects_of",
}
_NESTED = ("node", "property", "not", *words.SHAPE_LISTS, *words.QUALIFIED)


class Tables:
    def __init__(
        self,
        shapes: Mapping[str, Shape],
        tested: Iterable[str] = (),
        *,
        has_semantics: bool = False,
    ) -> None:
        """`tested`: shapes of which it must be known whether their focus nodes conform."""
        self.rows: dict[str, dict[Row, None]] = {}
        self.used = _in_use(shapes)
        """The shapes that some target leads to."""
        self.layers = (with_recursion_on_top if has_semantics else layers_of)(self.used)
        self.top = max((layer.number for layer in self.layers.values()), default=0)
        self._states, self._hosts = count(), _hosts(self.used)
        self._paths = Counter(x.path for x in self.used.values() if isinstance(x.path, Rdf))
        tested = _tested(self.used, tested)
        for shape in self.used.values():
            self.add(*self._nodes(shape))
            layer = self.layers[shape.term]
            for x in shape.constraints:
                if x.kind not in _NESTED:
                    self.add(*_plain(x))
                elif layer.is_circular:
                    self.add(*_circular(x), layer=layer)
                elif x.kind != "property" or shape.term in tested:
                    self.add(*_nested(x), layer=layer)
                if shape.term in tested:
                    self.add(("tested", x.number, x.shape))
                is_property = x.kind == "property"
                self.add(
                    ("property", x.shape, *x.inner)
                    if is_property
                    else ("reported", x.number, x.shape)
                )

    def add(self, *entries: _Entry, layer: Layer | None = None) -> None:
        for name, *values in entries:
            row = tuple(Number(x) if isinstance(x, int) else Rdf(str(x)) for x in values)
            table = f"sh_{name}_{layer.number}" if layer else f"sh_{name}"
            self.rows.setdefault(table, {})[row] = None

    def _nodes(self, shape: Shape) -> Iterator[_Entry]:
        for kind, value in shape.targets:
            if kind in _TARGETS:
                yield _TARGETS[kind], shape.term, value
            if kind == "targetClass":
                yield "named_class", value
        yield "host", shape.term, self._hosts[shape.term]
        for inner in (x for each in shape.constraints for x in each.inner):
            if self._hosts[inner] == inner and self.used[inner].constraints:
                yield "refers_to", shape.term, inner
        if not shape.constraints:
            return
        if shape.path is None:
            yield "node_shape", shape.term
        elif isinstance(shape.path, Rdf):
            is_common = self._paths[shape.path] > MOST_SHARING
            yield "common_predicate" if is_common else "predicate", shape.term, shape.path.text
        else:
            start, end = next(self._states), next(self._states)
            yield "path", shape.term, start, end
            for kind, state, link, following in moves(shape.path, start, end, self._states):
                yield (kind, state, link.text, following) if link else (kind, state, following)


def _in_use(shapes: Mapping[str, Shape]) -> dict[str, Shape]:
    waiting, found = [x for x in shapes.values() if x.targets], {}
    for shape in waiting:
        if shape.term not in found:
            found[shape.term] = shape
            waiting += (shapes[x] for each in shape.constraints for x in each.inner)
    return found


def _hosts(shapes: dict[str, Shape]) -> dict[str, str]:
    """For each shape, the outermost that applies to the same nodes. `shapes` has that first."""
    referring: dict[str, set[str]] = {term: set() for term in shapes}
    for constraint in (x for shape in shapes.values() for x in shape.constraints):
        for inner in constraint.inner:
            referring[inner].add(constraint.shape)
    hosts: dict[str, str] = {}
    for term, shape in shapes.items():
        outer = min(referring[term], default=term)
        is_part = len(referring[term]) == 1 and not shape.targets and not shapes[outer].path
        hosts[term] = hosts[outer] if is_part else term
    return hosts


def _tested(shapes: dict[str, Shape], asked: Iterable[str]) -> set[str]:
    """The shapes of which another must know whether a node conforms."""
    constraints = (x for shape in shapes.values() for x in shape.constraints)
    waiting = [*asked, *(inner for x in constraints if x.kind != "property" for inner in x.inner)]
    found: set[str] = set()
    for term in waiting:
        if term not in found:
            found.add(term)
            waiting += (inner for x in shapes[term].constraints for inner in x.inner)
    return found


def _plain(constraint: Constraint) -> Iterator[_Entry]:
    kind, terms, own = constraint.kind, constraint.terms, (constraint.number, constraint.shape)
    match kind:
        case "class":
            yield from (("class", *own, *terms), ("named_class", *terms))
        case "equals" | "disjoint":
            yield kind, *own, *terms
        case "hasValue":
            yield "has_value", *own, *terms
        case "minCount" if constraint.count == 1:
            yield "required", *own
        case "minCount" | "maxCount" if (kind, constraint.count) != ("minCount", 0):
            yield from ((f"{kind[:3]}_count", *own, _capped(constraint)), ("counts", *own))
        case "lessThan" | "lessThanOrEquals":
            yield "before", *own, ntriples.literal(words.ORDERS[kind]), *terms
        case "uniqueLang":
            yield "unique_lang", *own
        case "in" | "closed":
            yield kind, *own
            yield from (("member", constraint.number, term) for term in terms)
        case _ if kind in words.TESTS:
            parameters = [str(constraint.count)] if kind in words.LENGTHS else terms
            yield "test", *own, ntriples.literal("\t".join((kind, *parameters)))


def _nested(constraint: Constraint) -> Iterator[_Entry]:
    number, inner, own = constraint.number, constraint.inner, (constraint.number, constraint.shape)
    match constraint.kind:
        case "node" | "property" | "and":
            yield from (("all", *own, x) for x in inner)
        case "or" | "xone" if not inner:
            yield "never", *own
        case "or":
            yield "or", *own, len(inner)
            yield from (("option", number, n, n + 1, x) for n, x in enumerate(inner))
        case "xone":
            yield from (("xone", *own, n, x) for n, x in enumerate(inner, 1))
        case "not":
            yield "not", *own, *inner
        case _:
            yield "qualified", *own, *inner, *_bounds(constraint)


def _circular(constraint: Constraint) -> Iterator[_Entry]:
    number, inner, own = constraint.number, constraint.inner, (constraint.number, constraint.shape)
    least, most = _bounds(constraint)
    yield "bounds", number, least, most, least if most == HIGHEST_COUNT else most + 1
    yield from (("involved", shape) for shape in inner)
    if constraint.kind in words.QUALIFIED:
        yield "on_node", *own, *inner
    else:
        yield "on_value", *own, len(inner)
        yield from (("case", number, n, x) for n, x in enumerate(inner, 1))


def _bounds(constraint: Constraint) -> tuple[int, int]:
    """How many of its cases must conform, and how many may."""
    return {
        "not": (0, 0),
        "or": (1, HIGHEST_COUNT),
        "xone": (1, 1),
        "qualifiedMinCount": (_capped(constraint), HIGHEST_COUNT),
        "qualifiedMaxCount": (0, _capped(constraint)),
    }.get(constraint.kind, (len(constraint.inner), HIGHEST_COUNT))


def _capped(constraint: Constraint) -> int:
    return min(constraint.count, HIGHEST_COUNT)
