"""Shapes as plain data. Terms are in N-Triples."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..language import Rdf
from ..sparql.syntax import Path

SH = "http://www.w3.org/ns/shacl#"
VIOLATION = f"<{SH}Violation>"
NEVER_CONFORMS = "conforms-in-no-model"
"""The check for a node that fails a shape in every model, though in different ways."""
UNBOUND_MARK = "<urn:coins-asp:unbound>"
"""In a result of sh:sparql, stands for a variable without a value."""
_KEY = "constraint "


@dataclass(frozen=True)
class Remark:
    """A warning about a shapes graph."""

    check: str
    file: str
    key: str
    """Of its message, among the remarks on shapes in the catalogue."""
    fields: dict[str, str]
    is_unchecked: bool = False
    """Whether something that the author meant to be checked is not."""


@dataclass(frozen=True)
class Annotation:
    """A property that results get: the value of a variable, or else some constants."""

    property: str
    variable: str
    defaults: tuple[str, ...]


@dataclass(frozen=True)
class Constraint:
    number: int
    shape: str
    kind: str
    """The name of its main parameter, such as minCount; or `component` for one of the user's."""
    terms: tuple[str, ...] = ()
    """The value of that parameter, or the members of its list. Flags follow a pattern."""
    inner: tuple[str, ...] = ()
    """The shapes that it refers to."""
    count: int = 0
    messages: tuple[str, ...] = ()
    """Those of its query or expression, which come before those of the shape."""
    query: str = ""
    """The node that has its query, or that is its node expression."""
    annotations: tuple[Annotation, ...] = ()
    declared: str = ""
    """The IRI of a component of the user's."""
    name: str = ""
    """The main parameter of such a component, as the shapes graph would write it."""
    arguments: tuple[tuple[str, str], ...] = ()
    """Its parameters, each as a variable and a value."""

    @property
    def rule(self) -> str:
        """The name under which its results are reported."""
        return self.name or f"sh:{self.kind}"

    @property
    def key(self) -> str:
        """How a finding refers to it."""
        return f"{_KEY}{self.number}"

    @property
    def component(self) -> str:
        """The IRI of its constraint component, in Turtle."""
        name = "SPARQL" if self.kind == "sparql" else self.kind[0].upper() + self.kind[1:]
        return self.declared or f"sh:{name}ConstraintComponent"


@dataclass(frozen=True)
class Shape:
    term: str
    file: str
    path: Path | Rdf | None = None
    targets: tuple[tuple[str, str], ...] = ()
    """The kind of each, such as targetClass, and its value."""
    constraints: tuple[Constraint, ...] = ()
    severity: str = VIOLATION
    messages: tuple[str, ...] = ()
    owner: str | None = None
    """For a blank node, the nearest shape with an IRI that it is a part of."""
    is_part: bool = False
    """Whether another shape refers to it."""
    is_helper: bool = False
    """Whether it was made by the translation, as for sh:qualifiedValueShapesDisjoint."""

    @property
    def level(self) -> str:
        """The severity as reports know it. One of the user's own counts as a violation."""
        name = self.severity.removeprefix(f"<{SH}")
        return {"Warning>": "warning", "Info>": "info"}.get(name, "violation")


@dataclass
class Shapes:
    by_term: dict[str, Shape] = field(default_factory=dict)
    constraints: list[Constraint] = field(default_factory=list)
    """By their numbers."""
    variables: dict[int, tuple[str, ...]] = field(default_factory=dict)
    """What each constraint that is a SELECT query selects."""
    prefixes: Mapping[str, str] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)

    def constraint(self, key: str) -> Constraint | None:
        return self.constraints[int(key[len(_KEY) :])] if key.startswith(_KEY) else None
