"""The XML beneath RDF/XML: expat, set up so that a document can reach nothing outside itself."""

from collections.abc import Iterator
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from ...errors import InputError, LimitError
from ...messages import Message, at
from ..syntaxes import NotRdfError
from .entities import Entities

_SEPARATOR = "\x01"
_PIECE = 1024**2


class Name(NamedTuple):
    """The name of an element or an attribute. What it lacks is empty."""

    namespace: str
    local: str
    prefix: str

    @classmethod
    def of(cls, reported: str) -> "Name":
        """From the form in which expat reports it."""
        parts = reported.split(_SEPARATOR)
        return cls("", reported, "") if len(parts) == 1 else cls(*[*parts, ""][:3])

    def __str__(self) -> str:
        return f"{self.prefix}:{self.local}" if self.prefix else self.local


class XmlDocument:
    """A document with its parser, on which the caller sets the handlers for the content."""

    def __init__(self, utf8: bytes, name: str) -> None:
        self.name = name
        self.prefixes: dict[str, str] = {}
        """Those that the root element declares, once it has been reached."""
        self._content = content = utf8.lstrip()
        self._skipped = utf8.count(b"\n", 0, len(utf8) - len(content))
        self._entities = Entities(name)
        parser = self.parser = expat.ParserCreate("utf-8", _SEPARATOR)
        parser.namespace_prefixes = parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.EndDoctypeDeclHandler = lambda: self._entities.check_growth(
            content, parser.CurrentByteIndex
        )
        parser.EntityDeclHandler = self._entity
        parser.AttlistDeclHandler = self._attribute
        parser.SkippedEntityHandler = lambda entity, _: self.refuse(
            f"the entity {entity} is not declared"
        )
        parser.StartNamespaceDeclHandler = self._namespace

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._skipped

    def parse(self) -> Iterator[None]:
        """Runs the parser, and pauses after each piece of the document."""
        content = memoryview(self._content)
        try:
            for start in range(0, len(content), _PIECE):
                self.parser.Parse(content[start : start + _PIECE], start + _PIECE >= len(content))
                yield
        except expat.ExpatError as error:
            problem = expat.errors.messages[error.code]
            where = f"{self.name}:{error.lineno + self._skipped}"
            if "amplification" in problem:
                limit = "the limit is a hundredfold"
                raise LimitError(f"{where}: the XML entities expand too far: {limit}.") from None
            if problem.startswith(("no element found", "unclosed", "partial")):
                problem = Message("errors.cut-off")
            raise InputError(at(where, Message("errors.xml", problem=problem))) from None

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.name}:{self.line}: {problem}.")

    def _namespace(self, prefix: str | None, iri: str | None) -> None:
        self.prefixes[prefix or ""] = iri or ""

    def _doctype(self, root: str, system: str | None, *_: object) -> None:
        if system and root.lower() == "html":
            raise NotRdfError(f"{self.name}: this is HTML, not RDF.")
        if system:
            self.refuse("an external DTD is never read")

    def _entity(self, entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            self.refuse(f"the external entity {entity} is never read")
        if is_parameter:
            self.refuse(f"the parameter entity {entity} is not supported")
        self._entities.declare(entity.encode(), value.encode())

    def _attribute(self, _: str, attribute: str, __: str, default: str | None, ___: int) -> None:
        if default is not None:
            self.refuse(f"a default for the attribute {attribute} is not supported")
