"""What takes parameters: the user's own constraint components, target types and functions."""

import re
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from .. import ntriples
from ..calls import TRUE
from .graph import ShapesGraph, local_name, sh
from .syntax import Annotation

_LOCAL_NAME = re.compile(r"[^\W\d][\w.-]*(?=>$)")


class Parameter(NamedTuple):
    path: str
    variable: str
    is_optional: bool


def parameters_of(graph: ShapesGraph, node: str) -> list[Parameter]:
    """In the order of a call: by sh:order, and else by name."""
    found = []
    for declaration in graph.values(node, "parameter"):
        path = graph.value(declaration, "path") or ""
        if not path.startswith("<") or not (variable := _variable(path)):
            graph.refuse(
                node, "a value of sh:parameter needs a sh:path, with an IRI that ends in a name."
            )
        is_optional = TRUE.text in graph.values(declaration, "optional")
        found.append((graph.order(declaration), variable, Parameter(path, variable, is_optional)))
    return [parameter for *_, parameter in sorted(found)]


def arguments_at(
    graph: ShapesGraph, node: str, parameters: list[Parameter]
) -> Iterator[dict[str, str]]:
    """Each way in which a node gives values to the parameters, by their variables."""
    given = [x for x in parameters if not x.is_optional or graph.objects(node, x.path)]
    for values in product(*(graph.objects(node, x.path) for x in given)):
        yield {x.variable: value for x, value in zip(given, values, strict=True)}


def own_components(graph: ShapesGraph) -> dict[str, dict[str, list[Parameter]]]:
    """The components outside SHACL's namespace, under the first parameter that each demands."""
    found: dict[str, dict[str, list[Parameter]]] = {}
    for component in sorted(graph.instances(sh("ConstraintComponent"))):
        parameters = [] if local_name(component) else parameters_of(graph, component)
        if main := next((x for x in parameters if not x.is_optional), None):
            found.setdefault(main.path, {})[component] = parameters
    return found


def validator_of(graph: ShapesGraph, component: str, *, has_path: bool) -> str | None:
    """The node with the query for this kind of shape, if the component has one."""
    names = "propertyValidator" if has_path else "nodeValidator", "validator"
    suitable = [node for name in names for node in graph.values(component, name)]
    for node in suitable:
        if graph.values(node, "select") or graph.values(node, "ask"):
            return node
    if suitable:
        graph.refuse(
            component, "a validator needs a sh:select or a sh:ask. SHACL-JS is not supported."
        )
    return None


def annotations_of(graph: ShapesGraph, query: str) -> Iterator[Annotation]:
    for node in graph.values(query, "resultAnnotation"):
        if not (link := graph.value(node, "annotationProperty") or "").startswith("<"):
            graph.refuse(node, "a sh:resultAnnotation needs a sh:annotationProperty, with an IRI.")
        name = graph.value(node, "annotationVarName")
        variable = ntriples.plain_text(name) if name else _variable(link)
        yield Annotation(link, variable, tuple(graph.values(node, "annotationValue")))


def _variable(iri: str) -> str:
    """The local name of an IRI: the longest XML name at its end."""
    found = _LOCAL_NAME.search(iri)
    return found[0] if found else ""
