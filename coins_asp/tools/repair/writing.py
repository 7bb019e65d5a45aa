"""These jobs write the repaired model, and the report beside it."""

from collections.abc import Iterable
from typing import NamedTuple

import pyoxigraph as ox

from ...containers.checks import lack_in
from ...containers.sources import Sources
from ...errors import CoinsError, InputError
from ...profiles import Profile
from ...rdf.dataset import Dataset, Terms
from ...rdf.parsing import read_rdf
from ...reports import triples
from ...runtime.clock import Clock
from ...validation.jobs import Closure, prefixes_of
from ..tabling.facts import Triple
from . import job, json, text
from .outcome import Repair
from .settings import Settings


class Written(NamedTuple):
    conforms: bool | None
    report: bytes
    model: bytes


def run(
    clock: Clock,
    sources: Sources,
    profile: Profile,
    settings: Settings,
    form: str,
    syntax: str | None,
) -> Written:
    """Without a syntax, no model is written."""
    repair, model, dataset = job.repair(clock, str(sources.model), sources, profile, settings)
    if syntax and (lack := lack_in(repair.file_faults)):
        raise InputError(f"{lack}, so no model can be written.")
    with clock.phase("decode", "writing"):
        report = "".join((json if form == "json" else text).render(repair, profile)).encode()
        written = serialise(_spelt(model, dataset), syntax) if syntax else b""
    return Written(repair.before.conforms, report, written)


def suggest(
    clock: Clock, name: str, sources: Sources, profile: Profile, settings: Settings
) -> tuple[Repair, Closure]:
    """The job behind `coins_asp.repair`: the outcome, and the repaired model."""
    repair, model, dataset = job.repair(clock, name, sources, profile, settings)
    return repair, _spelt(model, dataset)


def _spelt(model: Iterable[Triple], dataset: Dataset) -> Closure:
    rows = sorted(tuple(map(dataset.terms.text, triple)) for triple in model)
    return Closure(rows, prefixes_of(dataset))


def serialise(closure: Closure, syntax: str) -> bytes:
    if syntax != "rdfxml":
        return triples.render(closure, syntax)
    parser = ox.parse(triples.render(closure, "turtle"), ox.RdfFormat.TURTLE, lenient=True)
    try:
        parsed = list(parser)
        xml = ox.serialize(parsed, format=ox.RdfFormat.RDF_XML, prefixes=parser.prefixes) or b""
        # An XML parser would read a carriage return as a line feed.
        xml = xml.replace(b"\r", b"&#13;")
        document, _ = read_rdf(xml, "model.rdf", "http://example.org/", terms := Terms())
        read = [tuple(map(terms.text, triple)) for triple in document.triples()]
        if _without_labels(read) == _without_labels(closure.triples):
            return xml
    except (InputError, OSError, SyntaxError, ValueError):
        pass
    raise CoinsError("RDF/XML cannot hold this model unchanged. Write it as .ttl or .nt.")


def _without_labels(rows: Iterable[tuple[str, ...]]) -> list[list[str]]:
    return sorted(["_" if term[0] == "_" else term for term in row] for row in rows)
