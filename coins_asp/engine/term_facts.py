"""The facts that describe terms and files, as rows of ids and numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import compress, repeat
from operator import itemgetter

from coins_translator import ntriples
from coins_translator.language import Rdf, Rule, atoms
from coins_translator.ntriples import OWL

from .. import arrays
from ..reading.dataset import FIRST_ID, Dataset, Terms
from . import values

Row = tuple[int, ...]

_EMPTY = ntriples.literal("")
_OWL_START = f"<{OWL}"
_NUMBER_STARTS = frozenset("0123456789+-. \\Itf")
"""How a number or a boolean can begin: also with white space, INF, true or false."""


class Describer:
    """What can be said of a term by looking at it."""

    def __init__(self, terms: Terms) -> None:
        # What follows a literal's closing quote decides its language and its datatype. Those may be
        # new terms, so they are added before any term is described.
        self._terms = terms
        literals = terms.texts_of_kind('"')
        endings = map(itemgetter(2), map(str.rpartition, literals, repeat('"')))
        last = dict(zip(endings, literals, strict=True))
        self.examples = [terms[text] for text in last.values()]
        """A literal of each datatype and of each language."""
        self._tags = {x: terms[ntriples.literal(x[1:])] for x in sorted(last) if x.startswith("@")}
        self._datatypes = {
            ending: terms[f"<{ntriples.datatype_of(_EMPTY + ending)}>"]
            for ending in sorted({*last, ""})
        }
        self.examples += self._tags.values()

    def rows(self, wanted: Set[str], among: Iterable[int]) -> dict[str, list[Row]]:
        """The rows of some predicates of `signature.TERM_INPUTS`, on these terms."""
        texts, tags, datatypes = self._terms.texts, self._tags, self._datatypes
        kinds: dict[str, list[int]] = {"<": [], "_": [], '"': []}
        for number in among:
            kinds[texts[number - FIRST_ID][0]].append(number)
        literals = [(i, texts[i - FIRST_ID]) for i in kinds['"']]
        numbers = [(i, text) for i, text in literals if text[1] in _NUMBER_STARTS]
        makers: dict[str, Callable[[], Iterable[Row]]] = {
            "iri": lambda: zip(kinds["<"], strict=True),
            "blank": lambda: zip(kinds["_"], strict=True),
            "literal": lambda: zip(kinds['"'], strict=True),
            "datatype": lambda: ((i, datatypes[text.rpartition('"')[2]]) for i, text in literals),
            "language": lambda: (
                (i, tag) for i, text in literals if (tag := tags.get(text.rpartition('"')[2]))
            ),
            "numeric": lambda: ((i,) for i, x in numbers if values.number(x) is not None),
            "fraction": lambda: ((i,) for i, x in numbers if values.is_fraction(x)),
            "integer_value": lambda: (
                (i, n) for i, x in numbers if (n := values.integer_value(x)) is not None
            ),
        }
        return {name: list(make()) for name, make in makers.items() if name in wanted}


def describe(terms: Terms, wanted: Set[str], beginnings: Sequence[str]) -> dict[str, list[Row]]:
    """The rows of some predicates of `signature.TERM_INPUTS`, on all terms."""
    rows = Describer(terms).rows(wanted, terms.numbers())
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
    starts = {i: (f"<{text}", ntriples.literal(text)[:-1]) for i, text in texts.items()}
    for number in sorted(
        x for own in zip(*starts.values(), strict=True) for x in _starting(terms, own)
    ):
        yield from ((number, i) for i, own in starts.items() if terms.text(number).startswith(own))


def _starting(terms: Terms, starts: tuple[str, ...]) -> list[int]:
    """The starts are of one kind of term."""
    positions = terms.of_kind(starts[0][0]).tolist()
    found = map(str.startswith, map(terms.texts.__getitem__, positions), repeat(starts))
    return [FIRST_ID + position for position in compress(positions, found)]


def owl_uses(dataset: Dataset) -> Iterator[tuple[int, str, int, int]]:
    """File, position, term and count, for the OWL vocabulary in each library file."""
    terms = dataset.terms
    owl = _starting(terms, (_OWL_START,))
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
