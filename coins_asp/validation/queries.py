"""Answering a SPARQL query."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from coins_translator.calls import UNBOUND
from coins_translator.errors import RuleError
from coins_translator.language import Atom, Origin, Rdf, Rule, Tag
from coins_translator.rewriting import Names
from coins_translator.sparql import forms
from coins_translator.sparql.bundles import EVERYTHING
from coins_translator.sparql.reading import parse
from coins_translator.sparql.source import Source
from coins_translator.sparql.syntax import Query

from ..containers.sources import Sources, graph_names
from ..engine.functions.comparisons import reverse, sort_key
from ..engine.reasoner import Reasoner
from ..engine.spellings import Spellings
from ..errors import ProfileError
from ..findings import ContainerFinding
from ..profiles import Profile
from ..runtime.clock import Clock
from .jobs import Closure, is_rdf, prefixes_of, read

Row = tuple[str | None, ...]


@dataclass(frozen=True)
class Table:
    variables: Sequence[str]
    rows: Sequence[Row]


@dataclass(frozen=True)
class Answered:
    result: Table | bool | Closure
    findings: Sequence[ContainerFinding]


def answer(clock: Clock, source: Source, sources: Sources, profile: Profile) -> Answered:
    query, rules, warnings = _translate(source, sources, profile)
    delivery = read(clock, replace(sources, allows_empty=True), profile)
    reasoner = Reasoner(clock, delivery.dataset, profile)
    spellings, findings = Spellings(delivery.dataset.terms), [*delivery.findings, *warnings]
    if query.form == "construct":
        triples = spellings.rows(reasoner.ask({forms.CONSTRUCTED: 3}, rules)[forms.CONSTRUCTED])
        written = sorted(filter(is_rdf, triples))
        return Answered(Closure(written, prefixes_of(delivery.dataset)), findings)

    def spelt(values: Sequence[Any]) -> Row:
        return tuple(None if value == UNBOUND.name else spellings[value] for value in values[1:])

    values, keys, _ = reasoner.ask({forms.SOLUTION: 3}, rules)[forms.SOLUTION]
    if query.form == "ask":
        return Answered(bool(values), findings)
    select = query.select

    def place(solution: tuple[Row, Row]) -> list[str]:
        row, by = solution
        asked = zip(map(sort_key, by), select.order, strict=True)
        return [*(reverse(key) if down else key for key, (_, down) in asked), *map(sort_key, row)]

    solutions = sorted(zip(map(spelt, values), map(spelt, keys), strict=True), key=place)
    rows = [row for row, _ in solutions]
    rows = list(dict.fromkeys(rows)) if select.distinct else rows
    shown = rows[select.offset :][: select.limit]
    return Answered(Table([variable.name for variable in select.projected], shown), findings)


def _translate(
    source: Source, sources: Sources, profile: Profile
) -> tuple[Query, Sequence[Rule], list[ContainerFinding]]:
    named = {
        Rdf(f"<{iri}>"): Atom("stated", (Tag(tag),))
        for iri, (tag, _) in graph_names(sources).items()
    }
    origin, names = Origin(source.file, 1, "query"), Names.beside(profile.rules)
    try:
        queries = parse(source)
        if len(queries) != 1 or queries[0].form == "insert":
            source.refuse("expected SELECT, ASK or CONSTRUCT.")
        with source.translating():
            graphs = forms.Graphs(EVERYTHING, named)
            translation = forms.Translator(
                queries[0], graphs, origin, names, loose_filters=False
            ).answers()
    except RuleError as error:
        raise ProfileError(str(error)) from None
    messages = (f"A filter tests ?{name}, which nothing binds." for name in translation.never_bound)
    warnings = [ContainerFinding("unbound-variable", "warning", source.file, x) for x in messages]
    return queries[0], translation.rules, warnings
