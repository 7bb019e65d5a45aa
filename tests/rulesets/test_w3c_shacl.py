"""The W3C suites of SHACL Core and SHACL-SPARQL, and the DASH tests of SHACL Advanced Features."""

from collections import Counter, defaultdict
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from coins_asp.containers.sources import Sources
from coins_asp.errors import ProfileError
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_asp.runtime.clock import Clock
from coins_asp.validation import jobs
from coins_translator.ntriples import RDF, literal, plain_text
from coins_translator.shacl.graph import sh
from reporting import report
from support import SHARED, load_profile, validate_path

SUITE = SHARED / "suites" / "w3c-shacl"
ADVANCED = SHARED / "suites" / "shacl-af"
DASH = "<http://datashapes.org/dash#{}>".format
MF = "<http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#{}>".format
SHT = "<http://www.w3.org/ns/shacl-test#{}>".format
COMPARED = (
    *("focusNode", "resultPath", "value"),
    *("resultSeverity", "sourceShape", "sourceConstraint", "sourceConstraintComponent"),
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


CORE, SPARQL = (
    list(cases(SUITE / x / "manifest.ttl")) if SUITE.is_dir() else [] for x in ("core", "sparql")
)
DASH_FILES = sorted(ADVANCED.rglob("*.test.ttl"))


def test_the_suite_is_whole():
    assert (len(CORE), len(SPARQL), len(DASH_FILES)) == (98, 22, 12)


@pytest.mark.parametrize(("graph", "test"), CORE + SPARQL)
def test_results(graph, test):
    action, expected = (graph.about[test[MF(x)][0]] for x in ("action", "result"))
    data, shapes = (path_of(action[SHT(x)][0]) for x in ("dataGraph", "shapesGraph"))
    if test[MF("result")] == [SHT("Failure")]:
        with pytest.raises(ProfileError, match=r"SHACL does not allow|must return \$this|SERVICE"):
            load_profile("none", shapes=[shapes])
    else:
        check_report(graph, expected, data, shapes)


def check_report(graph, expected, data, shapes):
    profile = load_profile("none", shapes=[shapes])

    ours = Graph(report("shacl", validate_path(data, profile), profile=profile).encode(), "a:")

    (found,) = ours.having(sh("conforms"))
    messages = {x for own in graph.having(sh("resultMessage")) for x in own[sh("resultMessage")]}
    assert found[sh("conforms")] == expected[sh("conforms")]
    assert ours.results(found, messages) == graph.results(expected, messages)


@pytest.mark.parametrize("file", DASH_FILES, ids=lambda x: f"{x.parent.name}/{x.stem}")
def test_advanced_features(file, tmp_path):
    graph = Graph(file.read_bytes(), file.as_uri())
    tests = graph.having(DASH("expectedResult"))
    assert tests
    for test in tests:
        (kind,), expected = test[f"<{RDF}type>"], test[DASH("expectedResult")]
        if kind == DASH("GraphValidationTestCase"):
            check_report(graph, graph.about[expected[0]], file, file)
        elif kind == DASH("InferencingTestCase"):
            parts = [f"<{RDF}{x}>" for x in ("subject", "predicate", "object")]
            assert inferred(file, file) == {
                tuple(graph.about[x][y][0] for y in parts) for x in expected
            }
        else:
            call = plain_text(test[DASH("expression")][0])
            query = literal(f"CONSTRUCT {{ $this <a:is> ?x }} WHERE {{ BIND({call} AS ?x) }}")
            rule = f"[] sh:targetNode <a:it> ; sh:rule [ sh:construct {query} ] ."
            (shapes := tmp_path / "shapes.ttl").write_text(file.read_text() + rule)
            assert inferred(file, shapes) == {("<a:it>", "<a:is>", *expected)}


def inferred(data, shapes):
    """The folder has what the data imports, except DASH."""
    sources, profile = Sources(data, (), (data.parent,)), load_profile("none", shapes=[shapes])
    return set(jobs.infer(Clock(), sources, profile, include_stated=False).triples)
