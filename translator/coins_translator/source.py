"""The text that a front end reads, and places in it."""

import re
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from .errors import RuleError


@dataclass(frozen=True)
class Text:
    """A file of rules, or the part of one that begins on some line."""

    text: str
    file: str
    line: int = 1
    reference: str | None = None
    """The name of that part."""

    def refuse(self, problem: str, position: int | None = None) -> NoReturn:
        raise RuleError(self.located(problem, position)) from None

    def located(self, problem: str, position: int | None = None) -> str:
        """A message that shows the line, with a caret under the position."""
        part = f" in {self.reference}:" if self.reference else ""
        if position is None:
            return f"{self.file}:{self.line}:{part} {problem}"
        before = self.text[:position]
        column = position - before.rfind("\n") - 1
        start = position - min(column, 80)
        shown = self.text[start : position + 60].split("\n")[0].replace("\t", " ")
        place = f"{self.file}:{self.line + before.count(chr(10))}"
        return f"{place}:{part} {problem}\n  {shown}\n  {' ' * (position - start)}^"

    def refuse_syntax(self, position: int) -> NoReturn:
        """Raise a syntax error that names the word at the position."""
        found = re.compile(r"@?\w+|.", re.DOTALL).match(self.text, position)
        self.refuse(f"syntax error at {found[0]!r}." if found else "syntax error.", position)


class Place(NamedTuple):
    """Where something stands in a text."""

    source: Text
    position: int
    line: int

    def refuse(self, problem: str) -> NoReturn:
        self.source.refuse(problem, self.position)
