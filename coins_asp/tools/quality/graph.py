"""A table as triples: its cells in CSVW's terms, and its statistics in DQV's."""

import json
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import quote

from coins_translator.ntriples import RDF, XSD, integer, literal

from ...engine.functions.literals import boolean
from .columns import Column, term
from .layout import Sheet
from .metadata import Schema
from .spellings import Value

Triple = tuple[str, str, str]

TABLES = "urn:coins-asp:table:"
PREFIXES = {
    "csvw": "http://www.w3.org/ns/csvw#",
    "dqv": "http://www.w3.org/ns/dqv#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "q": "urn:coins-asp:quality:",
    "col": "urn:coins-asp:column:",
    "rdf": RDF,
    "xsd": XSD,
}


def iri(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"<{PREFIXES[prefix]}{local}>"


def node(table: str, fragment: str = "") -> str:
    """The table of this name, or a part of it as in RFC 7111."""
    return f"<{TABLES}{quote(table, errors='surrogateescape')}{fragment and '#'}{fragment}>"


def row_number(term: str) -> int | None:
    _, mark, number = term[:-1].rpartition("#row=")
    return int(number) if mark and term.startswith(f"<{TABLES}") and number.isdecimal() else None


def measurements(subject: str, statistics: Mapping[str, Value]) -> Iterator[Triple]:
    for metric, value in statistics.items():
        measurement = f"{subject[:-1]}{';' if '#' in subject else '#'}{metric}>"
        yield subject, iri("dqv:hasQualityMeasurement"), measurement
        yield measurement, iri("rdf:type"), iri("dqv:QualityMeasurement")
        yield measurement, iri("dqv:computedOn"), subject
        yield measurement, iri("dqv:isMeasurementOf"), iri(f"q:{metric}")
        yield measurement, iri("dqv:value"), term(value)


def triples_of(name: str, sheet: Sheet, columns: Sequence[Column], schema: Schema) -> list[Triple]:
    table, width = node(name), len(sheet.header.cells)
    rows = [f"{table[:-1]}#row={row.number}>" for row in sheet.rows]
    triples = [(table, iri("rdf:type"), iri("csvw:Table"))]
    triples.append((table, iri("q:cellCount"), integer(width)))
    has_row, has_number = iri("csvw:row"), iri("q:rowNumber")
    for row, (number, cells) in zip(rows, sheet.rows, strict=True):
        triples += (table, has_row, row), (row, has_number, integer(number))
        if len(cells) < width or any(cells[width:]):
            triples.append((row, iri("q:cellCount"), integer(len(cells))))
    for column in columns:
        triples += _column(name, column, sheet, rows)

    by_name = {column.name: column for column in columns}
    absent = [x.name for x in schema.columns if x.name and x.name not in by_name]
    absent += [f"column {n}" for n, x in enumerate(schema.columns, 1) if not x.name and n > width]
    triples += ((table, iri("q:lacksColumn"), literal(each)) for each in absent)
    if schema.key[1:] and by_name.keys() >= set(schema.key):
        triples.append((table, iri("q:keyColumns"), literal(", ".join(schema.key))))
        parts = zip(*(by_name[each].lexical_forms() for each in schema.key), strict=True)
        for row, key in zip(rows, parts, strict=True):
            if all(key):
                triples.append((row, iri("q:key"), literal(json.dumps(key, ensure_ascii=False))))
    return triples


def _column(name: str, column: Column, sheet: Sheet, rows: Sequence[str]) -> Iterator[Triple]:
    subject, demands = node(name, f"col={column.position}"), column.demands
    predicate = iri(f"col:{quote(column.name, safe='')}")
    about = {
        "rdf:type": iri("csvw:Column"),
        "csvw:name": literal(column.name),
        "csvw:propertyUrl": predicate,
        "csvw:datatype": iri(f"xsd:{'string' if column.datatype == 'any' else column.datatype}"),
        "csvw:required": boolean(demands.required),
        "q:unique": boolean(demands.unique),
        "q:typeIsInferred": boolean(not demands.datatype),
        **{f"csvw:{facet}": value for facet, value in demands.facets.items()},
    }
    yield node(name), iri("csvw:column"), subject
    yield from ((subject, iri(key), value) for key, value in about.items())
    yield from measurements(subject, column.statistics)
    terms = {text: term(value) for text, value in column.values.items()}
    yield from ((row, predicate, terms[x]) for row, x in zip(rows, column.cells, strict=True) if x)
    about_cells = {text: ("q:readsAs", term(value)) for text, value in column.lookalikes.items()}
    if demands.date_format:
        yield subject, iri("q:dateFormat"), literal(demands.date_format.text)
        about_cells |= {text: ("q:misspelt", literal(text)) for text in column.misspelt}
    for position, text in enumerate(column.cells if about_cells else ()):
        if text in about_cells:
            cell = node(name, f"cell={sheet.rows[position].number},{column.position}")
            yield cell, iri("q:inRow"), rows[position]
            yield cell, iri("q:inColumn"), subject
            yield cell, iri(about_cells[text][0]), about_cells[text][1]
