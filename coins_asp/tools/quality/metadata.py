"""What CSVW metadata demands of a table. What we do not check is listed, never passed over."""

import json
import os
import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn, TypeVar
from urllib.parse import unquote

from coins_translator import ntriples
from coins_translator.errors import did_you_mean
from coins_translator.ntriples import XSD

from ...containers.archive import read_file
from ...errors import InputError
from ...findings import ContainerFinding
from ...rdf import xsd
from ...rdf.text import recode
from ...rdf.xsd import regex
from .date_formats import DateFormat, date_format
from .layout import Dialect

T = TypeVar("T")
Json = Mapping[str, Any]

_ALIASES = {"number": "double", "binary": "base64Binary", "datetime": "dateTime", "any": "any"}
_ALIASES |= dict.fromkeys(("anyAtomicType", "xml", "html", "json"), "any")
_BOUNDS = {"minimum": "minInclusive", "maximum": "maxInclusive"}
_BOUNDS |= {
    f"{end}{kind}": f"{end}{kind}" for end in ("min", "max") for kind in ("Inclusive", "Exclusive")
}
_LENGTHS = {
    "length": ("minLength", "maxLength"),
    "minLength": ("minLength",),
    "maxLength": ("maxLength",),
}
_INHERITED = ("datatype", "required", "null", "default", "separator")
_HARMLESS = (
    *("name", "titles", "unique", "virtual", "suppressOutput", "aboutUrl", "propertyUrl"),
    *("valueUrl", "lang", "ordered", "textDirection", "columns", "primaryKey", "rowTitles"),
)
_DIALECT_KEYS = (
    *("encoding", "delimiter", "quoteChar", "commentPrefix", "header", "headerRowCount"),
    *("skipRows", "skipBlankRows", "skipInitialSpace", "trim", "lineTerminators", "doubleQuote"),
)


@dataclass
class Demands:
    """Of one column."""

    name: str = ""
    titles: Sequence[str] = ()
    """The headings that it may have, in lower case. Without any, it is known by its position."""
    datatype: str | None = None
    required: bool = False
    unique: bool = False
    nulls: Sequence[str] = ()
    default: str = ""
    convention: str | None = None
    """Its decimal mark or date order."""
    truths: Sequence[str] = ()
    date_format: DateFormat | None = None
    facets: dict[str, str] = field(default_factory=dict)
    """Terms, by the local name of their CSVW property."""


@dataclass
class Schema:
    columns: list[Demands] = field(default_factory=list)
    key: Sequence[str] = ()
    dialect: Dialect = field(default_factory=Dialect)
    unchecked: list[str] = field(default_factory=list)


class Metadata:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.warnings: list[ContainerFinding] = []
        group = self._load(path)
        shared = {
            key: group[key] for key in (*_INHERITED, "dialect", "tableSchema") if key in group
        }
        tables = self._objects(group, "tables") or [group]
        self._schemas = [
            (unquote(self._get(table, "url", str, "")), self._schema({**shared, **table}))
            for table in tables
        ]

    def schema_for(self, table: Path) -> Schema:
        """A description of one table holds for any table. Of several, its `url` must name it."""
        real, folder = os.path.realpath(table), self._path.parent
        named = ((url, x) for url, x in self._schemas if url.isprintable())
        found = [x for url, x in named if os.path.realpath(folder / url) == real]
        found = found or [x for url, x in self._schemas if Path(url).name == table.name]
        if len(self._schemas) > 1 and len(found) != 1:
            self._refuse(f"{len(found) or 'none'} of its tables have the url {table.name}.")
        return found[0] if found else self._schemas[0][1]

    def _refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self._path}: {problem}")

    def _load(self, path: Path) -> Json:
        utf8, guesses = recode(read_file(path), str(path))
        self.warnings += guesses
        try:
            # Accents are joined to their letters, as they are in the table.
            text = json.dumps(json.loads(utf8, parse_float=str), ensure_ascii=False)
            found = json.loads(unicodedata.normalize("NFC", text).encode())
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}: this is not JSON: {error}.") from None
        return found if isinstance(found, dict) else self._refuse("expected a JSON object.")

    def _get(self, source: Json, key: str, kind: type[T], default: T) -> T:
        value = source.get(key)
        if value is not None and type(value) is not kind:
            self._refuse(f"{key} cannot be {json.dumps(value)[:60]}.")
        return default if value is None else value

    def _objects(self, source: Json, key: str) -> list[Json]:
        return [self._get({key: x}, key, dict, {}) for x in self._get(source, key, list, [])]

    def _strings(self, source: Json, key: str) -> list[str]:
        """One, a list, or either for each language."""
        value = source.get(key, [])
        groups = value.values() if isinstance(value, dict) else [value]
        each = (x for group in groups for x in (group if isinstance(group, list) else [group]))
        return [self._get({key: x}, key, str, "") for x in each]

    def _linked(self, table: Json, key: str) -> Json:
        if not isinstance(link := table.get(key), str):
            return self._get(table, key, dict, {})
        if re.match(r"[A-Za-z][\w+.-]+:|[/\\]{2}", link) or "\0" in unquote(link):
            self._refuse(f"{key} must be a local file; nothing is fetched from the network.")
        return self._load(self._path.parent / unquote(link))

    def _schema(self, table: Json) -> Schema:
        source, dialect = self._linked(table, "tableSchema"), self._linked(table, "dialect")
        schema = Schema(key=self._strings(source, "primaryKey"), dialect=self._dialect(dialect))
        schema.unchecked += _unknown(source, (*_HARMLESS, *_INHERITED))
        schema.unchecked += _unknown(dialect, _DIALECT_KEYS)
        inherited = {key: x[key] for x in (table, source) for key in _INHERITED if key in x}
        for number, column in enumerate(self._objects(source, "columns"), 1):
            if not column.get("virtual"):
                schema.columns.append(
                    self._column({**inherited, **column}, number, schema.unchecked)
                )
        names = [column.name for column in schema.columns]
        if not names:
            self._refuse("it describes no columns. CSVW lists them in tableSchema.columns.")
        if twice := next((name for name in names if name and names.count(name) > 1), None):
            self._refuse(f"two columns have the name {twice}.")
        for name in schema.key:
            if name not in names:
                self._refuse(f"the primaryKey {name} is not a column.{did_you_mean(name, names)}")
            part = schema.columns[names.index(name)]
            part.required, part.unique = True, part.unique or len(schema.key) == 1
        return schema

    def _dialect(self, source: Json) -> Dialect:
        def text(key: str) -> str | None:
            return self._get(source, key, str, "") or None

        headers = self._get(source, "headerRowCount", int, self._get(source, "header", bool, True))
        skipped = self._get(source, "skipRows", int, 0)
        if headers > 1 or (skipped and not headers) or source.get("doubleQuote") is False:
            self._refuse(
                "several header rows, skipRows without one, and escapes are not supported."
            )
        delimiter, quote = text("delimiter"), text("quoteChar")
        if any(len(x) > 1 or x in "\r\n" for x in (delimiter or ",", quote or '"')):
            self._refuse("delimiter and quoteChar must be single characters.")
        header_row = (skipped + 1 if skipped else None) if headers else 0
        return Dialect(
            text("encoding"), delimiter, header_row, quote=quote, comment=text("commentPrefix")
        )

    def _column(self, source: Json, number: int, unchecked: list[str]) -> Demands:
        titles = [unquote(self._get(source, "name", str, "")), *self._strings(source, "titles")]
        titles = [title.strip() for title in titles if title]
        column = Demands(
            titles[0] if titles else "",
            [title.casefold() for title in titles],
            required=self._get(source, "required", bool, False),
            unique=self._get(source, "unique", bool, False),
            nulls=self._strings(source, "null"),
            default=self._get(source, "default", str, ""),
        )
        skipped = _unknown(source, (*_HARMLESS, *_INHERITED))
        if source.get("separator"):
            column.datatype, skipped = "any", [*skipped, "separator", "datatype"]
        elif isinstance(datatype := source.get("datatype"), str):
            skipped += self._datatype({"base": datatype}, column)
        elif datatype is not None:
            skipped += self._datatype(self._get(source, "datatype", dict, {}), column)
        unchecked += (f"{key} ({column.name or number})" for key in skipped)
        return column

    def _datatype(self, source: Json, column: Demands) -> list[str]:
        """Fills in the column, and returns the keys that it could not use."""
        given = self._get(source, "base", str, "string").removeprefix("xsd:").removeprefix(XSD)
        column.datatype = kind = _ALIASES.get(given, given)
        skipped = _unknown(source, ("base", "format", *_BOUNDS, *_LENGTHS))
        if kind != "any" and XSD + kind not in xsd.RECOGNISED:
            column.datatype = "any"
            return [f"datatype {given}"]
        for key in filter(source.__contains__, _BOUNDS):
            term = ntriples.literal(str(source[key]), XSD + kind)
            if xsd.is_ill_formed(term):
                self._refuse(f"the {key} {source[key]} of {column.name} is not a valid {kind}.")
            if term.endswith(">") and xsd.compare(term, term) is not None:
                column.facets[_BOUNDS[key]] = term
            else:
                skipped.append(key)
        for key in filter(source.__contains__, _LENGTHS):
            length = ntriples.integer(self._get(source, key, int, 0))
            column.facets |= dict.fromkeys(_LENGTHS[key] * (kind == "string"), length)
            skipped += [key] * (kind != "string")
        is_used = "format" not in source or self._format(source["format"], kind, column)
        return skipped if is_used else [*skipped, "format"]

    def _format(self, given: object, kind: str, column: Demands) -> bool:
        if XSD + kind in xsd.NUMERIC_DATATYPES and isinstance(given, dict):
            mark = given.get("decimalChar", "," if given.get("groupChar") == "." else ".")
            column.convention = mark if mark in (".", ",") else None
            return bool(column.convention) and "pattern" not in given
        if not isinstance(given, str):
            return False
        if kind.startswith(("date", "time")):
            if order := re.match(r"([dM])+\W[dM]+\Wy", given):
                column.convention = {"d": "dmy", "M": "mdy"}[order[1]]
            column.date_format = date_format(given, kind)
            return column.date_format is not None
        if kind == "boolean" and given.count("|") == 1:
            column.truths = given.casefold().split("|")
        elif kind == "string":
            try:
                regex.compile_regex(given, dialect=regex.Dialect.ECMASCRIPT)
            except regex.RegexError as error:
                self._refuse(f"the format of {column.name} {error.verdict}.")
            column.facets["format"] = ntriples.literal(given)
        else:
            return False
        return True


def _unknown(source: Json, known: Sequence[str]) -> list[str]:
    """Keys with a colon or an @ only annotate."""
    return [key for key in source if key not in known and not re.search("[:@]", key)]
