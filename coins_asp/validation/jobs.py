"""The jobs on one input: validating it, and inferring from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain
from operator import attrgetter

from coins_translator import ntriples
from coins_translator.language import Rule

from .. import arrays
from ..containers.delivery import Delivery, read_delivery
from ..containers.sources import Sources
from ..engine.reasoner import Reasoner
from ..engine.signature import FINDINGS, INFERRED
from ..engine.spellings import Spellings
from ..errors import ProfileError
from ..findings import ContainerFinding, Finding, Result, in_order
from ..profiles.profile import Outcome, Profile, Run
from ..rdf.dataset import Dataset
from ..runtime.clock import Clock
from .decode import decode_findings, library_terms
from .glossary import build_glossary

Triple = tuple[str, ...]


@dataclass(frozen=True)
class Closure:
    triples: list[Triple]
    prefixes: dict[str, str]
    findings: Sequence[ContainerFinding] = ()


def validate(clock: Clock, name: str, sources: Sources, profile: Profile) -> tuple[Result, Dataset]:
    result, dataset = _evaluate(clock, name, sources, profile)
    for each in profile.rule_sets:
        result = each.conclude(Outcome(clock, sources, profile, dataset, result))
    return result, dataset


def _evaluate(
    clock: Clock, name: str, sources: Sources, profile: Profile
) -> tuple[Result, Dataset]:
    delivery = read(clock, sources, profile)
    dataset = delivery.dataset
    if not delivery.is_container and not profile.has_checks:
        raise ProfileError("there is nothing to check: the profile has no checks. Add --rules.")
    if not dataset.model:
        return Result(
            name, None, delivery.findings, seconds=clock.phases, is_container=True
        ), dataset

    outputs, more = dict(FINDINGS), list[Rule]()
    for wanted, rules in (each.question(profile) for each in profile.rule_sets):
        outputs |= wanted
        more += rules
    answer = Reasoner(clock, dataset, profile).ask(outputs, more)
    beside, prefixes = list[Finding](), dict(profile.prefixes)
    for data, companion in add_companions(clock, sources, delivery, profile):
        found = Reasoner(clock, data, companion).ask(FINDINGS)
        beside += decode_findings(found, companion, Spellings(data.terms), set())
        prefixes |= companion.prefixes
    with clock.phase("decode", "naming the findings"):
        foci = (answer.numbers(x, 1) for x in FINDINGS.keys() - {"related"})
        library = library_terms(dataset, arrays.joined(foci))
        findings = decode_findings(answer, profile, Spellings(dataset.terms), library)
    run = Run(clock, sources, profile, delivery, answer, findings)
    for each in profile.rule_sets:
        each.review(run)
    with clock.phase("decode", "naming the findings"):
        findings = in_order([*run.findings, *beside]) if beside else run.findings
        nodes = set(map(attrgetter("focus"), findings))
        terms = _details_of(findings) | nodes
        glossary = build_glossary(dataset, terms, prefixes, profile.language, nodes)
    result = Result(name, None, delivery.findings, findings, glossary, clock.phases, clock.steps)
    return replace(
        result,
        is_container=delivery.is_container,
        left_to_rules=delivery.left_to_rules,
        completeness=run.completeness,
        has_gaps=run.has_gaps,
    ), dataset


def add_companions(
    clock: Clock, sources: Sources, delivery: Delivery, profile: Profile
) -> list[tuple[Dataset, Profile]]:
    """Their data is read last, so that it changes nothing in the numbering of the other terms."""
    for each in profile.rule_sets:
        each.add_companion(clock, sources, delivery)
    return profile.companions(delivery.dataset)


def _details_of(findings: Sequence[Finding]) -> set[str]:
    terms = set(chain.from_iterable(map(attrgetter("values"), findings)))
    terms.update(term for x in set(map(attrgetter("related"), findings)) for _, term in x)
    return terms


def infer(clock: Clock, sources: Sources, profile: Profile, include_stated: bool) -> Closure:
    delivery = read(clock, sources, profile).with_model()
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


def is_rdf(triple: Sequence[str]) -> bool:
    """A rule can put a literal anywhere, but no RDF syntax can write that."""
    return triple[0][0] != '"' and triple[1][0] == "<"


def prefixes_of(dataset: Dataset) -> dict[str, str]:
    prefixes: dict[str, str] = {}
    for declared in (*(x.prefixes for x in dataset.documents), ntriples.PREFIXES):
        prefixes = declared | prefixes
    return prefixes


def read(clock: Clock, sources: Sources, profile: Profile) -> Delivery:
    with clock.phase("read", "reading") as step:
        delivery = read_delivery(replace(sources, reads_woa=profile.own.reads_woa), clock.announce)
        files = delivery.dataset.documents
        step.atoms = sum(len(x.subjects) for file in files for x in file.by_predicate.values())
    delivery.findings += profile.warnings
    for each in profile.rule_sets:
        each.prepare(delivery, profile)
    return delivery
