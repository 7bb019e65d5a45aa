"""The passes that turn readable rules into fast ones. None changes what a program reports."""

from collections.abc import Callable, Sequence

from ..program import Data, Program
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
    count_only_several,
)
"""In order. Each expects a normalised program and leaves one; any may be left out."""


def plan(program: Program, data: Data, passes: Sequence[Pass] = PASSES) -> Program:
    program = normalise(program, keeps_strata=True)
    for step in passes:
        program = step(program, data)
    return program
