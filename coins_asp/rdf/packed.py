"""Keeping and finding millions of strings without a Python object for any of them."""

import numpy as np

from ..arrays import Ints
from .strings import Array, Strings, hash_of

_HALF, _LOW = np.uint64(32), np.uint64(2**32 - 1)
_MOST_FILLED = 0.6


class Growing:
    """An array that is appended to. Views of it stay valid."""

    def __init__(self, dtype: type) -> None:
        self._room: Array = np.empty(16, dtype)
        self.values = self._room[:0]

    def extend(self, more: Array) -> None:
        self.grow(len(more))[:] = more

    def grow(self, more: int) -> Array:
        """Gives the new part, which is yet to be filled."""
        self.reserve(more)
        size, self.values = len(self.values), self._room[: len(self.values) + more]
        return self.values[size:]

    def reserve(self, more: int) -> None:
        if (needed := len(self.values) + more) > len(self._room):
            # Room that is never written to takes no memory.
            self._room = np.empty(2 * needed, self._room.dtype)
            self._room[: len(self.values)] = self.values
            self.values = self._room[: len(self.values)]


class Packed:
    """A list of strings as the lines of one buffer, with a hash table of some of them."""

    def __init__(self) -> None:
        self._lines, self._starts, self._sizes = map(Growing, (np.uint8, np.int64, np.int32))
        self._slots: Array = np.zeros(8, np.uint64)
        """Open addressing, with quadratic probing. A slot has a hash, and the position plus one."""
        self._filled = 0

    def __len__(self) -> int:
        return len(self._starts.values)

    @property
    def strings(self) -> Strings:
        return Strings(self._lines.values, self._starts.values, self._sizes.values)

    def extend(self, more: Strings, *instead: tuple[Ints, Strings]) -> None:
        """As `Strings.as_lines`. They cannot be found until they are `index`ed."""
        start = len(self._lines.values)
        added = more.as_lines(*instead, room=self._lines.grow)
        self._starts.extend(added.starts + start)
        self._sizes.extend(added.sizes)

    def numbered(self, strings: Strings) -> Ints:
        """The position of each. New ones are added, in the order in which they are first seen."""
        firsts, hashes, places = strings.distinct()
        positions = self.find(strings := strings.at(firsts), hashes)
        new = np.flatnonzero(positions < 0)
        positions[new] = np.arange(len(self), len(self) + len(new))
        self.extend(strings.at(new))
        self.index(positions[new], hashes[new])
        return positions[places]

    def find(self, strings: Strings, hashes: Array) -> Ints:
        """The position of each, or -1."""
        found, own = np.full(len(strings), -1, np.int32), self.strings
        rows, steps = np.arange(len(strings)), np.zeros(len(strings), np.int64)
        while len(rows):
            rows, positions = self._candidates(rows, hashes, steps)
            is_it = strings.at(rows).equals(own.at(positions))
            found[rows[is_it]] = positions[is_it]
            rows = rows[~is_it]
        return found

    def _candidates(self, rows: Ints, hashes: Array, steps: Ints) -> tuple[Ints, Ints]:
        """The rows whose next `steps` lead to a string with their hash, and its position."""
        held = np.zeros(len(hashes), np.uint64)
        while len(rows):
            own, step = hashes[rows], steps[rows]
            held[rows] = slots = self._slots[self._place(own, step)]
            steps[rows] = step + 1
            rows = rows[(slots >> _HALF != own) & (slots != 0)]
        rows = np.flatnonzero(held)
        return rows, (held[rows] & _LOW).view(np.int64) - 1

    def find_one(self, string: bytes) -> int | None:
        wanted, slots = hash_of(string), self._slots
        for step in range(len(slots)):
            if not (slot := slots.item((wanted + step * (step + 1) // 2) % len(slots))):
                break
            if slot >> 32 == wanted and self.one(position := slot % 2**32 - 1) == string:
                return int(position)
        return None

    def one(self, position: int) -> bytes:
        start = self._starts.values.item(position)
        return self._lines.values[start : start + self._sizes.values.item(position)].tobytes()

    def index(self, positions: Ints, hashes: Array) -> None:
        """Lets these be found. None of them may be in the table yet."""
        self._widen(len(positions))
        self._insert(hashes << _HALF | (positions + 1).astype(np.uint64))
        self._filled += len(positions)

    def reserve(self, more: Strings) -> None:
        self._lines.reserve(int(more.sizes.sum()) + len(more))
        self._widen(len(more))

    def _widen(self, more: int) -> None:
        if (needed := int((self._filled + more) / _MOST_FILLED)) >= len(self._slots):
            old, self._slots = self._slots, np.zeros(1 << needed.bit_length(), np.uint64)
            for part in np.split(old, max(1, len(old) >> 16)):
                self._insert(part[part != 0])

    def _insert(self, entries: Array) -> None:
        """Of several that want one free slot, one gets it, and the others move on."""
        step = 0
        while len(entries):
            places = self._place(entries >> _HALF, step)
            is_free = self._slots[places] == 0
            self._slots[places[is_free]] = entries[is_free]
            entries, step = entries[self._slots[places] != entries], step + 1

    def _place(self, hashes: Array, step: Ints | int) -> Ints:
        places: Ints = hashes.view(np.int64) + (step * (step + 1) >> 1) & len(self._slots) - 1
        return places
