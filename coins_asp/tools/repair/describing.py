"""From what the searches found, in ids, to the outcome, in terms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

from ...findings import Finding, Glossary, Result
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...validation.glossary import build_glossary
from ..tabling.values import Value
from . import groups, outcome
from .fixes import Fix, Need, Place
from .outcome import Suggestion, Supply


class Describer:
    def __init__(self, dataset: Dataset, found: Mapping[Place, Sequence[Finding]]) -> None:
        self._dataset, self._found = dataset, found
        self._places: defaultdict[Value, list[Place]] = defaultdict(list)
        for place in found:
            self._places[place[1]].append(place)
        self._used: set[str] = set()

    def group(self, group: groups.Group) -> outcome.Group:
        places = [place for focus in group.foci for place in self._places[focus]]
        left = set(best.unmended) if (best := group.fix) else set()
        return outcome.Group(
            self._findings(places),
            self._suggestion(best, best) if best and any(best.changes) else None,
            [self._suggestion(fix, best or fix) for fix in group.alternatives],
            group.doubt,
            self._findings(place for place in places if place in left),
        )

    def glossary(self, result: Result, profile: Profile) -> Glossary:
        """For the findings, and for all that has been described."""
        if self._used <= result.glossary.names.keys():
            return result.glossary
        wanted = self._used.union(result.glossary.names)
        return build_glossary(self._dataset, wanted, profile.prefixes, profile.language)

    def _findings(self, places: Iterable[Place]) -> list[Finding]:
        return list(chain.from_iterable(self._found[place] for place in places))

    def _suggestion(self, fix: Fix, best: Fix) -> Suggestion:
        return Suggestion(
            sorted(map(self._terms, fix.removed)),
            sorted(map(self._terms, fix.added)),
            sorted((self._supply(*x) for x in Counter(fix.needs).items()), key=str),
            sorted(self._terms(fix.deleted)),
            fix.size <= best.size,
        )

    def _supply(self, need: Need, times: int) -> Supply:
        subject, value = (None if x is None else self._term(x) for x in (need.subject, need.value))
        types, options = (tuple(sorted(self._terms(x))) for x in (need.types, need.options))
        return Supply(subject, self._term(need.predicate), value, times, types, options)

    def _terms(self, numbers: Iterable[int]) -> tuple[str, ...]:
        return tuple(map(self._term, numbers))

    def _term(self, number: int) -> str:
        self._used.add(text := self._dataset.terms.text(number))
        return text
