"""Running a profile's queries on a real SPARQL engine, as the official validator does."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Protocol

from coins_translator.sparql.bundles import GRAPH_IRIS, GRAPH_VARIABLES
from coins_translator.sparql.profile_file import Entry, ProfileFile
from coins_translator.sparql.reading import parse
from coins_translator.sparql.source import Source
from coins_translator.sparql.syntax import InGraph, nodes
from coins_translator.sparql.syntax import Triple as TriplePattern

from ...errors import CoinsError
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from .outcome import Outcome, Triple

ENGINES = ("oxigraph", "rdflib")
_FULL = f"<{GRAPH_IRIS['full']}>"
_REFRESH = "; ".join(f"ADD SILENT <{GRAPH_IRIS[name]}> TO {_FULL}" for name in ("model", "library"))
_PREPARED: dict[tuple[str, str], tuple[str, bool]] = {}
"""Parsing the queries takes longer than running them on a small graph, and there may be many."""


class Engine(Protocol):
    name: str

    def respell(self, literal: str) -> str:
        """How the engine writes this value when it has computed it."""

    def prepare(self, source: Source) -> Source:
        """The query as this engine must get it, to see every literal as it is spelt."""

    def load(self, graph: str, triples: Iterable[Triple]) -> None: ...
    def update(self, text: str) -> None: ...
    def select(self, text: str) -> Iterator[dict[str, str]]: ...
    def size(self) -> int: ...
    def triples(self) -> set[Triple]:
        """Those of all graphs. It may leave out any that it gave before."""


def make_engine(name: str) -> Engine:
    """Both are slow to import."""
    if name == "rdflib":
        from .rdflib_engine import Rdflib

        return Rdflib()
    from .oxigraph_engine import Oxigraph

    return Oxigraph()


def run_on(engine: Engine, profile: ProfileFile, dataset: Dataset, clock: Clock) -> Outcome:
    for name, documents in dataset.graphs.items():
        ids = (triple for document in documents for triple in document.triples())
        engine.load(GRAPH_IRIS[name], (tuple(map(dataset.terms.text, triple)) for triple in ids))
    outcome, known = Outcome(engine.name), engine.triples()
    size = 0

    def run(entry: Entry, infers: bool) -> None:
        nonlocal size
        clock.announce(f"running {entry.reference} on {engine.name}")
        text, uses_default = _prepared(engine, entry.source)
        if uses_default:
            engine.update(f"ADD SILENT {_FULL} TO DEFAULT")
            size = engine.size() if infers else size
        if not infers:
            for row in engine.select(text):
                outcome.add_row(entry.reference, row)
            return
        engine.update(f"{text}\n; ADD DEFAULT TO {_FULL}" if uses_default else text)
        if size != (size := engine.size()):
            outcome.triples |= {triple: {entry.reference} for triple in engine.triples() - known}
            known.update(outcome.triples)

    engine.update(_REFRESH)
    for bundle in profile.bundles:
        before, size = None, engine.size()
        while before != (before := size):
            for entry in bundle.entries:
                try:
                    run(entry, bundle.infers)
                except Exception as error:
                    raise CoinsError(
                        f"{engine.name} cannot run {entry.reference}: {error}"
                    ) from None
        engine.update(_REFRESH)
    return outcome


def _prepared(engine: Engine, source: Source) -> tuple[str, bool]:
    """The text for the engine, and whether it reads the default graph."""
    if (key := (engine.name, repr(source))) not in _PREPARED:
        source = replace(source, graphs=GRAPH_VARIABLES)
        _PREPARED[key] = _plain_text(engine.prepare(source)), _uses_default_graph(source)
    return _PREPARED[key]


def _plain_text(source: Source) -> str:
    text = re.sub(r"\$\{(\w+_GRAPH)\}", lambda x: f"<{source.graphs[x[1]]}>", source.standalone)
    for name in (name for name in source.graphs if name[0] == "<"):
        text = text.replace(name, f"<{source.graphs[name]}>")
    return f"BASE <{source.base}>\n{text}" if source.base else text


def _uses_default_graph(source: Source) -> bool:
    patterns = nodes(tuple(parse(source)), stop=(InGraph,))
    return any(isinstance(node, TriplePattern) for node in patterns)
