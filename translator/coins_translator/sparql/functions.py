"""The operators and functions that a translated query calls with `@`.

Each gives an RDF term, or `unbound` where SPARQL has an error. The engine supplies them.
"""

from ..language import Operation, Rdf, Tag, Term
from ..ntriples import XSD, literal

UNBOUND = Tag("unbound")
TRUE, FALSE = (Rdf(literal(text, f"{XSD}boolean")) for text in ("true", "false"))

OPERATORS = {
    **{"||": "or", "&&": "and", "=": "equal", "!=": "unequal"},
    **{"<": "less", ">": "greater", "<=": "at_most", ">=": "at_least"},
    **{"+": "add", "-": "subtract", "*": "multiply", "/": "divide"},
}
PREFIX_OPERATORS = {"!": "negate", "+": "plus", "-": "minus"}
SYNONYMS = {"uri": "iri", "isuri": "isiri"}
CASTS = {
    f"<{XSD}{name}>": f"to_{name.lower()}"
    for name in ("string", "boolean", "integer", "decimal", "float", "double", "dateTime", "date")
}
RANDOM = ("rand", "uuid", "struuid")

MANY = 1_000
ARITIES = {
    **dict.fromkeys(("concat", "coalesce"), (0, MANY)),
    **dict.fromkeys(("substr", "regex"), (2, 3)),
    **dict.fromkeys(("strstarts", "strends", "strbefore", "strafter", "contains"), (2, 2)),
    **dict.fromkeys(("strlang", "strdt", "langmatches", "sameterm"), (2, 2)),
    **{"now": (0, 0), "bnode": (0, 1), "if": (3, 3), "replace": (3, 4)},
}
"""The least and most arguments of the built-in functions. The others take one."""

TESTS = frozenset(
    (
        *("or", "and", "negate", "equal", "unequal", "less", "greater", "at_most", "at_least"),
        *("bound", "sameterm", "isiri", "isblank", "isliteral", "isnumeric"),
        *("strstarts", "strends", "contains", "langmatches", "regex", "to_boolean"),
    )
)
"""Those whose value is true or false."""

TOLERANT = frozenset(("or", "and", "if", "coalesce", "bound"))
"""Those that can have a value though an argument has none."""


def call(name: str, *arguments: Term) -> Term:
    if name not in TOLERANT and UNBOUND in arguments:
        return UNBOUND
    return Operation(f"@{name}", arguments)
