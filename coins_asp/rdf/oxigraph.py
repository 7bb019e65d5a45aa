"""Parsing with pyoxigraph, which is asked to be lenient so that it respells and drops nothing."""

import io
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from itertools import chain, islice, repeat, takewhile
from typing import NoReturn
from urllib.parse import quote

import numpy as np
import pyoxigraph as ox

from coins_translator import ntriples

from ..errors import InputError
from ..messages import Message, at
from ..runtime import ahead
from .packed import Growing, Packed
from .slips import LANGUAGE_TAG, Slips
from .strings import Strings
from .syntaxes import NO_TRIPLE_TERMS, Syntax
from .terms import Numbered

_FORMATS = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "trig": ox.RdfFormat.TRIG,
    "rdfxml": ox.RdfFormat.RDF_XML,
    "jsonld": ox.RdfFormat.JSON_LD,
}
_CHUNK = 5_000
"""So many lines fit in the pipe from a copy."""
_WORTH_NUMPY = 200_000
"""The terms of a text of fewer bytes are numbered sooner by a dictionary."""
_IRI = r"<[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>\"{}|^`\\]*>"
_UNTAGGED = f"{ntriples.RDF}langString"
"""The datatype that pyoxigraph gives under `xml:lang=""`, which means that there is no language."""
_TERM = re.compile(rf'{_IRI}|_:\S+|".*"(?:@{LANGUAGE_TAG.pattern}|\^\^(?!<{_UNTAGGED}>){_IRI})?')
_TERMS = re.compile(f"(?:(?:{_TERM.pattern})\n)*+".encode())
_POSITION = re.compile(r"^Parser error (?:at|between) line .*?: | \(line \d+\)$")


class Source:
    """A text to be read in one syntax. Its methods raise a `SyntaxError` if it has another."""

    def __init__(self, utf8: bytes, syntax: Syntax, base: str, name: str) -> None:
        self.utf8, self.syntax, self.base = utf8, syntax, base
        self.slips = Slips(name)
        self.prefixes: dict[str, str] = {}
        self.dropped: dict[str, None] = {}
        """The keys of JSON-LD that stand for no IRI."""

    def triples(self) -> Numbered:
        if numbered := self.sound_triples():
            return numbered
        return Numbered.of(map(cache(self._repair), chain.from_iterable(self._kept())))

    def sound_triples(self, tests: Iterable[bool] = ()) -> Numbered | None:
        """None if something is no term, such as a graph name or a spaced IRI, or if a test fails.

        The tests on the text come first, unless a copy of this process can parse it meanwhile.
        """
        tests = iter(tests)
        if len(self.utf8) >= ahead.WORTH_A_COPY and self.syntax != "jsonld" and ahead.is_allowed():
            with suppress(ahead.BrokenOffError), ahead.made_ahead(self._pieces) as pieces:
                found = self._numbered(takewhile(lambda _: next(tests, True), pieces))
                return found if found and all(tests) else None
        number = self._numbered if len(self.utf8) >= _WORTH_NUMPY else self._numbered_singly
        return number(self._pieces()) if all(tests) else None

    def _pieces(self) -> Iterator[bytes]:
        """The quads as Rust writes them, some lines at a time. Last come the prefixes, as JSON."""
        # It would make a copy of bytes.
        parser = self._parse(io.BytesIO(self.utf8))
        while lines := ox.serialize(islice(parser, _CHUNK), format=ox.RdfFormat.N_QUADS):
            yield lines
        yield json.dumps(parser.prefixes).encode()

    def _numbered(self, pieces: Iterator[bytes]) -> Numbered | None:
        """None if the pieces end early, or have what is no term."""
        terms, flat, is_sound = Packed(), Growing(np.int32), True
        for piece in pieces:
            if piece.endswith(b"}"):
                self.prefixes = json.loads(piece)
                return Numbered(terms.strings, flat.values) if is_sound else None
            if is_sound := is_sound and bool(strings := _terms_in(piece)):
                known = len(terms.strings.data)
                flat.extend(terms.numbered(strings))
                is_sound = bool(_TERMS.fullmatch(terms.strings.data[known:].data))
        return None

    def _numbered_singly(self, pieces: Iterator[bytes]) -> Numbered | None:
        *quads, prefixes = pieces
        self.prefixes, lines = json.loads(prefixes), b"".join(quads).decode().split(" .\n")[:-1]
        found = Numbered.of(chain.from_iterable(map(str.split, lines, repeat(" "), repeat(2))))
        is_whole = len(found.flat) == 3 * len(lines) == 3 * sum(x.count(b"\n") for x in quads)
        is_sound = is_whole and _TERMS.fullmatch(found.terms.data.data)
        return found if is_sound else None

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


def _terms_in(lines: bytes) -> Strings:
    """The three terms of each line of N-Triples. None at all if a line has another form."""
    data = np.frombuffer(lines, np.uint8)
    gaps = np.flatnonzero(data <= ord(" "))
    lasts = np.flatnonzero(data[gaps] == ord("\n"))
    firsts = np.append(0, lasts[:-1] + 1)
    if (lasts - firsts).min() >= 3:
        ends = np.column_stack((gaps[firsts], gaps[firsts + 1], gaps[lasts] - 2))
        starts = np.column_stack((np.append(0, ends[:-1, 2] + 3), ends[:, :2] + 1))
        sizes, is_spaced = (ends - starts).ravel(), (data[ends] == ord(" ")).all()
        if is_spaced and sizes.min() > 0 and (data[ends[:, 2] + 1] == ord(".")).all():
            return Strings(data, starts.ravel(), sizes)
    return Strings.of(())


class _LineReader(io.BytesIO):
    def read(self, size: int | None = -1) -> bytes:
        return self.readline(size)
