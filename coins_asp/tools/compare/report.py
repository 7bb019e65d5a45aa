"""The report of `compare`."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from ...reports.escaping import printable
from ...reports.json import FORMAT_VERSION
from ..prove.report import Equivalence
from ..search.extent import bound_lines
from ..search.readable import as_listing
from .results import BOTH, MOST_SHOWN, Contrast, Example, Outcome, Side, groups_of


def as_text(results: Sequence[Outcome]) -> str:
    lines = [f"{side}: {title}" for side, title in results[0].sides.items()]
    for result in results:
        lines += ["", *(_on_input(result) if result.bound is None else _searched(result))]
    if any(line.lstrip().startswith("... ") for line in lines):
        lines += ["", "--format json lists every difference."]
    return "".join(f"{printable(line)}\n" for line in lines)


def as_json(
    sides: Mapping[Side, str], results: Sequence[Outcome | Equivalence | tuple[str | None, str]]
) -> str:
    """A pair is an input without a verdict, and the reason."""
    members = [
        {"input": x[0], "equal": None, "error": x[1]} if isinstance(x, tuple) else _member(x)
        for x in results
    ]
    report = {"format_version": FORMAT_VERSION, "sides": sides, "results": members}
    return json.dumps(report, ensure_ascii=False, indent=2) + "\n"


def headline(result: Outcome) -> str:
    within = f" in {', '.join(_distinct(result.checks))}" if result.checks else ""
    if result.bound is not None:
        if result.equal:
            return f"No difference{within} within this bound."
        return f"The verdicts differ{within}."
    if result.equal:
        counts = f"{result.violations['A']:,} violation(s)"
        counts += "" if result.checks else f" and {result.triples['A']:,} inferred triple(s)"
        return f"{result.input}: no difference{within}; both give {counts}"
    return f"{result.input}: {len(result.differences):,} difference(s){within}"


def tally(result: Outcome, side: Side) -> str:
    violations, triples = result.violations[side], result.triples[side]
    return f"{side} gives {violations:,} violation(s) and infers {triples:,} triple(s)"


def heading(group: Sequence[Contrast]) -> str:
    first = group[0]
    what = (
        f"{first.rule}: {len(group):,} violation(s)" if first.rule else f"{len(group):,} triple(s)"
    )
    if first.causes == ((first.given_by, first.rule),):
        return f"{what} only from {first.given_by}, due to the check itself"
    by_side = {side: [x.rule for x in first.causes if x.side == side] for side in BOTH}
    causes = " and ".join(
        f"{', '.join(rules)} in {side}" for side, rules in by_side.items() if rules
    )
    return f"{what} only from {first.given_by}" + (causes and f", due to {causes}")


def item(contrast: Contrast, names: Mapping[str, str]) -> str:
    return contrast.message or " ".join(names.get(term, term) for term in contrast.terms)


def direction(result: Outcome, side: Side) -> tuple[str, Example | None]:
    """What the search says of the graphs that only this side fails."""
    (other,) = set(BOTH) - {side}
    fails = f"{side} fails and {other} passes"
    for example in (x for x in result.examples if x.fails == side):
        what = (
            f"Of the graphs with a node that {fails}"
            if result.checks
            else f"Of the graphs that {fails}"
        )
        return f"{what}, this is a smallest ({example.size} triple(s)):", example
    what = f"has a node that {fails}" if result.checks else f"is one that {fails}"
    if side in result.undecided:
        return f"The time ran out before it was known whether some graph {what}.", None
    return f"No graph within the bound {what}.", None


def remarks(result: Outcome) -> Iterator[str]:
    if result.by_focus:
        yield f"Compared by focus, as their bindings differ in name: {', '.join(result.by_focus)}"
    if result.bound and result.equal:
        same = "both fail the same nodes" if result.checks else "both conform or neither does"
        yield f"On every graph within it, {same}."
    for side, names in result.never_fired.items():
        yield from [f"Never fired in {side}: {', '.join(names)}"] if names else ()


def _on_input(result: Outcome) -> Iterator[str]:
    yield headline(result)
    if not result.equal and not result.checks:
        yield from (f"  {tally(result, side)}" for side in BOTH)
    yield from _groups(result.differences, result._names)
    yield from remarks(result)


def _searched(result: Outcome) -> Iterator[str]:
    yield headline(result)
    for side in () if result.equal else BOTH:
        sentence, example = direction(result, side)
        yield from ("", sentence)
        if example:
            yield from as_listing(example.library, example.model)
            yield from _groups([x for x in example.differences if x.rule], example._names)
    yield from remarks(result)
    if result.bound and len(result.examples) < len(BOTH):
        yield from ("", *bound_lines(result.bound))
    elif result.bound:
        yield from ("", "Each is smallest within the bound, which --format json states.")


def _groups(differences: Sequence[Contrast], names: Mapping[str, str]) -> Iterator[str]:
    for group in groups_of(differences):
        yield from ("", f"  {heading(group)}")
        yield from (f"    {item(contrast, names)}" for contrast in group[:MOST_SHOWN])
        if len(group) > MOST_SHOWN:
            yield f"    ... and {len(group) - MOST_SHOWN:,} more"


def _distinct(names: Sequence[str]) -> list[str]:
    return list({name.casefold(): name for name in names}.values())


def _member(result: Outcome | Equivalence) -> dict[str, Any]:
    if isinstance(result, Equivalence):
        return result.as_json("equal")
    common = {"input": result.input, "equal": result.equal, "error": None, "checks": result.checks}
    if result.bound is None:
        counts = {"triples": result.triples, "violations": result.violations}
        differences = list(map(_difference, result.differences))
        return common | counts | {"by_focus": result.by_focus, "differences": differences}
    examples = [
        {"fails": x.fails, "size": x.size, "library": x.library, "model": x.model}
        | {"differences": list(map(_difference, x.differences))}
        for x in result.examples
    ]
    unsettled = {"undecided": result.undecided, "never_fired": result.never_fired}
    return common | {"examples": examples} | unsettled | {"bound": asdict(result.bound)}


def _difference(contrast: Contrast) -> dict[str, Any]:
    members = {name: value for name, value in contrast._asdict().items() if value is not None}
    return members | {"causes": [cause._asdict() for cause in contrast.causes]}
