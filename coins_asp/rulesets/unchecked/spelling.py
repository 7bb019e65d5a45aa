"""Misspelt terms of the W3C's vocabularies, and literals that their datatype does not allow."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import compress

from coins_translator.language import constants
from coins_translator.ntriples import OWL, RDF, RDFS, XSD, datatype_of
from coins_translator.prefixed import namespace_of

from ... import arrays
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import FIRST_ID, Document
from ...rdf.xsd import is_ill_formed
from .reach import Reach
from .stated import MOST_LISTED, Stated, some, warning
from .undefined import nearest
from .w3c import NAMES

_NAMESPACES = (
    *(RDF, RDFS, OWL, XSD),
    *(f"http://www.w3.org/{x}#" for x in ("ns/shacl", "2004/02/skos/core", "2003/11/swrl")),
)
_BY_PATH = {x.removeprefix("http://www.w3.org/")[:-1].casefold(): x for x in _NAMESPACES}
_W3C = re.compile(
    rf"<(https?://(?:www\.)?w3\.org/({'|'.join(_BY_PATH)})(?:/#|[#/])?)(\w+)>$", re.IGNORECASE
)
"""A term, or the datatype at the end of one, whose namespace is one of those or nearly so."""
_USUAL = "|".join(("integer", "int", "float", "double", "decimal", "date", "dateTime", "boolean"))
_SUSPECT = re.compile(
    rf"w3\.org/(?!(?<=<http://www\.w3\.org/)2001/XMLSchema#(?:{_USUAL})>\n)".encode()
)
_MEMBER = re.compile(r"_[1-9][0-9]*")


def misspelt_vocabulary(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    """IRIs are compared as strings, so with `https` or another letter a term has no meaning."""
    suspects = stated.terms.matching(_SUSPECT)
    if len(ids := arrays.ints(compress(suspects, map(is_misspelt, stated.terms.each(suspects))))):
        for file in stated.dataset.documents:
            column = arrays.joined(file.columns())
            found, counts = arrays.tally(column[arrays.are_among(column, ids)])
            uses = zip(map(stated.terms.text, found.tolist()), counts.tolist(), strict=True)
            yield from misspellings(file.name, dict(uses), stated, reach)
    if any(map(is_misspelt, reach.own_terms)):
        in_rules: dict[str, Counter[str]] = defaultdict(Counter)
        for rule in reach.written:
            in_rules[rule.origin.file].update(
                x.text for x in constants([rule]) if is_misspelt(x.text)
            )
        for name, own in in_rules.items():
            yield from misspellings(name, own, stated, reach)


def is_misspelt(term: str) -> bool:
    if not (found := _W3C.search(term)):
        return False
    namespace, name = found[1], found[3]
    is_known = namespace not in NAMES or name in NAMES[namespace] or _MEMBER.fullmatch(name)
    return namespace not in _NAMESPACES or not is_known


def misspellings(
    file: str, uses: Mapping[str, int], stated: Stated, reach: Reach
) -> Iterator[ContainerFinding]:
    """The warnings on the misspelt terms of one file, which are given with their counts."""
    spaces: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for term, count in uses.items():
        if found := _W3C.search(term):
            spaces[found[1], _BY_PATH[found[2].casefold()]][found[0]] += count
    for (given, meant), own in sorted(spaces.items()):
        if given != meant:
            fault = Message("unchecked.namespace", given=given, meant=meant, n=own.total())
            yield warning("misspelt-namespace", file, fault)
            continue
        for iri, count in sorted(own.items()) if reach.uses_ontology else ():
            near = nearest(iri[len(namespace_of(iri)) + 1 : -1], NAMES[meant])
            names = stated.glossary([iri, f"<{meant}{near}>"]).names
            hint = Message("unchecked.nearest", name=names[f"<{meant}{near}>"]) if near else ""
            fault = Message("unchecked.term", name=names[iri], n=count)
            yield warning("misspelt-term", file, fault, hint)


def ill_formed_literals(stated: Stated) -> Iterator[ContainerFinding]:
    """Those of the model, by datatype."""
    terms = stated.terms
    for file in stated.dataset.model:
        values = arrays.distinct(arrays.joined(x.objects for x in file.by_predicate.values()))
        literals = terms.each(values[terms.marks()[values - FIRST_ID] == ord('"')])
        by_datatype = defaultdict(list)
        for literal in filter(is_ill_formed, literals):
            by_datatype[f"<{datatype_of(literal)}>"].append(terms[literal])
        for datatype, own in sorted(by_datatype.items()):
            yield warning("ill-formed-literal", file.name, _uses(datatype, own, file, stated))


def _uses(datatype: str, literals: list[int], file: Document, stated: Stated) -> Message:
    columns = file.columns()
    chosen = arrays.are_among(columns[2], arrays.ints(literals))
    shown = [list(map(stated.terms.text, x[chosen][:MOST_LISTED].tolist())) for x in columns]
    names = stated.glossary([datatype, *(term for column in shown for term in column)]).names
    places = [
        Message(
            "unchecked.value",
            value=names[o].removesuffix(f"^^{names[datatype]}"),
            property=names[p],
            node=names[s],
        )
        for s, p, o in zip(*shown, strict=True)
    ]
    count = int(chosen.sum())
    return Message(
        "unchecked.literals", datatype=names[datatype], n=count, values=some(places, count)
    )
