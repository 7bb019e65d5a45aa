"""A `Repair` is what `repair` returns."""

import json
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import click
from rdflib import Graph
from rdflib.term import Node

from ..profiles import Profile
from ..rdf.rdflib_terms import TermBridge, quietly
from ..tools.repair import json as json_report
from ..tools.repair import outcome, text
from ..validation.jobs import Closure
from .report import as_graph


class Repair:
    """The changes that `repair` suggests. It prints as the command's report."""

    def __init__(
        self, found: outcome.Repair, model: Closure, profile: Profile, bridge: TermBridge
    ) -> None:
        self._found, self._model, self._profile, self._bridge = found, model, profile, bridge

    def __repr__(self) -> str:
        return click.unstyle("".join(text.render(self._found, self._profile))).rstrip("\n")

    @property
    def conforms(self) -> bool:
        """The verdict on the input."""
        return bool(self._found.before.conforms)

    @property
    def complete(self) -> bool:
        """Whether `model` has no violations left. It has some while values are to be supplied."""
        return self._found.is_complete

    @property
    def remove(self) -> list[tuple[Node, Node, Node]]:
        """The triples that the first suggestions remove."""
        return self._triples(triple for x in self._found.suggestions for triple in x.remove)

    @property
    def add(self) -> list[tuple[Node, Node, Node]]:
        """The triples that they add."""
        return self._triples(triple for x in self._found.suggestions for triple in x.add)

    @property
    def supply(self) -> list[tuple[Node | None, ...]]:
        """A triple for each value that a person must supply, with None in the place of that."""
        open_ended = (x for each in self._found.suggestions for x in each.supply)
        rows = ((x.subject, x.predicate, x.object) for x in open_ended for _ in range(x.times))
        with quietly():
            return [tuple(None if x is None else self._bridge.node(x) for x in row) for row in rows]

    @cached_property
    def model(self) -> Graph:
        """The model with those removals and additions made."""
        return as_graph(self._model, self._bridge)

    def to_dict(self) -> dict[str, Any]:
        """As the command's JSON, which has the groups and their alternatives."""
        return dict(json.loads("".join(json_report.render(self._found, self._profile))))

    def _triples(self, rows: Iterable[Sequence[str]]) -> list[tuple[Node, Node, Node]]:
        node = self._bridge.node
        with quietly():
            return [(node(s), node(p), node(o)) for s, p, o in dict.fromkeys(rows)]
