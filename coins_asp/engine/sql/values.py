"""Ground terms as the 64-bit integers that the tables hold. No text ever becomes SQL."""

import clingo
import numpy as np
from numpy.typing import NDArray

from ..columns import Table

Longs = NDArray[np.int64]

FIRST_SYMBOL = 2**32
"""Ids and numbers stand for themselves. Every other term is numbered from here."""


class Symbols(dict[clingo.Symbol, int]):
    """Numbers the terms that are no numbers: tags, compound terms and strings."""

    def __init__(self) -> None:
        super().__init__()
        self._known: list[clingo.Symbol] = []

    def __missing__(self, symbol: clingo.Symbol) -> int:
        self[symbol] = value = FIRST_SYMBOL + len(self._known)
        self._known.append(symbol)
        return value

    def value(self, symbol: clingo.Symbol) -> int:
        return symbol.number if symbol.type == clingo.SymbolType.Number else self[symbol]

    def tag(self, name: str) -> int:
        return self[clingo.parse_term(name)]

    def symbol(self, value: int) -> clingo.Symbol:
        return clingo.Number(value) if value < FIRST_SYMBOL else self._known[value - FIRST_SYMBOL]

    def written(self, column: Longs) -> list[int | str]:
        """Each value as clingo would read it."""
        texts = {x: str(self.symbol(x)) for x in np.unique(column[column >= FIRST_SYMBOL]).tolist()}
        values = column.tolist()
        return list(map(texts.get, values, values)) if texts else values

    def columns_of(self, table: Table) -> list[Longs]:
        columns = [column.astype(np.int64) for column in table.columns]
        for column in columns:
            most = column.max(initial=0)
            for number, name in table.tags.names.items():
                if number <= most:
                    column[column == number] = self.tag(name)
        return columns
