"""The result of `compare` as Python gets it, which shows itself as text or in a notebook."""

from collections.abc import Iterator, Mapping, Sequence

from ...reports.escaping import xml_text
from ...reports.notebook import MOST_CASES, badge, block, pre, some, table
from ..search.extent import bound_lines
from . import report
from .report import heading, item
from .results import Contrast, Outcome, groups_of


class Comparison(Outcome):
    """What `compare` found for one input, or among all graphs within a bound."""

    def __repr__(self) -> str:
        return report.as_text([self]).rstrip("\n")

    def _repr_html_(self) -> str:
        return _as_html(self)


def _as_html(result: Outcome) -> str:
    sides = "<br>".join(f"<b>{side}</b> {xml_text(x)}" for side, x in result.sides.items())
    word = "Same" if result.equal else "Different"
    html = [badge(result.equal, word, report.headline(result)), f"<p>{sides}</p>"]
    html += _differences(result.differences, result._names)
    for side in result.sides if result.examples else ():
        sentence, example = report.direction(result, side)
        html.append(f"<p>{xml_text(sentence)}</p>")
        if example:
            files = [(pre(example.library), pre(example.model))]
            html += table("", files, ("library.ttl", "model.ttl"))
            html += _differences([x for x in example.differences if x.rule], example._names)
    html += (f"<p>{xml_text(remark)}</p>" for remark in report.remarks(result))
    if result.bound:
        bound = pre("\n".join(bound_lines(result.bound)))
        html.append(
            f"<details{' open' * result.equal}><summary>The bound</summary>{bound}</details>"
        )
    return block(html)


def _differences(differences: Sequence[Contrast], names: Mapping[str, str]) -> Iterator[str]:
    rows = [
        (xml_text(heading(x)), some((xml_text(item(y, names)) for y in x[:MOST_CASES]), len(x)))
        for x in groups_of(differences)
    ]
    return table("", rows)
