"""A fix is what a search finds for one group, in term ids."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..tabling.facts import Triple
from ..tabling.values import Row, Value
from .changes import ADD, REMOVE, Change

Place = tuple[Value, Value]
"""A rule and a focus."""


class Need(NamedTuple):
    """A triple whose open end a person must supply."""

    subject: int | None
    predicate: int
    value: int | None
    types: tuple[int, ...] = ()
    options: tuple[int, ...] = ()


class Fix(NamedTuple):
    removed: tuple[Triple, ...]
    added: tuple[Triple, ...]
    needs: tuple[Need, ...]
    deleted: tuple[int, ...]
    """The individuals that lose all their stated types."""
    size: tuple[int, ...]
    """The individuals deleted, the types and axioms removed, and all changes."""
    is_smallest: bool
    remaining: tuple[Place, ...]
    """A place for each violation that is left until the values are supplied."""
    unmended: tuple[Place, ...]
    """Those that are left even then."""
    handles: tuple[Row, ...] = ()
    """The kinds of change that could help the group, and so could serve another one as well."""
    last_resorts: tuple[Row, ...] = ()
    """The same for those that it can do without, whatever other groups do."""

    @property
    def changes(self) -> Row:
        return self.removed, self.added, self.needs

    @property
    def edits(self) -> list[Change]:
        return [*(Change(REMOVE, x) for x in self.removed), *(Change(ADD, x) for x in self.added)]

    @property
    def touched(self) -> set[int]:
        return {term for triple in (*self.removed, *self.added) for term in triple[::2]}

    def renamed(self, names: Mapping[Value, Value]) -> "Fix":
        def rename(part: Any) -> Any:
            if not isinstance(part, tuple):
                return names.get(part, part)
            parts = [rename(x) if isinstance(x, tuple) else names.get(x, x) for x in part]
            return tuple(parts) if type(part) is tuple else type(part)(*parts)

        return rename(self)  # type: ignore[no-any-return]
