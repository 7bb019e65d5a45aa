"""Between rdflib's terms and N-Triples text, with no literal respelt."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from rdflib import BNode, ConjunctiveGraph, Graph, Literal, URIRef
from rdflib.term import Node

from coins_translator import ntriples

from ..errors import InputError
from .parsed import Parsed

_BLANK = "_:#"
"""Begins the label of a caller's blank node. No file can have such a label."""


class TermBridge:
    """Gives back the caller's own blank nodes."""

    def __init__(self) -> None:
        self._nodes: dict[str, Node] = {}

    def parsed(self, graph: Graph, name: str) -> Parsed:
        """The graph's triples; those of all its graphs, if it is a dataset."""
        quads = graph.quads() if isinstance(graph, ConjunctiveGraph) else graph
        triples = {(self._text(s), self._text(p), self._text(o)) for s, p, o, *_ in quads}
        prefixes = {prefix: str(namespace) for prefix, namespace in graph.namespaces()}
        return Parsed(name, sorted(triples), prefixes)

    def node(self, text: str) -> Node:
        if text not in self._nodes:
            self._nodes[text] = node_of(text)
        return self._nodes[text]

    def known_text(self, node: Node) -> str:
        """For a term of the caller's graphs, or one that a report gave."""
        own = f"{_BLANK}{node}"
        return own if isinstance(node, BNode) and own in self._nodes else text_of(node)

    def _text(self, node: Node) -> str:
        if isinstance(node, BNode):
            self._nodes[f"{_BLANK}{node}"] = node
            return f"{_BLANK}{node}"
        return text_of(node)


def text_of(node: Node) -> str:
    if isinstance(node, URIRef | BNode):
        return f"<{node}>" if isinstance(node, URIRef) else f"_:{node}"
    if not isinstance(node, Literal):
        raise InputError(f"{node!r} is not an RDF term.")
    return ntriples.literal(str(node), node.datatype and str(node.datatype), node.language)


def node_of(text: str) -> Node:
    if text.startswith("<"):
        return URIRef(text[1:-1])
    if text.startswith("_"):
        return BNode(text[2:])
    lexical, datatype, language = ntriples.split_literal(text)
    if language:
        return Literal(lexical, lang=language)
    return Literal(lexical, datatype=None if text.endswith('"') else datatype, normalize=False)


@contextmanager
def quietly() -> Iterator[None]:
    """rdflib logs a traceback for each malformed literal, and those are what a report is about."""

    def silence(_: logging.LogRecord) -> bool:
        return False

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(silence)
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    finally:
        logger.removeFilter(silence)
