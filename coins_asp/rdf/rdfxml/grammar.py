"""The grammar of RDF/XML (section 7 of its specification), on the events of expat.

Triples come in the order in which pyoxigraph gives them, so that a blank node gets the same label
whichever of the two reads a file.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from itertools import count
from typing import NoReturn

from coins_translator import ntriples
from coins_translator.ntriples import OWL, RDF

from ...errors import InputError, LimitError
from ...messages import Message, at
from .. import limits
from ..slips import LANGUAGE_TAG, Slips, with_nearest
from ..syntaxes import NO_TRIPLE_TERMS, NotRdfError
from . import names
from .document import Name, XmlDocument
from .literals import XmlLiteral

TYPE, FIRST, REST, NIL, LI, DESCRIPTION = (
    f"<{RDF}{local}>" for local in ("type", "first", "rest", "nil", "li", "Description")
)
_ITS = "http://www.w3.org/2005/11/its"
_WHITE_SPACE = " \t\n\r"
_XML_NAME = re.compile(r"[^\W\d][\w.\xb7\u0300-\u036f\u203f\u2040-]*")
_PARSE_TYPES = ("Resource", "Collection", "Literal")

Attributes = dict[str, str]
"""By role: the local name for those of the syntax, and the predicate for the others."""


class Holds(Enum):
    """What an element can contain."""

    NODES = auto()
    PROPERTIES = auto()
    OBJECT = auto()
    MEMBERS = auto()


NODES, PROPERTIES, OBJECT, MEMBERS = Holds


@dataclass(slots=True)
class Element:
    """An element that is open."""

    holds: Holds
    base: str
    language: str
    node: str = ""
    """The node that it describes, or for a property the object, once that is known."""
    predicate: str = ""
    datatype: str | None = None
    statement: str = ""
    """The IRI under which its triple is reified."""
    items: int = 0
    members: list[str] | None = None


class RdfXml:
    """Reads one document. `is_expected` says that it counts as RDF even if it never names RDF."""

    def __init__(self, utf8: bytes, base: str, slips: Slips, *, is_expected: bool) -> None:
        self._xml = XmlDocument(utf8, slips.name)
        self._utf8, self._slips, self._is_expected = utf8, slips, is_expected
        self._names_rdf = RDF.encode() in utf8
        self._open = [Element(NODES, base, "")]
        self._terms: list[str] = []
        self._text: list[str] = []
        self._ids: set[str] = set()
        self._blanks = map("_:{}".format, count())
        self._has_version = False
        self._term_of, self._role_of = cache(self._term), cache(self._role)
        self.prefixes = self._xml.prefixes

    def pieces(self) -> Iterator[list[str]]:
        """The subject, predicate and object of each triple in turn, some at a time."""
        self._xml.parser.StartElementHandler = self._root
        try:
            for _ in self._xml.parse():
                yield self._terms
                self._terms.clear()
        except InputError:
            # XML that is not well-formed further on is the likelier cause.
            list(XmlDocument(self._utf8, self._slips.name).parse())
            raise

    def _root(self, tag: str, attributes: dict[str, str]) -> None:
        name, file = Name.of(tag), self._slips.name
        self._xml.parser.StartNamespaceDeclHandler = None
        self._names_rdf |= RDF in self.prefixes.values()
        has_subject = any(Name.of(key).namespace == RDF for key in attributes)
        if name[:2] == (OWL, "Ontology") and not has_subject:
            is_owl_xml = "ontologyIRI" in attributes or not (name.prefix and self._names_rdf)
            if is_owl_xml:
                raise NotRdfError(at(file, Message("syntax.owl", name="OWL/XML")))
        if name.local == "RDF" and name.namespace != RDF:
            self._xml.refuse(f"{name} is in the namespace <{name.namespace}>, not in <{RDF}>")
        if not self._names_rdf:
            if not self._is_expected or name.local == "html":
                self._fail("it never names RDF")
            self._slips.warn("no-rdf-namespace", Message("syntax.no-rdf-namespace"))
        self._listen()
        if name[:2] == (RDF, "RDF"):
            own = {k: v for k, v in attributes.items() if Name.of(k).namespace in (names.XML, RDF)}
            given, element = self._entered(own, NODES)
            self._ignore(given, "syntax.on-root")
            self._open.append(element)
        else:
            self._start(tag, attributes)

    def _listen(self) -> None:
        parser = self._xml.parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        parser.CommentHandler = parser.ProcessingInstructionHandler = None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._text:
            self._expect_no_text()
        self._check_depth(0)
        parent = self._open[-1]
        if parent.holds is PROPERTIES:
            given, element = self._entered(attributes, OBJECT)
            self._property(self._term_of(tag), given, element, parent)
        else:
            given, element = self._entered(attributes, PROPERTIES)
            self._node(self._term_of(tag), given, element, parent)
        self._open.append(element)

    def _entered(self, attributes: dict[str, str], holds: Holds) -> tuple[Attributes, Element]:
        """A new element with its base and language, and its other attributes."""
        parent = self._open[-1]
        element, given = Element(holds, parent.base, parent.language), {}
        for key, value in attributes.items():
            given[self._role_of(key)] = value
        if given and min(given) < "<":
            self._has_version |= given.pop("#version", None) is not None
            given.pop("#ignored", None)
            if (base := given.pop("#base", None)) is not None:
                element.base = self._iri(base, parent.base)[1:-1]
            if (language := given.pop("#lang", None)) is not None:
                element.language = language
            if (direction := given.pop("#dir", None)) and element.language:
                element.language = f"{element.language.partition('--')[0]}--{direction}"
        return given, element

    def _node(self, kind: str, given: Attributes, element: Element, parent: Element) -> None:
        if kind == LI:
            self._fail("rdf:li cannot be a node")
        if (about := given.pop("about", None)) is not None:
            element.node = self._iri(about, element.base)
        elif "ID" in given:
            element.node = self._identified(given.pop("ID"), element.base)
        else:
            element.node = self._blank(given.pop("nodeID", None))
        if kind != DESCRIPTION:
            self._terms += element.node, TYPE, kind
        if given:
            if "ID" in given or "nodeID" in given:
                self._fail("a node has at most one of rdf:about, rdf:ID and rdf:nodeID")
            self._describe(element, given, "syntax.on-node")
        if parent.members is not None:
            parent.members.append(element.node)
        elif parent.holds is OBJECT:
            if parent.node:
                self._fail("a property has one value, but here it gets a second")
            parent.node = element.node

    def _property(self, term: str, given: Attributes, element: Element, parent: Element) -> None:
        if term == LI:
            parent.items += 1
            term = f"<{RDF}_{parent.items}>"
        elif term == DESCRIPTION:
            self._fail("rdf:Description cannot be a property")
        element.predicate = term
        if not given:
            return
        if "ID" in given:
            element.statement = self._identified(given.pop("ID"), element.base)
        if "parseType" in given:
            self._parse_as(given.pop("parseType"), given, element)
            return
        if "datatype" in given:
            element.datatype = self._iri(given.pop("datatype"), element.base)[1:-1]
        if (resource := given.pop("resource", None)) is not None:
            if "nodeID" in given:
                self._fail("a property has at most one of rdf:resource and rdf:nodeID")
            element.node = self._iri(resource, element.base)
        elif "nodeID" in given or any(role[0] == "<" for role in given):
            element.node = self._blank(given.pop("nodeID", None))
        if given:
            self._describe(element, given, "syntax.on-property")

    def _parse_as(self, kind: str, given: Attributes, element: Element) -> None:
        if kind == "Triple" and self._has_version:
            self._xml.refuse(NO_TRIPLE_TERMS)
        if kind == "Literal" and ("resource" in given or any(x[0] == "<" for x in given)):
            self._fail('rdf:parseType="Literal" allows no other attribute than rdf:ID')
        self._ignore(given, "syntax.beside-parse-type")
        if kind == "Resource":
            element.holds, element.node = PROPERTIES, self._blank(None)
            self._state(element, element.node)
            element.predicate = ""
        elif kind == "Collection":
            element.holds, element.members = MEMBERS, []
        else:
            if kind != "Literal":
                message = Message("syntax.unknown-parse-type", name=kind)
                self._warn("unknown-parse-type", with_nearest(message, kind, _PARSE_TYPES))
            self._read_literal(element)

    def _read_literal(self, element: Element) -> None:
        """Takes over the parser until the element ends."""
        literal, parser = XmlLiteral(), self._xml.parser

        def start(tag: str, attributes: dict[str, str]) -> None:
            self._check_depth(literal.depth)
            literal.start(tag, attributes)

        def end(tag: str) -> None:
            if literal.depth:
                literal.end(tag)
            else:
                element.node = ntriples.literal(str(literal), f"{RDF}XMLLiteral")
                self._listen()
                self._end(tag)

        parser.StartElementHandler, parser.EndElementHandler = start, end
        parser.CharacterDataHandler, parser.CommentHandler = literal.text, literal.comment
        parser.ProcessingInstructionHandler = literal.instruction

    def _describe(self, element: Element, given: Attributes, place: str) -> None:
        """States the property attributes of a node. No other attribute may be left."""
        if (kind := given.pop(TYPE, None)) is not None:
            self._terms += element.node, TYPE, self._iri(kind, element.base)
        for role in [role for role in reversed(given) if role[0] == "<"]:
            self._terms += element.node, role, self._literal(given.pop(role), element.language)
        self._ignore(given, place)

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if element.holds is OBJECT and not element.node:
            text, datatype = "".join(self._text), element.datatype
            self._text.clear()
            value = (
                ntriples.literal(text, datatype)
                if datatype
                else self._literal(text, element.language)
            )
        else:
            if self._text:
                self._expect_no_text()
            if not element.predicate:
                return
            if element.datatype:
                self._ignore(("datatype",), "syntax.on-link")
            value = element.node
        cells = [self._blank(None) for _ in element.members] if element.members else ()
        if element.holds is MEMBERS:
            value = cells[0] if cells else NIL
        self._state(element, value)
        if element.members:
            for cell, member, rest in zip(cells, element.members, [*cells[1:], NIL], strict=True):
                self._terms += cell, REST, rest, cell, FIRST, member

    def _state(self, element: Element, value: str) -> None:
        """States the triple of a property that is not among the open elements."""
        subject = self._open[-1].node
        self._terms += subject, element.predicate, value
        if statement := element.statement:
            parts = {"object": value, "predicate": element.predicate, "subject": subject}
            for part, term in (*parts.items(), ("type", f"<{RDF}Statement>")):
                self._terms += statement, f"<{RDF}{part}>", term

    def _term(self, tag: str) -> str:
        """The IRI that the name of an element, or of a property attribute, stands for."""
        name = Name.of(tag)
        if not name.namespace:
            self._fail(f"{name} has no namespace")
        if name.namespace == RDF and name.local in names.RESERVED:
            self._fail(f"{name} is no class and no property")
        if name.namespace == RDF and not names.is_defined(name.local):
            known = (*names.SYNTAX_ATTRIBUTES, *names.CLASSES, *names.PROPERTIES)
            message = Message("syntax.unknown-rdf-name", name=str(name))
            self._warn("unknown-rdf-name", with_nearest(message, name.local, known))
        return self._iri(name.namespace + name.local, None)

    def _role(self, key: str) -> str:
        """What an attribute does. A role that begins with # concerns the scope."""
        namespace, local, prefix = name = Name.of(key)
        if namespace == names.XML and local in ("base", "lang"):
            return f"#{local}"
        if (prefix or local).lower().startswith("xml"):
            return "#ignored"
        if not namespace and local in names.UNQUALIFIED:
            return TYPE if local == "type" else local
        if namespace == RDF:
            if local in names.SYNTAX_ATTRIBUTES:
                return local
            if local == "version":
                return "#version"
            if local.startswith("annotation"):
                self._xml.refuse(NO_TRIPLE_TERMS)
            if local in ("li", "Description"):
                self._fail(f"{name} cannot be an attribute")
        if namespace == _ITS and self._has_version:
            return "#dir" if local == "dir" else "#ignored"
        return self._term(key)

    def _iri(self, reference: str, base: str | None) -> str:
        if ntriples.NOT_IN_IRI.search(reference):
            iri = ntriples.resolve(self._slips.escaped(reference), base)
            self._slips.repaired[f"<{iri}>"] = None
        else:
            iri = ntriples.resolve(reference, base)
        return f"<{iri}>" if iri else self._fail(f"<{reference}> is not an absolute IRI")

    def _identified(self, given: str, base: str) -> str:
        self._check_name(given)
        if (iri := self._iri(f"#{given}", base)) in self._ids:
            message = Message("syntax.duplicate-id", name=given, line=str(self._xml.line))
            self._slips.once("duplicate-id", message)
        self._ids.add(iri)
        return iri

    def _blank(self, label: str | None) -> str:
        if label is None:
            return next(self._blanks)
        self._check_name(label)
        return f"_:n{label}"

    def _check_name(self, given: str) -> None:
        if not _XML_NAME.fullmatch(given):
            message = Message("files.invalid-id", name=given)
            self._slips.once("invalid-id", message)

    def _literal(self, text: str, language: str) -> str:
        if language and not LANGUAGE_TAG.fullmatch(language.lower()):
            self._xml.refuse(f"the language tag {language} is not valid")
        return ntriples.literal(text, None, language)

    def _expect_no_text(self) -> None:
        text = "".join(self._text).lstrip(_WHITE_SPACE)
        if text:
            self._fail(f"no text can stand here: {text.splitlines()[0][:40]}", text.count("\n"))
        self._text.clear()

    def _check_depth(self, more: int) -> None:
        if len(self._open) + more > limits.MOST_XML_NESTING:
            raise LimitError(
                f"{self._slips.name}:{self._xml.line}: the XML elements are nested too deeply: "
                f"the limit is {limits.MOST_XML_NESTING:,} levels."
            )

    def _ignore(self, roles: Attributes | Sequence[str], place: str) -> None:
        for role in roles:
            name = role if role[0] == "<" else f"rdf:{role}"
            message = Message("syntax.misplaced", name=name, place=Message(place))
            self._warn("misplaced-attribute", message)

    def _warn(self, check: str, message: str) -> None:
        self._slips.unchecked(check, message, self._xml.line)

    def _fail(self, problem: str, lines_back: int = 0) -> NoReturn:
        if not self._names_rdf:
            message = Message("errors.other-syntax", found="XML", wanted="RDF/XML")
            raise NotRdfError(at(self._slips.name, message))
        where = f"{self._slips.name}:{self._xml.line - lines_back}"
        raise InputError(at(where, Message("errors.syntax", problem=problem)))
