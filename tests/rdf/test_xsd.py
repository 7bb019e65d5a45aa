"""Which literals are valid, which have the same value, and which datatypes have that value."""

import pytest

from coins_asp.engine.functions import evaluate, jena
from coins_asp.engine.functions.comparisons import sort_key
from coins_asp.engine.functions.literals import FALSE, TRUE
from coins_asp.profiles.built_in import rules_in
from coins_asp.rdf.xsd import RECOGNISED, compare, datatypes_with, is_ill_formed, value_of
from coins_translator.language import constants
from support import short, triples

SPELLINGS = {
    "xsd:string": ([""], ["\\u0000"]),
    "xsd:normalizedString": ([" a "], ["a\\tb"]),
    "xsd:token": (["a b", ""], ["a  b", " a"]),
    "xsd:language": (["nl-BE"], ["nl_BE", ""]),
    "xsd:NMTOKEN": (["1:a"], ["a b"]),
    "xsd:Name": (["é:1"], ["1a"]),
    "xsd:NCName": (["a-1"], ["a:b"]),
    "xsd:anyURI": (["not a path"], ["\\u0000"]),
    "xsd:boolean": (["true", "0"], ["True", "ja"]),
    "xsd:decimal": (["-.5", "1."], ["1e0", "1,5", "."]),
    "xsd:integer": (["+007", "9" * 30], [" 3 ", "1.0", "", "٣", "3\\n"]),
    "xsd:nonNegativeInteger": (["-0", "9" * 30], ["-1"]),
    "xsd:positiveInteger": (["1"], ["0"]),
    "xsd:nonPositiveInteger": (["0"], ["1"]),
    "xsd:negativeInteger": (["-1"], ["0"]),
    "xsd:long": ([str(2**63 - 1), str(-(2**63))], [str(2**63), "9" * 30]),
    "xsd:int": ([str(2**31 - 1)], [str(2**31)]),
    "xsd:short": (["-32768"], ["32768"]),
    "xsd:byte": (["-128"], ["128"]),
    "xsd:unsignedLong": ([str(2**64 - 1)], [str(2**64)]),
    "xsd:unsignedInt": ([str(2**32 - 1)], ["-1"]),
    "xsd:unsignedShort": (["65535"], ["65536"]),
    "xsd:unsignedByte": (["255"], ["256"]),
    "xsd:float": (["1e400", "-INF", "NaN"], ["inf", "1e"]),
    "xsd:double": ([".5E-3", "+INF"], ["1_0", "nan"]),
    "xsd:hexBinary": (["", "0aFF"], ["abc"]),
    "xsd:base64Binary": (["YQ==", "YW I=", "YWJj"], ["YQ", "YR==", "YQ="]),
    "xsd:dateTime": (
        ["2024-02-29T24:00:00", "-0001-01-01T00:00:00.5+14:00"],
        ["2024-01-01", "2024-01-01T24:00:01", "2024-01-01T00:00:00+14:01", "2024-01-01 00:00:00"],
    ),
    "xsd:dateTimeStamp": (["2024-01-01T00:00:00Z"], ["2024-01-01T00:00:00"]),
    "xsd:date": (["2000-02-29Z", "12024-12-31"], ["1900-02-29", "2024-04-31", "24-01-01"]),
    "xsd:time": (["23:59:59.9"], ["23:60:00", "23:59"]),
    "xsd:gYear": (["0000"], ["02024"]),
    "xsd:gYearMonth": (["2024-12"], ["2024-13"]),
    "xsd:gMonth": (["--12"], ["--00"]),
    "xsd:gMonthDay": (["--02-29"], ["--02-30"]),
    "xsd:gDay": (["---31"], ["---32"]),
    "xsd:duration": (["-P1Y2M3DT4H5M6.7S", "PT1M"], ["P", "P1DT", "P1H"]),
    "xsd:yearMonthDuration": (["P13M"], ["P1D"]),
    "xsd:dayTimeDuration": (["PT25H"], ["P1M"]),
    "rdf:XMLLiteral": (["a <b/> c"], ["<", "<a:b/>", "</x><x>", "&own;"]),
    "rdf:PlainLiteral": (["a@", "a@b@en"], ["a"]),
}
WELL_FORMED, ILL_FORMED = (
    [f'"{text}"^^{datatype}' for datatype, both in SPELLINGS.items() for text in both[side]]
    for side in (0, 1)
)


def term(turtle):
    ((_, _, literal),) = triples(f":s :p {turtle} .")
    return literal


@pytest.mark.parametrize("literal", [*WELL_FORMED, *ILL_FORMED, '"?"^^:own'])
def test_spelling(literal):
    assert is_ill_formed(term(literal)) == (literal in ILL_FORMED)


def test_rules_engine_and_tests_know_the_same_datatypes():
    in_rules = {constant.text[1:-1] for constant in constants(rules_in("datatypes.lp"))}
    assert in_rules == RECOGNISED
    assert {short(f"<{iri}>") for iri in RECOGNISED} == {*SPELLINGS, "rdf:langString"}


@pytest.mark.parametrize(
    ("first", "second", "is_same"),
    [
        ('"010"^^xsd:byte', "10.0", True),
        ("1", "1e0", False),
        ("1", "true", False),
        ('"1"^^xsd:float', "1e0", False),
        ("0e0", "-0e0", False),
        ('"NaN"^^xsd:double', '"NaN"^^xsd:double', True),
        ('"16777206.5"^^xsd:float', '"16777205.5"^^xsd:float', True),
        ("9" * 5000, "9" * 4999 + "8", False),
        ('"a"', '"a"^^xsd:token', True),
        ('"a"', '"a"^^xsd:anyURI', False),
        ('"a"@en', '"a@EN"^^rdf:PlainLiteral', True),
        ('"P1Y"^^xsd:duration', '"P12M"^^xsd:yearMonthDuration', True),
        ('"P30D"^^xsd:duration', '"P1M"^^xsd:duration', False),
        ('"24:00:00"^^xsd:time', '"00:00:00.0"^^xsd:time', True),
        ('"2024-01-01Z"^^xsd:date', '"2024-01-01+00:00"^^xsd:date', True),
        ('"2024-01-01Z"^^xsd:date', '"2024-01-01"^^xsd:date', False),
        ('"<a/>"^^rdf:XMLLiteral', '"<a></a>"^^rdf:XMLLiteral', True),
    ],
    ids=lambda given: str(given)[:30],
)
def test_same_value(first, second, is_same):
    assert value_of(term(first))
    assert (value_of(term(first)) == value_of(term(second))) == is_same


@pytest.mark.parametrize(
    ("literal", "expected"),
    [
        ("0.5", "decimal"),
        ("-200.0", "decimal integer nonPositiveInteger negativeInteger long int short"),
        ('"a b"', "string normalizedString token PlainLiteral"),
        ('"2024-01-01T00:00:00Z"^^xsd:dateTime', "dateTime dateTimeStamp"),
        ('"P1D"^^xsd:duration', "duration dayTimeDuration"),
    ],
)
def test_the_datatypes_that_have_a_value(literal, expected):
    found = datatypes_with(value_of(term(literal)))
    assert {iri.partition("#")[2] for iri in found} == set(expected.split())


@pytest.mark.parametrize(
    ("low", "high"),
    [
        ('"2020-01-01T12:00:00Z"^^xsd:dateTime', '"2020-01-01T24:00:00Z"^^xsd:dateTime'),
        ('"2020-01-01T00:00:00Z"^^xsd:dateTimeStamp', '"2020-01-01T00:00:00-01:00"^^xsd:dateTime'),
        ('"-0044-03-15"^^xsd:date', '"12020-01-01"^^xsd:date'),
        ('"24:00:00"^^xsd:time', '"00:00:00.0000001"^^xsd:time'),
        ('"1999"^^xsd:gYear', '"2001"^^xsd:gYear'),
        ('"P27D"^^xsd:dayTimeDuration', '"P1M"^^xsd:duration'),
        (str(10**40), f"{10**40}.1"),
        ('"127"^^xsd:byte', '"INF"^^xsd:float'),
    ],
)
def test_rules_queries_shapes_and_jena_have_one_order(low, high):
    a, b = (next(iter(triples(f":x :p {text} .")))[2] for text in (low, high))
    assert (compare(a, b), compare(b, a), compare(a, a)) == (-1, 1, 0)
    assert evaluate("less", a, b) == evaluate("in_order", a, '"<"', b) == TRUE
    assert evaluate("less", b, a) == evaluate("equal", a, b) == FALSE
    assert sort_key(a) < sort_key(b)
    assert "uration" in low or jena.evaluate("jena_less", (a, b)) == TRUE


@pytest.mark.parametrize(
    "text",
    ['"300"^^xsd:byte', '"2020-01-01T10:00:00+14:01"^^xsd:dateTime', '"2021-02-29"^^xsd:date'],
)
def test_an_ill_formed_literal_has_no_order_anywhere(text):
    ((_, _, x),) = triples(f":x :p {text} .")
    assert is_ill_formed(x)
    assert compare(x, x) is evaluate("at_most", x, x) is evaluate("in_order", x, '"<="', x) is None
    assert jena.evaluate("jena_at_most", (x, x)) is None


def test_the_end_of_a_day_has_the_fields_of_the_next():
    ((_, _, x),) = triples(':x :p "2020-12-31T24:00:00+02:00"^^xsd:dateTime .')
    fields = [short(evaluate(name, x)) for name in ("year", "month", "day", "hours", "tz")]
    assert fields == ["2021", "1", "1", "0", '"+02:00"']
