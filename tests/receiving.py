"""Small deliveries for the tests of a receiver's options, and a desk to run commands at."""

import json

from support import HEADER, cli

CORE = "<http://www.coinsweb.nl/cbim-2.0.rdf> a owl:Ontology . cbim:Concept a owl:Class ."
GATE = ":Gate a owl:Class ; rdfs:subClassOf cbim:Concept ."
WIDTH = (
    ":Gate rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :width ; owl:minCardinality 1 ] ."
)
OTL_HEADER = "<urn:otl> a owl:Ontology ."
OTL = f"{OTL_HEADER} {GATE} {WIDTH} :width a owl:DatatypeProperty ."
IMPORTS = "<urn:model> a owl:Ontology ; owl:imports <http://www.coinsweb.nl/cbim-2.0.rdf>"


def write(path, turtle):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(HEADER + turtle, encoding="utf-8")
    return path


def delivery(folder, model, library=OTL, imports="<urn:otl>", name="model.ttl"):
    write(folder / "bim" / name, f"{IMPORTS}{imports and ', '}{imports} . {model}")
    write(folder / "bim/repository/core.ttl", CORE)
    if library:
        write(folder / "bim/repository/otl.ttl", library)
    return folder


class Desk:
    """Runs commands in the folder of a test."""

    def __init__(self, folder):
        self.folder = folder

    def __truediv__(self, name):
        return self.folder / name

    def __call__(self, *arguments):
        done = cli(*arguments)
        self.out, self.err = done.stdout, done.stderr
        return done.returncode

    def result(self, *arguments):
        self.status = self("solve", *arguments, "--format", "json")
        assert self.out, self.err
        return json.loads(self.out)["results"][0]


def checks(result):
    return [finding["check"] for finding in result["container"]]
