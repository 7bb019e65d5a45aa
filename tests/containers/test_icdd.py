"""ICDD containers: the example, and copies of it with one thing changed."""

import hashlib
import json
from pathlib import Path

import pytest

import coins_asp
from coins_asp import InputError
from coins_asp.batch import parcels
from coins_asp.containers import formats
from coins_asp.containers.delivery import read_delivery
from coins_asp.containers.icdd.listing import CT, LS, PREFIXES
from coins_asp.containers.sources import Sources
from coins_asp.engine.signature import VERDICTS
from coins_asp.messages import LANGUAGES, topic
from coins_asp.profiles.built_in import rules_in
from coins_asp.reports import rendered
from coins_translator.ntriples import plain_text
from support import (
    BRIDGE,
    HEADER,
    ROOT,
    cli,
    files_of,
    profile_named,
    validate_path,
    write_zip,
)

EXAMPLE = ROOT / "examples" / "icdd"
FILES = files_of(EXAMPLE / "delivery")
INDEX, LINKS, ASSETS = "Index.rdf", "Payload triples/surveys.rdf", "Payload documents/assets.ttl"
REPORT = "Payload documents/reports/east-pier.txt"
XSD = "http://www.w3.org/2001/XMLSchema#"
TURTLE = HEADER + "".join(f"@prefix {name}: <{iri}> . " for name, iri in PREFIXES.items())
PROFILE = profile_named("icdd")


def edited(path, *changes):
    content = FILES[path].decode()
    for old, new in changes:
        assert old in content
        content = content.replace(old, new)
    return {path: content}


@pytest.fixture
def packed(tmp_path):
    """The example as a zip, with some files replaced, added or (None) left out."""

    def packed(changes={}, name="a.icdd", rename=str):  # noqa: B006
        files = {rename(path): x for path, x in (FILES | changes).items() if x is not None}
        return write_zip(tmp_path / name, files)

    return packed


def found(result):
    foci = ((x.rule, plain_text(x.focus)) for x in result.findings)
    return sorted(
        f"{rule.removeprefix('ICDD-')} {x.replace('#', ':').split(':')[-1]}" for rule, x in foci
    )


def on_files(path):
    findings = read_delivery(Sources(path), lambda _: None).findings
    return sorted(f"{x.severity} {x.check} {x.path}" for x in findings)


SOUND = f"""{TURTLE}
<> owl:imports <{CT[:-1]}.rdf> .
:c a ct:ContainerDescription ; ct:conformanceIndicator "ICDD-Part1-Container" ;
    ct:containsDocument :doc, :web, :asked, :folder ; ct:containsLinkset :set, :old .
:p a ct:Person, owl:NamedIndividual, [] ; ct:name "P" ; ct:published :c ; :own "allowed" .
:also-p owl:sameAs :p . :c ct:publishedBy :also-p .
:doc a ct:InternalDocument ; ct:name "D" ; ct:filename "a/é.txt" ; ct:filetype "txt" ;
    ct:creationDate "2024-01-01T00:00:00Z"^^xsd:dateTimeStamp ; ct:priorVersion :web .
:web a ct:ExternalDocument ; ct:name "W" ; ct:url "urn:w"^^xsd:anyURI .
:asked a ct:InternalDocument ; ct:name "A" ; ct:filename "b.txt" ; ct:filetype "txt" ;
    ct:requested true .
:folder a ct:FolderDocument ; ct:name "F" ; ct:foldername "a/" ; ct:filename "a" ; ct:filetype "-" .
:set a ct:Linkset ; ct:filename "sub/l.ttl" ; ct:priorVersion :old .
:old a ct:Linkset ; ct:filename "old.rdf" .
"""
SOUND_LINKS = f"""{TURTLE}
<> owl:imports <{LS}>, <../../Index.ttl> .
:l a ls:Link ; ls:hasLinkElement :e1, :e2 .
:part a els:HasPart ; ls:hasFromLinkElement :e1 ; ls:hasToLinkElement :e2, :e3 .
:e1 a ls:LinkElement ; ls:hasDocument :doc .
:e2 a ls:LinkElement ; ls:hasDocument :web ; ls:hasIdentifier :q .
:e3 a ls:LinkElement ; ls:hasDocument :folder .
:q a ls:QueryBasedIdentifier ; ls:queryLanguage "XPath" ; ls:queryExpression "/a" .
"""
FAULTS = """
:c2 a ct:ContainerDescription ; ct:conformanceIndicator "ICDD" .
:c3 a ct:ContainerDescription ; ct:conformanceIndicator "ICDD-Part2-Container" ; ct:publishedBy :p .
:proxy a :Proxy, ls:Identifier ; ct:url "urn:x"^^xsd:anyURI . :c ct:containsDocument :proxy .
:party a ct:Party ; ct:name "A", "B" ; ct:versionId "1" .
:both a ct:Person, ct:Organisation ; ct:name "B"@nl ; ct:filetype "x" ; ct:createdBy :doc .
:gone a ct:InternalDocument ; ct:name "G" ; ct:filename "gone.txt" ; ct:filetype "txt" ;
    ct:belongsToContainer :c ; ct:requested false ; ct:priorVersion :set ;
    ct:creationDate "03.06.2022"^^xsd:dateTime .
:slash a ct:InternalDocument ; ct:name "S" ; ct:filename "a\\\\S.txt" ; ct:filetype "txt" ;
    ct:belongsToContainer :c .
:bare a ct:FolderDocument ; ct:name "B" ; ct:foldername "bare" ; ct:filetype "-" ;
    ct:belongsToContainer :c .
"""
FAULTY_LINKS = f"""{TURTLE}
:short a ls:Link ; ls:hasLinkElement :e1 .
:wide a ls:DirectedBinaryLink ; ls:hasFromLinkElement :e1 ; ls:hasToLinkElement :e2, :lost .
:lost a ls:LinkElement ; ls:hasDocument :own .
:own a ct:ExternalDocument ; ct:name "O" ; ct:url "urn:o"^^xsd:anyURI .
"""


def made(tmp_path, index="", more={}):  # noqa: B006
    payload = f'{TURTLE} :doc a :Other ; ct:name "2", "x"^^xsd:date . :x a ls:Link .'
    files = {
        "Index.ttl": SOUND + index,
        "Payload triples/sub/l.ttl": SOUND_LINKS,
        "Payload documents/a/e\u0301.txt": "",
        "Payload documents/a/data.ttl": payload,
    }
    return validate_path(write_zip(tmp_path / "a.icdd", files | more), PROFILE)


def test_near_misses_and_a_faulty_payload_break_no_check(tmp_path):
    result = made(tmp_path)
    assert found(result) == ["in-folder //example.org/folder"]
    assert [x.check for x in result.container] == ["not-rdfxml"] * 2


def test_every_check_fires_and_is_worded_in_every_language(tmp_path):
    more = {f"Payload documents/{x}": "" for x in ("a/s.txt", "bare/", "extra.txt")}
    result = made(tmp_path, FAULTS, more | {"Payload triples/more.ttl": FAULTY_LINKS})
    assert [x.replace("//example.org/", "") for x in found(result)] == [
        *("class proxy", "conformance c2", "datatype both", "description ContainerDescription"),
        *("disjoint both", "domain both", "few-elements short", "file-name slash", "folder bare"),
        *("import Payload triples/more.ttl", "in-folder folder"),
        *("index-import Payload triples/more.ttl", "kind party", "link-document lost"),
        "linkset-document own",
        *("literal gone", "many-elements wide", "many-elements wide"),
        *("missing-file gone", "part-2 c3", "range both", "required c2"),
        *("single party", "term versionId", "unlisted-document Payload documents/extra.txt"),
        *("unlisted-linkset Payload triples/more.ttl", "version gone"),
    ]
    checks = {k for k, x in PROFILE.named_rules().items() if x.head.predicate in VERDICTS}
    assert {x.rule for x in result.findings} == checks
    assert all(topic("icdd", language).keys() == checks for language in LANGUAGES)
    text = b"".join(rendered.render(result, PROFILE, "text").chunks).decode()
    assert "the standard has ct:versionID" in text
    assert "Every ls:BinaryLink may have at most 2 ls:hasLinkElement" in text


def test_the_verdict_does_not_rest_on_the_copies_of_the_ontologies(packed):
    changed = f"{TURTLE} ct:name owl:equivalentProperty ct:publishedBy . ct:Linkset a :Lost ."
    copies = {"Ontology resources/Container.rdf": changed, "Ontology resources/Linkset.rdf": "<"}
    unpublished = edited(INDEX, ('<ct:publishedBy rdf:resource="#contractor"/>', ""))
    result = validate_path(packed(copies | unpublished), PROFILE)
    assert found(result) == ["required handover"]
    assert [x.check for x in result.container] == ["not-read"]


def test_a_container_as_one_real_program_writes_them_has_a_short_report(packed):
    slips = (
        f'<ct:creationDate rdf:datatype="{XSD}dateTime">03.06.2022 09:22:38</ct:creationDate>'
        f'<ct:isModified rdf:datatype="{XSD}boolean">True</ct:isModified>'
        "<ct:versionId>1</ct:versionId>"
    )
    element = f'<ls:LinkElement rdf:ID="e%d" xmlns:ct="{CT}">{slips}'
    element += '<ls:hasDocument rdf:resource="index#survey"/></ls:LinkElement>'
    proxy = '<PayloadProxy rdf:ID="x"><ct:url>file:///d/x.ttl</ct:url></PayloadProxy>'
    untyped = ("owl:Ontology", "rdf:Description")
    changes = edited(
        INDEX,
        untyped,
        ('en/Container"', 'en/Container.rdf"'),
        (
            '<ct:publishedBy rdf:resource="#contractor"/>',
            f"<ct:containsDocument>{proxy}</ct:containsDocument>",
        ),
    ) | edited(
        LINKS,
        untyped,
        ('en/Linkset"', 'en/Linkset.rdf"'),
        ('<owl:imports rdf:resource="index"/>', ""),
        ("</rdf:RDF>", "".join(element % n for n in range(200)) + "</rdf:RDF>"),
    )
    ontologies = ("Container.rdf", "Linkset.rdf", "ExtendedLinkset.rdf", "Own.rdf")
    changes |= {f"Ontology Resources/{x}": f"{HEADER} :a :b :c ." for x in ontologies}
    changes["Payload triples/x.ttl"] = f"{HEADER} :wall a :Wall ."

    def rename(path):
        return path.replace("Index", "index").replace(" d", " D").replace(" t", " T")

    result = validate_path(packed(changes, rename=rename), PROFILE)
    assert result.counts == {
        **dict.fromkeys(("ICDD-class", "ICDD-datatype", "ICDD-required"), 1),
        **{"ICDD-literal": 400, "ICDD-unlisted-linkset": 1},
    }
    assert {x.severity for x in result.container} == {"warning"}
    text = b"".join(rendered.render(result, PROFILE, "text").chunks).decode()
    assert text.count("must be spelt as") == 2
    assert text.count("\n") < 100


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({INDEX: None}, ["violation no-index Index.rdf"]),
        ({LINKS: None}, ["warning missing-folder Payload triples/"]),
        ({LINKS: "Just notes"}, [f"violation linkset-not-rdf {LINKS}"]),
        ({ASSETS: f"{HEADER} :a :b"}, [f"warning not-read {ASSETS}"]),
        ({ASSETS: f"{HEADER} :a owl:imports :b ."}, [f"warning unresolved-import {ASSETS}"]),
        ({"a.txt": "", "b/c.txt": ""}, ["warning stray-file a.txt", "warning stray-folder b/"]),
        ({"../a.txt": "", "__MACOSX/._a": ""}, ["violation stray-file ../a.txt"]),
        (
            {"payload documents/assets.ttl": FILES[ASSETS]},
            [f"violation duplicate-entry {ASSETS}", "warning folder-case payload documents/"],
        ),
        (edited(INDEX, ("reports/", "Reports/")), [f"warning folder-case {REPORT}"]),
    ],
)
def test_the_findings_on_the_files(packed, changes, expected):
    assert on_files(packed(changes)) == expected


def test_the_name_and_the_top_of_the_zip(packed):
    path = packed(name="a.zip", rename="around/{}".format)
    assert on_files(path) == ["violation container-name None", "violation wrapping-folder around/"]


def test_a_broken_linkset_gives_no_verdict(packed):
    with pytest.raises(InputError, match=r"surveys\.rdf:\d+: .* cut off"):
        on_files(packed({LINKS: FILES[LINKS][:-20]}))


def test_a_wrong_checksum_is_a_warning(packed):
    secured = "<ct:checksum>{}</ct:checksum><ct:checksumAlgorithm>SHA-256</ct:checksumAlgorithm>"
    for content, expected in ((FILES[REPORT], []), (b"", [f"warning checksum-mismatch {REPORT}"])):
        given = secured.format(hashlib.sha256(content).hexdigest())
        changes = edited(INDEX, ("<ct:filetype>txt", f"{given}<ct:filetype>txt"))
        assert on_files(packed(changes)) == expected


def test_each_kind_of_input_is_known(packed, tmp_path):
    def profile_of(path):
        return formats.format_of(path).default_profile

    assert profile_of(EXAMPLE) == profile_of(packed(name="nameless")) == "icdd"
    assert profile_of(BRIDGE / "valid") == profile_of(tmp_path / "absent.ttl") == "lite"
    assert formats.containers_in(EXAMPLE) == [EXAMPLE / "delivery"]
    both = [packed(), write_zip(tmp_path / "b.ccr", files_of(BRIDGE / "valid"))]
    assert formats.containers_in(tmp_path) == both
    (parcel,) = parcels.pack_model(Sources(EXAMPLE / "delivery"))
    assert on_files(parcel.unpack(tmp_path / "worker")) == []


def test_a_batch_of_both_kinds(packed):
    done = cli("solve", BRIDGE / "valid", packed({REPORT: None}), "--format=json", "--lang=nl")
    coins, icdd = json.loads(done.stdout)["results"]
    assert (coins["profile"]["name"], coins["conforms"]) == ("lite", True)
    assert (icdd["profile"]["name"], icdd["counts"]) == ("icdd", {"ICDD-missing-file": 1})
    assert icdd["violations"][0]["message"].endswith("reports/east-pier.txt, dat ontbreekt")


def test_shapes_and_rules_see_index_links_and_payload_and_violations_have_proofs(packed):
    own = {"shapes": EXAMPLE / "shapes.ttl", "rules": EXAMPLE / "surveyed.rq"}
    report = coins_asp.solve(packed({REPORT: None}), **own)
    assert {x.rule: x.focus.fragment for x in report.violations} == {
        "ICDD-missing-file": "survey",
        "sh:in": "east",
        "surveyed": "west-pier",
    }
    proof = str(report.explain(report.violations[0]))
    assert ':survey has ct:filename "reports/east-pier.txt"' in proof
    assert "the container has nothing under the name" in proof
    assert "does not hold" not in proof


def test_repair_has_the_same_default_profile(packed):
    unnamed = edited(INDEX, ("<ct:name>The contractor</ct:name>", ""))
    assert "supply  :contractor  ct:name" in str(coins_asp.repair(packed(unnamed), alternatives=0))


def test_its_predicates_are_its_own():
    """Any built-in rules can run beside it, and those share their names."""
    heads = {True: set(), False: set()}
    for path in (ROOT / "rules").rglob("*.lp"):
        file = Path(path).relative_to(ROOT / "rules").as_posix()
        heads["icdd" in file].update(rule.head.predicate for rule in rules_in(file))
    assert heads[True] & heads[False] == {"triple", "violation", "warning", "related", "applies_to"}


@pytest.mark.parametrize("start", ["infer", "explain --focus=:a", "repair -o a.ttl", "models"])
def test_a_command_that_needs_the_data_names_the_missing_index(desk, start):
    write_zip(desk / "a.icdd", {"Payload documents/a.txt": ""})
    assert desk(*start.split(), "a.icdd") == 2
    assert "a.icdd: there is no Index.rdf" in desk.err
