"""The mapping from findings to the atoms that they were decoded from, and back."""

from collections.abc import Iterable, Sequence
from functools import cache

from coins_translator import ntriples
from coins_translator.calls import UNBOUND

from ...engine.answers import Answer, parts_of
from ...engine.signature import FINDINGS
from ...engine.spellings import Spellings
from ...errors import CoinsError
from ...findings import Finding
from ...rdf.dataset import Dataset
from ...validation.decode import decode_findings, library_terms
from ..tabling.values import Row, Value, listed
from .derivations import Claim
from .snapshots import Snapshots

_Key = tuple[str, str, tuple[str, ...], str]
"""A finding's rule, focus, values and query."""


class Findings:
    def __init__(self, snapshots: Snapshots, dataset: Dataset) -> None:
        self._tables, self._profile, self._dataset = snapshots.at(None), snapshots.profile, dataset
        self._spellings = Spellings(dataset.terms)
        self._atoms = cache(self._by_key)

    def about(self, focus: str) -> list[Finding]:
        """Those that `solve` reports with this focus."""
        parts, number = {}, self._tables.values.number(focus)
        for name, arity in FINDINGS.items():
            pattern = [None, number, *[None] * (arity - 2)]
            parts[name] = parts_of(self._tables.rows((name, *pattern)))
        library = library_terms(self._dataset, [number])
        return decode_findings(Answer(FINDINGS, parts), self._profile, self._spellings, library)

    def claim(self, finding: Finding) -> Claim:
        """A user's rule can have a name or a focus that is no RDF term; then all are tried."""
        predicate = "violation" if finding.severity == "violation" else "warning"
        rule, focus = map(
            self._tables.values.number, (ntriples.literal(finding.rule), finding.focus)
        )
        key = finding.rule, finding.focus, finding.values, finding.query
        for pattern in ((rule, focus), (None, focus), (rule, None), (None, None)):
            if found := self._atoms((predicate, *pattern, None)).get(key):
                return found
        raise CoinsError(f"{finding.rule} has no such finding on {finding.focus}.")

    def _by_key(self, goal: Row) -> dict[_Key, Claim]:
        found: dict[_Key, Claim] = {}
        for row in sorted(self._tables.rows(goal), key=str):
            found.setdefault(self._key(*row), Claim(None, (goal[0], *row)))
        return found

    def _key(self, rule: Value, focus: Value, details: Value) -> _Key:
        query, *row = details if isinstance(details, tuple) else ("", details)
        if check := self._profile.own.checks.get(query or details):
            query = query or details
            row = [value for value in row[: len(check.variables)] if value != UNBOUND.name]
        name, term, *values = self._spelt([rule, focus, *row])
        return ntriples.plain_text(name), term, tuple(values), query if check else ""

    def _spelt(self, values: Iterable[Value]) -> Sequence[str]:
        return self._spellings.column([listed(value) for value in values])
