"""The triples of a shapes graph. Terms are in N-Triples."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import NoReturn, Protocol

from .. import ntriples
from ..calls import FALSE, TRUE
from ..errors import RuleError
from ..ntriples import RDF, RDFS, XSD
from ..prefixed import short
from .syntax import SH

TYPE, FIRST, REST, NIL = (f"<{RDF}{name}>" for name in ("type", "first", "rest", "nil"))
_SUBCLASS = f"<{RDFS}subClassOf>"
_WHOLE = re.compile(
    rf'"\+?0*([0-9]+)"\^\^<{re.escape(XSD)}(?:\w*[iI]nteger|\w*(?:[iI]nt|[lL]ong|[sS]hort|[bB]yte))>'
)
_NUMBER = re.compile(r'"([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,4})?)"')

Triple = tuple[str, str, str]


class File(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def triples(self) -> Iterable[Triple]: ...
    @property
    def prefixes(self) -> Mapping[str, str]: ...


@cache
def sh(name: str) -> str:
    return f"<{SH}{name}>"


def local_name(term: str) -> str | None:
    """Of a term in the SHACL namespace."""
    return term[len(SH) + 1 : -1] if term.startswith(f"<{SH}") else None


class ShapesGraph:
    def __init__(self, files: Sequence[File]) -> None:
        """Together the files are one graph."""
        self.prefixes_by_file = {file.name: dict(file.prefixes) for file in files}
        prefixes = {name: iri for file in reversed(files) for name, iri in file.prefixes.items()}
        self.prefixes = {**prefixes} | {
            name: iri
            for name, iri in {"sh": SH, **ntriples.PREFIXES}.items()
            if name not in prefixes
        }
        self.about: dict[str, dict[str, list[str]]] = {}
        self.files: dict[str, str] = {}
        """For each subject and object, the first file that has it."""
        self._referring: dict[str, list[tuple[str, str]]] = {}
        seen: set[Triple] = set()
        for file, triples in ((x.name, x.triples) for x in files):
            for triple in triples:
                if triple not in seen:
                    seen.add(triple)
                    subject, predicate, value = triple
                    if subject not in self.about:
                        self.files[subject] = file
                    self.files.setdefault(value, file)
                    self.about.setdefault(subject, {}).setdefault(predicate, []).append(value)
                    self._referring.setdefault(value, []).append((subject, predicate))

    def objects(self, node: str, predicate: str) -> Sequence[str]:
        return self.about.get(node, {}).get(predicate, ())

    def subjects(self, predicate: str, value: str) -> list[str]:
        return [x for x, own in self._referring.get(value, ()) if own == predicate]

    def values(self, node: str, name: str) -> Sequence[str]:
        """Of a property of SHACL."""
        return self.objects(node, sh(name))

    def value(self, node: str, name: str) -> str | None:
        if len(found := self.values(node, name)) > 1:
            self.refuse(node, f"sh:{name} has {len(found)} values, and may have only one.")
        return found[0] if found else None

    def count(self, node: str, name: str) -> int | None:
        if (value := self.value(node, name)) is None:
            return None
        if not (found := _WHOLE.fullmatch(value)):
            self.refuse_value(node, name, "an integer from 0 up", value)
        if len(found[1]) > 100:
            self.refuse_value(node, name, "an integer of at most 100 digits", value)
        return int(found[1])

    def order(self, node: str) -> Decimal:
        value = self.value(node, "order") or '"0"'
        found = _NUMBER.match(value)
        return Decimal(found[1]) if found else self.refuse_value(node, "order", "a number", value)

    def is_active(self, node: str) -> bool:
        if (value := self.value(node, "deactivated")) not in (None, TRUE.text, FALSE.text):
            self.refuse_value(node, "deactivated", "true or false", value or "")
        return value != TRUE.text

    def conditions(self, rule: str) -> tuple[str, ...]:
        """The shapes that a rule demands. Some authors write them as a list."""
        found: list[str] = []
        for value in self.values(rule, "condition"):
            found += self.members(rule, "condition", value) if self.is_list(value) else [value]
        return tuple(found)

    def is_list(self, node: str) -> bool:
        return node == NIL or bool(self.objects(node, FIRST))

    def links_to(self, node: str) -> set[str]:
        """The properties that have it as a value."""
        return {link for _, link in self._referring.get(node, ())}

    def instances(self, *classes: str) -> set[str]:
        found = list(classes)
        for upper in found:
            found += (x for x in self.subjects(_SUBCLASS, upper) if x not in found)
        return {node for each in found for node in self.subjects(TYPE, each)}

    def members(self, node: str, name: str, cell: str) -> tuple[str, ...]:
        """Of a list that is the value of a property of a node."""
        found: dict[str, str] = {}
        while cell != NIL:
            first, rest = self.objects(cell, FIRST), self.objects(cell, REST)
            if len(first) != 1 or len(rest) != 1 or cell in found:
                self.refuse(node, f"sh:{name} needs a well-formed list, such as ( :a :b ).")
            found[cell], cell = first[0], rest[0]
        return tuple(found.values())

    def owner(self, node: str) -> str | None:
        """For a blank node, the nearest IRI that leads to it."""
        way, seen = [node], {node}
        for here in way:
            if here[0] == "<":
                return here if here != node else None
            new = [x for x, _ in self._referring.get(here, ()) if x not in seen]
            way += new
            seen.update(new)
        return None

    def name(self, term: str) -> str:
        """A blank node goes by its path or target, and by what it is a part of."""
        if term[0] != "_":
            return short(term, self.prefixes)
        known = (
            f"sh:{name} {short(value, self.prefixes)}"
            for name in ("path", "targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf")
            for value in self.values(term, name)
            if value[0] != "_"
        )
        owner = self.owner(term)
        return f"[{next(known, '...')}]" + (f" in {self.name(owner)}" if owner else "")

    def refuse_value(self, node: str, name: str, wanted: str, value: str) -> NoReturn:
        found = "a blank node or a list" if value[0] == "_" else self.name(value)
        self.refuse(node, f"sh:{name} needs {wanted}, not {found}.")

    def refuse(self, node: str, problem: str) -> NoReturn:
        raise RuleError(f"{self.files[node]}: {self.name(node)}: {problem}")
