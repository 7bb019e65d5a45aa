"""Notation3 as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ..language import Origin, Rdf, Variable
from ..ntriples import RDF
from ..repetition import Alike
from ..source import Place

SWAP, SHACL = "http://www.w3.org/2000/10/swap/", "http://www.w3.org/ns/shacl#"
FIRST, REST, NIL, TYPE = (Rdf(f"<{RDF}{name}>") for name in ("first", "rest", "nil", "type"))
IMPLIES, IMPLIED_BY = Rdf(f"<{SWAP}log#implies>"), Rdf(f"<{SWAP}log#isImpliedBy>")

BLANK = "_Blank"
"""In a formula a blank node is a variable, whose name begins so."""


@dataclass(frozen=True, slots=True)
class Collection:
    """A list with at least one member. The empty one is `NIL`."""

    members: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Formula:
    """A graph in braces."""

    triples: tuple[Triple, ...]


Node = Rdf | Variable | Collection | Formula


class Triple(NamedTuple):
    subject: Node
    predicate: Node
    object: Node
    place: Place

    @property
    def nodes(self) -> tuple[Node, Node, Node]:
        return self[:3]


class N3Rule(NamedTuple):
    """A rule, or without a body a fact. One that concludes `false` has None as its head."""

    body: tuple[Triple, ...]
    head: tuple[Triple, ...] | None
    is_backward: bool
    origin: Origin
    place: Place


@dataclass
class RuleFile:
    rules: list[N3Rule] = field(default_factory=list)
    alike: list[Alike[N3Rule]] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)


def variables_in(*nodes: Node) -> Iterator[Variable]:
    """The variables in the order of the text, each as often as it occurs."""
    for node in nodes:
        if isinstance(node, Variable):
            yield node
        elif isinstance(node, Collection):
            yield from variables_in(*node.members)
        elif isinstance(node, Formula):
            yield from variables_in(*(part for triple in node.triples for part in triple.nodes))


def members_of(node: Node) -> tuple[Node, ...] | None:
    """The members of a list that is written out."""
    return node.members if isinstance(node, Collection) else () if node == NIL else None


def spelling(variable: Variable) -> str:
    """A variable as a message names it."""
    name = variable.name
    return "a blank node" if name[0] == "_" else f"?{name[0].lower()}{name[1:]}"
