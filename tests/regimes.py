"""Helpers for the tests of entailment."""

from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.validation import queries
from coins_translator.sparql.source import Source
from support import NAMESPACES, graph


def answer_under(profile, query, data):
    """`data` is Turtle, or sources."""
    given = Sources(graph(data, "data")) if isinstance(data, str) else data
    source = Source(query, "test.rq", prefixes=NAMESPACES)
    return queries.answer(Clock(), source, given, profile).result
