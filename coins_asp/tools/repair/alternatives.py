"""Alternatives are a group's next best repairs. Each is confirmed by the engine."""

import itertools
import time
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence, Set

from ..tabling.budget import OutOfTimeError
from .checking import Checker, blame, expected
from .fixes import Fix, Place
from .groups import Group, Groups

MOST_GROUPS = 100
"""Of more groups, one of each kind goes first."""
CHECKING_SECONDS = 30
"""Once there has been a check for each alternative wanted, more are run only this long."""

Batch = dict[Group, Fix]
"""Alternatives that are tried together, beside the first suggestions of the other groups."""


def add_alternatives(groups: Groups, wanted: int, checker: Checker, before: Counter[Place]) -> bool:
    """Whether all were sought and checked. Half of the time that is left is kept for checking."""
    fixed = {group: group.fix for group in groups.all if group.fix}
    open_to = [group for group, fix in fixed.items() if any(fix.changes)] if wanted else []
    if len(open_to) > MOST_GROUPS:
        seen = defaultdict[Hashable, Iterator[int]](itertools.count)
        open_to.sort(key=lambda group: next(seen[group.kind]))
    found: list[tuple[Group, Fix]] = []
    is_whole, deadline = len(open_to) <= MOST_GROUPS, groups.slice()
    for group in open_to[:MOST_GROUPS]:
        try:
            for fix in _next_best(groups, group, fixed[group], wanted, deadline):
                found.append((group, fix))
        except OutOfTimeError:
            is_whole = False
    waiting = _batches(found, groups.context.space.own)
    confirmed: set[tuple[Group, Fix]] = set()
    enough = min(groups.deadline, time.monotonic() + CHECKING_SECONDS)
    for number in itertools.count():
        if not waiting or time.monotonic() > (groups.deadline if number < wanted else enough):
            break
        trial = fixed | (batch := waiting.pop(0))
        verdict = checker.after(trial.values())
        if not (surprises := verdict.violations - expected(before, trial)):
            confirmed.update(batch.items())
            continue
        blamed = {group for some, _ in blame(groups, trial, surprises) for group in some}
        innocent = {group: fix for group, fix in batch.items() if group not in blamed}
        waiting += [innocent] if 0 < len(innocent) < len(batch) else []
    for group, fix in found:
        group.alternatives += [fix] if (group, fix) in confirmed else []
    return is_whole and not waiting


def _next_best(
    groups: Groups, group: Group, best: Fix, wanted: int, deadline: float
) -> Iterator[Fix]:
    search = groups.search_for(group)
    search.exclude(best)
    for _ in range(wanted):
        now = time.monotonic()
        fix = search.next_best(now + (deadline - now) / 4)
        if fix is None or len(fix.unmended) > len(best.unmended):
            return
        search.exclude(fix)
        yield fix


def _batches(found: Sequence[tuple[Group, Fix]], individuals: Set[int]) -> list[Batch]:
    """Alternatives that have no individual in common are checked in one run."""
    batches: list[tuple[Batch, set[int]]] = []
    for group, fix in found:
        own = {*group.foci, *(fix.touched & individuals)}
        batch, taken = next((x for x in batches if x[1].isdisjoint(own)), ({}, set()))
        if not batch:
            batches.append((batch, taken))
        batch[group] = fix
        taken |= own
    return [batch for batch, _ in batches]
