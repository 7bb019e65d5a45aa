"""A test on very many rows. A call from clingo costs several times as much as reading a row."""

from collections.abc import Sequence
from functools import partial
from itertools import compress

from coins_translator.language import Atom, Comparison, Operation, Rdf, Rule

from ..rdf.dataset import Terms
from . import functions
from .grounder import Grounder

_IN_BULK = ("@accepts", "@in_order")
"""Each is called by one rule, on a predicate that holds terms and that no other rule reads."""


def ground_in_bulk(stage: Sequence[Rule], grounder: Grounder, terms: Terms) -> bool:
    """Evaluates a stage `h(X, Y) :- p(X, Y), @f(X, Y) != c`. False if it is not of that form."""
    match stage:
        case [
            Rule(head, (Atom(source, given), Comparison(Operation(name, read), "!=", Rdf(right))))
        ] if name in _IN_BULK and head.arguments == given == read:
            parts = grounder.atoms(source, len(given))
            rows = [row for x in parts for row in zip(*map(x.values, x.columns), strict=True)]
            columns = (map(terms.text, column) for column in zip(*rows, strict=True))
            values = map(partial(functions.evaluate, name[1:]), *columns) if rows else ()
            grounder.load(head.predicate, len(given), compress(rows, (x != right for x in values)))
            return True
    return False
