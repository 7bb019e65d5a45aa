"""SPARQL text, and where it stands."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

from ..errors import RuleError
from ..nesting import TOO_DEEP


@dataclass(frozen=True)
class Source:
    text: str
    file: str
    line: int = 1
    reference: str | None = None
    base: str | None = None
    prefixes: Mapping[str, str] = field(default_factory=dict)
    graphs: Mapping[str, str] = field(default_factory=dict)
    """The IRI that each `${NAME}` stands for."""

    @property
    def standalone(self) -> str:
        """The text, after those of the given prefixes that it uses."""
        used = {name: iri for name, iri in self.prefixes.items() if f"{name}:" in self.text}
        return (
            "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in used.items()) + self.text.strip()
        )

    @contextmanager
    def translating(self) -> Iterator[None]:
        """Give this query's place to what goes wrong while it becomes rules."""
        try:
            yield
        except RuleError as error:
            self.refuse(str(error))
        except RecursionError:
            self.refuse(f"the query is {TOO_DEEP}")

    def refuse(self, problem: str, position: int | None = None) -> NoReturn:
        """Raise an error that shows the line, with a caret under the position."""
        query = f" in {self.reference}:" if self.reference else ""
        if position is None:
            raise RuleError(f"{self.file}:{self.line}:{query} {problem}") from None
        before = self.text[:position]
        column = position - before.rfind("\n") - 1
        start = position - min(column, 80)
        shown = self.text[start : position + 60].split("\n")[0].replace("\t", " ")
        place = f"{self.file}:{self.line + before.count(chr(10))}"
        raise RuleError(
            f"{place}:{query} {problem}\n  {shown}\n  {' ' * (position - start)}^"
        ) from None
