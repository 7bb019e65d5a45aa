"""Helpers for the tests of SHACL."""

from coins_asp.containers.sources import Sources
from coins_asp.rdf.parsed import Parsed
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.shacl.syntax import SH
from support import NAMESPACES, graph, load_profile, short

PREFIX = f"@prefix sh: <{SH}> . "


def with_shapes(turtle, profile="none", **options):
    triples = graph(PREFIX + turtle, "s").triples
    return load_profile(profile, shapes=[Parsed("shapes.ttl", triples, NAMESPACES)], **options)


def run(shapes, data, **options):
    """The result, the dataset and the profile."""
    profile = with_shapes(shapes, **options) if isinstance(shapes, str) else shapes
    return *jobs.validate(Clock(), "test", Sources(graph(data, "data")), profile), profile


def results(shapes, data, **options):
    """Each as its rule and focus, and what it tells beside its shape and path."""

    def line(finding):
        row = zip(finding.names, finding.values, strict=True)
        details = (short(value) for name, value in row if name not in ("shape", "path"))
        return " ".join((finding.rule[3:], short(finding.focus), *details))

    return sorted(map(line, run(shapes, data, **options)[0].findings))
