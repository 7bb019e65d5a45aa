"""The passes that turn readable rules into fast ones. None changes what a program reports."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import cast

from ..program import Data, Program
from .cases import count_by_cases
from .chains import follow_chains
from .closures import linearise_through_views
from .filters import unfold_counted_filters
from .flatten import flatten
from .inline import inline
from .joins import order_joins
from .linearise import linearise
from .magic_sets import apply_magic_sets
from .normalise import normalise
from .prune import prune
from .relevance import keep_relevant
from .semijoin import reduce_by_semijoins
from .share import share_closures
from .specialise import specialise
from .subsumption import drop_subsumed
from .thresholds import count_only_several

Pass = Callable[[Program, Data], Program]

PASSES: tuple[Pass, ...] = (
    prune,
    specialise,
    linearise_through_views,
    inline,
    flatten,
    drop_subsumed,
    linearise,
    share_closures,
    keep_relevant,
    follow_chains,
    apply_magic_sets,
    order_joins,
    reduce_by_semijoins,
    unfold_counted_filters,
    count_by_cases,
    count_only_several,
)
"""In order. Each expects a normalised program and leaves one; any may be left out."""
ON_RULES_ALONE = frozenset(
    (prune, specialise, linearise_through_views, inline, flatten, drop_subsumed, linearise)
)
"""These ask nothing of the data: they see only which partitions it has."""
MOST_REMEMBERED = 2_000
"""Rules of a program whose first passes are kept for the next input."""


def plan(program: Program, data: Data, passes: Sequence[Pass] = PASSES) -> Program:
    first = tuple(takewhile(ON_RULES_ALONE.__contains__, passes))
    prepare = _prepared.__wrapped__ if program.rules[MOST_REMEMBERED:] else _prepared
    program = prepare(_Question(program), first)
    for step in passes[len(first) :]:
        program = step(program, data)
    return program


class _Question(tuple[object, ...]):
    """A program as a key. The order of its inputs counts, as that of the rules made does."""

    program: Program

    def __new__(cls, program: Program) -> "_Question":
        parts = (tuple(x.items()) if isinstance(x, Mapping) else x for x in vars(program).values())
        question = super().__new__(cls, parts)
        question.program = program
        return question


@lru_cache(maxsize=16)
def _prepared(question: _Question, passes: Sequence[Pass]) -> Program:
    """Inputs that use the same vocabulary have the same partitions, and so share this work."""
    program = normalise(question.program, keeps_strata=True)
    for step in passes:
        program = step(program, cast(Data, None))
    return program
