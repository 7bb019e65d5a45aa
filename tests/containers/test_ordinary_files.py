"""Compressed files, merged files, standard input, and local copies of what a file refers to."""

import bz2
import gzip
import json
import lzma
import struct
import zlib
from dataclasses import replace

import inflate64
import pytest
from rdflib import Graph

import coins_asp
from coins_asp import InputError, LimitError
from coins_asp.batch import parcels
from coins_asp.containers.archive import open_container, read_file
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.merging import files_of_model
from coins_asp.containers.sources import Sources
from coins_asp.profiles import ProfileSpec
from coins_asp.rdf import limits
from coins_asp.rulesets.loading import load_profile
from coins_asp.runtime import cache
from coins_translator.ntriples import CBIM
from support import BRIDGE, EX, HEADER, files_of, spawned, triples, validate, write_zip

PACKERS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress}
SHACL = "@prefix sh: <http://www.w3.org/ns/shacl#> . "
NEEDS_SPAN = f"{SHACL} :S sh:targetClass :Bridge ; sh:property [ sh:path :span ; sh:minCount 1 ] ."


@pytest.fixture
def write(tmp_path):
    def write(name, turtle):
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text(turtle if turtle[:1] == "{" else HEADER + turtle, encoding="utf-8")
        return path

    return write


def read(model, **more):
    return read_delivery(Sources(model, **more), lambda _: None)


def stated(delivery, graph="model"):
    dataset = delivery.dataset
    return {tuple(map(dataset.terms.text, x)) for y in dataset.graphs[graph] for x in y.triples()}


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_compressed_file_is_read_within_the_limits(tmp_path, monkeypatch, suffix):
    pack, path = PACKERS[suffix], tmp_path / f"a.ttl.{suffix}"
    path.write_bytes(pack(HEADER.encode()) + pack(b":a :p 1 ."))
    assert stated(read(path)) == triples(":a :p 1 .")
    path.write_bytes(pack(f"{HEADER} :a :p 1 .".encode())[:-6])
    with pytest.raises(InputError, match="damaged"):
        read(path)
    monkeypatch.setattr(limits, "ANY_COMPRESSION_BYTES", 1024**2)
    path.write_bytes(pack(b" " * 3 * 1024**2))
    with pytest.raises(LimitError, match="300 times its packed size"):
        read_file(path)


def test_a_compressed_library_is_found(tmp_path, write):
    (tmp_path / "library").mkdir()
    ontology = f"{HEADER} :otl a owl:Ontology .".encode()
    (tmp_path / "library/otl.ttl.gz").write_bytes(gzip.compress(ontology))
    found = read(write("a.ttl", ":m owl:imports :otl ."), library_folders=(tmp_path / "library",))
    assert (stated(found, "library"), found.findings) == (triples(":otl a owl:Ontology ."), [])


def in_deflate64(path, content, size=None, checksum=None):
    packer, name = inflate64.Deflater(), b"bim/a.ttl"
    packed = packer.deflate(content) + packer.flush()
    sizes = checksum or zlib.crc32(content), len(packed), size or len(content)
    fields = struct.pack("<5H3L2H", 21, 0, 9, 0, 0, *sizes, len(name), 0)
    local = b"PK\x03\x04" + fields + name + packed
    listed = b"PK\x01\x02\x15\x00" + fields + bytes(14) + name
    end = b"PK\x05\x06" + struct.pack("<4H2LH", 0, 0, 1, 1, len(listed), len(local), 0)
    path.write_bytes(local + listed + end)
    with open_container(path) as (entry,):
        return entry.read()


def test_deflate64(tmp_path):
    content = b"".join(b"%d " % (n * n) for n in range(6_000)) * 3
    assert in_deflate64(tmp_path / "a.ccr", content) == content
    for wrong in ({"size": 10}, {"size": len(content) + 1}, {"checksum": 1}):
        with pytest.raises(InputError, match="damaged"):
            in_deflate64(tmp_path / "a.ccr", content, **wrong)


def test_merged_files_keep_their_blank_nodes_apart(tmp_path, write):
    first, second = write("parts/a.ttl", "_:x :p 1 ."), write("parts/b.ttl", "_:x :p 2 .")
    assert files_of_model([second, tmp_path / "parts"]) == [second, first]
    assert {s for s, *_ in stated(read(first, merged=(second,)))} == {"_:b1", "_:b2"}
    for container in (BRIDGE / "valid", BRIDGE, write_zip(tmp_path / "a.ccr", {})):
        with pytest.raises(InputError, match="--merge takes RDF files"):
            files_of_model([first, container])


def test_merging_standard_input_with_a_file(tmp_path, write):
    write("types.ttl", ":north a :Bridge . :south a :Bridge .")
    options = "--merge", "--input-format=ttl", "--shapes", write("shapes.ttl", NEEDS_SPAN)
    given = {"cwd": tmp_path, "input": f"{HEADER} :north :span 1 ."}
    done = spawned("solve", "types.ttl", "-", *options, "--format=json", **given)
    (result,) = json.loads(done.stdout)["results"]
    assert result["input"] == "types.ttl + -"
    assert [x["focus"] for x in result["violations"]] == [f"<{EX}south>"]


def test_an_error_in_standard_input_names_no_temporary_file():
    done = spawned("infer", "-", input=f"{HEADER}\n:a :b")
    assert done.returncode == 2
    assert done.stderr.startswith("coins-asp: -:2: the RDF does not parse")


def test_a_named_syntax_is_the_only_one_tried(write):
    path = write("a", ":g { :a :p 1 }")
    assert stated(read(path, syntax="trig")) == triples(":a :p 1 .")
    with pytest.raises(InputError, match="does not parse"):
        read(path, syntax="turtle")


def test_python_merges_and_maps(write):
    data = write("a.jsonld", f'{{"@context": "urn:c", "@id": "{EX}north", "span": 1}}')
    context = write("c.json", f'{{"@context": {{"@vocab": "{EX}"}}}}')
    types = Graph().parse(data=f"{HEADER} :north a :Bridge . :south a :Bridge .")
    shapes = write("shapes.ttl", NEEDS_SPAN)
    report = coins_asp.solve([types, data], merge=True, map={"urn:c": context}, shapes=shapes)
    assert [str(x.focus) for x in report.violations] == [f"{EX}south"]
    with pytest.raises(ValueError, match="merge=True"):
        coins_asp.solve([types, data])
    with pytest.raises(ValueError, match="one of turtle"):
        coins_asp.solve(data, input_format="csv")
    with pytest.raises(InputError, match="the copy of <urn:c>"):
        coins_asp.solve(data, map={"urn:c": data.parent})


def test_a_mapped_import_is_read_once_and_leads_on(tmp_path, write):
    copy = write("otl.ttl", f":otl a owl:Ontology ; owl:imports <{CBIM}> . [] :p 1 .")
    model = f"{HEADER} :m a owl:Ontology ; owl:imports :download, :mirror ."
    core = f"{HEADER} <{CBIM}> a owl:Ontology ."
    path = write_zip(tmp_path / "a.ccr", {"bim/m.ttl": model, "bim/repository/core.ttl": core})
    copies = {f"{EX}download": copy, f"{EX}mirror#": copy}
    for schemas in ((), (copy,)):
        found = read(path, copies=copies, schemas=schemas)
        assert (len(found.dataset.library), found.findings) == (2, [])


def test_the_cache_keeps_nothing_that_depends_on_a_copy(write):
    schema = write("s.jsonld", '{"@context": "urn:c", "@id": "urn:a", "p": 1}' + " " * 30_000)
    for namespace in ("urn:x:", "urn:y:"):
        copies = {"urn:c": write("c.json", f'{{"@context": {{"@vocab": "{namespace}"}}}}')}
        with cache.used(True):
            found = read(write("a.ttl", ":a :p 1 ."), schemas=(schema,), copies=copies)
        assert [p for _, p, _ in stated(found, "library")] == [f"<{namespace}p>"]


def test_shapes_import_shapes(tmp_path, write):
    shapes = write("shapes.ttl", ":own a owl:Ontology ; owl:imports :download, :absent .")
    middle = write("middle.ttl", ":middle a owl:Ontology ; owl:imports :base, :own .")
    write("library/base.ttl", f":base a owl:Ontology . {NEEDS_SPAN}")
    spec = ProfileSpec(shapes=[shapes], library_folders=[tmp_path / "library"])
    profile = load_profile(replace(spec, copies={f"{EX}download": middle}))
    assert validate("", ":a a :Bridge .", profile).counts == {"sh:minCount": 1}
    (warning,) = profile.warnings
    assert f"{EX}absent" in warning.message


def test_shapes_in_the_compact_syntax_are_refused_by_name(tmp_path):
    (path := tmp_path / "a.shaclc").write_text(f"PREFIX e: <{EX}>\nshape e:S {{ e:p [1..1] . }}")
    with pytest.raises(coins_asp.ProfileError, match="SHACL Compact Syntax"):
        load_profile(ProfileSpec(shapes=[path]))


def test_merged_and_mapped_files_travel_to_a_worker(tmp_path, write):
    first, second = write("a.ttl", ":m owl:imports :x ."), write("b.ttl", ":a :p 1 .")
    sources = Sources(first, merged=(second,), copies={f"{EX}x": write("x.ttl", ":x :p 2 .")})
    packed = parcels.pack_model(sources), parcels.pack_libraries(sources, print)
    for path in files_of(tmp_path):
        (tmp_path / path).unlink()
    found = read_delivery(parcels.unpack(sources, *packed, tmp_path)[0], lambda _: None)
    assert stated(found) == triples(":m owl:imports :x . :a :p 1 .")
    assert stated(found, "library") == triples(":x :p 2 .")
