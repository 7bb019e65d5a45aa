"""A test on very many rows. A call from clingo costs several times as much as reading a row."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import compress

from coins_translator.language import Atom, Comparison, Operation, Rdf, Rule

from .. import arrays
from ..arrays import Ints
from ..rdf.dataset import Terms
from . import functions
from .answers import Part
from .columns import Row

IN_BULK = ("@accepts", "@in_order")
"""Each is called by one rule, on a predicate that holds terms and that no other rule reads."""


def passing_rows(
    stage: Sequence[Rule], atoms: Callable[[str, int], list[Part]], terms: Terms
) -> Iterator[Row] | None:
    """What a stage `h(X, Y) :- p(X, Y), @f(X, Y) != c` concludes. None for any other stage."""
    match stage:
        case [
            Rule(head, (Atom(source, given), Comparison(Operation(name, read), "!=", Rdf(right))))
        ] if name in IN_BULK and head.arguments == given == read:
            parts = atoms(source, len(given))
            rows = [row for x in parts for row in zip(*map(x.values, x.columns), strict=True)]
            columns = list(map(arrays.ints, zip(*rows, strict=True)))
            values = values_of(name[1:], columns, terms) if rows else ()
            return compress(rows, (x != right for x in values))
    return None


def values_of(function: str, columns: Sequence[Ints], terms: Terms) -> Iterator[str | None]:
    """The value of such a function for each row of ids."""
    return map(partial(functions.evaluate, function), *map(terms.each, columns))
