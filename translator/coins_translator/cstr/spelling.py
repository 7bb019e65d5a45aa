"""Terms that we do not know. A misspelt one would make a constraint vanish, or say less."""

from collections.abc import Iterable, Mapping, Sequence

from ..errors import RuleError, did_you_mean
from ..graph import Graph, MalformedError, Triple
from ..ntriples import OWL, XSD
from ..prefixed import short
from .finding import blank_parts
from .vocabulary import (
    BUILDING,
    CSTR,
    CSTR_CLASSES,
    CSTR_PROPERTIES,
    FACETS,
    SUB,
    SUB_MARKS,
    name_in,
)

_IN_EXPRESSIONS = (
    *BUILDING,
    *FACETS.values(),
    *("equivalentClass", "inverseOf", "disjointWith", "deprecated", "versionInfo"),
)
_LIKE_MARKS = ("mandatory", "leafo", "aloneor")
"""SUB also has ordinary classes and properties, such as sub:part."""


class Spelling:
    def __init__(
        self, files: Mapping[str, Sequence[Triple]], graph: Graph, prefixes: Mapping[str, str]
    ) -> None:
        self._files, self._graph, self._prefixes = files, graph, prefixes
        self._unknown = {
            subject: predicate
            for triples in files.values()
            for subject, predicate, _ in triples
            if (name := name_in(OWL, predicate) or name_in(XSD, predicate))
            and name not in _IN_EXPRESSIONS
        }

    def check_terms(self) -> None:
        for file, triples in self._files.items():
            for subject, *terms in (x for x in triples if not name_in(CSTR, x[0])):
                for problem in filter(None, map(self._problem, terms)):
                    where = "[...]" if subject[0] == "_" else short(subject, self._prefixes)
                    raise RuleError(f"{file}: {where}: {problem}")

    def check_parts(self, nodes: Iterable[str]) -> None:
        """Of the class expressions at these nodes."""
        for node in sorted(blank_parts(self._graph, nodes) & self._unknown.keys()):
            term = self._unknown[node]
            name = name_in(OWL, term) or name_in(XSD, term)
            raise MalformedError(self._unsupported(term, name, _IN_EXPRESSIONS))

    def _problem(self, term: str) -> str | None:
        if (name := name_in(CSTR, term)) and name not in (*CSTR_PROPERTIES, *CSTR_CLASSES):
            alike = CSTR_PROPERTIES if name[0].islower() else CSTR_CLASSES
            return self._unsupported(term, name, alike)
        name = name_in(SUB, term)
        if name.casefold().startswith(_LIKE_MARKS) and name not in SUB_MARKS:
            return self._unsupported(term, name, SUB_MARKS)
        return None

    def _unsupported(self, term: str, name: str, known: Iterable[str]) -> str:
        return f"{short(term, self._prefixes)} is not supported.{did_you_mean(name, known)}"
