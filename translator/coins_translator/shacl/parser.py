"""From a shapes graph to shapes. Whatever is malformed or not supported is refused by name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from .. import ntriples
from ..dependencies import reachable
from ..errors import RuleError
from ..ntriples import OWL, RDFS, XSD
from . import vocabulary as words
from .graph import FIRST, TYPE, ShapesGraph, local_name, sh
from .parameters import annotations_of, arguments_at, own_components, validator_of
from .paths import read_path
from .spelling import unknown_terms
from .syntax import VIOLATION, Constraint, Remark, Shape, Shapes

_TRUE, _FALSE = (ntriples.literal(text, f"{XSD}boolean") for text in ("true", "false"))
_TO_PARTS = {
    FIRST,
    *map(sh, ("node", "property", "not", "qualifiedValueShape", "condition", "filterShape")),
}


def read_shapes(graph: ShapesGraph) -> Shapes:
    return _Parser(graph).shapes()


class _Parser:
    def __init__(self, graph: ShapesGraph) -> None:
        self._graph, self._result = graph, Shapes(prefixes=graph.prefixes)
        self._declared = {x: graph.instances(sh(x)) for x in ("NodeShape", "PropertyShape")}
        self._classes = graph.instances(f"<{RDFS}Class>", f"<{OWL}Class>")
        both = graph.instances(sh("ShapeClass"))
        self._classes |= both
        self._declared["NodeShape"] |= both
        self._components = own_components(graph)

    def shapes(self) -> Shapes:
        graph, found = self._graph, self._result.by_term
        waiting = [node for node in sorted(graph.about, key=_order) if self._is_shape(node)]
        asked = [
            shape
            for node in graph.about
            for name, values in (
                ("condition", graph.conditions(node)),
                ("filterShape", graph.values(node, "filterShape")),
            )
            for shape in self._shapes(node, name, values)
        ]
        waiting += asked
        errors: dict[str, RuleError] = {}
        for node in waiting:
            if node not in found:
                known = len(self._result.constraints)
                try:
                    found[node] = self._shape(node)
                except RuleError as error:
                    del self._result.constraints[known:]
                    found[node], errors[node] = Shape(node, graph.files[node]), error
                waiting += (x for each in found[node].constraints for x in self._named_by(each))
        if errors:
            self._refuse_if_used(errors, asked)
        self._result.remarks += unknown_terms(graph)
        return self._result

    def _refuse_if_used(self, errors: Mapping[str, RuleError], asked: Sequence[str]) -> None:
        """What is wrong in a shape that no target leads to changes no verdict, and is a warning."""
        graph, shapes = self._graph, self._result.by_term
        kinds = (*words.TARGETS, "target")
        targeting = [
            x for x in shapes if x in self._classes or any(graph.values(x, y) for y in kinds)
        ]
        links = {x: [z for y in shape.constraints for z in y.inner] for x, shape in shapes.items()}
        used = reachable(links, (*targeting, *asked))
        for node, error in errors.items():
            if node in used or not targeting:
                raise error
            self._warn(
                node,
                "unused",
                problem=str(error).partition(f"{graph.files[node]}: ")[2] or str(error),
            )

    def _named_by(self, constraint: Constraint) -> Iterator[str]:
        for inner in constraint.inner:
            if (known := self._result.by_term.get(inner)) and known.is_helper:
                yield from (x for each in known.constraints for x in each.inner)
            yield inner

    def _is_shape(self, node: str) -> bool:
        """The parameters of a component look like shapes, but validate no data."""
        names = set(map(local_name, self._graph.about[node]))
        is_declared = any(node in each for each in self._declared.values())
        is_parameter = bool(self._graph.subjects(sh("parameter"), node))
        return not is_parameter and (is_declared or not words.OF_SHAPES.isdisjoint(names))

    def _shape(self, node: str) -> Shape:
        graph = self._graph
        is_part = not _TO_PARTS.isdisjoint(graph.links_to(node))
        shape = Shape(node, graph.files[node], owner=graph.owner(node), is_part=is_part)
        if not graph.is_active(node):
            return shape
        if node not in graph.about and node[0] == "<":
            self._warn(node, "undescribed")
        self._check_features(node)
        start, severity = graph.value(node, "path"), graph.value(node, "severity")
        self._check_path(node, has_path=start is not None)
        targets = tuple(self._targets(node))
        if graph.values(node, "rule") and not targets:
            self._warn(node, "rule-without-target")
        return replace(
            shape,
            path=read_path(graph, node, start) if start else None,
            targets=targets,
            constraints=(*self._constraints(node), *self._of_components(node)),
            severity=self._iri(node, "severity", severity) if severity else VIOLATION,
            messages=self._messages(node),
        )

    def _check_features(self, node: str) -> None:
        graph = self._graph
        names = list(filter(None, map(local_name, graph.about.get(node, ()))))
        for name in names:
            if name in words.UNSUPPORTED:
                graph.refuse(node, f"sh:{name}, of {words.UNSUPPORTED[name]}, is not supported.")
            is_of_shapes = name in words.OF_SHAPES or name in words.BESIDE_CONSTRAINTS
            if name in words.PROPERTIES and not is_of_shapes and self._is_only_a_shape(node):
                self._warn(node, "misplaced", term=f"sh:{name}")
            if (needed := words.COMPANIONS.get(name)) and set(needed).isdisjoint(names):
                others = " | ".join(f"sh:{other}" for other in needed)
                self._warn(node, "alone", term=f"sh:{name}", others=others)
        for link in graph.about.get(node, ()):
            is_dash = (
                link.startswith(words.DASH) and link[len(words.DASH) : -1] not in words.DASH_FORMS
            )
            if is_dash and link not in graph.about and not graph.subjects(sh("path"), link):
                self._warn(node, "dash", is_unchecked=True, term=graph.name(link))

    def _is_only_a_shape(self, node: str) -> bool:
        """A node can also be a query, a rule, a function or the like, and have their properties."""
        graph = self._graph
        kinds = set(map(local_name, graph.objects(node, TYPE))) - {None, *words.SHAPE_CLASSES}
        links = set(map(local_name, graph.links_to(node)))
        return (
            not kinds
            and links.isdisjoint(words.HOLDING_QUERIES)
            and not graph.values(node, "parameter")
        )

    def _of_components(self, node: str) -> Iterator[Constraint]:
        """The constraints of the user's own components. The shape's messages come first in them."""
        graph = self._graph
        for link in graph.about.get(node, ()):
            for component, parameters in self._components.get(link, {}).items():
                for arguments in arguments_at(graph, node, parameters):
                    has_path = bool(graph.values(node, "path"))
                    if not (query := validator_of(graph, component, has_path=has_path)):
                        self._warn(
                            node, "no-validator", is_unchecked=True, component=graph.name(component)
                        )
                    elif graph.is_active(query) and graph.is_active(component):
                        main = next(x.variable for x in parameters if x.path == link)
                        messages = next(
                            filter(None, map(self._messages, (node, query, component))), ()
                        )
                        constraint = Constraint(
                            0,
                            node,
                            "component",
                            (arguments[main],),
                            messages=messages,
                            query=query,
                            annotations=tuple(annotations_of(graph, query)),
                            declared=component,
                            name=graph.name(link),
                            arguments=tuple(arguments.items()),
                        )
                        yield self._numbered(constraint)

    def _check_path(self, node: str, *, has_path: bool) -> None:
        graph = self._graph
        if has_path and node in self._declared["NodeShape"]:
            graph.refuse(node, "a sh:NodeShape cannot have a sh:path.")
        if not has_path and node in self._declared["PropertyShape"]:
            graph.refuse(node, "a sh:PropertyShape needs a sh:path.")
        if graph.values(node, "values") and (graph.value(node, "path") or "_")[0] != "<":
            graph.refuse(node, "sh:values needs a sh:path that is an IRI.")
        for name in () if has_path else words.NEEDING_A_PATH:
            if graph.values(node, name):
                graph.refuse(node, f"sh:{name} is for property shapes, and this has no sh:path.")

    def _targets(self, node: str) -> Iterator[tuple[str, str]]:
        for name in words.TARGETS:
            for value in self._graph.values(node, name):
                if name == "targetNode" and value[0] == "_":
                    self._graph.refuse_value(node, name, "an IRI or a literal", value)
                yield name, value if name == "targetNode" else self._iri(node, name, value)
        yield from (
            ("target", x) for x in self._graph.values(node, "target") if self._is_query(node, x)
        )
        if node in self._classes and any(node in each for each in self._declared.values()):
            if node[0] != "<":
                self._graph.refuse(node, "a shape that is a class needs an IRI.")
            yield "targetClass", node

    def _is_query(self, node: str, target: str) -> bool:
        """Whether a target has a query, or a type with one. Any other gets a warning."""
        graph = self._graph
        if target[0] == '"':
            graph.refuse_value(node, "target", "a node with sh:select, or of a target type", target)
        holders = target, *graph.objects(target, TYPE)
        if any(graph.values(x, "select") for x in holders):
            return True
        if sh("SPARQLTarget") in holders or any(graph.values(x, "jsFunctionName") for x in holders):
            graph.refuse(node, "a value of sh:target needs a sh:select. SHACL-JS is not supported.")
        self._warn(node, "unknown-target", is_unchecked=True, target=graph.name(holders[-1]))
        return False

    def _messages(self, node: str) -> tuple[str, ...]:
        for message in (found := self._graph.values(node, "message")):
            if message[0] != '"':
                self._graph.refuse_value(node, "message", "a string", message)
        return tuple(sorted(found))

    def _constraints(self, node: str) -> Iterator[Constraint]:
        graph = self._graph
        own = graph.about.get(node, ())
        for name in (x for x in (*words.SINGLE, *words.REPEATABLE) if sh(x) in own):
            if name in words.SINGLE:
                graph.value(node, name)
            for value in graph.values(node, name):
                if constraint := self._constraint(Constraint(0, node, name, (value,)), value):
                    yield self._numbered(constraint)

    def _numbered(self, constraint: Constraint) -> Constraint:
        known = self._result.constraints
        known.append(replace(constraint, number=len(known)))
        return known[-1]

    def _constraint(self, plain: Constraint, value: str) -> Constraint | None:
        graph, node, name = self._graph, plain.shape, plain.kind
        match name:
            case "class" | "datatype" | "equals" | "disjoint" | "lessThan" | "lessThanOrEquals":
                self._iri(node, name, value)
            case "nodeKind" if local_name(value) not in words.NODE_KINDS:
                self._graph.refuse_value(
                    node, name, f"one of sh:{', sh:'.join(words.NODE_KINDS)}", value
                )
            case _ if name in words.RANGES and value[0] != '"':
                self._graph.refuse_value(node, name, "a literal", value)
            case "minCount" | "maxCount" | "minLength" | "maxLength":
                return replace(plain, count=graph.count(node, name) or 0)
            case "pattern":
                flags = self._string(node, "flags", graph.value(node, "flags") or '""')
                return replace(plain, terms=(self._string(node, name, value), flags))
            case "in":
                return replace(plain, terms=graph.members(node, name, value))
            case "languageIn":
                ranges = graph.members(node, name, value)
                return replace(plain, terms=tuple(self._string(node, name, x) for x in ranges))
            case "uniqueLang":
                return plain if self._is_true(node, name) else None
            case "closed":
                allowed = tuple(dict.fromkeys(self._allowed(node)))
                return replace(plain, terms=allowed) if self._is_true(node, name) else None
            case "node" | "property" | "not":
                return replace(plain, inner=self._shapes(node, name, [value]))
            case "and" | "or" | "xone":
                return replace(
                    plain, inner=self._shapes(node, name, graph.members(node, name, value))
                )
            case "qualifiedMinCount" | "qualifiedMaxCount":
                count, inner = graph.count(node, name) or 0, self._qualified(node)
                terms = tuple(graph.values(node, "qualifiedValueShape"))
                return replace(plain, terms=terms, count=count, inner=(inner,)) if inner else None
            case "sparql":
                if not graph.is_active(value):
                    return None
                if not graph.values(value, "select"):
                    graph.refuse(node, "a value of sh:sparql needs a sh:select, with a string.")
                annotations = tuple(annotations_of(graph, value))
                return replace(
                    plain, messages=self._messages(value), query=value, annotations=annotations
                )
            case "expression":
                return replace(plain, messages=self._messages(value), query=value)
        return plain

    def _allowed(self, node: str) -> Iterator[str]:
        graph = self._graph
        for inner in graph.values(node, "property"):
            yield from (path for path in graph.values(inner, "path") if path[0] == "<")
        if ignored := graph.value(node, "ignoredProperties"):
            for member in graph.members(node, "ignoredProperties", ignored):
                yield self._iri(node, "ignoredProperties", member)

    def _shapes(self, node: str, name: str, values: Sequence[str]) -> tuple[str, ...]:
        graph = self._graph
        for value in values:
            if value[0] == '"':
                self._graph.refuse_value(node, name, "a shape", value)
            has_path = bool(graph.values(value, "path"))
            if name == "property" and not has_path and graph.is_active(value):
                graph.refuse(value, "a value of sh:property needs a sh:path.")
            if name == "node" and has_path:
                graph.refuse(value, "a value of sh:node cannot have a sh:path. Use sh:property.")
        return tuple(values)

    def _qualified(self, node: str) -> str | None:
        """The shape whose conforming values count. Ruling out its siblings takes a new one."""
        graph, name = self._graph, "qualifiedValueShape"
        if not (value := graph.value(node, name)):
            return None
        self._shapes(node, name, [value])
        if not self._is_true(node, "qualifiedValueShapesDisjoint"):
            return value
        siblings = dict.fromkeys(
            sibling
            for parent in graph.subjects(sh("property"), node)
            for other in graph.values(parent, "property")
            for sibling in self._shapes(other, name, graph.values(other, name))
            if sibling != value
        )
        helper = f"_:apart{len(self._result.constraints)}"
        parts = ("node", value), *(("not", sibling) for sibling in siblings)
        own = (self._numbered(Constraint(0, helper, kind, (x,), (x,))) for kind, x in parts)
        self._result.by_term[helper] = Shape(
            helper, graph.files[node], constraints=tuple(own), is_part=True, is_helper=True
        )
        return helper

    def _is_true(self, node: str, name: str) -> bool:
        if (value := self._graph.value(node, name)) in (None, _TRUE, _FALSE):
            return value == _TRUE
        if value == ntriples.literal("1", f"{XSD}boolean"):
            self._warn(node, "one-for-true", term=f"sh:{name}")
        elif value != ntriples.literal("0", f"{XSD}boolean"):
            self._graph.refuse_value(node, name, "true or false", value or "")
        return False

    def _iri(self, node: str, name: str, value: str) -> str:
        return value if value[0] == "<" else self._graph.refuse_value(node, name, "an IRI", value)

    def _string(self, node: str, name: str, value: str) -> str:
        return (
            value
            if value[0] == value[-1] == '"'
            else self._graph.refuse_value(node, name, "a string", value)
        )

    def _warn(self, node: str, key: str, *, is_unchecked: bool = False, **fields: str) -> None:
        fields["shape"] = self._graph.name(node)
        remark = Remark("idle-constraint", self._graph.files[node], key, fields, is_unchecked)
        if remark not in self._result.remarks:
            self._result.remarks.append(remark)


def _order(term: str) -> tuple[str, int, str]:
    """IRIs by name, then blank nodes by number."""
    return term[0], len(term) * (term[0] == "_"), term
