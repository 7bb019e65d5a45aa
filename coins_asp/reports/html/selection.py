"""Which findings go on a page, so that it opens quickly however many there are."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import TypeVar

from ...findings import Finding, Glossary
from ..overview import Parts, by_cause, by_frequency, by_object, causes_within
from ..wording import Wording

T = TypeVar("T")

MOST_CAUSES = 1000
"""For each part of the page. Past that, a rule still shows its most frequent one."""
MOST_CASES = 10_000
MOST_PROOFS = 1000
MOST_BY_OBJECT = 6000
"""The cases in the view by object, which the parts of the page share."""
MOST_OF_OBJECT = 50


@dataclass(frozen=True)
class Cause:
    rule: str
    count: int
    shown: Sequence[Finding]


@dataclass(frozen=True)
class Part:
    causes: Sequence[Cause]
    """The most frequent first."""
    left_out: Sequence[int]
    """The number of cases of each further cause."""


def select(parts: Parts, wording: Wording) -> dict[str, Part]:
    """Each cause gets the same room, and what the rare ones do not need goes to the others."""
    split = {name: _most_frequent(findings, wording) for name, findings in parts.items()}
    most = _share([len(group) for kept, _ in split.values() for group in kept], MOST_CASES)
    return {
        name: Part([Cause(group[0].rule, len(group), group[:most]) for group in kept], rest)
        for name, (kept, rest) in split.items()
        if kept
    }


@dataclass(frozen=True)
class Object:
    node: str
    count: int
    shown: Sequence[Finding]


def select_objects(
    parts: Parts, glossary: Glossary, wording: Wording
) -> dict[str, tuple[list[Object], list[int]]]:
    """For each part, the most faulted objects, and the number of cases of each further one."""
    share, selected = _share([len(x) for x in parts.values()], MOST_BY_OBJECT), {}
    for name, findings in parts.items():
        room, kept, rest = share, [], []
        for node, own in by_object(findings, glossary).items():
            if room > 0:
                shown = list(chain(*causes_within(own, MOST_OF_OBJECT, wording).values()))
                kept.append(Object(node, len(own), shown))
                room -= len(shown)
            else:
                rest.append(len(own))
        if kept:
            selected[name] = kept, rest
    return selected


def to_prove(parts: Mapping[str, Part]) -> list[Finding]:
    """The first case of every cause, then the second, and so on."""
    causes = _in_turn(part.causes for part in parts.values())
    return list(islice(_in_turn(cause.shown for cause in causes), MOST_PROOFS))


def _in_turn(lists: Iterable[Sequence[T]]) -> Iterator[T]:
    return filter(None, chain.from_iterable(zip_longest(*lists)))


def _most_frequent(
    findings: Sequence[Finding], wording: Wording
) -> tuple[list[list[Finding]], list[int]]:
    def groups() -> Iterator[list[Finding]]:
        for same_rule in by_frequency(findings, lambda finding: finding.rule).values():
            yield from by_cause(same_rule, wording).values()

    kept: list[list[Finding]] = []
    rest, rules = [], set()
    for group in sorted(groups(), key=len, reverse=True):
        if len(kept) < MOST_CAUSES or group[0].rule not in rules:
            kept.append(group)
            rules.add(group[0].rule)
        else:
            rest.append(len(group))
    return kept, rest


def _share(sizes: Sequence[int], whole: int) -> int:
    room = whole
    for done, size in enumerate(sorted(sizes)):
        if size > (share := room // (len(sizes) - done)):
            return max(share, 1)
        room -= size
    return whole
