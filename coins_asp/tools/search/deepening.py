"""Iterative deepening: a query on ever larger graphs, so that the first found is a smallest."""

from contextlib import suppress

import clingo

from .chooser import Chooser
from .ground import GroundProgram, OutOfTimeError
from .sorts import KNOWN
from .space import Statement

MOST_CONFLICTS = 1_000
"""To make an example easier to read."""
RULES = """
#external most(0..{size}). [free]
#heuristic stated(G, S, P, O) : candidate(G, S, P, O). [1, false]
:- not found(_).
"""
_UNFINISHED = clingo.Function("found", [clingo.Function("unfinished")])


class UnfinishedError(Exception):
    """A graph needs more rounds than were written out. It may be an example, or not."""


class Deepening:
    """Solves one ground program size by size. The solver keeps what it has learnt."""

    def __init__(self, chooser: Chooser, question: GroundProgram) -> None:
        self._chooser, self._question = chooser, question
        atoms = question.control.symbolic_atoms
        self._sizes = {
            x.symbol.arguments[0].number: x.literal for x in atoms.by_signature("most", 1)
        }
        self._choices = {
            x.literal: chooser.statement(x.symbol) for x in atoms.by_signature("stated", 4)
        }

    def example(self, size: int) -> list[Statement] | None:
        """A graph of at most this size."""
        found: list[list[Statement] | None] = []

        def note(model: clingo.Model) -> None:
            graph = [x for literal, x in self._choices.items() if model.is_true(literal)]
            found.append(None if model.contains(_UNFINISHED) else graph)

        limit = [literal if most >= size else -literal for most, literal in self._sizes.items()]
        if self._question.is_unsatisfiable(limit, None, note):
            return None
        if (first := found[0]) is None:
            raise UnfinishedError
        unused = KNOWN - {statement.predicate for statement in first}
        others = [-literal for literal, x in self._choices.items() if x.predicate in unused]
        with suppress(OutOfTimeError):
            self._question.improve([*limit, *others], MOST_CONFLICTS, note)
        return min((x for x in found if x is not None), key=self._chooser.awkwardness)
