"""Constraints and class expressions, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from ..prefixed import short
from .vocabulary import LIMITS, owl

Kind = Literal["descriptive", "prescriptive", "inconsistency"]


@dataclass(frozen=True)
class Inverse:
    of: Property


@dataclass(frozen=True)
class Except:
    """The stated relations of one property that are not relations of another."""

    of: str
    other: str


Property = str | Inverse | Except


@dataclass(frozen=True)
class Named:
    iri: str


@dataclass(frozen=True)
class Combined:
    word: Literal["and", "or"]
    parts: tuple[Expression, ...]


@dataclass(frozen=True)
class Complement:
    of: Expression


@dataclass(frozen=True)
class OneOf:
    terms: tuple[str, ...]


@dataclass(frozen=True)
class Restriction:
    """In the words of Manchester syntax: some, only, value, Self, min, max or exactly."""

    property: Property
    word: str
    filler: Expression
    bound: int = 1


@dataclass(frozen=True)
class Facet:
    name: str
    limit: str


Expression = Named | Combined | Complement | OneOf | Restriction | Facet

THING, NOTHING = Named(owl("Thing")), Named(owl("Nothing"))


@dataclass(frozen=True)
class Constraint:
    name: str
    """The rule that its violations are reported under."""
    file: str
    kind: Kind
    condition: Expression
    conclusion: Expression


def all_of(*parts: Expression) -> Expression:
    return parts[0] if len(parts) == 1 else Combined("and", parts) if parts else THING


def inside(expression: Expression) -> Iterator[Expression]:
    """The expression and all that it is built from."""
    yield expression
    match expression:
        case Combined(_, parts):
            yield from (x for part in parts for x in inside(part))
        case Complement(part) | Restriction(_, _, part):
            yield from inside(part)


def iri_of(relation: Property) -> str:
    return relation if isinstance(relation, str) else iri_of(relation.of)


def spelt(node: Expression | Property, prefixes: Mapping[str, str]) -> str:
    """In Manchester syntax, as the reports write the class expressions of the data."""

    def of(part: Expression | Property) -> str:
        return spelt(part, prefixes)

    match node:
        case str(term) | Named(term):
            return short(term, prefixes)
        case Inverse(inner):
            return f"[inverse {of(inner)}]"
        case Except(first, other):
            return f"[{of(first)} but not {of(other)}]"
        case Combined(word, parts):
            return f"({f' {word} '.join(map(of, parts))})"
        case Complement(part):
            return f"[not {of(part)}]"
        case OneOf(terms):
            return f"{{{', '.join(map(of, terms))}}}"
        case Facet(name, limit):
            return f"[{LIMITS.get(name, name)} {of(limit)}]"
        case Restriction(relation, "Self"):
            return f"[{of(relation)} Self]"
        case Restriction(relation, "value", OneOf((value,))):
            return f"[{of(relation)} value {of(value)}]"
        case Restriction(relation, "some" | "only" as word, filler):
            return f"[{of(relation)} {word} {of(filler)}]"
    qualifier = "" if node.filler == THING else f" {of(node.filler)}"
    return f"[{of(node.property)} {node.word} {node.bound}{qualifier}]"
