"""These jobs prove findings and triples. They infer only what a proof needs."""

from collections.abc import Callable, Iterable, Sequence

from ...findings import Finding, Glossary, in_order
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from ...validation.glossary import build_glossary
from ..tabling.budget import Budget
from .model import Explanation, Triple
from .programs import Program, Proved
from .snapshots import Snapshots

Styled = Callable[[Glossary], Glossary]
"""Marks up the names and labels that a proof is worded with."""


def prove_findings(
    clock: Clock,
    dataset: Dataset,
    profile: Profile,
    findings: Iterable[Finding],
    seconds: float | None = None,
    styled: Styled | None = None,
) -> list[Explanation]:
    """In order. Once `seconds` have passed, the rest are left out."""
    return Explainer(clock, dataset, profile, styled).of_findings(findings, seconds)


def prove_triples(
    clock: Clock, dataset: Dataset, profile: Profile, triples: Iterable[Triple]
) -> list[Explanation]:
    return Explainer(clock, dataset, profile).of_triples(triples)


class Explainer:
    """Proves by the rules of a profile, and of the programs that run beside it."""

    def __init__(
        self, clock: Clock, dataset: Dataset, profile: Profile, styled: Styled | None = None
    ) -> None:
        self._clock, self._dataset, self._styled, self._budget = clock, dataset, styled, Budget()
        self._main = Program(Snapshots(clock, dataset, profile, self._budget), dataset)
        self._programs = [self._main]
        self._by_rule: dict[str, Program] = {}
        for data, rules in profile.companions(dataset):
            self._programs.append(Program(Snapshots(clock, data, rules, self._budget), data))
            own = rules.named_rules().keys() - profile.named_rules().keys()
            self._by_rule |= dict.fromkeys(own, self._programs[-1])

    def about(self, focus: str) -> list[Finding]:
        """The findings that `solve` reports with this focus."""
        self._clock.announce("checking the focus")
        beside = (x for program in self._programs[1:] for x in program.about(focus))
        in_model = (finding._replace(in_library=False) for finding in beside)
        return in_order([*self._main.about(focus), *in_model])

    def of_findings(
        self, findings: Iterable[Finding], seconds: float | None = None
    ) -> list[Explanation]:
        self._clock.announce("proving")
        proved = []
        with self._budget.within(seconds):
            for finding in findings:
                program = self._by_rule.get(finding.rule, self._main)
                proved.append((program, program.prove_finding(finding)))
        return self._worded(proved)

    def of_triples(self, triples: Iterable[Triple]) -> list[Explanation]:
        self._clock.announce("proving")
        return self._worded([(self._main, self._main.prove_triple(x)) for x in triples])

    def _worded(self, proved: Sequence[tuple[Program, Proved]]) -> list[Explanation]:
        self._clock.announce("wording the proofs")
        terms = {term for _, proof in proved for term in proof.terms()}
        prefixes = {k: v for program in self._programs for k, v in program.profile.prefixes.items()}
        foci = {x.subject.focus for _, x in proved if isinstance(x.subject, Finding)}
        glossary = build_glossary(self._dataset, terms, prefixes, self._main.profile.language, foci)
        glossary = self._styled(glossary) if self._styled else glossary
        worded = {
            program: program.worded([x for by, x in proved if by is program], glossary)
            for program in self._programs
        }
        return [next(worded[program]) for program, _ in proved]
