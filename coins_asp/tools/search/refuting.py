"""Showing that no graph within the bound makes an atom true.

Left to itself, the solver assumes many such atoms at once, and learns little from each conflict. It
is far quicker if it has to pick one at a time, and refute that.
"""

from collections.abc import Sequence

import clingo

from .counts import relate_counts
from .ground import GroundProgram
from .programs import SIDES

MOST_SORTINGS = 20
MOST_CONFLICTS = 100_000
"""For what only helps the search. After so many, it goes on without."""


def is_impossible(question: GroundProgram, goal: str) -> bool:
    """False if some `goal(...)` can hold."""
    control = question.control
    goals = [x.literal for x in control.symbolic_atoms.by_signature(goal, 1) if x.literal]
    if goals:
        _rule_out(question, relate_counts(control, SIDES))
    some, _ = pick_one(control, goals)
    return question.is_unsatisfiable([some])


def _rule_out(question: GroundProgram, literals: Sequence[int]) -> None:
    """Those that can hold are sorted out, and the solver is told that the others never do."""
    some, picks = pick_one(question.control, literals)
    possible: set[int] = set()

    def note(model: clingo.Model) -> None:
        possible.update(filter(model.is_true, literals))

    never = []
    for _ in range(MOST_SORTINGS if literals else 0):
        count, others = len(possible), [-picks[literal] for literal in possible]
        if question.is_unsatisfiable([some, *others], MOST_CONFLICTS, note):
            never = [literal for literal in literals if literal not in possible]
        if len(possible) == count:
            break
    with question.control.backend() as backend:
        for literal in (some, *never):
            backend.add_rule([], [literal])


def pick_one(control: clingo.Control, literals: Sequence[int]) -> tuple[int, dict[int, int]]:
    """An atom that says that one of them is picked, and the atom that picks each."""
    with control.backend() as backend:
        some, picks = backend.add_atom(), {literal: backend.add_atom() for literal in literals}
        for literal, pick in picks.items():
            backend.add_rule([pick], [], choice=True)
            backend.add_rule([], [pick, -literal])
            backend.add_rule([some], [pick])
            backend.add_heuristic(pick, clingo.HeuristicType.True_, 1, 1, [])
        backend.add_weight_rule([], 2, [(pick, 1) for pick in picks.values()])
    return some, picks
