"""The text form of a proof is a tree for the terminal."""

from collections.abc import Iterator

import click

from ...reports.escaping import printable
from ...reports.text import WIDTH, wrapped
from .model import Line

NARROWEST = 40
_COLOURS = {"stated": "green", "inferred": "blue", "absent": "red", "skipped": "yellow"}


def render(tree: Line) -> str:
    """With colour codes, which are for the caller to strip."""
    return "".join(f"{line}\n" for line in _lines(tree, "", "", bold=True))


def _lines(line: Line, branch: str, stem: str, bold: bool = False) -> Iterator[str]:
    text, note = printable(line.text), printable(line.note and f"({line.note})")
    room = max(NARROWEST, WIDTH - len(stem))
    hanging = f"{stem}{'│' if line.children else ' '}  "
    parts = _wrapped(text, room, room - 3)
    notes = (
        [note]
        if len(parts[-1]) + len(note) + 5 <= room
        else ["", *_wrapped(note, room - 3, room - 3)]
    )
    parts = [click.style(part, bold=True) if bold else part for part in parts]
    notes = [part and click.style(part, fg=_COLOURS.get(line.kind)) for part in notes]
    parts[-1] = f"{parts[-1]}  {notes[0]}" if notes[0] else parts[-1]
    yield branch + parts[0]
    yield from (hanging + part for part in (*parts[1:], *notes[1:]) if part)
    for position, child in enumerate(line.children, 1):
        is_last = position == len(line.children)
        own, below = ("└─ ", "   ") if is_last else ("├─ ", "│  ")
        yield from _lines(child, stem + own, stem + below)


def _wrapped(text: str, first: int, others: int) -> list[str]:
    lines = wrapped(text, "", " " * (first - others), first)
    return [line.lstrip() for line in lines] or [""]
