"""A data-flow solver: sets feed one another until nothing changes. A value crosses a link once."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import Any

Values = set[Any] | None
"""None is any value at all."""

LINK_COST = 80
"""Passing something along a link costs as much as this many values do."""


@dataclass(eq=False, slots=True)
class Flow:
    """What `start` gives, and what `step` makes of the values of its sources."""

    sources: list["Flow"] = field(default_factory=list)
    step: Callable[[Values], Values] | None = None
    start: Callable[[], Values] | None = None
    needs_all: bool = False
    """Whether a value has to come from every source."""
    most: float = math.inf
    """With more values than this it is taken to have any, which costs nothing to pass on."""


def meet(*sources: Flow) -> Flow:
    return Flow(list(dict.fromkeys(sources)), needs_all=True)


def settle(wanted: Sequence[Flow], budget: float) -> list[Values] | None:
    """The values of these flows, unless finding them moves more values than the budget."""
    readers = _readers(wanted)
    values: dict[Flow, Values] = {flow: set() for flow in readers}
    arriving: dict[Flow, Values] = {flow: copy(flow.start()) for flow in readers if flow.start}
    waiting = deque(arriving)
    while waiting and budget > 0:
        flow = waiting.popleft()
        known, new = values[flow], arriving.pop(flow)
        if known is None or (new is not None and not (new := new - known)):
            continue
        if new is None or len(known) + len(new) > flow.most:
            values[flow] = new = None
        else:
            known |= new
        for reader in (reader for reader in readers[flow] if values[reader] is not None):
            passed = _passed(new, flow, reader, values)
            budget -= LINK_COST + len(passed or ())
            if reader not in arriving and passed != set():
                arriving[reader] = set()
                waiting.append(reader)
            if passed is None:
                arriving[reader] = None
            elif (sent := arriving.get(reader)) is not None:
                sent |= passed
    return None if waiting else [values[flow] for flow in wanted]


def _passed(new: Values, source: Flow, reader: Flow, values: Mapping[Flow, Values]) -> Values:
    if not reader.needs_all:
        return reader.step(new) if reader.step else new
    each = (new if other is source else values[other] for other in reader.sources)
    limited = sorted((own for own in each if own is not None), key=len)
    return set.intersection(*limited) if limited else None


def _readers(wanted: Iterable[Flow]) -> dict[Flow, list[Flow]]:
    readers: defaultdict[Flow, list[Flow]] = defaultdict(list, {flow: [] for flow in wanted})
    waiting = list(readers)
    while waiting:
        flow = waiting.pop()
        for source in dict.fromkeys(flow.sources):
            if source not in readers:
                waiting.append(source)
            readers[source].append(flow)
    return readers
