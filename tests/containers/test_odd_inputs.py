"""What holds for every reader: encodings, no other file or connection, and odd ontologies."""

import json
import os
import socket
import unicodedata
import zipfile

import clingo
import pytest

from coins_asp import CoinsError
from coins_asp.containers import prepared
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_asp.runtime import cache
from coins_asp.runtime.clock import Clock
from coins_asp.tools import translate as program
from coins_asp.tools.quality.metadata import Metadata
from coins_asp.validation import jobs
from coins_translator.ntriples import RDF
from support import (
    BRIDGE,
    EX,
    HEADER,
    PROLOGUE,
    answer,
    cli,
    files_of,
    load_profile,
    rows,
    sources,
    validate,
    validate_path,
    write_zip,
    xml_profile,
)

SH = "http://www.w3.org/ns/shacl#"
QUERY = f'PREFIX : <{EX}>\nSELECT ?x {{\n  ?x :café "één" # accent\n}}'
CHECKS = {
    "a.lp": f'% v: Crème.\nviolation("v", X, ()) :-\n  checked(X, "<{EX}café>", "één").\n',
    "a.rq": f"# Crème.\n{QUERY}",
    "a.rules": f"# Crème.\n[v: (?x <{EX}café> 'één')\n -> (?x rb:violation error('a', 'b'))]\n",
    "a.xml": '<profile><bundles>\n<bundle type="validation"><query reference="v">\n'
    f"<sparql><![CDATA[{QUERY}]]></sparql></query></bundle></bundles></profile>",
    "a.profile": f'ProfileName "P"\n<ValidationRule>\nReference "v"\n<SparqlQuery>\n{QUERY}\n'
    "</SparqlQuery>\n</ValidationRule>\n",
    "shapes.ttl": f"{HEADER} @prefix sh: <{SH}> .\n:S sh:targetSubjectsOf :café ;\n"
    '  sh:not [ sh:path :café ; sh:hasValue "één" ] .\n',
}


def load(path):
    return load_profile("none", shapes=[path]) if path.suffix == ".ttl" else load_profile(path)


@pytest.mark.parametrize("name", CHECKS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_rules_in_any_encoding_with_crlf(tmp_path, name, encoding):
    (tmp_path / name).write_bytes(CHECKS[name].replace("\n", "\r\n").encode(encoding))
    result = validate("", ':a :café "één" . :b :café "een" .', load(tmp_path / name))
    assert [finding.focus for finding in result.findings] == [f"<{EX}a>"]
    assert [x.check for x in result.container] == ["encoding"] * (encoding == "cp1252")


def test_rules_with_some_lines_in_crlf(tmp_path):
    (tmp_path / "a.lp").write_bytes(CHECKS["a.lp"].replace("\n", "\r\n", 1).encode())
    assert load_profile(tmp_path / "a.lp").own.rules[0].origin.sentence == "Crème."


def test_a_query_file_in_utf_16(tmp_path):
    (tmp_path / "a.rq").write_bytes(QUERY.encode("utf-16"))
    (tmp_path / "a.ttl").write_bytes(f'{HEADER} :a :café "één" .'.encode("cp1252"))
    done = cli("query", "a.rq", "a.ttl", "--format=json", cwd=tmp_path)
    assert json.loads(done.stdout)["results"]["bindings"][0]["x"]["value"] == f"{EX}a"
    assert "read as Windows-1252" in done.stderr


@pytest.mark.parametrize(("form", "encoding"), [("NFD", "utf-16"), ("NFC", "cp1252")])
def test_table_metadata_in_any_encoding(tmp_path, form, encoding):
    text = '{"url": "%00", "tableSchema": {"columns": [{"name": "café"}]}}'
    (tmp_path / "a.json").write_bytes(unicodedata.normalize(form, text).encode(encoding))
    metadata = Metadata(tmp_path / "a.json")
    assert metadata.schema_for(tmp_path / "a.csv").columns[0].titles == ["café"]
    assert len(metadata.warnings) == (encoding == "cp1252")


SPELT = r'"ja"^^xsd:boolean, "0"^^xsd:boolean, false, 01, 1, "a\t\u0000\r\u0085\u2028b", '
SPELT += f"{2**70}, {2**70 + 1}"


def test_a_library_from_the_cache_is_as_it_was_read(monkeypatch):
    data = f"{HEADER} <a b> :café {SPELT}, [] .\r\n#{'.' * prepared.SMALLEST}".encode("cp1252")

    def read(reader):
        document, warnings = reader(data, "a.ttl", EX, terms := Terms())
        return [tuple(map(terms.text, triple)) for triple in document.triples()], warnings

    expected = read(read_rdf)
    assert (len(expected[0]), [x.check for x in expected[1]]) == (9, ["encoding", "invalid-iri"])
    with cache.used(True):
        assert read(prepared.read_library) == expected
        monkeypatch.setattr(prepared, "read_rdf", None)
        assert read(prepared.read_library) == expected


def test_literals_stay_apart_through_a_query_and_a_check():
    assert len(set(answer("SELECT ?o { :a :p ?o }", f":a :p {SPELT} .").rows)) == 8
    assert answer(f"ASK {{ :a :p ?o FILTER(?o > {2**70}) }}", f":a :p {2**70 + 1} .") is True
    result = validate(":p a owl:FunctionalProperty .", ':a :p "0"^^xsd:boolean, false .')
    assert rows(result, "COINS-FUP") == [":a :p 2"]


@pytest.fixture
def elsewhere(tmp_path):
    """A file and an address of our own, which nothing may open."""
    secret = tmp_path / "secret.ttl"
    secret.write_text(f'<{EX}a> <{EX}p> "secret" .')
    os.utime(secret, (0, 0))
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield secret.as_uri(), f"http://127.0.0.1:{server.getsockname()[1]}/a", str(secret)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert secret.stat().st_atime == 0


ROOT_ELEMENT = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns="{EX}"><A><p>%s</p></A></rdf:RDF>'
REFERRING = [
    ("a.rdf", '<!DOCTYPE x [<!ENTITY e SYSTEM "THERE">]>' + ROOT_ELEMENT % "&e;"),
    ("a.rdf", "<!DOCTYPE x [<!ENTITY % e PUBLIC 'e' 'THERE'> %e;]>" + ROOT_ELEMENT % ""),
    ("a.rdf", '<!DOCTYPE x SYSTEM "THERE">' + ROOT_ELEMENT % ""),
    ("a.jsonld", '{"@context": "THERE", "@id": "a"}'),
    ("a.jsonld", '{"@context": {"@version": 1.1, "@import": "THERE"}, "@id": "a"}'),
    ("a.jsonld", '{"@context": {"p": {"@id": "urn:p", "@context": "THERE"}}, "p": {"p": 1}}'),
    ("a.xml", '<!DOCTYPE profile [<!ENTITY e SYSTEM "THERE">]><profile>&e;</profile>'),
    ("a.lp", '#include "THERE".'),
    ("a.lp", '%* " *% #include "THERE". % "'),
    ("a.lp", '#script (python)\nopen("THERE").read()\n#end.'),
    ("a.rq", "ASK FROM <THERE> { ?s ?p ?o }"),
    ("a.rq", "ASK { SERVICE <THERE> { ?s ?p ?o } }"),
    ("a.ru", "LOAD <THERE>"),
    ("a.rules", "@include <THERE>."),
]


@pytest.mark.parametrize(("name", "text"), REFERRING)
def test_a_reference_to_elsewhere_is_refused(tmp_path, elsewhere, name, text):
    path = tmp_path / name
    for there in elsewhere:
        path.write_text(text.replace("THERE", there))
        with pytest.raises(CoinsError):  # noqa: PT012
            if path.suffix in (".rdf", ".jsonld"):
                validate_path(path)
            else:
                load_profile(path, allow_includes=False)


def test_an_address_is_never_fetched(tmp_path, elsewhere):
    address = elsewhere[1]
    (tmp_path / "a.rules").write_text(f"@include <{address}>.")
    with pytest.raises(CoinsError, match="nothing is fetched"):
        load_profile(tmp_path / "a.rules")
    (tmp_path / "a.json").write_text(json.dumps({"@context": address, "tableSchema": address}))
    with pytest.raises(CoinsError, match="nothing is fetched"):
        Metadata(tmp_path / "a.json")


def test_imports_are_not_followed(tmp_path, elsewhere):
    text = f"{HEADER} :o owl:imports <{elsewhere[0]}>, <{elsewhere[1]}>, <secret.ttl#> ."
    (tmp_path / "a.ttl").write_text(f"{text} :S <{SH}targetNode> :o ; <{SH}class> :A .")
    result = validate_path(tmp_path / "a.ttl", load(tmp_path / "a.ttl"))
    assert {x.check for x in result.container} == {"unresolved-import", "shapes-import"}


def test_a_container_reaches_nothing_outside_it(tmp_path, elsewhere):
    files = files_of(BRIDGE / "valid")
    files["bim/bridge.ttl"] = files["bim/bridge.ttl"].replace(
        b"inspection.txt", b"../../secret.ttl"
    )
    link = zipfile.ZipInfo("bim/repository/link.ttl")
    link.external_attr = 0o120777 << 16
    more = [(link, elsewhere[2]), ("../written.txt", "x"), ("bim\\..\\..\\written.txt", "x")]
    result = validate_path(write_zip(tmp_path / "a.ccr", [*files.items(), *more]))
    checks = {x.check for x in result.container}
    assert checks >= {"missing-document", "library-not-rdf", "stray-file"}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.ccr", "secret.ttl"]


def test_directives_in_a_profile_s_text_stay_text(tmp_path, elsewhere):
    directive = f'"). #include "{elsewhere[2]}". #script (python) 1/0 #end. %'
    query = f"SELECT ?x {{ ?x :p '''\n{directive}''' }}"
    reference = "v&#10;" + directive.replace('"', "&quot;")
    profile = load_profile(xml_profile(tmp_path, {reference: query}))
    data = f":a :p '''\n{directive}''' ."
    assert [finding.focus for finding in validate("", data, profile).findings] == [f"<{EX}a>"]
    control = clingo.Control()
    control.add(program.translate(Clock(), profile, sources("", data), False))
    control.ground([("base", [])])
    assert len(list(control.symbolic_atoms.by_signature("violation", 3))) == 1


ODD_LIBRARY = """
:A rdfs:subClassOf :B, :A, cbim:Concept . :B rdfs:subClassOf :C . :C rdfs:subClassOf :A,
    [ a owl:Restriction ; owl:onProperty :needed ; owl:minCardinality 1 ],
    [ a owl:Restriction ; owl:onProperty :vague ; owl:minCardinality "veel" ], _:self .
_:self a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom _:self .
:p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :p ; owl:inverseOf :q .
:Cyclic owl:unionOf _:a . _:a rdf:first :A ; rdf:rest _:b . _:b rdf:first :Cyclic ; rdf:rest _:a .
:Open owl:intersectionOf [ rdf:first :A ; rdf:rest [ rdf:first :D ] ] .
:Forked owl:intersectionOf _:c . _:c rdf:first _:c, :A ; rdf:rest _:c, rdf:nil .
:One owl:oneOf _:d . _:d rdf:first :x ; rdf:rest _:d .
:chain owl:propertyChainAxiom _:e . _:e rdf:first :p ; rdf:rest _:e . :A owl:hasKey _:e .
"""
ODD_MODEL = ":x a :A ; :p :x ."


@pytest.mark.parametrize("profile", ["lite", "lite-eq", "full", "lite-1.01", "strict"])
def test_an_odd_ontology_is_checked_as_far_as_it_has_meaning(profile):
    result = validate(ODD_LIBRARY, ODD_MODEL, profile)
    assert rows(result, "COINS-minCar") == [":x :needed 1 0"]
    assert len(rows(result, "COINS-bound")) == (profile != "lite-1.01")


@pytest.mark.parametrize("regime", ["subclass", "rdfs", "owl2rl"])
def test_inference_ends_on_an_odd_ontology(regime):
    profile = load_profile("none", entail=regime)
    closure = jobs.infer(Clock(), sources(ODD_LIBRARY, ODD_MODEL), profile, False)
    assert (f"<{EX}x>", f"<{RDF}type>", f"<{EX}C>") in closure.triples


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["explain", "a.ttl", "--profile=full", "--focus", f"{EX}x"], "needs at least 1 :needed"),
        (["repair", "a.ttl", "--alternatives=0", "--time-limit=10"], "supply  :x  :needed"),
        (["compare", "lite", "full", "a.ttl"], "difference"),
        (
            ["query", f"{PROLOGUE} SELECT ?m {{ :Cyclic owl:unionOf/rdf:rest*/rdf:first ?m }}"],
            "/A>",
        ),
    ],
    ids=lambda value: value[0],
)
def test_the_commands_end_on_an_odd_ontology(tmp_path, arguments, expected):
    (tmp_path / "a.ttl").write_text(HEADER + ODD_MODEL)
    (tmp_path / "library.ttl").write_text(HEADER + ODD_LIBRARY)
    done = cli(*arguments, "--schema=library.ttl", "--timeout=200", cwd=tmp_path)
    assert expected in done.stdout


@pytest.mark.parametrize(
    "shape",
    [
        "sh:in _:a . _:a rdf:first 1 ; rdf:rest _:a",
        "sh:or [ rdf:first :S ]",
        "sh:property [ sh:path _:a ; sh:minCount 1 ] . _:a sh:inversePath _:a",
        'sh:property [ sh:path :p ; sh:minCount "veel" ]',
    ],
)
def test_odd_shapes_are_refused(tmp_path, shape):
    (tmp_path / "a.ttl").write_text(f"{HEADER} @prefix sh: <{SH}> . :S sh:targetNode :a; {shape} .")
    with pytest.raises(CoinsError, match=r"a\.ttl"):
        load(tmp_path / "a.ttl")
