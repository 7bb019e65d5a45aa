"""How much of an input satisfies the constraints, and with `--completeness` the other checks."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

from coins_translator import ntriples
from coins_translator.language import Rule

from ...engine.spellings import Spellings
from ...findings import Completeness, ContainerFinding, Share
from ...messages import Message
from ...profiles.built_in import rules_in
from ...profiles.manifest import key_of
from ...profiles.profile import Profile, RuleSet, Run


class Demand(NamedTuple):
    """A check of the user's whose rules say, by `applies_to`, what it applies to."""

    name: str
    kind: str
    """Prescriptive, descriptive or inconsistency."""
    file: str


def measured(
    profile: Profile, demands: Sequence[Demand] = (), every_check: bool = False
) -> Profile:
    """The profile, with the completeness of these demands or of every check measured too."""
    old = profile.rule_set(Measure) or Measure()
    new = Measure((*old.demands, *demands), old.every_check or every_check)
    return replace(profile, rule_sets=(*(x for x in profile.rule_sets if x is not old), new))


@dataclass(frozen=True)
class Measure(RuleSet):
    """The rules that say what checks apply to, and the shares that follow from them."""

    demands: Sequence[Demand] = ()
    every_check: bool = False

    def question(self, profile: Profile) -> tuple[Mapping[str, int], Sequence[Rule]]:
        return {"applies_to": 2}, list(chain(*self._scopes(profile).values()))

    def review(self, run: Run) -> None:
        run.completeness = self._measure(run)
        run.delivery.findings += self._idle(run.completeness)

    def _scopes(self, profile: Profile) -> dict[str, list[Rule]]:
        """By built-in check, the rules that say what it applies to."""
        found, built_in = {}, set(profile.built_in)
        for name, check in profile.named_rules().items() if self.every_check else ():
            if check in built_in and check.head.predicate in ("violation", "violation_of"):
                for file in ("completeness/checks.lp", *profile.manifest.scope_files):
                    if own := [x for x in rules_in(file) if key_of(x) == key_of(check)]:
                        found[name] = own
        return found

    def _measure(self, run: Run) -> Completeness:
        dataset, active = run.delivery.dataset, run.profile.named_rules()
        spellings = Spellings(dataset.terms)
        kinds = {x.name: x.kind for x in self.demands if x.name in active}
        checks = dict.fromkeys(self._scopes(run.profile), "check")
        by_key = {name.casefold(): name for name in checks} | {name: name for name in kinds}
        applying: dict[str, set[str]] = {name: set() for name in checks | kinds}
        rows = defaultdict(list)
        for rule, term in zip(*run.answer["applies_to"], strict=True):
            rows[rule].append(term)
        for rule, terms in rows.items():
            name = ntriples.plain_text(spellings[rule])
            if known := by_key.get(name) or by_key.get(name.casefold()):
                applying[known].update(spellings.column(terms))
        failing: dict[str, set[str]] = defaultdict(set)
        for finding in run.findings:
            if finding.severity == "violation" and (self.every_check or finding.rule in kinds):
                failing[finding.rule].add(finding.focus)

        subjects = set(chain.from_iterable(document.subjects() for document in dataset.model))
        everything = set(map(dataset.terms.text, subjects))
        everything = everything.union(*applying.values(), *failing.values())
        strict = (failing[name] for name, kind in kinds.items() if kind != "descriptive")
        return Completeness(
            _share(everything, set().union(*failing.values())),
            _share(everything, set().union(*strict)) if kinds else None,
            {
                name: _share(terms | failing[name], failing[name])
                for name, terms in applying.items()
            },
        )

    def _idle(self, completeness: Completeness) -> Iterator[ContainerFinding]:
        """A condition that nothing meets is often misspelt, or waits for inference."""
        names = defaultdict(list)
        for each in self.demands:
            if each.kind != "inconsistency" and completeness.rules.get(each.name) == Share(0, 0):
                names[each.file].append(each.name)
        for file, own in names.items():
            message = Message("profile.constraints.idle", names=own)
            yield ContainerFinding("idle-constraint", "warning", file, message)


def _share(among: Set[str], failing: Set[str]) -> Share:
    return Share(len(among) - len(failing), len(among))
