"""Parse one RDF file, in whichever syntax it turns out to have."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from coins_translator import ntriples

from .. import arrays
from ..arrays import Ints
from ..errors import InputError, LimitError
from ..findings import ContainerFinding
from ..messages import Message, at
from . import nesting
from .dataset import Document, Terms
from .oxigraph import Source
from .slips import Slips
from .syntaxes import (
    NotRdfError,
    Syntax,
    looks_like_rdf,
    refuse_other_language,
    suffix_of,
    syntaxes_of,
)
from .text import Recoded, recode

Read = tuple[Document, list[ContainerFinding]]
Reader = Callable[[bytes, str, str, Terms], Read]

WORTH_A_LOOK = 32_000
"""RDF/XML of fewer bytes is read sooner than it is found to be plain."""
_UTF16 = (b"\xff\xfe", b"\xfe\xff")


class EmptyFileError(InputError):
    """A file with nothing but white space."""


class _Graph(NamedTuple):
    flat: Ints
    """The subject, predicate and object of each triple in turn."""
    prefixes: dict[str, str]
    slips: Slips

    def vocabulary(self, terms: Terms) -> tuple[list[str], list[str]]:
        """The predicates and the classes that it uses."""
        predicates, objects = self.flat[1::3], self.flat[2::3]
        classes = objects[predicates == terms.get(f"<{ntriples.RDF}type>", 0)]
        first, second = (
            list(map(terms.text, np.unique(x).tolist())) for x in (predicates, classes)
        )
        return first, second


def read_rdf(data: bytes, name: str, base: str, terms: Terms, syntax: Syntax | None = None) -> Read:
    """The triples of a file, and warnings about how it had to be read. Named graphs are merged."""
    utf8, guesses = _text(data, name)
    syntaxes = [syntax] if syntax else syntaxes_of(utf8, name)
    start = len(terms.texts)
    try:
        if syntaxes == ["rdfxml"]:
            is_expected = bool(syntax) or suffix_of(name) in (".rdf", ".rdfs", ".owl")
            read = _plain_xml(utf8, name, base, terms) or _xml(utf8, name, base, terms, is_expected)
        elif syntaxes == ["jsonld"]:
            read = _json(utf8, name, base, terms)
        else:
            read = _turtle(utf8, name, base, terms, syntaxes)
    except InputError:
        terms.forget(start)
        raise
    terms.close_file(start)
    return Document(name, terms, read.flat, read.prefixes), [*guesses, *read.slips.findings()]


def _text(data: bytes, name: str) -> Recoded:
    try:
        text = recode(data, name)
    except InputError:
        if looks_like_rdf(data) or data[:2] in _UTF16:
            raise
        raise NotRdfError(at(name, Message("errors.not-rdf"))) from None
    if not text.utf8 or text.utf8.isspace():
        raise EmptyFileError(at(name, Message("errors.empty")))
    return text


def _turtle(utf8: bytes, name: str, base: str, terms: Terms, syntaxes: Sequence[Syntax]) -> _Graph:
    """Turtle or a relative of it. Of several failures, the one that came furthest is reported."""
    nesting.check(utf8, name, nesting.TURTLE)
    start, failures = len(terms.texts), []
    for syntax in syntaxes:
        source = Source(utf8, syntax, base, name)
        try:
            flat = source.ids(terms)
        except SyntaxError as error:
            terms.forget(start)
            failures.append(error)
        else:
            return _Graph(flat, source.prefixes, source.slips)
    furthest = max(failures, key=lambda failure: failure.lineno or 0)
    if len(syntaxes) > 1:
        refuse_other_language(utf8, name, furthest.lineno)
    raise source.error(furthest)


def _plain_xml(utf8: bytes, name: str, base: str, terms: Terms) -> _Graph | None:
    """None if there is anything to mend, to warn of or to refuse."""
    from .rdfxml.plain import as_plain

    if len(utf8) < WORTH_A_LOOK or not (plain := as_plain(utf8)):
        return None
    start = len(terms.texts)
    with suppress(SyntaxError, LimitError):
        nesting.check(plain.xml, name, nesting.XML)
        if (flat := Source(plain.xml, "rdfxml", base, name).sound_ids(terms)) is not None:
            graph = _Graph(flat, plain.prefixes, Slips(name))
            if plain.fits(*graph.vocabulary(terms)):
                return graph
    terms.forget(start)
    return None


def _xml(utf8: bytes, name: str, base: str, terms: Terms, is_expected: bool) -> _Graph:
    from .rdfxml.grammar import RdfXml

    reader = RdfXml(utf8, base, slips := Slips(name), is_expected=is_expected)
    flat = arrays.joined([arrays.ints(map(terms.__getitem__, x)) for x in reader.pieces()])
    return _Graph(flat, reader.prefixes, slips)


def _json(utf8: bytes, name: str, base: str, terms: Terms) -> _Graph:
    from . import jsonld

    nesting.check(utf8, name, nesting.JSON)
    contexts = jsonld.Contexts(name)
    source = Source(contexts.inlined(utf8, base), "jsonld", base, name)
    try:
        flat = source.ids(terms)
    except SyntaxError as error:
        if not (contexts.missing and "LoadDocumentCallback" in error.msg):
            raise source.error(error) from None
        advice = f"put it in the file, or give a copy with --map {contexts.missing[0]}=FILE"
        raise source.error(error, f"a remote JSON-LD context is never fetched; {advice}") from None
    graph = _Graph(flat, source.prefixes, source.slips)
    if source.dropped and not len(flat):
        key = next(iter(source.dropped))
        raise InputError(f"{name}: <{key}> is not an absolute IRI. Define it in @context.")
    predicates, classes = graph.vocabulary(terms)
    literals = map(terms.text, np.unique(flat[2::3]).tolist())
    datatypes = {x[x.rindex("<") :]: None for x in literals if x[0] == '"' and x[-1] == ">"}
    jsonld.note_keywords(utf8, source.slips)
    jsonld.note_dropped(source.dropped, utf8, source.slips)
    types = [x[1:-1] for x in (*classes, *datatypes) if x[0] == "<"]
    jsonld.note_undefined([x[1:-1] for x in predicates], types, source.utf8, base, source.slips)
    return graph
