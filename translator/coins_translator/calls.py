"""How translated rules call the engine's functions with `@`.

Each function gives an RDF term, or `unbound` where it has an error.
"""

from .language import Operation, Rdf, Tag, Term
from .ntriples import XSD, literal

UNBOUND = Tag("unbound")
TRUE, FALSE = (Rdf(literal(text, f"{XSD}boolean")) for text in ("true", "false"))

MANY = 1_000
"""As the most arguments of a function: any number."""
TOLERANT = frozenset(("or", "and", "if", "coalesce", "bound"))
"""The functions that can have a value though an argument has none."""

AS_LITERAL = "@as_literal"
"""Gives the xsd:integer for a number."""
AS_TERM = "@as_term"
"""Does the same for what may also be a term already, and leaves that as it is."""
AS_NUMBER = "@as_number"
"""Undoes it."""


def call(name: str, *arguments: Term) -> Term:
    if name not in TOLERANT and UNBOUND in arguments:
        return UNBOUND
    return Operation(f"@{name}", arguments)


def text(value: object) -> Rdf:
    """A value as a plain string literal."""
    return Rdf(literal(str(value)))
