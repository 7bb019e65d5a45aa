"""Prefixed names: the one way in which an IRI is shortened for a reader."""

import re
from collections.abc import Mapping

from .ntriples import XSD

_LOCAL = re.compile(r"(?![.-])(?:[\w.-]|%[0-9A-Fa-f]{2})*+(?<!\.)>")
"""What Turtle allows after a prefix without escapes, and the end of the IRI."""
_BARE = re.compile(rf'"([^"]+)"\^\^<{re.escape(XSD)}(?:integer|decimal|boolean)>')


def namespace_of(iri: str) -> str:
    """An IRI, in N-Triples, up to its last separator and without the bracket."""
    return iri[1 : max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1]


class Prefixes:
    """Shortens terms that are in N-Triples. Of two prefixes for a namespace, the first counts."""

    def __init__(self, namespaces: Mapping[str, str]) -> None:
        self._prefixes = {iri: prefix for prefix, iri in reversed(list(namespaces.items()))}
        self._unusual = [x for x in self._prefixes if x and not x.endswith(("#", "/", ":"))]

    def short(self, term: str) -> str:
        """The term as Turtle has it, with a prefix for an IRI or for a literal's datatype."""
        if term[0] == "<":
            for namespace in (namespace_of(term), *self._unusual):
                prefix, start = self._prefixes.get(namespace), len(namespace) + 1
                is_within = prefix is not None and term.startswith(namespace, 1)
                if is_within and _LOCAL.fullmatch(term, start):
                    return f"{prefix}:{term[start:-1]}"
        elif term[0] == '"' and term[-1] == ">":
            lexical, _, datatype = term.rpartition("^^")
            return f"{lexical}^^{self.short(datatype)}"
        return term


def short(term: str, prefixes: Mapping[str, str]) -> str:
    """A term for a message: as `Prefixes.short`, but numbers and truth values stand bare."""
    return bare[1] if (bare := _BARE.fullmatch(term)) else Prefixes(prefixes).short(term)
