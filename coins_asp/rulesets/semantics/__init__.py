"""The part that `--semantics` takes in a run, beyond the search for models."""

from dataclasses import dataclass, replace

from ...engine.semantics import BRAVE, WELL_FOUNDED, Semantics
from ...errors import ProfileError
from ...findings import ContainerFinding, Finding, Result, in_order
from ...messages import Message, at
from ...profiles import Profile, ProfileSpec
from ...profiles.profile import Outcome, RuleSet, Run

UNDEFINED = "undefined-violation"


def under_semantics(profile: Profile, spec: ProfileSpec) -> Profile:
    """The profile, before the user's rules are added, with the semantics that they chose."""
    if spec.semantics is None:
        if spec.reasoning == BRAVE:
            raise ProfileError(Message("semantics.brave-alone"))
        return profile
    semantics = Semantics(spec.semantics, spec.reasoning or Semantics.reasoning)
    is_partial = semantics.name == WELL_FOUNDED
    key = (
        "semantics.brave" if semantics.reasoning == BRAVE and not is_partial else "semantics.under"
    )
    return replace(
        profile,
        semantics=semantics,
        rule_sets=(*profile.rule_sets, *[Undefined()] * is_partial),
        changes=(
            *profile.changes,
            Message(key, semantics=Message(f"semantics.names.{semantics.name}")),
        ),
    )


def marked(finding: Finding) -> Finding:
    """An undefined finding as it is reported: no graver than a warning, and saying what it is."""
    return finding._replace(
        severity="info" if finding.severity == "info" else "warning",
        names=(*finding.names, "truth"),
        values=(*finding.values, '"undefined"'),
    )


@dataclass(frozen=True)
class Undefined(RuleSet):
    """Reports what the well-founded model leaves undefined, and withholds a verdict on it."""

    def review(self, run: Run) -> None:
        from ...engine.semantics.blame import some
        from ...engine.semantics.writing import Writer
        from ...engine.spellings import Spellings
        from ...validation.decode import decode_findings, library_terms

        if run.answer.undefined is None:
            return
        dataset = run.delivery.dataset
        spellings, library = Spellings(dataset.terms), library_terms(dataset)
        found = decode_findings(run.answer.undefined, run.profile, spellings, library)
        run.findings = in_order([*run.findings, *map(marked, found)])
        if grave := [x for x in found if x.severity == "violation"]:
            short = Writer(dataset, {}).short
            names = some(f"{x.rule} ({short(x.focus)})" for x in grave)
            message = Message("semantics.undefined", n=len(grave), names=names)
            run.delivery.findings.append(
                ContainerFinding(
                    UNDEFINED, "warning", dataset.model[0].name, message, unchecked=True
                )
            )

    def conclude(self, outcome: Outcome) -> Result:
        result = outcome.result
        why = next((x.message for x in result.container if x.check == UNDEFINED), None)
        return replace(result, error=at(result.input, why)) if why and result.conforms else result
