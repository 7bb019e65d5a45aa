"""The completeness of a result, in each format that has a place for it."""

from collections.abc import Iterator

from coins_translator.ntriples import literal

from ..findings import Completeness, Share
from ..messages import Words
from .escaping import printable, xml_text


def _rows(completeness: Completeness, say: Words) -> list[tuple[str, str, str]]:
    shares = [(say("completeness.overall"), completeness.overall)]
    if completeness.prescriptive not in (None, completeness.overall):
        shares.append((say("completeness.prescriptive"), completeness.prescriptive))
    return [
        (name, say("completeness.share", n=x.numerator, total=x.denominator), _percentage(x, say))
        for name, x in (*shares, *completeness.rules.items())
    ]


def _percentage(share: Share, say: Words) -> str:
    """Rounded down, so that only what is complete reads 100%."""
    if not share.denominator:
        return ""
    whole, tenths = divmod(1000 * share.numerator // share.denominator, 10)
    return say("completeness.percentage", whole=whole, tenths=tenths)


def as_lines(completeness: Completeness, say: Words) -> Iterator[str]:
    rows = [(printable(name), *figures) for name, *figures in _rows(completeness, say)]
    first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
    return (f"  {a:{first}}   {b:>{second}}   {c:>6}".rstrip() for a, b, c in rows)


def as_html(completeness: Completeness, say: Words) -> str:
    rows = "".join(
        f'<tr><th scope="row">{xml_text(name)}</th><td>{count}</td><td>{percentage}</td></tr>\n'
        for name, count, percentage in _rows(completeness, say)
    )
    heading = f"{say('heading.completeness')}: {_percentage(completeness.overall, say)}".rstrip(
        ": "
    )
    return (
        f'<details class="completeness" open><summary>{heading}</summary>'
        f"<table>\n{rows}</table></details>\n"
    )


def as_json(completeness: Completeness) -> dict[str, object]:
    def figures(share: Share) -> dict[str, float | None]:
        return {
            "numerator": share.numerator,
            "denominator": share.denominator,
            "ratio": share.ratio,
        }

    return {
        "overall": figures(completeness.overall),
        "prescriptive": completeness.prescriptive and figures(completeness.prescriptive),
        "rules": {name: figures(share) for name, share in completeness.rules.items()},
    }


def _named(completeness: Completeness) -> Iterator[tuple[str, str, Share]]:
    yield "overall", "", completeness.overall
    if completeness.prescriptive:
        yield "prescriptive", "", completeness.prescriptive
    yield from (("rule", name, share) for name, share in completeness.rules.items())


def as_junit(completeness: Completeness) -> Iterator[str]:
    yield "    <properties>\n"
    for scope, rule, share in _named(completeness):
        name = xml_text(".".join(filter(None, ("completeness", scope, rule))))
        yield f'      <property name="{name}" value="{share.numerator}/{share.denominator}"/>\n'
    yield "    </properties>\n"


def as_turtle(completeness: Completeness) -> Iterator[str]:
    for scope, rule, share in _named(completeness):
        about = f"coins:rule {literal(rule)}" if rule else f'coins:scope "{scope}"'
        figures = f"coins:numerator {share.numerator} ; coins:denominator {share.denominator}"
        yield f" ;\n  coins:completeness [ {about} ; {figures} ]"
