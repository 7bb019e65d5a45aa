import pytest

from coins_translator.ntriples import XSD
from coins_translator.prefixed import Prefixes, short

SPACES = {"a": "http://a/", "b": "http://a/", "go": "http://a/b/GO_", "u": "urn:x:", "xsd": XSD}


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("<http://a/één.2-x%20y>", "a:één.2-x%20y"),
        ("<http://a/>", "a:"),
        ("<http://a/b/GO_01>", "go:01"),
        ("<urn:x:1>", "u:1"),
        (f'"1"^^<{XSD}int>', '"1"^^xsd:int'),
        *(
            (x, x)
            for x in ("<http://a/x.>", "<http://a/b/c>", "<http://a/5%>", '"<urn:x:1>"', "_:a")
        ),
    ],
)
def test_a_term_is_shortened_only_to_what_turtle_reads(term, expected):
    assert Prefixes(SPACES).short(term) == expected


def test_a_number_stands_bare_in_a_message():
    assert short(f'"1"^^<{XSD}integer>', SPACES) == "1"
