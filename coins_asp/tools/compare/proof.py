"""`compare --prove`: two sides on graphs of any size."""

from functools import partial

from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from ..prove.claims import Claim
from ..prove.problem import Problem
from ..prove.report import Equivalence
from ..search.readable import shortened
from .inputs import compare_dataset
from .sides import Pair


def prove_pair(clock: Clock, pair: Pair, seconds: float) -> Equivalence:
    from ..prove.job import prove

    titles = {str(side): title for side, title in pair.titles.items()}
    problem = Problem(pair.profiles, titles, pair.checks)
    return prove(clock, problem, partial(_differences, pair), seconds)


def _differences(pair: Pair, clock: Clock, dataset: Dataset, claim: Claim) -> list[str]:
    rule = claim.name.casefold() if claim.kind == "check" else ""
    return [
        f"only from {x.given_by}: {x.message or shortened(' '.join(x.terms))}"
        for x in compare_dataset(clock, dataset, pair).differences
        if (x.rule or "").casefold() == rule
    ]
