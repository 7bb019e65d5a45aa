"""The table of terms, which gives each RDF term an id."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, compress, count, repeat
from operator import itemgetter
from typing import NamedTuple, overload

import numpy as np

from .. import arrays
from ..arrays import Flags, Ints
from .packed import Growing, Packed
from .strings import AT_A_TIME, Strings

FIRST_ID = 2_000_000_000
"""Terms are numbered from here, which tells them from the numbers that rules compute."""
WORTH_PACKING = 10_000
"""Fewer terms than this are quicker as Python objects."""
_SEARCH_COST = 20
"""Finding one packed term takes as long as unpacking this many."""
_LABEL = re.compile(r"_:b([1-9][0-9]{0,9})")
_BLANK = ord("_")


class Numbered(NamedTuple):
    """The triples of a file, apart from any table of terms."""

    terms: Strings
    """Each once, in the order in which they are first seen."""
    flat: Ints
    """For the subject, predicate and object of each triple in turn, its row in `terms`."""

    @classmethod
    def of(cls, texts: Iterable[str]) -> "Numbered":
        rows: defaultdict[str, int] = defaultdict(count().__next__)
        flat = arrays.ints(map(rows.__getitem__, texts))
        return cls(Strings.of(list(rows)), flat)

    def distinct(self, rows: Ints) -> list[str]:
        return self.terms.at(arrays.distinct(rows)).decoded()


class Terms:
    """Gives each term, in N-Triples, an id; looking up a new term adds it.

    The terms of a large file stay packed in one buffer, and become Python objects only as they
    are asked for. Use `texts_of` and `ids_of` for many at a time.
    """

    def __init__(self, texts: Iterable[str] = ()) -> None:
        self._texts = list(texts)
        """By position, which is the id less `FIRST_ID`. Empty for a term that is only packed."""
        self._ids = dict(zip(self._texts, count(FIRST_ID)))
        """Those that are unpacked, but for the blank nodes of files."""
        self._packed = Packed()
        """All terms up to some position. The rest join them when that is needed."""
        self._marks, self._blanks = Growing(np.int8), Growing(np.int32)
        self._indexed = self._unpacked = self._searches = 0
        """Terms below the first position are in the hash table, and below the second in `_ids`."""

    def __len__(self) -> int:
        return len(self._texts)

    def __iter__(self) -> Iterator[str]:
        return self.each(arrays.ints(self.numbers()))

    def __reduce__(self) -> tuple[object, ...]:
        return Terms, (list(self),)

    def __getitem__(self, text: str) -> int:
        if not (number := self._ids.get(text) or self._search(text)):
            self._ids[text] = number = FIRST_ID + len(self._texts)
            self._texts.append(text)
        return number

    def __contains__(self, text: str) -> bool:
        return self.get(text) is not None

    @overload
    def get(self, text: str) -> int | None: ...
    @overload
    def get(self, text: str, default: int) -> int: ...
    def get(self, text: str, default: int | None = None) -> int | None:
        return self._ids.get(text) or self._search(text) or default

    def find(self, text: str) -> int | None:
        """The id of a term that is there, be it a relabelled blank node."""
        if (number := self.get(text)) or not (found := _LABEL.fullmatch(text)):
            return number
        blanks, label = self._blanks.values, int(found[1])
        return FIRST_ID + int(blanks[label - 1]) if label <= len(blanks) else None

    def ids_of(self, texts: Iterable[str]) -> Ints:
        """As `find` for each, with 0 for a term that is not there."""
        texts = list(texts)
        ids = arrays.ints(map(self._ids.get, texts, repeat(0)))
        for rows in _blocks(np.flatnonzero(ids == 0)):
            sought = Strings.of(list(map(texts.__getitem__, rows.tolist())))
            rows, sought = rows[sought.sizes > 0], sought.at(sought.sizes > 0)
            if self._unpacked < self._indexed:
                found = self._packed.find(sought, sought.hashes())
                ids[rows] = np.where(found < 0, 0, found + FIRST_ID)
            blanks = rows[sought.starting_with(b"_")]
            ids[blanks] = [self.find(texts[row]) or 0 for row in blanks.tolist()]
        return ids

    def text(self, number: int) -> str:
        if not (text := self._texts[position := number - FIRST_ID]):
            text = self._texts[position] = self._packed.one(position).decode()
            if text[0] != "_":
                self._ids[text] = int(number)
        return text

    def texts_of(self, numbers: Ints) -> list[str]:
        """As `text` for each. The table does not keep them."""
        return list(self.each(numbers))

    def each(self, numbers: Ints) -> Iterator[str]:
        """As `texts_of`, without holding all of them at once."""

        def some(block: Ints) -> list[str]:
            positions = block - FIRST_ID
            known = list(map(self._texts.__getitem__, positions.tolist()))
            if all(known):
                return known
            packed = self.strings().at(positions).decoded()
            return [x or y for x, y in zip(known, packed, strict=True)] if any(known) else packed

        return chain.from_iterable(map(some, _blocks(numbers)))

    @property
    def texts(self) -> list[str]:
        """All terms by position. This unpacks them for good."""
        if (start := self._unpacked) < (end := self._indexed):
            ids = arrays.ints(range(FIRST_ID + start, FIRST_ID + end))
            self._texts[start:end] = texts = self.texts_of(ids)
            is_named = (self.marks()[start:end] != _BLANK).tobytes()
            self._ids.update(compress(zip(texts, ids.tolist(), strict=True), is_named))
            self._unpacked = end
        return self._texts

    def strings(self) -> Strings:
        """All terms by position, in UTF-8."""
        if len(self._packed) < len(self):
            self._packed.extend(Strings.of(self._texts[len(self._packed) :]))
        return self._packed.strings

    def numbers(self) -> range:
        return range(FIRST_ID, FIRST_ID + len(self._texts))

    def marks(self) -> Ints:
        """By position, the code of each term's first character, which tells its kind."""
        if (known := len(self._marks.values)) < len(self._packed):
            strings = self._packed.strings
            self._marks.extend(strings.data[strings.starts[known:]])
        if rest := self._texts[len(self._marks.values) :]:
            firsts = "".join(map(itemgetter(0), rest)).encode("ascii", "replace")
            self._marks.extend(np.frombuffer(firsts, np.int8))
        return self._marks.values

    def of_kind(self, mark: str) -> Ints:
        """The ids of the terms that begin with this character."""
        return arrays.ints(np.flatnonzero(self.marks() == ord(mark)) + FIRST_ID)

    def starting_with(self, start: str) -> Ints:
        """The ids of the terms that do."""
        rows = self.strings().starting_with(start.encode(errors="surrogatepass"))
        return arrays.ints(rows + FIRST_ID)

    def endings(self, literals: Ints) -> tuple[list[str], Ints]:
        """What follows the closing quote of some literals: each such text, and which each has."""
        found: defaultdict[str, int] = defaultdict(count().__next__)

        def some(block: Ints) -> Ints:
            if not self._indexed:
                parts = map(str.rpartition, self.each(block), repeat('"'))
                return arrays.ints(map(found.__getitem__, map(itemgetter(2), parts)))
            endings = self.strings().at(block - FIRST_ID).from_last(ord('"'))
            firsts, _, places = endings.distinct()
            return arrays.ints(found[x[1:]] for x in endings.at(firsts).decoded())[places]

        places = arrays.joined(map(some, _blocks(literals)))
        return list(found), places

    def matching(self, pattern: re.Pattern[bytes]) -> Ints:
        """The ids of the terms in which a match begins. It sees a line feed after each term."""
        strings = self.strings()
        places = np.fromiter(map(re.Match.start, pattern.finditer(strings.data.data)), np.int64)
        positions = strings.starts.searchsorted(places, "right") - 1
        return arrays.distinct(arrays.ints(positions + FIRST_ID))

    def add_file(self, file: Numbered) -> Ints:
        """The ids of its triples. Blank nodes are relabelled: labels hold within one file only."""
        if is_packed := len(file.terms) >= WORTH_PACKING or self._unpacked < self._indexed:
            self._index()
            self._packed.reserve(file.terms)
        add = self._add_packed if is_packed else self._add_unpacked
        return arrays.joined(map(add, file.terms.blocks()))[file.flat]

    def _add_unpacked(self, strings: Strings) -> Ints:
        texts = strings.decoded()
        ids = arrays.ints(map(self._ids.get, texts, repeat(0)))
        is_blank, is_new, labels = self._number(strings, ids)
        self._ids.update(compress(zip(texts, ids.tolist(), strict=True), (~is_blank).tobytes()))
        for row, label in zip(np.flatnonzero(is_blank).tolist(), labels, strict=True):
            texts[row] = label
        self._texts += compress(texts, is_new.tobytes())
        return ids

    def _add_packed(self, strings: Strings) -> Ints:
        found = self._packed.find(strings, hashes := strings.hashes())
        ids = arrays.ints(np.where(found < 0, 0, found + FIRST_ID))
        is_blank, is_new, labels = self._number(strings, ids)
        blanks = np.flatnonzero(is_blank[is_new])
        self._packed.extend(strings.at(is_new), (blanks, Strings.of(labels)))
        self._packed.index(ids[is_new & ~is_blank] - FIRST_ID, hashes[is_new & ~is_blank])
        self._texts += [""] * int(is_new.sum())
        self._indexed = len(self)
        return ids

    def _number(self, strings: Strings, ids: Ints) -> tuple[Flags, Flags, list[str]]:
        """Fills in the ids of new terms. Gives which are blank, which are new, and the labels."""
        is_blank = strings.data[strings.starts] == _BLANK
        is_new = is_blank | (ids == 0)
        ids[is_new] = np.arange(is_new.sum()) + (FIRST_ID + len(self))
        first = len(self._blanks.values) + 1
        self._blanks.extend(ids[is_blank] - FIRST_ID)
        return is_blank, is_new, [f"_:b{n}" for n in range(first, len(self._blanks.values) + 1)]

    def _index(self) -> None:
        """Puts the terms that came one at a time in the hash table."""
        positions = np.flatnonzero(self.marks()[self._indexed :] != _BLANK) + self._indexed
        self._packed.index(positions, self.strings().at(positions).hashes())
        self._indexed = len(self)

    def _search(self, text: str) -> int | None:
        """The id of a term that is only packed. Whoever asks for many gets all unpacked."""
        if self._unpacked == self._indexed or text[:1] in ("", "_"):
            return None
        self._searches += 1
        if self._searches > WORTH_PACKING + self._indexed // _SEARCH_COST and self.texts:
            return self._ids.get(text)
        if (position := self._packed.find_one(text.encode(errors="surrogatepass"))) is None:
            return None
        self._ids[text] = FIRST_ID + position
        return FIRST_ID + position


def _blocks(numbers: Ints) -> Iterator[Ints]:
    return (numbers[start : start + AT_A_TIME] for start in range(0, len(numbers), AT_A_TIME))
