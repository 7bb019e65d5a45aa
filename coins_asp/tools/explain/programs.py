"""A program is one set of rules with its data, by which findings and triples are proved."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coins_translator.language import Atom, Rdf, Variable, walk

from ...findings import Finding, Glossary
from ...rdf.dataset import Dataset
from ...reports.wording import Wording
from ...rulesets.shacl.results import without_idle
from ...rulesets.shacl.rule_set import ShapeSet
from .derivations import Claim
from .findings import Findings
from .model import Explanation, Step, Triple
from .phrases import Phrases
from .shape_reasons import Reason, ShapeProof
from .shape_trees import shape_tree
from .snapshots import Snapshots
from .steps import Prover, Steps
from .trees import tree
from .why_not import nearest


class Proved(NamedTuple):
    """A proof that is yet to be worded."""

    subject: Finding | Triple
    steps: tuple[Step, ...]
    of_shape: Reason | None = None

    def terms(self) -> Iterator[str]:
        if isinstance(finding := self.subject, Finding):
            yield from (*finding.terms, *(term for _, term in finding.related))
        yield from self.of_shape.all_terms() if self.of_shape else ()
        yield from (x.text for step in self.steps for x in walk(step.claim) if isinstance(x, Rdf))


class Program:
    def __init__(self, snapshots: Snapshots, dataset: Dataset) -> None:
        self.profile, self._tables = snapshots.profile, snapshots.at(None)
        self._prover, self._findings = Prover(snapshots), Findings(snapshots, dataset)
        self._shapes = own.shapes if (own := self.profile.rule_set(ShapeSet)) else None

    def about(self, focus: str) -> list[Finding]:
        found, shapes = self._findings.about(focus), self._shapes
        return without_idle(found, shapes)[0] if shapes else found

    def prove_finding(self, finding: Finding) -> Proved:
        steps, reason = Steps(self._prover, Rdf(finding.focus)), None
        if (shapes := self._shapes) and shapes.constraint(finding.query):
            reason = ShapeProof(steps, self._tables, shapes).of(finding)
        else:
            steps.derive([self._findings.claim(finding)])
        return Proved(finding, tuple(steps.steps), reason)

    def prove_triple(self, triple: Triple) -> Proved:
        steps = Steps(self._prover, Rdf(triple[0]))
        row = list(map(self._tables.values.number, triple))
        if found := sorted(self._tables.rows(("triple", None, *row))):
            steps.derive([Claim(None, ("triple", *atom)) for atom in found])
        else:
            goal = Atom("triple", (Variable("Graph"), *map(Rdf, triple)))
            attempts = [steps.attempt(goal, *each) for each in nearest(self._prover, goal)]
            steps.absent(goal, None, attempts)
        return Proved(triple, tuple(steps.steps))

    def worded(self, proofs: Sequence[Proved], glossary: Glossary) -> Iterator[Explanation]:
        wording = Wording(self.profile, glossary)
        say = Phrases(self.profile, wording.term)
        for subject, steps, of_shape in proofs:
            if of_shape and isinstance(subject, Finding):
                top = shape_tree(subject, of_shape, steps, wording, say)
            else:
                top = tree(subject, steps, wording, say)
            yield Explanation(subject, steps[-1].kind != "absent", steps, top)
