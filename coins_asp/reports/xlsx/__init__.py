"""The report as an Excel workbook: a summary, and a sheet of findings to filter.

A result is rendered as rows, in lines of JSON. The workbook is made of those when all are there.
"""

from typing import IO

from ...profiles import Profile
from ..formats import Format
from .rows import render


def _convert(rows: IO[bytes], stream: IO[bytes], profile: Profile) -> None:
    from .workbook import write

    write(rows, stream, profile)


FORMAT = Format(render, convert=_convert)
