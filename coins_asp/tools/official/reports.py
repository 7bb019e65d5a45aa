"""The official JSON and XML reports, which are two spellings of one tree."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from ...reports.escaping import with_escapes, xml_text

_ITEMS = {"containers": "container", "bundleNames": "name", "queries": "query", "resultSet": "row"}
"""The element of each member of a list. Any other list repeats its own name."""
_UNWRAPPED = ("internalDocumentReferences", "unmatchedInternalDocumentReferences")
_ATTRIBUTES = {"bundle": ("type", "reference"), "query": ("reference",)}


class Repeated(NamedTuple):
    """An object in which one key stands several times."""

    key: str
    members: Sequence[Any]


def as_json(containers: Sequence[Mapping[str, Any]]) -> bytes:
    return with_escapes(f"{_json({'containers': containers}, '')}\n".encode(errors="replace"))


def _json(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, Repeated | dict):
        pairs = (
            value.items() if isinstance(value, dict) else ((value.key, x) for x in value.members)
        )
        start, end, parts = "{", "}", [f"{json.dumps(k)}: {_json(x, inner)}" for k, x in pairs]
    elif isinstance(value, list):
        start, end, parts = "[", "]", [_json(x, inner) for x in value]
    else:
        return json.dumps(value, ensure_ascii=False)
    body = ",".join(f"\n{inner}{part}" for part in parts)
    return f"{start}{body}\n{indent}{end}" if parts else start + end


def as_xml(containers: Sequence[Mapping[str, Any]]) -> bytes:
    lines = _xml("ReportFile", {"containers": containers}, "")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{"".join(lines)}'.encode(errors="replace")


def _xml(name: str, value: Any, indent: str) -> Iterator[str]:
    children: list[tuple[str, Any]]
    attributes = ""
    if isinstance(value, Repeated):
        children = [(value.key, x) for x in value.members]
    elif isinstance(value, list) and name in _UNWRAPPED:
        yield from (line for x in value for line in _xml(name, x, indent))
        return
    elif isinstance(value, list):
        children = [(_ITEMS.get(name, name), x) for x in value]
    elif isinstance(value, dict):
        own = _ATTRIBUTES.get(name, ())
        attributes = "".join(f' {key}="{xml_text(value[key])}"' for key in own)
        children = [(key, x) for key, x in value.items() if key not in own]
        if name == "query":
            children = [("sparql" if k == "executedQuery" else k, x) for k, x in children]
    else:
        yield f"{indent}<{_tag(name)}>{_content(name, value)}</{_tag(name)}>\n"
        return
    yield f"{indent}<{name}{attributes}>\n"
    for child, each in children:
        yield from _xml(child, each, indent + "  ")
    yield f"{indent}</{name}>\n"


def _tag(name: str) -> str:
    """A SPARQL variable may begin with a digit, and an element may not."""
    return f"_{name}" if name[0].isdigit() else name


def _content(name: str, value: object) -> str:
    if not isinstance(value, str):
        return json.dumps(value)
    if name == "sparql":
        text = re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", value)
        return f"<![CDATA[{text.replace(']]>', ']]]]><![CDATA[>')}]]>"
    return "\n".join(map(xml_text, value.split("\n")))


def unused_name(path: Path) -> Path:
    """`report.html`, or else `report.1.html`, `report.2.html` and so on."""
    names = (path.with_stem(f"{path.stem}.{n}") if n else path for n in count())
    return next(name for name in names if not name.exists())
