"""Facets that no value could meet, because their own limit means nothing."""

from coins_translator.cstr.reading import Constraints
from coins_translator.cstr.vocabulary import FACETS, LIMITS
from coins_translator.ntriples import plain_text

from ...engine import functions
from ...errors import ProfileError
from ...rdf.xsd.regex import RegexError, compile_regex


def check_facets(constraints: Constraints) -> None:
    for file, triples in constraints.files.items():
        for name, limit in ((FACETS[p], o) for _, p, o in triples if p in FACETS):
            place = f"{file}: xsd:{name} {limit}"
            if name in LIMITS and functions.evaluate("at_least", limit, limit) is None:
                raise ProfileError(f"{place}: nothing can be compared with it.")
            try:
                if name == "pattern":
                    compile_regex(plain_text(limit))
            except RegexError as error:
                raise ProfileError(f"{place} {error.verdict}.") from None
