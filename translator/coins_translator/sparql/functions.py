"""SPARQL's operators and functions, by the names under which a translated query calls them."""

from ..calls import MANY
from ..ntriples import XSD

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

ARITIES = {
    **dict.fromkeys(("concat", "coalesce"), (0, MANY)),
    **dict.fromkeys(("substr", "regex"), (2, 3)),
    **dict.fromkeys(("strstarts", "strends", "strbefore", "strafter", "contains"), (2, 2)),
    **dict.fromkeys(("strlang", "strdt", "langmatches", "sameterm"), (2, 2)),
    **dict.fromkeys(RANDOM, (0, 0)),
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
