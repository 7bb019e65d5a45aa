"""The W3C test suite of SHACL Core, on every result of the validation report."""

from collections import Counter, defaultdict
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_translator.ntriples import RDF
from coins_translator.shacl.graph import sh
from reporting import report
from support import SHARED, load_profile, validate_path

SUITE = SHARED / "suites" / "w3c-shacl" / "core"
MF = "<http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#{}>".format
SHT = "<http://www.w3.org/ns/shacl-test#{}>".format
COMPARED = (
    *("focusNode", "resultPath", "value"),
    *("resultSeverity", "sourceShape", "sourceConstraintComponent"),
)

pytestmark = pytest.mark.skipif(not SUITE.is_dir(), reason="../shared/suites is not there")


class Graph:
    """Keeps the spelling of literals, which rdflib does not."""

    def __init__(self, data, base):
        terms = Terms()
        self.about = defaultdict(lambda: defaultdict(list))
        for triple in read_rdf(data, "graph.ttl", base, terms)[0].triples():
            subject, predicate, value = map(terms.text, triple)
            self.about[subject][predicate].append(value)

    def having(self, predicate):
        return [own for own in list(self.about.values()) if own.get(predicate)]

    def spelt(self, term, is_path):
        """A blank node is a path, which is spelt out, or else has no name to compare."""
        if term[0] != "_":
            return term
        parts = self.about[term].items() if is_path else ()
        return frozenset((name, self.spelt(x, True)) for name, own in parts for x in own)

    def results(self, validation, messages):
        def row(result):
            own = self.about[result]
            terms = ((x, y) for x in COMPARED for y in own[sh(x)])
            said = messages.intersection(own[sh("resultMessage")])
            return frozenset((x, self.spelt(y, x == "resultPath")) for x, y in terms) | said

        return Counter(map(row, validation[sh("result")]))


def path_of(iri):
    return Path(unquote(urlparse(iri[1:-1]).path))


def cases(manifest):
    graph = Graph(manifest.read_bytes(), manifest.as_uri())
    for own in graph.having(MF("include")):
        yield from (case for iri in own[MF("include")] for case in cases(path_of(iri)))
    for test in graph.having(MF("action")):
        assert test[f"<{RDF}type>"] == [SHT("Validate")]
        yield pytest.param(graph, test, id=f"{manifest.parent.name}/{manifest.stem}")


CASES = list(cases(SUITE / "manifest.ttl")) if SUITE.is_dir() else []


def test_the_suite_is_whole():
    assert len(CASES) == 98


@pytest.mark.parametrize(("graph", "test"), CASES)
def test_results(graph, test):
    action, expected = (graph.about[test[MF(x)][0]] for x in ("action", "result"))
    data, shapes = (path_of(action[SHT(x)][0]) for x in ("dataGraph", "shapesGraph"))
    profile = load_profile("none", shapes=[shapes])

    ours = Graph(report("shacl", validate_path(data, profile), profile=profile).encode(), "a:")

    (found,) = ours.having(sh("conforms"))
    messages = {x for own in graph.having(sh("resultMessage")) for x in own[sh("resultMessage")]}
    assert found[sh("conforms")] == expected[sh("conforms")]
    assert ours.results(found, messages) == graph.results(expected, messages)
