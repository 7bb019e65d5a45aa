"""A repair for people: the verdicts, then each group with its changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain

import click

from coins_translator.ntriples import RDF

from ...findings import Finding
from ...messages import ENGLISH, Words
from ...profiles import Profile
from ...reports import overview
from ...reports.escaping import printable
from ...reports.wording import Wording
from .outcome import CONFLICT, SIZE, TIME, Group, Repair, Suggestion, Supply

MOST_GROUPS = 25
MOST_FINDINGS = 5
MOST_CHANGES = 12
MOST_OPTIONS = 8


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


_UNPROVEN = {
    TIME: "the time limit was reached",
    SIZE: "the group is too large to search as a whole",
}
_NOT_FOUND = {
    TIME: "No repair was found within the time limit.",
    CONFLICT: "No repair is offered: the one that was found did not pass the check.",
}


def render(repair: Repair, profile: Profile) -> Iterator[str]:
    """Lines with colour codes, which are for the caller to strip."""
    writer = _Writer(Wording(profile, repair.before.glossary))
    lines = [_headline(repair, profile), *map(printable, _summary(repair))]
    for number, group in enumerate(repair.groups[:MOST_GROUPS], 1):
        title = f"Group {number} of {len(repair.groups):,}"
        lines += ["", _heading(title), *map(printable, writer.group(group))]
    if rest := repair.groups[MOST_GROUPS:]:
        lines += ["", f"... and {_count(len(rest), 'more group')}"]
    if repair.library_faults or repair.file_faults:
        lines += ["", _heading("Not for the model to mend"), *map(printable, writer.faults(repair))]
    if any(line.lstrip().startswith("... and") for line in lines):
        lines += ["", "--format json lists everything."]
    return (f"{line}\n" for line in lines)


def _headline(repair: Repair, profile: Profile) -> str:
    result = repair.before
    verdict, colour = ("conforms", "green") if result.conforms else ("does not conform", "red")
    tally = ", ".join(overview.tally(result, overview.parts_of(result), Words(ENGLISH, "report")))
    name = click.style(printable(result.input), bold=True)
    line = f"{name}: {click.style(verdict, fg=colour)} to {printable(profile.title)}"
    return line + (tally and f" ({tally})")


def _summary(repair: Repair) -> Iterator[str]:
    if not repair.groups:
        yield "There is nothing to repair" + ("." if repair.conforms else " in the model.")
        return
    suggestions = repair.suggestions
    supplies = sum(supply.times for x in suggestions for supply in x.supply)
    sizes = {
        "addition": len({triple for x in suggestions for triple in x.add}),
        "removal": len({triple for x in suggestions for triple in x.remove}),
    }
    parts = [_count(size, noun) for noun, size in sizes.items() if size]
    parts += [f"{_count(supplies, 'value')} that a person must supply"] if supplies else []
    yield ""
    if parts:
        yield f"{'A smallest repair' if repair.is_smallest else 'A repair'}: {', '.join(parts)}."
    if any(sizes.values()):
        yield f"Solved again with the changes made, {_verdict(repair)}."
    if unmended := sum(len(x.unmended) for x in repair.groups if not x.doubt):
        yield f"No change that repair may make mends {_count(unmended, 'violation')}."
    if missed := sum(x.suggestion is None for x in repair.groups if x.doubt):
        yield f"No repair was found for {_count(missed, 'group')}."
    for doubt, number in Counter(x.doubt for x in repair.groups if x.suggestion).items():
        if doubt:
            yield f"Not proven smallest for {_count(number, 'group')}: {_UNPROVEN[doubt]}."
    if any(group.doubt == TIME for group in repair.groups):
        yield "Give the search more time with --time-limit."
    if repair.lacks_alternatives:
        yield "Not all alternatives were sought: a limit was reached."
    if any(fault.check == "unresolved-import" for fault in repair.file_faults):
        yield "An import is missing, which may cause violations. Give it with --library first."


def _verdict(repair: Repair) -> str:
    if repair.remaining:
        waits = all(x.suggestion and not x.unmended for x in repair.groups)
        left = f"the model has {_count(repair.remaining, 'violation')} left"
        return f"{left}, for lack of those values" if waits else left
    return "it conforms" if repair.conforms else "the model has no violations; other faults remain"


class _Writer:
    def __init__(self, wording: Wording) -> None:
        self._wording, self._term = wording, wording.term

    def group(self, group: Group) -> Iterator[str]:
        yield from self._findings(group.findings)
        if group.suggestion:
            doubt = f" (not proven smallest: {_UNPROVEN[group.doubt]})" if group.doubt else ""
            yield from ("", f"Repair{doubt}:", *self._suggestion(group.suggestion))
        elif group.doubt:
            yield from ("", _NOT_FOUND.get(group.doubt, _NOT_FOUND[TIME]))
        for alternative in group.alternatives:
            yield "Or, just as small:" if alternative.is_as_small else "Or:"
            yield from self._suggestion(alternative)
        if group.unmended and group.suggestion:
            yield from ("This does not mend:", *(f"  {x}" for x in self._findings(group.unmended)))
        elif group.unmended and not group.doubt:
            yield from ("", "No change that repair may make mends this.")

    def faults(self, repair: Repair) -> Iterator[str]:
        if faults := repair.file_faults:
            yield f"The container's files have {_count(len(faults), 'fault')}:"
            lines = [f"{fault.check}  {fault.path}: {fault.message}" for fault in faults]
            yield from (f"  {line}" for line in _shortened(lines, len(lines), MOST_FINDINGS))
        if findings := repair.library_faults:
            yield f"The library has {_count(len(findings), 'violation')} of its own:"
            yield from (f"  {line}" for line in self._findings(findings))

    def _findings(self, findings: Sequence[Finding]) -> list[str]:
        lines = [f"{x.rule}  {self._wording.message(x)}" for x in findings[:MOST_FINDINGS]]
        return _shortened(lines, len(findings), MOST_FINDINGS)

    def _suggestion(self, suggestion: Suggestion) -> Iterator[str]:
        kinds = (
            [f"remove  {self._triple(x)}" for x in suggestion.remove],
            [f"add     {self._triple(x)}" for x in suggestion.add],
            [f"supply  {self._supply(x)}" for x in suggestion.supply],
            [f"This takes every stated type from {self._term(x)}." for x in suggestion.deletes],
        )
        return (f"  {x}" for x in chain(*(_shortened(x, len(x), MOST_CHANGES) for x in kinds)))

    def _triple(self, triple: Sequence[str | None]) -> str:
        names = {None: "?", f"<{RDF}type>": "a"}
        return "  ".join(names.get(term) or self._term(term or "") for term in triple)

    def _supply(self, supply: Supply) -> str:
        options = list(map(self._term, supply.options))
        notes = (
            supply.times > 1 and f"{supply.times} different ones",
            supply.types and f"of type {' and '.join(map(self._term, supply.types))}",
            options and f"one of {', '.join(_shortened(options, len(options), MOST_OPTIONS))}",
        )
        note = ", ".join(str(each) for each in notes if each)
        return self._triple(supply[:3]) + (note and f"  ({note})")


def _shortened(lines: Sequence[str], total: int, most: int) -> list[str]:
    return [*lines[:most], *([f"... and {total - most:,} more"] if total > most else [])]


def _heading(title: str) -> str:
    return click.style(f"== {title} ==", bold=True)
