"""One side's run on a dataset, and further runs with some triples withheld or lent."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import chain

from coins_translator.language import Atom, Not, Origin, Rule, Tag, atoms, columns

from ...engine.answers import Answer
from ...engine.reasoner import Reasoner
from ...engine.semantics import NoModelError
from ...engine.signature import FINDINGS, INFERRED
from ...engine.spellings import Spellings
from ...findings import Finding
from ...messages import at
from ...profiles import Profile
from ...rdf.dataset import Dataset, Document
from ...runtime.clock import Clock
from ...validation.decode import decode_findings
from ..search.programs import checks_of, is_inference, needed

Triple = tuple[int, ...]
_WITHHELD = Tag("withheld'")
_ORIGIN = Origin("compare", 1)


class Run:
    """The violations and inferred triples of one side on a dataset."""

    def __init__(self, clock: Clock, dataset: Dataset, profile: Profile) -> None:
        self.profile, self._clock, self._dataset = profile.specialised_to(dataset), clock, dataset
        self._spellings = Spellings(dataset.terms)
        self._reasoner = Reasoner(clock, dataset, profile)
        try:
            answer = self._reasoner.ask({**FINDINGS, **INFERRED})
        except NoModelError as error:
            raise NoModelError(at(profile.title, str(error))) from None
        self.violations = self._violations(answer)
        self.undefined = self._violations(answer.undefined) if answer.undefined else []
        """The violations that the well-founded model leaves open."""
        self.triples: set[Triple] = set(zip(*answer["inferred"], strict=True))

    def is_searched(self, predicate: str) -> bool:
        """Whether a search for models decides it. No single rule is then to blame for an atom."""
        semantics, asked = self.profile.semantics, {"violation": 3, "triple": 4}
        return bool(
            semantics and predicate in self._reasoner.evaluation(semantics, asked).split.open
        )

    def ask(
        self,
        outputs: Mapping[str, int],
        rules: Iterable[Rule],
        graphs: Mapping[str, Iterable[Triple]],
    ) -> Answer:
        """The further rules find these triples under `stated`, each set as a graph of its own."""
        known = self._reasoner.dataset
        self._reasoner.dataset = self._with(known, graphs)
        try:
            return self._reasoner.evaluate((*self.profile.rules, *rules), outputs)
        finally:
            self._reasoner.dataset = known

    def violations_if(
        self,
        checks: Collection[str],
        withheld: Iterable[Triple],
        lent: Mapping[str, Iterable[Triple]],
    ) -> list[Finding]:
        """If its rules could not infer some triples, and its model and library had some others."""

        def guarded(rule: Rule, source: str) -> Rule:
            guard = Not(Atom(source, (_WITHHELD, *rule.head.arguments[1:])))
            return replace(rule, body=(*rule.body, guard)) if is_inference(rule) else rule

        read = (x.predicate for rule in self.profile.round_rules for x in atoms(rule.body))
        own = needed(self.profile.rules, ["violation", "triple", *read], self.own_names(checks))
        loans = (
            Rule(Atom("triple", (Tag(x), *columns(3))), (_stated(f"{x}'"),), _ORIGIN) for x in lent
        )
        rounds = [
            replace(
                x, steps=tuple(tuple(guarded(rule, "triple") for rule in step) for step in x.steps)
            )
            for x in self.profile.own.rounds
        ]
        general = replace(self.profile, for_data=())
        profile = replace(
            self.profile,
            built_in=(*(guarded(rule, "stated") for rule in own), *loans),
            for_data=(),
            semantics=None,
            rule_sets=tuple(x for x in self.profile.rule_sets if not x.rules_for(None, general)),
            own=replace(self.profile.own, rules=[], rounds=rounds),
        )
        graphs = {_WITHHELD.name: withheld, **{f"{name}'": x for name, x in lent.items()}}
        found = Reasoner(self._clock, self._with(self._dataset, graphs), profile)
        parts = found.ask({"violation": 3}).parts["violation"]
        return self._violations(Answer(FINDINGS, {"other_violation": parts}))

    def own_names(self, checks: Iterable[str]) -> list[str]:
        """Those that this side has too, as it spells them."""
        wanted = {name.casefold() for name in checks}
        return [name for name in checks_of(self.profile) if name.casefold() in wanted]

    def _violations(self, answer: Answer) -> list[Finding]:
        findings = decode_findings(answer, self.profile, self._spellings, set())
        return [finding for finding in findings if finding.severity == "violation"]

    def _with(self, dataset: Dataset, graphs: Mapping[str, Iterable[Triple]]) -> Dataset:
        more = {
            name: [Document(name, dataset.terms, chain.from_iterable(triples), {})]
            for name, triples in graphs.items()
        }
        return replace(dataset, others=dataset.others | more)


def _stated(graph: str) -> Atom:
    return Atom("stated", (Tag(graph), *columns(3)))
