"""Column provenance: the columns of facts from which a variable can get its values."""

from collections.abc import Iterable, Set

from .language import Atom, Rule, Term, Variable, atoms, by_head, positive
from .program import Program

Column = tuple[str, int]
"""An input, and a position in it."""
DEEPEST = 20
"""Through how many rules a value is followed."""


class Provenance:
    """Follows variables back through the rules of a program, as far as those do not recurse."""

    def __init__(self, program: Program, unknown: Set[str]) -> None:
        """Nothing is known of the values in the predicates that are `unknown`."""
        self._program, self._unknown, self._own = program, unknown, by_head(program.rules)
        self._found: dict[Column, set[Column] | None] = {}

    def asked_of(self, name: str) -> set[Column] | None:
        """Columns that have all the subjects for which rules look a predicate up.

        None if the subjects could be any.
        """
        if name in self._program.outputs:
            return None
        return _union(
            self._of_term(atom.arguments[0], rule, 0) if atom.arguments else None
            for rule in self._program.rules
            for atom in atoms(rule.body)
            if atom.predicate == name
        )

    def _of_term(self, term: Term, rule: Rule, depth: int) -> set[Column] | None:
        if not isinstance(term, Variable) or depth > DEEPEST:
            return None
        each = (
            self._of_column(atom, atom.arguments.index(term), depth)
            for atom in positive(rule.body)
            if term in atom.arguments and atom.predicate not in self._unknown
        )
        return next((columns for columns in each if columns is not None), None)

    def _of_column(self, atom: Atom, position: int, depth: int) -> set[Column] | None:
        if (column := (atom.predicate, position)) not in self._found:
            self._found[column] = None
            given = {column} if atom.predicate in self._program.inputs else set()
            derived = (
                self._of_term(rule.head.arguments[position], rule, depth + 1)
                for rule in self._own.get(atom.predicate, ())
            )
            self._found[column] = _union((given, *derived))
        return self._found[column]


def _union(each: Iterable[set[Column] | None]) -> set[Column] | None:
    union: set[Column] = set()
    for columns in each:
        if columns is None:
            return None
        union |= columns
    return union
