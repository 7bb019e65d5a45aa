"""The text of a query, with its place in a file for error messages."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from ..errors import RuleError
from ..nesting import TOO_DEEP
from ..source import Text


@dataclass(frozen=True)
class Source(Text):
    """A query, with what it takes from its surroundings."""

    base: str | None = None
    prefixes: Mapping[str, str] = field(default_factory=dict)
    graphs: Mapping[str, str] = field(default_factory=dict)
    """The IRI that each `${NAME}` stands for, and each reserved `<name>`."""
    is_extended: bool = False
    """Whether it stands in a shape, where the user's functions, UUID and STRUUID have a meaning."""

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
