"""Parsing with pyoxigraph, which is asked to be lenient so that it respells and drops nothing."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from functools import cache
from itertools import chain, islice, repeat
from typing import NoReturn
from urllib.parse import quote

import pyoxigraph as ox

from coins_translator import ntriples

from .. import arrays
from ..arrays import Ints
from ..errors import InputError
from ..messages import Message, at
from ..runtime import ahead
from .dataset import Terms
from .slips import LANGUAGE_TAG, Slips
from .syntaxes import NO_TRIPLE_TERMS, Syntax

_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "trig": ox.RdfFormat.TRIG,
    "rdfxml": ox.RdfFormat.RDF_XML,
    "jsonld": ox.RdfFormat.JSON_LD,
}
_CHUNK = 2_000
_IRI = r"<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>\"{}|^`\\]*>"
_UNTAGGED = f"{ntriples.RDF}langString"
"""The datatype that pyoxigraph gives under `xml:lang=""`, which means that there is no language."""
_TERM = re.compile(rf'{_IRI}|_:\S+|".*"(?:@{LANGUAGE_TAG.pattern}|\^\^(?!<{_UNTAGGED}>){_IRI})?')
_POSITION = re.compile(r"^Parser error (?:at|between) line .*?: | \(line \d+\)$")


class Source:
    """A text to be read in one syntax. Its methods raise a `SyntaxError` if it has another."""

    def __init__(self, utf8: bytes, syntax: Syntax, base: str, name: str) -> None:
        self.utf8, self.syntax, self.base = utf8, syntax, base
        self.slips = Slips(name)
        self.prefixes: dict[str, str] = {}
        self.dropped: dict[str, None] = {}
        """The keys of JSON-LD that stand for no IRI."""

    def ids(self, terms: Terms) -> Ints:
        """Subject, predicate and object of each triple in turn."""
        start = len(terms.texts)
        if (flat := self.sound_ids(terms)) is not None:
            return flat
        terms.forget(start)
        repair = cache(self._repair)
        return arrays.ints(terms[repair(term)] for triple in self._kept() for term in triple)

    def sound_ids(self, terms: Terms) -> Ints | None:
        """As `ids`, or None if something is no term, such as a graph name or a spaced IRI."""
        start = len(terms.texts)
        is_large = len(self.utf8) >= ahead.WORTH_A_COPY and self.syntax != "jsonld"
        is_ahead = is_large and ahead.is_allowed()
        try:
            with (
                ahead.made_ahead(self._pieces)
                if is_ahead
                else nullcontext(self._pieces()) as pieces
            ):
                return self._numbered(pieces, terms)
        except ahead.BrokenOffError:
            terms.forget(start)
            return self._numbered(self._pieces(), terms)

    def _pieces(self) -> Iterator[bytes]:
        """The quads as Rust writes them, some lines at a time. Last come the prefixes, as JSON."""
        parser = self._parse(self.utf8)
        while lines := ox.serialize(islice(parser, _CHUNK), format=ox.RdfFormat.N_QUADS):
            yield lines
        yield json.dumps(parser.prefixes).encode()

    def _numbered(self, pieces: Iterator[bytes], terms: Terms) -> Ints | None:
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

    def _parse(self, source: bytes | io.BytesIO, *, lenient: bool = True) -> ox.QuadParser:
        return ox.parse(source, _FORMATS[self.syntax], base_iri=self.base, lenient=lenient)

    def _kept(self) -> Iterable[ox.Triple]:
        """The triples, less those under a key that JSON-LD drops."""
        triples = (quad.triple for quad in self._parse(self.utf8))
        if self.syntax != "jsonld":
            return triples
        kept, repair = [], cache(self._repair)
        for triple in triples:
            if ntriples.resolve(self.slips.escaped(triple.predicate.value), None):
                kept.append(triple)
            else:
                self.dropped[triple.predicate.value] = None
        for term in chain.from_iterable(kept) if self.dropped else ():
            repair(term)
        if self.dropped and not self.slips.repaired:
            # Only the strict parser knows what else was nested under those keys.
            with suppress(SyntaxError):
                return [quad.triple for quad in self._parse(self.utf8, lenient=False)]
        return kept

    def _repair(self, term: object) -> str:
        if isinstance(term, ox.NamedNode):
            iri = self.slips.escaped(term.value)
            if "\n" in term.value and "<" in term.value:
                self._refuse(f"the IRI <{term.value.split()[0]} lacks its >", term.value)
            if not _TERM.fullmatch(f"<{iri}>"):
                advice = ". Define it in @context" * (self.syntax == "jsonld")
                self._refuse(f"<{iri}> is not an absolute IRI{advice}", term.value)
            if iri != term.value:
                self.slips.repaired[f"<{iri}>"] = None
            return f"<{iri}>"
        if isinstance(term, ox.Literal) and not term.language:
            return ntriples.literal(term.value, self._repair(term.datatype)[1:-1])
        if isinstance(term, ox.Literal):
            text, at, tag = str(term).rpartition("@")
            if not _TERM.fullmatch(tagged := f"{text}{at}{tag.lower()}"):
                self._refuse(f"the language tag {tag} is not valid", tag)
            return tagged
        if isinstance(term, ox.BlankNode):
            return f"_:{quote(term.value)}"
        raise InputError(f"{self.slips.name}: {NO_TRIPLE_TERMS}.")

    def _refuse(self, problem: str, culprit: str) -> NoReturn:
        found = re.search(rb'(?i)["<@]' + re.escape(culprit.encode()) + rb"(?![\w-])", self.utf8)
        line = f":{self._line_at(found.start())}" if found else ""
        raise InputError(f"{self.slips.name}{line}: {problem}.")

    def _line_at(self, position: int) -> int:
        return self.utf8.count(b"\n", 0, position) + 1

    def error(self, error: SyntaxError, problem: str | None = None) -> InputError:
        """A failure of the parser in our words, with its line."""
        problem = problem or _POSITION.sub("", error.msg)[:300]
        line = error.lineno or self._failing_line()
        return InputError(
            at(f"{self.slips.name}:{line}", Message("errors.syntax", problem=problem))
        )

    def _failing_line(self) -> int:
        """Parse again, a line at a time, for a syntax whose parser keeps no count."""
        lines = _LineReader(self.utf8)
        with suppress(SyntaxError):
            for _ in self._parse(lines):
                pass
        return self._line_at(max(0, lines.tell() - 1))


class _LineReader(io.BytesIO):
    def read(self, size: int | None = -1) -> bytes:
        return self.readline(size)
