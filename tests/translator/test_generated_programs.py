"""Generated programs mean what stock clingo makes of them. tests/referee.py is the long mode."""

from collections import Counter
from random import Random

import pytest
from hypothesis import Phase, given, settings

from coins_translator.passes import PASSES
from programs import generate, programs
from referee import AGREED, check, fault, planned, shrunk


@settings(max_examples=100, phases=[Phase.generate])
@given(programs())
def test_the_planned_run_agrees_with_stock_clingo(case):
    check(case)


@pytest.mark.slow
def test_most_programs_run_and_every_pass_changes_some():
    changed = Counter()

    def watched(step):
        def run(program, data):
            result = step(program, data)
            changed[step] += (set(result.rules), result.inputs) != (
                set(program.rules),
                program.inputs,
            )
            return result

        return run

    passes = list(map(watched, PASSES))
    outcomes = Counter(check(generate(Random(n)), passes=passes, few=0) for n in range(400))
    assert outcomes[AGREED] > 360
    assert [step.__name__ for step in PASSES if not changed[step]] == []


def test_the_referee_finds_a_wrong_evaluator_and_a_small_case_for_it():
    def forgetful(*arguments):
        return set(sorted(planned(*arguments))[1:])

    cases = (generate(Random(n)) for n in range(20))
    case = next(x for x in cases if fault(x, evaluate=forgetful))
    small = shrunk(case, evaluate=forgetful)
    assert "differs in" in fault(small, evaluate=forgetful)
    assert len(repr(small)) < len(repr(case)) / 2
