"""The report for a spreadsheet: a row for each finding, and at least one for each input."""

from collections.abc import Iterator, Sequence
from functools import cache

from ..findings import Result
from ..messages import Words
from ..profiles import Profile
from .escaping import spreadsheet_cell
from .formats import Format
from .overview import fixed_of, with_messages
from .wording import Wording

COLUMNS = "input,conforms,severity,source,rule,focus,label,cause,message,bindings"
_VERDICTS = {True: "true", False: "false", None: ""}


def _opening(profile: Profile, inputs: Sequence[str]) -> str:
    return f"{COLUMNS}{',state' * profile.presentation.has_baseline}\r\n"


def render(result: Result, profile: Profile) -> Iterator[str]:
    start, recurring = f"{_cell(result.input)},{_cell(_VERDICTS[result.conforms])}", cache(_cell)
    for *about, message, bindings, state in _rows(result, profile):
        cells = start, *map(recurring, about), _cell(message), _cell(bindings)
        yield ",".join(cells) + (
            f",{recurring(state)}\r\n" if profile.presentation.has_baseline else "\r\n"
        )


def _rows(result: Result, profile: Profile) -> Iterator[tuple[str, ...]]:
    if result.error is not None:
        yield "error", "", "", "", "", "", result.error, "", ""
    elif not result.container and not result.findings:
        yield ("",) * 9
    unchecked = Words(profile.language)("report.verdict.unchecked")
    for x in result.container:
        cause = unchecked if x.unchecked else ""
        yield x.severity, "files", x.check, x.path or "", "", cause, x.message, "", x.state or ""

    wording, labels = Wording(profile, result.glossary), result.glossary.labels
    positions = cache(profile.binding_positions)
    for finding, message in with_messages(result, wording):
        terms, label = finding.terms, labels.get(finding.focus, "")
        kind = finding.severity, finding.source, finding.rule
        row = positions(finding.rule, finding.names).items()
        bindings = " ".join([f"{name}={terms[position]}" for name, position in row])
        state = result.state_of(finding) or ""
        yield *kind, finding.focus, label, wording.cause(finding), message, bindings, state
    for gone in fixed_of(result):
        bindings = " ".join(f"{name}={term}" for name, term in gone.bindings.items())
        about = gone.severity, gone.source, gone.rule, gone.focus
        yield *about, "", "", gone.message, bindings, "fixed"


def _cell(text: str) -> str:
    return text and '"' + spreadsheet_cell(text).replace('"', '""') + '"'


FORMAT = Format(render, _opening)
