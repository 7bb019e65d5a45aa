"""The two things that the engine does with an input: validate it, and infer from it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import attrgetter
from pathlib import Path

from coins_translator import ntriples

from .. import arrays
from ..containers.delivery import Delivery, read_delivery
from ..containers.documents import check_documents
from ..containers.sources import Sources
from ..engine.reasoner import Reasoner
from ..engine.signature import FINDINGS, INFERRED
from ..engine.spellings import Spellings
from ..errors import InputError, ProfileError
from ..findings import ContainerFinding, Finding, Result
from ..profiles import Profile
from ..rdf.dataset import Dataset
from ..runtime.clock import Clock
from .decode import decode_findings, in_order, library_terms
from .glossary import build_glossary

Triple = tuple[str, ...]


@dataclass(frozen=True)
class Closure:
    triples: list[Triple]
    prefixes: dict[str, str]
    findings: Sequence[ContainerFinding] = ()


def validate(clock: Clock, name: str, sources: Sources, profile: Profile) -> tuple[Result, Dataset]:
    delivery = read(clock, sources, profile)
    dataset = delivery.dataset
    if delivery.documents is None and not profile.has_checks:
        raise ProfileError("there is nothing to check: the profile has no checks. Add --rules.")
    if not dataset.model:
        return Result(
            name, None, delivery.findings, seconds=clock.phases, is_container=True
        ), dataset

    reasoner = Reasoner(clock, dataset, profile)
    if is_measured := bool(profile.constraints or profile.completeness):
        from ..rulesets.cstr import completeness

        answer = reasoner.ask(completeness.OUTPUTS, completeness.scopes(profile))
    else:
        answer = reasoner.ask(FINDINGS)
    on_window, prefixes = [], dict(profile.prefixes)
    if window := add_window(clock, sources, delivery):
        from ..rulesets.window.checking import PREFIXES, check_window

        on_window, prefixes = check_window(clock, window, profile.language), prefixes | PREFIXES
    delivery.findings += _checksums(clock, sources, delivery)
    with clock.phase("decode", "naming the findings"):
        foci = (answer.numbers(x, int(x != "document")) for x in FINDINGS.keys() - {"related"})
        spellings, library = Spellings(dataset.terms), library_terms(dataset, arrays.joined(foci))
        findings = decode_findings(answer, profile, spellings, library)
        if profile.shapes:
            from ..rulesets.shacl.results import without_idle

            findings, idle = without_idle(findings, profile.shapes)
            delivery.findings += idle
        measured = completeness.measure(answer, findings, dataset, profile) if is_measured else None
        delivery.findings += completeness.idle(measured, profile) if measured else ()
        findings = in_order([*findings, *on_window]) if on_window else findings
        referring = [row for row in spellings.rows(answer["document"]) if row[0] not in library]
        terms = {reference for reference, _ in referring}
        terms.update(map(attrgetter("focus"), findings))
        terms.update(chain.from_iterable(map(attrgetter("values"), findings)))
        terms.update(term for x in set(map(attrgetter("related"), findings)) for _, term in x)
        glossary = build_glossary(dataset, terms, prefixes, profile.language)
        references = defaultdict(list)
        for reference, path in sorted(referring):
            references[ntriples.plain_text(path)].append(glossary.names[reference])
        container = list(_in_light_of(findings, delivery, profile))
        if delivery.documents is not None:
            container += check_documents(delivery.documents, references)
    result = Result(name, None, container, findings, glossary, clock.phases, clock.steps)
    is_container = delivery.documents is not None
    return replace(result, is_container=is_container, completeness=measured), dataset


def add_window(clock: Clock, sources: Sources, delivery: Delivery) -> Dataset | None:
    """It is read last, so that it changes nothing in the numbering of the model and the library."""
    if delivery.has_window or sources.sent:
        from ..rulesets.window.checking import read_window

        delivery.dataset.window = read_window(clock, sources, delivery)
    return delivery.dataset.window


def _checksums(clock: Clock, sources: Sources, delivery: Delivery) -> list[ContainerFinding]:
    dataset, path = delivery.dataset, sources.model
    given = (file.pairs(dataset.terms, f"{ntriples.CBIM}checksumFile") for file in dataset.model)
    if not (delivery.documents and isinstance(path, Path) and any(x.subjects for x in given)):
        return []
    from .checksums import check_checksums

    return list(dict.fromkeys(check_checksums(clock, path, dataset)))


def _in_light_of(
    findings: Sequence[Finding], delivery: Delivery, profile: Profile
) -> Iterator[ContainerFinding]:
    """The findings on the files, with what they mean for the findings on the triples."""
    has_violations = any(finding.severity == "violation" for finding in findings)
    for finding in delivery.findings:
        if finding.check == "unresolved-import":
            effect = (
                "Its absence may be what causes some of the violations."
                if has_violations
                else "What it demands was not checked."
            )
            advice = "Add it to bim/repository/, or give its folder with --library."
            finding = replace(finding, message=f"{finding.message} {effect} {advice}")
        yield finding
    if delivery.is_own_library and has_violations and profile.manifest.forbids_axioms_in_model:
        message = (
            "No library was given, so the file serves as its own. This profile forbids axioms in "
            "a model: put classes and properties in a file of their own, and give it with --schema."
        )
        yield ContainerFinding("own-library", "info", delivery.dataset.model[0].name, message)


def infer(clock: Clock, sources: Sources, profile: Profile, include_stated: bool) -> Closure:
    delivery = read(clock, sources, profile)
    if not delivery.dataset.model:
        raise InputError("there is no model in bim/.")
    closure = infer_from(clock, delivery.dataset, profile, include_stated)
    return replace(closure, findings=delivery.findings)


def infer_from(clock: Clock, dataset: Dataset, profile: Profile, include_stated: bool) -> Closure:
    answer = Reasoner(clock, dataset, profile).ask(INFERRED)
    with clock.phase("decode", "sorting the triples"):
        spellings = Spellings(dataset.terms)
        triples = set(spellings.rows(answer["inferred"]))
        for document in dataset.documents if include_stated else ():
            triples.update(map(spellings.column, document.triples()))
        return Closure(sorted(filter(is_rdf, triples)), prefixes_of(dataset))


def is_rdf(triple: Triple) -> bool:
    """A rule can put a literal anywhere, but no RDF syntax can write that."""
    return triple[0][0] != '"' and triple[1][0] == "<"


def prefixes_of(dataset: Dataset) -> dict[str, str]:
    prefixes: dict[str, str] = {}
    for declared in (*(x.prefixes for x in dataset.documents), ntriples.PREFIXES):
        prefixes = declared | prefixes
    return prefixes


def read(clock: Clock, sources: Sources, profile: Profile) -> Delivery:
    with clock.phase("read", "reading") as step:
        delivery = read_delivery(
            replace(sources, reads_woa=profile.sparql.reads_woa), clock.announce
        )
        files = delivery.dataset.documents
        step.atoms = sum(len(x.subjects) for file in files for x in file.by_predicate.values())
    delivery.findings += profile.warnings
    if profile.constraints:
        from ..rulesets.cstr.data import prepare

        delivery.findings += prepare(delivery.dataset, profile)
    return delivery
