"""rdflib as the SPARQL engine of `verify`. It runs in the child process only."""

from collections.abc import Iterable, Iterator

import rdflib
from rdflib.plugins import sparql
from rdflib.query import ResultRow

from coins_translator.sparql.source import Source

from ...rdf.rdflib_terms import node_of, quietly, text_of
from ...rdf.xsd import numeric
from .outcome import Triple


class Rdflib:
    name = "rdflib"

    def __init__(self) -> None:
        # Constants in queries keep their spelling, and FROM never fetches a graph.
        rdflib.NORMALIZE_LITERALS = False
        sparql.SPARQL_LOAD_GRAPHS = sparql.SPARQL_DEFAULT_GRAPH_UNION = False
        self._dataset = rdflib.Dataset()

    def respell(self, literal: str) -> str:
        number = numeric(literal)
        return number.term() if number else literal

    def prepare(self, source: Source) -> Source:
        return source

    def load(self, graph: str, triples: Iterable[Triple]) -> None:
        target = self._dataset.graph(rdflib.URIRef(graph))
        with quietly():
            target.addN((node_of(s), node_of(p), node_of(o), target) for s, p, o in triples)

    def update(self, text: str) -> None:
        self._dataset.update(text)
        # rdflib inserts what is not RDF, which SPARQL leaves out.
        for graph in self._dataset.graphs():
            for s, p, o in list(graph):
                if isinstance(s, rdflib.Literal) or not isinstance(p, rdflib.URIRef):
                    graph.remove((s, p, o))

    def select(self, text: str) -> Iterator[dict[str, str]]:
        result = self._dataset.query(text)
        if result.type == "ASK":
            return iter([{}] if result.askAnswer else [])
        rows = (row.asdict() for row in result if isinstance(row, ResultRow))
        return ({name: text_of(node) for name, node in row.items()} for row in rows)

    def size(self) -> int:
        return sum(map(len, self._dataset.graphs()))

    def triples(self) -> set[Triple]:
        return {tuple(map(text_of, x)) for graph in self._dataset.graphs() for x in graph}
