"""The facts that describe terms and files, as rows of ids and numbers."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from coins_translator import ntriples
from coins_translator.ntriples import OWL

from ..reading.dataset import FIRST_ID, Dataset, Terms
from . import values

Row = tuple[int, ...]


def term_rows(predicate: str, terms: Terms, beginnings: Sequence[str]) -> list[Row]:
    """The rows of one of the predicates in `signature.TERM_INPUTS`."""
    if predicate == "begins_with":
        return [row for beginning in beginnings for row in _beginning_with(beginning, terms)]
    mark = {"iri": "<", "blank": "_"}.get(predicate, '"')
    found = [(i, text) for i, text in enumerate(terms.texts, FIRST_ID) if text[0] == mark]
    second: dict[str, Callable[[str], int | None]] = {
        "datatype": lambda text: terms[f"<{ntriples.datatype_of(text)}>"],
        "language": lambda text: _language(text, terms),
        "integer_value": values.integer_value,
    }
    tests: dict[str, Callable[[str], bool]] = {
        "numeric": lambda text: values.number(text) is not None,
        "fraction": values.is_fraction,
    }
    if value_of := second.get(predicate):
        return [(i, value) for i, text in found if (value := value_of(text)) is not None]
    test = tests.get(predicate)
    return [(i,) for i, text in found if not test or test(text)]


def _language(literal: str, terms: Terms) -> int | None:
    tag = literal.rpartition('"')[2]
    return terms[ntriples.literal(tag[1:])] if tag.startswith("@") else None


def _beginning_with(beginning: str, terms: Terms) -> list[Row]:
    text = ntriples.plain_text(beginning)
    starts, number = (f"<{text}", ntriples.literal(text)[:-1]), terms[beginning]
    return [(i, number) for i, term in enumerate(terms.texts, FIRST_ID) if term.startswith(starts)]


def owl_uses(dataset: Dataset) -> Iterator[tuple[int, str, int, int]]:
    """File, position, term and count, for the OWL vocabulary in each library file."""
    terms = dataset.terms
    owl = {i for i, text in enumerate(terms.texts, FIRST_ID) if text.startswith(f"<{OWL}")}
    for document in dataset.library:
        file = terms[ntriples.literal(document.name)]
        for position, column in (("predicate", document.predicates), ("object", document.objects)):
            for term, count in Counter(filter(owl.__contains__, column)).items():
                yield file, position, term, count


def definitions(dataset: Dataset) -> Iterator[Row]:
    """Each library file, with each ontology that it declares."""
    terms = dataset.terms
    for document in dataset.library:
        for key in sorted(document.ontologies):
            yield terms[ntriples.literal(document.name)], terms[f"<{key}>"]
