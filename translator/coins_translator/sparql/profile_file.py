"""The reader and writer of the official profile formats: XML, and the older `.profile` text."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace
from html import escape
from typing import NoReturn
from xml.parsers import expat

from ..errors import RuleError
from .reading import declared_prefixes
from .source import Source

_BLOCKS = ("ProfileCheck", "SchemaInference", "DataInference", "ValidationRule")
_BLOCK = re.compile(r"<(\w+)>(.*?)</\1>|(\S.*?)$", re.DOTALL | re.MULTILINE)
_QUERY = re.compile(r"<SparqlQuery>(.*)</SparqlQuery>", re.DOTALL)


@dataclass(frozen=True)
class Entry:
    source: Source
    description: str = ""
    result_format: str = ""

    @property
    def reference(self) -> str:
        return self.source.reference or ""


@dataclass(frozen=True)
class Bundle:
    infers: bool
    entries: Sequence[Entry]
    reference: str = ""
    description: str = ""


@dataclass(frozen=True)
class ProfileFile:
    name: str
    version: str
    bundles: Sequence[Bundle]

    def then(self, other: "ProfileFile") -> "ProfileFile":
        """One profile, in which the other's bundles follow these."""
        return ProfileFile(f"{self.name}; {other.name}", "", [*self.bundles, *other.bundles])

    def without(self, references: Set[str]) -> "ProfileFile":
        """The references are given in lower case."""
        bundles = [
            replace(
                bundle,
                entries=[x for x in bundle.entries if x.reference.casefold() not in references],
            )
            for bundle in self.bundles
        ]
        return replace(self, bundles=bundles)


def read_profile(text: str, file: str) -> ProfileFile:
    is_xml = re.match(r"\s*<(?:[?!]|profile\b)", text)
    profile = _from_xml(text, file) if is_xml else _from_text(text, file)
    if not any(bundle.entries for bundle in profile.bundles):
        raise RuleError(f"{file}: this is not a COINS profile: it holds no queries.")
    return profile


def write_xml(profile: ProfileFile) -> str:
    def lines() -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>\n<profile>'
        yield f"  <name>{escape(profile.name)}</name>"
        yield f"  <version>{escape(profile.version)}</version>\n  <author>coins-asp</author>"
        yield "  <queryLanguage>SPARQL-1.1</queryLanguage>\n  <bundles>"
        for number, bundle in enumerate(profile.bundles, 1):
            kind = "inference" if bundle.infers else "validation"
            yield f'    <bundle type="{kind}" reference="{kind} {number}">'
            yield f"      <description>{kind.capitalize()}</description>\n      <queries>"
            for entry in bundle.entries:
                yield f'        <query reference="{escape(entry.reference)}">'
                yield f"          <description>{escape(entry.description)}</description>"
                if not bundle.infers:
                    yield f"          <resultFormat>{escape(entry.result_format)}</resultFormat>"
                sparql = entry.source.standalone.replace("]]>", "]]]]><![CDATA[>")
                yield f"          <sparql><![CDATA[\n{sparql}\n]]></sparql>\n        </query>"
            yield "      </queries>\n    </bundle>"
        yield "  </bundles>\n</profile>\n"

    return "\n".join(lines())


def _from_text(text: str, file: str) -> ProfileFile:
    text = re.sub(r"(?m)^[ \t]*#.*$", "", text)
    entries: dict[str, list[Entry]] = {kind: [] for kind in _BLOCKS}

    def value(key: str, part: str) -> str:
        found = re.search(rf"(?m)^[ \t]*{key}[ \t]+(.*)", part)
        return found[1].strip().removeprefix('"').removesuffix('"').strip() if found else ""

    for block in _BLOCK.finditer(text):
        line = text.count("\n", 0, block.start()) + 1
        if block[3] and re.match(r"Profile\w+\s", block[3]):
            continue
        query = _QUERY.search(text, block.start(), block.end())
        if block[1] not in entries or not query:
            raise RuleError(
                f"{file}:{line}: expected one of {', '.join(f'<{x}>' for x in _BLOCKS)}, "
                "closed, and with a <SparqlQuery> inside."
            )
        head = text[block.start(2) : query.start()]
        start = text.count("\n", 0, query.start(1)) + 1
        source = Source(query[1], file, start, value("Reference", head) or f"line {line}")
        entries[block[1]].append(
            Entry(source, value("Description", head), value("ResultFormat", head))
        )
    bundles = [Bundle(kind.endswith("Inference"), found, kind) for kind, found in entries.items()]
    return ProfileFile(value("ProfileName", text) or file, value("ProfileVersion", text), bundles)


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def find(self, tag: str) -> list["_Element"]:
        """The elements with this tag, at any depth."""
        found, waiting = [], self.children[::-1]
        while waiting:
            found += [element] if (element := waiting.pop()).tag == tag else []
            waiting += element.children[::-1]
        return found

    def value(self, tag: str) -> str:
        return next((" ".join(x.text.split()) for x in self.children if x.tag == tag), "")


def _from_xml(text: str, file: str) -> ProfileFile:
    root = _parse_xml(text, file)
    prefixes: dict[str, str] = {}
    for element in root.find("defaultPrefixes"):
        prefixes |= declared_prefixes(Source(element.text, file, element.line))
    bundles = []
    for bundle in (child for parent in root.find("bundles") for child in parent.children):
        if (kind := bundle.attributes.get("type")) not in ("inference", "validation"):
            raise RuleError(f"{file}:{bundle.line}: a bundle's type is inference or validation.")
        entries = []
        for query in bundle.find("query"):
            if len(sparql := query.find("sparql")) != 1:
                raise RuleError(f"{file}:{query.line}: a query needs one <sparql> element.")
            reference = query.attributes.get("reference") or f"line {query.line}"
            source = Source(sparql[0].text, file, sparql[0].line, reference, prefixes=prefixes)
            entries.append(Entry(source, query.value("description"), query.value("resultFormat")))
        reference = bundle.attributes.get("reference") or f"line {bundle.line}"
        bundles.append(Bundle(kind == "inference", entries, reference, bundle.value("description")))
    return ProfileFile(root.value("name") or file, root.value("version"), bundles)


def _parse_xml(text: str, file: str) -> _Element:
    """ElementTree would not say on which line a query stands."""
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text, parser.buffer_size = True, 2**20
    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    path = [_Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        path[-1].children.append(
            element := _Element(tag, attributes, parser.CurrentLineNumber + skipped)
        )
        path.append(element)

    def characters(data: str) -> None:
        path[-1].text += data

    def doctype(*_: object) -> NoReturn:
        raise RuleError(f"{file}:{parser.CurrentLineNumber + skipped}: a profile has no DOCTYPE.")

    parser.StartElementHandler, parser.CharacterDataHandler = start, characters
    parser.EndElementHandler, parser.StartDoctypeDeclHandler = lambda _: path.pop(), doctype
    try:
        parser.Parse(content.encode(errors="replace"), True)
    except expat.ExpatError as error:
        problem = expat.errors.messages[error.code]
        raise RuleError(
            f"{file}:{error.lineno + skipped}: the XML is not well-formed: {problem}."
        ) from None
    return path[0].children[0]
