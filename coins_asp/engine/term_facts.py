"""The input facts that describe terms and files, such as `literal/1`, as ids and numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from decimal import Decimal
from functools import cache
from itertools import chain, repeat
from operator import itemgetter

import numpy as np

from coins_translator import ntriples
from coins_translator.language import Rdf, Rule, atoms
from coins_translator.ntriples import OWL

from .. import arrays
from ..arrays import Ints
from ..rdf import xsd
from ..rdf.dataset import FIRST_ID, Dataset, Terms
from ..rdf.xsd.numbers import INTEGER
from . import functions
from .columns import Columns

Row = tuple[int, ...]

_EMPTY = ntriples.literal("")
_OWL_START = f"<{OWL}"
_NUMBER_STARTS = frozenset("0123456789+-. \\Itf")
"""How a number or a boolean can begin: also with white space, INF, true or false."""


class Describer:
    """Makes the facts on each term's kind, datatype, language tag and integer value."""

    def __init__(self, terms: Terms) -> None:
        # What follows a literal's closing quote decides its language and its datatype. Those may be
        # new terms, so they are added before any term is described.
        self._terms = terms
        literals = terms.of_kind('"')
        endings, places = terms.endings(literals)
        np.maximum.at(lasts := np.zeros(len(endings), np.int32), places, literals)
        last = dict(zip(endings, lasts.tolist(), strict=True))
        self.examples = list(last.values())
        """A literal of each datatype and of each language."""
        self._tags = {x: terms[ntriples.literal(x[1:])] for x in sorted(last) if x.startswith("@")}
        self._datatypes = {
            ending: terms[f"<{ntriples.datatype_of(_EMPTY + ending)}>"]
            for ending in sorted({*last, ""})
        }
        self.examples += self._tags.values()

    def columns(self, wanted: Set[str], among: Ints) -> dict[str, Columns]:
        """The facts of some predicates of `signature.TERM_INPUTS`, on these terms."""
        marks = self._terms.marks()[among - FIRST_ID]
        iris, blanks, literals = (among[marks == ord(mark)] for mark in '<_"')

        def by_ending(table: dict[str, int]) -> Columns:
            endings, places = self._terms.endings(literals)
            found = arrays.ints(map(table.get, endings, repeat(0)))[places]
            return literals[found != 0], found[found != 0]

        @cache
        def numbers() -> list[tuple[int, str]]:
            each = zip(literals.tolist(), self._terms.each(literals), strict=True)
            return [(i, x) for i, x in each if x[1] in _NUMBER_STARTS]

        def integers() -> Columns:
            pairs = [(i, n) for i, x in numbers() if (n := self._integer(x)) is not None]
            return list(arrays.ints(chain.from_iterable(pairs)).reshape(-1, 2).T)

        makers: dict[str, Callable[[], Columns]] = {
            "iri": lambda: [iris],
            "blank": lambda: [blanks],
            "literal": lambda: [literals],
            "datatype": lambda: by_ending(self._datatypes),
            "language": lambda: by_ending(self._tags),
            "numeric": lambda: [arrays.ints(i for i, x in numbers() if _is_numeric(x))],
            "fraction": lambda: [arrays.ints(i for i, x in numbers() if _is_fraction(x))],
            "integer_value": integers,
        }
        return {name: make() for name, make in makers.items() if name in wanted}

    def _integer(self, literal: str) -> int | None:
        """The value for `integer_value/2`. One that is too high for clingo is an xsd:integer.

        Like any term, that is greater than every number, and a report shows it as it is.
        """
        if (value := integer_value(literal)) != FIRST_ID - 1:
            return value
        exact = functions.evaluate("to_integer", literal) or literal
        return value if exact == ntriples.integer(FIRST_ID - 1) else self._terms[exact]


def integer_value(literal: str) -> int | None:
    """A literal cast to xsd:integer as in SPARQL, held within the numbers that rules can use."""
    if not (found := xsd.as_number(literal, INTEGER)) or not found.value.is_finite():
        return None
    return int(min(found.value.copy_abs(), Decimal(FIRST_ID - 1)).copy_sign(found.value))


def _is_numeric(literal: str) -> bool:
    return ntriples.datatype_of(literal) in xsd.NUMERIC_DATATYPES and bool(xsd.as_number(literal))


def _is_fraction(literal: str) -> bool:
    found = xsd.as_number(literal)
    return found is not None and found.value != found.value.to_integral_value()


def describe(terms: Terms, wanted: Set[str], beginnings: Sequence[str]) -> dict[str, list[Row]]:
    """The rows of some predicates of `signature.TERM_INPUTS`, on all terms."""
    found = Describer(terms).columns(wanted, arrays.ints(terms.numbers()))
    rows = {name: list(zip(*(x.tolist() for x in own), strict=True)) for name, own in found.items()}
    if "begins_with" in wanted:
        rows["begins_with"] = list(beginning_with(beginnings, terms))
    return rows


def describe_one(
    terms: Terms, term: object, wanted: Set[str], beginnings: Sequence[str]
) -> dict[str, list[Row]]:
    """The rows on one term, which gets a table to itself. What is no term's id has none."""
    if not isinstance(term, int) or term not in terms.numbers():
        return {}
    alone = Terms()
    own = alone[terms.text(term)]

    def restored(value: int) -> int:
        return terms[alone.text(value)] if value >= FIRST_ID else value

    return {
        name: [(term, *map(restored, row[1:])) for row in rows if row[0] == own]
        for name, rows in describe(alone, wanted, beginnings).items()
    }


def beginnings_in(rules: Iterable[Rule]) -> list[str]:
    """The constants that `begins_with` is asked about."""
    tests = (x for rule in rules for x in atoms(rule.body) if x.predicate == "begins_with")
    seconds = (atom.arguments[1] for atom in tests)
    return list(dict.fromkeys(x.text for x in seconds if isinstance(x, Rdf)))


def beginning_with(beginnings: Sequence[str], terms: Terms) -> Iterator[Row]:
    texts = {terms[beginning]: ntriples.plain_text(beginning) for beginning in beginnings}
    yield from sorted(
        (
            (number, i)
            for i, text in texts.items()
            for start in (f"<{text}", ntriples.literal(text)[:-1])
            for number in terms.starting_with(start).tolist()
        ),
        key=itemgetter(0),
    )


def owl_uses(dataset: Dataset) -> Iterator[tuple[int, str, int, int]]:
    """File, position, term and count, for the OWL vocabulary in each library file."""
    terms = dataset.terms
    owl = terms.starting_with(_OWL_START).tolist()
    for document in dataset.library:
        file = terms[ntriples.literal(document.name)]
        for term in filter(document.by_predicate.__contains__, owl):
            yield file, "predicate", term, len(document.by_predicate[term].subjects)
        objects = arrays.joined(pairs.objects for pairs in document.by_predicate.values())
        used = objects[arrays.are_among(objects, arrays.ints(owl))]
        for term, times in zip(*arrays.tally(used), strict=True):
            yield file, "object", int(term), int(times)


def definitions(dataset: Dataset) -> Iterator[Row]:
    """Each library file, with each ontology that it declares."""
    terms = dataset.terms
    for document in dataset.library:
        for key in sorted(document.ontologies):
            yield terms[ntriples.literal(document.name)], terms[f"<{key}>"]
