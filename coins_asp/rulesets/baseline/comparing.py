"""Setting a result against its baseline. Each earlier finding accounts for one finding at most."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cache

from ...containers.checks import ESSENTIAL
from ...findings import Changes, ContainerFinding, Finding, Fixed, Result
from ...messages import Message
from ...profiles import Profile
from ...reports.overview import rules_ran
from .reading import Earlier

_GRAVITY = {"info": 0, "warning": 1, "violation": 2}


class _Unmatched:
    """The earlier findings that have not been seen again."""

    def __init__(self, keyed: Iterable[tuple[Hashable, Fixed]]) -> None:
        self._by_key = defaultdict(list)
        for key, finding in keyed:
            self._by_key[key].append(finding)

    def take(self, key: Hashable, severity: str) -> bool:
        """Whether the finding is known. One that has become graver is new, and not fixed."""
        alike = self._by_key.get(key)
        return _GRAVITY[alike.pop().severity] >= _GRAVITY[severity] if alike else False

    def rest(self) -> list[Fixed]:
        return [finding for alike in self._by_key.values() for finding in alike]


def compared(result: Result, earlier: Earlier, profile: Profile) -> Result:
    container, mended = _of_files(result, earlier)
    known, gone = _of_rules(result, earlier, profile)
    fixed = [x for x in (*mended, *gone) if x.rule.casefold() not in profile.switched_off]
    remarks = list(earlier.remarks)
    if earlier.profile not in (None, profile.manifest.name):
        remarks.append(Message("baseline.other-profile", profile=earlier.profile))
    if not rules_ran(result):
        fixed = []
    elif fixed and any(x.unchecked and x.state == "new" for x in container):
        remarks.append(Message("baseline.less-checked"))
    if earlier.blank_nodes is None and result.blank_nodes:
        remarks.append(Message("baseline.no-structure"))
    changes = Changes(earlier.name, known, fixed, remarks)
    return replace(result, container=container, changes=changes)


def _of_files(result: Result, earlier: Earlier) -> tuple[list[ContainerFinding], list[Fixed]]:
    """Where there is no model nothing is checked, which no baseline excuses."""
    is_named = earlier.blank_nodes is not None
    left = _Unmatched((name if is_named else (x.rule, x.focus), x) for x, name in earlier.on_files)
    marked = []
    for x in result.container:
        is_known = left.take(x.fingerprint if is_named else (x.check, x.path or ""), x.severity)
        marked.append(replace(x, state="known" if is_known and x.check not in ESSENTIAL else "new"))
    return marked, left.rest()


def _of_rules(
    result: Result, earlier: Earlier, profile: Profile
) -> tuple[set[Finding], list[Fixed]]:
    def key(
        rule: str, focus: str, bindings: Mapping[str, str], names: Mapping[str, str] | None
    ) -> Hashable:
        terms = [focus, *(bindings[name] for name in sorted(bindings))]
        if names is None:
            return rule, *("" if term[:1] == "_" else term for term in terms)
        return rule, *map(names.get, terms, terms)

    before = earlier.blank_nodes
    left = _Unmatched((key(x.rule, x.focus, x.bindings, before), x) for x in earlier.findings)
    now, positions = (
        None if before is None else result.blank_nodes,
        cache(profile.binding_positions),
    )
    known = set()
    for x in result.findings:
        terms = x.terms
        bindings = {name: terms[at] for name, at in positions(x.rule, x.names).items()}
        if left.take(key(x.rule, x.focus, bindings, now), x.severity):
            known.add(x)
    return known, left.rest()
