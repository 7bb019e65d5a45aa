"""The prefixes by which a reader knows the namespaces of a dataset."""

import re
from collections.abc import Mapping

from coins_translator.ntriples import PREFIXES

from .dataset import Dataset

_GENERATED = re.compile(r"(?:j\.|_?ns|default|autogen)\d+")
"""What Jena, rdflib and the like call a namespace for which they were given no prefix."""
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:[-_][A-Za-z][A-Za-z0-9]*)*")
_NO_NAMES = {"http", "https", "urn", "www", "com", "org", "net", "nl", "ns", "id", "def", "ttl"}


def readable_prefixes(dataset: Dataset, more: Mapping[str, str]) -> list[tuple[str, str]]:
    """Prefixes with their namespaces, the preferred first. Files may disagree on either.

    A generated prefix comes last. Before it comes a word from its namespace, if that is free.
    """
    declared = [
        *(pair for document in dataset.model for pair in document.prefixes.items()),
        *PREFIXES.items(),
        *(pair for document in dataset.library for pair in document.prefixes.items()),
        *more.items(),
    ]
    chosen = [pair for pair in declared if not _GENERATED.fullmatch(pair[0])]
    generated = [pair for pair in declared if _GENERATED.fullmatch(pair[0])]
    for namespace in dict.fromkeys(namespace for _, namespace in generated):
        taken = _NO_NAMES.union(PREFIXES, (x for x, iri in chosen if iri != namespace))
        words = (word.lower() for word in reversed(_WORD.findall(namespace)))
        if word := next((x for x in words if x not in taken), None):
            chosen.append((word, namespace))
    return chosen + generated
