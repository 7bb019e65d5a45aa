"""RDF terms as canonical N-Triples text, the one spelling that all layers share."""

import re
from typing import NamedTuple

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
CBIM = "http://www.coinsweb.nl/cbim-2.0.rdf#"
PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "cbim": CBIM}

NOT_IN_IRI = re.compile(r"[\x00-\x20<>\"{}|^`\\]")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_PARTS = re.compile(r"(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.DOTALL)
"""What follows the scheme of an IRI: its authority, path, query and fragment."""
_SHORT_ESCAPES = {"\b": "b", "\t": "t", "\n": "n", "\f": "f", "\r": "r", '"': '"', "\\": "\\"}
_ESCAPES = {code: f"\\u{code:04X}" for code in (*range(0x20), 0x7F, 0xFFFE, 0xFFFF)} | {
    ord(character): f"\\{letter}" for character, letter in _SHORT_ESCAPES.items()
}
_UNESCAPES = {letter: character for character, letter in _SHORT_ESCAPES.items()}
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|(.))")


class LiteralParts(NamedTuple):
    lexical: str
    datatype: str
    language: str


def literal(lexical: str, datatype: str | None = None, language: str | None = None) -> str:
    quoted = f'"{lexical.translate(_ESCAPES)}"'
    if language:
        return f"{quoted}@{language.lower()}"
    return quoted if datatype in (None, f"{XSD}string") else f"{quoted}^^<{datatype}>"


def integer(number: int) -> str:
    return f'"{number}"^^<{XSD}integer>'


def datatype_of(term: str) -> str:
    """The datatype IRI of a literal."""
    if term.endswith('"'):
        return f"{XSD}string"
    if term.endswith(">"):
        return term[term.rindex("<") + 1 : -1]
    return f"{RDF}dirLangString" if "--" in term[term.rindex('"') :] else f"{RDF}langString"


def split_literal(term: str) -> LiteralParts:
    end = term.rindex('"')
    lexical = term[1:end]
    if "\\" in lexical:
        lexical = _ESCAPE.sub(lambda m: chr(int(m[1], 16)) if m[1] else _UNESCAPES[m[2]], lexical)
    language = term[end + 2 :] if term[end + 1 : end + 2] == "@" else ""
    return LiteralParts(lexical, datatype_of(term), language)


def plain_text(term: str) -> str:
    """An IRI without its brackets, a literal's lexical form, or a blank node's label."""
    if term.startswith('"'):
        return split_literal(term).lexical if "\\" in term else term[1 : term.rindex('"')]
    return term[1:-1] if term.startswith("<") else term


def resolve(reference: str, base: str | None) -> str | None:
    """An absolute IRI, by RFC 3986; None if the reference cannot be made into one."""
    if not _SCHEME.match(reference):
        if not base or not (scheme := _SCHEME.match(base)):
            return None
        if reference[:1] in ("", "#"):
            reference = base.partition("#")[0] + reference
        else:
            reference = scheme[0] + _merged(reference, base[scheme.end() :])
    return None if NOT_IN_IRI.search(reference) else reference


def _merged(reference: str, base: str) -> str:
    """Neither has a scheme. `urljoin` knows only some schemes, and drops what is empty."""
    (authority, path, query, fragment), (host, folder, *_) = (
        _PARTS.findall(iri)[0] for iri in (reference, base)
    )
    if not authority and not path:
        return f"{host}{folder}{query}{fragment}"
    if not authority and path[0] != "/":
        path = (folder[: folder.rfind("/") + 1] or "/" * bool(host)) + path
    kept: list[str] = []
    for segment in (segments := path.split("/")):
        if segment == ".." and kept not in ([], [""]):
            kept.pop()
        elif segment not in (".", ".."):
            kept.append(segment)
    kept += [""] * (segments[-1] in (".", ".."))
    return f"{authority or host}{'/'.join(kept)}{query}{fragment}"
