"""Columns of integers, worked on whole: a million rows should not need a loop in Python.

NumPy's own `unique` and `isin` are avoided. They are slower on ids, and import much more of NumPy.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

Ints = np.ndarray[Any, np.dtype[np.signedinteger[Any]]]
Flags = np.ndarray[Any, np.dtype[np.bool_]]

_DENSE = 8
"""Values whose range is less than this many times their number are counted, and not sorted."""
BLOCK = 2**18
"""Grouping takes many times the memory of the rows, so it is done for this many at a time."""


def ints(values: Iterable[int]) -> Ints:
    """Of 32 bits, as clingo's are. An `array` is not copied."""
    if isinstance(values, range):
        return np.arange(values.start, values.stop, values.step, dtype=np.int32)
    if isinstance(values, np.ndarray | Sequence):
        return np.asarray(values, np.int32)
    return np.fromiter(values, np.int32)


def joined(parts: Iterable[Iterable[int]]) -> Ints:
    columns = list(map(ints, parts))
    return columns[0] if len(columns) == 1 else np.concatenate([ints(()), *columns])


def blocks(*columns: Ints) -> Iterator[list[Ints]]:
    """The rows, some at a time."""
    starts = range(0, len(columns[0]), BLOCK)
    return ([column[start : start + BLOCK] for column in columns] for start in starts)


def sorting(*columns: Ints) -> Ints:
    """The rows in the order of the first column, then of the second. Equal ones keep their order.

    It goes by 16 bits at a time, since NumPy has a radix sort only for those.
    """
    order: Ints = np.arange(len(columns[0]))
    for column in reversed(columns) if len(order) else ():
        above = (column - column.min()).view(f"u{column.itemsize}")
        for shift in range(0, int(above.max()).bit_length(), 16):
            digits = (above >> shift).astype(np.uint16)
            order = order[digits[order].argsort(kind="stable")]
    return order


def changes(*columns: Ints) -> Flags:
    """Whether each row differs from the one before it. The first does."""
    differs = np.zeros(len(columns[0]), bool)
    differs[:1] = True
    for column in columns:
        differs[1:] |= column[1:] != column[:-1]
    return differs


def spans(starts: Ints, ends: Ints) -> Ints:
    """The numbers from each start up to its end."""
    sizes = ends - starts
    offsets: Ints = (ends - sizes.cumsum()).repeat(sizes)
    return offsets + np.arange(len(offsets))


def groups(*columns: Ints) -> list[Ints]:
    """The numbers of the rows that are equal, in the order in which each is first seen.

    Equal rows are often together already, so it is their stretches that are sorted.
    """
    starts = np.flatnonzero(changes(*columns))
    order = sorting(*(column[starts] for column in columns))
    starts, ends = starts[order], np.append(starts[1:], len(columns[0]))[order]
    rows, is_first = spans(starts, ends), changes(*(column[starts] for column in columns))
    bounds = np.append(0, (ends - starts).cumsum())[np.append(is_first, True)].tolist()
    return sorted((rows[start:end] for start, end in pairwise(bounds)), key=lambda own: own[0])


def tally(column: Ints) -> tuple[Ints, Ints]:
    """The distinct values in ascending order, and how often each occurs."""
    if len(column) and int(column.max()) - int(least := column.min()) < _DENSE * len(column):
        counts = np.bincount(column - least)
        return ints((present := np.flatnonzero(counts)) + least), counts[present]
    starts = np.flatnonzero(changes(ordered := np.sort(column)))
    return ordered[starts], np.diff(starts, append=len(column))


def distinct(column: Ints) -> Ints:
    return tally(column)[0]


def are_among(column: Ints, wanted: Ints) -> Flags:
    """Whether each value is a wanted one. Those should lie close together, as ids do."""
    if not len(wanted):
        return np.zeros(len(column), bool)
    below = int(wanted.min()) - 1
    table = np.zeros(int(wanted.max()) - below + 2, bool)
    table[wanted - np.int64(below)] = True
    return table.take(column - np.int64(below), mode="clip")
