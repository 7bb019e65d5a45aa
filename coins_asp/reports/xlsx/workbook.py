"""Making the workbook from the rows. The same rows give the same bytes."""

import json
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime
from itertools import count
from typing import IO, Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from ...messages import Words
from ...profiles import Profile
from ..escaping import printable
from .rows import COLUMNS, FINDING, Row

MOST_ROWS = 1_048_576
LONGEST_CELL = 32_767
"""Both are the limits of Excel. It counts a character outside the basic plane as two."""

_SUMMARY_WIDTHS = (26, 100, 11, 14, 12)
_STYLES = {
    "heading": ("1B2230", "ECEEF3"),
    "good": ("14652F", "E6F5EA"),
    "bad": ("A81F1A", "FDECEB"),
    "doubt": ("7A4E00", "FDF3D8"),
}
"""The colours of the text and behind it."""
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_NO_TIME = datetime(1980, 1, 1)


class _Timeless(zipfile.ZipFile):
    """A zip whose entries do not say when they were written."""

    def open(self, name: Any, *more: Any, **options: Any) -> IO[bytes]:
        name.date_time = _NO_TIME.timetuple()[:6]
        return super().open(name, *more, **options)


def write(lines: IO[bytes], stream: IO[bytes], profile: Profile) -> None:
    say, book = Words(profile.language, "report"), Workbook(write_only=True)
    names = [x for x in COLUMNS if x != "state" or profile.presentation.has_baseline]
    summary = _sheet(book, say("sheet.summary"), _SUMMARY_WIDTHS)
    findings = _sheet(book, say("sheet.findings"), [COLUMNS[x] for x in names])
    summary.sheet_view.showGridLines, findings.freeze_panes = False, "A2"

    total = sum(line.startswith(f'["{FINDING}"'.encode()) for line in lines)
    shown = min(total, MOST_ROWS - 1)
    if shown < total:
        note = say("left-out.sheet", shown=shown, total=total, rest=total - shown)
        summary.append(_styled(summary, "doubt", ("", note)))
    findings.auto_filter.ref = f"A1:{get_column_letter(len(names))}{shown + 1}"
    findings.append(_styled(findings, "heading", [say(f"column.{x}") for x in names]))
    lines.seek(0)
    positions, found, summarised = [list(COLUMNS).index(x) for x in names], count(1), count(2)
    for kind, *row in map(json.loads, lines):
        if kind == FINDING and next(found) <= shown:
            findings.append([_value(findings, row[x]) for x in positions])
        elif kind != FINDING and (number := next(summarised)) <= MOST_ROWS:
            row = row if number < MOST_ROWS else ["", say("left-out.summary")]
            summary.append(_styled(summary, kind, row))

    book.properties.creator = "coins-asp"
    book.properties.created = book.properties.modified = _NO_TIME
    ExcelWriter(book, _Timeless(stream, "w", zipfile.ZIP_DEFLATED)).save()


def _sheet(book: Workbook, title: str, widths: Sequence[int]) -> Any:
    sheet = book.create_sheet(title)
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    return sheet


def _styled(sheet: Any, style: str, row: Row) -> list[Any]:
    cells = [_cell(sheet, x if isinstance(x, int) else _text(x)) for x in row]
    for cell in cells:
        cell.alignment = _WRAPPED
        if colours := _STYLES.get(style):
            cell.font = Font(name="Calibri", size=11, bold=True, color=colours[0])
            cell.fill = PatternFill("solid", fgColor=colours[1])
    return cells


def _value(sheet: Any, text: str) -> Any:
    """A plain string is quicker than a cell, and will do for most."""
    text = _text(text)
    return _cell(sheet, text) if text[:1] in ("=", "#") else text or None


def _cell(sheet: Any, value: str | int) -> Any:
    """openpyxl would take some texts for a formula or an error value."""
    cell = WriteOnlyCell(sheet, value or None)
    if isinstance(value, int):
        cell.number_format = "#,##0"
    elif value:
        cell.data_type, cell.quotePrefix = "s", value[0] in "=#"
    return cell


def _text(text: str) -> str:
    if not text.isprintable():
        text = "\n".join(map(printable, text.encode(errors="replace").decode().split("\n")))
    if "_x" in text:
        text = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    if len(text) > LONGEST_CELL // 2 and len(units := text.encode("utf-16-le")) > 2 * LONGEST_CELL:
        return units[: 2 * LONGEST_CELL - 10].decode("utf-16-le", "ignore") + "[...]"
    return text
