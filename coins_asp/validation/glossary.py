"""Names for terms, in the data's own prefixes and labels."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, islice

from coins_translator import ntriples
from coins_translator.ntriples import CBIM, OWL, RDF, RDFS
from coins_translator.prefixed import Prefixes, namespace_of

from .. import arrays
from ..arrays import Ints
from ..engine.lookup import Lookup
from ..findings import Glossary
from ..rdf.dataset import Dataset
from ..rdf.hierarchy import stated_pairs
from ..rdf.prefixes import readable_prefixes
from .deferred import FEW, Deferred
from .places import places_of

_LABELS = (f"{RDFS}label", "http://www.w3.org/2004/02/skos/core#prefLabel", f"{CBIM}name")
_QUANTIFIERS = {
    "allValuesFrom": "only",
    "someValuesFrom": "some",
    "hasValue": "value",
    "minCardinality": "min",
    "maxCardinality": "max",
    "cardinality": "exactly",
    "minQualifiedCardinality": "min",
    "maxQualifiedCardinality": "max",
    "qualifiedCardinality": "exactly",
}
_LISTS = {"unionOf": "({})", "intersectionOf": "({})", "oneOf": "{{{}}}"}
_SEPARATORS = {"unionOf": " or ", "intersectionOf": " and ", "oneOf": ", "}
_BUILDING = ("onProperty", "complementOf", *_LISTS)
_FACETS = {
    **{"minInclusive": ">=", "minExclusive": ">", "maxInclusive": "<=", "maxExclusive": "<"},
    **{name: name for name in ("length", "minLength", "maxLength", "pattern")},
}
_DECLARING = (f"{RDFS}subClassOf", f"{OWL}equivalentClass")
_LETTER = re.compile(r"[^\W_]")
MOST_MEMBERS = 8
DEEPEST = 4
LONGEST_LITERAL = 80


def build_glossary(
    dataset: Dataset,
    wanted: Collection[str],
    prefixes: Mapping[str, str],
    language: str = "en",
    foci: Collection[str] = (),
) -> Glossary:
    """Words for the terms that are wanted. Those of them that are `foci` also get their place."""
    if not wanted:
        return Glossary()
    data = _Descriptions(dataset, language)
    nodes = data.ids(foci)
    ids = arrays.joined((nodes, data.ids(set(wanted).difference(foci))))
    aspects = {
        (term, aspect): found
        for term in data.expressions(ids)
        for aspect, found in data.aspects(term)
        if found
    }
    places = places_of(dataset, nodes) if foci else {}
    for node in data.expressions(data.ids([x for x in places if x[0] == "_"])) if places else ():
        # It is spelt out, which says more than one of its values.
        if (place := places.pop(node)).path:
            places[node] = place._replace(mark=())
    around = ((x.owner, *x.path, *x.mark) for x in places.values())
    more = set(chain.from_iterable(chain(aspects.values(), around))).difference(wanted)
    terms = dict.fromkeys(chain(wanted, more))
    namer = _Namer(data, dataset, prefixes, terms)
    names = cache(namer.names)

    def labels() -> dict[str, str]:
        return data.labels(arrays.joined((ids, data.ids(more))), names())

    if len(terms) <= FEW:
        return Glossary(names(), labels(), aspects, places)
    return Glossary(
        Deferred(lambda x: namer.name(x) if x in terms else None, names, terms),
        Deferred(lambda x: data.label(x, namer.name(x)) if x in terms else None, labels),
        aspects,
        places,
    )


def labelled(dataset: Dataset, label: str) -> list[str]:
    """The nodes that have this label in any language; failing that, in other letter case."""
    nodes, labels = stated_pairs(dataset, *_LABELS)
    texts = {x: ntriples.plain_text(dataset.terms.text(x)).strip() for x in set(labels.tolist())}
    wanted = [x for x, text in texts.items() if text == label]
    wanted = wanted or [x for x, text in texts.items() if text.casefold() == label.casefold()]
    found = nodes[arrays.are_among(labels, arrays.ints(wanted))]
    return sorted(set(map(dataset.terms.text, found.tolist())))


class _Descriptions:
    """The stated triples that say what a term is called, or how a class expression is built."""

    def __init__(self, dataset: Dataset, language: str = "en") -> None:
        self._dataset, self._terms, self._language = dataset, dataset.terms, language
        self._lookup = cache(self._make_lookup)
        self._labels = [self._lookup(iri, False) for iri in _LABELS]

    def _make_lookup(self, predicate: str, backwards: bool) -> tuple[Lookup, Sequence[int]]:
        pairs = [document.pairs(self._terms, predicate) for document in self._dataset.documents]
        keys, values = (
            arrays.joined(x[side] for x in pairs) for side in (backwards, not backwards)
        )
        return Lookup(keys), values.data

    def _values(self, term: str, iri: str, *, backwards: bool = False) -> Iterator[str]:
        keys, values = self._lookup(iri, backwards)
        return (self._terms.text(values[row]) for row in keys.rows_of(self._terms.find(term)))

    def expressions(self, among: Ints) -> list[str]:
        built = arrays.joined(self._lookup(OWL + kind, False)[0].column for kind in _BUILDING)
        found = built[arrays.are_among(built, among)]
        return list(map(self._terms.text, dict.fromkeys(found.tolist())))

    def ids(self, terms: Collection[str]) -> Ints:
        """Of those that have one."""
        ids = self._terms.ids_of(terms)
        return ids.compress(ids != 0)

    def one(self, term: str, iri: str) -> str | None:
        return next(self._values(term, iri), None)

    def members(self, term: str, kind: str) -> list[str]:
        """The start of the list of a class expression: one more member than is ever shown."""

        def cells(cell: str | None) -> Iterator[str]:
            while cell:
                yield cell
                cell = self.one(cell, f"{RDF}rest")

        start = islice(cells(self.one(term, OWL + kind)), MOST_MEMBERS + 1)
        firsts = (self.one(cell, f"{RDF}first") for cell in start)
        return list(dict.fromkeys(first for first in firsts if first))

    def aspects(self, term: str) -> Iterator[tuple[str, list[str]]]:
        below = (x for iri in _DECLARING for x in self._values(term, iri, backwards=True))
        yield "owner", [term] if term[0] == "<" else sorted({x for x in below if x[0] == "<"})
        fillers = (self.one(term, OWL + x) for x in ("onClass", "onDataRange", "allValuesFrom"))
        yield "filler", list(filter(None, fillers))[:1]
        yield "members", self.members(term, "unionOf")

    def label(self, term: str, name: str) -> str | None:
        number = self._terms.find(term)
        found = [
            (position, self._terms.text(values[row]))
            for position, (keys, values) in enumerate(self._labels)
            for row in keys.rows_of(number)
        ]
        return self._best(term, name, found)

    def labels(self, wanted: Ints, names: Mapping[str, str]) -> dict[str, str]:
        """As `label`, for many terms."""
        found = defaultdict(list)
        for position, (keys, values) in enumerate(self._labels):
            chosen = arrays.are_among(keys.column, wanted)
            pairs = (self._terms.each(x[chosen]) for x in (keys.column, arrays.ints(values)))
            for subject, value in zip(*pairs, strict=True):
                found[subject].append((position, value))
        best = ((term, self._best(term, names[term], own)) for term, own in found.items())
        return {term: label for term, label in best if label}

    def _best(self, term: str, name: str, found: list[tuple[int, str]]) -> str | None:
        """A label that only repeats the name is left out."""
        if found[1:]:
            found.sort(key=lambda x: (x[1][0] != '"', _rank(x[1], self._language, x[0]), x[1]))
        if not found or found[0][1][0] != '"' or term[0] == '"':
            return None
        label = _shortened(ntriples.plain_text(found[0][1]))
        return label if _says_more(label, name.rpartition(":")[2]) else None


class _Namer:
    def __init__(
        self, data: _Descriptions, dataset: Dataset, more: Mapping[str, str], terms: Collection[str]
    ) -> None:
        self._data = data
        declared = readable_prefixes(dataset, more)
        # Files may disagree on a prefix. It goes to the first namespace that the report needs.
        self._terms = terms
        needed = {namespace_of(term) for term in terms if term[0] == "<"}
        chosen: dict[str, str] = {}
        for prefix, namespace in sorted(declared, key=lambda pair: pair[1] not in needed):
            if namespace not in chosen.values():
                chosen.setdefault(prefix, namespace)
        self._short = Prefixes(chosen).short

    def names(self) -> dict[str, str]:
        return {term: self.name(term) for term in self._terms}

    def name(self, term: str, depth: int = 0) -> str:
        if term[0] == "<":
            return self._short(term)
        if term[0] == '"':
            return self._literal(term)
        return self._spelt_out(term, depth + 1) if depth < DEEPEST else "[...]"

    def _literal(self, term: str) -> str:
        if term[-1] == '"' and len(term) <= LONGEST_LITERAL and "\\" not in term:
            return term
        lexical, datatype, language = ntriples.split_literal(term)
        quoted = ntriples.literal(_shortened(lexical), language=language)
        return f"{quoted}^^{self.name(f'<{datatype}>')}" if term.endswith(">") else quoted

    def _spelt_out(self, node: str, depth: int) -> str:
        """A blank node in Manchester syntax, such as `[otl:span min 1]`."""

        def part(name: str) -> str | None:
            value = self._data.one(node, OWL + name)
            return value and self._labelled(value, depth)

        for kind, frame in _LISTS.items():
            if members := self._data.members(node, kind):
                shown = [self._labelled(member, depth) for member in members[:MOST_MEMBERS]]
                more = ["..."] if len(members) > MOST_MEMBERS else []
                return frame.format(_SEPARATORS[kind].join(shown + more))
        for kind, word in _QUANTIFIERS.items():
            if (value := self._data.one(node, OWL + kind)) and part("onProperty"):
                shown_value = ntriples.plain_text(value) if "ardinality" in kind else part(kind)
                qualifier = part("onClass") or part("onDataRange")
                words = (part("onProperty"), word, shown_value, qualifier)
                return f"[{' '.join(filter(None, words))}]"
        for kind in ("complementOf", "datatypeComplementOf", "inverseOf"):
            if inner := part(kind):
                return f"[{'inverse' if kind == 'inverseOf' else 'not'} {inner}]"
        if base := part("onDatatype"):
            facets = (
                f"{word} {_shortened(ntriples.plain_text(limit))}"
                for entry in self._data.members(node, "withRestrictions")
                for name, word in _FACETS.items()
                if (limit := self._data.one(entry, ntriples.XSD + name))
            )
            return f"{base}[{', '.join(facets)}]"
        own_type = self._data.one(node, f"{RDF}type")
        return f"{node} [a {self.name(own_type, DEEPEST)}]" if own_type else node

    def _labelled(self, term: str, depth: int) -> str:
        name = self.name(term, depth)
        label = self._data.label(term, name)
        return f'{name} "{label}"' if label else name


def _rank(label: str, language: str, position: int) -> tuple[bool, int, bool]:
    """Lowest is best: the language asked for, the first predicate, then English or untagged."""
    tag = label.rpartition('"')[2].partition("-")[0]
    return language == "en" or tag != f"@{language}", position, not label.endswith(('"', '"@en'))


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_LITERAL else f"{text[: LONGEST_LITERAL - 3]}..."


def _says_more(label: str, name: str) -> bool:
    """Whether it has letters, and others than the name. Mostly the first one settles that."""
    if not (own := _LETTER.search(label)):
        return False
    if (other := _LETTER.search(name)) and own[0].casefold()[0] != other[0].casefold()[0]:
        return True
    return "".join(_LETTER.findall(label)).casefold() != "".join(_LETTER.findall(name)).casefold()
