"""Prepare RDF/XML for pyoxigraph.

Its parser accepts a file that is cut off, and does not cope with single-quoted entities or with
comments and CDATA inside text. So expat checks the file first, and those are rewritten away.
"""

import re
from typing import NoReturn
from xml.parsers import expat

from coins_translator.ntriples import OWL, RDF

from ..errors import InputError, LimitError
from ..messages import Message, at
from . import nesting
from .entities import REFERENCE, Entities

SAVE_AS_RDF = "which is not RDF. Save the ontology as RDF/XML or Turtle."
_TO_REWRITE = re.compile(
    rb"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|" + REFERENCE.pattern, re.DOTALL
)
_NO_ELEMENT = re.compile(rb"<[!?]")
_START_TAG_AHEAD = re.compile(rb"\s*(?:<!--.*?-->\s*){0,8}+<[^/!?]", re.DOTALL)
_ATTRIBUTE = rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')"""
_GROWTH = ": the limit is a hundredfold"
_XML_NAME = re.compile(rb"[A-Za-z_][\w.-]*")


class NotRdfError(InputError):
    """A file that is something other than RDF, as opposed to broken RDF."""


def normalise(utf8: bytes, name: str) -> tuple[bytes, dict[str, str]]:
    """The same document in plain XML, line for line, and the prefixes of its root element."""
    content = utf8.lstrip()
    skipped = utf8.count(b"\n", 0, len(utf8) - len(content))
    prolog = _Prolog(content, name, skipped)
    if RDF not in prolog.prefixes.values() and RDF.encode() not in content:
        raise NotRdfError(at(name, Message("errors.other-syntax", found="XML", wanted="RDF/XML")))
    lines = b"\n" * (skipped + content.count(b"\n", 0, prolog.end))
    xml = b"".join((lines, memoryview(content)[prolog.end :]))
    if b"\r" in xml:
        xml = xml.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if prolog.has_doctype or _NO_ELEMENT.search(xml):
        xml = _Rewriter(prolog.entities).plain(xml)
    nesting.check(xml, name, nesting.XML)
    return xml, prolog.prefixes


def with_free_names(xml: bytes, prefixes: dict[str, str]) -> bytes:
    """Plain XML, in which an `rdf:ID` or `rdf:nodeID` need not be an XML name, as a GUID is not."""
    own = {prefix.encode() for prefix, iri in prefixes.items() if iri == RDF}

    def attribute(found: re.Match[bytes]) -> bytes:
        (prefix, _, local), quoted = found[1].partition(b":"), found[2]
        space = found[0][: found.start(1) - found.start()]
        if prefix in own and not _XML_NAME.fullmatch(quoted[1:-1]):
            if local == b"ID":
                return b"%s%s:about=%s#%s" % (space, prefix, quoted[:1], quoted[1:])
            if local == b"nodeID":
                return b'%s%s="hex.%s"' % (space, found[1], quoted[1:-1].hex().encode())
        return found[0]

    start_tag = rb"<[^\s<>/]+(?:" + _ATTRIBUTE + rb")++"
    return re.sub(start_tag, lambda tag: re.sub(_ATTRIBUTE, attribute, tag[0]), xml)


class _Prolog:
    """Checks that a document is well-formed, and keeps what comes up to its root element."""

    def __init__(self, content: bytes, name: str, skipped_lines: int) -> None:
        self.entities = Entities(name)
        self.prefixes: dict[str, str] = {}
        self.has_doctype = False
        self.end = 0
        self._name, self._skipped = name, skipped_lines
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.StartDoctypeDeclHandler = self._doctype
        parser.EndDoctypeDeclHandler = lambda: self.entities.check_growth(
            content, parser.CurrentByteIndex
        )
        parser.EntityDeclHandler = self._entity
        parser.AttlistDeclHandler = self._attribute
        parser.StartElementHandler = self._root
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            problem = expat.errors.messages[error.code]
            where = f"{name}:{error.lineno + skipped_lines}"
            if "amplification" in problem:
                raise LimitError(f"{where}: the XML entities expand too far{_GROWTH}.") from None
            if problem.startswith(("no element found", "unclosed", "partial")):
                problem = Message("errors.cut-off")
            raise InputError(at(where, Message("errors.xml", problem=problem))) from None

    def _doctype(self, _name: str, system: str | None, *_: object) -> None:
        self.has_doctype = True
        if system and _name.lower() == "html":
            raise NotRdfError(f"{self._name}: this is HTML, not RDF.")
        if system:
            self._refuse("an external DTD is never read")

    def _entity(self, entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            self._refuse(f"the external entity {entity} is never read")
        if is_parameter:
            self._refuse(f"the parameter entity {entity} is not supported")
        self.entities.declare(entity.encode(), value.encode())

    def _attribute(self, _: str, attribute: str, __: str, default: str | None, ___: int) -> None:
        if default is not None:
            self._refuse(f"a default for the attribute {attribute} is not supported")

    def _root(self, tag: str, attributes: dict[str, str]) -> None:
        self.end = self._parser.CurrentByteIndex
        self.prefixes = {k[6:]: v for k, v in attributes.items() if k.split(":")[0] == "xmlns"}
        self._parser.StartElementHandler = None
        if (tag, self.prefixes.get("")) == ("Ontology", OWL) and "rdf:about" not in attributes:
            raise NotRdfError(f"{self._name}: this is OWL/XML, {SAVE_AS_RDF}")

    def _refuse(self, problem: str) -> NoReturn:
        line = self._parser.CurrentLineNumber + self._skipped
        raise InputError(f"{self._name}:{line}: {problem}.")


class _Rewriter:
    def __init__(self, entities: Entities) -> None:
        self._values = entities.values
        self._expanded: dict[bytes, bytes] = {}

    def plain(self, xml: bytes) -> bytes:
        def plain(found: re.Match[bytes]) -> bytes:
            if (text := found[1]) is not None:
                return text.replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")
            if found[2] is not None:
                return self._text(found[2])
            # Before an element, a comment leaves its line ends, so that errors keep their line.
            outside_text = _START_TAG_AHEAD.match(xml, found.end())
            return b"\n" * found[0].count(b"\n") if outside_text else b""

        return _TO_REWRITE.sub(plain, xml)

    def _text(self, entity: bytes) -> bytes:
        if entity not in self._expanded:
            value = self._values[entity]
            if b"<" not in value:
                value = value.replace(b'"', b"&quot;").replace(b"'", b"&apos;")
            self._expanded[entity] = self.plain(value)
        return self._expanded[entity]
