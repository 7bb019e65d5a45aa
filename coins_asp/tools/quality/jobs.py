"""The two things to do with tables: check one, and rank several."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from coins_translator import ntriples

from ...containers.digests import digest_of_path
from ...containers.sources import Sources
from ...engine.reasoner import Reasoner
from ...engine.spellings import Spellings
from ...findings import ContainerFinding, Provenance, Result, Severity
from ...messages import Words
from ...profiles import Profile, ProfileSpec, read_data
from ...profiles.built_in import TABLE_PROFILE
from ...rdf.dataset import Terms
from ...rdf.origins import as_copies
from ...rdf.parsed import Parsed
from ...rdf.parsing import read_rdf
from ...rulesets.loading import load_profile
from ...runtime.clock import Clock
from ...validation import jobs
from . import graph
from .columns import Column, read_columns, share
from .graph import PREFIXES, Triple, iri, node
from .layout import Dialect, Sheet, read_sheet
from .metadata import Metadata, Schema
from .spellings import FIRST_SHORT_YEAR, SHORT_YEAR, Value

_UNCHECKED = ("not-checked", "stray-quotes")


class Summary(NamedTuple):
    """Of one column."""

    name: str
    datatype: str
    is_inferred: bool
    statistics: Mapping[str, Value]


@dataclass(frozen=True)
class Assessment:
    result: Result
    columns: Sequence[Summary] = ()
    statistics: Mapping[str, Value] = field(default_factory=dict)
    triples: Sequence[Triple] = ()
    """Only if they were asked for."""


class Standing(NamedTuple):
    rank: int
    input: str
    better_than: Mapping[str, str]
    """Each table that it beats, with the statistic that decides."""


@cache
def vocabulary() -> Parsed:
    terms, file = Terms(), "quality/vocabulary.ttl"
    document, _ = read_rdf(read_data(file).encode(), file, PREFIXES["q"], terms)
    triples = [(terms.text(s), terms.text(p), terms.text(o)) for s, p, o in document.triples()]
    return Parsed(file, triples, PREFIXES)


def assess(
    clock: Clock,
    path: Path,
    sources: Sources,
    profile: Profile,
    metadata: Metadata | None,
    dialect: Dialect,
    keeps_triples: bool,
) -> Assessment:
    name, say = str(path), Words(profile.language, "quality")
    with clock.phase("read", "reading the table"):
        schema = metadata.schema_for(path) if metadata else Schema()
        dialect = dialect.over(schema.dialect)
        titles = {x for column in schema.columns for x in column.titles}
        with as_copies(sources.origins):
            file = sources.model if isinstance(sources.model, Path) else path
            sheet = read_sheet(file, dialect, titles)
        columns = read_columns(sheet, schema, dialect)
        rows, filled = len(sheet.rows), sum(column.filled for column in columns)
        distinct = set(zip(*(column.lexical_forms() for column in columns), strict=True))
        statistics = {
            "rows": Value("integer", str(rows)),
            "completeness": share(filled, rows * len(columns)),
            "uniqueness": share(len(distinct), rows),
        }
        triples = graph.triples_of(name, sheet, columns, schema)
        triples += graph.measurements(node(name), statistics)

    model, schemas = Parsed(name, triples, PREFIXES), (vocabulary(), *sources.schemas)
    result, _ = jobs.validate(clock, name, replace(sources, model=model, schemas=schemas), profile)
    numbers = {term: graph.row_number(term) for term in result.glossary.names}
    faults = [numbers[x.focus] for x in result.findings if x.severity == "violation"]
    outcome = {
        "faults": Value("integer", str(faults.count(None))),
        "validity": share(rows - len(set(faults) - {None}), rows),
    }
    names = {term: say("row", n=str(number)) for term, number in numbers.items() if number}
    names |= {node(name, f"col={x.position}"): say("column", name=x.name) for x in columns}
    names[node(name)] = say("table")
    notes = (
        ContainerFinding(check, severity, name, text, check in _UNCHECKED)
        for check, severity, text in _notes(sheet, columns, schema, say)
    )
    on_files = *sheet.warnings, *(metadata.warnings if metadata else ()), *notes, *result.container
    result = replace(
        result,
        container=[x for x in on_files if x.check not in profile.switched_off],
        findings=sorted(
            result.findings, key=lambda x: (x.in_library, x.rule, numbers[x.focus] or 0)
        ),
        provenance=_of_table(result.provenance, file),
        glossary=replace(result.glossary, names={**result.glossary.names, **names}),
    )
    summaries = [Summary(x.name, x.datatype, not x.demands.datatype, x.statistics) for x in columns]
    kept = [*triples, *graph.measurements(node(name), outcome)] if keeps_triples else ()
    return Assessment(result, summaries, statistics | outcome, kept)


def _of_table(record: Provenance | None, file: Path) -> Provenance | None:
    """The input is the table, and not the graph that was made of it."""
    if record is None:
        return None
    libraries = [x for x in record.libraries if x.path != vocabulary().name]
    return replace(record, sha256=digest_of_path(file), libraries=libraries)


def _notes(
    sheet: Sheet, columns: Sequence[Column], schema: Schema, say: Words
) -> Iterator[tuple[str, Severity, str]]:
    """What was assumed, and what was not checked."""

    def listed(some: Iterator[Column]) -> str:
        return ", ".join(column.name for column in some)

    if sheet.title:
        yield "title", "info", say("assumed.header", n=str(sheet.header.number))
    if not schema.columns:
        yield "inferred-types", "info", say("assumed.no-metadata")
    elif names := listed(x for x in columns if not x.demands.datatype):
        yield "inferred-types", "info", say("assumed.types", names=names)
    if schema.columns and (names := listed(x for x in columns if not x.is_declared)):
        yield "undeclared-column", "warning", say("assumed.undeclared", names=names)
    if schema.unchecked:
        yield (
            "not-checked",
            "warning",
            say("assumed.not-checked", names=", ".join(schema.unchecked)),
        )
    if joined := sheet.run_together():
        text = say("assumed.stray-quotes", rows=", ".join(str(row.number) for row in joined[:10]))
        yield "stray-quotes", "warning", text
    for column in (x for x in columns if x.misspelt and not x.demands.date_format):
        (row, cell), *others = (
            (row, cell)
            for row, cell in zip(sheet.rows, column.cells, strict=True)
            if cell in column.misspelt
        )
        example = {"row": str(row.number), "cell": cell, "value": column.values[cell].lexical}
        text = say("assumed.spelling", n=1 + len(others), name=column.name, **example)
        yield "no-format", "warning", text
    dated = (x for x in columns if "date" in x.datatype)
    if names := listed(x for x in dated if any(map(SHORT_YEAR.match, x.values))):
        years = {"first": str(FIRST_SHORT_YEAR), "last": str(FIRST_SHORT_YEAR + 99)}
        yield "short-years", "warning", say("assumed.short-years", names=names, **years)


def rank(clock: Clock, tables: Mapping[str, Mapping[str, Value]]) -> list[Standing]:
    """From the statistics of each table, best first."""
    names, profile = {node(name): name for name in tables}, load_profile(ProfileSpec(TABLE_PROFILE))
    triples = [(table, iri("rdf:type"), iri("csvw:Table")) for table in names]
    triples += (x for name in tables for x in graph.measurements(node(name), tables[name]))
    sources = Sources(Parsed("statistics", triples, PREFIXES), (vocabulary(),))
    dataset = jobs.read(clock, sources, profile).dataset
    answer = Reasoner(clock, dataset, profile).ask({"rank": 2, "better": 3})
    spellings = Spellings(dataset.terms)
    ranks = {names[x]: int(ntriples.plain_text(n)) for x, n in spellings.rows(answer["rank"])}
    reasons = {
        (names[winner], names[loser]): metric[1:-1].removeprefix(PREFIXES["q"])
        for winner, loser, metric in spellings.rows(answer["better"])
    }
    order = sorted(tables, key=ranks.__getitem__)
    return [
        Standing(ranks[a], a, {b: reasons[a, b] for b in order if (a, b) in reasons}) for a in order
    ]
