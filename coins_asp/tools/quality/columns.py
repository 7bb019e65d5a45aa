"""The columns of a table: how each is spelt, its type, its values and its statistics."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from itertools import count

from coins_translator import ntriples
from coins_translator.ntriples import XSD

from ...errors import InputError
from ...rdf import xsd
from .layout import Dialect, Sheet
from .metadata import Demands, Schema
from .spellings import ANYWHERE, CODE, DATE_ORDERS, DECIMAL_MARKS, Value, readings

TEXT = ("string", "any")
_FAMILIES = (("integer", "decimal", CODE), ("date", "dateTime"), ("time",), ("boolean",))
"""A column has the type that more than half of its values have."""
_WIDER = {"integer": "decimal", "date": "dateTime"}
_YES, _NO = ("1", "y", "yes", "j", "ja"), ("0", "n", "no", "nee")
_MIDNIGHT = "T00:00:00"
_PLACES = 9


@dataclass
class Column:
    position: int
    demands: Demands
    cells: Sequence[str]
    """One for each row. A gap is empty."""
    is_declared: bool
    datatype: str = "string"
    values: dict[str, Value] = field(default_factory=dict)
    """For each text in it."""
    lookalikes: dict[str, Value] = field(default_factory=dict)
    """The texts of a string column that are numbers or dates."""
    misspelt: set[str] = field(default_factory=set)
    """The texts that were read as the declared type, though they lack its format."""

    @property
    def name(self) -> str:
        return self.demands.name

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    def lexical_forms(self) -> list[str]:
        return [text and self.values[text].lexical for text in self.cells]

    @cached_property
    def statistics(self) -> dict[str, Value]:
        distinct = set(self.values.values())
        found = {
            "completeness": share(self.filled, len(self.cells)),
            "uniqueness": share(len(distinct), self.filled),
        }
        own = [x for x in distinct if x.kind == self.datatype and x.lexical != "NaN"]
        if keyed := [(key, x) for x in own if (key := _magnitude(term(x))) is not None]:
            found |= {"minimum": min(keyed)[1], "maximum": max(keyed)[1]}
        return found


def share(part: int, whole: int) -> Value:
    """Rounded down, so that only the whole is 1."""
    return Value("decimal", f"{Decimal(part * 10**_PLACES // (whole or 1)) / 10**_PLACES:f}")


def term(value: Value) -> str:
    return ntriples.literal(value.lexical, XSD + value.kind)


def read_columns(sheet: Sheet, schema: Schema, dialect: Dialect) -> list[Column]:
    columns = list(_matched(sheet, schema))

    def meanings(text: str) -> dict[str, Value]:
        return {ANYWHERE: sheet.typed[text]} if text in sheet.typed else readings(text)

    options = [{x: meanings(x) for x in dict.fromkeys(column.cells) if x} for column in columns]
    votes = []
    for column, texts in zip(columns, options, strict=True):
        column.datatype = column.demands.datatype or _inferred(column.cells, texts)
        only = (next(iter(found)) for found in texts.values() if len(found) == 1)
        votes.append(Counter(() if column.datatype in TEXT else only))
    everywhere = sum(votes, Counter[str]())
    for column, texts, own in zip(columns, options, votes, strict=True):
        given = (column.demands.convention, dialect.decimal, dialect.dates)
        chosen = [
            next((x for x in given if x in pair), None)
            or _elected(pair, own, everywhere - own, _customary(pair, texts, sheet.delimiter))
            for pair in (DECIMAL_MARKS, DATE_ORDERS)
        ]
        _fill(column, texts, (ANYWHERE, *filter(None, chosen)), sheet)
    return columns


def _matched(sheet: Sheet, schema: Schema) -> Iterator[Column]:
    """Each column that has a heading or a value, with the demands that go by that heading."""
    waiting, taken = dict(enumerate(schema.columns)), {x.name for x in schema.columns}
    for position, heading in enumerate(" ".join(x.split()) for x in sheet.header.cells):
        cells = [row.cells[position] if position < len(row.cells) else "" for row in sheet.rows]
        index = next((n for n, x in waiting.items() if heading.casefold() in x.titles), None)
        if position in waiting and not (sheet.header.number and waiting[position].titles):
            index = position if index is None else index
        if index is None and not heading and not any(cells):
            continue
        demands = Demands() if index is None else waiting.pop(index)
        if not demands.name:
            stem = heading or f"column {position + 1}"
            names = (f"{stem} ({n})" if n > 1 else stem for n in count(1))
            demands = replace(demands, name=next(name for name in names if name not in taken))
            taken.add(demands.name)
        if demands.nulls or demands.default:
            cells = [
                "" if (x or demands.default) in demands.nulls else x or demands.default
                for x in cells
            ]
        yield Column(position + 1, demands, cells, index is not None)


def _inferred(cells: Sequence[str], texts: Mapping[str, Mapping[str, Value]]) -> str:
    kinds: Counter[str] = Counter()
    for text, times in Counter(filter(None, cells)).items():
        kinds[next((value.kind for value in texts[text].values()), "string")] += times
    for family in _FAMILIES:
        if 2 * sum(kinds[kind] for kind in family) > kinds.total():
            return family[0]
    return "string"


def _customary(
    pair: Sequence[str], texts: Mapping[str, Mapping[str, Value]], delimiter: str
) -> int:
    """How many open cases custom decides: 1.234 between commas, and 01.02.2024."""
    if pair == DECIMAL_MARKS and delimiter != ",":
        return 0
    return sum(tuple(found) == pair and "." in text[:4] for text, found in texts.items())


def _elected(
    pair: Sequence[str], own: Counter[str], others: Counter[str], custom: int
) -> str | None:
    """A column's own spellings decide, and otherwise those of the other columns."""
    first, second = pair
    lead = others[first] - others[second]
    lead = own[first] - own[second] + (custom if lead >= 0 else 0) or lead
    return None if not lead else first if lead > 0 else second


def _fill(
    column: Column, texts: Mapping[str, Mapping[str, Value]], chosen: Sequence[str], sheet: Sheet
) -> None:
    read = {
        text: next((found[x] for x in chosen if x in found), None) for text, found in texts.items()
    }
    kinds = {value.kind for value in read.values() if value}
    if not column.demands.datatype:
        if _WIDER.get(column.datatype) in kinds:
            column.datatype = _WIDER[column.datatype]
        elif column.datatype == "integer" and CODE in kinds:
            column.datatype = "string"
    if column.datatype in TEXT:
        column.values = {text: Value("string", text) for text in texts}
        if (
            column.datatype == "string"
            and CODE not in kinds
            and "format" not in column.demands.facets
        ):
            column.lookalikes = {text: x for text, x in read.items() if x and x.kind != "boolean"}
        return
    is_number = XSD + column.datatype in xsd.NUMERIC_DATATYPES
    pair = DECIMAL_MARKS if is_number else DATE_ORDERS if "date" in column.datatype else ()
    form = column.demands.date_format
    for text, value in read.items():
        if form and text not in sheet.typed and (lexical := form.lexical(text)):
            is_real = not xsd.is_ill_formed(term(exact := Value(column.datatype, lexical)))
            column.values[text] = exact if is_real else Value("string", text)
            continue
        if not (value or form) and texts[text].keys() & pair and set(pair).isdisjoint(chosen):
            row = sheet.rows[column.cells.index(text)].number
            raise InputError(f"row {row}, column {column.name}: {_ambiguity(text, texts[text])}")
        if fitted := _fitted(column, text, value, is_misspelt=bool(texts[text]) and is_number):
            column.values[text] = Value(column.datatype, fitted)
            if text not in sheet.typed and (form or _lacks_default_format(column, text)):
                column.misspelt.add(text)
        else:
            own = value if value and value.kind not in (CODE, column.datatype) else None
            column.values[text] = own or Value("string", text)


def _lacks_default_format(column: Column, text: str) -> bool:
    """Where metadata gives a type without a format, CSVW expects the spelling of XSD."""
    demands = column.demands
    if not demands.datatype or demands.convention or demands.truths:
        return False
    return xsd.is_ill_formed(term(Value(column.datatype, text)))


def _fitted(column: Column, text: str, value: Value | None, *, is_misspelt: bool) -> str | None:
    """The cell as a literal of the column's type, if it is one."""
    kind, truths = column.datatype, column.demands.truths
    if kind == "boolean":
        words = [[word] for word in truths] or (_YES, _NO)
        said = (
            x for x, own in zip(("true", "false"), words, strict=True) if text.casefold() in own
        )
        return next(said, value.lexical if value and value.kind == kind and not truths else None)
    if value and (value.kind == kind or (value.kind, kind) == ("integer", "decimal")):
        return value.lexical
    if value and {value.kind, kind} == {"date", "dateTime"}:
        day = value.lexical.removesuffix(_MIDNIGHT)
        return day + _MIDNIGHT if kind == "dateTime" else None if "T" in day else day
    if value and (XSD + kind in xsd.NUMERIC_DATATYPES or kind == "dateTimeStamp"):
        text = value.lexical
    elif is_misspelt:
        return None
    return None if xsd.is_ill_formed(term(Value(kind, text))) else text


def _ambiguity(text: str, found: Mapping[str, Value]) -> str:
    is_date = found.keys() & DATE_ORDERS
    option = "--dates dmy or --dates mdy" if is_date else "--decimal point or --decimal comma"
    if len(found) == 1:
        return f"as many values are spelt like {text} as the other way. Say which with {option}."
    return (
        f"{text} can be {' or '.join(x.lexical for x in found.values())}. Say which with {option}."
    )


def _magnitude(literal: str) -> Decimal | None:
    """The value of a number, or the instant of a date or time. A missing time zone is UTC."""
    if number := xsd.numeric(literal):
        return number.value
    return when.instant if (when := xsd.date_time(literal)) else None
