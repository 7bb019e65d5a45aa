"""`verify --prove`: hand-written rules against their twins, on graphs of any size."""

from collections.abc import Sequence
from functools import partial

from coins_translator.language import Rule, constants

from ...errors import ProfileError
from ...profiles.built_in import rules_in
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from ..prove.claims import Claim
from ..prove.problem import Problem
from ..prove.report import Equivalence
from ..search.readable import shortened
from .runs import RUNS, Sides, compare
from .twin import auxiliary_terms, is_support


def prove_twin(clock: Clock, sides: Sides, checks: Sequence[str], seconds: float) -> Equivalence:
    from ..prove.job import prove

    return prove(clock, problem_of(sides, checks), partial(_differences, sides), seconds)


def problem_of(sides: Sides, checks: Sequence[str] = ()) -> Problem:
    """That a profile and its translated twin agree, but where the twin is known to say less."""
    if sides.written is None:
        raise ProfileError(
            "--prove compares hand-written rules with their twins, and a profile file has only "
            "queries. `coins-asp compare A B --prove` proves that two profiles agree."
        )
    conditions: tuple[list[Rule], list[Rule]] = [], []
    for rule in rules_in("sparql/conditions.lp"):
        conditions[any(is_support(term.text) for term in constants([rule]))].append(rule)
    profiles, auxiliary = (sides.written, sides.translated), auxiliary_terms(sides.translated)
    titles = dict(zip(RUNS, (sides.written.title, "its twin in SPARQL"), strict=True))
    return Problem(profiles, titles, checks, conditions, auxiliary, needs_same_names=True)


def _differences(sides: Sides, clock: Clock, dataset: Dataset, claim: Claim) -> list[str]:
    return [
        f"only from the {x.given_by}: {shortened(x.item)}"
        for x in compare(clock, dataset, sides).differences
        if {x.given_by, x.missing_from} == set(RUNS) and claim.name in x.rule.split(", ")
    ]
