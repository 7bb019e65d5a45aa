"""The table of terms gives the same answers packed and unpacked, whatever the hashes are."""

import pickle
import re
from contextlib import ExitStack
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coins_asp import arrays
from coins_asp.rdf import packed, strings, terms
from coins_asp.rdf.parsing import read_rdf
from coins_asp.rdf.strings import Strings
from coins_asp.rdf.terms import FIRST_ID, Numbered, Terms

TEXTS = st.builds(
    "{}{}{}{}".format,
    st.sampled_from(["<", '"', "_:"]),
    st.sampled_from(["", "x" * 6, "x" * 30, "x" * 200, "x" * 4088]),
    st.text("ab1é\n\0", max_size=2),
    st.sampled_from(["", "y" * 7]),
)
STEPS = st.lists(st.one_of(TEXTS, st.lists(TEXTS, max_size=25), st.none()), max_size=8)


def colliding():
    stack = ExitStack()
    stack.enter_context(patch.object(strings, "_hashed", lambda _, x: np.ones(len(x), np.uint64)))
    stack.enter_context(patch.object(packed, "hash_of", lambda _: 1))
    return stack


@pytest.mark.parametrize("hashes", [ExitStack, colliding])
@settings(max_examples=40)
@given(STEPS, st.sampled_from([0, 5, 100]))
def test_the_table_is_as_a_list(hashes, steps, worth_packing):
    """A step looks up a term, adds a file, or unpacks all."""
    table, expected, blanks = Terms(), [], 0
    with hashes(), patch.object(terms, "WORTH_PACKING", worth_packing):
        for step in steps:
            if step is None:
                assert table.texts == expected
            elif isinstance(step, list):
                own = dict.fromkeys(x for x in step if x[0] == "_")
                labels = {x: f"_:b{n}" for n, x in enumerate(own, blanks + 1)}
                spelt, blanks = [labels.get(x, x) for x in step], blanks + len(own)
                expected = list(dict.fromkeys(expected + spelt))
                ids = table.add_file(Numbered.of(step))
                assert (ids - FIRST_ID).tolist() == list(map(expected.index, spelt))
            elif step[0] != "_":
                assert (step in table) == (step in expected)
                expected = list(dict.fromkeys([*expected, step]))
                assert table[step] == FIRST_ID + expected.index(step)
        numbers = list(table.numbers())
        assert list(table) == table.texts_of(arrays.ints(numbers)) == expected
        assert table.ids_of([*expected, "<none>", "_:b999", ""]).tolist() == [*numbers, 0, 0, 0]
        assert table.marks().tolist() == [ord(x[0]) for x in expected]
        assert table.texts_of(table.starting_with("<xx")) == [x for x in expected if "<xx" in x]
        assert table.texts_of(table.matching(re.compile(b"y"))) == [x for x in expected if "y" in x]
        assert list(map(table.find, expected)) == numbers
        assert list(map(table.text, numbers)) == pickle.loads(pickle.dumps(table)).texts == expected


@pytest.mark.parametrize("hashes", [ExitStack, colliding])
@settings(max_examples=30)
@given(st.lists(st.lists(TEXTS, min_size=1, max_size=25), max_size=4))
def test_strings_are_numbered_in_the_order_in_which_they_are_first_seen(hashes, pieces):
    table, expected = packed.Packed(), {}
    with hashes():
        for piece in pieces:
            positions = [expected.setdefault(x, len(expected)) for x in piece]
            assert table.numbered(Strings.of(piece)).tolist() == positions
    assert table.strings.decoded() == list(expected)


@pytest.mark.parametrize("times", [1, 500])
def test_what_follows_the_closing_quote(times):
    endings = ["@nl", "", "^^<urn:t>", "", "@nl"] * times
    table = Terms(f'"é\\"@en {n}"{x}' for n, x in enumerate(endings))
    found, places = table.endings(table.of_kind('"'))
    assert (len(found), [found[n] for n in places]) == (3, endings)


def test_the_terms_of_a_large_file_stay_packed():
    text = "".join(f'<urn:s{n}> <urn:p> [ <urn:q> "é {n}" ] .\n' for n in range(12_000))
    document, _ = read_rdf(text.encode(), "a.ttl", "urn:", table := Terms())
    values = table.texts_of(arrays.ints(document.pairs(table, "urn:q").objects))
    assert values == [f'"é {n}"' for n in range(12_000)]
    assert table.text(table.find("_:b12000")) == "_:b12000"
    assert sum(map(bool, table._texts)) == 1
