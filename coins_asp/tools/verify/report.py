"""The results of `verify`, and their reports."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import groupby
from operator import attrgetter

from ...profiles import Profile
from ...reports.escaping import printable
from ...reports.json import FORMAT_VERSION
from ...reports.notebook import badge, block, pre
from ...reports.text import wrapped
from ..prove.report import Equivalence
from ..search.extent import Extent, bound_lines
from .outcome import Difference

_WORDS = {True: "Agree", False: "Differ", None: "Undecided"}
TRIPLES = "the inferred triples"
_GROUP = attrgetter("rule", "kind", "given_by", "missing_from")


@dataclass(frozen=True)
class Verification:
    """What `verify` found for one input, or for a series of generated graphs."""

    input: str
    runs: Sequence[str]
    differences: Sequence[Difference]
    triples: int
    violations: int
    never_fired: Sequence[str] = ()
    example: str | None = None
    """For generated graphs: a few triples on which the runs differ, in TriG."""

    @property
    def agrees(self) -> bool:
        return not self.differences

    def _repr_html_(self) -> str:
        first, _, rest = as_text([self]).partition("\n")
        verdict = badge(bool(self.agrees), _WORDS[self.agrees], first)
        return block([verdict, pre(rest) if rest else ""])


@dataclass(frozen=True)
class Exhaustion(Verification):
    """What the exhaustive search found. Only with an example are there triples and violations."""

    checks: Sequence[str] = ()
    """Those that were shown to agree."""
    bound: Extent | None = None
    is_narrowed: bool = False
    """To some checks. The inferred triples are then not compared."""
    undecided: Sequence[str] = ()
    """What was still to be searched when a limit stopped the search."""
    stopped: str | None = None
    """That limit."""

    @property
    def agrees(self) -> bool | None:  # type: ignore[override]
        return False if self.differences else None if self.undecided else True

    def stopped_by(self, message: str) -> "Exhaustion":
        return replace(self, stopped=message)


def as_text(results: Sequence[Verification | Equivalence]) -> str:
    return "".join(f"{printable(line)}\n" for result in results for line in _lines(result))


def as_json(
    results: Sequence[Verification | Equivalence | tuple[str, str]], profile: Profile
) -> str:
    """A pair is an input without a verdict, and the reason."""
    members = [
        {"input": x.input, "agrees": x.agrees, "error": None} | asdict(x)
        if isinstance(x, Verification)
        else x.as_json("agrees")
        if isinstance(x, Equivalence)
        else {"input": x[0], "agrees": None, "error": x[1]}
        for x in results
    ]
    about = profile.manifest.identity
    report = {"format_version": FORMAT_VERSION, "profile": about, "results": members}
    return json.dumps(report, ensure_ascii=False, indent=2) + "\n"


def _lines(result: Verification | Equivalence) -> Iterator[str]:
    if isinstance(result, Equivalence):
        yield from repr(result).splitlines()
        return
    runs = f"{', '.join(result.runs[:-1])} and {result.runs[-1]}"
    searched = result if isinstance(result, Exhaustion) else None
    if searched and not result.differences:
        what = "" if searched.is_narrowed or TRIPLES in searched.undecided else f"{TRIPLES} and on "
        what += f"{len(searched.checks)} check(s)"
        if searched.undecided:
            yield f"No verdict: {searched.stopped}"
            yield from _listed("Not searched to the end:", searched.undecided)
        start = "So far" if searched.undecided else "No difference"
        yield from _listed(f"{start} within this bound: {runs} agree on {what}", searched.checks)
    elif result.agrees:
        counts = f"{result.triples:,} inferred triple(s) and {result.violations:,} violation(s)"
        yield f"{result.input}: {runs} agree on {counts}"
    else:
        yield f"{result.input}: {len(result.differences):,} difference(s) between {runs}"
    for (rule, kind, one, other), group in groupby(sorted(result.differences, key=_GROUP), _GROUP):
        yield f"  {rule}: {kind}s from {one}, and not from {other}"
        yield from (f"    {difference.item}" for difference in group)
    if result.never_fired:
        yield f"  Never fired: {', '.join(result.never_fired)}"
    if result.example:
        yield from ("  On these triples:", *(f"    {line}" for line in result.example.splitlines()))
    if searched and searched.bound and not result.differences:
        yield from ("", *bound_lines(searched.bound))


def _listed(heading: str, names: Sequence[str]) -> list[str]:
    return [heading, *wrapped(", ".join(names), "  ", "  ")]
