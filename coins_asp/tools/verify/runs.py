"""The runs of `verify` on one dataset, and their comparison."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from coins_translator import ntriples
from coins_translator.language import Atom, Rdf, Rule
from coins_translator.sparql.profile_file import ProfileFile

from ...engine.reasoner import Reasoner
from ...engine.signature import FINDINGS, INFERRED
from ...engine.spellings import Spellings
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...rulesets.sparql.profile_files import file_of, profile_from
from ...runtime.clock import Clock
from ...validation.decode import decode_findings
from .engines import Engine, make_engine, run_on
from .outcome import Difference, Outcome, differences
from .twin import FOCUS, is_support, queries_of

RUNS = ("hand-written rules", "translated queries")
_CONCLUDED = "concluded'"


@dataclass(frozen=True)
class Sides:
    """A profile as hand-written rules, if it has those, as SPARQL, and as translated SPARQL."""

    written: Profile | None
    queries: ProfileFile
    translated: Profile
    engine: str

    @classmethod
    def of(cls, profile: Profile, engine: str) -> "Sides":
        profile.refuse_semantics("verify")
        queries = queries_of(profile)
        if file_of(profile):
            return cls(None, queries, profile, engine)
        return cls(profile, queries, profile_from(queries, strict_sparql=True), engine)

    @property
    def rule_names(self) -> list[str]:
        entries = (entry for bundle in self.queries.bundles for entry in bundle.entries)
        return list(dict.fromkeys(x.reference for x in entries if not is_support(x.reference)))


@dataclass(frozen=True)
class Comparison:
    """Where the runs on one dataset differ, and how much they found."""

    differences: Sequence[Difference]
    runs: Sequence[str]
    triples: int
    violations: int
    fired: frozenset[str]


def compare(clock: Clock, dataset: Dataset, sides: Sides) -> Comparison:
    translated = _through_asp(RUNS[1], clock, dataset, sides.translated)
    found: list[Difference] = []
    runs = [translated.name]
    if sides.written:
        written = _through_asp(RUNS[0], clock, dataset, sides.written)
        pairs = sides.written.manifest.unordered
        found += differences(written.unordered(pairs), translated.unordered(pairs))
        runs.insert(0, written.name)

    engine = make_engine(sides.engine)
    on_engine = run_on(engine, sides.queries, dataset, clock)
    on_engine.triples = {x: rules for x, rules in on_engine.triples.items() if not is_support(x[1])}
    spell = _neutral_spelling(engine, dataset, sides.queries)
    found += differences(translated.respelt(spell), on_engine.respelt(spell))
    counts = len(translated.triples), translated.rows.total()
    return Comparison(found, [*runs, engine.name], *counts, frozenset(translated.fired))


def _neutral_spelling(
    engine: Engine, dataset: Dataset, queries: ProfileFile
) -> Callable[[str, str], str]:
    """Stated terms must match to the letter. What a run computes may be spelt in its own way.

    So may the result of MIN and MAX, which an engine finds by value.
    """
    documents = list(chain(*dataset.graphs.values()))
    stated = {
        dataset.terms.text(x) for each in documents for x in chain(each.subjects(), each.objects())
    }
    entries = (entry for bundle in queries.bundles for entry in bundle.entries)
    by_value = {x.reference for x in entries if re.search(r"(?i)\b(MIN|MAX)\s*\(", x.source.text)}

    def spell(rule: str, term: str) -> str:
        if term[0] == "<" or (term in stated and (term[0] == "_" or rule not in by_value)):
            return term
        return "_:" if term[0] == "_" else engine.respell(term)

    return spell


def _through_asp(name: str, clock: Clock, dataset: Dataset, profile: Profile) -> Outcome:
    inferring = [rule for rule in profile.rules if rule.head.predicate == "triple"]
    attributing = [_attributed(x) for x in (*inferring, *profile.round_rules) if x.origin.name]
    outputs = {**FINDINGS, **INFERRED, _CONCLUDED: 4}
    answer = Reasoner(clock, dataset, profile).ask(outputs, attributing)
    spellings = Spellings(dataset.terms)
    inferred = spellings.rows(answer["inferred"])
    outcome = Outcome(name, {triple: set() for triple in inferred if not is_support(triple[1])})
    for rule, *triple in spellings.rows(answer[_CONCLUDED]):
        outcome.triples.get(tuple(triple), set()).add(ntriples.plain_text(rule))
    for finding in decode_findings(answer, profile, spellings, set()):
        positions = profile.binding_positions(finding.rule, finding.names)
        is_row = finding.query or finding.rule in profile.manifest.bindings
        row = positions if is_row else {FOCUS: 0, **positions}
        if finding.severity == "violation":
            outcome.add_row(finding.rule, {key: finding.terms[at] for key, at in row.items()})
    return outcome


def _attributed(rule: Rule) -> Rule:
    """For a rule that infers a triple, one that says so under its name. A helper stays as it is."""
    if rule.head.predicate != "triple":
        return rule
    name = Rdf(ntriples.literal(rule.origin.name or ""))
    return replace(rule, head=Atom(_CONCLUDED, (name, *rule.head.arguments[1:])))
