"""What the reports say of a result as a whole: its verdict, its parts and its checks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby, islice, zip_longest
from operator import attrgetter
from typing import TypeVar

from coins_translator import ntriples
from coins_translator.language import Rdf

from ..containers.checks import FILE_CHECKS, lack_in
from ..engine.signature import VERDICTS
from ..findings import ContainerFinding, Finding, Fixed, Glossary, Result
from ..messages import Words
from ..profiles import Profile
from .wording import Wording

T = TypeVar("T")

Parts = Mapping[str, Sequence[Finding]]

_NEEDS_MODEL = ("libraries", "documents")


def parts_of(result: Result) -> Parts:
    """The findings of the rules, under the headings of a report.

    With a baseline each part is split, as in `model:new`. All that is new comes first.
    """
    violations = [x for x in result.findings if x.severity == "violation"]
    parts = {
        "model": [x for x in violations if not x.in_library],
        "library": [x for x in violations if x.in_library],
        "warnings": [x for x in result.findings if x.severity != "violation"],
    }
    if result.excuses_library:
        parts["warnings-library"] = [x for x in parts["warnings"] if x.in_library]
        parts["warnings"] = [x for x in parts["warnings"] if not x.in_library]
    if not result.changes:
        return parts
    return {
        f"{part}:{state}": [x for x in findings if result.state_of(x) == state]
        for state in ("new", "known")
        for part, findings in parts.items()
    }


def kind_of(part: str) -> str:
    """`model`, `library` or `warnings`."""
    return part.partition(":")[0].partition("-")[0]


def heading(part: str, say: Words) -> str:
    kind, _, state = part.partition(":")
    title = say(f"heading.{kind}")
    if not state:
        return title
    return Words(say.language)("baseline.heading", heading=title, state=state_word(state, say))


def state_word(state: str, say: Words) -> str:
    return Words(say.language)(f"baseline.state.{state}")


def marks(finding: ContainerFinding, say: Words) -> str:
    """What follows the words of a finding on the files: its state, if it has one."""
    return f" [{state_word(finding.state, say)}]" if finding.state else ""


def states(result: Result) -> dict[str, int]:
    """How many findings are new, known and fixed."""
    if not (changes := result.changes):
        return {}
    known = len(changes.known) + sum(x.state == "known" for x in result.container)
    new = len(result.findings) + len(result.container) - known
    return {"new": new, "known": known, "fixed": len(changes.fixed)}


def since(result: Result, say: Words) -> list[str]:
    """The sentences on what changed since the baseline."""
    if not (changes := result.changes):
        return []
    first = Words(say.language)("baseline.tally", baseline=changes.baseline, **states(result))
    return [first, *map(say.text, changes.remarks)]


def fixed_of(result: Result) -> Sequence[Fixed]:
    return result.changes.fixed if result.changes else ()


def fixed_words(finding: Fixed) -> str:
    return f"{finding.focus}: {finding.message}" if finding.source == "files" else finding.message


def tally(result: Result, parts: Parts, say: Words) -> list[str]:
    """Such as "3 violations in the model". What there is none of is left out."""
    severities = [finding.severity for finding in result.container]
    sizes = Counter[str]()
    for part, findings in parts.items():
        sizes[kind_of(part)] += len(findings)
    violations = {
        "count.in-files": severities.count("violation"),
        "count.in-model": sizes["model"],
        "count.in-library": sizes["library"],
    }
    counts = [say(x, violations=say("count.violations", n=n)) for x, n in violations.items() if n]
    warnings = sizes["warnings"] + severities.count("warning")
    counts += [say("count.warnings", n=warnings)] if warnings else []
    return [*counts, say("verdict.unchecked")] if result.unchecked else counts


def batch_tally(verdicts: Sequence[bool | None], say: Words) -> str:
    kinds = {True: "count.conforming", False: "count.not-conforming", None: "count.without-verdict"}
    counts = (say(text, n=verdicts.count(key)) for key, text in kinds.items() if key in verdicts)
    return f"{say('count.inputs', n=len(verdicts))}: {', '.join(counts)}"


def title(profile: Profile, say: Words) -> str:
    return ", ".join((profile.manifest.title, *map(say.text, profile.changes)))


def verdict(conforms: bool | None, say: Words) -> str:
    return say({True: "verdict.conforms", False: "verdict.fails", None: "verdict.none"}[conforms])


def reason(result: Result) -> str:
    """Why there is no verdict, without the name of the input."""
    return (result.error or "").removeprefix(result.input).lstrip(": ").rstrip(".")


def rules_ran(result: Result) -> bool:
    return result.error is None and not lack_in(result.container)


def checks_of(profile: Profile) -> list[str]:
    """The names under which a profile can report."""
    heads = (rule.head for rule in profile.all_rules if rule.head.predicate in VERDICTS)
    names = (head.arguments[0] for head in heads)
    return sorted({ntriples.plain_text(name.text) for name in names if isinstance(name, Rdf)})


def file_checks(result: Result) -> dict[str, list[ContainerFinding] | None]:
    """The findings on the files by subject; None where a subject could not be checked.

    Only a container is checked on them all, so for other inputs none is listed as passed.
    """
    subjects = {check: subject for subject, checks in FILE_CHECKS.items() for check in checks}
    found: dict[str, list[ContainerFinding]] = {subject: [] for subject in FILE_CHECKS}
    for finding in sorted(
        result.container, key=lambda x: (x.severity != "violation", x.state == "known", x.check)
    ):
        otherwise = "unchecked" if finding.unchecked else "other"
        found.setdefault(subjects.get(finding.check, otherwise), []).append(finding)
    unchecked = () if rules_ran(result) else _NEEDS_MODEL
    return {
        subject: None if subject in unchecked and not findings else findings
        for subject, findings in found.items()
        if findings or (result.is_container and subject not in result.left_to_rules)
    }


def with_messages(result: Result, wording: Wording) -> Iterator[tuple[Finding, str]]:
    for _, group in groupby(result.findings, attrgetter("rule", "names", "query")):
        alike = list(group)
        yield from zip(alike, wording.messages(alike), strict=True)


def by_cause(findings: Sequence[Finding], wording: Wording) -> dict[str, list[Finding]]:
    causes = wording.causes(findings)
    return by_frequency(findings, lambda _: next(causes))


def by_object(findings: Iterable[Finding], glossary: Glossary) -> dict[str, list[Finding]]:
    """The findings by what they are about, the most faulted first. A node counts with its owner."""
    return by_frequency(findings, lambda finding: glossary.object_of(finding.focus))


def causes_within(
    findings: Sequence[Finding], most: int, wording: Wording
) -> dict[tuple[str, str], list[Finding]]:
    """At most so many findings on one object, by rule and cause. Each cause gets its turn."""
    causes, shown = defaultdict(list), defaultdict(list)
    for finding in findings:
        causes[finding.rule, wording.cause(finding)].append(finding)
    for finding in islice(filter(None, chain.from_iterable(zip_longest(*causes.values()))), most):
        shown[finding.rule, wording.cause(finding)].append(finding)
    return shown


def by_frequency(items: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(sorted(groups.items(), key=lambda group: (-len(group[1]), group[0])))
