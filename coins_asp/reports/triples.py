"""Triples as N-Triples or Turtle, each literal spelt as it was read."""

import re
from contextlib import suppress

import pyoxigraph as ox

from ..validation.jobs import Closure

_PREFIX_NAME = re.compile(r"(?:[A-Za-z](?:[\w.-]*[\w-])?)?", re.ASCII)


def render(closure: Closure, syntax: str) -> bytes:
    lines = "".join([f"{s} {p} {o} .\n" for s, p, o in closure.triples]).encode()
    if syntax == "ntriples":
        return lines
    prefixes = {}
    for name, namespace in closure.prefixes.items():
        with suppress(ValueError):
            if _PREFIX_NAME.fullmatch(name) and namespace.encode() in lines:
                prefixes[name] = ox.NamedNode(namespace).value
    triples = ox.parse(lines, ox.RdfFormat.N_TRIPLES, lenient=True)
    return ox.serialize(triples, format=ox.RdfFormat.TURTLE, prefixes=prefixes) or b""
