"""From the numbers in an answer to RDF terms."""

from collections.abc import Iterator, Sequence
from typing import Any

from coins_translator import ntriples

from ..rdf.dataset import Terms
from .calls import decode_number


class Spellings(dict[int, str]):
    """The RDF term for each number in an answer."""

    def __init__(self, terms: Terms) -> None:
        super().__init__()
        self.terms = terms

    def __missing__(self, number: int) -> str:
        if not isinstance(number, int):
            raise TypeError(number)
        self[number] = text = decode_number(number, self.terms)
        return text

    def column(self, values: Sequence[Any]) -> tuple[str, ...]:
        """A tag or a compound term of a user's rule becomes a plain literal."""
        try:
            return tuple(map(self.__getitem__, values))
        except TypeError:
            return tuple(
                self[x] if isinstance(x, int) else ntriples.literal(self._written(x))
                for x in values
            )

    def rows(self, columns: Sequence[Sequence[Any]]) -> Iterator[tuple[str, ...]]:
        return zip(*map(self.column, columns), strict=True)

    def _written(self, value: Any) -> str:
        if isinstance(value, list):
            return f"{value[0]}({', '.join(map(self._written, value[1:]))})"
        return value if isinstance(value, str) else self[value]
