"""Plain RDF/XML: the part of the syntax that exporters write, and that pyoxigraph reads right.

pyoxigraph is faster than `grammar`, but it accepts a file that is cut off, passes over attributes
in the wrong place, and misreads XML literals, a nested `xml:base`, and comments inside text.
Its triples count only if each distinct start tag shows that there is none of that.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from coins_translator import ntriples
from coins_translator.ntriples import RDF

from . import names

_PIECE = 2**19
"""About as many bytes as the parser reads for one piece of its own."""
_REMOVABLE = re.compile(
    rb"<!(?:\[CDATA\[(.*?)\]\]>|--(?:[^-]++|-(?!-))*+-->(?=\s*+(?:<[^/!]|<!--|</[\w.-]+:RDF>|\Z)))",
    re.DOTALL,
)
"""A CDATA section, or a comment that cannot stand inside a literal."""
_ENTITY = re.compile(rb"""\s*+<!ENTITY\s++([\w.-]++)\s++["']([^"'<&%\s]{0,300}+)["']\s*+>""")
_ROOT = re.compile(
    rb"\s*+(?:<\?xml\s[^<>]*+>\s*+)?"
    rb"(?:<!DOCTYPE\s++[\w:]++\s*+\[(?P<entities>(?:%s)*+)\s*+\]\s*+>\s*+)?"
    % _ENTITY.pattern.replace(b"([", b"(?:[")
    + rb'(?P<root><(?P<prefix>[\w.-]++):RDF(?:\s++[\w:.-]++="[^"<\s]*+")++\s*+>)'
)
_ATTRIBUTE = re.compile(r'(\S+?)="([^"]*)"')
_HEAD = re.compile(rb'<([^/][^=>]*+(?:(?=>|="[^"]*+" ?/?>)|(?:[^">]++|"[^"]*+")*+))')
"""A start tag without its brackets. If it has one attribute, then also without the value."""
_VALUE = re.compile(rb'="[^"]*+"')
_NAME = re.compile(r"(?:(?!xml)[\w.-]+:)?[\w.-]+", re.IGNORECASE)
_DECLARATION = re.compile(rb'xmlns:?([\w.-]*+="[^"]*+)"')
_ID = re.compile(rb':ID="([^"]*)')
_HAZARDS = {
    "parseType": re.compile(rb':parseType="(?!Resource"|Collection")'),
    "property": re.compile(rb'="[^"\n\t<]*+[\n\t<]'),
}
"""What to look for in the values, if a file has that kind of attribute."""
_OF_NODES, _OF_PROPERTIES = {"about", "type"}, {"resource", "datatype", "parseType"}


class Plain:
    """A document that begins and ends as a plain one does."""

    def __init__(self, root: re.Match[bytes]) -> None:
        self._entities = dict(reversed(_ENTITY.findall(root["entities"] or b"")))
        self._start = root.end()
        self._rdf = root["prefix"].decode()
        self._text = root.string
        self._attributes = dict(_ATTRIBUTE.findall(self._expanded(root["root"])))
        self.prefixes = {
            key[6:]: iri for key, iri in self._attributes.items() if key.split(":")[0] == "xmlns"
        }
        self._bound = defaultdict(set, {key: {iri} for key, iri in self.prefixes.items()})
        """All that each prefix stands for somewhere."""
        self._nodes, self._properties = {f"{self._rdf}:Description"}, set[str]()
        """The elements with an attribute that only a node can have, or only a property."""
        self._kinds: set[str | None] = set()
        declared = b"".join(b'<!ENTITY %s "%s">' % each for each in self._entities.items())
        rest = memoryview(root.string)[root.start("root") :]
        self.xml = b"<!DOCTYPE x [%s]>%s" % (declared, rest) if root["entities"] else root.string

    def fits(self, predicates: Collection[str], classes: Collection[str]) -> bool:
        """Whether the elements stood where they belong, given what pyoxigraph made of them."""
        as_properties, as_nodes = (*predicates, f"<{RDF}li>"), (*classes, f"<{RDF}Description>")
        nodes, properties = self._iris(self._nodes), self._iris(self._properties)
        return nodes.isdisjoint(as_properties) and properties.isdisjoint(as_nodes)

    def has_plain_frame(self) -> bool:
        """Whether the parser may be let loose on it: no more entities are declared further on."""
        others = {key for key in self._attributes if key.split(":")[0] != "xmlns"}
        return (
            others <= {"xml:base", "xml:lang"}
            and bool(ntriples.resolve(self._attributes.get("xml:base", RDF), None))
            and self._text[-1000:].rstrip().endswith(f"</{self._rdf}:RDF>".encode())
            and (self._text.find(b"!", self._start) < 0 or self._text.find(b"<!", self._start) < 0)
        )

    def tests(self) -> Iterator[bool]:
        """It is plain if all hold, and its triples `fit`. Each takes some milliseconds."""
        text, start, seen = self._text, self._start, set[bytes]()
        while start < len(text):
            end = text.find(b"<", start + _PIECE) % (len(text) + 1)
            seen |= (new := _distinct_tags(text, start, end) - seen)
            yield all(self._is_plain_tag(tag.decode()) for tag in new)
            declared = _DECLARATION.findall(text, start, end) if "xmlns" in self._kinds else ()
            for each in set(declared):
                key, _, iri = each.partition(b'="')
                self._bound[key.decode()].add(self._expanded(iri))
            start = end
        on_rdf = [key for key, iris in self._bound.items() if any(RDF in x for x in iris)]
        ids = _ID.findall(text) if "ID" in self._kinds else ()
        yield (
            (on_rdf, self._bound[self._rdf]) == ([self._rdf], {RDF})
            and not any("&" in iri for iris in self._bound.values() for iri in iris)
            and len(set(ids)) == len(ids)
            and not any(x.search(text) for kind, x in _HAZARDS.items() if kind in self._kinds)
        )

    def _is_plain_tag(self, tag: str) -> bool:
        element, *attributes = tag.removesuffix("/").split() or [""]
        kinds = {self._kind(name) for name in attributes if name != "xml:lang"}
        self._kinds |= kinds
        kinds.discard("xmlns")
        if self._kind(element) not in ("property", "type", "element") or kinds & {None, "element"}:
            return False
        if kinds & _OF_NODES:
            self._nodes.add(element)
        if kinds & _OF_PROPERTIES:
            self._properties.add(element)
            return len(kinds) == 1
        return True

    def _kind(self, name: str) -> str | None:
        """What a name could do as an attribute. None if it is not plain in any place."""
        prefix, _, local = name.rpartition(":")
        if (prefix or local) == "xmlns":
            return "xmlns"
        if not _NAME.fullmatch(name) or not (local[0].isalpha() or local[0] == "_"):
            return None
        if prefix != self._rdf:
            return "property" if prefix else "element"
        if local in (*names.SYNTAX_ATTRIBUTES, "type"):
            return local
        return "element" if names.is_defined(local) else None

    def _iris(self, elements: Iterable[str]) -> set[str]:
        parts = (name.rpartition(":") for name in elements)
        return {f"<{iri}{local}>" for prefix, _, local in parts for iri in self._bound[prefix]}

    def _expanded(self, text: bytes) -> str:
        return re.sub(rb"&([\w.-]+);", lambda x: self._entities.get(x[1], x[0]), text).decode()


def as_plain(utf8: bytes) -> Plain | None:
    if b"\r" in utf8:
        utf8 = utf8.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if b"!" in utf8:
        utf8 = _REMOVABLE.sub(_as_text, utf8)
    if b"\0" in utf8 or not (root := _ROOT.match(utf8)):
        return None
    return plain if (plain := Plain(root)).has_plain_frame() else None


def _as_text(found: re.Match[bytes]) -> bytes:
    return (found[1] or b"").replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")


def _distinct_tags(xml: bytes, start: int, end: int) -> set[bytes]:
    """Each as the names of its element and its attributes."""
    heads = b"\0".join(set(_HEAD.findall(xml, start, end)))
    return set(_VALUE.sub(b"", heads).split(b"\0") if heads else ())
