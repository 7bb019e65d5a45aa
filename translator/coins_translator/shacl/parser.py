"""From a shapes graph to shapes. Whatever is malformed or not supported is refused by name."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NoReturn

from .. import ntriples
from ..errors import did_you_mean
from ..ntriples import OWL, RDFS, XSD
from . import vocabulary as words
from .graph import FIRST, TYPE, ShapesGraph, local_name, sh
from .paths import read_path
from .syntax import VIOLATION, Constraint, Shape, Shapes

_TRUE, _FALSE = (ntriples.literal(text, f"{XSD}boolean") for text in ("true", "false"))
_WHOLE = re.compile(
    rf'"\+?0*([0-9]+)"\^\^<{re.escape(XSD)}(?:\w*[iI]nteger|\w*(?:[iI]nt|[lL]ong|[sS]hort|[bB]yte))>'
)


def read_shapes(graph: ShapesGraph) -> Shapes:
    return _Parser(graph).shapes()


class _Parser:
    def __init__(self, graph: ShapesGraph) -> None:
        self._graph, self._result = graph, Shapes(prefixes=graph.prefixes)
        self._declared = {x: graph.instances(sh(x)) for x in ("NodeShape", "PropertyShape")}
        self._classes = graph.instances(f"<{RDFS}Class>", f"<{OWL}Class>")
        self._components = self._own_components()

    def shapes(self) -> Shapes:
        graph, found = self._graph, self._result.by_term
        waiting = [node for node in sorted(graph.about, key=_order) if self._is_shape(node)]
        for node in waiting:
            if node not in found:
                try:
                    found[node] = self._shape(node)
                except RecursionError:
                    graph.refuse(node, "its sh:path is nested too deeply.")
                waiting += (x for each in found[node].constraints for x in self._named_by(each))
        for node in sorted(graph.about.keys() - found.keys(), key=_order):
            for name, hint in self._misspelt(node):
                self._warn(node, f"is no shape, and has the unknown term sh:{name}.{hint}")
        return self._result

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
        shape = Shape(node, graph.files[node], owner=graph.owner(node), is_part=self._is_part(node))
        if not self._is_active(node):
            return shape
        if node not in graph.about and node[0] == "<":
            self._warn(node, "is used as a shape, but not described, so everything conforms to it.")
        self._check_features(node)
        start, severity = graph.value(node, "path"), graph.value(node, "severity")
        self._check_path(node, has_path=start is not None)
        return replace(
            shape,
            path=read_path(graph, node, start) if start else None,
            targets=tuple(self._targets(node)),
            constraints=tuple(self._constraints(node)),
            severity=self._iri(node, "severity", severity) if severity else VIOLATION,
            messages=self._messages(node),
        )

    def _is_part(self, node: str) -> bool:
        """Of a shape that is deactivated too."""
        links = (*map(sh, ("node", "property", "not", "qualifiedValueShape")), FIRST)
        return any(self._graph.subjects(link, node) for link in links)

    def _is_active(self, node: str) -> bool:
        if (value := self._graph.value(node, "deactivated")) not in (None, _TRUE, _FALSE):
            self._wrong(node, "deactivated", "true or false", value or "")
        return value != _TRUE

    def _misspelt(self, node: str) -> Iterator[tuple[str, str]]:
        graph = self._graph
        used = (
            (graph.about.get(node, ()), words.PROPERTIES),
            (graph.objects(node, TYPE), words.CLASSES),
        )
        for terms, known in used:
            for name in filter(None, map(local_name, terms)):
                if name not in known:
                    yield name, did_you_mean(name, known).replace("mean ", "mean sh:")

    def _check_features(self, node: str) -> None:
        graph = self._graph
        for name, hint in self._misspelt(node):
            graph.refuse(node, f"sh:{name} is not a term of SHACL 1.0.{hint}")
        names = list(filter(None, map(local_name, graph.about.get(node, ()))))
        for name in names:
            if name in words.UNSUPPORTED:
                graph.refuse(node, f"sh:{name}, of {words.UNSUPPORTED[name]}, is not supported.")
            if name not in words.OF_SHAPES and name not in words.BESIDE_CONSTRAINTS:
                graph.refuse(node, f"sh:{name} is not a property of a shape.")
            if (needed := words.COMPANIONS.get(name)) and set(needed).isdisjoint(names):
                others = " or ".join(f"sh:{other}" for other in needed)
                self._warn(node, f"has sh:{name} without {others}, so it has no effect.")
        for link in graph.about.get(node, ()):
            if link.startswith(words.DASH) and link[len(words.DASH) : -1] not in words.DASH_FORMS:
                self._warn(node, f"has {graph.name(link)}, and the terms of DASH are not checked.")
        for component, parameters in self._components.items():
            if all(graph.objects(node, parameter) for parameter in parameters):
                graph.refuse(
                    node,
                    f"it uses {graph.name(component)}, and a constraint component of one's own is "
                    "not supported. Write it with sh:sparql.",
                )

    def _own_components(self) -> dict[str, list[str]]:
        """The parameters that a shape must have to use each."""
        graph = self._graph
        found = {
            component: [
                path
                for parameter in graph.values(component, "parameter")
                if _TRUE not in graph.values(parameter, "optional")
                for path in graph.values(parameter, "path")
            ]
            for component in sorted(graph.instances(sh("ConstraintComponent")))
            if not local_name(component)
        }
        return {component: paths for component, paths in found.items() if paths}

    def _check_path(self, node: str, *, has_path: bool) -> None:
        graph = self._graph
        if has_path and node in self._declared["NodeShape"]:
            graph.refuse(node, "a sh:NodeShape cannot have a sh:path.")
        if not has_path and node in self._declared["PropertyShape"]:
            graph.refuse(node, "a sh:PropertyShape needs a sh:path.")
        for name in () if has_path else words.NEEDING_A_PATH:
            if graph.values(node, name):
                graph.refuse(node, f"sh:{name} is for property shapes, and this has no sh:path.")

    def _targets(self, node: str) -> Iterator[tuple[str, str]]:
        for name in words.TARGETS:
            for value in self._graph.values(node, name):
                if name == "targetNode" and value[0] == "_":
                    self._wrong(node, name, "an IRI or a literal", value)
                yield name, value if name == "targetNode" else self._iri(node, name, value)
        if node in self._classes and any(node in each for each in self._declared.values()):
            if node[0] != "<":
                self._graph.refuse(node, "a shape that is a class needs an IRI.")
            yield "targetClass", node

    def _messages(self, node: str) -> tuple[str, ...]:
        for message in (found := self._graph.values(node, "message")):
            if message[0] != '"' or message[-1] == ">":
                self._wrong(node, "message", "a string", message)
        return tuple(sorted(found))

    def _constraints(self, node: str) -> Iterator[Constraint]:
        graph = self._graph
        for name in (*words.SINGLE, *words.REPEATABLE):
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
                self._wrong(node, name, f"one of sh:{', sh:'.join(words.NODE_KINDS)}", value)
            case _ if name in words.RANGES and value[0] != '"':
                self._wrong(node, name, "a literal", value)
            case "minCount" | "maxCount" | "minLength" | "maxLength":
                return replace(plain, count=self._count(node, name, value))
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
                count, inner = self._count(node, name, value), self._qualified(node)
                terms = tuple(graph.values(node, "qualifiedValueShape"))
                return replace(plain, terms=terms, count=count, inner=(inner,)) if inner else None
            case "sparql":
                if value[0] == '"':
                    self._wrong(node, name, "a node with sh:select", value)
                is_active = self._is_active(value)
                return replace(plain, messages=self._messages(value)) if is_active else None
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
                self._wrong(node, name, "a shape", value)
            has_path = bool(graph.values(value, "path"))
            if name == "property" and not has_path and self._is_active(value):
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
            self._warn(node, f'has "1" for sh:{name}, and SHACL takes only true as true.')
        elif value != ntriples.literal("0", f"{XSD}boolean"):
            self._wrong(node, name, "true or false", value or "")
        return False

    def _count(self, node: str, name: str, value: str) -> int:
        if not (found := _WHOLE.fullmatch(value)):
            self._wrong(node, name, "an integer from 0 up", value)
        if len(found[1]) > 100:
            self._wrong(node, name, "an integer of at most 100 digits", value)
        return int(found[1])

    def _iri(self, node: str, name: str, value: str) -> str:
        return value if value[0] == "<" else self._wrong(node, name, "an IRI", value)

    def _string(self, node: str, name: str, value: str) -> str:
        return value if value[0] == value[-1] == '"' else self._wrong(node, name, "a string", value)

    def _wrong(self, node: str, name: str, wanted: str, value: str) -> NoReturn:
        found = "a blank node or a list" if value[0] == "_" else self._graph.name(value)
        self._graph.refuse(node, f"sh:{name} needs {wanted}, not {found}.")

    def _warn(self, node: str, remark: str) -> None:
        warning = "idle-constraint", self._graph.files[node], f"{self._graph.name(node)} {remark}"
        if warning not in self._result.warnings:
            self._result.warnings.append(warning)


def _order(term: str) -> tuple[str, int, str]:
    """IRIs by name, then blank nodes by number."""
    return term[0], len(term) * (term[0] == "_"), term
