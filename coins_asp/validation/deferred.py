"""Words for very many terms, of which a report for people shows only a few."""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property

FEW = 2_000
"""Up to this many terms are looked up one at a time."""


class Deferred(Mapping[str, str]):
    """A dictionary that is not made until many of its entries are asked for, or it is pickled."""

    def __init__(
        self,
        one: Callable[[str], str | None],
        whole: Callable[[], dict[str, str]],
        keys: Collection[str] | None = None,
    ) -> None:
        self._one, self._make, self._keys, self._asked = one, whole, keys, 0

    @cached_property
    def _whole(self) -> dict[str, str]:
        return self._make()

    def __getitem__(self, term: str) -> str:
        self._asked += 1
        if self._asked > FEW:
            return self._whole[term]
        if (words := self._one(term)) is None:
            raise KeyError(term)
        return words

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys or self._whole)

    def __len__(self) -> int:
        return len(self._keys or self._whole)

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (self._whole,)
