"""Atoms come back from clingo as they are, whatever their shape, and become findings in order."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from coins_asp import arrays
from coins_asp.engine import grounder
from coins_asp.engine.answers import Answer, parts_of
from coins_asp.engine.calls import Calls
from coins_asp.findings import Finding
from coins_asp.rdf.dataset import Terms
from coins_asp.validation.collating import Kind, Table, collated
from coins_translator import ntriples

NAMES = st.sampled_from(["p", "p2", "graph1", "x'", "_a"])
TERMS = st.recursive(
    st.integers(-(2**31) + 1, 2**31 - 1) | NAMES,
    lambda parts: st.tuples(NAMES | st.just(""), parts) | st.tuples(NAMES, parts, parts),
    max_leaves=4,
)


def written(term):
    if not isinstance(term, tuple):
        return str(term)
    return f"{term[0]}({','.join(map(written, term[1:]))}{'' if term[0] else ','})"


def rows_in(parts, arity):
    def frozen(term):
        return tuple(map(frozen, term)) if isinstance(term, list) else term

    columns = Answer({"p": arity}, {"p": parts})["p"]
    return sorted((frozen(list(row)) for row in zip(*columns, strict=True)), key=str)


def grounded(facts):
    (made := grounder.Grounder(Calls(Terms()))).ground(facts)
    return made


@given(
    st.sets(st.tuples(TERMS, TERMS), max_size=12)
    | st.sets(st.tuples(st.integers(-9, 9), st.just(0)))
)
def test_atoms_of_any_shape_are_read(rows):
    made = grounded(f"p({written(a)},{written(b)})." for a, b in rows)
    assert rows_in(made.atoms("p", 2), 2) == sorted(rows, key=str)
    assert rows_in(parts_of(rows), 2) == sorted(rows, key=str)


@pytest.mark.parametrize(
    ("text", "term"), [("#inf", "#inf"), ("-a", "-a"), ("()", ("",)), ("-f(-1)", ("-f", -1))]
)
def test_odd_terms_are_read(text, term):
    assert rows_in(grounded([f"p({text})."]).atoms("p", 1), 1) == [(term,)]


def test_a_predicate_can_be_read_twice():
    made = grounded(["p(1). p(2)."])
    assert rows_in(made.atoms("p", 1), 1) == rows_in(made.atoms("p", 1), 1) == [(1,), (2,)]


@pytest.mark.parametrize("size", [0, 1, 16, 17, 40])
def test_facts_are_loaded_and_read_in_batches(monkeypatch, size):
    monkeypatch.setattr(grounder, "_BATCH", 16)
    made, rows = grounded([]), [(n, "model", -n) for n in range(size)]
    made.load_rows("p", 3, iter(rows))
    made.load_rows("q", 0, iter([()] * size))
    assert made.size == size + bool(size)
    assert rows_in(made.atoms("p", 3), 3) == sorted(rows, key=str)
    assert sum(part.size for part in made.atoms("q", 0)) == bool(size)


def test_findings_are_merged_and_ordered_by_their_spelling():
    terms, zero = Terms(), ntriples.integer(0)
    z, a, library, own_zero = (terms[text] for text in ("<z>", "<a>", "<l>", zero))
    check, bare = Kind("violation", "R", ("n",), ""), Kind("warning", "R", (), "")
    row = Kind("violation", "R", ("x",), "query")

    def table(kind, columns, role=None, related=None):
        return Table("R", list(map(arrays.ints, columns)), kind, role, related)

    tables = [
        table(check, [[library, z, z, a], [1, 0, own_zero, 10]], "on", arrays.ints([a, z, a, a])),
        table(None, [[z, z], [0, 7]], "also", ['"tag"', '"of no finding"']),
        table(bare, [[z]]),
        table(row, [[a, a], [10, 10]]),
    ]
    ten, on = (ntriples.integer(10),), (("on", "<a>"),)
    merged = (("also", '"tag"'), ("on", "<a>"), ("on", "<z>"))
    assert collated(tables, terms, {"<l>"}) == [
        Finding(False, "R", "<a>", ten, ("n",), "violation", on),
        *[Finding(False, "R", "<a>", ten, ("x",), "violation", (), "query")] * 2,
        Finding(False, "R", "<z>", (), (), "warning", ()),
        Finding(False, "R", "<z>", (zero,), ("n",), "violation", merged),
        Finding(True, "R", "<l>", (ntriples.integer(1),), ("n",), "violation", on),
    ]
