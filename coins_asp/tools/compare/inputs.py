"""`compare` on an input."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain

from coins_translator.sparql.forms import FOCUS_NAMES

from ...containers.sources import Sources
from ...engine.spellings import Spellings
from ...findings import Finding
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...reports.wording import Wording
from ...rulesets.semantics import UNDEFINED, marked
from ...runtime.clock import Clock
from ...validation.glossary import build_glossary
from ...validation.jobs import is_rdf, read
from ..search.programs import checks_of, prepared
from .comparison import Comparison
from .results import BOTH, MOST_SHOWN, Cause, Contrast, Side, groups_of
from .runs import Run, Triple
from .sides import Pair
from .tracing import Surplus, trace_triples, trace_violations


def compare_input(clock: Clock, name: str, sources: Sources, pair: Pair) -> Comparison:
    reader = max(pair.profiles, key=lambda x: x.own.reads_woa)
    delivery = read(clock, sources, replace(reader, rule_sets=())).with_model()
    own = {x for profile in pair.profiles for x in profile.warnings}
    warnings = [x for x in delivery.findings if x not in own and x.severity != "info"]
    found = compare_dataset(clock, delivery.dataset, pair)
    return replace(found, input=name, _warnings=[*warnings, *found._warnings])


def compare_dataset(clock: Clock, dataset: Dataset, pair: Pair) -> Comparison:
    """Narrowed to some checks, it lists their violations and no triples."""
    deliveries = [prepared(dataset, profile) for profile in pair.profiles]
    runs = [Run(clock, x.dataset, own) for x, own in zip(deliveries, pair.profiles, strict=True)]
    found = [
        [x for x in run.violations if not pair.checks or x.rule in pair.checks] for run in runs
    ]
    rows = _Rows(pair.profiles, found)
    keyed = [{rows.key(n, x): x for x in reversed(own)} for n, own in enumerate(found)]
    only = [{k: x for k, x in keyed[n].items() if k not in keyed[1 - n]} for n in (0, 1)]
    surpluses = [Surplus(), Surplus()]
    own = [runs[n].triples - runs[1 - n].triples for n in (0, 1)]
    if any(only) or not pair.checks:
        surpluses = [trace_triples(BOTH[n], runs[n], own[n]) for n in (0, 1)]

    causes = _causes(runs, only, rows, surpluses)
    undefined = [
        {rows.key(n, x): x for x in run.undefined if not pair.checks or x.rule in pair.checks}
        for n, run in enumerate(runs)
    ]
    for n in (0, 1):
        only[n] |= {
            (k, UNDEFINED): marked(x) for k, x in undefined[n].items() if k not in undefined[1 - n]
        }
    is_traced = not any(run.is_searched("violation") for run in runs)
    differences: list[Contrast] = []
    spellings = Spellings(dataset.terms)
    for n, side in enumerate(BOTH):
        wording = _wording(dataset, pair.profiles[n], only[n].values())
        for key, finding in sorted(only[n].items(), key=lambda x: x[1]):
            due = tuple(causes.get(key) or [Cause(side, finding.rule)] * is_traced)
            about = finding.rule, rows.bindings(n, finding), wording.message(finding)
            differences.append(Contrast("violation", side, due, (finding.focus,), *about))
    for n, side in () if pair.checks else enumerate(BOTH):
        differences += sorted(_triples(side, own[n], surpluses[n], spellings))

    shown = (x for group in groups_of(differences) for x in group[:MOST_SHOWN])
    terms = {term for contrast in shown for term in contrast.terms}
    return Comparison(
        pair.titles,
        differences=differences,
        triples={
            side: sum(is_rdf(spellings.column(x)) for x in run.triples)
            for side, run in zip(BOTH, runs, strict=True)
        },
        violations=dict(zip(BOTH, map(len, found), strict=True)),
        by_focus=rows.by_focus,
        checks=pair.checks,
        _names=build_glossary(dataset, terms, pair.prefixes).names,
        _warnings=list(dict.fromkeys(x for own in deliveries for x in own.findings)),
    )


class _Rows:
    """When two violations are the same: by their bindings, if both sides name those alike."""

    def __init__(self, profiles: Sequence[Profile], found: Sequence[Sequence[Finding]]) -> None:
        self._positions = [cache(profile.binding_positions) for profile in profiles]
        self._unordered = {
            rule.casefold(): pair for x in profiles for rule, pair in x.manifest.unordered.items()
        }
        names: list[defaultdict[str, set[str]]] = [defaultdict(set), defaultdict(set)]
        kinds = [{(x.rule, x.names): x for x in own}.values() for own in found]
        for n, findings in enumerate(kinds):
            for finding in findings:
                names[n][finding.rule.casefold()].update(self._row(n, finding))
        self._coarse = {x for x in names[0].keys() & names[1].keys() if names[0][x] != names[1][x]}
        self.by_focus = sorted({x.rule for x in kinds[0] if x.rule.casefold() in self._coarse})

    def bindings(self, number: int, finding: Finding) -> dict[str, str]:
        positions = self._positions[number](finding.rule, finding.names)
        return {name: finding.terms[position] for name, position in positions.items()}

    def key(self, number: int, finding: Finding) -> Hashable:
        if (rule := finding.rule.casefold()) in self._coarse:
            return rule, finding.focus
        row = self._row(number, finding)
        pair = [name for name in self._unordered.get(rule, ()) if name in row]
        row.update(zip(pair, sorted(row[name] for name in pair), strict=True))
        return rule, finding.focus, *sorted(row.items())

    def _row(self, number: int, finding: Finding) -> dict[str, str]:
        """A query's row has the focus among its bindings."""
        row = self.bindings(number, finding)
        focus = next((name for name in FOCUS_NAMES if name in row), None)
        return {name: x for name, x in row.items() if name != focus or x != finding.focus}


def _causes(
    runs: Sequence[Run],
    only: Sequence[Mapping[Hashable, Finding]],
    rows: _Rows,
    surpluses: Sequence[Surplus],
) -> dict[Hashable, list[Cause]]:
    """The side that gives a violation is tried first. Its check may be blind to the cause."""
    causes: dict[Hashable, list[Cause]] = {}
    common = {name.casefold() for name in runs[1].own_names(checks_of(runs[0].profile))}
    for giver, n in ((0, 0), (0, 1), (1, 1), (1, 0)):
        left = {key: x.rule for key, x in only[giver].items() if key not in causes}
        if checks := {key: rule for key, rule in left.items() if rule.casefold() in common}:
            both = surpluses[n], surpluses[1 - n]
            causes |= trace_violations(BOTH[n], runs[n], checks, partial(rows.key, n), both)
    return causes


def _wording(dataset: Dataset, profile: Profile, findings: Collection[Finding]) -> Wording:
    terms = set(chain.from_iterable(finding.terms for finding in findings))
    terms.update(term for finding in findings for _, term in finding.related)
    return Wording(profile, build_glossary(dataset, terms, profile.prefixes, profile.language))


def _triples(
    side: Side, own: Collection[Triple], surplus: Surplus, spellings: Spellings
) -> Iterator[Contrast]:
    causes: defaultdict[Triple, tuple[Cause, ...]] = defaultdict(tuple)
    for cause, triples in sorted(surplus.by_cause.items()):
        for triple in triples:
            causes[triple] += (cause,)
    for triple in own:
        if is_rdf(terms := spellings.column(triple)):
            yield Contrast("triple", side, causes[triple], terms)
