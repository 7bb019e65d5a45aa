"""The abstract syntax of SPARQL. Prefixed names are resolved, and collections are triples."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass

from ..language import Rdf


@dataclass(frozen=True)
class Var:
    """A blank node of a pattern is a variable whose name begins with `_:`."""

    name: str

    @property
    def is_blank(self) -> bool:
        return self.name.startswith("_:")


@dataclass(frozen=True)
class Path:
    """One of `^ / | * + ? !`, applied to its parts."""

    operator: str
    parts: tuple[Path | Rdf, ...]


@dataclass(frozen=True)
class Call:
    """An operator or function, under its name in `functions.ARITIES`, or else its IRI."""

    name: str
    arguments: tuple[Expression, ...]


@dataclass(frozen=True)
class Exists:
    group: Group


@dataclass(frozen=True)
class Aggregation:
    function: str
    distinct: bool
    argument: Expression | None
    """None in `COUNT(*)`."""
    separator: str = " "


Expression = Var | Rdf | Call | Exists | Aggregation


@dataclass(frozen=True)
class Triple:
    subject: Var | Rdf
    predicate: Var | Rdf | Path
    object: Var | Rdf


@dataclass(frozen=True)
class Group:
    elements: tuple[Pattern, ...] = ()


@dataclass(frozen=True)
class Union:
    groups: tuple[Group, ...]


@dataclass(frozen=True)
class Optional:
    group: Group


@dataclass(frozen=True)
class Minus:
    group: Group


@dataclass(frozen=True)
class InGraph:
    graph: Var | Rdf
    group: Group


@dataclass(frozen=True)
class Filter:
    condition: Expression


@dataclass(frozen=True)
class Bind:
    expression: Expression
    variable: Var


@dataclass(frozen=True)
class Values:
    variables: tuple[Var, ...]
    rows: tuple[tuple[Rdf | None, ...], ...]


@dataclass(frozen=True)
class Select:
    where: Group
    projected: tuple[Var, ...]
    computed: tuple[Bind, ...] = ()
    distinct: bool = False
    keys: tuple[Bind, ...] | None = None
    """What is grouped by. None if there is no grouping; empty if all solutions are one group."""
    having: tuple[Expression, ...] = ()
    order: tuple[tuple[Expression, bool], ...] = ()
    """Each key, and whether it descends."""
    limit: int | None = None
    offset: int = 0
    values: Values | None = None
    partition: tuple[Var, ...] = ()
    """LIMIT and OFFSET count apart for each value of these projected variables."""


@dataclass(frozen=True)
class Relation:
    """The rows of a predicate of the surrounding program. It has no syntax."""

    predicate: str
    columns: tuple[Var, ...]
    is_stated: bool = False
    """Whether its terms are all those of a graph."""


Pattern = Triple | Union | Optional | Minus | InGraph | Filter | Bind | Values | Select | Relation


@dataclass(frozen=True)
class Query:
    form: str
    """select, ask, construct or insert."""
    select: Select
    template: Group = field(default_factory=Group)
    default_graphs: tuple[Rdf, ...] | None = None
    named_graphs: tuple[Rdf, ...] | None = None
    target: Rdf | None = None
    """The graph of `WITH`."""


def nodes(tree: object, *, stop: tuple[type, ...] = ()) -> Iterator[object]:
    """A tree and everything in it, without entering nodes of the `stop` types."""
    waiting, closed = [tree], (Var, Rdf, *stop)
    while waiting:
        yield (node := waiting.pop())
        if isinstance(node, tuple):
            waiting += node[::-1]
        elif is_dataclass(node) and not isinstance(node, closed):
            waiting.append(tuple(getattr(node, each.name) for each in fields(node)))


def mentioned(tree: object) -> list[str]:
    return list(dict.fromkeys(node.name for node in nodes(tree) if isinstance(node, Var)))


def in_scope(group: Group) -> list[Var]:
    """The variables that a group can bind: those of `SELECT *`."""
    found: list[object] = []
    for node in nodes(group, stop=(Filter, Minus, Bind, Select)):
        match node:
            case Bind():
                found.append(node.variable)
            case Select():
                found += node.projected
            case _:
                found.append(node)
    return list(dict.fromkeys(x for x in found if isinstance(x, Var) and not x.is_blank))
