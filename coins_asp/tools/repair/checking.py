"""The checker has the engine solve the whole changed model again, for every suggestion."""

import gc
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from ...engine.reasoner import Reasoner
from ...engine.signature import FINDINGS
from ...engine.spellings import Spellings
from ...findings import Finding
from ...profiles import Profile
from ...rdf.dataset import Dataset, Document
from ...runtime.clock import Clock
from ...validation.decode import decode_findings, library_terms
from ..tabling.budget import OutOfTimeError
from ..tabling.facts import Index, Triple
from ..tabling.values import Value
from .changes import ADD, Change
from .context import VIOLATION
from .fixes import Fix, Place
from .grounding import Grounding, Trace
from .groups import Group, Groups
from .optimiser import Optimiser


class Verdict(NamedTuple):
    violations: Counter[Place]
    documents: Sequence[tuple[Value, Value]]
    """Each document reference, with the path that it gives."""


class Checker:
    def __init__(self, clock: Clock, dataset: Dataset, profile: Profile) -> None:
        self._clock, self.dataset, self._profile = clock, dataset, profile

    def with_model(self, triples: Iterable[Triple]) -> Dataset:
        """With these triples as the model. A file that is its own library is replaced there too."""
        old = self.dataset
        model = Document(old.model[0].name, old.terms, chain.from_iterable(triples), {})
        library = [model if document in old.model else document for document in old.library]
        return replace(old, model=[model], library=library)

    def violations(self, dataset: Dataset) -> list[Finding]:
        answer = Reasoner(self._clock, dataset, self._profile).ask(FINDINGS)
        found = decode_findings(
            answer, self._profile, Spellings(dataset.terms), library_terms(dataset)
        )
        return [finding for finding in found if finding.severity == "violation"]

    def solve(self, triples: Iterable[Triple]) -> Verdict:
        reasoner = Reasoner(self._clock, self.with_model(triples), self._profile)
        answer = reasoner.ask({VIOLATION: 3, "document": 2})
        gc.collect()
        rules, foci = (map(_value, column) for column in answer[VIOLATION][:2])
        documents = list(zip(*answer["document"], strict=True))
        return Verdict(Counter(zip(rules, foci, strict=True)), documents)

    def after(self, fixes: Iterable[Fix]) -> Verdict:
        return self.solve(self.edited(fixes))

    def edited(self, fixes: Iterable[Fix]) -> Iterator[Triple]:
        fixes = list(fixes)
        removed = {triple for fix in fixes for triple in fix.removed}
        stated = Index(self.dataset.model).triples()
        added = (triple for fix in fixes for triple in fix.added)
        return iter(dict.fromkeys(chain((x for x in stated if x not in removed), added)))


def expected(before: Counter[Place], fixed: Mapping[Group, Fix]) -> Counter[Place]:
    """The violations that should be left."""
    foci = {focus for group in fixed for focus in group.foci}
    left = Counter({place: count for place, count in before.items() if place[1] not in foci})
    left.update(place for fix in fixed.values() for place in fix.remaining)
    return left


def blame(
    searches: Groups, fixed: Mapping[Group, Fix], surprises: Iterable[Place]
) -> Iterator[tuple[list[Group], Value]]:
    """For violations that no search foresaw: the groups whose changes matter, and the focus.

    Once time is up, those that change something next to the focus are taken to matter.
    """
    authors: defaultdict[Change, list[Group]] = defaultdict(list)
    for group, fix in fixed.items():
        for change in fix.edits:
            authors[change].append(group)
    added = [change for change in authors if change.action == ADD]
    owners = {focus: group for group in fixed for focus in group.foci}
    model = searches.context.space.model

    def behind(rule: Value, focus: Value) -> list[Change]:
        tables = Grounding(searches.context, added, Trace(), searches.deadline)
        ground = tables.ground
        atoms = [body[0] for body in tables.ask(VIOLATION, (rule, focus, None)).values() if body]
        made = {atom for atom, change in ground.changes.items() if change in authors}
        true = Optimiser(ground, atoms).outcome(made)
        below = ground.below(atom for atom in atoms if atom in true)
        return [ground.changes[abs(x)] for x in below if abs(x) in made]

    def around(focus: Value) -> list[Change]:
        links = *model.matching((focus, None, None)), *model.matching((None, None, focus))
        return [
            x for term in (focus, *(y for link in links for y in link[::2])) for x in about[term]
        ]

    about = defaultdict(list)
    for change in authors:
        about[change.what[0]].append(change)
    for rule, focus in surprises:
        try:
            changes = behind(rule, focus) if time.monotonic() < searches.deadline else around(focus)
        except OutOfTimeError:
            changes = around(focus)
        groups = [group for change in changes for group in authors[change]]
        groups += [owners[focus]] if focus in owners else []
        yield list(dict.fromkeys(groups or fixed)), focus


def _value(value: Any) -> Value:
    return tuple(map(_value, value)) if isinstance(value, list) else value
