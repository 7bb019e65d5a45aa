"""Steps that read the whole program, written out as ordinary rules for so many rounds.

Each step gets its own copy of the rules that it depends on, which sees only the earlier steps.
"""

from collections.abc import Sequence
from dataclasses import replace

from .dependencies import dependency_graph, reachable
from .language import Atom, Not, Rule, atoms, columns
from .rewriting import rename_predicates
from .translation import Rounds

UNFINISHED = "unfinished'"
"""Holds if the last round still added something: then more rounds are needed."""


def with_steps(rules: Sequence[Rule], rounds: Rounds, count: int) -> list[Rule]:
    origin, graph, row = rounds.steps[0][0].origin, dependency_graph(rules), columns(4)
    tables = {x.head.predicate for x in rules} - {x.head.predicate for x in rules if x.body}
    steps = rounds.steps * (max(count, 1) if rounds.repeats else 1)
    result = list(rules)

    def added(number: int) -> Atom:
        return Atom(f"added'{number}", row)

    for number, step in enumerate(steps, 1):
        read = reachable(graph, (x.predicate for rule in step for x in atoms(rule.body)))
        names = {name: f"{name}'{number}" for name in (read & graph.keys()) - tables}
        own = [x for x in rules if x.head.predicate in names]
        own += (replace(x, head=Atom(added(number).predicate, x.head.arguments)) for x in step)
        if number > 1:
            earlier = (added(number - 1),)
            own += [Rule(added(number), earlier, origin)]
            own += [Rule(Atom("triple", row), earlier, origin)] * ("triple" in names)
        result += (rename_predicates(rule, names) for rule in own)
    last, before = added(len(steps)), added(len(steps) - len(rounds.steps))
    result.append(Rule(Atom("triple", row), (last,), origin))
    if rounds.repeats:
        result.append(Rule(Atom(UNFINISHED, ()), (last, Not(before)), origin))
    return result
