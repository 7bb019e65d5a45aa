"""The picture of a proof has a box for each statement, hanging from the one that it supports."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ...messages import topic
from ...reports.escaping import printable, xml_text
from .model import Line

WIDTH, MARGIN, INDENT, GAP, PADDING = 920, 12, 24, 6, 7
LINE, LETTER, SMALL_LETTER, BADGE = 17, 7.9, 6.7, 92
"""In pixels. A monospaced font lets text be wrapped without measuring it."""

_GREY = "#57606a", "#f6f8fa"
_COLOURS = {
    "finding": ("#a40e26", "#ffebe9"),
    "stated": ("#116329", "#e6f7ea"),
    "inferred": ("#0550ae", "#e5f1ff"),
    "absent": ("#953800", "#fff4e5"),
    "skipped": ("#7d4e00", "#fff8d6"),
    "attempt": ("#6639ba", "#f5efff"),
}
"""Of the border and of the inside."""


def render(trees: Iterable[Line], language: str) -> str:
    """It has no style sheet and no ids, so that many can stand in one notebook."""
    kinds = topic("proofs", language)["kinds"]
    parts, titles, top = [], [], MARGIN
    for tree in trees:
        titles.append(tree.text)
        bottoms: dict[int, int] = {}
        for depth, line in tree.walk():
            left = MARGIN + depth * INDENT
            if depth:
                path = (
                    f"M{left - INDENT // 2} {bottoms[depth - 1]}V{top + PADDING + LINE // 2}H{left}"
                )
                parts.append(f'<path d="{path}" fill="none" stroke="#8c959f"/>')
            height, box = _box(line, kinds[line.kind], left, top, is_bold=not depth)
            parts += box
            bottoms[depth] = top + height
            top += height + GAP
        top += 2 * MARGIN
    height = max(top - MARGIN - GAP, 2 * MARGIN)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-size="13" '
        'font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace">'
    )
    title = f"<title>{xml_text(titles[0])}</title>" if len(titles) == 1 else ""
    background = f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>'
    return "\n".join([opening + title, background, *parts, "</svg>\n"])


def _box(line: Line, kind: str, left: int, top: int, is_bold: bool) -> tuple[int, Sequence[str]]:
    border, inside = _COLOURS.get(line.kind, _GREY)
    width = WIDTH - MARGIN - left
    room = width - BADGE - 2 * PADDING
    bold = ' font-weight="bold"' if is_bold else ""
    rows = [(x, f'fill="#1f2328"{bold}') for x in _wrapped(line.text, room / LETTER)]
    rows += (
        (x, f'fill="{border}" font-size="11"') for x in _wrapped(line.note, room / SMALL_LETTER)
    )
    height = len(rows) * LINE + 2 * PADDING
    dashes = ' stroke-dasharray="5 3"' if line.kind in ("absent", "skipped") else ""
    base = top + PADDING + 13
    parts = [
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="5" '
        f'fill="{inside}" stroke="{border}"{dashes}/>',
        f'<text x="{left + PADDING}" y="{base}" fill="{border}" font-size="11" '
        f'font-weight="bold">{xml_text(kind)}</text>',
    ]
    for number, (text, style) in enumerate(rows):
        place = f'x="{left + PADDING + BADGE}" y="{base + number * LINE}"'
        parts.append(f"<text {place} {style}>{xml_text(text)}</text>")
    return height, parts


def _wrapped(text: str, room: float) -> Iterator[str]:
    """At spaces where it can. A wide character takes two places."""
    row, used = "", 0
    for character in printable(text):
        row, used = row + character, used + _places(character)
        if used > room:
            before, space, after = row.rpartition(" ")
            done, row = (before, after) if space and before else (row[:-1], row[-1])
            used = sum(map(_places, row))
            yield done
    if row:
        yield row


def _places(character: str) -> int:
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
