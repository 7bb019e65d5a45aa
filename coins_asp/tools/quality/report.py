"""The report on tables: their findings in any format, with their statistics and their ranking."""

import io
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import ROUND_DOWN, Decimal
from itertools import chain

import click

from coins_translator.ntriples import integer

from ...findings import ContainerFinding, Result
from ...messages import Words
from ...profiles import Profile
from ...reports import formats, rendered, text, triples
from ...reports.escaping import printable
from ...runtime.process import Child
from ...validation.jobs import Closure
from .columns import term
from .graph import PREFIXES, iri, node
from .jobs import Assessment, Standing, vocabulary
from .spellings import Value

Statistics = Mapping[str, Value]

_WIDEST = 32


def render(
    tables: Sequence[Assessment],
    ranking: Sequence[Standing],
    profile: Profile,
    form: str,
    in_colour: bool,
    child: Child | None = None,
) -> bytes:
    say, stream = Words(profile.language, "quality"), io.BytesIO()
    profile = replace(profile, manifest=replace(profile.manifest, title=say("title")))
    by_name = {table.result.input: table for table in tables}
    reasons = {x.input: _reasons(x, ranking, by_name, say) for x in ranking}

    def one(table: Assessment) -> rendered.Rendered:
        if form != "text":
            return rendered.render(_with_rank(table.result, ranking, reasons, say), profile, form)
        report = rendered.render(table.result, profile, form)
        return replace(report, chunks=[*report.chunks, _lines(_statistics(table, say))])

    reports = map(one, tables)
    formats.write(stream, form, profile, list(by_name), reports, in_colour=in_colour, child=child)
    if form == "json":
        standings = {standing.input: standing for standing in ranking}
        members = [_member(x, standings.get(name)) for name, x in by_name.items() if x.statistics]
        listed = json.dumps({"tables": members}, indent=2)
        return stream.getvalue().removesuffix(b"\n}\n") + f",{listed[1:]}\n".encode()
    if form == "text" and len(tables) > 1:
        lines = ["", _heading(say("ranking.heading")), ""] if ranking else []
        for rank, name, _ in ranking:
            lines.append(f"{rank}. {printable(name)}")
            lines += (f"   {printable(reason)}" for reason in reasons[name])
        verdicts = [table.result.conforms for table in tables]
        closing = _lines([*lines, "", text.summary(verdicts, profile.language).rstrip()])
        stream.write(closing if in_colour else click.unstyle(closing.decode()).encode())
    return stream.getvalue()


def as_rdf(tables: Sequence[Assessment], ranking: Sequence[Standing], syntax: str) -> bytes:
    ranks = [(node(x.input), iri("q:rank"), integer(x.rank)) for x in ranking]
    ranks += ((node(x.input), iri("q:betterThan"), node(y)) for x in ranking for y in x.better_than)
    everything = chain(vocabulary().triples, ranks, *(table.triples for table in tables))
    return triples.render(Closure(sorted(everything), PREFIXES), syntax)


def _with_rank(
    result: Result, ranking: Sequence[Standing], reasons: Mapping[str, list[str]], say: Words
) -> Result:
    own = (x for x in ranking if x.input == result.input)
    places = (say("ranking.rank", rank=x.rank, n=len(ranking)) for x in own)
    name = result.input
    notes = (ContainerFinding("rank", "info", name, " ".join([x, *reasons[name]])) for x in places)
    return replace(result, container=[*result.container, *notes])


def _reasons(
    standing: Standing,
    ranking: Sequence[Standing],
    tables: Mapping[str, Assessment],
    say: Words,
) -> list[str]:
    """Why a table is better than the next one down, and what it ties with."""
    own, sentences = tables[standing.input], []
    if ties := [x.input for x in ranking if x.rank == standing.rank and x != standing]:
        sentences.append(say("ranking.tie", tables=", ".join(ties)))
    for name, metric in list(standing.better_than.items())[:1]:
        values = own.statistics[metric], tables[name].statistics[metric]
        # As many decimals as it takes to see the difference.
        pairs = ([_shown(x, places, say) for x in values] for places in range(1, 8))
        better, worse = next(pair for pair in pairs if pair[0] != pair[1])
        reason = say(f"reason.{metric}", own=better, other=worse)
        sentences.append(say("ranking.better", table=name, reason=reason))
    best = tables[ranking[0].input]
    if {x.name.casefold() for x in own.columns} != {x.name.casefold() for x in best.columns}:
        sentences.append(say("ranking.other-columns", table=ranking[0].input))
    return sentences


def _shown(value: Value, places: int, say: Words) -> str:
    """A count, or a share as a percentage."""
    if value.kind == "integer":
        return say.number(int(value.lexical))
    percent = (100 * Decimal(value.lexical)).quantize(Decimal(10) ** -places, ROUND_DOWN)
    return f"{percent.normalize():f}%".replace(".", Words(say.language)("common.decimal-mark"))


def _statistics(table: Assessment, say: Words) -> list[str]:
    if not table.statistics:
        return []
    headings = "column", "type", "filled", "distinct", "minimum", "maximum"
    rows = [[say(f"statistics.{x}") for x in headings]]
    for name, datatype, is_inferred, found in table.columns:
        kind = say("statistics.inferred", type=datatype) if is_inferred else datatype
        shares = (_shown(found[x], 1, say) for x in ("completeness", "uniqueness"))
        ends = (found[x].lexical for x in ("minimum", "maximum") if x in found)
        rows.append([printable(name), kind, *shares, *ends, "", ""][:6])
    widths = [min(_WIDEST, max(map(len, column))) for column in zip(*rows, strict=True)]
    shown = {metric: _shown(value, 1, say) for metric, value in table.statistics.items()}
    return [
        *("", _heading(say("statistics.heading")), "", say("statistics.whole", **shown), ""),
        *("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows),
    ]


def _member(table: Assessment, standing: Standing | None) -> dict[str, object]:
    def plain(statistics: Statistics) -> Iterator[tuple[str, object]]:
        for metric, value in statistics.items():
            is_end = metric in ("minimum", "maximum")
            yield metric, term(value) if is_end else json.loads(value.lexical)

    columns = [
        {"name": name, "type": datatype, "inferred": is_inferred, **dict(plain(statistics))}
        for name, datatype, is_inferred, statistics in table.columns
    ]
    beaten = standing.better_than.items() if standing else ()
    return {
        "input": table.result.input,
        **dict(plain(table.statistics)),
        "rank": standing and standing.rank,
        "better_than": [{"input": name, "by": metric} for name, metric in beaten],
        "columns": columns,
    }


def _heading(title: str) -> str:
    return click.style(f"== {title} ==", bold=True)


def _lines(lines: Sequence[str]) -> bytes:
    return "".join(f"{line}\n" for line in lines).encode(errors="replace")
