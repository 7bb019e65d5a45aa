"""What JSON-LD drops is named, and remote contexts come from local copies."""

import json

import pytest

from coins_asp import InputError
from coins_asp.messages import Words
from coins_asp.rdf import jsonld
from coins_asp.rdf.dataset import Terms
from coins_asp.rdf.parsing import read_rdf
from coins_translator.ntriples import RDF
from support import EX, triples

CONTEXT = {"A": f"{EX}A", "p": f"{EX}p", "ex": EX, "ignored": None}


def read(content, context=CONTEXT, copies=None):
    data = json.dumps({"@context": context, "@id": f"{EX}a", **content}, indent=1).encode()
    readers = {iri: lambda x=x: json.dumps(x).encode() for iri, x in (copies or {}).items()}
    with jsonld.contexts_from(readers):
        found, warnings = read_rdf(data, "a.jsonld", "file:///data/a.jsonld", terms := Terms())
    return {tuple(map(terms.text, triple)) for triple in found.triples()}, warnings


@pytest.mark.parametrize(
    ("content", "more", "said"),
    [
        ({"paint": 1}, "", 'the key "paint"'),
        ({"part": {"@id": "urn:b", "p": 2}}, "", 'the key "part"'),
        ({"@Type": "A"}, "", "Did you mean @type?"),
        ({"@type": "Brigde"}, ":a a <file:///data/Brigde> .", '"Brigde"'),
        ({"ex:q": {"@value": "1", "@type": "date"}}, ':a :q "1"^^<file:///data/date> .', '"date"'),
        ({"otl:span": 1}, ":a <otl:span> 1 .", '"otl:span"'),
    ],
)
def test_what_the_context_lacks_is_named(content, more, said):
    found, (warning,) = read({"p": 1, **content})
    assert found == triples(f":a :p 1 . {more}")
    assert said in warning.message
    assert warning.message.startswith("Line 1")
    assert " so " not in Words("nl").text(warning.message)


def test_a_dropped_key_does_not_hide_a_mended_iri():
    found, warnings = read({"p": {"@id": f"{EX}b c"}, "paint": 1})
    assert found == triples(":a :p <b%20c> .")
    assert [x.check for x in warnings] == ["dropped-key", "invalid-iri"]


def test_what_is_meant_gives_no_warning():
    context = CONTEXT | {"j": {"@id": f"{EX}j", "@type": "@json"}}
    found, warnings = read({"@type": ["A", "urn:x"], "ignored": 1, "j": {"k": 1}}, context)
    assert found == triples(f':a a :A, <urn:x> ; :j "{{\\"k\\":1}}"^^<{RDF}JSON> .')
    assert not warnings


@pytest.mark.parametrize(
    "context",
    [
        f"{EX}c/outer",
        [f"{EX}c/inner", {"q": f"{EX}q"}],
        {"@version": 1.1, "@import": f"{EX}c/inner"},
        {"A": {"@id": f"{EX}A", "@context": f"{EX}c/inner"}},
    ],
)
def test_a_context_from_its_copy(context):
    copies = {
        f"{EX}c/outer": {"@context": ["inner", {"@base": "urn:ignored"}]},
        f"{EX}c/inner": {"@context": CONTEXT},
    }
    found, warnings = read({"@type": "A", "p": {"@id": "b"}}, context, copies)
    assert (found, warnings) == (triples(":a a :A ; :p <file:///data/b> ."), [])


@pytest.mark.parametrize(
    ("copy", "message"),
    [
        ({"@context": "urn:c"}, "includes itself"),
        (CONTEXT, "no JSON object with a @context"),
        ({"@context": "urn:d"}, "--map urn:d=FILE"),
    ],
)
def test_a_copy_that_does_not_serve(copy, message):
    with pytest.raises(InputError, match=message):
        read({"p": 1}, "urn:c", {"urn:c": copy})
