"""Parse one RDF file, in whichever syntax it turns out to have."""

import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import nullcontext
from functools import cache
from itertools import chain, islice, repeat
from urllib.parse import quote

import pyoxigraph as ox

from coins_translator import ntriples

from .. import arrays
from ..arrays import Ints
from ..errors import InputError
from ..findings import ContainerFinding
from ..messages import Message, at
from ..runtime import ahead
from . import nesting, rdfxml
from .dataset import Document, Terms
from .rdfxml import NotRdfError
from .text import Recoded, recode

Format = ox.RdfFormat
Reader = Callable[[bytes, str, str, Terms], tuple[Document, list[ContainerFinding]]]

_CHUNK = 2_000
_UTF16 = (b"\xff\xfe", b"\xfe\xff")

_XML = re.compile(rb"""\s*+<(?:[?!]|rdf:RDF\b|[\w.-]++(?::[\w.-]++)?\s++[\w:.-]++\s*+=\s*+["'])""")
_JSON = re.compile(rb"\s*(?:\[\s*)*\{\s*[\"}]")
_JSON_LD = re.compile(rb'"@(?:context|id|graph|type|value)"')
_TURTLE = re.compile(
    rb"(?im)^[ \t]*+(?:@?prefix\s+\S*:|@?base\s+<|<\w+:/|_:\w"
    rb"|[^\s:]*+:\S++\s++(?:a|[^\s:]*+:\S++)\s)"
)
_OTHER_OWL = re.compile(rb"(?m)^(?:Prefix|Ontology)(?:(\()|: )")
_IRI = r"<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>\"{}|^`\\]*>"
_UNTAGGED = f"{ntriples.RDF}langString"
"""The datatype that pyoxigraph gives under `xml:lang=""`, which means that there is no language."""
_TAG = r"@[a-z]+(?:-[a-z0-9]+)*(?:--ltr|--rtl)?"
_TERM = re.compile(rf'{_IRI}|_:\S+|".*"(?:{_TAG}|\^\^(?!<{_UNTAGGED}>){_IRI})?')
_NO_XML_NAME = re.compile(r"(.*) is not a valid rdf:(?:node)?ID value", re.DOTALL)
_POSITION = re.compile(r"^Parser error (?:at|between) line .*?: | \(line \d+\)$")


class EmptyFileError(InputError):
    """A file with nothing but white space."""


def read_rdf(
    data: bytes, name: str, base: str, terms: Terms
) -> tuple[Document, list[ContainerFinding]]:
    """The triples of a file, and warnings about how it had to be read. Named graphs are merged."""
    utf8, guesses = _text(data, name)
    prefixes: dict[str, str] = {}
    formats = _formats(utf8, name)
    if formats == [Format.RDF_XML]:
        utf8, prefixes = rdfxml.normalise(utf8, name)
    else:
        nesting.check(utf8, name, nesting.JSON if formats == [Format.JSON_LD] else nesting.TURTLE)

    start, warnings = len(terms.texts), list(guesses)
    sources = [_Source(utf8, syntax, base, name) for syntax in formats]
    failures: list[SyntaxError] = []
    for source in sources:
        try:
            flat = source.ids(terms)
            break
        except SyntaxError as error:
            terms.forget(start)
            odd = _NO_XML_NAME.match(_POSITION.sub("", error.msg))
            if odd and len(sources) == 1 and source.syntax == Format.RDF_XML:
                xml = rdfxml.with_free_names(utf8, prefixes)
                sources.append(_Source(xml, source.syntax, base, name))
                message = Message("files.invalid-id", name=odd[1])
                warnings.append(ContainerFinding("invalid-id", "warning", name, message))
            else:
                failures.append(error)
        except InputError:
            terms.forget(start)
            raise
    else:
        raise _syntax_error(max(failures, key=lambda failure: failure.lineno or 0), source)
    terms.close_file(start)

    if source.repaired:
        message = Message("files.invalid-iri", n=str(len(source.repaired)), iri=source.repaired[0])
        warnings.append(ContainerFinding("invalid-iri", "warning", name, message))
    return Document(name, terms, flat, prefixes | source.prefixes), warnings


def _text(data: bytes, name: str) -> Recoded:
    try:
        text = recode(data, name)
    except InputError:
        if _XML.match(data) or _JSON.match(data) or _TURTLE.search(data) or data[:2] in _UTF16:
            raise
        raise NotRdfError(at(name, Message("errors.not-rdf"))) from None
    if not text.utf8 or text.utf8.isspace():
        raise EmptyFileError(at(name, Message("errors.empty")))
    return text


def _formats(utf8: bytes, name: str) -> list[Format]:
    """The syntaxes to try. The content decides; TriG includes Turtle and N-Triples."""
    if _XML.match(utf8):
        return [Format.RDF_XML]
    if _JSON.match(utf8):
        if not (_JSON_LD.search(utf8) or name.lower().endswith(".jsonld")):
            raise NotRdfError(
                at(name, Message("errors.other-syntax", found="JSON", wanted="JSON-LD"))
            )
        return [Format.JSON_LD]
    if name.lower().endswith(".nq"):
        return [Format.N_QUADS, Format.TRIG]
    return [Format.TRIG, Format.N_QUADS]


class _Source:
    def __init__(self, utf8: bytes, syntax: Format, base: str, name: str) -> None:
        self.utf8, self.syntax, self.base, self.name = utf8, syntax, base, name
        self.prefixes: dict[str, str] = {}
        self.repaired: list[str] = []

    def ids(self, terms: Terms) -> Iterable[int]:
        """Subject, predicate and object of each triple in turn."""
        start = len(terms.texts)
        is_large = len(self.utf8) >= ahead.WORTH_A_COPY and self.syntax != Format.JSON_LD
        is_ahead = is_large and ahead.is_allowed()
        try:
            with (
                ahead.made_ahead(self._pieces)
                if is_ahead
                else nullcontext(self._pieces()) as pieces
            ):
                flat = self._numbered(pieces, terms)
        except ahead.BrokenOffError:
            terms.forget(start)
            flat = self._numbered(self._pieces(), terms)
        if flat is not None:
            return flat
        terms.forget(start)
        repair = cache(self._repair)
        return [terms[repair(term)] for quad in self._parse(self.utf8) for term in quad.triple]

    def _pieces(self) -> Iterator[bytes]:
        """The quads as Rust writes them, some lines at a time. Last come the prefixes, as JSON."""
        parser = self._parse(self.utf8)
        while lines := ox.serialize(islice(parser, _CHUNK), format=Format.N_QUADS):
            yield lines
        yield json.dumps(parser.prefixes).encode()

    def _numbered(self, pieces: Iterator[bytes], terms: Terms) -> Ints | None:
        """None if something is no term, which a graph name or an IRI with a space leads to."""
        parts, is_sound = [], True
        for piece in pieces:
            if piece.endswith(b"}"):
                self.prefixes = json.loads(piece)
            elif is_sound:
                known, lines = len(terms.texts), piece.decode().split(" .\n")[:-1]
                texts = chain.from_iterable(map(str.split, lines, repeat(" "), repeat(2)))
                parts.append(ids := arrays.ints(map(terms.__getitem__, texts)))
                is_sound = len(ids) == 3 * len(lines)
                is_sound &= all(map(_TERM.fullmatch, terms.texts[known:]))
        return arrays.joined(parts) if is_sound else None

    def _parse(self, source: bytes | io.BytesIO) -> ox.QuadParser:
        return ox.parse(source, self.syntax, base_iri=self.base, lenient=True)

    def _repair(self, term: object) -> str:
        if isinstance(term, ox.NamedNode):
            iri = ntriples.NOT_IN_IRI.sub(lambda found: quote(found[0]), term.value)
            if "\n" in term.value and "<" in term.value:
                raise InputError(f"{self.name}: the IRI <{term.value.split()[0]} lacks its >.")
            if not _TERM.fullmatch(f"<{iri}>"):
                advice = " Define it in @context." * (self.syntax == Format.JSON_LD)
                raise InputError(f"{self.name}: <{iri}> is not an absolute IRI.{advice}")
            if iri != term.value:
                self.repaired.append(f"<{iri}>")
            return f"<{iri}>"
        if isinstance(term, ox.Literal) and not term.language:
            if term.datatype.value == _UNTAGGED and self.syntax == Format.RDF_XML:
                return ntriples.literal(term.value)
            return ntriples.literal(term.value, self._repair(term.datatype)[1:-1])
        if isinstance(term, ox.Triple):
            raise InputError(f"{self.name}: the triple terms of RDF 1.2 are not supported.")
        if isinstance(term, ox.BlankNode):
            return f"_:{quote(term.value)}"
        text, at, tag = str(term).rpartition("@")
        if not _TERM.fullmatch(tagged := f"{text}{at}{tag.lower()}"):
            raise InputError(f"{self.name}: the language tag of {term} is not valid.")
        return tagged

    def failing_line(self) -> int:
        """Parse again, a line at a time, for a syntax whose parser keeps no count."""
        lines = _LineReader(self.utf8)
        try:
            for _ in self._parse(lines):
                pass
        except SyntaxError:
            pass
        return self.utf8.count(b"\n", 0, max(0, lines.tell() - 1)) + 1


class _LineReader(io.BytesIO):
    def read(self, size: int | None = -1) -> bytes:
        return self.readline(size)


def _syntax_error(error: SyntaxError, source: _Source) -> InputError:
    if source.syntax in (Format.TRIG, Format.N_QUADS):
        if other := _OTHER_OWL.search(source.utf8):
            syntax = "OWL's functional syntax" if other[1] else "Manchester syntax"
            return NotRdfError(f"{source.name}: this is {syntax}, {rdfxml.SAVE_AS_RDF}")
        if not _TURTLE.search(source.utf8):
            return NotRdfError(at(f"{source.name}:{error.lineno}", Message("errors.not-rdf")))
    problem = _POSITION.sub("", error.msg)
    if "LoadDocumentCallback" in problem:
        problem = "a remote JSON-LD context is never fetched; put it in the file"
    line = error.lineno or source.failing_line()
    return InputError(at(f"{source.name}:{line}", Message("errors.syntax", problem=problem[:300])))
