"""The names in the RDF namespace, by what RDF/XML allows of each (its section 5.1)."""

import re

XML = "http://www.w3.org/XML/1998/namespace"
SYNTAX_ATTRIBUTES = ("about", "ID", "nodeID", "resource", "datatype", "parseType")
UNQUALIFIED = ("about", "ID", "resource", "parseType", "type")
"""The attributes that may be written without a prefix, as they were in 1999."""
RESERVED = ("RDF", *SYNTAX_ATTRIBUTES, "aboutEach", "aboutEachPrefix", "bagID")
"""These name no class and no property."""
CLASSES = (
    *("Description", "Seq", "Bag", "Alt", "Statement", "Property", "List", "nil", "XMLLiteral"),
    *("HTML", "JSON", "langString", "dirLangString", "PlainLiteral", "CompoundLiteral"),
)
PROPERTIES = (
    *("type", "value", "first", "rest", "subject", "predicate", "object", "li", "reifies"),
    *("langRange", "language", "direction"),
)
_MEMBER = re.compile(r"_[1-9][0-9]*")


def is_defined(local: str) -> bool:
    return local in CLASSES or local in PROPERTIES or bool(_MEMBER.fullmatch(local))
