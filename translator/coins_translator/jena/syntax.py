"""The abstract syntax of Jena's rules."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..language import Rdf
from ..repetition import Alike
from ..source import Place

RB = "urn:x-hp-jena:rubrik/"


@dataclass(frozen=True)
class Var:
    name: str


@dataclass(frozen=True)
class Call:
    """A built-in, or as the object of a pattern a functor."""

    name: str
    arguments: tuple[Node, ...]
    place: Place = field(compare=False)


Node = Var | Rdf | Call


@dataclass(frozen=True)
class Pattern:
    arguments: tuple[Node, ...]
    place: Place = field(compare=False)


Clause = Pattern | Call


@dataclass(frozen=True)
class JenaRule:
    name: str | None
    body: tuple[Clause, ...]
    heads: tuple[Clause | JenaRule, ...]
    is_backward: bool
    place: Place


@dataclass
class RuleFile:
    rules: list[JenaRule] = field(default_factory=list)
    alike: list[Alike[JenaRule]] = field(default_factory=list)
    prefixes: dict[str, str] = field(default_factory=dict)
    includes: list[tuple[str, Place]] = field(default_factory=list)
    warnings: list[tuple[str, str, str]] = field(default_factory=list)
    """Kind, file and message."""
