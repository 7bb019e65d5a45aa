"""What a validation report says of the result of a shape."""

from collections.abc import Callable, Sequence

from coins_translator.ntriples import literal
from coins_translator.shacl.graph import local_name
from coins_translator.shacl.paths import as_turtle
from coins_translator.shacl.syntax import Shapes

from ...findings import Finding


def of_shape(
    finding: Finding,
    message: str,
    shapes: Shapes,
    own_messages: Sequence[str],
    term: Callable[[str], str],
) -> list[str]:
    """In Turtle. `term` gives a term of the data as the report writes it."""
    constraint = shapes.constraint(finding.query)
    assert constraint is not None
    shape, row = (
        shapes.by_term[constraint.shape],
        dict(zip(finding.names, finding.values, strict=True)),
    )
    path = row.get("path", "")
    severity = local_name(shape.severity)
    found = {
        "sh:focusNode": term(finding.focus),
        "sh:resultPath": path if path.startswith("<") else shape.path and as_turtle(shape.path),
        "sh:value": "value" in row and term(row["value"]),
        "sh:resultSeverity": f"sh:{severity}"
        if severity and severity.isalpha()
        else shape.severity,
        "sh:sourceShape": _label(shape.term, term),
        "sh:sourceConstraint": not constraint.declared
        and constraint.query
        and _label(constraint.query, term),
        "sh:sourceConstraintComponent": constraint.component,
        "sh:resultMessage": ", ".join(own_messages) or literal(message),
        "coins:source": f'"{finding.source}"',
    }
    known = {"this": finding.focus, **row}
    annotations = (
        f"{x.property} {_label(value, term)}"
        for x in constraint.annotations
        for value in ([known[x.variable]] if x.variable in known else x.defaults)
    )
    return [*(f"{link} {value}" for link, value in found.items() if value), *annotations]


def _label(node: str, term: Callable[[str], str]) -> str:
    """A blank node of a shapes file is the same for all inputs."""
    return node if node.startswith("_:shape") else term(node)
