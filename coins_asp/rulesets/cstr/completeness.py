"""How much of an input satisfies the constraints, and with `--completeness` the other checks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence, Set
from itertools import chain

from coins_translator import ntriples
from coins_translator.language import Rule

from ...engine.answers import Answer
from ...engine.signature import FINDINGS
from ...engine.spellings import Spellings
from ...findings import Completeness, ContainerFinding, Finding, Share
from ...profiles import Profile
from ...profiles.built_in import rules_in
from ...profiles.profile import key_of
from ...rdf.dataset import Dataset

OUTPUTS = {**FINDINGS, "applies_to": 2}
_OWN_VERSIONS = {"rules/release-1.01.lp": "release-1.01.lp", "rules/strict/checks.lp": "strict.lp"}


def scopes(profile: Profile) -> list[Rule]:
    """The rules that say what the built-in checks of a profile apply to."""
    return [rule for own in _scopes(profile).values() for rule in own]


def _scopes(profile: Profile) -> dict[str, list[Rule]]:
    found = {}
    for name, check in profile.named_rules().items() if profile.completeness else ():
        if check.origin.file.startswith("rules/") and check.head.predicate.startswith("violation"):
            for file in filter(None, ("checks.lp", _OWN_VERSIONS.get(check.origin.file))):
                if own := [
                    x for x in rules_in(f"completeness/{file}") if key_of(x) == key_of(check)
                ]:
                    found[name] = own
    return found


def measure(
    answer: Answer, findings: Sequence[Finding], dataset: Dataset, profile: Profile
) -> Completeness:
    spellings, active = Spellings(dataset.terms), profile.named_rules()
    each = profile.constraints.each if profile.constraints else ()
    kinds: dict[str, str] = {x.name: x.kind for x in each if x.name in active}
    checks = dict.fromkeys(_scopes(profile), "check")
    by_key = {name.casefold(): name for name in checks} | {name: name for name in kinds}
    applying: dict[str, set[str]] = {name: set() for name in checks | kinds}
    rows = defaultdict(list)
    for rule, term in zip(*answer["applies_to"], strict=True):
        rows[rule].append(term)
    for rule, terms in rows.items():
        name = ntriples.plain_text(spellings[rule])
        if known := by_key.get(name) or by_key.get(name.casefold()):
            applying[known].update(spellings.column(terms))
    failing: dict[str, set[str]] = defaultdict(set)
    for finding in findings:
        if finding.severity == "violation" and (profile.completeness or finding.rule in kinds):
            failing[finding.rule].add(finding.focus)

    subjects = set(chain.from_iterable(document.subjects() for document in dataset.model))
    everything = set(map(dataset.terms.text, subjects)).union(*applying.values(), *failing.values())
    strict = (failing[name] for name, kind in kinds.items() if kind != "descriptive")
    return Completeness(
        _share(everything, set().union(*failing.values())),
        _share(everything, set().union(*strict)) if kinds else None,
        {name: _share(terms | failing[name], failing[name]) for name, terms in applying.items()},
    )


def _share(among: Set[str], failing: Set[str]) -> Share:
    return Share(len(among) - len(failing), len(among))


def idle(completeness: Completeness, profile: Profile) -> Iterator[ContainerFinding]:
    """A condition that nothing meets is often misspelt, or waits for inference."""
    names = defaultdict(list)
    for each in profile.constraints.each if profile.constraints else ():
        if each.kind != "inconsistency" and completeness.rules.get(each.name) == Share(0, 0):
            names[each.file].append(each.name)
    for file, own in names.items():
        message = f"These constraints apply to nothing in the model: {', '.join(own)}."
        yield ContainerFinding("idle-constraint", "warning", file, message)
