"""The layout of a table as people save it: its encoding, its delimiter and its header."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...containers.archive import read_file
from ...errors import InputError
from ...findings import ContainerFinding
from ...rdf.origins import origin_of
from ...rdf.text import recode
from .spellings import Value, readings

DELIMITERS = ("\t", ";", ",", "|")
"""Of two that fit equally well, the first is taken."""
SAMPLE = 200
"""The rows that decide the delimiter and the header."""
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ANNOUNCED = re.compile(r'"?sep=(.)"?[ ,;\t]*\n', re.IGNORECASE)


@dataclass(frozen=True)
class Dialect:
    """What is not given is worked out."""

    encoding: str | None = None
    delimiter: str | None = None
    header_row: int | None = None
    decimal: str | None = None
    dates: str | None = None
    quote: str | None = None
    comment: str | None = None
    sheet: str | None = None

    def over(self, other: "Dialect") -> "Dialect":
        given = {x.name: getattr(self, x.name) for x in fields(self)}
        return replace(other, **{key: value for key, value in given.items() if value is not None})


class Row(NamedTuple):
    number: int
    """As a spreadsheet shows it."""
    cells: list[str]

    @property
    def extent(self) -> int:
        """Up to its last filled cell."""
        return max((position for position, cell in enumerate(self.cells, 1) if cell), default=0)


class Sheet(NamedTuple):
    delimiter: str
    title: Sequence[Row]
    header: Row
    rows: Sequence[Row]
    warnings: Sequence[ContainerFinding]
    typed: Mapping[str, Value] = {}
    """The texts of a workbook's numbers and dates, whose value depends on no spelling."""

    def run_together(self) -> list[Row]:
        """The rows of several lines that each look like a row, as between two stray quotes."""
        width = len(self.header.cells)
        texts = ((row, self.delimiter.join(row.cells)) for row in (self.header, *self.rows))
        return [
            row
            for row, text in texts
            if width > 1
            and "\n" in text
            and all(line.count(self.delimiter) >= width - 1 for line in text.split("\n") if line)
        ]


def read_sheet(path: Path, dialect: Dialect, titles: Collection[str] = ()) -> Sheet:
    """`titles` are the headings to expect, in lower case."""
    if (data := read_file(path)).startswith(_WORKBOOKS):
        from .workbooks import read_workbook

        cells, typed, notes = read_workbook(data, origin_of(path).name, dialect.sheet)
        table = _table([Row(*row) for row in cells], "\t", dialect, titles)
        return table._replace(warnings=notes, typed=typed)
    text, warnings = _text(data, path, dialect.encoding)
    if announced := _ANNOUNCED.match(text):
        text, dialect = text[announced.end() :], dialect.over(Dialect(delimiter=announced[1]))
    delimiter = dialect.delimiter or _delimiter(text, dialect)
    rows = list(_rows(text, replace(dialect, delimiter=delimiter), strict=True))
    if not rows or not text.strip(" \n" + "".join(DELIMITERS)):
        raise InputError("the file has no table.")
    return _table(rows, delimiter, dialect, titles)._replace(warnings=warnings)


def _table(rows: Sequence[Row], delimiter: str, dialect: Dialect, titles: Collection[str]) -> Sheet:
    if dialect.header_row == 0:
        width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
        return Sheet(delimiter, (), Row(0, [""] * width), rows, ())
    if dialect.header_row is None:
        start = _header(rows[:SAMPLE], titles)
    elif (start := sum(row.number <= dialect.header_row for row in rows) - 1) < 0 or (
        rows[start].number != dialect.header_row
    ):
        raise InputError(f"row {dialect.header_row} is empty, so it cannot be the header.")
    return Sheet(delimiter, rows[:start], rows[start], rows[start + 1 :], ())


def _text(data: bytes, path: Path, encoding: str | None) -> tuple[str, Sequence[ContainerFinding]]:
    try:
        data = data.decode(encoding).encode() if encoding else data
    except (LookupError, UnicodeError):
        raise InputError(f"the file cannot be read as {encoding}.") from None
    advice = " If it has another code page, give that with --encoding."
    try:
        utf8, guesses = recode(data, str(path))
    except InputError as error:
        raise InputError(f"{error}{advice}") from None
    if b"\0" in utf8:
        raise InputError("this is not a text file.")
    text = unicodedata.normalize("NFC", re.sub("\r+\n?", "\n", utf8.decode()))
    return text.lstrip("\ufeff").removesuffix("\x1a"), guesses


def _rows(text: str, dialect: Dialect, *, strict: bool) -> Iterator[Row]:
    """Those that are not empty."""
    csv.field_size_limit(2**31 - 1)
    delimiter, quote = dialect.delimiter or ",", dialect.quote or '"'
    if f"{quote} " in text:
        # The csv module allows no padding after a quoted cell.
        mark, end = re.escape(quote), re.escape(delimiter) + r"\n"
        cell = f"(?<![^{end}])( *{mark}(?:[^{mark}]|{mark}{mark})*+{mark}) *(?![^{end}])"
        text = re.sub(cell, r"\1", text)
    reader = csv.reader(
        io.StringIO(text),
        delimiter=delimiter,
        quotechar=quote,
        skipinitialspace=True,
        strict=strict,
    )
    number = 0
    try:
        for number, written in enumerate(reader, 1):
            cells = list(map(str.strip, written))
            if any(cells) and not (dialect.comment and cells[0].startswith(dialect.comment)):
                yield Row(number, cells)
    except csv.Error:
        raise InputError(
            f"row {number + 1}: a cell begins with a quote, but does not end with one. "
            "Quote the whole cell, and double each quote inside it."
        ) from None


def _delimiter(text: str, dialect: Dialect) -> str:
    """The one that gives most rows the same number of cells. In a table of one column, none."""

    def regularity(delimiter: str) -> int:
        rows = _rows(text[: 2**20], replace(dialect, delimiter=delimiter), strict=False)
        sample = list(islice(rows, SAMPLE))
        sizes = Counter(len(row.cells) for row in sample if len(row.cells) > 1)
        first = next((row.cells for row in sample if len(row.cells) > 1), [])
        # Under a header of one cell, a comma between digits is a decimal comma.
        is_number = delimiter == "," and readings(",".join(first)) and len(sample[0].cells) == 1
        if is_number or 2 * sizes.total() < len(sample):
            return 0
        return max(sizes.values(), default=0)

    best = max(DELIMITERS, key=regularity)
    if regularity(best):
        return best
    return next((x for x in (",", ";", "\t", "|") if x not in text), "\x1f")


def _header(rows: Sequence[Row], titles: Collection[str]) -> int:
    """The first row that has the expected headings, or else that is as wide as the table."""
    matches = [sum(cell.casefold() in titles for cell in row.cells) for row in rows]
    if 2 * max(matches) > len(rows[matches.index(max(matches))].cells):
        return matches.index(max(matches))
    extents = Counter(row.extent for row in rows if row.extent > 1)
    width = max(extents, key=lambda extent: (extents[extent], extent), default=1)
    if len(rows[0].cells) == 1 and 2 * extents.total() < len(rows):
        width = 1
    start = next(position for position, row in enumerate(rows) if row.extent >= width)
    if value := next((cell for cell in rows[start].cells if readings(cell)), None):
        raise InputError(
            f"row {rows[start].number} should be the header, but it has the value {value}. "
            "Give the header's number with --header-row, or 0 if there is none."
        )
    return start
