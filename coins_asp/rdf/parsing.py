"""Parse one RDF file, in whichever syntax it turns out to have."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from coins_translator import ntriples

from .. import arrays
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
from .terms import Numbered
from .text import Recoded, recode

Read = tuple[Document, list[ContainerFinding]]
Reader = Callable[[bytes, str, str, Terms], Read]

WORTH_A_LOOK = 32_000
"""RDF/XML of fewer bytes is read sooner than it is found to be plain."""
_UTF16 = (b"\xff\xfe", b"\xfe\xff")


class EmptyFileError(InputError):
    """A file with nothing but white space."""


class Graph(NamedTuple):
    """A file as it was parsed."""

    triples: Numbered
    prefixes: dict[str, str]
    slips: Slips

    def vocabulary(self) -> tuple[list[str], list[str]]:
        """The predicates and the classes that it uses."""
        terms, flat = self.triples
        rows = arrays.distinct(flat[1::3])
        predicates = dict(zip(terms.at(rows).decoded(), rows.tolist(), strict=True))
        classes = flat[2::3][flat[1::3] == predicates.get(f"<{ntriples.RDF}type>", -1)]
        return list(predicates), self.triples.distinct(classes)


def read_rdf(data: bytes, name: str, base: str, terms: Terms, syntax: Syntax | None = None) -> Read:
    """The triples of a file, and warnings about how it had to be read. Named graphs are merged."""
    graph, warnings = parse_rdf(data, name, base, syntax)
    del data  # Unless the caller holds it too, this makes room for the next step.
    flat, prefixes = terms.add_file(graph.triples), graph.prefixes
    del graph
    return Document(name, terms, flat, prefixes), warnings


def parse_rdf(
    data: bytes, name: str, base: str, syntax: Syntax | None = None
) -> tuple[Graph, list[ContainerFinding]]:
    """As `read_rdf`, for no table of terms in particular."""
    utf8, guesses = _text(data, name)
    syntaxes = [syntax] if syntax else syntaxes_of(utf8, name)
    if syntaxes == ["rdfxml"]:
        is_expected = bool(syntax) or suffix_of(name) in (".rdf", ".rdfs", ".owl")
        graph = _plain_xml(utf8, name, base) or _xml(utf8, name, base, is_expected)
    elif syntaxes == ["jsonld"]:
        graph = _json(utf8, name, base)
    else:
        graph = _turtle(utf8, name, base, syntaxes)
    return graph, [*guesses, *graph.slips.findings()]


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


def _turtle(utf8: bytes, name: str, base: str, syntaxes: Sequence[Syntax]) -> Graph:
    """Turtle or a relative of it. Of several failures, the one that came furthest is reported."""
    nesting.check(utf8, name, nesting.TURTLE)
    failures = []
    for syntax in syntaxes:
        source = Source(utf8, syntax, base, name)
        try:
            return Graph(source.triples(), source.prefixes, source.slips)
        except SyntaxError as error:
            failures.append(error)
    furthest = max(failures, key=lambda failure: failure.lineno or 0)
    if len(syntaxes) > 1:
        refuse_other_language(utf8, name, furthest.lineno)
    raise source.error(furthest)


def _plain_xml(utf8: bytes, name: str, base: str) -> Graph | None:
    """None if there is anything to mend, to warn of or to refuse."""
    from .rdfxml.plain import as_plain

    if len(utf8) < WORTH_A_LOOK or not (plain := as_plain(utf8)):
        return None
    with suppress(SyntaxError, LimitError):
        nesting.check(plain.xml, name, nesting.XML)
        if triples := Source(plain.xml, "rdfxml", base, name).sound_triples(plain.tests()):
            graph = Graph(triples, plain.prefixes, Slips(name))
            if plain.fits(*graph.vocabulary()):
                return graph
    return None


def _xml(utf8: bytes, name: str, base: str, is_expected: bool) -> Graph:
    from .rdfxml.grammar import RdfXml

    reader = RdfXml(utf8, base, slips := Slips(name), is_expected=is_expected)
    return Graph(Numbered.of(chain.from_iterable(reader.pieces())), reader.prefixes, slips)


def _json(utf8: bytes, name: str, base: str) -> Graph:
    from . import jsonld

    nesting.check(utf8, name, nesting.JSON)
    contexts = jsonld.Contexts(name)
    source = Source(contexts.inlined(utf8, base), "jsonld", base, name)
    try:
        triples = source.triples()
    except SyntaxError as error:
        if not (contexts.missing and "LoadDocumentCallback" in error.msg):
            raise source.error(error) from None
        advice = f"put it in the file, or give a copy with --map {contexts.missing[0]}=FILE"
        raise source.error(error, f"a remote JSON-LD context is never fetched; {advice}") from None
    graph = Graph(triples, source.prefixes, source.slips)
    if source.dropped and not len(triples.flat):
        key = next(iter(source.dropped))
        raise InputError(f"{name}: <{key}> is not an absolute IRI. Define it in @context.")
    predicates, classes = graph.vocabulary()
    literals = triples.distinct(triples.flat[2::3])
    datatypes = {x[x.rindex("<") :]: None for x in literals if x[0] == '"' and x[-1] == ">"}
    jsonld.note_keywords(utf8, source.slips)
    jsonld.note_dropped(source.dropped, utf8, source.slips)
    types = [x[1:-1] for x in (*classes, *datatypes) if x[0] == "<"]
    jsonld.note_undefined([x[1:-1] for x in predicates], types, source.utf8, base, source.slips)
    return graph
