"""The facts that describe terms and files, as rows of ids and numbers."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import chain

from coins_translator import ntriples
from coins_translator.ntriples import OWL

from ..reading.dataset import FIRST_ID, Dataset, Terms
from . import values

Row = tuple[int, ...]

_EMPTY = ntriples.literal("")
_OWL_START = f"<{OWL}"
_NUMBER_STARTS = frozenset("0123456789+-. \\Itf")
"""How a number or a boolean can begin: also with white space, INF, true or false."""


def describe(terms: Terms, wanted: Set[str], beginnings: Sequence[str]) -> dict[str, list[Row]]:
    """The rows of some predicates of `signature.TERM_INPUTS`."""
    # What follows a literal's closing quote decides its language and its datatype. Those may be
    # new terms, so they are added before all terms are described.
    endings = {text.rpartition('"')[2] for text in terms.texts if text[0] == '"'}
    tags = {x: terms[ntriples.literal(x[1:])] for x in sorted(endings) if x.startswith("@")}
    datatypes = {
        ending: terms[f"<{ntriples.datatype_of(_EMPTY + ending)}>"]
        for ending in sorted(endings | {""})
    }

    def marked(mark: str) -> list[tuple[int, str]]:
        return [(i, text) for i, text in enumerate(terms.texts, FIRST_ID) if text[0] == mark]

    literals = marked('"')
    spelt_as_numbers = [(i, text) for i, text in literals if text[1] in _NUMBER_STARTS]
    makers: dict[str, Callable[[], Iterable[Row]]] = {
        "iri": lambda: ((i,) for i, _ in marked("<")),
        "blank": lambda: ((i,) for i, _ in marked("_")),
        "literal": lambda: ((i,) for i, _ in literals),
        "datatype": lambda: ((i, datatypes[text.rpartition('"')[2]]) for i, text in literals),
        "language": lambda: (
            (i, tag) for i, text in literals if (tag := tags.get(text.rpartition('"')[2]))
        ),
        "numeric": lambda: ((i,) for i, x in spelt_as_numbers if values.number(x) is not None),
        "fraction": lambda: ((i,) for i, x in spelt_as_numbers if values.is_fraction(x)),
        "integer_value": lambda: (
            (i, n) for i, x in spelt_as_numbers if (n := values.integer_value(x)) is not None
        ),
        "begins_with": lambda: _beginning_with(beginnings, terms),
    }
    return {name: list(make()) for name, make in makers.items() if name in wanted}


def _beginning_with(beginnings: Sequence[str], terms: Terms) -> Iterator[Row]:
    texts = {terms[beginning]: ntriples.plain_text(beginning) for beginning in beginnings}
    starts = {i: (f"<{text}", ntriples.literal(text)[:-1]) for i, text in texts.items()}
    any_start = tuple(chain(*starts.values()))
    for number, term in enumerate(terms.texts, FIRST_ID):
        if term.startswith(any_start):
            yield from ((number, i) for i, own in starts.items() if term.startswith(own))


def owl_uses(dataset: Dataset) -> Iterator[tuple[int, str, int, int]]:
    """File, position, term and count, for the OWL vocabulary in each library file."""
    terms = dataset.terms
    owl = {i for i, text in enumerate(terms.texts, FIRST_ID) if text.startswith(_OWL_START)}
    for document in dataset.library:
        file = terms[ntriples.literal(document.name)]
        for term in sorted(owl & document.by_predicate.keys()):
            yield file, "predicate", term, len(document.by_predicate[term].subjects)
        for term, count in Counter(filter(owl.__contains__, document.objects())).items():
            yield file, "object", term, count


def definitions(dataset: Dataset) -> Iterator[Row]:
    """Each library file, with each ontology that it declares."""
    terms = dataset.terms
    for document in dataset.library:
        for key in sorted(document.ontologies):
            yield terms[ntriples.literal(document.name)], terms[f"<{key}>"]
