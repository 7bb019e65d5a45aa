"""Finding the statements of a text that differ only in their constants, without parsing it.

A parser then reads one of each kind. Files that programs write hold thousands of such statements.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, Generic, NamedTuple, TypeVar

from lark import Lark, Token, Tree

from .families import FEWEST, Columns, Family, Origins, copies, filler, placeholder
from .language import Origin, Rdf, Rule
from .source import Place

T = TypeVar("T")

OWN_NAME = "\0"
"""It stands in a rule for the name that each member has."""


class Statement(NamedTuple):
    start: int
    end: int
    line: int
    words: Sequence[str] = ()
    """Its constants, as written."""


class Outline(NamedTuple):
    """As much of a language's syntax as it takes to compare its statements."""

    statement: re.Pattern[str]
    """It matches what lies before the next statement, and that as its only group."""
    word: re.Pattern[str]
    """It matches a constant, as its only group."""
    directive: re.Pattern[str]
    """It is found in whatever may change the meaning of the words after it."""


class Kind(NamedTuple):
    """Statements that mean the same but for their constants."""

    statements: Sequence[Statement]
    columns: Columns
    placeholders: dict[int | None, Rdf]
    """By the position in the first statement of the word that each replaces."""


@dataclass(frozen=True)
class Alike(Generic[T]):
    """Rules as a parser gives them: the first, with placeholders, and what the others have."""

    rule: T
    columns: Columns
    origins: Origins
    starts: Sequence[int]
    """Where their statements begin."""

    def members(self) -> Iterator[T]:
        (file, lines, names, sentences), terms = self.origins, filler(self.columns)

        def own(part: object) -> Iterable[Any] | None:
            if isinstance(part, Origin):
                return map(Origin, repeat(file), lines, names, sentences)
            if isinstance(part, Place):
                right, down = part.position - self.starts[0], part.line - lines[0]
                places = zip(self.starts, lines, strict=True)
                return (Place(part.source, start + right, line + down) for start, line in places)
            return names if part == OWN_NAME else terms(part)

        return copies(self.rule, own)

    def family(self, translated: Rule, more: Columns | None = None) -> Family:
        return Family(translated, {**self.columns, **(more or {})}, self.origins)


def stretches(text: str, outline: Outline) -> list[list[Statement]]:
    """The whole text in order, if it repeats itself: stretches to parse, and groups of statements.

    A group is in the place of its first.
    """
    parts = list(_stretches(text, outline)) if len(text) > 8 * FEWEST else []
    return parts if any(part[1:] for part in parts) else []


def _stretches(text: str, outline: Outline) -> Iterator[list[Statement]]:
    groups: defaultdict[object, list[Statement]] = defaultdict(list)
    is_directive: dict[object, bool] = {}
    match, split, start, end, line, era = outline.statement.match, outline.word.split, 0, 0, 1, 0
    while found := match(text, end):
        previous, (start, end) = start, found.span(1)
        line += text.count("\n", previous, start)
        parts = split(found[1])
        if (shape := tuple(parts[::2])) not in is_directive:
            is_directive[shape] = bool(outline.directive.search(" ".join(shape)))
        era += is_directive[shape]
        groups[era, shape].append(Statement(start, end, line, parts[1::2]))
    large = {group[0].start: group for group in groups.values() if len(group) >= FEWEST}
    start, line, counted = 0, 1, 0
    last = Statement(len(text), len(text), 0)
    for each in (*sorted(x for group in large.values() for x in group), last):
        if text[start : each.start].strip():
            line, counted = line + text.count("\n", counted, start), start
            yield [Statement(start, each.start, line)]
        if each.start in large:
            yield large[each.start]
        start = each.end


def kinds(
    group: Sequence[Statement],
    text: str,
    outline: Outline,
    terms: Callable[[Sequence[str]], Sequence[str]],
    meaningful: tuple[str, ...],
) -> Iterator[Kind]:
    """Statements that are spelt alike, told apart by what their constants mean to a translation.

    That is the datatype of a literal, and all of a term that begins as one of `meaningful`.
    """

    def role(term: str) -> str:
        return term if term.startswith(meaningful) else "" if term[0] == "<" else _suffix(term)

    written = enumerate(zip(*(x.words for x in group), strict=True))
    varying = {n: terms(words) for n, words in written if len(set(words)) > 1}
    roles = zip(
        *(map(role, column) for column in varying.values()), repeat(None, len(group)), strict=True
    )
    by_role: defaultdict[object, list[int]] = defaultdict(list)
    for row, key in enumerate(roles):
        by_role[key].append(row)
    for rows in by_role.values():
        first, columns, placeholders = group[rows[0]], {}, dict[int | None, Rdf]()
        words = list(outline.word.finditer(text[first.start : first.end]))
        for number, whole in varying.items():
            if len(set(column := [whole[row] for row in rows])) > 1:
                columns[slot := placeholder(number, column[0])] = column
                placeholders[first.start + words[number].start()] = slot
        yield Kind([group[row] for row in rows], columns, placeholders)


def _suffix(literal: str) -> str:
    return literal[literal.rindex('"') :] if literal[-1] == ">" else '"'


def tree_of(parser: Lark, text: str, part: Statement) -> Tree[Any]:
    """A part of a text, with tokens that know their place in the whole."""
    tree = parser.parse(text[part.start : part.end])
    waiting: list[Any] = [tree] * bool(part.start)
    for node in waiting:
        if isinstance(node, Token):
            node.start_pos = (node.start_pos or 0) + part.start
            node.line = (node.line or 1) + part.line - 1
        elif node:
            waiting += node.children
    return tree
