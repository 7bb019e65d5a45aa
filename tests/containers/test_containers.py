"""The checks on a container's files."""

import struct
import unicodedata
import warnings
import zipfile
import zlib

import pytest

from coins_asp import InputError, LimitError
from coins_asp.containers.archive import open_container
from coins_asp.containers.formats import containers_in
from coins_asp.rdf import limits
from support import BRIDGE, HEADER, files_of, validate_path, write_zip

VALID = files_of(BRIDGE / "valid")
MODEL, CORE, OTL = "bim/bridge.ttl", "bim/repository/core.ttl", "bim/repository/otl.ttl"
DOCUMENT = "doc/inspection.txt"


def without(*names):
    return {name: content for name, content in VALID.items() if name not in names}


def edited(name, old, new):
    assert old in VALID[name].decode()
    return VALID | {name: VALID[name].decode().replace(old, new)}


def renamed(change):
    return {change(name): content for name, content in VALID.items()}


@pytest.fixture
def solve(tmp_path):
    return lambda files, **options: validate_path(write_zip(tmp_path / "a.ccr", files), **options)


def found(result):
    return [(x.check, x.severity, x.path) for x in result.container]


@pytest.mark.parametrize(
    "files",
    [
        VALID,
        VALID | {"bim/.DS_Store": "x", "doc/._inspection.txt": "x", "woa/": "", "doc/a/": ""},
        without(OTL) | {"bim/repository/client/otl.ttl": VALID[OTL]},
        edited(MODEL, "imports <http://example.org/otl>", "imports <http://example.org/otl#>"),
        edited(MODEL, "imports <http://example.org/otl>", "imports <http://example.org/otl/>"),
        edited(
            OTL, "otl> a owl:Ontology", "x> a owl:Ontology; owl:versionIRI <http://example.org/otl>"
        ),
        edited(CORE, "a owl:Ontology", "a owl:Ontology; owl:imports <http://example.org/otl>"),
        edited(MODEL, "inspection.txt", r"doc\\inspection.txt"),
        without(DOCUMENT)
        | {
            "doc/a b/é.txt": "",
            MODEL: VALID[MODEL].replace(b"inspection.txt", "a%20b/e\u0301.txt".encode()),
        },
    ],
    ids=[
        "plain",
        "litter",
        "subfolder",
        "hash",
        "slash",
        "version",
        "cycle",
        "doc path",
        "accent",
    ],
)
def test_accepted(solve, files):
    result = solve(files)
    assert (result.container, result.findings, result.conforms) == ([], [], True)


@pytest.mark.parametrize(
    ("files", "check", "path"),
    [
        (without(MODEL), "no-model", "bim/"),
        (VALID | {"readme.txt": ""}, "stray-file", "readme.txt"),
        (VALID | {"bim/notes.txt": ""}, "stray-file", "bim/notes.txt"),
        (VALID | {"bim/map.xml": '<map xmlns="urn:map"/>'}, "stray-file", "bim/map.xml"),
        (VALID | {"doc/../../x": ""}, "stray-file", "doc/../../x"),
        (VALID | {"extra/a": "", "extra/b": ""}, "stray-folder", "extra/"),
        (VALID | {"bim/old/model.ttl": "broken"}, "stray-folder", "bim/old/"),
        (
            VALID | {"bim/repository/a.pdf": b"%PDF\x81\xff"},
            "library-not-rdf",
            "bim/repository/a.pdf",
        ),
        (VALID | {"bim/repository/a.rdf": "Hello."}, "library-not-rdf", "bim/repository/a.rdf"),
        (
            VALID | {"bim/repository/z.ttl": VALID[CORE]},
            "duplicate-ontology",
            "bim/repository/z.ttl",
        ),
        (edited(MODEL, "/otl> .", "/otl>, <http://example.org/x> ."), "unresolved-import", MODEL),
        (edited(OTL, "2.0.rdf> .", "2.0.rdf>, <http://example.org/x> ."), "unresolved-import", OTL),
        (edited(OTL, "owl:imports", "rdfs:seeAlso"), "core-model-not-imported", MODEL),
        (renamed(lambda name: name.replace("/", "\\")), "backslash", "bim\\bridge.ttl"),
        (renamed(lambda name: name.replace("doc", "Doc")), "folder-case", "Doc/"),
        (without(DOCUMENT), "missing-document", DOCUMENT),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_violation(solve, files, check, path):
    result = solve(files)
    assert found(result) == [(check, "violation", path)]
    assert not result.findings
    assert result.conforms is False


@pytest.mark.parametrize(
    ("files", "check", "path"),
    [
        (VALID | {"doc/photo.jpg": ""}, "unreferenced-document", "doc/photo.jpg"),
        (edited(MODEL, ":bridge a", ":other a owl:Ontology . :bridge a"), "ontology-header", MODEL),
        (edited(MODEL, "a owl:Ontology ;", ""), "ontology-header", MODEL),
    ],
    ids=["unreferenced", "two headers", "no header"],
)
def test_warning(solve, files, check, path):
    result = solve(files)
    assert found(result) == [(check, "warning", path)]
    assert result.conforms


@pytest.mark.parametrize("folder", ["delivery/", "2024/week 3/", "Café/"])
def test_a_wrapping_folder_is_read_with_a_warning(solve, folder):
    top = folder.partition("/")[0]
    result = solve(renamed(folder.__add__) | {f"{top}/": "", f"__MACOSX/._{top}": "x"})
    assert (found(result), result.conforms) == ([("wrapping-folder", "warning", folder)], True)


@pytest.mark.parametrize(
    ("change", "more", "checks"),
    [
        (
            lambda x: (
                "Levering\\" + x.replace("bim/repository", "BIM/Repository").replace("/", "\\")
            ),
            {},
            {"backslash", "wrapping-folder", "folder-case"},
        ),
        ("delivery/".__add__, {"Thumbs.db": "x"}, {"wrapping-folder", "stray-file"}),
        ("/".__add__, {}, {"stray-file"}),
        ("./".__add__, {}, set()),
        (lambda x: x.replace(".ttl", ".TTL"), {}, set()),
    ],
)
def test_an_odd_layout_is_reported_and_the_model_is_checked(solve, change, more, checks):
    result = solve({change(x): y for x, y in files_of(BRIDGE / "faulty").items()} | more)
    assert {x.check for x in result.container} == checks | {"missing-document"} | {
        "unreferenced-document"
    }
    assert result.counts == {"COINS-DTVC": 1, "COINS-minCar": 2}


def test_files_whose_folders_differ_only_in_case_are_duplicates(solve):
    result = solve(VALID | {"DOC/inspection.txt": "another text"})
    assert ("duplicate-entry", "violation", DOCUMENT) in found(result)


def test_a_model_without_triples_is_pointed_out(tmp_path):
    (tmp_path / "a.ttl").write_text(HEADER)
    assert [x.check for x in validate_path(tmp_path / "a.ttl").container] == ["empty-file"]


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_other_methods_of_compression(tmp_path, method):
    with zipfile.ZipFile(tmp_path / "a.ccr", "w", method) as archive:
        for name, content in VALID.items():
            archive.writestr(name, content)
    assert validate_path(tmp_path / "a.ccr").conforms


def test_several_models_are_checked_as_one(solve):
    second = HEADER + ":o a owl:Ontology; owl:imports :otl . :x a <http://example.org/otl#Deck> ."
    result = solve(VALID | {"bim/second.ttl": second})
    assert found(result) == [("several-models", "violation", "bim/")]
    assert result.counts == {"COINS-minCar": 1}


def test_a_duplicate_entry_is_named(solve):
    with warnings.catch_warnings(action="ignore"):
        result = solve([*VALID.items(), (DOCUMENT, "another text")])
    assert found(result) == [("duplicate-entry", "violation", DOCUMENT)]


def test_a_document_reference_may_be_of_a_subclass(solve):
    files = edited(MODEL, "a cbim:InternalDocumentReference", "a otl:Drawing")
    files[OTL] += b"otl:Drawing rdfs:subClassOf cbim:InternalDocumentReference ."
    del files[DOCUMENT]
    assert found(solve(files)) == [("missing-document", "violation", DOCUMENT)]


def test_coins_1_is_named(solve):
    files = edited(MODEL, "<http://example.org/otl> .", "<http://www.coinsweb.nl/cbim-1.1.owl> .")
    assert ("coins-1", "violation", MODEL) in found(solve(files))


def test_an_unresolved_import_is_named_as_a_possible_cause(solve):
    result = solve(without(OTL, CORE))
    assert result.counts["COINS-CCO"] > 0
    assert "may be what causes" in result.container[0].message


def test_imports_resolve_through_a_library_folder_and_only_as_needed(solve, tmp_path):
    shelf = tmp_path / "shelf"
    (shelf / "deeper").mkdir(parents=True)
    (shelf / "broken.ttl").write_text("@prefix")
    (shelf / "core.ttl").write_bytes(VALID[CORE])
    (shelf / "deeper" / "otl.ttl").write_bytes(VALID[OTL])
    (shelf / "d.ttl").write_text(HEADER + "cbim:Concept owl:disjointWith cbim:Entity .")
    assert solve(without(OTL, CORE), folders=[shelf]).conforms


def test_the_container_s_own_library_comes_before_the_folder(solve, tmp_path):
    stricter = VALID[OTL].replace(b"minCardinality 1", b"minCardinality 9")
    (tmp_path / "otl.ttl").write_bytes(stricter)
    assert solve(VALID, folders=[tmp_path]).conforms


def test_a_folder_and_its_zip_give_the_same(solve):
    zipped, unpacked = solve(files_of(BRIDGE / "faulty")), validate_path(BRIDGE / "faulty")
    assert (zipped.container, zipped.findings) == (unpacked.container, unpacked.findings)


def test_a_plain_file_is_its_own_library_and_lite_says_what_that_means(tmp_path):
    path = tmp_path / "all.ttl"
    path.write_bytes(b"".join(files_of(BRIDGE / "faulty/bim").values()))
    result = validate_path(path)
    assert result.counts["COINS-minCar"] == 2
    assert [x.check for x in result.container] == ["own-library"]
    assert validate_path(path, "lite-1.01").counts == {"COINS-minCar": 2, "COINS-DTVC": 1}


def test_a_plain_file_takes_its_library_from_schemas():
    schemas = [BRIDGE / "valid" / name for name in (CORE, OTL)]
    assert validate_path(BRIDGE / "valid" / MODEL, schemas=schemas).conforms
    assert not validate_path(BRIDGE / "valid" / MODEL, "lite-1.01").conforms


@pytest.mark.parametrize("name", [MODEL, OTL])
def test_rdf_that_is_cut_off_gives_no_verdict(solve, name):
    with pytest.raises(InputError, match=rf"{name}:\d+: the RDF does not parse"):
        solve(VALID | {name: VALID[name][:-30]})


def test_a_damaged_document_gives_no_verdict(tmp_path):
    path = tmp_path / "a.ccr"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in VALID.items():
            archive.writestr(name, content)
    path.write_bytes(path.read_bytes().replace(b"no damage", b"xx damage"))
    with pytest.raises(InputError, match=f"{DOCUMENT}: the entry is damaged"):
        validate_path(path)


def test_an_encrypted_entry_is_named(tmp_path):
    data = bytearray(write_zip(tmp_path / "a.ccr", VALID).read_bytes())
    data[data.index(b"PK\x01\x02") + 8] |= 1
    (tmp_path / "a.ccr").write_bytes(data)
    with pytest.raises(InputError, match=f"{MODEL}: the entry is encrypted"):
        validate_path(tmp_path / "a.ccr")


@pytest.mark.parametrize("encoding", ["utf-8", "cp850", "cp1252"])
@pytest.mark.parametrize("name", ["café", "België", "coördinaten", "Übersicht"])
def test_entry_names_with_unmarked_accents(tmp_path, name, encoding):
    spelt = name.encode(encoding)
    path = write_zip(tmp_path / "a.ccr", {"Q" * len(spelt): ""})
    path.write_bytes(path.read_bytes().replace(b"Q" * len(spelt), spelt))
    with open_container(path) as entries:
        assert [entry.name for entry in entries] == [name]


def test_an_entry_name_with_its_accents_apart_or_in_an_extra_field(solve):
    files = edited(MODEL, "inspection.txt", "Łódź")
    content, info = files.pop(DOCUMENT), zipfile.ZipInfo("doc/L_d_")
    field = struct.pack("<BL", 1, zlib.crc32(b"doc/L_d_")) + "doc/Łódź".encode()
    info.extra = struct.pack("<HH", 0x7075, len(field)) + field
    for name in (info, unicodedata.normalize("NFD", "doc/Łódź")):
        assert solve([*files.items(), (name, content)]).container == []


@pytest.mark.parametrize("limit", ["MOST_ENTRIES", "MOST_RDF_BYTES", "MOST_UNPACKED_BYTES"])
def test_limits(solve, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(LimitError, match="limit"):
        solve(VALID)


def test_a_link_out_of_a_folder_is_not_followed(tmp_path):
    (tmp_path / "delivery" / "bim").mkdir(parents=True)
    (tmp_path / "elsewhere.ttl").write_bytes(VALID[MODEL])
    (tmp_path / "delivery" / MODEL).symlink_to(tmp_path / "elsewhere.ttl")
    with pytest.raises(InputError, match="link"):
        validate_path(tmp_path / "delivery")


def test_a_folder_of_containers(tmp_path):
    for folder in ("unpacked/bim", "unpacked/doc", "2024"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("a.ccr", "2024/b.CCR", "unpacked/doc/attached.ccr", "notes.txt"):
        (tmp_path / name).touch()
    assert containers_in(tmp_path) == [tmp_path / x for x in ("2024/b.CCR", "a.ccr", "unpacked")]


def test_the_two_example_deliveries_share_their_library():
    assert files_of(BRIDGE / "valid/bim/repository") == files_of(BRIDGE / "faulty/bim/repository")
