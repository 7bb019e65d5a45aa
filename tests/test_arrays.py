"""Work on whole columns gives what a loop over the rows would."""

from collections import Counter, defaultdict

from hypothesis import given
from hypothesis import strategies as st

from coins_asp import arrays
from coins_asp.engine.columns import Tags, alike, group_rows
from coins_asp.engine.lookup import Lookup
from coins_asp.rdf.dataset import FIRST_ID, Document, Terms

IDS = st.integers(FIRST_ID, FIRST_ID + 5) | st.integers(FIRST_ID, FIRST_ID + 200_000)
VALUES = IDS | st.integers(-3, 3) | st.sampled_from([-(2**31), 2**31 - 1, 2**16])
PAIRS = st.lists(st.tuples(VALUES, VALUES), max_size=40)


def columns_of(pairs):
    return [arrays.ints([pair[side] for pair in pairs]) for side in (0, 1)]


def rows_by(keys):
    found = defaultdict(list)
    for row, key in enumerate(keys):
        found[key].append(row)
    return found


@given(PAIRS)
def test_sorting_is_stable_over_all_32_bits(pairs):
    expected = sorted(range(len(pairs)), key=pairs.__getitem__)
    assert arrays.sorting(*columns_of(pairs)).tolist() == expected


def test_rows_are_grouped_alike_in_blocks_of_any_size(monkeypatch):
    columns = columns_of([(FIRST_ID + n % 3, FIRST_ID + n % 7) for n in range(30)])

    def grouped():
        found = group_rows(columns, arrays.ints([FIRST_ID + 1, FIRST_ID + 6]))
        flat = [x for row in zip(*columns, columns[0], strict=True) for x in row]
        triples = list(Document("", Terms(), flat, {}).triples())
        return [(key, [x.tolist() for x in own]) for key, own in found.items()], triples

    whole = grouped()
    monkeypatch.setattr(arrays, "BLOCK", 4)
    assert grouped() == whole


@given(PAIRS)
def test_groups_come_in_the_order_of_their_first_rows(pairs):
    found = [rows.tolist() for rows in arrays.groups(*columns_of(pairs))]
    assert found == list(rows_by(pairs).values())


@given(st.lists(VALUES) | st.lists(st.integers(-4, 4)))
def test_a_tally_counts_each_value(values):
    distinct, counts = arrays.tally(arrays.ints(values))
    assert list(zip(distinct, counts, strict=True)) == sorted(Counter(values).items())


@given(st.lists(VALUES), st.lists(IDS))
def test_only_wanted_values_are_among_them(values, wanted):
    found = arrays.are_among(arrays.ints(values), arrays.ints(wanted))
    assert found.tolist() == [value in wanted for value in values]


@given(st.lists(VALUES), st.sets(VALUES))
def test_a_lookup_finds_rows_and_values(values, wanted):
    lookup, rows = Lookup(arrays.ints(values)), rows_by(values)
    found = lookup.rows_with(wanted)
    assert found == {row for value in wanted for row in rows[value]}
    assert lookup.values_in(found) == wanted.intersection(values)
    assert all(list(lookup.rows_of(value)) == rows[value] for value in wanted)
    assert lookup.values(len(set(values))) == set(values)
    assert lookup.values(len(set(values)) - 1) is None


@given(st.lists(st.tuples(IDS, st.integers(0, 2)), max_size=40))
def test_subjects_are_alike_if_they_have_the_same_set_of_values(pairs):
    sets = {x: {value for subject, value in pairs if subject == x} for x, _ in pairs}
    expected = {x: min(other for other in sets if sets[other] == sets[x]) for x in sets}
    assert dict(zip(*alike(*columns_of(pairs)), strict=True)) == expected


def test_rows_are_told_apart_by_tags_and_by_chosen_ids():
    one, two, three = range(FIRST_ID, FIRST_ID + 3)
    tags, rows = Tags(), [("a", one), ("a", two), ("b", two), ("a", three), ("a", 0), ("a", one)]
    parts = group_rows(tags.columns_of(rows), arrays.ints([one]))
    assert {key: list(tags.rows_of(part)) for key, part in parts.items()} == {
        (tags["a"], one): [("a", one), ("a", one)],
        (tags["a"], 0): [("a", two), ("a", three), ("a", 0)],
        (tags["b"], 0): [("b", two)],
    }
