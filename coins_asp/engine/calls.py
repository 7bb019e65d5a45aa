"""The external functions that rules call with `@`, from the ids of terms to ids."""

from collections.abc import Callable

import clingo

from coins_translator import ntriples
from coins_translator.calls import UNBOUND

from ..rdf import xsd
from ..rdf.dataset import FIRST_ID, Terms
from ..rdf.xsd.numbers import INTEGER
from . import functions
from .functions.comparisons import reverse, sort_key
from .functions.limits import COUNTED

Symbols = tuple[clingo.Symbol, ...]

_UNBOUND = clingo.Function(UNBOUND.name)
_CONVERSIONS = ("as_literal", "as_term", "as_number")


class Calls:
    """Evaluates external functions on one table of terms, and memoises their results."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.made: dict[str, dict[Symbols, list[clingo.Symbol]]] = {}
        """The results of every call so far, by function."""
        self.keeps_all = False
        """Whether those must include the tests that bulk.py would make."""

    def function(self, name: str) -> Callable[..., list[clingo.Symbol]]:
        made = self.made.setdefault(name, {})

        def memoised(*arguments: clingo.Symbol) -> list[clingo.Symbol]:
            if (results := made.get(arguments)) is None:
                results = made[arguments] = (
                    [self._convert(name, *arguments)]
                    if name in _CONVERSIONS
                    else self._evaluate(name, *map(self._term, arguments))
                )
            return results

        return memoised

    def is_pure(self, name: str) -> bool:
        """Whether a function's values are the same in whatever order it is called."""
        return name not in COUNTED

    def _evaluate(self, name: str, *terms: str | None) -> list[clingo.Symbol]:
        if name == "compare":
            order = xsd.compare(*filter(None, terms)) if all(terms) else None
            return [] if order is None else [clingo.Number(order)]
        if name in ("ascending", "descending"):
            key = sort_key(*terms)
            return [clingo.String(key if name == "ascending" else reverse(key))]
        given = [term for term in terms if term is not None]
        result: str | list[str] | None
        if functions.is_sparql(name):
            result = functions.evaluate(name, *terms)
        elif len(given) < len(terms):
            result = None
        elif name in COUNTED:
            result = COUNTED[name](len(self.made[name]), *given)
        else:
            result = functions.of_language(name)(name, given)
        values = [result] if isinstance(result, str) else result
        return [_UNBOUND] if values is None else [clingo.Number(self._id(x)) for x in values]

    def _convert(self, name: str, symbol: clingo.Symbol) -> clingo.Symbol:
        """From a number to its xsd:integer or back: see `coins_translator.lp.numbers`."""
        if symbol.type != clingo.SymbolType.Number:
            return symbol
        if name == "as_literal":
            return clingo.Number(self.terms[ntriples.integer(symbol.number)])
        term = decode_number(symbol.number, self.terms)
        if name == "as_term":
            return clingo.Number(self._id(term))
        found = xsd.numeric(term)
        if found and found.kind == INTEGER and -(2**31) <= found.value < FIRST_ID:
            return clingo.Number(int(found.value)) if found.term() == term else symbol
        return symbol

    def _id(self, term: str) -> int:
        """A function may hand back a blank node of the data."""
        return self.terms.find(term) or self.terms[term]

    def _term(self, symbol: clingo.Symbol) -> str | None:
        if symbol.type == clingo.SymbolType.Number:
            return decode_number(symbol.number, self.terms)
        return None if symbol == _UNBOUND else str(symbol)


def decode_number(number: int, terms: Terms) -> str:
    """The term with this id, or else the number as an xsd:integer."""
    is_id = 0 <= number - FIRST_ID < len(terms)
    return terms.text(number) if is_id else ntriples.integer(number)
