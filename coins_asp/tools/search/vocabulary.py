"""The terms that rules mention, each under the sort that it has in them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from coins_translator import ntriples
from coins_translator.calls import FALSE, TRUE
from coins_translator.language import (
    Atom,
    Comparison,
    Number,
    Operation,
    Rdf,
    Rule,
    Term,
    atoms,
    walk,
)
from coins_translator.ntriples import OWL, RDF, RDFS, XSD

from ...engine.signature import VERDICTS
from .sorts import KNOWN, TYPE, iri

_TRIPLES = ("triple", "stated", "checked", "axiom", "any_triple", "live_value")
_CLASSES = {iri("owl:Thing"), iri("owl:Nothing")}
_DATATYPES = {iri("rdf:langString"), iri("rdfs:Literal")}
_INTEGER = re.compile(rf'"(-?[0-9]+)"\^\^<{re.escape(XSD)}integer>')


def vocabulary_of(rules: Iterable[Rule], auxiliary: Iterable[str] = ()) -> dict[str, set[str]]:
    """The terms by sort. The words of RDF, RDFS and OWL get sorts beyond those of `sorts.py`.

    `known` has a shape there; a `kind` is a type of properties; any other is a `type` or a `link`.
    """
    mentioned: set[str] = set()
    placed: defaultdict[str, set[str]] = defaultdict(set)
    for rule in rules:
        mentioned.update(_constants(rule))
        for atom in (rule.head, *atoms(rule.body)):
            for term, sort in _places(atom):
                if isinstance(term, Rdf):
                    placed[term.text].add(sort)
    found: defaultdict[str, set[str]] = defaultdict(set)
    for text in mentioned.difference(auxiliary):
        for sort in _sorts(text, placed[text]):
            found[sort].add(text)
    return found


def _constants(rule: Rule) -> Iterator[str]:
    """With the neighbours of a number that is compared, and a term for a tested beginning."""
    for literal in (*([] if rule.head.predicate in VERDICTS else [rule.head]), *rule.body):
        parts = list(walk(literal))
        beginnings = {
            x.arguments[1] for x in parts if isinstance(x, Atom) and x.predicate == "begins_with"
        }
        for part in parts:
            if isinstance(part, Rdf) and part in beginnings:
                text = ntriples.plain_text(part.text)
                is_iri = ntriples.resolve(text, None)
                yield from (f"<{text}Other>", f"<{text}other>") if is_iri else [part.text]
            elif isinstance(part, Rdf) and (isinstance(literal, Atom) or part not in (TRUE, FALSE)):
                yield part.text
            elif isinstance(part, Comparison | Operation):
                numbers = (n + step for n in _compared(part) for step in (-1, 0, 1))
                yield from map(ntriples.integer, numbers)


def _compared(test: Comparison | Operation) -> Iterator[int]:
    """Beside a count or the result of `@compare`, a 0 or a 1 says nothing about literals."""
    is_call = isinstance(test, Operation)
    for term in test.arguments if isinstance(test, Operation) else (test.left, test.right):
        if isinstance(term, Number) and (is_call or abs(term.value) > 1):
            yield term.value
        elif isinstance(term, Rdf) and (integer := _INTEGER.fullmatch(term.text)):
            yield int(integer[1])


def _places(atom: Atom) -> Iterator[tuple[Term, str]]:
    if atom.predicate == "has_type":
        yield from zip(atom.arguments, ("individual", "class"), strict=False)
    elif atom.predicate in _TRIPLES and len(atom.arguments) >= 3:
        subject, predicate, value = atom.arguments[-3:]
        yield predicate, "property"
        if predicate == Rdf(TYPE):
            yield value, "class"
        elif isinstance(predicate, Rdf) and not _is_reserved(predicate.text):
            yield from ((subject, "individual"), (value, "individual"))


def _sorts(term: str, places: set[str]) -> Iterable[str]:
    """Where its place in a rule does not tell, a capital marks a class."""
    if term[0] != "<":
        return ["literal"] if term[0] == '"' else []
    if term.startswith(f"<{XSD}") or term in _DATATYPES:
        return ["datatype"]
    has_capital = re.split("[#/:]", term)[-1][:1].isupper()
    if term in _CLASSES:
        return ["class"]
    if not _is_reserved(term):
        return places or (["class"] if has_capital else ["property", "individual"])
    if term in KNOWN:
        return ["known"]
    return ["link" if not has_capital else "kind" if term.endswith("Property>") else "type"]


def _is_reserved(term: str) -> bool:
    return term.startswith((f"<{RDF}", f"<{RDFS}", f"<{OWL}"))
