"""Results as a notebook shows them: plain HTML in the notebook's own colours, with no script."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ..findings import Finding, Result
from ..messages import Words
from ..profiles import Profile
from . import completeness, overview
from .escaping import xml_text
from .html import markup
from .wording import Wording

MOST_ROWS = 20
MOST_CASES = 5
_COLOURS = {True: "#1a7f37", False: "#c62828"}
_CELL = 'style="text-align:left;vertical-align:top"'


def report_as_html(result: Result, profile: Profile) -> str:
    say, parts = Words(profile.language, "report"), overview.parts_of(result)
    wording = Wording(profile, markup.marked(result.glossary))
    verdict = overview.verdict(result.conforms, say).capitalize()
    remarks = [overview.title(profile, say), *overview.tally(result, parts, say)]
    html = [badge(bool(result.conforms), verdict, f"{result.input}: {', '.join(remarks)}")]
    html += (f"<p>{xml_text(sentence)}</p>" for sentence in overview.since(result, say))
    files = [
        (xml_text(x.check), xml_text(x.path or ""), xml_text(x.message + overview.marks(x, say)))
        for x in result.container
    ]
    html += table(say("heading.files"), files)
    for part, findings in parts.items():
        causes: defaultdict[tuple[str, str], list[Finding]] = defaultdict(list)
        for finding in findings:
            causes[finding.rule, wording.cause(finding)].append(finding)
        rows = []
        for (rule, cause), own in sorted(causes.items(), key=lambda x: -len(x[1])):
            cases = (f"{wording.focus(x.focus)} {wording.detail(x)}" for x in own[:MOST_CASES])
            rows.append(
                (xml_text(rule), markup.phrase(cause), some(map(markup.phrase, cases), len(own)))
            )
        html += table(overview.heading(part, say), rows)
    fixed = [
        (xml_text(x.rule), xml_text(overview.fixed_words(x))) for x in overview.fixed_of(result)
    ]
    html += table(say("heading.fixed"), fixed)
    if result.completeness:
        html.append(completeness.as_html(result.completeness, say))
    return block(html)


def block(parts: Iterable[str]) -> str:
    """The classes keep a notebook from reading dollar signs in the data as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def badge(is_good: bool, word: str, text: str) -> str:
    style = f"background:{_COLOURS[is_good]};color:white;padding:2px 8px;border-radius:4px"
    return f'<p><b style="{style}">{word}</b> {xml_text(text)}</p>'


def table(title: str, rows: Sequence[Sequence[str]], header: Sequence[str] = ()) -> Iterator[str]:
    if rows:
        yield f"<p><b>{title}</b></p>" if title else ""
        yield '<table style="margin-left:0;table-layout:auto">'
        yield f"<tr>{''.join(f'<th {_CELL}>{name}</th>' for name in header)}</tr>" if header else ""
        for row in rows[:MOST_ROWS]:
            yield f"<tr>{''.join(f'<td {_CELL}>{cell}</td>' for cell in row)}</tr>"
        if left := len(rows[MOST_ROWS:]):
            yield f'<tr><td colspan="{len(rows[0])}" {_CELL}>… (+{left:,})</td></tr>'
        yield "</table>"


def some(cases: Iterable[str], count: int) -> str:
    more = [f"… (+{count - MOST_CASES:,})"] if count > MOST_CASES else []
    return "<br>".join([*cases, *more])


def pre(text: str) -> str:
    lines = "\n".join(map(xml_text, text.splitlines()))
    return f'<pre style="margin:0;background:none">{lines}</pre>'
