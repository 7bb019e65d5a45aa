"""The syntaxes of RDF, how to tell them apart, and how to name what only looks like RDF."""

import re
from typing import Literal, get_args

from ..errors import InputError
from ..messages import Message, at

Syntax = Literal["turtle", "ntriples", "nquads", "trig", "rdfxml", "jsonld"]
SYNTAXES: tuple[Syntax, ...] = get_args(Syntax)
_OTHER_NAMES = {"ttl": "turtle", "nt": "ntriples", "nq": "nquads", "xml": "rdfxml", "rdf": "rdfxml"}

NO_TRIPLE_TERMS = "the triple terms of RDF 1.2 are not supported"

_PACKED = re.compile(r"\.(?:gz|bz2|xz)$")
_XML = re.compile(rb"""\s*+<(?:[?!]|rdf:RDF\b|[\w.-]++(?::[\w.-]++)?\s++[\w:.-]++\s*+=\s*+["'])""")
_JSON = re.compile(rb"\s*(?:\[\s*)*\{\s*[\"}]")
_JSON_LD = re.compile(rb'"@(?:context|id|graph|type|value)"')
_TURTLE = re.compile(
    rb"(?im)^[ \t]*+(?:@?prefix\s+\S*:|@?base\s+<|<\w+:/|_:\w"
    rb"|[^\s:]*+:\S++\s++(?:a|[^\s:]*+:\S++)\s)"
)
_OWL_SYNTAXES = {
    rb"(?m)^(?:Prefix|Ontology)\(": "syntax.functional",
    rb"(?m)^(?:Prefix|Ontology): ": "syntax.manchester",
}
_SHACL_COMPACT = rb"(?m)^[ \t]*+shape(?:Class)?[ \t]++[^\s:]*+:"


class NotRdfError(InputError):
    """A file that is something other than RDF, as opposed to broken RDF."""


def syntax_named(name: str) -> Syntax:
    """Letter case and punctuation make no difference, and a usual extension will do."""
    key = re.sub(r"[\W_]", "", name.lower())
    for syntax in SYNTAXES:
        if syntax == _OTHER_NAMES.get(key, key):
            return syntax
    raise ValueError(f"the input format is one of {', '.join(SYNTAXES)}.")


def suffix_of(name: str) -> str:
    """The extension in lower case, beneath that of a compressed file."""
    stem, dot, suffix = _PACKED.sub("", name.lower()).rpartition(".")
    return dot + suffix if stem and "/" not in suffix else ""


def syntaxes_of(utf8: bytes, name: str) -> list[Syntax]:
    """The syntaxes to try. The content decides; TriG includes Turtle and N-Triples."""
    if _XML.match(utf8):
        return ["rdfxml"]
    if _JSON.match(utf8):
        if not (_JSON_LD.search(utf8) or suffix_of(name) == ".jsonld"):
            raise NotRdfError(
                at(name, Message("errors.other-syntax", found="JSON", wanted="JSON-LD"))
            )
        return ["jsonld"]
    return ["nquads", "trig"] if suffix_of(name) == ".nq" else ["trig", "nquads"]


def looks_like_rdf(data: bytes) -> bool:
    return bool(_XML.match(data) or _JSON.match(data) or _TURTLE.search(data))


def refuse_other_language(utf8: bytes, name: str, line: int | None) -> None:
    """For a text that does not parse as Turtle: raises an error if it never was Turtle."""
    for pattern, key in _OWL_SYNTAXES.items():
        if re.search(pattern, utf8):
            raise NotRdfError(at(name, Message("syntax.owl", name=Message(key))))
    if re.search(_SHACL_COMPACT, utf8):
        raise NotRdfError(at(name, Message("syntax.shacl-compact")))
    if not _TURTLE.search(utf8):
        raise NotRdfError(at(f"{name}:{line}", Message("errors.not-rdf")))
