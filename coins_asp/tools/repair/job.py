"""This job repairs one input: it validates, corrects, searches by group, and solves again."""

import sys
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from coins_translator import ntriples

from ...containers.archive import open_container
from ...containers.coins.documents import check_documents
from ...containers.coins.layout import sort_entries
from ...containers.sources import Sources
from ...engine.spellings import Spellings
from ...findings import ContainerFinding, Finding
from ...profiles import Profile
from ...rdf.dataset import FIRST_ID, Dataset
from ...runtime.clock import Clock
from ...validation import jobs
from ...validation.decode import library_terms
from ..tabling.facts import Triple
from ..tabling.tables import DEEPEST_CALLS
from ..tabling.values import Value, listed
from .alternatives import add_alternatives
from .checking import Checker, Verdict, blame, expected
from .context import Context
from .corrections import correct
from .describing import Describer
from .fixes import Fix, Place
from .groups import Group, Groups
from .outcome import Repair
from .rounds import unrolled
from .settings import Settings


def repair(
    clock: Clock, name: str, sources: Sources, profile: Profile, settings: Settings
) -> tuple[Repair, Iterable[Triple], Dataset]:
    """Also the triples of the repaired model, and the dataset that numbers their terms."""
    profile.refuse_semantics("repair")
    sys.setrecursionlimit(max(sys.getrecursionlimit(), DEEPEST_CALLS))  # Abduction recurses too.
    result, dataset = jobs.validate(clock, name, sources, profile)
    faults = [finding for finding in result.container if finding.severity == "violation"]
    clock.announce("looking for misspelt names")
    violations = [finding for finding in result.findings if finding.severity == "violation"]
    corrected = correct(Checker(clock, dataset, profile), profile, violations)
    checker = Checker(clock, corrected.dataset, profile)
    if not violations:
        describer = Describer(dataset, corrected, {})
        suspects = describer.suspects()
        result = replace(result, glossary=describer.glossary(result, profile))
        return Repair(result, file_faults=faults, suspects=suspects), checker.edited(()), dataset

    rules = unrolled(clock, corrected.dataset, profile)
    with clock.phase("translate", "indexing the triples"):
        context = Context(corrected.dataset, profile, rules, settings.may_supply)
        found = _by_place(corrected.violations, dataset, checker)
    before = Counter({place: len(findings) for place, findings in found.items()})
    inherent = _library_faults(found, context, checker)
    groups = Groups(context, time.monotonic() + settings.time_limit, clock.announce)
    groups.start(_faults({x: own for x, own in found.items() if x not in inherent}))
    fixed, verdict = _confirmed(groups, checker, before, is_changed=bool(corrected.made))
    groups.all.sort(key=lambda x: not (x.fix and x.fix.edits))
    clock.announce("searching for alternatives")
    has_all = add_alternatives(groups, settings.alternatives, checker, before)

    with clock.phase("decode", "naming the changes"):
        describer = Describer(
            dataset, corrected, {x: y for x, y in found.items() if x not in inherent}
        )
        described = [*describer.corrections(fixed.values()), *map(describer.group, groups.all)]
        suspects = describer.suspects()
        if verdict and result.is_container and isinstance(sources.model, Path):
            missing = {x.path: x for x in faults if x.check == "missing-document"}
            faults = [finding for finding in faults if finding not in missing.values()]
            now = _missing_documents(sources.model, verdict, dataset)
            faults += (missing.get(finding.path, finding) for finding in now)
        left = verdict.violations if verdict else before
        outcome = Repair(
            replace(result, glossary=describer.glossary(result, profile)),
            described,
            [finding for place in inherent if place in left for finding in found[place]],
            faults,
            (left - inherent).total(),
            not has_all,
            suspects,
        )
    return outcome, checker.edited(fixed.values()), dataset


def _by_place(
    findings: Sequence[Finding], dataset: Dataset, checker: Checker
) -> dict[Place, list[Finding]]:
    ids: dict[str, object] = {x: number for number, x in enumerate(dataset.terms.texts, FIRST_ID)}
    rules = {finding.rule: ids.get(ntriples.literal(finding.rule)) for finding in findings}
    if None in rules.values() or any(finding.focus[0] == '"' for finding in findings):
        # A user's rule may have a tag or a number where a finding shows a literal.
        spell = Spellings(dataset.terms).column
        for rule, focus in checker.after(()).violations:
            name, text = spell([listed(rule), listed(focus)])
            rules[ntriples.plain_text(name)], ids[text] = rule, focus
    places = defaultdict(list)
    for finding in findings:
        places[rules[finding.rule], ids[finding.focus]].append(finding)
    return dict(places)


def _faults(found: Mapping[Place, Sequence[Finding]]) -> dict[Value, frozenset[object]]:
    """For each focus, the rules that it breaks, each with its first detail, such as a property."""
    faults = defaultdict[Value, set[object]](set)
    for (rule, focus), findings in found.items():
        faults[focus].update((rule, *finding.values[:1]) for finding in findings)
    return {focus: frozenset(own) for focus, own in faults.items()}


def _library_faults(
    found: Mapping[Place, Sequence[Finding]], context: Context, checker: Checker
) -> Counter[Place]:
    """The violations on the library's own terms that are there without the model too."""
    suspects = {place: len(findings) for place, findings in found.items() if findings[0].in_library}
    if not suspects:
        return Counter()
    alone = checker.solve(x for x in checker.edited(()) if not context.space.can_remove(x))
    return Counter({x: count for x, count in suspects.items() if count <= alone.violations[x]})


def _confirmed(
    groups: Groups, checker: Checker, before: Counter[Place], *, is_changed: bool
) -> tuple[dict[Group, Fix], Verdict | None]:
    """Solve again until the engine finds no violation that the searches did not foresee."""
    while True:
        fixed = {group: group.fix for group in groups.all if group.fix}
        started = time.monotonic()
        edits = is_changed or any(fix.edits for fix in fixed.values())
        verdict = checker.after(fixed.values()) if edits else None
        groups.deadline += time.monotonic() - started
        surprises = (verdict.violations if verdict else before) - expected(before, fixed)
        if not surprises:
            return fixed, verdict
        groups.reconsider(blame(groups, fixed, surprises))


def _missing_documents(
    path: Path, verdict: Verdict, dataset: Dataset
) -> Iterator[ContainerFinding]:
    """A change can make or drop a reference to a document."""
    with open_container(path) as entries:
        present = sort_entries(entries).documents
    references, library = defaultdict(list), library_terms(dataset)
    for reference, file in sorted(map(Spellings(dataset.terms).column, verdict.documents)):
        if reference not in library:
            references[ntriples.plain_text(file)].append(reference)
    return (x for x in check_documents(present, references) if x.severity == "violation")
