"""The table that ends a batch: a line for each input."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import click

from ..messages import Words
from ..reports import overview, text
from ..reports.escaping import printable
from ..reports.rendered import Rendered

_COLOURS = {True: "green", False: "red", None: "yellow"}
_NUMBER_COLUMNS = (2, 3)


class Line(NamedTuple):
    """All that is kept of a report once it has been written."""

    input: str
    conforms: bool | None
    violations: int
    warnings: int
    most_broken: str
    unchecked: bool = False

    @classmethod
    def of(cls, name: str, report: Rendered) -> "Line":
        counts = report.violations
        most = min(counts, key=lambda rule: (-counts[rule], rule), default="")
        return cls(
            name, report.conforms, sum(counts.values()), report.warnings, most, report.unchecked
        )


def summary(lines: Sequence[Line], language: str, *, in_colour: bool = False) -> str:
    table = "".join(f"{row}\n" for row in _rows(lines, Words(language, "report")))
    tally = text.summary([line.conforms for line in lines], language)
    return f"\n{table if in_colour else click.unstyle(table)}\n{tally}"


def _rows(lines: Sequence[Line], say: Words) -> Iterator[str]:
    from rich.cells import cell_len

    def cells(line: Line) -> tuple[str, ...]:
        counts = (line.violations, line.warnings)
        numbers = ("" if line.conforms is None else say.number(count) for count in counts)
        name, rule = printable(line.input), printable(line.most_broken)
        verdict = overview.verdict(line.conforms, say)
        verdict = say("verdict.partly", verdict=verdict) if line.unchecked else verdict
        return name, verdict, *numbers, rule

    headings = (
        say("heading.input"),
        say("heading.verdict"),
        say("heading.violations"),
        say("heading.warnings"),
        say("heading.most-broken"),
    )
    rows = list(map(cells, lines))
    widths = [max(map(cell_len, column)) for column in zip(headings, *rows, strict=True)]

    def padded(row: Sequence[str], colour: str | None = None) -> Iterator[str]:
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            space = " " * (width - cell_len(cell))
            shown = click.style(cell, fg=colour) if colour and column == 1 else cell
            yield space + shown if column in _NUMBER_COLUMNS else shown + space

    yield click.style("  ".join(padded(headings)).rstrip(), bold=True)
    for line, row in zip(lines, rows, strict=True):
        yield "  ".join(padded(row, _COLOURS[line.conforms])).rstrip()
