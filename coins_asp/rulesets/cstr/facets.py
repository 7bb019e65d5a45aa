"""Facets that no value could meet, because their own limit means nothing."""

from coins_translator.cstr.reading import Constraints
from coins_translator.cstr.vocabulary import FACETS, LIMITS

from ...engine import functions
from ...errors import ProfileError


def check_facets(constraints: Constraints) -> None:
    for file, triples in constraints.files.items():
        for name, limit in ((FACETS[p], o) for _, p, o in triples if p in FACETS):
            try:
                if name == "pattern" and functions.evaluate("regex", '""', limit) is None:
                    raise ProfileError("it is no regular expression.")
                if name in LIMITS and functions.evaluate("at_least", limit, limit) is None:
                    raise ProfileError("nothing can be compared with it.")
            except ProfileError as error:
                raise ProfileError(f"{file}: xsd:{name} {limit}: {error}") from None
