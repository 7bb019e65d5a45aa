"""This is the job behind `coins-asp explain`. It ends in finished text."""

import json as plain_json
from collections.abc import Sequence
from dataclasses import dataclass

from coins_translator.errors import did_you_mean

from ...containers.sources import Sources
from ...errors import ProfileError
from ...findings import ContainerFinding
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...reports.escaping import with_escapes
from ...runtime.clock import Clock
from ...validation.jobs import add_companions, read
from . import json, svg, text
from .jobs import Explainer
from .model import Explanation, Line
from .phrases import say
from .terms import TermReader

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Question:
    """Either a focus or a triple, as the user wrote it."""

    focus: str | None
    triple: str | None
    rules: Sequence[str]
    limit: int


@dataclass(frozen=True)
class Explained:
    output: str
    is_fine: bool
    """The focus has no violation, or the triple follows."""
    warnings: Sequence[ContainerFinding]


def explain(
    clock: Clock, name: str, sources: Sources, profile: Profile, question: Question, form: str
) -> Explained:
    delivery = read(clock, sources, profile).with_model()
    dataset = delivery.dataset
    add_companions(clock, sources, delivery, profile)
    names, warnings = TermReader(dataset, profile.prefixes), list(delivery.findings)
    remark, omitted = "", 0
    if question.focus is None:
        triple = names.triple(question.triple or "")
        proofs = Explainer(clock, dataset, profile).of_triples([triple])
        is_fine = proofs[0].holds
        for term in () if is_fine else dict.fromkeys(triple):
            if term[0] != '"' and not names.is_present(term):
                message = f"{term} does not occur in the input."
                warnings.append(ContainerFinding("unknown-term", "warning", name, message))
    else:
        _check_rules(profile, dataset, question.rules)
        foci, explainer = names.nodes(question.focus), Explainer(clock, dataset, profile)
        chosen = {rule.casefold() for rule in question.rules}
        about = (finding for focus in foci for finding in explainer.about(focus))
        findings = [x for x in about if not chosen or x.rule.casefold() in chosen]
        is_fine = all(finding.severity != "violation" for finding in findings)
        proofs = explainer.of_findings(findings[: question.limit])
        if omitted := len(findings) - len(proofs):
            remark = say(profile.language, "more-findings", count=omitted)
        elif not findings:
            of_rules = "no-such-findings" if chosen else "no-findings"
            remark = say(
                profile.language, of_rules, focus=question.focus, rules=", ".join(question.rules)
            )

    trees = [*(proof.tree for proof in proofs), *([Line("more", remark)] if remark else [])]
    if form == "json":
        return Explained(_json(name, profile, proofs, omitted), is_fine, warnings)
    output = (
        svg.render(trees, profile.language) if form == "svg" else "\n".join(map(text.render, trees))
    )
    return Explained(output, is_fine, warnings)


def _check_rules(profile: Profile, dataset: Dataset, wanted: Sequence[str]) -> None:
    companions = [rules for _, rules in profile.companions(dataset)]
    if not profile.has_checks and not companions:
        raise ProfileError("there is nothing to explain: the profile has no checks. Add --rules.")
    known = [name for each in (profile, *companions) for name in each.named_rules()]
    for name in wanted:
        if name.casefold() not in map(str.casefold, known):
            raise ProfileError(f"the profile has no rule {name}.{did_you_mean(name, known)}")


def _json(name: str, profile: Profile, proofs: Sequence[Explanation], omitted: int) -> str:
    document = {
        "format_version": FORMAT_VERSION,
        "profile": profile.manifest.identity,
        "input": name,
        "proofs": [json.as_json(proof) for proof in proofs],
        "omitted": omitted,
    }
    written = plain_json.dumps(document, indent=2, ensure_ascii=False)
    return with_escapes(f"{written}\n".encode(errors="replace")).decode()
