"""The warnings that say what a run did not check. They change no verdict.

They look at whole columns of the stated triples and ground nothing, so they cost next to nothing.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...findings import ContainerFinding
from ...profiles.profile import RuleSet, Run
from .axioms import malformed_axioms, passed_over, swrl_rules
from .reach import Reach
from .spelling import ill_formed_literals, misspelt_vocabulary
from .stated import Stated, add_warnings
from .undefined import undefined_terms

CHECKS = (
    *("undefined-term", "undefined-namespace", "misspelt-namespace", "misspelt-term"),
    *("unused-axiom", "malformed-axiom", "ill-formed-literal"),
)
_GAPS = ("COINS-vocabulary", "COINS-bound", "OWL-unchecked", "OWL-model-axiom", "ICDD-term")
"""The warnings in rules/ that also say that something was not checked."""


@dataclass(frozen=True)
class Unchecked(RuleSet):
    """The search for data and axioms that no rule of a profile looks at."""

    def rule_names(self) -> Iterable[str]:
        return CHECKS

    def review(self, run: Run) -> None:
        with run.clock.phase("decode", "looking for what was not checked"):
            found = _warnings(Stated(run.delivery.dataset, run.profile), Reach(run.profile))
            add_warnings(run, found)
            run.has_gaps |= any(x.severity == "warning" and x.rule in _GAPS for x in run.findings)


def _warnings(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    yield from misspelt_vocabulary(stated, reach)
    if reach.uses_ontology:
        yield from swrl_rules(stated, reach)
        yield from passed_over(stated, reach)
    if reach.checks_by_ontology:
        yield from malformed_axioms(stated)
        yield from undefined_terms(stated, reach)
        if "ill_formed" not in reach.predicates:
            yield from ill_formed_literals(stated)
