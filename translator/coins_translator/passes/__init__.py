"""The passes that turn readable rules into fast ones. None changes what a program reports."""

from collections.abc import Sequence
from itertools import takewhile

from ..program import Data, Program
from . import reuse
from .absence import split_off_absent_keys
from .cases import count_by_cases
from .chains import follow_chains
from .closures import linearise_through_views
from .filters import unfold_counted_filters
from .flatten import flatten
from .inline import inline
from .joins import order_joins
from .linearise import linearise
from .magic_sets import apply_magic_sets
from .prune import prune
from .relevance import keep_relevant
from .reuse import Pass
from .semijoin import reduce_by_semijoins
from .share import share_closures
from .specialise import specialise
from .subsumption import drop_subsumed
from .thresholds import count_only_several

__all__ = ["PASSES", "Pass", "plan"]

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
    split_off_absent_keys,
    unfold_counted_filters,
    count_by_cases,
    count_only_several,
)
"""In order. Each expects a normalised program and leaves one; any may be left out."""
ON_RULES_ALONE = frozenset(
    (prune, specialise, linearise_through_views, inline, flatten, drop_subsumed, linearise)
)
"""These ask nothing of the data: they see only which partitions it has."""
ON_STATISTICS = frozenset(PASSES[PASSES.index(apply_magic_sets) :])
"""These leave the facts as they are, and ask about them only to choose what is fastest."""


def plan(program: Program, data: Data, passes: Sequence[Pass] = PASSES) -> Program:
    first = tuple(takewhile(ON_RULES_ALONE.__contains__, passes))
    last = tuple(takewhile(ON_STATISTICS.__contains__, reversed(passes)))[::-1]
    program = reuse.by_partitions(program, first)
    program = reuse.apply(program, data, passes[len(first) : len(passes) - len(last)])
    return reuse.by_statistics(program, data, last)
