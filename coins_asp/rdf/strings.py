"""Many strings of bytes in one buffer, which NumPy hashes, compares and copies all at once.

A string of n to 2n bytes is covered by its first n and its last n. So, with n a power of two,
strings of any lengths fall into a few classes that can each be handled as a matrix.
A hash only proposes that two strings are equal: their bytes are always compared.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from .. import arrays
from ..arrays import Flags, Ints

Array = np.ndarray[Any, np.dtype[Any]]

AT_A_TIME = 2**15
"""So many strings, and the copies that are made of them, stay in the processor's cache."""
_HALF, _LOW = np.uint64(32), np.uint64(2**32 - 1)
_FEW = 256
"""For fewer strings, a loop is quicker than NumPy."""
_LONG = 4096
"""From so many bytes on, Python hashes a string as quickly, and with less memory."""
_new_buffer = partial(np.empty, dtype=np.uint8)
_NEWLINE = ord("\n")
_ANY = "surrogatepass"


@dataclass(frozen=True)
class Strings:
    """Some spans of a buffer. None is empty."""

    data: Array
    starts: Ints
    sizes: Ints

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Strings":
        """In UTF-8."""
        found = cls.of_lines("\n".join([*texts, ""]).encode(errors=_ANY))
        if len(found) == len(texts):
            return found
        sizes = np.array([len(text.encode(errors=_ANY)) for text in texts])
        return cls(found.data, (sizes + 1).cumsum() - sizes - 1, sizes)

    @classmethod
    def of_lines(cls, lines: bytes | memoryview) -> "Strings":
        ends = np.flatnonzero((data := np.frombuffer(lines, np.uint8)) == _NEWLINE)
        starts = np.concatenate(([0], ends + 1))[:-1]
        return cls(data, starts, ends - starts)

    def __len__(self) -> int:
        return len(self.starts)

    def at(self, rows: Ints | Flags | slice) -> "Strings":
        return Strings(self.data, self.starts[rows], self.sizes[rows])

    def blocks(self) -> Iterator["Strings"]:
        return (self.at(slice(n, n + AT_A_TIME)) for n in range(0, len(self), AT_A_TIME))

    def as_lines(
        self, *instead: tuple[Ints, "Strings"], room: Callable[[int], Array] = _new_buffer
    ) -> "Strings":
        """A copy in which each is followed by a line feed and the next.

        `instead` has other strings for some of the rows, and `room` gives a buffer of some size.
        """
        sizes, is_own = self.sizes.astype(np.int64), np.ones(len(self), bool)
        for rows, others in instead:
            sizes[rows], is_own[rows] = others.sizes, False
        starts = (sizes + 1).cumsum() - sizes - 1
        lines = room(int(sizes.sum()) + len(self))
        lines[starts + sizes] = _NEWLINE
        self.at(is_own)._copy_to(lines, starts[is_own])
        for rows, others in instead:
            others._copy_to(lines, starts[rows])
        return Strings(lines, starts, sizes)

    def _copy_to(self, target: Array, starts: Ints) -> None:
        for width, rows in self._classes():
            source, into = _windows(self.data, width), _windows(target, width)
            for offset in (0, self.sizes[rows] - width):
                into[starts[rows] + offset] = source[self.starts[rows] + offset]

    def from_last(self, byte: int) -> "Strings":
        """The end of each, from the last place where it has this byte. It must have it."""
        starts = (ends := self.starts + self.sizes) - 1
        if len(rows := np.flatnonzero(self.data[starts] != byte)):
            lines = self.at(rows).as_lines()
            places = np.flatnonzero(lines.data == byte)
            last = places[places.searchsorted(lines.starts + lines.sizes) - 1]
            starts[rows] = self.starts[rows] + last - lines.starts
        return Strings(self.data, starts, ends - starts)

    def decoded(self) -> list[str]:
        if len(self) < _FEW:
            return self._decoded_singly()
        lines = self.as_lines().data.tobytes()
        # A single accent would make all of the text slow to decode and to split.
        if lines.isascii():
            texts = lines.decode().split("\n")[:-1]
        else:
            texts = [line.decode("utf-8", _ANY) for line in lines.split(b"\n")[:-1]]
        return texts if len(texts) == len(self) else self._decoded_singly()

    def _decoded_singly(self) -> list[str]:
        data, spans = self.data.data, zip(self.starts.tolist(), self.sizes.tolist(), strict=True)
        return [str(data[start : start + size], "utf-8", _ANY) for start, size in spans]

    def starting_with(self, start: bytes) -> Ints:
        """The rows of those that do."""
        rows = np.flatnonzero(self.sizes >= len(start))
        if len(rows):
            rows = rows[self.data[self.starts[rows] + len(start) - 1] == start[-1]]
            heads = _windows(self.data, len(start))[self.starts[rows]]
            rows = rows[heads.view(f"S{len(start)}") == start]
        return rows

    def hashes(self) -> Array:
        """Of 32 bits. They differ from one run to the next."""
        hashes = np.empty(len(self), np.uint64)
        for width, rows in self._classes():
            hashes[rows] = _hashed(self._ends(width, rows), self.sizes[rows])
        return hashes

    def equals(self, other: "Strings") -> Flags:
        """Whether each is the one in the same row of the other."""
        is_equal: Flags = self.sizes == other.sizes
        for width, rows in self._classes():
            rows = rows[is_equal[rows]]
            is_equal[rows[_unlike(self._ends(width, rows), other._ends(width, rows))]] = False
        return is_equal

    def distinct(self) -> tuple[Ints, Array, Ints]:
        """The row in which each is first seen, its hash, and for each row its place among those."""
        firsts, hashes = np.empty(len(self), np.intp), np.empty(len(self), np.uint64)
        for width, rows in self._classes():
            ends, sizes = self._ends(width, rows), self.sizes[rows]
            hashes[rows] = keys = _hashed(ends, sizes)
            keys = np.sort(keys << _HALF | np.arange(len(rows), dtype=np.uint64))
            while len(keys):
                own = (keys & _LOW).view(np.int64)
                starts = np.flatnonzero(arrays.changes(keys >> _HALF))
                first = own[starts].repeat(np.diff(starts, append=len(own)))
                firsts[rows[own]] = rows[first]
                collides = sizes[own] != sizes[first]
                collides[_unlike(ends.take(own, 0), ends.take(first, 0))] = True
                keys = keys[collides]
        is_first = firsts == np.arange(len(self))
        return np.flatnonzero(is_first), hashes[is_first], (is_first.cumsum() - 1)[firsts]

    def _classes(self) -> Iterator[tuple[int, Ints]]:
        """Each power of two, with the rows of the strings that have up to twice as many bytes."""
        powers = np.frexp(self.sizes)[1]
        for power in np.flatnonzero(np.bincount(powers)).tolist():
            yield 1 << power - 1, np.flatnonzero(powers == power)

    def _ends(self, width: int, rows: Ints) -> Array:
        """The first and the last bytes of each, as a row of words."""
        places = np.empty((len(rows), 2), np.intp)
        places[:, 0] = starts = self.starts[rows]
        places[:, 1] = starts + self.sizes[rows] - width
        found = _windows(self.data, min(width, len(self.data)))[places]
        return found.view(f"u{min(width, 8)}") if len(rows) else np.empty((0, 0), np.uint8)


def hash_of(string: bytes) -> int:
    """As `Strings.hashes`, for one."""
    width = 1 << len(string).bit_length() - 1
    if width >= _LONG:
        return hash(string[:width] + string[-width:]) % 2**32
    ends = np.frombuffer(string[:width] + string[-width:], f"u{min(width, 4)}")
    factors, for_size = _factors(len(ends))
    return (int(ends.dot(factors)) + len(string) * for_size) % 2**64 >> 32


def _hashed(ends: Array, sizes: Ints) -> Array:
    """Multilinear hashing: no choice of strings makes collisions likely."""
    if ends[0].nbytes >= 2 * _LONG:
        return np.array([hash(row.tobytes()) % 2**32 for row in ends], np.uint64)
    words = ends.view(f"u{min(ends.itemsize, 4)}")
    factors, for_size = _factors(words.shape[1])
    hashes: Array = (words @ factors + sizes.astype(np.uint64) * np.uint64(for_size)) >> _HALF
    return hashes


@cache
def _factors(words: int) -> tuple[Array, int]:
    return np.frombuffer(os.urandom(8 * words), np.uint64), int.from_bytes(os.urandom(8))


def _unlike(first: Array, second: Array) -> Ints:
    """The rows in which two matrices differ, some of them more than once."""
    return np.flatnonzero(first != second) // max(1, first.shape[1])


def _windows(data: Array, width: int) -> Array:
    """For each position, the bytes from there on as one item."""
    return np.ndarray(len(data) - width + 1, f"V{width}", data, strides=(1,))
