"""The warnings on one file: what its reader had to mend, guess or leave out."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from urllib.parse import quote

from coins_translator import ntriples

from ..findings import ContainerFinding
from ..messages import Message, sentences

LANGUAGE_TAG = re.compile(r"[a-z]+(?:-[a-z0-9]+)*(?:--ltr|--rtl)?")
"""In lower case."""
MOST_OF_A_KIND = 20


def with_nearest(message: str, name: str, known: Iterable[str]) -> str:
    """The message, and a question whether a similar name was meant."""
    by_folded = {each.casefold(): each for each in known}
    nearest = get_close_matches(name.casefold(), by_folded, 1, 0.7)
    return sentences(message, *(Message("syntax.meant", name=by_folded[x]) for x in nearest))


class Slips:
    """Gathers the warnings on a file, each once."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.repaired: dict[str, None] = {}
        """The IRIs that were read with a character percent-encoded."""
        self._found: dict[str, dict[str, ContainerFinding]] = {}

    def warn(self, check: str, message: str) -> None:
        self._add(message, ContainerFinding(check, "warning", self.name, message))

    def once(self, check: str, message: str) -> None:
        """A warning whose first case stands for all."""
        if check not in self._found:
            self.warn(check, message)

    def unchecked(self, check: str, message: str, line: int | None = None) -> None:
        """A warning that the graph is not what its author meant. It names the first line only."""
        placed = Message("syntax.on-line", line=str(line), problem=message) if line else message
        self._add(message, ContainerFinding(check, "warning", self.name, placed, unchecked=True))

    def _add(self, key: str, finding: ContainerFinding) -> None:
        if len(own := self._found.setdefault(finding.check, {})) < MOST_OF_A_KIND:
            own.setdefault(key, finding)

    @staticmethod
    def escaped(iri: str) -> str:
        return ntriples.NOT_IN_IRI.sub(lambda found: quote(found[0]), iri)

    def findings(self) -> list[ContainerFinding]:
        if self.repaired:
            count, first = str(len(self.repaired)), next(iter(self.repaired))
            self.once("invalid-iri", Message("files.invalid-iri", n=count, iri=first))
        return [finding for own in self._found.values() for finding in own.values()]
