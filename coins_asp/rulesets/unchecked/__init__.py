"""The warnings that say what a run did not check. They change no verdict.

They look at whole columns of the stated triples and ground nothing, so they cost next to nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from ...profiles.profile import RuleSet, Run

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
        from .reach import Reach
        from .search import warnings_on
        from .stated import Stated, add_warnings

        with run.clock.phase("decode", "looking for what was not checked"):
            found = warnings_on(Stated(run.delivery.dataset, run.profile), Reach(run.profile))
            add_warnings(run, found)
            run.has_gaps |= any(x.severity == "warning" and x.rule in _GAPS for x in run.findings)
