"""Unrolling turns rules that run round by round into a stratified program.

Each step gets a copy of the rules that it reads, which sees only what earlier steps have added.
"""

from collections.abc import Iterator, Sequence
from itertools import chain

from coins_translator.dependencies import dependency_graph, dependents, reachable
from coins_translator.language import Atom, Rule, Tag, Term, columns
from coins_translator.rewriting import rename_predicates

from ...engine.reasoner import Reasoner
from ...errors import ProfileError
from ...messages import Message
from ...profiles import Profile
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock

MOST_STEPS = 40


def unrolled(clock: Clock, dataset: Dataset, profile: Profile) -> Sequence[Rule]:
    """The profile's rules. Steps that repeat get one round more than they take on this data."""
    rules, steps = profile.specialised_to(dataset).rules, list[Sequence[Rule]]()
    if not (all_rounds := profile.own.rounds):
        return rules
    repeat = any(rounds.repeats for rounds in all_rounds)
    taken = Reasoner(clock, dataset, profile).rounds_taken if repeat else [0] * len(all_rounds)
    for rounds, laps in zip(all_rounds, taken, strict=True):
        steps += rounds.steps * (laps + 1 if rounds.repeats else 1)
        if len(steps) > MOST_STEPS:
            origin = rounds.steps[0][0].origin
            fields = {"file": origin.file, "name": origin.name or origin, "n": MOST_STEPS}
            raise ProfileError(Message("repair.too-many-steps", **fields))
    copies = (_step(number, step, rules, dataset) for number, step in enumerate(steps))
    return *rules, *chain(*copies), *_adding("stated", steps[0][0], len(steps))


def _step(
    number: int, step: Sequence[Rule], rules: Sequence[Rule], data: Dataset
) -> Iterator[Rule]:
    own = [
        Rule(Atom(f"added'{number}", x.head.arguments), x.body, x.origin)
        if x.head.predicate == "triple"
        else x
        for x in step
    ]
    graph = dependency_graph([*rules, *own])
    read = reachable(graph, [f"added'{number}"])
    copied = read & dependents(graph, {"stated"}) | {x.head.predicate for x in own} | {"stated"}
    names = {name: f"{name}'{number}" for name in copied - {f"added'{number}"}}
    yield from (rename_predicates(x, names) for x in (*rules, *own) if x.head.predicate in copied)
    for name in data.graphs:
        row: tuple[Term, ...] = Tag(name), *columns(3)
        yield Rule(Atom(names["stated"], row), (Atom("stated", row),), step[0].origin)
    yield from _adding(names["stated"], step[0], number)


def _adding(predicate: str, source: Rule, steps: int) -> Iterator[Rule]:
    """What the first steps add counts as stated, in graphs of their own."""
    for number in range(steps):
        yield Rule(
            Atom(predicate, columns(4)), (Atom(f"added'{number}", columns(4)),), source.origin
        )
