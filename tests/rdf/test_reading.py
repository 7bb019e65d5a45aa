"""RDF files as people save them."""

import os
import sys

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from coins_asp import InputError, LimitError
from coins_asp.rdf import parsing as rdf
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_asp.runtime import ahead
from coins_translator import ntriples
from support import EX, HEADER, parse, triples

EXPECTED = {(f"<{EX}café>", f"<{EX}p>", '"één\\ntwee"')}
LINE = f'<{EX}café> <{EX}p> "één\\ntwee"'
TURTLE = f'@prefix : <{EX}> .\n:café :p """één\ntwee""" .\n'


def rdfxml(body, prolog=""):
    return f'{prolog}<rdf:RDF xmlns:rdf="{ntriples.RDF}" xmlns="{EX}">\n{body}\n</rdf:RDF>\n'


def described(value, about=f"{EX}café"):
    return f'<rdf:Description rdf:about="{about}"><p>{value}</p></rdf:Description>'


XML = rdfxml(described("één\ntwee"))
SYNTAXES = {
    "a.ttl": TURTLE,
    "a.nt": f"{LINE} .\n",
    "a.nq": f"{LINE} <{EX}graph> .\n",
    "a.trig": f"<{EX}graph> {{ {LINE} }}\n",
    "a.jsonld": f'{{"@context": {{"@vocab": "{EX}"}}, "@id": "café", "p": "één\\ntwee"}}',
    "a.rdf": XML,
}


def warnings_on(data):
    return [warning.check for warning in read_rdf(data, "a.ttl", EX, Terms())[1]]


@pytest.mark.parametrize("name", SYNTAXES)
@pytest.mark.parametrize("content", SYNTAXES)
def test_the_content_decides_the_syntax(name, content):
    assert parse(SYNTAXES[content].encode(), name) == EXPECTED


@pytest.mark.parametrize("name", SYNTAXES)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings_and_crlf(name, encoding):
    assert parse(SYNTAXES[name].replace("\n", "\r\n").encode(encoding), name) == EXPECTED


def test_a_guessed_encoding_is_reported_and_a_declared_one_is_not():
    assert warnings_on(TURTLE.encode("cp1252")) == ["encoding"]
    declared = ('<?xml version="1.0" encoding="ISO-8859-1"?>' + XML).encode("latin-1")
    assert (parse(declared), warnings_on(declared)) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("declared", "actual", "warnings"),
    [
        ("windows-1252", "cp1252", []),
        ("ISO-8859-1", "cp1252", []),
        ("ISO-8859-15", "iso8859-15", []),
        ("windows-1250", "cp1250", []),
        ("UTF-8", "utf-16", []),
        ("UTF-16", "utf-8", []),
        ("ISO-8859-1", "utf-8-sig", []),
        ("ISO-8859-1", "utf-8", ["encoding"]),
        ("UTF-8", "cp1252", ["encoding"]),
        ("US-ASCII", "cp1252", ["encoding"]),
        ("ANSI", "cp1252", ["encoding"]),
    ],
)
def test_a_declaration_that_is_right_or_wrong(declared, actual, warnings):
    data = f'<?xml version="1.0" encoding="{declared}"?>{rdfxml(described("€ 5"))}'.encode(actual)
    assert (parse(data), warnings_on(data)) == ({(f"<{EX}café>", f"<{EX}p>", '"€ 5"')}, warnings)


def test_a_doubled_mark_and_the_end_mark_of_dos():
    assert parse(f"\ufeff\ufeff{TURTLE}\x1a".encode()) == EXPECTED


def test_utf_16_that_is_cut_off_names_its_line():
    with pytest.raises(InputError, match=r"test\.ttl:3: the text is not valid utf-16"):
        parse(TURTLE.encode("utf-16")[:-3])


@pytest.mark.parametrize(("written", "read"), [("urn:a", "urn:a"), ("a", f"{EX}a")])
def test_a_first_iri_that_looks_like_a_tag(written, read):
    assert parse(f"<{written}> <{EX}p> <{EX}b> .".encode()) == {
        (f"<{read}>", f"<{EX}p>", f"<{EX}b>")
    }


def test_mixed_encodings_are_refused():
    with pytest.raises(InputError, match=r"test\.ttl:4: the encoding is neither"):
        parse(TURTLE.encode() + ':x :p "é" .'.encode("cp1252"))


@pytest.mark.parametrize(
    "text",
    [
        rdfxml(described("één\ntwee", "&ex;café"), f"<!DOCTYPE rdf:RDF [<!ENTITY ex '{EX}'>]>"),
        rdfxml(described("&b;\ntwee"), '<!DOCTYPE rdf:RDF [<!ENTITY a "é"><!ENTITY b "&a;&a;n">]>'),
        rdfxml(described("é<![CDATA[én\n]]>tw<!-- a\ncomment -->ee")),
        rdfxml(described("&#233;&#xE9;n&#10;twee"), "\n\n<?xml version='1.0'?><!-- by hand -->"),
        rdfxml(described("één\ntwee", "café")),
    ],
    ids=["single quotes", "nested entities", "cdata and comment", "references", "no base"],
)
def test_rdf_xml_as_editors_write_it(text):
    assert parse(text.encode()) == EXPECTED


@pytest.mark.parametrize("value", [" ", " a ", "\n", "a &amp; b", " &amp; "])
def test_white_space_in_rdf_xml_is_kept(value):
    ((_, _, found),) = parse(rdfxml(described(value)).encode())
    assert ntriples.plain_text(found) == value.replace("&amp;", "&")


def test_a_repeated_rdf_id_is_one_node():
    assert len(parse(rdfxml('<A rdf:ID="a"/><A rdf:ID="a"/>').encode())) == 1


def test_a_guid_as_rdf_id_is_read_with_a_warning():
    body = """<A rdf:ID='12-ab'><p rdf:nodeID="7"/></A><A rdf:nodeID="7"><p>rdf:ID="1"</p></A>"""
    data = rdfxml(body).encode()
    assert {(s, o) for s, p, o in parse(data) if p == f"<{EX}p>"} == {
        (f"<{EX}#12-ab>", "_:b1"),
        ("_:b1", r'"rdf:ID=\"1\""'),
    }
    assert warnings_on(data) == ["invalid-id"]


def test_an_empty_xml_lang_means_no_language():
    body = '<rdf:Description xml:lang="nl"><p xml:lang="">a</p><p>b</p></rdf:Description>'
    assert {value for *_, value in parse(rdfxml(body).encode())} == {'"a"', '"b"@nl'}


@pytest.mark.parametrize(
    "text",
    [
        f'{HEADER} :a :p "x"@nl-NL .',
        rdfxml('<rdf:Description><p xml:lang="nl-NL">x</p></rdf:Description>'),
        f'{{"{EX}p": {{"@value": "x", "@language": "nl-NL"}}}}',
    ],
)
def test_a_language_tag_is_the_same_in_every_syntax(text):
    assert {value for *_, value in parse(text.encode())} == {'"x"@nl-nl'}


@pytest.mark.parametrize(
    "text",
    [
        f"@prefix x: <{EX}a b> . x: <{EX}p> 1 .",
        rdfxml(described("1", f"{EX}a b")),
        f'{{"@id": "a b", "{EX}p": 1}}',
    ],
)
def test_a_space_in_an_iri_in_every_syntax(text):
    assert [subject for subject, *_ in parse(text.encode())] == [f"<{EX}a%20b>"]
    assert warnings_on(text.encode()) == ["invalid-iri"]


def test_an_iri_with_a_space_is_read_with_a_warning():
    data = f'<{EX}a b> <{EX}p> "1"^^<{EX}c d> .'.encode()
    assert parse(data) == {(f"<{EX}a%20b>", f"<{EX}p>", f'"1"^^<{EX}c%20d>')}
    assert warnings_on(data) == ["invalid-iri"]


def test_literals_keep_their_spelling():
    spelt = [
        '"ja"^^xsd:boolean',
        '"0"^^xsd:boolean',
        "false",
        "01",
        "1",
        str(2**70),
        r'"\t\u0000 .\n"',
    ]
    found = {ntriples.plain_text(value) for _, _, value in triples(f":x :p {', '.join(spelt)} .")}
    assert found == {"ja", "0", "false", "01", "1", str(2**70), "\t\0 .\n"}


def test_blank_nodes_are_local_to_their_file_and_labelled_in_order():
    terms = Terms()
    files = [read_rdf(f"{HEADER} _:b2 :p [] .".encode(), "a.ttl", EX, terms)[0] for _ in range(2)]
    labels = [terms.text(x) for file in files for s, _, o in file.triples() for x in (s, o)]
    assert labels == ["_:b1", "_:b2", "_:b3", "_:b4"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "a: the file is empty"),
        (XML[: XML.index("</rdf:RDF>")], "a:4: .* cut off"),
        (XML[:-30], "a:3: .* cut off"),
        (rdfxml("<A/>\n<A>text</A>\n<A/>"), "a:3: the RDF does not parse"),
        (rdfxml("<!--\n-->\n<A>text</A>\n", "<!DOCTYPE x [\n]>"), "a:5: the RDF does not parse"),
        (TURTLE[:-3], "a:3: the RDF does not parse"),
        (TURTLE + "un:known :p 1 .", "a:4: the RDF does not parse"),
        ("<html><body></body></html>", "not RDF"),
        ('{"name": "a"}', "not JSON-LD"),
        (f'{{"@context": "context.jsonld", "@id": "{EX}a"}}', "context is never fetched"),
        (
            rdfxml("&e;", '<!DOCTYPE x [<!ENTITY e SYSTEM "other.xml">]>'),
            "a:1: the external entity",
        ),
        (f"{HEADER} :a :p <<( :a :p :b )>> .", "RDF 1.2"),
        (f"{HEADER} :a :p <{EX}b .\n:c :p <{EX}d> .", "/b lacks its >"),
        (f'<Ontology xmlns="{ntriples.OWL}" xmlns:rdf="{ntriples.RDF}"/>', "is OWL/XML"),
        (f"Prefix(:=<{EX}>)\nOntology(<{EX}>)", "functional syntax"),
        (f"Prefix: : <{EX}>\nClass: A", "Manchester syntax"),
        ('{"@id": "a", "name": "x"}', "Define it in @context"),
        ('<?xml version="1.0" encoding="punycode"?><a/>', "unknown encoding"),
    ],
)
def test_errors_name_the_file_and_the_line(text, message):
    with pytest.raises(InputError, match=message):
        parse(text.encode(), "a")


@pytest.mark.parametrize("name", ["a.rdf", "a.jsonld", "a.trig", "a.nt", "a.nq"])
def test_a_file_that_is_cut_off_anywhere_is_an_error(name):
    data = SYNTAXES[name].encode().rstrip()
    for size in range(len(data)):
        with pytest.raises(InputError):
            parse(data[:size], name)


def test_entities_that_multiply_are_refused():
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(LimitError):
        parse(rdfxml(described("&e9;"), f'<!DOCTYPE x [<!ENTITY e0 "text">{levels}]>').encode())


@given(st.text())
def test_our_spelling_of_a_literal_is_the_parser_s(text):
    ((_, _, found),) = parse(f"<{EX}a> <{EX}p> {ntriples.literal(text)} .".encode())
    assert found == ntriples.literal(text)
    assert ntriples.plain_text(found) == text


@pytest.mark.parametrize(
    "odd",
    [
        *("", ":a :b <c d> .", ":a <b c> :d .", ":g { :a :b :c }", ":a :b <c .\nd> ."),
        *(":a :b <c\td> .", ':a :b "c .\\n d"@EN .', ":a :b <<( :c :d :e )>> .", ':a :b "" .'),
    ],
)
def test_numbering_in_bulk_changes_nothing(monkeypatch, odd):
    def outcome():
        try:
            return triples(f":x :y [] . {odd} :x :y 1 .")
        except InputError as error:
            return str(error)

    expected = outcome()
    monkeypatch.setattr("coins_asp.rdf.oxigraph._WORTH_NUMPY", 0)
    assert outcome() == expected


LARGE = HEADER + "".join(f':s{n} :p [ :q "é {n}" ] .\n' for n in range(3_000))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux parses in a second process")
@pytest.mark.parametrize("ending", ["", ":a :b <c d> .", ":a :b"], ids=["whole", "odd", "cut off"])
def test_parsing_in_a_second_process_changes_nothing(monkeypatch, ending):
    def outcome():
        try:
            document, warnings = rdf.read_rdf((LARGE + ending).encode(), "a", EX, terms := Terms())
        except InputError as error:
            return str(error)
        return terms.texts, list(document.triples()), document.prefixes, warnings

    expected, forks = outcome(), []
    monkeypatch.setattr(ahead, "WORTH_A_COPY", 0)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1})
    monkeypatch.setattr(os, "fork", lambda fork=os.fork: forks.append(fork()) or forks[-1])
    with ahead.allowed():
        assert outcome() == expected
    assert forks
    assert not any(map(psutil.pid_exists, forks))


@pytest.mark.parametrize("odd", [":a :b <c d> .", ":g { :a :b :c }"])
def test_a_file_that_must_be_read_twice_keeps_its_prefixes(odd):
    text = f"{HEADER}{odd}\n{LARGE}@prefix late: <urn:late:> ."
    document, _ = rdf.read_rdf(text.encode(), "a", EX, Terms())
    assert document.prefixes["late"] == "urn:late:"
