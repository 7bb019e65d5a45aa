"""The terms of RDF-CV, and the comparisons and facets that serve as its elements."""

import re

from ..ntriples import XSD, plain_text

NAMESPACES = (
    "http://www.dr-thomashartmann.de/phd-thesis/rdf-validation/vocabularies/"
    "rdf-constraints-vocabulary#",
    "http://RDF-Validation/RDF-Constraints-Vocabulary#",
)
VALIDATRR = "http://example.com/constraints#"
MATH = "http://www.w3.org/2000/10/swap/math#"
FN = "http://www.w3.org/2005/xpath-functions#"
PROPERTIES = (
    *("contextClass", "leftProperties", "rightProperties", "classes"),
    *("constrainingElement", "constrainingValue"),
)

_SIGNS = {
    "<": "lessThan",
    "<=": "notGreaterThan",
    ">": "greaterThan",
    ">=": "notLessThan",
    "=": "equalTo",
    "!=": "notEqualTo",
}
ON_NUMBERS = ("length", "minLength", "maxLength", "totalDigits", "fractionDigits")
"""The facets whose limit is a count."""
_FACETS = ("minInclusive", "maxInclusive", "minExclusive", "maxExclusive", "pattern", *ON_NUMBERS)
_ON_STRINGS = {"contains": "contains", "strstarts": "starts-with", "strends": "ends-with"}
TESTS = {
    **{key.lower(): f"<{MATH}{name}>" for sign, name in _SIGNS.items() for key in (sign, name)},
    **{name.lower(): f"<{XSD}{name}>" for name in (*_FACETS, "whiteSpace")},
    **{
        x.replace("-", ""): f"<{FN}{name}>"
        for key, name in _ON_STRINGS.items()
        for x in (key, name)
    },
    "strlen": f"<{XSD}length>",
}
"""By the key of an element."""
OPERATIONS = {
    "addition": ("add", "+"),
    "subtraction": ("subtract", "-"),
    "multiplication": ("multiply", "*"),
    "division": ("divide", "/"),
}
"""Likewise, the function and its sign."""

_NO_CHECK = "is no check on data:"
REFUSED = {
    "sparql": "does not say where its query is. Give that with --rules, as a .rq file.",
    "operationsonlists": "names no operation. State the demand in SHACL or in a rule.",
    "severitylevel": f"{_NO_CHECK} it grades other checks. In SHACL, use sh:severity.",
    "valididentifiers": f"{_NO_CHECK} it would fetch IRIs. See IRI-pattern-matching.",
    "recursive": f"{_NO_CHECK} it is a feature of a language. Rules and shapes may be recursive.",
    "equalindividuals": f"{_NO_CHECK} it infers. State owl:sameAs, and use --entail owl2rl.",
}
"""The elements of Hartmann's thesis that have no rule, and why."""


def rdfcv(name: str) -> list[str]:
    """A term in each edition."""
    return [f"<{namespace}{name}>" for namespace in NAMESPACES]


def key_of(name: str) -> str:
    """An element's name, without what makes no difference to it."""
    return re.sub(r"\b\w+:|[-_\s]", "", name).lower()


def name_of(term: str) -> str:
    """The text of a literal, or the local name of an IRI."""
    return re.split("[#/]", term[1:-1])[-1] if term[0] == "<" else plain_text(term)
