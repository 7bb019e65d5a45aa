"""Finding the rows of a column that hold some value, and the values that some rows hold."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence, Set
from functools import cached_property

from .. import arrays
from ..arrays import Ints


class Lookup:
    """Implements `coins_translator.program.Index`. The column is sorted when first searched."""

    def __init__(self, column: Ints) -> None:
        self.column = column

    def rows_of(self, value: int | None) -> Sequence[int]:
        if value is None:
            return ()
        rows, values = self._views
        start = bisect_left(values, value)
        return rows[start : bisect_right(values, value, start)]

    def rows_with(self, wanted: Set[int]) -> set[int]:
        (rows, values), sought = self._sorted, arrays.ints(wanted)
        sought.sort()
        starts, ends = values.searchsorted(sought), values.searchsorted(sought, "right")
        return set(rows[arrays.spans(starts, ends)].tolist())

    def values_in(self, rows: Set[int]) -> set[int]:
        return set(self.column[arrays.ints(rows)].tolist())

    def values(self, most: float) -> set[int] | None:
        return set(self._distinct.tolist()) if self.kinds <= most else None

    @property
    def kinds(self) -> int:
        return len(self._distinct)

    @cached_property
    def _distinct(self) -> Ints:
        return arrays.distinct(self.column)

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        rows = arrays.sorting(self.column)
        return rows, self.column[rows]

    @cached_property
    def _views(self) -> tuple[memoryview, memoryview]:
        """For one value at a time, these are quicker to search than arrays are."""
        return self._sorted[0].data, self._sorted[1].data
