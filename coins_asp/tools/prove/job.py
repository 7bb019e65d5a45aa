"""The job of `--prove`: prove what can be proved, and look for counterexamples to the rest."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...errors import ProfileError
from ...runtime.clock import Clock
from ..search.partial import keep
from ..search.programs import checks_of
from .claims import Claim
from .errors import UnsupportedError
from .problem import Problem
from .programs import Programs, inference_names
from .proving import OUT_OF_TIME, Proving
from .refuting import Confirm, Refuting
from .report import Equivalence


def prove(clock: Clock, problem: Problem, confirm: Confirm, seconds: float) -> Equivalence:
    """Before each step it hands over what it has, in case it is stopped."""
    deadline = time.monotonic() + seconds

    def result(claims: Iterable[Claim]) -> Equivalence:
        return Equivalence(problem.titles, list(claims), problem.checks)

    if not (everything := list(_undecided(problem, OUT_OF_TIME))):
        raise ProfileError(
            "neither side has an inference rule or a check: there is nothing to prove."
        )
    keep(clock, result(everything))
    try:
        programs = Programs(problem)
        proving = Proving(problem, programs, deadline)
    except UnsupportedError as error:
        return result(replace(claim, reason=str(error)) for claim in everything)
    for verb, steps in (
        ("proving", proving.run()),
        ("looking for", Refuting(problem, programs, proving, confirm).run(deadline)),
    ):
        for step in steps:
            keep(clock, result(proving.claims.values()))
            clock.announce(f"{verb} {step}")
    return result(proving.claims.values())


def _undecided(problem: Problem, reason: str) -> Iterator[Claim]:
    rules = (x for own in problem.profiles for x in inference_names(own, problem.auxiliary))
    checks = problem.checks or [x for profile in problem.profiles for x in checks_of(profile)]
    for name in () if problem.checks else dict.fromkeys(rules):
        yield Claim(name, "rule", "undecided", reason)
    for name in dict.fromkeys(checks):
        yield Claim(name, "check", "undecided", reason)
    if not checks and any(profile.has_checks for profile in problem.profiles):
        yield Claim("the checks", "check", "undecided", reason)
