"""A sheet of an Excel workbook, as rows of text."""

import io
import unicodedata
import warnings
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from coins_translator.errors import did_you_mean

from ...errors import CoinsError, InputError
from ...findings import ContainerFinding
from ...messages import Message
from ...runtime.extras import require
from .spellings import Value

Rows = list[tuple[int, list[str]]]
MOST_NAMED = 10


def read_workbook(
    data: bytes, name: str, wanted: str | None
) -> tuple[Rows, dict[str, Value], list[ContainerFinding]]:
    """The rows that are not empty, the values of the numbers and dates, and what was not read."""
    if b"xl/workbook.xml" not in data:
        raise InputError(
            "this is an archive, or a workbook that is encrypted or not .xlsx. "
            "Save the table as CSV or as .xlsx."
        )
    require("xlsx", "a workbook")
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read(data, name, wanted)
    except (CoinsError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged file causes.
        raise InputError(f"the workbook is damaged: {error}.") from None


def _read(
    data: bytes, name: str, wanted: str | None
) -> tuple[Rows, dict[str, Value], list[ContainerFinding]]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    sheet, others = _chosen(book.worksheets, wanted)
    typed: dict[str, Value] = {}
    rows = [(number, [_text(x, typed) for x in row]) for number, row in _values(sheet)]
    notes = []
    if others:
        message = Message("quality.workbook.other-sheets", sheet=sheet.title, others=others)
        notes.append(ContainerFinding("other-sheets", "warning", name, message, unchecked=True))
    formulas = load_workbook(io.BytesIO(data), read_only=True)[sheet.title]
    if cells := list(_uncomputed(sheet, formulas)):
        message = Message("quality.workbook.no-value", n=len(cells), cells=cells[:MOST_NAMED])
        notes.append(ContainerFinding("no-value", "warning", name, message, unchecked=True))
    if not (rows := [row for row in rows if any(row[1])]):
        raise InputError(f"the sheet {sheet.title} has no table.")
    # A workbook leaves out the empty cells at the end of a row.
    width = max(len(cells) for _, cells in rows)
    return [(number, cells + [""] * (width - len(cells))) for number, cells in rows], typed, notes


def _chosen(sheets: Sequence[Any], wanted: str | None) -> tuple[Any, list[str]]:
    """Also the other sheets that hold something, unless the user chose."""
    if wanted is not None:
        if named := [x for x in sheets if x.title.casefold() == wanted.casefold()]:
            return named[0], []
        hint = did_you_mean(wanted, [x.title for x in sheets])
        raise InputError(f"the workbook has no sheet {wanted}.{hint}")
    filled = [x for x in sheets if next(_values(x), None)]
    first, *others = sorted(filled, key=lambda x: x.sheet_state != "visible") or sheets[:1]
    return first, [x.title for x in others]


def _values(sheet: Any) -> Iterator[tuple[int, Sequence[object]]]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    return ((number, row) for number, row in rows if any(x is not None for x in row))


def _uncomputed(values: Any, formulas: Any) -> Iterator[str]:
    """The cells with a formula for which the file has no result, not even an empty text."""
    formulas.reset_dimensions()
    for results, row in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        for result, cell in zip(results, row, strict=True):
            if cell.data_type == "f" and result.value is None and result.data_type == "n":
                yield cell.coordinate


def _text(cell: object, typed: dict[str, Value]) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return str(cell).lower()
        case int() | float():
            # Excel keeps 15 digits, which hides the noise of binary fractions.
            number = f"{Decimal(f'{cell:.15g}' if isinstance(cell, float) else cell):f}"
            value = Value("decimal" if "." in number else "integer", number)
        case datetime() if cell.time() != time():
            value = Value("dateTime", cell.isoformat())
        case date():
            value = Value("date", cell.isoformat()[:10])
        case time():
            value = Value("time", cell.isoformat())
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        case _:
            return unicodedata.normalize("NFC", str(cell)).strip()
    typed[value.lexical] = value
    return value.lexical
