"""Prepare RDF/XML for pyoxigraph.

Its parser accepts a file that is cut off, and does not cope with single-quoted entities or with
comments and CDATA inside text. So expat checks the file first, and those are rewritten away.
"""

import re
from collections.abc import Mapping
from typing import NoReturn
from xml.parsers import expat

from coins_translator.ntriples import RDF

from ..errors import InputError, LimitError
from . import limits

_REFERENCE = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);|#)([^;]+);")
_TO_REWRITE = re.compile(
    rb"<!--.*?-->|<\?.*?\?>|<!\[CDATA\[(.*?)\]\]>|" + _REFERENCE.pattern, re.DOTALL
)
_START_TAG_AHEAD = re.compile(rb"\s*(?:<!--.*?-->\s*){0,8}+<[^/!?]", re.DOTALL)


class NotRdfError(InputError):
    """A file that is something other than RDF, as opposed to broken RDF."""


def normalise(utf8: bytes, name: str) -> tuple[bytes, dict[str, str]]:
    """The same document in plain XML, line for line, and the prefixes of its root element."""
    content = utf8.lstrip()
    skipped = utf8.count(b"\n", 0, len(utf8) - len(content))
    prolog = _Prolog(content, name, skipped)
    if RDF not in prolog.prefixes.values() and RDF.encode() not in content:
        raise NotRdfError(f"{name}: this is XML, but not RDF/XML.")
    body = content[prolog.end :]
    if b"\r" in body:
        body = body.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if prolog.has_doctype or b"<!" in body or b"<?" in body:
        body = _rewrite(body, _Entities(prolog.entities, name))
    return b"\n" * (skipped + content.count(b"\n", 0, prolog.end)) + body, prolog.prefixes


class _Prolog:
    """Checks that a document is well-formed, and keeps what comes up to its root element."""

    def __init__(self, content: bytes, name: str, skipped_lines: int) -> None:
        self.entities: dict[bytes, bytes] = {}
        self.prefixes: dict[str, str] = {}
        self.has_doctype = False
        self.end = 0
        self._name, self._skipped = name, skipped_lines
        parser = self._parser = expat.ParserCreate("utf-8")
        parser.StartDoctypeDeclHandler = self._doctype
        parser.EntityDeclHandler = self._entity
        parser.AttlistDeclHandler = self._attribute
        parser.StartElementHandler = self._root
        try:
            parser.Parse(content, True)
        except expat.ExpatError as error:
            problem = expat.errors.messages[error.code]
            where = f"{name}:{error.lineno + skipped_lines}"
            if "amplification" in problem:
                raise LimitError(f"{where}: the XML entities expand too far.") from None
            if problem.startswith(("no element found", "unclosed", "partial")):
                problem = "the file is cut off"
            raise InputError(f"{where}: the XML is not well-formed: {problem}.") from None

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
        self.entities.setdefault(entity.encode(), value.encode())

    def _attribute(self, _: str, attribute: str, __: str, default: str | None, ___: int) -> None:
        if default is not None:
            self._refuse(f"a default for the attribute {attribute} is not supported")

    def _root(self, _: str, attributes: dict[str, str]) -> None:
        self.end = self._parser.CurrentByteIndex
        self.prefixes = {k[6:]: v for k, v in attributes.items() if k.split(":")[0] == "xmlns"}
        self._parser.StartElementHandler = None

    def _refuse(self, problem: str) -> NoReturn:
        line = self._parser.CurrentLineNumber + self._skipped
        raise InputError(f"{self._name}:{line}: {problem}.")


class _Entities:
    def __init__(self, declared: Mapping[bytes, bytes], name: str) -> None:
        self._declared, self._name = declared, name
        self._expanded: dict[bytes, bytes] = {}

    def text(self, entity: bytes, depth: int = 0) -> bytes:
        if entity not in self._expanded:
            value = self._declared[entity]
            if b"<" not in value:
                value = value.replace(b'"', b"&quot;").replace(b"'", b"&apos;")
            if depth > limits.MOST_ENTITY_NESTING:
                raise LimitError(f"{self._name}: the XML entities are nested too deeply.")
            self._expanded[entity] = _rewrite(value, self, depth + 1)
        return self._expanded[entity]


def _rewrite(xml: bytes, entities: _Entities, depth: int = 0) -> bytes:
    def plain(found: re.Match[bytes]) -> bytes:
        if found[1] is not None:
            return found[1].replace(b"&", b"&amp;").replace(b"<", b"&lt;").replace(b">", b"&gt;")
        if found[2] is not None:
            return entities.text(found[2], depth)
        # Before an element, a comment leaves its line ends behind, so that errors keep their line.
        outside_text = _START_TAG_AHEAD.match(xml, found.end())
        return b"\n" * found[0].count(b"\n") if outside_text else b""

    return _TO_REWRITE.sub(plain, xml)
