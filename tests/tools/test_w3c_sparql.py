"""The W3C query evaluation tests in ../shared/suites/w3c-sparql, answered through ASP."""

from collections import Counter
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pyoxigraph as ox
import pytest

from coins_asp import ProfileError
from coins_asp.containers.sources import Sources
from coins_asp.rdf.parsed import Parsed
from coins_asp.runtime.clock import Clock
from coins_asp.validation import queries
from coins_translator.ntriples import RDF, plain_text
from coins_translator.sparql.source import Source
from support import SHARED, by_value, profile_named

SUITE = SHARED / "suites" / "w3c-sparql"
MANIFEST = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
QUERY = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
RESULTS = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"

REFUSED = {
    "functions/rand01": "RAND is random",
    "functions/uuid01": "UUID is random",
    "functions/uuid02": "UUID is random",
    "functions/struuid01": "STRUUID is random",
}
"""The tests that get an error in place of an answer, with its reason."""


def triples_in(path):
    quads = ox.parse(path=path, base_iri=path.resolve().as_uri(), lenient=True)
    return [tuple(map(str, quad.triple)) for quad in quads]


def index(triples):
    table = {}
    for subject, predicate, value in triples:
        table.setdefault((subject, plain_text(predicate)), []).append(value)
    return lambda subject, predicate: table.get((subject, predicate), [])


def file_of(iri):
    return Path(url2pathname(urlparse(plain_text(iri)).path))


def cases():
    for manifest in sorted(SUITE.glob("*/*/manifest.ttl")):
        triples = triples_in(manifest)
        values = index(triples)
        for test in (o for _, p, o in triples if p == f"<{RDF}first>"):
            if f"<{MANIFEST}QueryEvaluationTest>" in values(test, f"{RDF}type"):
                (action,) = values(test, f"{MANIFEST}action")
                files = [
                    [*map(file_of, values(action, QUERY + x))]
                    for x in ("query", "data", "graphData")
                ]
                name = f"{manifest.parent.name}/{plain_text(test).rpartition('#')[2]}"
                is_lax = bool(values(test, f"{MANIFEST}resultCardinality"))
                yield pytest.param(
                    name, *files, file_of(*values(test, f"{MANIFEST}result")), is_lax, id=name
                )


def expected_in(path):
    """A truth value, rows, or the triples of a graph."""
    if path.suffix in (".srx", ".srj"):
        result = ox.parse_query_results(path=path)
        if isinstance(result, ox.QueryBoolean):
            return bool(result)
        names = result.variables
        return [{x.value: str(row[x]) for x in names if row[x] is not None} for row in result]
    triples = triples_in(path)
    values = index(triples)
    sets = [s for s, _, o in triples if o == f"<{RESULTS}ResultSet>"]
    if not sets:
        return [dict(enumerate(triple)) for triple in set(triples)]
    for truth in values(sets[0], f"{RESULTS}boolean"):
        return plain_text(truth) == "true"
    solutions = values(sets[0], f"{RESULTS}solution")
    solutions.sort(key=lambda x: [int(plain_text(n)) for n in values(x, f"{RESULTS}index")])
    bindings = (values(solution, f"{RESULTS}binding") for solution in solutions)
    return [
        {plain_text(*values(x, f"{RESULTS}variable")): values(x, f"{RESULTS}value")[0] for x in row}
        for row in bindings
    ]


def canonical(rows):
    """Rows as a graph, so that blank nodes are compared up to their labels."""
    labelled = ox.Dataset()
    for number, row in enumerate(rows):
        lines = [f"_:row{number} <urn:is> <urn:row> ."]
        lines += (f"_:row{number} <urn:{name}> {by_value(term)} ." for name, term in row.items())
        for quad in ox.parse("\n".join(lines), ox.RdfFormat.N_TRIPLES, lenient=True):
            labelled.add(quad)
    labelled.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(labelled)


def blind(rows):
    return [frozenset((k, "_" if v[0] == "_" else by_value(v)) for k, v in x.items()) for x in rows]


@pytest.mark.skipif(not SUITE.is_dir(), reason="the W3C suite in ../shared/suites is not there")
@pytest.mark.parametrize(("name", "query", "data", "graphs", "result", "is_lax"), list(cases()))
def test_query(name, query, data, graphs, result, is_lax):
    text = query[0].read_text(encoding="utf-8")
    source = Source(text, name, base=query[0].resolve().as_uri())
    sources = Sources(
        data[0] if data else Parsed("none", (), {}), tuple(data[1:]), (), tuple(graphs)
    )
    if name in REFUSED:
        with pytest.raises(ProfileError, match=REFUSED[name]):
            queries.answer(Clock(), source, sources, profile_named("none"))
        return
    found = queries.answer(Clock(), source, sources, profile_named("none")).result
    expected = expected_in(result)
    if isinstance(found, bool):
        assert found == expected
        return
    if isinstance(found, queries.Table):
        rows = [
            {k: v for k, v in zip(found.variables, row, strict=True) if v} for row in found.rows
        ]
    else:
        rows = [dict(enumerate(triple)) for triple in found.triples]
    if is_lax:
        assert set(blind(rows)) == set(blind(expected))
        return
    assert Counter(blind(rows)) == Counter(blind(expected))
    with_blanks = [
        [row for row in side if any(x[0] == "_" for x in row.values())] for side in (rows, expected)
    ]
    assert canonical(with_blanks[0]) == canonical(with_blanks[1])
    if "ORDER BY" in text.upper().rpartition("}")[2]:
        assert blind(rows) == blind(expected)
