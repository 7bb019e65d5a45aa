"""The report for a spreadsheet: a row for each finding, and at least one for each input."""

from collections.abc import Iterable, Iterator
from functools import cache

from ..findings import Result
from ..messages import Words
from ..profiles import Profile
from .escaping import spreadsheet_cell
from .formats import Format
from .overview import with_messages
from .wording import Wording

COLUMNS = "input,conforms,severity,source,rule,focus,label,cause,message,bindings"
_VERDICTS = {True: "true", False: "false", None: ""}


def render(result: Result, profile: Profile) -> Iterator[str]:
    start = _cells((result.input, _VERDICTS[result.conforms]))
    if result.error is not None:
        yield f'{start},"error",,,,,,{_cell(result.error)},\r\n'
    elif not result.container and not result.findings:
        yield f"{start},,,,,,,,\r\n"
    unchecked = Words(profile.language)("report.verdict.unchecked")
    for x in result.container:
        cause = unchecked if x.unchecked else ""
        cells = _cells((x.severity, "files", x.check, x.path or "", "", cause, x.message, ""))
        yield f"{start},{cells}\r\n"

    wording, labels = Wording(profile, result.glossary), result.glossary.labels
    positions, recurring = cache(profile.binding_positions), cache(_cell)
    for finding, message in with_messages(result, wording):
        terms, label = finding.terms, labels.get(finding.focus, "")
        kind = finding.severity, finding.source, finding.rule
        about = (*kind, finding.focus, label, wording.cause(finding))
        row = positions(finding.rule, finding.names).items()
        bindings = " ".join([f"{name}={terms[position]}" for name, position in row])
        yield (f"{start},{','.join(map(recurring, about))},{_cell(message)},{_cell(bindings)}\r\n")


def _cell(text: str) -> str:
    return text and '"' + spreadsheet_cell(text).replace('"', '""') + '"'


def _cells(texts: Iterable[str]) -> str:
    return ",".join(map(_cell, texts))


FORMAT = Format(render, lambda profile, inputs: f"{COLUMNS}\r\n")
