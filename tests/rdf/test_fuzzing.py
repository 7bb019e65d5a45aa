"""Our parsers on samples with pieces changed, moved and added: a result, or our own error."""

import io
import random
import re
import zipfile

import pytest

from coins_asp import CoinsError
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.sources import Sources
from coins_asp.runtime.clock import Clock
from coins_asp.tools.quality import jobs as tables
from coins_asp.tools.quality.columns import read_columns
from coins_asp.tools.quality.layout import Dialect, read_sheet
from coins_asp.tools.quality.metadata import Metadata, Schema
from coins_translator.ntriples import RDF
from support import EX, HEADER, PROLOGUE, ROOT, answer, load_profile, parse, profile_named, validate

TABLES = ROOT / "examples" / "tables"
DATA = ':a a :A ; :p 1, "x"@nl, :b . :b :p :a ; :q 2.5 .'
ODD = [
    *"\0\x01\t\r\n\x1a\x85\xa0é²٣\u2028\ufeff😀\\\"'<>{}[]()&#%@?$^|*+-/,;:._= 0",
    *("9" * 30, "9" * 5000, "1e999", "-1", "\\u0000", "\\uD800", "''", '""', "null", "[]", "{}"),
    *("<!--", "-->", "<![CDATA[", "]]>", "&e;", "%*", "*%", "#include", "#script", "${X}"),
]
QUERIES = [
    'SELECT DISTINCT ?s (COUNT(DISTINCT ?o) AS ?n) (GROUP_CONCAT(?o; SEPARATOR=",") AS ?all) '
    "{ ?s :p|^:q/:p* ?o OPTIONAL { ?o !(a|^:p) ?v FILTER(?v > 1 || ?v IN (1, 2.5)) } } "
    "GROUP BY ?s HAVING (SUM(?v) >= 0) ORDER BY DESC(?n) LIMIT 5 OFFSET 1",
    'ASK { { ?s :p [ :q ?v ], (1 ?o) } UNION { VALUES (?s ?v) { (:a 1) (UNDEF "x"@nl) } } '
    "MINUS { ?s a :B } FILTER NOT EXISTS { GRAPH ?g { ?s ?p ?v } } }",
    'CONSTRUCT { ?s :r ?x, [] } WHERE { { SELECT * { ?s :p ?o } } BIND(IF(REGEX(STR(?o), "^x", "i")'
    ' && !BOUND(?z), SUBSTR(REPLACE(?o, "x", "$0"), 1, 2), xsd:integer(?o) * -2 / 3) AS ?x) }',
]
CHECK, INFERENCE = "SELECT ?x { ?x :p ?o }", "INSERT { ?x :q ?o } WHERE { ?x :p ?o }"
RULES = {
    "a.lp": f'prefix("e", "{EX}"). #const most = 2. #defined x/1.\n% many: Too many.\n'
    'violation("many", X, (N, "\'é\'@nl")) :- checked(X, "e:p", _), not x(X), %* c *% '
    "N = #count { V : checked(X, _, V) }, N > most - 1.\n"
    'y(1..3; |-4|). triple(model, X, "e:q", V) :- checked(X, "e:p", V), @compare(V, 0) > 0, '
    "y(Z) : x(Z).",
    "a.rules": f"@prefix e: <{EX}>.\n[a: (?x e:p ?y) noValue(?x e:r) sum(?y, 1, ?z) -> "
    "(?x e:q f(?z)) [(?x e:s '1'^^xsd:int) <- (?x e:p ?v) regex(?v, 'x(.*)', ?w)]]\n"
    "[b: (?v rb:validation on()) (?x e:q ?y) -> (?x rb:violation error('a', 'b', ?y))] # end",
    "a.ru": f"{PROLOGUE} {INFERENCE} ; INSERT DATA {{ :a :p 3 }}",
    "a.xml": f'<?xml version="1.0"?><profile><name>P</name><defaultPrefixes>PREFIX : &lt;{EX}>'
    f'</defaultPrefixes><bundles><bundle type="inference"><query reference="i"><sparql>{INFERENCE}'
    '</sparql></query></bundle><bundle type="validation"><query reference="v"><description>D'
    f"</description><resultFormat>${{x}}</resultFormat><sparql><![CDATA[{CHECK}]]></sparql>"
    "</query></bundle></bundles></profile>",
    "a.profile": f'ProfileName "P"\n# comment\n<DataInference>\nReference "i"\n<SparqlQuery>\n'
    f"PREFIX : <{EX}> {INFERENCE}</SparqlQuery></DataInference>\n<ValidationRule>\n"
    f'Reference "v"\nResultFormat "${{x}}"\n<SparqlQuery>PREFIX : <{EX}> {CHECK}</SparqlQuery>\n'
    "</ValidationRule>",
}
GRAPHS = {
    "a.rdf": f'<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE rdf:RDF [<!ENTITY e \'{EX}\'>'
    f'<!ENTITY f "&e;f&#38;#60;"><!ENTITY g "<p>x</p>">]><rdf:RDF xmlns:rdf="{RDF}" xmlns="&e;" '
    'xml:base="&e;b"><!-- c --><A rdf:ID="1" xml:lang="nl"><p>&f;<![CDATA[<é]]><?x y?></p>&g;'
    '<q rdf:parseType="Collection"><B rdf:about="&e;a b"/></q><r rdf:nodeID="n"/>'
    '<s rdf:datatype="&e;d">01</s></A></rdf:RDF>',
    "a.trig": f'{HEADER} <a b> {{ {DATA} [] :p ("""é\n""" 1e0 "1"^^:d) }}',
    "a.nq": f'_:a <{EX}p> "é\\n"@nl <{EX}g> .\n<{EX}a> <{EX}p> "1"^^<{EX}d> .\n',
    "a.jsonld": f'{{"@context": {{"@vocab": "{EX}", "l": {{"@container": "@list"}}}}, "@id": "_:a",'
    ' "@type": "A", "l": [1, true], "p": {"@value": "é", "@language": "nl"}}',
}


@pytest.fixture(params=[1, pytest.param(10, marks=pytest.mark.slow)], ids=["quick", "long"])
def changed(request):
    """The sample itself comes first."""

    def versions(sample, count):
        chance, pieces = random.Random(request.param), re.findall(r"(?s)\w+|.", sample)
        yield sample
        for _ in range(count * request.param):
            new = list(pieces)
            for _ in range(chance.choice((1, 1, 2, 3))):
                here, there = chance.randrange(len(new) + 1), chance.randrange(len(pieces))
                other = pieces[there : there + chance.choice((1, 1, 4, 12))]
                new[here : here + chance.choice((0, 1, 1, 3))] = chance.choice(
                    ([], other, [chance.choice(ODD)])
                )
            yield "".join(new)

    return versions


def survive(read, inputs):
    """The first must be read. So must some of the rest, and some must not, or little was tried."""
    read(next(inputs))
    outcomes = set()
    for given in inputs:
        try:
            read(given)
            outcomes.add("read")
        except CoinsError:
            outcomes.add("refused")
        except Exception as error:
            error.add_note(repr(given))
            raise
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("sample", QUERIES, ids=["select", "ask", "construct"])
def test_sparql(changed, sample):
    survive(lambda text: answer(text, DATA), changed(sample, 60))


@pytest.mark.parametrize("name", RULES)
def test_rules_and_profiles(changed, tmp_path, name):
    def run(text):
        (tmp_path / name).write_bytes(text.encode())
        if (profile := load_profile(tmp_path / name)).has_checks:
            validate("", DATA, profile)

    survive(run, changed(RULES[name], 60))


@pytest.mark.parametrize("name", GRAPHS)
def test_rdf_gives_terms_that_read_back(changed, name):
    def run(text):
        found = parse(text.encode(), name)
        written = "".join(f"{s} {p} {o} .\n" for s, p, o in found)
        try:
            assert len(parse(f"{written}#".encode())) == len(found)
        except CoinsError as error:
            raise AssertionError(written) from error

    survive(run, changed(GRAPHS[name], 500))


def test_shapes(changed, tmp_path):
    def run(text):
        (tmp_path / "a.ttl").write_bytes(text.encode())
        load_profile("none", shapes=[tmp_path / "a.ttl"])

    survive(run, changed((ROOT / "examples/people/shapes.ttl").read_text(encoding="utf-8"), 40))


@pytest.mark.parametrize("described", [False, True])
def test_tables(changed, tmp_path, described):
    path = tmp_path / "survey.csv"
    schema = Metadata(TABLES / "bridges.json").schema_for(path) if described else Schema()

    def run(text):
        path.write_bytes(text.encode())
        read_columns(read_sheet(path, Dialect()), schema, Dialect())

    survive(run, changed((TABLES / "survey.csv").read_text(encoding="utf-8"), 150))


def test_table_metadata(changed, tmp_path):
    def run(text):
        (tmp_path / "a.json").write_bytes(text.encode())
        path, metadata = TABLES / "survey.csv", Metadata(tmp_path / "a.json")
        profile = profile_named("quality")
        tables.assess(Clock(), path, Sources(path), profile, metadata, Dialect(), False)

    survive(run, changed((TABLES / "bridges.json").read_text(encoding="utf-8"), 20))


def zipped(names, method):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", method) as archive:
        for name in dict.fromkeys(filter(None, names)):
            archive.writestr(zipfile.ZipInfo(name), f"<a> <b> {len(name)} .", method)
    return stream.getvalue()


NAMES = ["é/bim/a.ttl", "é/bim/repository/b.ttl", "é/doc/", "é/doc/c.txt", "é/woa/d.ttl"]


def read_zip(path, data):
    path.write_bytes(data)
    return read_delivery(Sources(path, reads_woa=True), lambda _: None)


@pytest.mark.parametrize("method", ["STORED", "DEFLATED", "BZIP2", "LZMA"])
def test_the_bytes_of_a_container(changed, tmp_path, method):
    sample = zipped(NAMES, getattr(zipfile, f"ZIP_{method}")).decode("latin-1")
    chance = random.Random(0)

    def overwritten():
        """Offsets stay right, so that the damage is met further on."""
        for text in changed(sample, 100):
            yield text.encode("latin-1", "replace")
            data = bytearray(sample, "latin-1")
            data[chance.randrange(len(data))] = chance.choice((0, 1, 8, 0x7F, 0xFF))
            yield bytes(data)

    survive(lambda data: read_zip(tmp_path / "a.ccr", data), overwritten())


def test_the_names_in_a_container(changed, tmp_path):
    for text in changed("\n".join([*NAMES, "é/../\\BIM/./"]), 300):
        data = zipped(text.replace("\0", "").split("\n"), zipfile.ZIP_STORED)
        delivery = read_zip(tmp_path / "a.ccr", data)
        assert delivery.dataset.model or "no-model" in {x.check for x in delivery.findings}
