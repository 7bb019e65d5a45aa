"""The Python interface."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from rdflib import Graph
from rdflib.term import Node

from .engine import jobs
from .engine.process import Child, parse_size
from .findings import ContainerFinding, Result, Severity, Source
from .profiles import DEFAULT_PROFILE, Profile, load_profile
from .rdflib_terms import TermBridge, quietly
from .reading.dataset import Dataset
from .reading.delivery import Parsed, Sources
from .reading.inputs import about, check_libraries
from .reports.wording import Wording

T = TypeVar("T")
PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class Violation:
    """A finding of a rule, as in the JSON report but with rdflib terms."""

    rule: str
    severity: Severity
    source: Source
    focus: Node
    bindings: Mapping[str, Node]
    message: str

    def __hash__(self) -> int:
        return hash((self.rule, self.focus, self.message))


class Report:
    """What `solve` found. Only `solve` makes one."""

    def __init__(
        self, result: Result, dataset: Dataset, profile: Profile, child: Child, bridge: TermBridge
    ) -> None:
        self._result, self._dataset, self._profile = result, dataset, profile
        self._child, self._bridge = child, bridge

    def __repr__(self) -> str:
        return f"<Report on {self._result.input}: conforms={self.conforms}, counts={self.counts}>"

    @property
    def conforms(self) -> bool:
        """False if any finding, in `violations` or in `container`, has the severity violation."""
        return bool(self._result.conforms)

    @property
    def container(self) -> list[ContainerFinding]:
        """The findings about files: layout, imports, documents."""
        return list(self._result.container)

    @property
    def counts(self) -> dict[str, int]:
        """The number of violations by rule, warnings left out."""
        return dict(self._result.counts)

    @cached_property
    def violations(self) -> list[Violation]:
        """The findings of the rules, warnings included; the model's come first."""
        wording, node = Wording(self._profile, self._result.glossary), self._bridge.node
        positions = cache(self._profile.binding_positions)
        with quietly():
            return [
                Violation(
                    finding.rule,
                    finding.severity,
                    finding.source,
                    node(finding.focus),
                    {
                        name: node(finding.terms[position])
                        for name, position in positions(finding.rule, finding.names).items()
                    },
                    wording.message(finding),
                )
                for finding in self._result.findings
            ]

    @cached_property
    def inferred(self) -> Graph:
        """The triples that follow and are not stated. Computed when first asked for."""
        with about(self._result.input):
            closure = self._child.run(jobs.infer_from, self._dataset, self._profile, False)
        graph, node = Graph(), self._bridge.node
        with quietly():
            for prefix, namespace in closure.prefixes.items():
                graph.bind(prefix, namespace)
            graph.addN((node(s), node(p), node(o), graph) for s, p, o in closure.triples)
        return graph


def solve(
    source: PathLike | Graph,
    profile: str = DEFAULT_PROFILE,
    *,
    schema: PathLike | Graph | Iterable[PathLike | Graph] | None = None,
    library: PathLike | Iterable[PathLike] | None = None,
    with_rule: str | Iterable[str] | None = None,
    without_rule: str | Iterable[str] | None = None,
    rules: PathLike | Iterable[PathLike] | None = None,
    timeout: float | None = None,
    max_memory: int | str | None = None,
) -> Report:
    """Infer, then validate one container, RDF file or graph.

    The keywords are the options of `coins-asp solve`; those that repeat there take one value or
    several. Raises a `CoinsError` where the command would give no verdict.
    """
    if isinstance(max_memory, str):
        max_memory = parse_size(max_memory)
    if any(limit is not None and limit <= 0 for limit in (timeout, max_memory)):
        raise ValueError("timeout and max_memory must be positive.")
    chosen = load_profile(profile, _several(with_rule), _several(without_rule), _paths(rules))
    bridge, child = TermBridge(), Child(timeout, max_memory)

    def prepared(given: PathLike | Graph, name: str) -> Path | Parsed:
        return bridge.parsed(given, name) if isinstance(given, Graph) else Path(given)

    schemas: list[PathLike | Graph] = _several(schema)
    sources = Sources(
        prepared(source, "graph"),
        tuple(prepared(given, f"schema {number}") for number, given in enumerate(schemas, 1)),
        _paths(library),
    )
    check_libraries((x for x in sources.schemas if isinstance(x, Path)), sources.library_folders)
    name = "graph" if isinstance(source, Graph) else os.fspath(source)
    with about(name):
        result, dataset = child.run(jobs.validate, name, sources, chosen)
    return Report(result, dataset, chosen, child, bridge)


def _several(given: T | Iterable[T] | None) -> list[T]:
    if given is None:
        return []
    if isinstance(given, str | Graph) or not isinstance(given, Iterable):
        return [given]
    return list(given)


def _paths(given: PathLike | Iterable[PathLike] | None) -> tuple[Path, ...]:
    paths: list[PathLike] = _several(given)
    return tuple(map(Path, paths))
