"""What must be known of a whole rule set before any of its rules is translated.

A backward rule that concludes only what it matches is evaluated bottom-up, like a forward one. Any
other may need values from its caller, or have no end without them, so it is evaluated on demand.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..dependencies import components
from ..families import is_placeholder
from ..language import Rdf, Variable
from .builtins import BUILT_INS, Kind, name_of
from .goals import (
    UNEQUAL,
    Absence,
    Call,
    Gathering,
    Goal,
    check_data,
    every_goal,
    goals_of,
    mentioned,
    nodes_of,
)
from .syntax import Collection, N3Rule, Node, Triple, variables_in


class Clause(NamedTuple):
    """One conclusion of a backward rule, with the goals of its premise."""

    head: Triple
    goals: tuple[Goal, ...]
    rule: N3Rule


class _Index:
    """Numbers by triple patterns, to find those that can match another pattern."""

    def __init__(self, entries: Iterable[tuple[Triple, int]] = ()) -> None:
        self._entries: dict[Rdf | None, dict[Rdf | None, list[int]]] = {}
        for pattern, number in entries:
            self.add(pattern, number)

    def add(self, pattern: Triple, number: int) -> None:
        by_object = self._entries.setdefault(_iri(pattern.predicate), {})
        by_object.setdefault(_iri(pattern.object), []).append(number)

    def matching(self, pattern: Triple) -> Iterator[int]:
        """A variable as a predicate matches only another."""
        by_object = self._entries.get(_iri(pattern.predicate), {})
        for key in (iri, None) if (iri := _iri(pattern.object)) else by_object:
            yield from by_object.get(key, ())


def _iri(node: Node) -> Rdf | None:
    return node if isinstance(node, Rdf) and node.text[0] == "<" else None


class Analysis:
    """The rules of all files, with the goals of each."""

    def __init__(self, rules: Sequence[N3Rule]) -> None:
        concluded = {check_data(triple).predicate for rule in rules for triple in rule.head or ()}
        self.forward = [(x, goals_of(x.body, concluded)) for x in rules if not x.is_backward]
        self._clauses = [
            Clause(_checked(head), goals_of(x.body, concluded, variables_in(*head.nodes)), x)
            for x in rules
            if x.is_backward
            for head in x.head or ()
        ]
        on_demand = self._on_demand()
        self.demanded = {self._clauses[number].head.predicate for number in on_demand}
        """The predicates that are evaluated on demand, at least in part."""
        self._index = _Index((self._clauses[n].head, n) for n in sorted(on_demand))
        self.bottom_up = [x for n, x in enumerate(self._clauses) if n not in on_demand]
        self.proved = {clause.head.predicate for clause in self.bottom_up}
        """The predicates that those conclude."""

    def on_demand(self, goal: Triple) -> list[Clause]:
        """The clauses that are evaluated on demand and may prove a goal."""
        return [self._clauses[number] for number in sorted(self._index.matching(goal))]

    def may_be_proved(self, predicate: Node) -> bool:
        """Whether a backward rule that is evaluated bottom-up may conclude it."""
        is_open = isinstance(predicate, Variable) or is_placeholder(predicate)
        return predicate in self.proved or bool(self.proved and (is_open or self._proves_any))

    @cached_property
    def _proves_any(self) -> bool:
        return any(map(is_placeholder, self.proved))

    @cached_property
    def has_functions(self) -> bool:
        """Whether a built-in gives a value, or a rule writes a list."""
        calls = (x.built_in for x in self._goals() if isinstance(x, Call))
        heads = (head for rule, _ in self.forward for head in rule.head or ())
        gives_values = any(x.kind is not Kind.TEST and x is not UNEQUAL for x in calls)
        return gives_values or self.has_scopes or any(map(_has_list, (*heads, *self._goals())))

    @cached_property
    def has_scopes(self) -> bool:
        """Whether anything is negated or collected."""
        return any(isinstance(goal, Absence | Gathering) for goal in self._goals())

    @cached_property
    def passes_lists(self) -> bool:
        """Whether a list that is in no triple may go to or come from a backward rule."""
        calls = (x for x in self._goals() if isinstance(x, Triple) and self.on_demand(x))
        inner = every_goal(goal for clause in self._clauses for goal in clause.goals)
        return any(map(_has_list, (*calls, *(x.head for x in self._clauses), *inner))) or any(
            isinstance(goal, Gathering) or (isinstance(goal, Call) and goal.built_in.gives_lists)
            for goal in self._goals()
        )

    @cached_property
    def joins_cells(self) -> bool:
        """Whether a list in a pattern is matched by its rdf:first and rdf:rest triples.

        That is faster than by functions. But the pattern then depends on every rule that concludes
        a list, which can make a cycle through a negation or a collection.
        """
        rules = ((rule.head or (), goals) for rule, goals in self.forward if goals)
        return not (self.has_scopes and any(self._may_conclude_list(*x) for x in rules))

    def _may_conclude_list(self, head: Sequence[Triple], goals: Sequence[Goal]) -> bool:
        def may_give_list(goal: Goal) -> bool:
            if isinstance(goal, Triple):
                return bool(self.on_demand(goal)) and self.passes_lists
            return not isinstance(goal, Call) or goal.built_in.gives_lists

        given = variables_in(*(x for goal in goals if may_give_list(goal) for x in nodes_of(goal)))
        return any(map(_has_list, head)) or not set(given).isdisjoint(mentioned(head))

    def is_recursive(self, head: Triple, goals: Iterable[Goal]) -> bool:
        """Whether what a rule concludes may lead to its premise, going by predicates alone."""
        own = self._recursion.get(_name(head))
        return any(self._recursion.get(_name(x)) == own for x in _patterns(goals))

    @cached_property
    def _recursion(self) -> dict[str, int]:
        """For each predicate, the number of its strongly connected component."""
        graph: defaultdict[str, list[str]] = defaultdict(list)
        forward = ((head, goals) for rule, goals in self.forward for head in rule.head or ())
        for head, goals in (*forward, *(clause[:2] for clause in self._clauses)):
            graph[_name(head)] += map(_name, _patterns(goals))
        named = set(graph).union(*graph.values()) - {"read", "written"}
        # A variable as a predicate stands for any.
        for name in named:
            graph[name].append("written")
        graph["read"] = [*named, "written"]
        graph["written"] += graph.pop("?", [])
        unique = {
            name: ["read" if x == "?" else x for x in dict.fromkeys(reads)]
            for name, reads in graph.items()
        }
        found = {name: n for n, group in enumerate(components(unique)) for name in group}
        return found | {"?": found["read"]}

    def _goals(self) -> Iterator[Goal]:
        bodies = (*(goals for _, goals in self.forward), *(x.goals for x in self._clauses))
        return every_goal(goal for goals in bodies for goal in goals)

    def _on_demand(self) -> set[int]:
        clauses = list(enumerate(self._clauses))
        callers = _Index((goal, n) for n, x in clauses for goal in _patterns(x.goals))
        waiting = [number for number, clause in clauses if not _stands_alone(clause)]
        found = set(waiting)
        for number in waiting:
            new = set(callers.matching(self._clauses[number].head)) - found
            found |= new
            waiting += new
        return found


def _checked(head: Triple) -> Triple:
    if not isinstance(head.predicate, Rdf):
        head.place.refuse("a backward rule, or a fact with variables, needs an IRI as its verb.")
    if (name := name_of(head.predicate)) in BUILT_INS:
        head.place.refuse(f"{name} is built in, so a backward rule cannot define it.")
    return head


def _stands_alone(clause: Clause) -> bool:
    """Whether a clause needs nothing from a caller, and concludes no term that it computes."""
    matched = set(mentioned(goal for goal in clause.goals if isinstance(goal, Triple)))
    known, needed = set(matched), list[Variable]()
    for goal in clause.goals:
        if not isinstance(goal, Call):
            if isinstance(goal, Gathering):
                return False
        elif goal.built_in.kind is Kind.TEST or goal.built_in is UNEQUAL:
            needed += variables_in(goal.subject, goal.object)
        elif known.issuperset(variables_in(goal.subject)) and not goal.built_in.gives_lists:
            known.update(variables_in(goal.object))
        else:
            return False
    is_matched = matched.issuperset(variables_in(*clause.head.nodes))
    return is_matched and known.issuperset(needed) and not _has_list(clause.head)


def _has_list(goal: Goal) -> bool:
    return isinstance(goal, Triple) and any(isinstance(x, Collection) for x in goal.nodes)


def _patterns(goals: Iterable[Goal]) -> Iterator[Triple]:
    return (goal for goal in every_goal(goals) if isinstance(goal, Triple))


def _name(triple: Triple) -> str:
    return triple.predicate.text if isinstance(triple.predicate, Rdf) else "?"
