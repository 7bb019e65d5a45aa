"""Plan reuse: the inputs of a batch are often so alike that most of the planning is the same."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import cast

from ..program import Data, Program
from .estimates import measure
from .normalise import normalise

Pass = Callable[[Program, Data], Program]

MOST_RULES = 2_000
"""Of a program whose plan is kept."""
MOST_PLANS = 16
SMALL = 50
"""Beside more facts than this many times `Data.few`, planning takes no time that matters."""
ALIKE, SLACK = 2, 30
"""Two statistics are alike if neither is more than twice the other, once both are raised by 30."""


class _Question(tuple[object, ...]):
    """A program as a key. The order of its inputs counts, as that of the rules made does."""

    program: Program

    def __new__(cls, program: Program) -> "_Question":
        parts = (tuple(x.items()) if isinstance(x, Mapping) else x for x in vars(program).values())
        question = super().__new__(cls, parts)
        question.program = program
        return question


def apply(program: Program, data: Data, passes: Sequence[Pass]) -> Program:
    for step in passes:
        program = step(program, data)
    return program


def by_partitions(program: Program, passes: tuple[Pass, ...]) -> Program:
    """Normalises, and applies passes that see only which partitions the data has."""
    prepare = _prepared.__wrapped__ if program.rules[MOST_RULES:] else _prepared
    return prepare(_Question(program), passes)


@lru_cache(maxsize=MOST_PLANS)
def _prepared(question: _Question, passes: Sequence[Pass]) -> Program:
    return apply(normalise(question.program, keeps_strata=True), cast(Data, None), passes)


def by_statistics(program: Program, data: Data, passes: tuple[Pass, ...]) -> Program:
    """Applies passes whose result holds for any facts, and is good for those that are alike."""
    if program.rules[MOST_RULES:] or program.largest_input(data) >= SMALL * data.few:
        return apply(program, data, passes)
    tables = (measure(slices, data) for slices in program.inputs.values() if slices)
    own = [
        SLACK + figure
        for table in tables
        for figure in (table.size, *(x for column in table.columns for x in column[:2]))
    ]
    filled = tuple((name, bool(slices)) for name, slices in program.inputs.items())
    earlier = _plans(_Question(replace(program, inputs={})), filled, passes, data.few)
    for other, plan in tuple(earlier):
        if all(1 / ALIKE <= x / y <= ALIKE for x, y in zip(own, other, strict=True)):
            return replace(plan, inputs={name: program.inputs[name] for name in plan.inputs})
    earlier.appendleft((own, plan := apply(program, data, passes)))
    return plan


@lru_cache(maxsize=MOST_PLANS)
def _plans(*_: object) -> deque[tuple[list[float], Program]]:
    """Those that were made for a program so far, each with the statistics of its facts."""
    return deque(maxlen=MOST_PLANS)
