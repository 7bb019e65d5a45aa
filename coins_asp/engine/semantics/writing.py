"""Ground atoms as users know them: by their own names for predicates, and with prefixed names."""

import re
from collections.abc import Mapping
from functools import cache, cached_property

import clingo

from coins_translator import ntriples

from ...findings import Finding
from ...rdf.dataset import FIRST_ID, Dataset
from ..calls import decode_number

_LOCAL_NAME = re.compile(r"[\w-]+(\.[\w-]+)*")
_INTEGER = re.compile(rf'"(0|-?[1-9][0-9]*)"\^\^<{ntriples.XSD}integer>')
_KNOWN = {name: name for name in ("triple", "inferred", "violation", "warning")}


class Writer:
    """Writes a symbol. An atom of a helper that users do not know is the empty text."""

    def __init__(self, dataset: Dataset, shown: Mapping[str, str]) -> None:
        self._dataset, self._names = dataset, {**_KNOWN, **shown}
        self._number = cache(self._term)

    def atom(self, symbol: clingo.Symbol) -> str:
        name = self._names.get(symbol.name)
        return self._applied(name, symbol) if name else ""

    def finding(self, finding: Finding) -> str:
        """As the atom that a rule would conclude for it."""
        details = ", ".join(map(self.short, finding.values)) + "," * (len(finding.values) == 1)
        about = f"{ntriples.literal(finding.rule)}, {self.short(finding.focus)}"
        return f"{finding.severity}({about}, ({details}))"

    def term(self, symbol: clingo.Symbol) -> str:
        if symbol.type == clingo.SymbolType.Number:
            return self._number(symbol.number)
        if symbol.type != clingo.SymbolType.Function:
            return str(symbol)
        return self._applied("-" * symbol.negative + symbol.name, symbol)

    def _applied(self, name: str, symbol: clingo.Symbol) -> str:
        arguments = list(map(self.term, symbol.arguments))
        inside = ", ".join(arguments) + "," * (not name and len(arguments) == 1)
        return f"{name}({inside})" if arguments or not name else name

    def _term(self, number: int) -> str:
        terms = self._dataset.terms
        return str(number) if number < FIRST_ID else self.short(decode_number(number, terms))

    def short(self, text: str) -> str:
        """An RDF term, as a prefixed name or a whole number if it can be one."""
        if found := _INTEGER.fullmatch(text):
            return found[1]
        for prefix, iri in self._prefixes.items():
            if text.startswith(f"<{iri}") and _LOCAL_NAME.fullmatch(
                text, len(iri) + 1, len(text) - 1
            ):
                return f"{prefix}:{text[len(iri) + 1 : -1]}"
        return text

    @cached_property
    def _prefixes(self) -> dict[str, str]:
        declared = (*(x.prefixes for x in self._dataset.documents), ntriples.PREFIXES)
        return {name: iri for own in reversed(declared) for name, iri in own.items()}
