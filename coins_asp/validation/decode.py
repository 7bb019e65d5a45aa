"""From the atoms of an answer set to findings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import compress

import numpy as np

from coins_translator import ntriples
from coins_translator.calls import UNBOUND
from coins_translator.language import Compound, Rdf, Rule, Variable
from coins_translator.translation import Check

from .. import arrays
from ..arrays import Ints
from ..engine.answers import Answer, Column, Part
from ..engine.signature import VERDICTS
from ..engine.spellings import Spellings
from ..findings import Finding, Severity
from ..profiles import Profile
from ..rdf.dataset import Dataset
from .collating import Kind, Table, collated

_SEVERITIES: dict[str, Severity | None] = {
    "violation_of": "violation",
    "other_violation": "violation",
    "warning": "warning",
    "related": None,
}


def library_terms(dataset: Dataset, among: Iterable[int] | None = None) -> set[str]:
    """The terms that the library describes and the model does not, or that only it mentions."""
    known = dataset.terms.numbers()
    ids = arrays.distinct(arrays.ints(known if among is None else among))
    ids = ids[(ids >= known.start) & (ids < known.stop)]

    def found(graph: str, side: int) -> arrays.Flags:
        each = (x[side] for file in dataset.graphs[graph] for x in file.by_predicate.values())
        return arrays.are_among(ids, arrays.joined(each))

    is_own = found("library", 0) | found("library", 1) & ~found("model", 1)
    return set(dataset.terms.each(ids[is_own & ~found("model", 0)]))


def decode_findings(
    answer: Answer, profile: Profile, spellings: Spellings, library: Set[str]
) -> list[Finding]:
    """In the order of a report."""
    tables = list(_tables(answer, profile, spellings))
    findings = collated(tables, spellings.terms, library) if tables else []
    for each in profile.rule_sets:
        findings = each.decode(findings)
    return findings


def _tables(answer: Answer, profile: Profile, spellings: Spellings) -> Iterator[Table]:
    known_names = binding_names(profile.rules)

    def table(predicate: str, part: Part) -> Table:
        def spelt(column: Column) -> Ints | Sequence[str]:
            is_plain = isinstance(column, np.ndarray)
            return column if is_plain else spellings.column(list(part.values(column)))

        check, focus, details, *more = part.columns
        (term,) = spellings.column([next(iter(part.values(check)))])
        values = details[1:] if isinstance(details, list) else [details]
        query, names = "", known_names.get((term, len(values))) or _distinct([None] * len(values))
        if predicate == "other_violation" and (row := _result_row(details, profile.own.checks)):
            query, names, values = row
        rule, severity = ntriples.plain_text(term), _SEVERITIES[predicate]
        kind = Kind(severity, rule, names, query) if severity else None
        role = str(more[0]) if predicate == "related" else "restriction" if more else None
        other = spelt(more[-1]) if more else None
        return Table(rule, [spelt(focus), *map(spelt, values)], kind, role, other)

    for predicate in _SEVERITIES:
        for part in answer.parts.get(predicate, ()):
            yield from (table(predicate, each) for each in _by_rule(part))


def _by_rule(part: Part) -> Iterable[Part]:
    def numbers(column: Column) -> list[Ints]:
        if isinstance(column, list):
            return [x for inner in column for x in numbers(inner)]
        return [] if isinstance(column, str) else [column]

    varying = [x for x in numbers(part.columns[0]) if x.min() != x.max()]
    return map(part.at, arrays.groups(*varying)) if varying else [part]


def _result_row(
    details: Column, checks: Mapping[str, Check]
) -> tuple[str, tuple[str, ...], list[Column]] | None:
    """For the rows of a SPARQL query: its key, the variables that are bound, and their values."""
    query, *row = details if isinstance(details, list) else [details]
    if not isinstance(query, str) or query not in checks:
        return None
    is_bound = [not isinstance(x, str) or x != UNBOUND.name for x in row]
    names = tuple(compress(checks[query].variables, is_bound))
    return query, names, list(compress(row, is_bound))[: len(names)]


def binding_names(rules: Iterable[Rule]) -> dict[tuple[str, int], tuple[str, ...]]:
    """A detail is named after its variable in the head, if all rules of the check agree on one."""
    heads = defaultdict(list)
    for head in (rule.head for rule in rules if rule.head.predicate in VERDICTS):
        name, _, details = head.arguments[:3]
        terms = details.arguments if isinstance(details, Compound) else (details,)
        if isinstance(name, Rdf):
            heads[name.text, len(terms)].append(terms)

    def agreed(terms: Sequence[object]) -> str | None:
        names = {term.name for term in terms if isinstance(term, Variable)}
        name = names.pop() if len(names) == 1 else "_"
        return None if name.startswith("_") else name[0].lower() + name[1:]

    return {
        key: _distinct([agreed(terms) for terms in zip(*tuples, strict=True)])
        for key, tuples in heads.items()
    }


def _distinct(names: Sequence[str | None]) -> tuple[str, ...]:
    return tuple(
        name if name and name not in names[:position] else f"detail_{position + 1}"
        for position, name in enumerate(names)
    )
