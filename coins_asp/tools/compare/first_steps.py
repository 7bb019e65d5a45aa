"""Rules that follow a side's own triples back to the first steps that the other side does not take.

They are made from the profile's rules, and conclude `due(Number, Subject, Predicate, Object)` with
the number of a rule. The graph OWN has the triples that only this side infers; LATER has those of
them that no first step gives.
"""

from collections.abc import Iterator

from coins_translator.dependencies import dependency_graph, dependents, reachable
from coins_translator.language import (
    Atom,
    Literal,
    Not,
    Number,
    Origin,
    Rule,
    Tag,
    Term,
    Variable,
    columns,
    positive,
)

from ...profiles import Profile
from ..search.programs import is_inference, with_named_variables

OWN, LATER = Tag("own'"), Tag("later'")
DUE, HELD = "due'", "held'"
_CAUSE = Variable("Cause'")


class FirstSteps:
    """Writes the tracing rules for one profile."""

    def __init__(self, profile: Profile) -> None:
        graph = dependency_graph(profile.all_rules)
        self._changing = reachable(graph, ["triple"]) & dependents(graph, {"triple"})
        rules = [
            with_named_variables(x) for x in profile.all_rules if x.head.predicate in self._changing
        ]
        self._helpers = [rule for rule in rules if rule.head.predicate != "triple"]
        self._inferring = list(filter(is_inference, rules))
        self._of_rounds = [x for x in profile.round_rules if x.head.predicate != "triple"]
        self.names = list(dict.fromkeys(map(_name, self._inferring)))

    def first(self) -> Iterator[Rule]:
        triple = Atom("triple", columns(4))
        yield Rule(Atom(HELD, columns(4)), (triple, _among(OWN, triple)), Origin("compare", 1))
        yield from self._of_rounds
        for rule in self._helpers:
            yield Rule(_shared(rule.head), tuple(self._on_shared(*rule.body)), rule.origin)
        for rule in self._inferring:
            head = _due(Number(self.names.index(_name(rule))), rule.head)
            yield Rule(head, (*self._on_shared(*rule.body), _among(OWN, rule.head)), rule.origin)

    def after_one(self) -> Iterator[Rule]:
        """Further steps, each from one triple that is due to a rule and others that are shared."""
        return self._later(others_shared=True)

    def after_several(self) -> Iterator[Rule]:
        return self._later(others_shared=False)

    def _later(self, *, others_shared: bool) -> Iterator[Rule]:
        yield from self.first()
        for rule in (*self._helpers, *self._inferring):
            guard = [_among(LATER, rule.head)] if rule.head.predicate == "triple" else []
            for premise in (x for x in positive(rule.body) if x.predicate in self._changing):
                others = [literal for literal in rule.body if literal != premise]
                rest = self._on_shared(*others) if others_shared else others
                body = _due(_CAUSE, premise), premise, *rest, *guard
                yield Rule(_due(_CAUSE, rule.head), body, rule.origin)

    def _on_shared(self, *literals: Literal) -> Iterator[Literal]:
        for literal in literals:
            if not isinstance(literal, Atom) or literal.predicate not in self._changing:
                yield literal
            elif literal.predicate == "triple":
                yield from (literal, Not(_among(OWN, literal)))
            else:
                yield _shared(literal)


def _name(rule: Rule) -> str:
    return rule.origin.name or str(rule.origin)


def _among(graph: Tag, triple: Atom) -> Atom:
    return Atom("stated", (graph, *triple.arguments[1:]))


def _shared(atom: Atom) -> Atom:
    return Atom(f"shared'{atom.predicate}", atom.arguments)


def _due(cause: Term, atom: Atom) -> Atom:
    if atom.predicate == "triple":
        return Atom(DUE, (cause, *atom.arguments[1:]))
    return Atom(DUE + atom.predicate, (cause, *atom.arguments))
