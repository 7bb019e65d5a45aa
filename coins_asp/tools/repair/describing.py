"""The description of what the searches found: from ids to the outcome, in terms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from ...findings import Finding, Glossary, Result
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...validation.glossary import build_glossary
from ..tabling.facts import Index
from ..tabling.values import Value
from . import groups, outcome
from .corrections import Corrected
from .fixes import Fix, Need, Place
from .outcome import Correction, Suggestion, Supply


class Describer:
    def __init__(
        self, dataset: Dataset, corrected: Corrected, found: Mapping[Place, Sequence[Finding]]
    ) -> None:
        self._dataset, self._corrected, self._found = dataset, corrected, found
        self._stated = Index(dataset.model)
        self._originals = {x: old for old, new in corrected.restated.items() for x in new}
        self._places: defaultdict[Value, list[Place]] = defaultdict(list)
        for place in found:
            self._places[place[1]].append(place)
        self._used: set[str] = set()

    def corrections(self, fixes: Iterable[Fix]) -> Iterator[outcome.Group]:
        """What a later group would remove again is not added."""
        undone = {triple for fix in fixes for triple in fix.removed}
        for each in self._corrected.made:
            new = (
                x
                for triple in sorted(each.triples, key=self._terms)
                for x in self._corrected.restated[triple]
            )
            added = [
                self._terms(x) for x in new if x not in undone and not self._stated.matching(x)
            ]
            suggestion = Suggestion(sorted(map(self._terms, each.triples)), added, [], [], True)
            named = self._correction(each.kind, each.written, each.meant)
            yield outcome.Group(each.mends, suggestion, [], None, [], named)

    def suspects(self) -> list[Correction]:
        return [self._correction(*each[:3]) for each in self._corrected.suspects]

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
        for finding in self._corrected.violations if self._corrected.made else ():
            self._used.update(finding.terms, (term for _, term in finding.related))
        if self._used <= result.glossary.names.keys():
            return result.glossary
        wanted = self._used.union(result.glossary.names)
        return build_glossary(
            self._dataset, wanted, profile.prefixes, profile.language, result.glossary.places
        )

    def _correction(self, kind: str, written: int, meant: Sequence[int]) -> Correction:
        return Correction(kind, self._term(written), self._terms(meant))

    def _findings(self, places: Iterable[Place]) -> list[Finding]:
        return list(chain.from_iterable(self._found[place] for place in places))

    def _suggestion(self, fix: Fix, best: Fix) -> Suggestion:
        removed = {self._originals.get(x, x) for x in fix.removed} if fix is best else fix.removed
        return Suggestion(
            sorted(map(self._terms, removed)),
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
