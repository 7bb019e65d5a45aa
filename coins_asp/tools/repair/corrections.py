"""A correction restates triples so that they say what was evidently meant.

A smallest repair would only silence the checks: it would give a misspelt class a companion, and
throw away a literal that lacks its property node. So corrections are made before the search. One
is kept only if the engine finds that it mends a violation.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from coins_translator.language import constants
from coins_translator.ntriples import RDF, RDFS

from ...findings import Finding
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ..tabling.facts import Index, Triple
from .checking import Checker
from .space import policy
from .spelling import CLASS, PROPERTY, Misspelling, misspellings

LITERAL = "literal"


@dataclass(eq=False)
class Correction:
    kind: str
    """The role of a misspelt name, or LITERAL for the literals of an object property."""
    written: int
    """That name, or that property."""
    meant: tuple[int, ...]
    """The nearest names, or the class of the property nodes. The first is used."""
    triples: Sequence[Triple]
    mends: list[Finding] = field(default_factory=list)


class Corrected(NamedTuple):
    dataset: Dataset
    violations: Sequence[Finding]
    made: Sequence[Correction]
    restated: Mapping[Triple, Sequence[Triple]]
    """For each triple that goes, those that come. The first of them takes its place."""
    suspects: Sequence[Misspelling]
    """The names that look misspelt, but cause no violation."""


def correct(checker: Checker, profile: Profile, violations: Sequence[Finding]) -> Corrected:
    dataset = checker.dataset
    terms, model = dataset.terms, Index(dataset.model)
    rules = profile.specialised_to(dataset).all_rules
    misspelt = list(misspellings(dataset, {terms[x.text] for x in constants(rules)}))
    tried = [_respelling(x, model, terms[f"<{RDF}type>"]) for x in misspelt if violations]
    tried += _for_literals(dataset, model, violations)
    changed, left, restated = dataset, violations, dict[Triple, Sequence[Triple]]()
    while tried:
        restated = _restated(dataset, tried)
        new = (x for triple in model.triples() for x in restated.get(triple, (triple,)))
        left = checker.violations(changed := checker.with_model(dict.fromkeys(new)))
        still = {(x.rule, x.focus, x.values) for x in left}
        _credit(tried, (x for x in violations if (x.rule, x.focus, x.values) not in still), dataset)
        if all(correction.mends for correction in tried):
            break
        tried = [correction for correction in tried if correction.mends]
        changed, left, restated = dataset, violations, {}
    made = {correction.written for correction in tried}
    suspects = [x for x in misspelt if x.written not in made and x.slips <= 1]
    return Corrected(changed, left, sorted(tried, key=lambda x: -len(x.mends)), restated, suspects)


def _respelling(name: Misspelling, model: Index, rdf_type: int) -> Correction:
    patterns = {CLASS: (None, rdf_type, name.written), PROPERTY: (None, name.written, None)}
    triples = model.matching(patterns.get(name.role, (None, None, name.written)))
    return Correction(name.role, name.written, name.meant, triples)


def _for_literals(
    dataset: Dataset, model: Index, violations: Sequence[Finding]
) -> Iterator[Correction]:
    """For each property with literals at fault, whose range is a class of nodes that hold one."""
    terms, library = dataset.terms, Index(dataset.library)
    if not violations or (holder := terms.find(policy()["holds_value"][0])) is None:
        return

    def stated(subjects: Iterable[int], name: str) -> set[int]:
        predicate = terms[f"<{RDFS}{name}>"]
        return {x[2] for each in subjects for x in library.matching((each, predicate, None))}

    def above(classes: set[int]) -> set[int]:
        more = stated(classes, "subClassOf") - classes
        return above(classes | more) if more else classes

    holding = stated([holder], "domain")
    at_fault = {(x.focus, value) for x in violations for value in x.values if value[:1] == '"'}
    for predicate in model.pairs if at_fault else ():
        ranges = [x for x in stated([predicate], "range") if holding & above({x})]
        if named := [x for x in ranges if terms.text(x)[0] == "<"]:
            own = dict.fromkeys(model.triples(predicate))
            if triples := [x for x in own if (terms.text(x[0]), terms.text(x[2])) in at_fault]:
                narrowest = max(sorted(named), key=lambda x: len(above({x})))
                yield Correction(LITERAL, predicate, (narrowest,), triples)


def _restated(dataset: Dataset, made: Sequence[Correction]) -> dict[Triple, Sequence[Triple]]:
    terms = dataset.terms
    names = {x.written: x.meant[0] for x in made if x.kind != LITERAL}
    rdf_type, holder = terms[f"<{RDF}type>"], terms[policy()["holds_value"][0]]
    taken = {term for file in dataset.documents for term in (*file.subjects(), *file.objects())}
    home = next(iter(dataset.model[0].headers), "urn:model")

    def new_node(owner: int, predicate: int) -> int:
        text, local = terms.text(owner), re.split("[#/:]", terms.text(predicate)[:-1])[-1]
        stem = f"{text[1:-1] if text[0] == '<' else f'{home}#{text[2:]}'}-{local}"
        free = (terms[f"<{stem}{f'-{n}' * (n > 1)}>"] for n in count(1))
        taken.add(node := next(x for x in free if x not in taken))
        return node

    restated: dict[Triple, Sequence[Triple]] = {}
    for correction in made:
        for s, p, o in correction.triples:
            if correction.kind == LITERAL:
                node = new_node(s, p)
                restated[s, p, o] = (
                    (s, p, node),
                    (node, rdf_type, correction.meant[0]),
                    (node, holder, o),
                )
            else:
                restated[s, p, o] = ((s, names.get(p, p), names.get(o, o)),)
    return restated


def _credit(tried: Sequence[Correction], mended: Iterable[Finding], dataset: Dataset) -> None:
    """Gives each violation to the correction that comes nearest to it, if any comes near."""
    text, model = dataset.terms.text, Index(dataset.model)
    near: dict[object, list[Correction]] = defaultdict(list)
    for correction in tried:
        correction.mends = []
        for subject, _, value in correction.triples:
            for key in (text(subject), text(value)), text(subject), text(value):
                near[key].append(correction)
    for correction in (x for x in tried if x.kind == CLASS):
        links = (
            x for triple in correction.triples for x in model.matching((None, None, triple[0]))
        )
        for link in links:
            near[text(link[0])].append(correction)
    for finding in mended:
        keys = *((finding.focus, value) for value in finding.values), *finding.terms
        if found := next(filter(None, map(near.get, keys)), None):
            own = (x for x in found if {text(x.written), text(x.meant[0])} & {*finding.values})
            idle = (x for x in found if not x.mends)
            (next(own, None) or next(idle, found[0])).mends.append(finding)
