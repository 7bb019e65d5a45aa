"""Ground terms as the integers that the tables hold. No text ever becomes SQL."""

import clingo
import numpy as np

from ...arrays import Ints
from ..columns import Table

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

    def written(self, column: Ints) -> list[int | str]:
        """Each value as clingo would read it."""
        column = column.astype(np.int64)
        texts = {x: str(self.symbol(x)) for x in np.unique(column[column >= FIRST_SYMBOL]).tolist()}
        values = column.tolist()
        return list(map(texts.get, values, values)) if texts else values

    def columns_of(self, table: Table) -> list[Ints]:
        columns = list(table.columns)
        for position, column in enumerate(columns):
            most = column.max(initial=0)
            for number, name in table.tags.names.items():
                if number <= most:
                    tag = np.int64(self.tag(name))
                    columns[position] = np.where(column == number, tag, columns[position])
        return columns
