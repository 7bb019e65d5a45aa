"""Results as a notebook shows them: plain HTML in the notebook's own colours, with no script."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..findings import Finding, Result
from ..profiles import Profile
from . import completeness, overview
from .escaping import xml_text
from .html import markup
from .language import Words
from .wording import Wording

if TYPE_CHECKING:
    from ..tools.compare.results import Comparison, Contrast
    from ..tools.verify.jobs import Verification

MOST_ROWS = 20
MOST_CASES = 5
_COLOURS = {True: "#1a7f37", False: "#c62828"}
_CELL = 'style="text-align:left;vertical-align:top"'


def report_as_html(result: Result, profile: Profile) -> str:
    say, parts = Words(profile.language), overview.parts_of(result)
    wording = Wording(profile, markup.marked(result.glossary))
    verdict = say("Conforms" if result.conforms else "Does not conform")
    remarks = [overview.title(profile, say), *overview.tally(result, parts, say)]
    html = [_verdict(bool(result.conforms), verdict, f"{result.input}: {', '.join(remarks)}")]
    files = [
        (xml_text(x.check), xml_text(x.path or ""), xml_text(x.message)) for x in result.container
    ]
    html += _table(say("Files"), files)
    for part, findings in parts.items():
        causes: defaultdict[tuple[str, str], list[Finding]] = defaultdict(list)
        for finding in findings:
            causes[finding.rule, wording.cause(finding)].append(finding)
        rows = []
        for (rule, cause), own in sorted(causes.items(), key=lambda x: -len(x[1])):
            cases = (f"{wording.term(x.focus)} {wording.detail(x)}" for x in own[:MOST_CASES])
            rows.append(
                (xml_text(rule), markup.phrase(cause), _some(map(markup.phrase, cases), len(own)))
            )
        html += _table(say(part), rows)
    if result.completeness:
        html.append(completeness.as_html(result.completeness, say))
    return _block(html)


def comparison_as_html(result: "Comparison") -> str:
    from ..tools.compare import report

    sides = "<br>".join(f"<b>{side}</b> {xml_text(x)}" for side, x in result.sides.items())
    word = "Same" if result.equal else "Different"
    html = [_verdict(result.equal, word, report.headline(result)), f"<p>{sides}</p>"]
    html += _differences(result.differences, result._names)
    for side in result.sides if result.examples else ():
        sentence, example = report.direction(result, side)
        html.append(f"<p>{xml_text(sentence)}</p>")
        if example:
            files = [(_pre(example.library), _pre(example.model))]
            html += _table("", files, ("library.ttl", "model.ttl"))
            html += _differences([x for x in example.differences if x.rule], example._names)
    html += (f"<p>{xml_text(remark)}</p>" for remark in report.remarks(result))
    if result.bound:
        bound = _pre("\n".join(report.bound_lines(result.bound)))
        html.append(
            f"<details{' open' * result.equal}><summary>The bound</summary>{bound}</details>"
        )
    return _block(html)


def verification_as_html(result: "Verification") -> str:
    from ..tools.verify.report import as_text

    first, _, rest = as_text([result]).partition("\n")
    verdict = _verdict(result.agrees, "Agree" if result.agrees else "Differ", first)
    return _block([verdict, _pre(rest) if rest else ""])


def _differences(differences: Sequence["Contrast"], names: Mapping[str, str]) -> Iterator[str]:
    from ..tools.compare.report import heading, item
    from ..tools.compare.results import groups_of

    rows = [
        (xml_text(heading(x)), _some((xml_text(item(y, names)) for y in x[:MOST_CASES]), len(x)))
        for x in groups_of(differences)
    ]
    return _table("", rows)


def _block(parts: Iterable[str]) -> str:
    """The classes keep a notebook from reading dollar signs in the data as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _verdict(is_good: bool, word: str, text: str) -> str:
    style = f"background:{_COLOURS[is_good]};color:white;padding:2px 8px;border-radius:4px"
    return f'<p><b style="{style}">{word}</b> {xml_text(text)}</p>'


def _table(title: str, rows: Sequence[Sequence[str]], header: Sequence[str] = ()) -> Iterator[str]:
    if rows:
        yield f"<p><b>{title}</b></p>" if title else ""
        yield '<table style="margin-left:0;table-layout:auto">'
        yield f"<tr>{''.join(f'<th {_CELL}>{name}</th>' for name in header)}</tr>" if header else ""
        for row in rows[:MOST_ROWS]:
            yield f"<tr>{''.join(f'<td {_CELL}>{cell}</td>' for cell in row)}</tr>"
        if left := len(rows[MOST_ROWS:]):
            yield f'<tr><td colspan="{len(rows[0])}" {_CELL}>… (+{left:,})</td></tr>'
        yield "</table>"


def _some(cases: Iterable[str], count: int) -> str:
    more = [f"… (+{count - MOST_CASES:,})"] if count > MOST_CASES else []
    return "<br>".join([*cases, *more])


def _pre(text: str) -> str:
    lines = "\n".join(map(xml_text, text.splitlines()))
    return f'<pre style="margin:0;background:none">{lines}</pre>'
