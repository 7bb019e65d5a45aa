"""A group is violations that are repaired together, because one change could serve several."""

import time
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from ..tabling.budget import OutOfTimeError
from ..tabling.values import Value
from .context import Context
from .fixes import Fix
from .outcome import ANALOGY, CONFLICT, SIZE, TIME
from .search import Search
from .symmetry import Symmetries

MOST_FOCI = 250
"""A larger group is searched in parts, which proves nothing about the whole."""

FIRST_SEARCHES = 5
MANY_ALIKE = 200
"""So many individuals of one kind may be repaired by analogy with those first searches."""

SHARE_OF_TIME = 0.5
"""Of the time that is left, what one search may take."""


@dataclass(eq=False)
class Group:
    foci: list[Value]
    watched: list[Value] = field(default_factory=list)
    """Individuals on which an earlier attempt brought a new violation."""
    fix: Fix | None = None
    doubt: str | None = None
    """Why there is no fix, or why it may not be a smallest one."""
    alternatives: list[Fix] = field(default_factory=list)
    kind: Hashable = None
    """The stated types of its one focus, and its violations."""


class Groups:
    def __init__(self, context: Context, deadline: float, announce: Callable[[str], None]) -> None:
        self.context, self.deadline, self._announce = context, deadline, announce
        self.all: list[Group] = []
        self._searches = 0

    def start(self, faults: Mapping[Value, Hashable]) -> None:
        """Gives each focus a group. `faults` has what its violations are, without their focus.

        The commonest kinds go first, each with a few searches, so that a time limit hits the rest.
        """
        symmetries, kinds = Symmetries(self.context), defaultdict(list)
        for focus, broken in faults.items():
            self.all.append(group := Group([focus], kind=(symmetries.signature(focus), broken)))
            kinds[group.kind].append(group)
        later: list[Group] = []
        for own in sorted(kinds.values(), key=len, reverse=True):
            searched, typical = list[Group](), None
            for group in own:
                if typical:
                    names = {searched[0].foci[0]: group.foci[0]}
                    group.fix, group.doubt = typical.renamed(names), ANALOGY
                elif self._recalled(group, symmetries):
                    continue
                elif len(searched) == FIRST_SEARCHES:
                    later.append(group)
                else:
                    self._search(group, symmetries)
                    searched.append(group)
                    if len(searched) == FIRST_SEARCHES and len(own) >= MANY_ALIKE:
                        typical = _agreed(searched)
        for group in later:
            if not self._recalled(group, symmetries):
                self._search(group, symmetries)
        self.connect()

    def _recalled(self, group: Group, symmetries: Symmetries) -> bool:
        group.fix = symmetries.recall(group.foci[0]) if time.monotonic() < self.deadline else None
        return group.fix is not None

    def _search(self, group: Group, symmetries: Symmetries) -> None:
        group.doubt = TIME
        if time.monotonic() < self.deadline:
            self._searches += 1
            self._announce(f"search {self._searches:,}, for {len(self.all):,} individuals")
            if (search := self._solve(group)) and group.fix:
                symmetries.remember(group.foci[0], search.trace, group.fix)

    def connect(self) -> None:
        """Join groups until no change could serve two."""
        while joined := [x for x in _clusters(self._links()) if len(x) > 1]:
            self._announce(f"searching {len(joined):,} connected group(s)")
            self._replace(joined, [self._together(parts) for parts in joined])

    def reconsider(self, clashes: Iterable[tuple[Sequence[Group], Value]]) -> None:
        """Each clash has groups whose changes together bring a violation, and its focus."""
        clashes = list(clashes)
        joined = list(_clusters(groups for groups, _ in clashes))
        successors = []
        for parts in joined:
            successors.append(group := _union(parts))
            members = set(parts)
            foci = dict.fromkeys(focus for groups, focus in clashes if groups[0] in members)
            news = [focus for focus in foci if focus not in group.watched]
            group.watched += news
            group.doubt = CONFLICT
            if news or len(parts) > 1:
                self._solve(group)
        self._replace(joined, successors)
        self.connect()

    def search_for(self, group: Group) -> Search:
        return Search(self.context, group.foci, group.watched)

    def slice(self) -> float:
        """The deadline for one search."""
        now = time.monotonic()
        return now + SHARE_OF_TIME * (self.deadline - now)

    def _solve(self, group: Group) -> Search | None:
        """The search, if it ran to its end."""
        search, group.doubt = self.search_for(group), TIME
        try:
            group.fix = search.next_best(self.slice())
        except OutOfTimeError:
            return None
        if not group.fix or not group.fix.is_smallest:
            return None
        group.doubt = None
        return search

    def _links(self) -> Iterator[list[Group]]:
        users: defaultdict[Hashable, list[Group]] = defaultdict(list)
        for group in self.all:
            for handle in group.fix.handles if group.fix else ():
                users[handle].append(group)
        for group in self.all:
            for handle in group.fix.last_resorts if group.fix else ():
                if handle in users:
                    users[handle].append(group)
        return (groups for groups in users.values() if len(groups) > 1)

    def _together(self, parts: Sequence[Group]) -> Group:
        """One fix that is best for each part is best for them all."""
        group = _union(parts)
        if len({part.fix.changes for part in parts if part.fix}) > 1:
            if len(group.foci) > MOST_FOCI:
                parts = [self._together(x) if x[1:] else x[0] for x in _portions(parts)]
            elif self._solve(group):
                return group
        fixes = [part.fix for part in parts if part.fix]
        group.fix, group.doubt = _sum(fixes), next((x.doubt for x in parts if x.doubt), None)
        if len({fix.changes for fix in fixes}) > 1:
            group.doubt = SIZE if len(group.foci) > MOST_FOCI else TIME
        return group

    def _replace(self, joined: Iterable[Sequence[Group]], successors: Iterable[Group]) -> None:
        gone = set(chain(*joined))
        self.all = [*(group for group in self.all if group not in gone), *successors]


def _agreed(groups: Sequence[Group]) -> Fix | None:
    """The first's fix, if all add the same to their focus, and the engine can confirm it whole."""
    focus, fix = groups[0].foci[0], groups[0].fix
    if not fix or fix.removed or fix.remaining or any(x[0] != focus for x in fix.added):
        return None
    others = (x.fix and x.fix.renamed({x.foci[0]: focus}) for x in groups)
    return fix if all(x and x.changes == fix.changes for x in others) else None


def _union(parts: Sequence[Group]) -> Group:
    watched = dict.fromkeys(focus for part in parts for focus in part.watched)
    return Group([focus for part in parts for focus in part.foci], list(watched))


def _portions(parts: Sequence[Group]) -> list[list[Group]]:
    portions: list[list[Group]] = []
    size = MOST_FOCI
    for part in parts:
        if (size := size + len(part.foci)) > MOST_FOCI:
            portions.append([])
            size = len(part.foci)
        portions[-1].append(part)
    return portions


def _sum(fixes: Sequence[Fix]) -> Fix:
    def distinct(name: str) -> tuple[Value, ...]:
        return tuple(dict.fromkeys(x for fix in fixes for x in getattr(fix, name)))

    different = {fix.changes: fix for fix in fixes}.values()
    return Fix(
        distinct("removed"),
        distinct("added"),
        tuple(need for fix in different for need in fix.needs),
        distinct("deleted"),
        tuple(map(sum, zip(*(fix.size for fix in different), strict=True))),
        len(different) == 1 and all(fix.is_smallest for fix in fixes),
        tuple(place for fix in fixes for place in fix.remaining),
        tuple(place for fix in fixes for place in fix.unmended),
        distinct("handles"),
        distinct("last_resorts"),
    )


def _clusters(links: Iterable[Sequence[Group]]) -> Iterator[list[Group]]:
    """The connected components."""
    neighbours: defaultdict[Group, list[Group]] = defaultdict(list)
    for first, *others in links:
        neighbours[first] += others
        for other in others:
            neighbours[other].append(first)
    seen: set[Group] = set()
    for start in neighbours:
        if start not in seen:
            seen.add(start)
            cluster = [start]
            for group in cluster:
                new = [x for x in dict.fromkeys(neighbours[group]) if x not in seen]
                seen.update(new)
                cluster += new
            yield cluster
