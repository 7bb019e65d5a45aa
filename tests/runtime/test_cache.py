"""The cache changes how long a run takes, and nothing else."""

import json
import os
import shutil
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from coins_asp.containers import prepared
from coins_asp.containers.archive import Entry, open_container
from coins_asp.errors import InputError
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_asp.rulesets.shacl import files as shape_files
from coins_asp.rulesets.shacl.rule_set import ShapeSet
from coins_asp.rulesets.sparql import cached as translations
from coins_asp.rulesets.sparql.profile_files import Queries
from coins_asp.runtime import cache
from shaping import with_shapes
from support import BRIDGE, HEADER, load_profile, spawned, xml_profile

PADDING = "".join(f':c{n} rdfs:label "klasse {n} \\n é"@nl .\n' for n in range(700))
LIBRARY = f"{HEADER}:A rdfs:subClassOf [ owl:onProperty :p ], _:b1 . _:b1 :p <a b> .\n{PADDING}"
MODEL = f'{HEADER}:x a :A, [] ; rdfs:label "klasse 3 \\n é"@nl .'
BASE = "http://container.invalid/bim/repository/"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    with cache.used(True):
        yield cache.folder()


def read(reader, library=LIBRARY, name="otl.ttl"):
    terms = Terms()
    read_rdf(MODEL.encode(), "model.ttl", BASE, terms)
    document, warnings = reader(library.encode(), name, BASE + name, terms)
    return (
        terms.texts,
        list(map(terms.get, terms)),
        list(document.triples()),
        document.prefixes,
        warnings,
    )


def forbid(monkeypatch, module, name):
    monkeypatch.setattr(module, name, lambda *_, **__: pytest.fail("the cache was not used"))


def test_a_kept_library_gives_the_same_ids_and_warnings_as_parsing(folder, monkeypatch):
    expected = read(read_rdf)
    assert expected[-1]
    assert read(prepared.read_library) == expected
    forbid(monkeypatch, prepared, "read_rdf")
    assert read(prepared.read_library) == expected


def test_a_library_is_known_by_its_content_under_another_name(folder, monkeypatch):
    library = LIBRARY.replace("<a b>", "<urn:a b>")
    expected = read(read_rdf, library, "other.ttl")
    read(prepared.read_library, library)
    forbid(monkeypatch, prepared, "read_rdf")
    assert read(prepared.read_library, library, "other.ttl") == expected


@pytest.mark.parametrize("relative", ["<#x> :p 1 .", ':x :p "1"^^<#x> .', "@prefix own: <#> ."])
def test_relative_iris_follow_the_name_of_the_file(folder, relative):
    library = HEADER + PADDING + relative
    for name in ("one.ttl", "two.ttl", "one.ttl"):
        assert read(prepared.read_library, library, name) == read(read_rdf, library, name)


def test_other_content_or_other_code_is_another_entry(folder, monkeypatch):
    read(prepared.read_library)
    changed = LIBRARY.replace("klasse 5 ", "klasse 6 ")
    assert read(prepared.read_library, changed) == read(read_rdf, changed)
    monkeypatch.setattr(cache, "_version", lambda: b"next")
    read(prepared.read_library)
    assert len(list(folder.iterdir())) == 3


def read_packed(path, name="otl.ttl"):
    with open_container(path) as (entry,):
        return read(lambda _, *place: prepared.read_packed_library(entry, *place), name=name)


@pytest.fixture
def packed(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(prepared, "SMALLEST_PACKED", 0)

    def write(library=LIBRARY, method=zipfile.ZIP_DEFLATED):
        with zipfile.ZipFile(path := tmp_path / "packed.zip", "w", method) as archive:
            archive.writestr("otl.ttl", library)
        return path

    return write


def test_packed_bytes_that_were_seen_before_are_not_unpacked(packed, monkeypatch):
    assert read_packed(path := packed()) == read(read_rdf)
    forbid(monkeypatch, Entry, "read")
    assert read_packed(path) == read(read_rdf)


def test_a_library_that_is_packed_in_another_way_is_not_parsed_again(packed, monkeypatch):
    expected = read_packed(packed())
    forbid(monkeypatch, prepared, "read_rdf")
    assert read_packed(packed(method=zipfile.ZIP_BZIP2)) == expected


def test_packed_bytes_follow_content_and_name(packed):
    changed = LIBRARY.replace("klasse 5 ", "klasse 6 ")
    for library, name in ((LIBRARY, "a.ttl"), (changed, "a.ttl"), (changed, "b.ttl")):
        assert read_packed(packed(library), name) == read(read_rdf, library, name)


@pytest.mark.parametrize("lost", [min, max], ids=["the pointer", "the library"])
def test_either_entry_of_a_packed_library_can_be_lost(packed, folder, lost):
    expected = read_packed(path := packed())
    lost(folder.iterdir(), key=lambda entry: entry.stat().st_size).unlink()
    assert read_packed(path) == expected
    assert len(list(folder.iterdir())) == 2


def test_known_packed_bytes_under_a_wrong_checksum_are_still_refused(packed):
    read_packed(path := packed())
    checksum = zlib.crc32(LIBRARY.encode()).to_bytes(4, "little")
    path.write_bytes(path.read_bytes().replace(checksum, bytes(4)))
    with pytest.raises(InputError, match="damaged"):
        read_packed(path)


DAMAGE = {
    "empty": lambda entry: b"",
    "cut off": lambda entry: entry[:-9],
    "one letter": lambda entry: entry.replace(b"klasse 5", b"klasse 6"),
    "zeros": lambda entry: bytes(len(entry)),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_made_again(folder, damage):
    expected = read(prepared.read_library)
    (entry,) = folder.iterdir()
    whole = entry.read_bytes()
    entry.write_bytes(DAMAGE[damage](whole))
    assert read(prepared.read_library) == expected
    assert entry.read_bytes() == whole


NONSENSE = {
    "nothing": b"",
    "no header": b"         2[]",
    "no triples": b"        16[null,{},[],7,9]",
    "no such term": b"        16[null,{},[],1,1]" + bytes([1] * 12) + b"<urn:a>",
}


@pytest.mark.parametrize("content", NONSENSE.values(), ids=NONSENSE)
def test_an_entry_that_is_whole_but_makes_no_sense_is_made_again(folder, content):
    expected = read(prepared.read_library)
    cache.store(next(folder.iterdir()).name, content)
    assert read(prepared.read_library) == expected


def test_a_cache_that_cannot_be_written_costs_only_time(folder):
    folder.parent.write_text("a file, where the folder should be")
    assert read(prepared.read_library) == read(read_rdf)


def test_the_entries_used_longest_ago_make_room(folder, monkeypatch):
    monkeypatch.setattr(cache, "MOST_BYTES", 3_500)
    names = [cache.key(str(n)) for n in range(5)]
    for age, name in enumerate(names[:3]):
        cache.store(name, bytes(1_000))
        os.utime(folder / name, (age, age))
    (folder / "notes.txt").write_bytes(bytes(5_000))
    assert cache.load(names[0], bytes) == bytes(1_000)
    cache.store(names[3], bytes(1_000))
    cache.store(names[4], bytes(4_000))
    assert {x.name for x in folder.iterdir()} == {names[0], names[2], names[3], "notes.txt"}


QUERIES = {
    "min": "SELECT ?x (COUNT(?y) AS ?n) { GRAPH ${INSTANCE_GRAPH} { ?x a ?c OPTIONAL { ?x ?p ?y } }"
    ' FILTER(?x != "é"@nl) } GROUP BY ?x'
}


def loaded(path):
    profile = load_profile(path)
    return replace(profile, rule_sets=()), profile.rule_set(Queries)


def test_a_kept_translation_equals_a_new_one(folder, tmp_path, monkeypatch):
    path = xml_profile(tmp_path, QUERIES)
    with cache.used(False):
        expected = loaded(path)
    assert not folder.exists()
    assert loaded(path) == expected
    (entry,) = folder.iterdir()
    assert json.loads(entry.read_bytes()[4:])[-1][0] == "Translation"
    forbid(monkeypatch, translations, "translate_bundles")
    assert loaded(path) == expected


def test_kept_shapes_equal_new_ones(folder, monkeypatch):
    text = """:S sh:targetClass :C ; sh:path [ sh:inversePath :p ] ; sh:mincount 1 ;
        sh:sparql [ sh:select "SELECT $this ?n { $this :p ?n }" ] ;
        sh:rule [ sh:subject sh:this ; sh:predicate :n ; sh:object [ sh:count 1 ] ] ."""

    def shapes(text, **options):
        profile = with_shapes(text, **options)
        return profile.own, profile.warnings, profile.rule_set(ShapeSet)

    expected = shapes(text)
    assert shapes(text, shape_rules="once") != expected != shapes(text.replace(":C", ":D"))
    forbid(monkeypatch, shape_files, "translate")
    assert shapes(text) == expected


@pytest.mark.parametrize("name", ["lite-1.01.xml", "lite-eq-0.9.profile"])
def test_official_profiles_come_back_whole(folder, coins, name, monkeypatch):
    expected = loaded(coins / "profiles" / name)
    forbid(monkeypatch, translations, "translate_bundles")
    assert loaded(coins / "profiles" / name) == expected


def test_several_processes_share_a_cache_and_report_what_they_do_without(folder, tmp_path):
    container = shutil.copytree(BRIDGE / "faulty", tmp_path / "bridge")
    (container / "bim/repository/more.ttl").write_text(LIBRARY, encoding="utf-8")

    def result(*more):
        report = json.loads(spawned("solve", container, "--format", "json", *more).stdout)
        return report["results"][0] | {"seconds": None}

    expected = result("--no-cache")
    assert expected["counts"]
    assert not folder.exists()
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(lambda _: result(), range(4))) == [expected] * 4
    assert len(list(folder.iterdir())) == 1
