"""RDF/XML by its specification, and the same result from both of its readers."""

import random
import re
import sys

import pyoxigraph as ox
import pytest

from coins_asp import InputError
from coins_asp.messages import Words
from coins_asp.rdf import parsing
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.rdfxml.plain import as_plain
from coins_asp.runtime import ahead
from coins_translator import ntriples
from coins_translator.ntriples import OWL, RDF
from support import EX, SHARED, parse, triples

SUITE = SHARED / "suites" / "w3c-rdf-xml"
SUITE_BASE = "https://w3c.github.io/rdf-tests/rdf/rdf11/rdf-xml/"
MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"


def document(body):
    namespaces = f'xmlns:rdf="{RDF}" xmlns="{EX}" xmlns:e="{EX}"'
    return f"<rdf:RDF {namespaces}>\n{body}\n</rdf:RDF>".encode()


def read(data, name="a.rdf", base=EX):
    found, warnings = parsing.read_rdf(data, name, base, terms := Terms())
    return [tuple(map(terms.text, triple)) for triple in found.triples()], warnings


def canonical(found):
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in found)
    graph = ox.Dataset(ox.parse(text, ox.RdfFormat.N_TRIPLES))
    graph.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, graph))


@pytest.mark.skipif(not SUITE.is_dir(), reason="the W3C suite in ../shared/suites is not there")
@pytest.mark.parametrize("smallest", [0, 10**9], ids=["plain where it can", "grammar"])
def test_the_w3c_suite(monkeypatch, smallest):
    monkeypatch.setattr(parsing, "WORTH_A_LOOK", smallest)
    manifest, _ = read((SUITE / "manifest.ttl").read_bytes(), "manifest.ttl", SUITE_BASE)
    listed = {o for _, p, o in manifest if p == f"<{RDF}first>"}
    actions, results = (
        {s: o[1:-1].removeprefix(SUITE_BASE) for s, p, o in manifest if p == f"<{MF}{key}>"}
        for key in ("action", "result")
    )
    assert len(listed) == 166
    for test in listed:
        path = actions[test]
        try:
            found, warnings = read((SUITE / path).read_bytes(), path, SUITE_BASE + path)
        except InputError:
            assert test not in results, path
            continue
        if test in results:
            expected = parse((SUITE / results[test]).read_bytes() + b"#")
            assert canonical(found) == canonical(expected), path
        else:
            assert {x.check for x in warnings} in ({"invalid-id"}, {"duplicate-id"}), path


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", ""),
        ("a &amp; <![CDATA[<b>]]>&#13;", "a &amp; &lt;b&gt;&#xD;"),
        ('<p xmlns="urn:m">a<b/></p>', '<p xmlns="urn:m">a<b></b></p>'),
        ('<b xmlns=""/><b/>', f'<b></b><b xmlns="{EX}"></b>'),
        ('<b><i xmlns=""/></b>', f'<b xmlns="{EX}"><i xmlns=""></i></b>'),
        (
            "<e:b z='\"' e:a='1' xml:lang='nl' a='&#10;'/>",
            f'<e:b xmlns:e="{EX}" a="&#xA;" z="&quot;" e:a="1" xml:lang="nl"></e:b>',
        ),
        ("<!-- c --><?x y?>", "<!-- c --><?x y?>"),
    ],
)
def test_an_xml_literal_is_canonical(content, expected):
    body = f'<rdf:Description><p rdf:parseType="Literal">{content}</p><q>1</q></rdf:Description>'
    found, warnings = read(document(body))
    assert [x[2] for x in found] == [ntriples.literal(expected, f"{RDF}XMLLiteral"), '"1"']
    assert not warnings


@pytest.mark.parametrize(
    ("body", "turtle"),
    [
        (
            '<A xml:base="x/" rdf:about="a"><p xml:base="../y/z" rdf:resource="b"/></A>',
            "<x/a> a :A ; :p <y/b> .",
        ),
        ('<A xml:base="urn:x:y#z" rdf:ID="a"/>', "<urn:x:y#a> a :A ."),
        ('<A about="a"><p resource="b"/></A>', ":a a :A ; :p :b ."),
        ('<A rdf:about="a" e:p="x\n\ty&#10;"/>', r':a a :A ; :p "x  y\n" .'),
        ('<A rdf:about="a"><p rdf:type="B"/></A>', ":a a :A ; :p [ a :B ] ."),
        ('<A rdf:about="a"><p rdf:parseType="Collection"/></A>', ":a a :A ; :p () ."),
    ],
)
def test_what_is_valid_gives_no_warning(body, turtle):
    found, warnings = read(document(body))
    assert (set(found), warnings) == (triples(turtle), [])


@pytest.mark.parametrize(
    ("body", "check", "said"),
    [
        ('<A rdf:About="a"/>', "unknown-rdf-name", "rdf:About.*Did you mean about"),
        ('<A><p rdf:resouce="b"/></A>', "unknown-rdf-name", "rdf:resouce.*mean resource"),
        ("<rdf:description/>", "unknown-rdf-name", "mean Description"),
        ('<A><p rdf:parseType="resource"><q/></p></A>', "unknown-parse-type", "mean Resource"),
        ('<A><p rdf:about="b"/></A>', "misplaced-attribute", "rdf:about .* on a property"),
        ('<A><p><B rdf:resource="b"/></p></A>', "misplaced-attribute", "rdf:resource .* a node"),
        ('<A><p rdf:parseType="Resource" e:q="1"/></A>', "misplaced-attribute", "/q> .* beside"),
        ('<A><p rdf:datatype="d" rdf:resource="b"/></A>', "misplaced-attribute", "rdf:datatype"),
        ('<A rdf:ID="a"/><B rdf:ID="a"/>', "duplicate-id", "such as a on"),
    ],
)
@pytest.mark.parametrize("smallest", [0, 10**9])
def test_a_slip_is_named_once_with_its_line(monkeypatch, smallest, body, check, said):
    monkeypatch.setattr(parsing, "WORTH_A_LOOK", smallest)
    _, (warning,) = read(document(f"{body}\n{body}"))
    assert warning.check == check
    assert re.search(said, warning.message)
    assert "ine 2" in warning.message
    assert "egel 2" in Words("nl").text(warning.message)
    assert " was " not in Words("nl").text(warning.message)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (document('<A>\n<p xml:lang="nl_NL">x</p></A>'), ":3: the language tag nl_NL"),
        (document("<A><p><B/>\n<B/></p></A>"), ":3: .* one value"),
        (document("<A>\nstray\n\n<p/></A>"), ":3: .* no text can stand here: stray"),
        (document('<A xmlns:x="rel#">\n<x:p/></A>'), ":3: .*<rel#p> is not an absolute"),
        (document("<A>\n<x:p/></A>"), ":3: .* unbound prefix"),
        (document("<A/>").replace(b"http:", b"https:", 1), ":1: rdf:RDF is in the namespace"),
        (f'<o:Ontology xmlns:o="{OWL}"><o:Declaration/></o:Ontology>'.encode(), "OWL/XML"),
        (b'<a xmlns="urn:x">text</a>', "XML, but not RDF/XML"),
    ],
)
def test_an_error_has_its_line(data, message):
    with pytest.raises(InputError, match=message):
        read(data)


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        *(("g", "/b/c/g"), ("./g/", "/b/c/g/"), ("/g", "/g"), ("?y", "/b/c/d;p?y"), (".", "/b/c/")),
        *(("#", "/b/c/d;p?q#"), ("", "/b/c/d;p?q"), ("../../../g", "/g"), ("..", "/b/")),
        *(("g//h", "/b/c/g//h"), ("g?y/../x", "/b/c/g?y/../x"), ("//a/x/../y", "/y")),
    ],
)
def test_a_reference_resolves_by_rfc_3986(reference, expected):
    assert ntriples.resolve(reference, "x://a/b/c/d;p?q#f") == f"x://a{expected}"


PLAIN = document(
    '<A rdf:about="a" e:p="1" e:q="2" rdf:type="T" xml:lang="nl"><p>é &amp; "x"<![CDATA[<]]></p>'
    '<q rdf:parseType="Collection"><B/><B rdf:nodeID="n"/></q><r rdf:nodeID="n"/>'
    '<s rdf:datatype="d">01</s><t rdf:parseType="Resource"><rdf:li rdf:resource="#b"/></t>'
    '<u rdf:ID="s"><rdf:Description rdf:ID="c"><p/></rdf:Description></u><v e:w="3"/></A>'
    '<!-- c --><C xmlns="&e;n/" rdf:about="&e;c"><f:p xmlns:f="urn:f" rdf:resource="&e;"/></C>'
).replace(b"<", f"<!DOCTYPE x [<!ENTITY e '{EX}'>]><".encode(), 1)


def test_both_readers_agree_on_a_plain_file_and_on_changed_ones(monkeypatch):
    def outcome(data, smallest):
        monkeypatch.setattr(parsing, "WORTH_A_LOOK", smallest)
        try:
            return read(data)
        except InputError as error:
            return str(error)

    monkeypatch.setattr(parsing, "WORTH_A_LOOK", 0)
    assert parsing._plain_xml(PLAIN, "a.rdf", EX)
    chance = random.Random(0)
    start = PLAIN.index(b"\n")
    pieces = re.findall(
        rb' [\w:]+="[^"]*"|<[\w:]+|</[\w:]+>|[\x80-\xff]+|\w+|[\s\S]', PLAIN[start:]
    )
    odd = [*pieces, b"<!-- -->", b"\n", b'"', b"<", b"&", b' xml:base="x/"', b' rdf:value="1"']
    plain, data = 0, PLAIN
    for _ in range(1500):
        plain += bool((found := as_plain(data)) and all(found.tests()))
        assert outcome(data, 0) == outcome(data, 10**9), data[start:]
        new, at = list(pieces), chance.randrange(len(pieces))
        new[at : at + chance.choice((0, 1))] = chance.choices(odd, k=chance.choice((0, 1, 1)))
        data = PLAIN[:start] + b"".join(new)
    assert plain > 300


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux parses in a second process")
@pytest.mark.parametrize("at", [0, 20, 40])
@pytest.mark.parametrize(
    "odd",
    [
        "",
        '<A rdf:about="a" xml:base="http://example.com/"/>',
        '<A><p rdf:parseType="Literal"><b>c</b></p></A>',
        '<A rdf:ID="a"/><A rdf:ID="a"/>',
        '<!DOCTYPE x [<!ENTITY e "f">]>',
        "<A><p></A>",
    ],
)
def test_tags_are_checked_to_the_end_while_a_copy_parses(monkeypatch, odd, at):
    def outcome():
        try:
            return read(document("\n".join(nodes)))
        except InputError as error:
            return str(error)

    nodes = [f'<A rdf:about="n{n}"><p>{n}</p></A>' for n in range(40)]
    nodes.insert(at, odd)
    expected = outcome()
    monkeypatch.setattr(parsing, "WORTH_A_LOOK", 0)
    monkeypatch.setattr(ahead, "WORTH_A_COPY", 0)
    monkeypatch.setattr(ahead, "is_allowed", lambda: True)
    monkeypatch.setattr("coins_asp.rdf.rdfxml.plain._PIECE", 50)
    monkeypatch.setattr("coins_asp.rdf.oxigraph._CHUNK", 10)
    assert outcome() == expected
    assert bool(parsing._plain_xml(document("\n".join(nodes)), "a.rdf", EX)) == (not odd)
