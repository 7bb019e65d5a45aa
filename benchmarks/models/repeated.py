"""A real container with its model several times over, each time under other names."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import pyoxigraph as ox

_MODEL = re.compile(r"bim/[^/]+\.(rdf|owl|ttl)", re.IGNORECASE)
_ONTOLOGY = ox.NamedNode("http://www.w3.org/2002/07/owl#Ontology")


def write_repeated(source: Path, path: Path, times: int) -> Path:
    """The library, the header and the model's syntax stay as they are."""
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            if not (found := _MODEL.fullmatch(name)):
                new.writestr(name, old.read(name))
                continue
            syntax = ox.RdfFormat.TURTLE if found[1].lower() == "ttl" else ox.RdfFormat.RDF_XML
            parser = ox.parse(old.read(name), syntax, base_iri="http://example.org/", lenient=True)
            triples = [quad.triple for quad in parser]
            with new.open(name, "w") as stream:
                ox.serialize(_copies(triples, times), stream, syntax, prefixes=parser.prefixes)
    return path


def _copies(triples: Sequence[ox.Triple], times: int) -> Iterator[ox.Triple]:
    """Whatever the model describes is an individual, and so is each blank node."""
    headers = {x.subject for x in triples if x.object == _ONTOLOGY}
    blanks = {x.object for x in triples if isinstance(x.object, ox.BlankNode)}
    individuals = ({x.subject for x in triples} | blanks) - headers
    yield from triples
    for number in range(1, times):
        names = {x: _renamed(x, number) for x in individuals}
        for subject, predicate, value in triples:
            if subject in names:
                yield ox.Triple(names[subject], predicate, names.get(value, value))


def _renamed(node: ox.NamedNode | ox.BlankNode, number: int) -> ox.NamedNode | ox.BlankNode:
    return type(node)(f"{node.value}-{number}")
