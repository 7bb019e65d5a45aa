"""The report as SHACL validation reports in Turtle, one for each input."""

from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import sha256
from urllib.parse import quote

from coins_translator.ntriples import literal

from ..findings import ContainerFinding, Finding, Result
from ..profiles import Profile
from . import provenance
from .completeness import as_turtle
from .escaping import with_escapes
from .formats import Format
from .overview import fixed_of, with_messages
from .wording import Wording

OWN = "urn:coins-asp:"
_PREFIXES = f"@prefix sh: <http://www.w3.org/ns/shacl#> .\n@prefix coins: <{OWN}> .\n"
_COMPONENTS = {
    "coins-mincar": "MinCount",
    "coins-maxcar": "MaxCount",
    "coins-fup": "MaxCount",
    "coins-qcrmin": "QualifiedMinCount",
    "coins-qcrmax": "QualifiedMaxCount",
    "coins-dtvc": "Datatype",
    "coins-dtc": "Datatype",
    "coins-dpvl": "NodeKind",
    "coins-opvu": "NodeKind",
    "coins-rng": "Class",
    "coins-avfclass": "Class",
    "coins-uo": "Or",
    "coins-is": "And",
}
"""The checks that mean what a constraint component of SHACL means."""
_OF_THE_FOCUS = ("coins-dom", "coins-hvc")
"""Checks whose `value` is not a value that is at fault."""


def render(result: Result, profile: Profile) -> Iterator[str]:
    """SHACL has no report for a validation that failed, so such an input gets no sh:conforms."""
    about = f"  coins:input {literal(result.input)} ;\n  coins:profile {literal(profile.title)}"
    if result.error is not None:
        yield f"\n[] a coins:NoVerdict ;\n{about} ;\n  coins:error {literal(result.error)} .\n"
        return
    yield f"\n[] a sh:ValidationReport ;\n{about} ;\n"
    wording, statements = Wording(profile, result.glossary), _Statements(result, profile)
    if is_shacl := bool(wording.others):
        # As in SHACL itself, any result counts. So a mere remark on the files is none.
        yield f"  sh:conforms {str(result.conforms and not result.findings).lower()}"
    else:
        yield "  sh:conformanceDisallows sh:Violation ;\n"
        yield f"  sh:conforms {str(result.conforms).lower()}"
    if result.unchecked:
        yield " ;\n  coins:unchecked true"
    if result.completeness:
        yield from as_turtle(result.completeness)
    if result.provenance:
        yield from provenance.as_turtle(result.provenance)
    for on_files in result.container:
        if is_shacl and on_files.severity != "violation":
            yield f" ;\n  coins:remark {literal(f'{on_files.path}: {on_files.message}')}"
        else:
            yield _result(_on_files(on_files, result.input), on_files.state, on_files.message)
    for finding, message in with_messages(result, wording):
        if other := wording.other(finding):
            yield _result(
                other.statements(finding, message, statements.term), result.state_of(finding)
            )
        else:
            yield _result(statements.of(finding), result.state_of(finding), message)
    for x in fixed_of(result):
        about = f"coins:rule {literal(x.rule)} ; coins:focus {literal(x.focus)}"
        yield f" ;\n  coins:fixed [ {about} ; coins:message {literal(x.message)} ]"
    yield " .\n"


def _result(statements: Sequence[str], state: str | None, *messages: str) -> str:
    statements = [*statements, f'coins:state "{state}"'] if state else statements
    body = " ;\n    ".join((*statements, *(f"sh:resultMessage {literal(x)}" for x in messages)))
    return f" ;\n  sh:result [\n    a sh:ValidationResult ;\n    {body}\n  ]"


def _on_files(finding: ContainerFinding, name: str) -> list[str]:
    kind = _kind(finding.check, finding.severity, "files", None)
    return [f"sh:focusNode {literal(finding.path or name)}", *kind]


@cache
def _kind(rule: str, severity: str, source: str, component: str | None) -> list[str]:
    shape = _own("rule", rule)
    constraint = f"sh:{component}ConstraintComponent" if component else shape
    return [
        f"sh:resultSeverity sh:{severity.capitalize()}",
        f"sh:sourceShape {shape}",
        f"sh:sourceConstraintComponent {constraint}",
        f'coins:source "{source}"',
    ]


@cache
def _own(kind: str, name: str) -> str:
    return f"<{OWN}{kind}:{quote(name, safe='', errors='replace')}>"


class _Statements:
    def __init__(self, result: Result, profile: Profile) -> None:
        self._positions = cache(profile.binding_positions)
        self._own = {rule.origin.name for rule in profile.own.all_rules}
        # The inputs of a batch use the same labels, and their reports share one document.
        self._scope = sha256(result.input.encode(errors="surrogatepass")).hexdigest()[:10]

    def term(self, term: str) -> str:
        return f"{term}-{self._scope}" if term[0] == "_" else term

    def of(self, finding: Finding) -> list[str]:
        terms = list(map(self.term, finding.terms))
        details = dict(zip(finding.names, terms[1:], strict=True))
        built_in = "" if finding.rule in self._own else finding.rule.casefold()
        statements = [f"sh:focusNode {terms[0]}"]
        if (path := details.get("property") or details.get("prop", "")).startswith("<"):
            statements.append(f"sh:resultPath {path}")
        if "value" in details and built_in not in _OF_THE_FOCUS:
            statements.append(f"sh:value {details['value']}")
        component = "SPARQL" if finding.query else _COMPONENTS.get(built_in)
        statements += _kind(finding.rule, finding.severity, finding.source, component)
        row = self._positions(finding.rule, finding.names).items()
        return statements + [f"{_own('binding', name)} {terms[at]}" for name, at in row]


FORMAT = Format(render, lambda profile, inputs: _PREFIXES, finish=with_escapes)
