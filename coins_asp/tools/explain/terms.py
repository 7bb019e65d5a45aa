"""The reader of the terms that a user names, as Turtle or a report would write them."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import islice

from coins_translator import ntriples
from coins_translator.errors import did_you_mean

from ...errors import InputError
from ...rdf.dataset import FIRST_ID, Dataset, Terms
from ...rdf.parsing import read_rdf
from ...rdf.prefixes import readable_prefixes
from ...validation.glossary import build_glossary, labelled
from ...validation.places import parts_of
from .model import Triple

_QUOTED = r"\"(?:[^\"\\]|\\.)*\"|'(?:[^'\\]|\\.)*'"
_WORD = re.compile(rf"(?:{_QUOTED}|<[^<>]*>|\S)+")
_TYPED = re.compile(rf"({_QUOTED})\^\^(.+)")
_BARE_LITERAL = re.compile(r"true|false|[+-]?[\d.]+(?:[eE][+-]?\d+)?")
_ABSOLUTE = re.compile(r"[A-Za-z][\w+.-]*:")
MOST_OFFERED = 20
MOST_COMPARED = 20_000


class TermReader:
    def __init__(self, dataset: Dataset, prefixes: Mapping[str, str]) -> None:
        self._dataset, self._prefixes = dataset, prefixes
        self._last = FIRST_ID + len(dataset.terms)
        self._declared = readable_prefixes(dataset, prefixes)

    def nodes(self, written: str) -> list[str]:
        """A term that the input has; or else the object with that label, and the nodes it owns."""
        with suppress(InputError):
            if (term := self.term(written.strip()))[0] != '"' and self.is_present(term):
                return [term]
        label = written.strip()
        found = labelled(self._dataset, label) or labelled(self._dataset, label.strip('"'))
        if len(found) > 1:
            names = build_glossary(self._dataset, found[:MOST_OFFERED], self._prefixes).names
            listed = ", ".join(names[x] for x in found[:MOST_OFFERED])
            listed += ", ..." if len(found) > MOST_OFFERED else ""
            raise InputError(f"{len(found):,} nodes are called {written}. Choose from {listed}")
        return [*found, *parts_of(self._dataset, found[0])] if found else [self.node(written)]

    def node(self, written: str) -> str:
        """A term that the input has."""
        if not self.is_present(term := self.term(written.strip())):
            raise InputError(f"{written} does not occur in the input.{self._hint(written)}")
        return term

    def triple(self, written: str) -> Triple:
        words = _WORD.findall(written.strip().removesuffix("."))
        if len(words) != 3:
            raise InputError(f"a triple has three terms, and this has {len(words)}: {written}")
        subject, predicate, value = words
        predicate = f"<{ntriples.RDF}type>" if predicate == "a" else predicate
        return self.term(subject), self.term(predicate), self.term(value)

    def is_present(self, term: str) -> bool:
        """Rules add terms to the table later."""
        return (self._dataset.terms.find(term) or self._last) < self._last

    def term(self, written: str) -> str:
        if written.startswith("_:"):
            return written
        if typed := _TYPED.fullmatch(written):
            return _literal(f"{typed[1]}^^{self.term(typed[2])}")
        if written.startswith(("'", '"')) or _BARE_LITERAL.fullmatch(written):
            return _literal(written)
        prefix, colon, local = written.partition(":")
        # Files may disagree on a prefix, so the one that gives a term of the input is meant.
        known = [f"<{space}{local}>" for x, space in self._declared if colon and x == prefix]
        iri = written[1:-1] if written[:1] + written[-1:] == "<>" else written
        whole = [f"<{iri}>"] if _ABSOLUTE.match(iri) and not ntriples.NOT_IN_IRI.search(iri) else []
        is_iri = iri != written or local.startswith("//") or prefix in ("urn", "mailto", "tag")
        present = (term for term in (*known, *whole) if self.is_present(term))
        if term := next(present, None) or next(iter(whole if is_iri else known), None):
            return term
        raise InputError(
            f"{written or 'an empty text'} is no IRI, and no name with a prefix of the input."
            f"{self._hint(written)}"
        )

    def _hint(self, written: str) -> str:
        wanted = _local_name(written)
        iris = [term for term in self._dataset.terms.texts if term[0] == "<"]
        same = [
            term
            for term in iris
            if wanted and term.endswith(f"{wanted}>") and _local_name(term) == wanted
        ]
        near = same[:1] or list(islice(iris, MOST_COMPARED))
        names = build_glossary(self._dataset, near, self._prefixes).names
        spelt = [names[term] for term in near]
        return f" Did you mean {spelt[0]}?" if same else did_you_mean(written, spelt)


def _local_name(name: str) -> str:
    return re.split(r"[#/:]", name.strip("<>"))[-1]


def _literal(written: str) -> str:
    terms = Terms()
    try:
        document, _ = read_rdf(f"<a:s> <a:p> {written} .".encode(), "term.ttl", "a:", terms)
        ((_, _, value),) = document.triples()
    except (InputError, ValueError):
        raise InputError(f"{written} is not a literal as Turtle writes it.") from None
    return terms.text(value)
