"""Why a program has no model: integrity constraints that cannot all hold, or else a cycle."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain

from coins_translator.dependencies import components
from coins_translator.language import Rule, Variable, atoms

from ...messages import Message
from .ground import Ground, GroundAtom, is_satisfiable
from .writing import Writer

MOST_NAMED = 5
MOST_TRIED = 100
"""A core of more instances than this is not made smaller one by one."""

Instance = tuple[Rule, GroundAtom]


def instances(ground: Ground, rules: Iterable[Rule]) -> list[Instance]:
    """The atoms of the rules' predicates, each with a rule for its predicate."""
    own = {rule.head.predicate: rule for rule in rules}
    return [(r, x) for name, r in own.items() for x in ground.atoms(name, len(r.head.arguments))]


def blame(ground: Ground, rules: Sequence[Rule], write: Writer) -> str:
    """`ground` has kept its rules, and forbids nothing."""
    known = instances(ground, rules)
    if ground.core([]) is not None:
        return _cycle(ground, rules, known, write)
    needed = [x for x in known if x[0].origin.role == "constraint"]
    for origin in dict.fromkeys(rule.origin for rule, _ in needed):
        others = [x for x in needed if x[0].origin != origin]
        needed = others if _core(ground, others) else needed
    needed = _core(ground, needed)
    for instance in list(needed) if len(needed) <= MOST_TRIED else ():
        needed = _core(ground, [x for x in needed if x != instance]) or needed
    return broken(needed, write)


def broken(found: Iterable[Instance], write: Writer) -> str:
    """The words for instances of constraints that cannot all hold."""
    by_origin = defaultdict(list)
    for rule, atom in found:
        pairs = zip(rule.head.arguments, atom.symbol.arguments, strict=True)
        named = (f"{x.name} = {write.term(y)}" for x, y in pairs if isinstance(x, Variable))
        by_origin[str(rule.origin)].append(", ".join(x for x in named if x[0] != "_"))
    places = [
        Message("semantics.for", place=place, values=some(f"[{x}]" for x in own if x))
        if any(own)
        else place
        for place, own in by_origin.items()
    ]
    return Message("semantics.constraints", n=len(places), places=reduce(_and, places))


def _and(first: str, second: str) -> str:
    return Message("semantics.and", first=first, second=second)


def some(words: Iterable[str]) -> list[str]:
    listed = sorted(set(words))
    more = [Message("semantics.more", n=len(listed) - MOST_NAMED)] * (len(listed) > MOST_NAMED)
    return [*listed[:MOST_NAMED], *more]


def _core(ground: Ground, constraints: Sequence[Instance]) -> list[Instance]:
    """Some of them that no model satisfies. Empty if one satisfies them all."""
    if facts := [x for x in constraints if x[1].is_fact]:
        return facts
    if (core := ground.core([-atom.literal for _, atom in constraints])) is None:
        return []
    literals = set(core)
    return [x for x in constraints if -x[1].literal in literals] or list(constraints)


def _cycle(ground: Ground, rules: Sequence[Rule], known: Sequence[Instance], write: Writer) -> str:
    """The ground cycles are added from the bottom up. The first that leaves no model is named."""
    graph: defaultdict[str, list[str]] = defaultdict(list)
    for head, _, body, _ in ground.rules:
        for atom in head:
            graph[str(atom)] += map(str, chain(head, (abs(x) for x, _ in body)))
    groups = components(graph)
    level = {int(atom): number for number, group in enumerate(groups) for atom in group}
    levels = [
        max((level.get(abs(x), 0) for x in chain(rule.head, (x for x, _ in rule.body))), default=0)
        for rule in ground.rules
    ]

    def fails(top: int) -> bool:
        return not is_satisfiable(
            x for x, own in zip(ground.rules, levels, strict=True) if own <= top
        )

    first = bisect_left(range(len(groups)), True, key=fails)
    members = [(rule, atom) for rule, atom in known if level.get(atom.literal) == first]
    names = {rule.head.predicate for rule, _ in members}
    on_cycle = (x for x in rules if x.head.predicate in names)
    on_cycle = (x for x in on_cycle if any(atom.predicate in names for atom in atoms(x.body)))
    places = [str(x.origin) for x in on_cycle if not x.origin.is_built_in]
    written = some(filter(None, (write.atom(x.symbol) for _, x in members)))
    if not written:
        # The cycle is one of helpers. What users know follows from those.
        told = {
            x for y in ground.rules if [level.get(z) for z, _ in y.body] == [first] for x in y.head
        }
        written = some(filter(None, (write.atom(x.symbol) for _, x in known if x.literal in told)))
    if not places:
        return Message("semantics.cycle", atoms=written or "-")
    return Message("semantics.cycle-at", atoms=written or "-", places=some(places))
