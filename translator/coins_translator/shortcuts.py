"""What the stages so far have shown, used to shorten the stages to come.

Most data has nothing expired, say. No plan can know that, for it takes inference to find out.

Before:  live(X, Y) :- value(X, Y), not expired(Y).      h(X) :- live(X, Y), old(Y).
After:   h(X) :- value(X, Y), old(Y).                    (once `expired` has turned out empty)
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from .language import Aggregate, Atom, Element, Literal, Not, Rule, atoms, positive, with_body
from .program import Program
from .rewriting import has_open_head, rename_predicates


def shortened(
    stages: Sequence[Sequence[Rule]],
    program: Program,
    is_empty: Callable[[Atom], bool],
    aliases: dict[str, str],
    forget: Callable[[str], None] = lambda _: None,
) -> Iterator[list[Rule]]:
    """Each stage must be evaluated before the next is asked for.

    `aliases` gets the predicates that are not computed, each with another that has its atoms.
    `forget` is told of each predicate that nothing will read any more.
    """
    rules_left = Counter(rule.head.predicate for stage in stages for rule in stage)
    single = {name for name, count in rules_left.items() if count == 1}
    single -= program.inputs.keys()
    empty: set[str] = set()
    reads_left = Counter(name for stage in stages for name in _reads(stage))
    reads_left.update(program.outputs.keys())
    for stage in stages:
        rules = [_simplified(rule, empty, aliases) for rule in stage]
        rules = [
            rule for rule in rules if empty.isdisjoint(x.predicate for x in positive(rule.body))
        ]
        match rules:
            case [Rule(head, (Atom(source, arguments),)) as copy] if (
                len(stage) == 1
                and head.predicate in single
                and head.predicate != source
                and head.arguments == arguments
                and has_open_head(copy)
            ):
                aliases[head.predicate] = source
                reads_left[source] += reads_left[head.predicate] - 1
                continue
        if rules:
            yield rules
        rules_left.subtract(rule.head.predicate for rule in stage)
        heads = {rule.head.predicate: rule.head for rule in stage}
        empty.update(
            name for name, head in heads.items() if not rules_left[name] and is_empty(head)
        )
        reads_left.subtract(read := [aliases.get(name, name) for name in _reads(stage)])
        for name in dict.fromkeys(name for name in read if not reads_left[name]):
            forget(name)


def _reads(stage: Sequence[Rule]) -> list[str]:
    return [atom.predicate for rule in stage for atom in atoms(rule.body)]


def _simplified(rule: Rule, empty: set[str], aliases: dict[str, str]) -> Rule:
    if any(atom.predicate in aliases for atom in atoms(rule.body)):
        rule = rename_predicates(rule, aliases)
    matters = _without_empty(rule.body, empty)
    return rule if matters == rule.body else with_body(rule, matters)


def _without_empty(body: Sequence[Literal], empty: set[str]) -> tuple[Literal, ...]:
    """The literals less the negations that are sure to hold, in aggregates too."""

    def inside(x: Aggregate) -> Aggregate:
        elements = (Element(e.terms, _without_empty(e.condition, empty)) for e in x.elements)
        return replace(x, elements=tuple(elements))

    matters = (x for x in body if not isinstance(x, Not) or x.atom.predicate not in empty)
    return tuple(inside(x) if isinstance(x, Aggregate) else x for x in matters)
