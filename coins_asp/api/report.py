"""A `Report` is what `solve` returns."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Any, Literal

from rdflib import Graph
from rdflib.term import Node

from ..containers.inputs import about
from ..findings import (
    FAIL_ON,
    Completeness,
    ContainerFinding,
    Fixed,
    Result,
    Severity,
    Source,
    State,
)
from ..profiles import Profile
from ..profiles.profile import Presentation
from ..rdf.dataset import Dataset
from ..rdf.rdflib_terms import TermBridge, quietly
from ..reports import formats, overview, provenance
from ..reports.wording import Wording
from ..runtime.files import replacing
from ..runtime.process import Child
from ..tools import solve
from ..tools.explain.proof import Proof
from ..validation import jobs


@dataclass(frozen=True)
class Violation:
    """A finding of a rule, as in the JSON report but with rdflib terms."""

    rule: str
    severity: Severity
    source: Source
    focus: Node
    bindings: Mapping[str, Node]
    message: str
    state: State | None = None
    """How it stands to the baseline, if there is one."""

    def __hash__(self) -> int:
        return hash((self.rule, self.focus, self.message))


class Report:
    """What `solve` found. Only `solve` makes one."""

    def __init__(
        self,
        result: Result,
        dataset: Dataset,
        profile: Profile,
        child: Child,
        bridge: TermBridge,
        fail_on: str = "violation",
    ) -> None:
        self._result, self._dataset, self._profile = result, dataset, profile
        self._child, self._bridge, self._fail_on = child, bridge, fail_on

    def __repr__(self) -> str:
        return f"<Report on {self._result.input}: conforms={self.conforms}, counts={self.counts}>"

    def _repr_html_(self) -> str:
        from ..reports.notebook import report_as_html

        return report_as_html(self._result, self._profile)

    @property
    def conforms(self) -> bool:
        """False if any finding, in `violations` or in `container`, has the severity violation."""
        return bool(self._result.conforms)

    @property
    def unchecked(self) -> bool:
        """Whether part of the data went unchecked. The warnings say which part."""
        return self._result.unchecked

    def passes(self, fail_on: Literal["violation", "warning"] | None = None) -> bool:
        """Whether the command would give exit status 0 with this `--fail-on`.

        The default is that of `config`, or else violation.
        """
        if (lightest := fail_on or self._fail_on) not in FAIL_ON:
            raise ValueError(f"fail_on is one of {', '.join(FAIL_ON)}.")
        return bool(self._result.passes(lightest))

    @property
    def container(self) -> list[ContainerFinding]:
        """The findings about files: layout, imports, documents."""
        return list(self._result.container)

    @property
    def counts(self) -> dict[str, int]:
        """The number of violations by rule, warnings left out."""
        return dict(self._result.counts)

    @property
    def completeness(self) -> Completeness | None:
        """The share that has no violation. None without `constraints` or `completeness=True`."""
        return self._result.completeness

    @cached_property
    def violations(self) -> list[Violation]:
        """The findings of the rules, warnings included; the model's come first."""
        return list(self._violations)

    @property
    def fixed(self) -> list[Violation | ContainerFinding]:
        """The findings of the baseline that are gone."""
        with quietly():
            return list(map(self._as_fixed, overview.fixed_of(self._result)))

    @property
    def provenance(self) -> dict[str, Any]:
        """The version, options, input and libraries, with their hashes, as in JSON."""
        record = self._result.provenance
        return dict(json.loads(json.dumps(provenance.as_json(record)))) if record else {}

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes the report as `-o` does. Without a format, the extension chooses."""
        form = format or formats.SUFFIXES.get(Path(path).suffix.lower(), "text")
        if form not in (known := (*formats.NAMES, *formats.BINARY)):
            raise ValueError(f"format is one of {', '.join(known)}.")
        formats.require_extra(form)
        result, presentation = self._result, Presentation(has_baseline=bool(self._result.changes))
        profile = replace(self._profile, presentation=presentation)
        with about(result.input):
            report = self._child.run(solve.report, result, self._dataset, profile, form)
        with replacing(Path(os.path.realpath(path))) as stream:
            formats.write(stream, form, profile, [result.input], [report], child=self._child)

    def _as_fixed(self, x: Fixed) -> Violation | ContainerFinding:
        def node(term: str) -> Node:
            """A blank node of the baseline is not the input's of the same label."""
            return self._bridge.node(f"{term}-fixed" if term[:1] == "_" else term)

        if x.source == "files":
            return ContainerFinding(x.rule, x.severity, x.focus or None, x.message, state="fixed")
        bindings = {name: node(term) for name, term in x.bindings.items()}
        return Violation(x.rule, x.severity, x.source, node(x.focus), bindings, x.message, "fixed")

    def by_object(self) -> dict[Node, list[Violation]]:
        """`violations` by object, as with `--by object`. A property node counts with its owner."""
        violations = dict(zip(self._result.findings, self._violations, strict=True))
        objects = overview.by_object(self._result.findings, self._result.glossary)
        with quietly():
            return {
                self._bridge.node(x): [violations[y] for y in own] for x, own in objects.items()
            }

    def explain(self, subject: Violation | tuple[Node, Node, Node]) -> Proof:
        """The proof of one of `violations`, or of a triple; or why the triple does not follow."""
        from ..tools.explain.jobs import prove_findings, prove_triples

        given = self._dataset, self._profile
        with about(self._result.input):
            if isinstance(subject, Violation):
                if subject not in self._violations:
                    raise ValueError("that is no violation of this report.")
                finding = self._result.findings[self._violations.index(subject)]
                (found,) = self._child.run(prove_findings, *given, [finding])
            elif isinstance(subject, tuple | list) and len(subject) == 3:
                s, p, o = map(self._bridge.known_text, subject)
                (found,) = self._child.run(prove_triples, *given, [(s, p, o)])
            else:
                raise TypeError("explain takes a Violation, or a triple of rdflib terms.")
        return Proof(found, self._profile.language)

    @cached_property
    def _violations(self) -> list[Violation]:
        """In the order of the findings, whatever a caller does to `violations`."""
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
                    self._result.state_of(finding),
                )
                for finding in self._result.findings
            ]

    @cached_property
    def inferred(self) -> Graph:
        """The triples that follow and are not stated. Computed when first asked for."""
        with about(self._result.input):
            closure = self._child.run(jobs.infer_from, self._dataset, self._profile, False)
        return as_graph(closure, self._bridge)


def as_graph(closure: jobs.Closure, bridge: TermBridge) -> Graph:
    graph, node = Graph(), bridge.node
    with quietly():
        for prefix, namespace in closure.prefixes.items():
            graph.bind(prefix, namespace)
        graph.addN((node(s), node(p), node(o), graph) for s, p, o in closure.triples)
    return graph
