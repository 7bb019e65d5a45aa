"""The text report of a repair gives the verdicts, and then each group with its changes."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain

import click

from coins_translator.ntriples import RDF

from ...findings import Finding
from ...messages import Words
from ...profiles import Profile
from ...reports import overview
from ...reports.escaping import printable
from ...reports.wording import Wording
from .outcome import CONFLICT, TIME, Correction, Group, Repair, Suggestion, Supply

MOST_GROUPS = 25
"""Of more groups than this, the report shows the commonest changes, and one group of each kind."""
MOST_FINDINGS = 5
MOST_CHANGES = 12
MOST_OPTIONS = 8
MOST_COMMON = 15
EXAMPLES = 3
"""Of a correction that restates very many triples in one way."""

_TYPE, _ANY = f"<{RDF}type>", "..."
_ACTIONS = "remove", "add", "supply"
_Pattern = tuple[str, Supply]
"""An action, and a change with its individuals and literals left out."""


def render(repair: Repair, profile: Profile) -> Iterator[str]:
    """Lines with colour codes, which are for the caller to strip."""
    return (f"{line}\n" for line in _Writer(repair, profile).lines())


class _Writer:
    def __init__(self, repair: Repair, profile: Profile) -> None:
        self._repair, self._profile, self._is_cut = repair, profile, False
        self._wording = Wording(profile, repair.before.glossary)
        self._say, self._term = Words(profile.language, "repair"), self._wording.term
        self._width = max(len(self._say(f"action.{x}")) for x in _ACTIONS)

    def lines(self) -> Iterator[str]:
        repair, say = self._repair, self._say
        yield self._headline()
        yield from map(printable, self._summary())
        kinds = [[group] for group in repair.groups]
        if len(kinds) > MOST_GROUPS:
            yield from _section(say("heading.commonest"), self._commonest())
            kinds = _by_kind(repair.groups)
        numbers = {id(group): number for number, group in enumerate(repair.groups, 1)}
        for group, *alike in kinds[:MOST_GROUPS]:
            title = say("heading.group", number=numbers[id(group)], n=len(repair.groups))
            title = say("heading.alike", group=title, n=len(alike)) if alike else title
            self._is_cut |= bool(alike)
            yield from _section(title, self._group(group))
        if rest := sum(map(len, kinds[MOST_GROUPS:])):
            self._is_cut = True
            yield from ("", say("more-groups", n=rest))
        if suspects := [self._correction(x) for x in repair.suspects]:
            yield from _section(say("heading.suspects"), iter(self._cut(suspects, MOST_CHANGES)))
        if repair.library_faults or repair.file_faults:
            yield from _section(say("heading.faults"), self._faults())
        if self._is_cut:
            yield from ("", say("see-json"))

    def _headline(self) -> str:
        result, say = self._repair.before, Words(self._profile.language, "report")
        verdict = overview.verdict(result.conforms, say)
        verdict = click.style(verdict, fg="green" if result.conforms else "red")
        title = printable(overview.title(self._profile, say))
        tally = ", ".join(overview.tally(result, overview.parts_of(result), say))
        name = click.style(printable(result.input), bold=True)
        return (
            f"{name}: {say('verdict.to', verdict=verdict, profile=title)}{tally and f' ({tally})'}"
        )

    def _summary(self) -> Iterator[str]:
        repair, say = self._repair, self._say
        if not (groups := repair.groups):
            yield say("nothing" if repair.conforms else "nothing-in-model")
            return
        suggestions, corrects = repair.suggestions, any(x.correction for x in groups)
        sizes = {
            "additions": len({triple for x in suggestions for triple in x.add}),
            "removals": len({triple for x in suggestions for triple in x.remove}),
            "supplies": sum(supply.times for x in suggestions for supply in x.supply),
        }
        yield ""
        if parts := [say(name, n=size) for name, size in sizes.items() if size]:
            yield say("smallest" if repair.is_smallest and not corrects else "some", parts=parts)
        if corrects and not groups[-1].correction:
            yield say("corrections-first")
        if sizes["additions"] or sizes["removals"]:
            waits = all(x.suggestion and not x.unmended for x in groups)
            left = "waiting" if waits else "left"
            clean = "conforms" if repair.conforms else "other-faults"
            yield say(f"after.{left if repair.remaining else clean}", n=repair.remaining)
        if unmended := sum(len(x.unmended) for x in groups if not x.doubt):
            yield say("unmended", n=unmended)
        if missed := sum(x.suggestion is None for x in groups if x.doubt):
            yield say("missed", n=missed)
        for doubt, number in Counter(x.doubt for x in groups if x.suggestion and x.doubt).items():
            yield say("unproven", n=number, reason=say(f"doubt.{doubt}"))
        if any(group.doubt == TIME for group in groups):
            yield say("more-time")
        if repair.lacks_alternatives:
            yield say("lacks-alternatives")
        if any(fault.check == "unresolved-import" for fault in repair.file_faults):
            yield say("missing-import")

    def _commonest(self) -> Iterator[str]:
        counts = Counter(x for group in self._repair.groups for x in _patterns(group))
        rows = {self._change(*x): self._say.number(n) for x, n in counts.most_common(MOST_COMMON)}
        width = max(map(len, rows.values()), default=0)
        lines = [f"{number:>{width}}  {change}" for change, number in rows.items()]
        return iter(self._cut(lines, MOST_COMMON, len(counts)))

    def _group(self, group: Group) -> Iterator[str]:
        say = self._say
        yield from self._findings(group.findings)
        if group.correction:
            yield from ("", self._correction(group.correction))
        if group.suggestion:
            reason = group.doubt and say(f"doubt.{group.doubt}")
            title = say("repair-unproven", reason=reason) if reason else say("repair")
            yield from ("", title, *self._suggestion(group.suggestion, bool(group.correction)))
        elif group.doubt:
            yield from ("", say("not-confirmed" if group.doubt == CONFLICT else "not-in-time"))
        for alternative in group.alternatives:
            yield say("or-as-small" if alternative.is_as_small else "or")
            yield from self._suggestion(alternative)
        if group.unmended and group.suggestion:
            yield from (say("does-not-mend"), *(f"  {x}" for x in self._findings(group.unmended)))
        elif group.unmended and not group.doubt:
            yield from ("", say("no-change-mends"))

    def _correction(self, correction: Correction) -> str:
        meant, *others = map(self._term, correction.meant)
        written = self._term(correction.written)
        text = self._say(f"correction.{correction.kind}", written=written, meant=meant)
        names = self._cut(others, MOST_OPTIONS)
        return f"{text} {self._say('correction.as-near', names=names)}" if others else text

    def _faults(self) -> Iterator[str]:
        say = self._say
        if faults := self._repair.file_faults:
            yield say("file-faults", n=len(faults))
            lines = [f"{x.check}  {x.path}: {say.text(x.message)}" for x in faults]
            yield from (f"  {line}" for line in self._cut(lines, MOST_FINDINGS))
        if findings := self._repair.library_faults:
            yield say("library-faults", n=len(findings))
            yield from (f"  {line}" for line in self._findings(findings))

    def _findings(self, findings: Sequence[Finding]) -> list[str]:
        lines = [f"{x.rule}  {self._wording.message(x)}" for x in findings[:MOST_FINDINGS]]
        return self._cut(lines, MOST_FINDINGS, len(findings))

    def _suggestion(self, suggestion: Suggestion, is_uniform: bool = False) -> Iterator[str]:
        kinds: list[Sequence[Supply | Sequence[str]]] = [*suggestion[:2], suggestion.supply]
        for action, changes in zip(_ACTIONS, kinds, strict=True):
            most = MOST_CHANGES
            if is_uniform and len(changes) > most:
                most = EXAMPLES * max(1, len(changes) // len(suggestion.remove))
            lines = [self._change(action, change) for change in changes[:most]]
            yield from (f"  {x}" for x in self._cut(lines, most, len(changes)))
        lines = [self._say("deletes", individual=self._term(x)) for x in suggestion.deletes]
        yield from (f"  {x}" for x in self._cut(lines, MOST_CHANGES))

    def _change(self, action: str, change: Supply | Sequence[str]) -> str:
        say, names = self._say, {None: "?", _TYPE: "a", _ANY: _ANY}
        terms = (names.get(term) or self._term(term or "") for term in change[:3])
        line = "  ".join([say(f"action.{action}").ljust(self._width), *terms])
        if not isinstance(change, Supply):
            return line
        types = Words(say.language)("report.and").join(map(self._term, change.types))
        options = self._cut(list(map(self._term, change.options)), MOST_OPTIONS)
        notes = [say("different", n=change.times)] if change.times > 1 else []
        notes += [say("of-type", types=types)] if types else []
        notes += [say("one-of", options=options)] if options else []
        return f"{line}  ({', '.join(notes)})" if notes else line

    def _cut(self, lines: Sequence[str], most: int, total: int = 0) -> list[str]:
        if (more := (total or len(lines)) - most) <= 0:
            return list(lines)
        self._is_cut = True
        return [*lines[:most], self._say("more", n=more)]


def _patterns(group: Group) -> Iterator[_Pattern]:
    if not (suggestion := group.suggestion):
        return
    kept = {group.correction.written, *group.correction.meant} if group.correction else set()
    for action, triples in zip(_ACTIONS, (suggestion.remove, suggestion.add), strict=False):
        for _, predicate, value in triples:
            shown = value if predicate == _TYPE or value in kept else _ANY
            yield action, Supply(_ANY, predicate, shown, 1, (), ())
    for x in suggestion.supply:
        end = x.object if x.predicate == _TYPE else x.object and _ANY
        yield "supply", x._replace(subject=x.subject and _ANY, object=end)


def _by_kind(groups: Sequence[Group]) -> list[list[Group]]:
    """Groups with the same rules and changes. Corrections come first, then the most violations."""
    kinds: dict[Hashable, list[Group]] = {}
    for group in groups:
        rules = frozenset(finding.rule for finding in group.findings)
        key = group.correction, group.doubt, rules, frozenset(_patterns(group))
        kinds.setdefault(key, []).append(group)

    def rank(own: Sequence[Group]) -> tuple[bool, bool, int]:
        return not own[0].correction, not own[0].suggestion, -sum(len(x.findings) for x in own)

    return sorted(kinds.values(), key=rank)


def _section(title: str, lines: Iterator[str]) -> Iterator[str]:
    return chain(["", click.style(f"== {title} ==", bold=True)], map(printable, lines))
