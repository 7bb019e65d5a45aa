"""A misspelt name is one that nothing defines, a slip or two away from one that is defined."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Set
from difflib import SequenceMatcher
from functools import cache
from itertools import chain
from typing import NamedTuple

from coins_translator.ntriples import OWL, RDF, RDFS

from ...rdf.dataset import Dataset
from ..tabling.facts import Index

CLASS, PROPERTY, VALUE = "class", "property", "value"
SHORTEST = 3, 6
"""The length from which a name may have one slip, and two."""
LIKE_NAMESPACES = 0.9

_STANDARD = "<http://www.w3.org/"
_PARTS = re.compile(r"<(.*[#/:])([^#/:]*)>")
_ROLES = {
    CLASS: (
        [f"{RDFS}subClassOf", f"{OWL}equivalentClass", f"{OWL}disjointWith"],
        [f"{RDFS}subClassOf", f"{RDFS}domain", f"{RDFS}range", f"{RDF}type"],
    ),
    PROPERTY: (
        [f"{RDFS}subPropertyOf", f"{RDFS}domain", f"{RDFS}range", f"{OWL}inverseOf"],
        [f"{RDFS}subPropertyOf", f"{OWL}onProperty", f"{OWL}inverseOf"],
    ),
}
"""The predicates whose subjects have a role, and those whose objects have it."""


class Misspelling(NamedTuple):
    role: str
    written: int
    meant: tuple[int, ...]
    """The nearest names. The one that the model uses most comes first."""
    slips: int


class _Name(NamedTuple):
    namespace: str
    letters: str
    """The local name without case and separators."""
    numbers: tuple[str, ...]
    """Another number makes another thing, such as the next class of a library, and is no slip."""


def misspellings(dataset: Dataset, named: Set[int]) -> Iterator[Misspelling]:
    """`named` are the terms that the rules name."""
    terms, model = dataset.terms, Index(dataset.model)
    others = [file for file in dataset.library if file not in dataset.model]
    described = set(chain.from_iterable(file.subjects() for file in dataset.documents))
    in_library = named | set(
        chain(*(chain(x.subjects(), x.objects(), x.by_predicate) for x in others))
    )
    uses = {CLASS: Counter(x[2] for x in model.triples(terms[f"<{RDF}type>"]))}
    uses[PROPERTY] = Counter(
        {x: sum(len(y.subjects) for y in own) for x, own in model.pairs.items()}
    )
    uses[VALUE] = Counter(chain.from_iterable(file.objects() for file in dataset.model))

    @cache
    def name(term: int) -> _Name | None:
        if (text := terms.text(term)).startswith(_STANDARD) or not (x := _PARTS.fullmatch(text)):
            return None
        numbers = tuple(digits.lstrip("0") for digits in re.findall("[0-9]+", x[2]))
        return _Name(x[1], re.sub("[-_]", "", x[2]).casefold(), numbers)

    defined = described | in_library
    unknown = {role: [x for x in own if x not in defined and name(x)] for role, own in uses.items()}
    unknown[VALUE] = [x for x in unknown[VALUE] if x not in uses[CLASS] and x not in uses[PROPERTY]]
    if not any(unknown.values()):
        return
    roles = _by_role(dataset)
    plain = in_library - roles[CLASS] - roles[PROPERTY]
    known = {role: own & defined | named & plain for role, own in roles.items()} | {VALUE: plain}
    homes = {x.namespace for x in map(name, in_library | described) if x}
    for role in (role for role, own in unknown.items() if own):
        alike = defaultdict(list)
        for term in known[role]:
            if other := name(term):
                alike[other.numbers].append((term, other))
        for term in unknown[role]:
            own = name(term)
            assert own
            near = [(_distance(own, other, homes), x) for x, other in alike.get(own.numbers, ())]
            if (least := min(near, default=(3,))[0]) <= 2:
                meant = sorted((-uses[role][x], x) for slips, x in near if slips == least)
                yield Misspelling(role, term, tuple(x for _, x in meant), least)


def _by_role(dataset: Dataset) -> dict[str, set[int]]:
    terms, stated = dataset.terms, Index(dataset.documents)
    roles: dict[str, set[int]] = {CLASS: set(), PROPERTY: set(stated.pairs)}
    for role, sides in _ROLES.items():
        for end, predicates in zip((0, 2), sides, strict=True):
            for predicate in filter(None, (terms.find(f"<{x}>") for x in predicates)):
                roles[role].update(triple[end] for triple in stated.triples(predicate))
    for subject, _, kind in stated.triples(terms[f"<{RDF}type>"]):
        if (text := terms.text(kind)).startswith(_STANDARD) and text.endswith(
            ("Class>", "Property>")
        ):
            roles[CLASS if text.endswith("Class>") else PROPERTY].add(subject)
    return roles


def _distance(written: _Name, known: _Name, homes: Collection[str]) -> int:
    """The number of slips; 3 for any more than a name of this length may have.

    A wrong namespace is one, if it is near the right one, has other names of the input, or is a
    prefix that was never expanded. Any other may be that of a library which is missing.
    """
    if written.namespace != known.namespace:
        if written.letters != known.letters:
            return 3
        ours = written.namespace
        is_near = SequenceMatcher(None, ours, known.namespace).ratio() >= LIKE_NAMESPACES
        return 1 if is_near or ours.count(":") == 1 == ours.endswith(":") else 3 - (ours in homes)
    allowed = sum(len(known.letters) >= length for length in SHORTEST)
    return next((n for n in range(allowed + 1) if _is_within(written.letters, known.letters, n)), 3)


def _is_within(a: str, b: str, slips: int) -> bool:
    """Whether the Damerau-Levenshtein distance is at most that. A swap counts as one slip."""
    if a == b or not slips or abs(len(a) - len(b)) > slips:
        return a == b
    same = next((n for n, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), len(min(a, b)))
    a, b = a[same:], b[same:]
    rests = [(a[1:], b[1:]), (a[1:], b), (a, b[1:])]
    rests += [(a[2:], b[2:])] if a[:2] == b[1::-1] else []
    return any(_is_within(x, y, slips - 1) for x, y in rests)
