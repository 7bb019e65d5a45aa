"""Unfolding replaces helper predicates by the bodies of their rules, down to triples."""

from collections.abc import Mapping, Sequence, Set
from itertools import count

from coins_translator.dependencies import dependency_graph, dependents, recursive_predicates
from coins_translator.language import (
    ANONYMOUS,
    Atom,
    Comparison,
    Literal,
    Rule,
    Term,
    Variable,
    is_constant,
    variables,
)
from coins_translator.rewriting import substitute, substitute_rule

MOST_ALTERNATIVES = 24

Condition = tuple[Literal, ...]


class Unfolder:
    def __init__(self, rules: Mapping[str, Sequence[Rule]], inputs: Set[str]) -> None:
        graph = dependency_graph(rule for own in rules.values() for rule in own)
        self._of_data = dependents(graph, inputs)
        helpers = {name: reads for name, reads in graph.items() if name != "triple"}
        plain = helpers.keys() & self._of_data - recursive_predicates(helpers)
        self._rules = {name: rules[name] for name in plain}
        self._numbers = count()

    def is_structural(self, literal: Literal) -> bool:
        """Whether it is a fact of the profile, such as which graph is checked."""
        return isinstance(literal, Atom) and literal.predicate not in self._of_data

    def alternatives(self, condition: Sequence[Literal]) -> list[Condition]:
        """The condition holds exactly where one of them does."""
        done: list[Condition] = []
        waiting: list[tuple[Condition, Condition]] = [((), tuple(condition))]
        while waiting:
            before, rest = waiting.pop()
            if not rest:
                done.append(tuple(dict.fromkeys(before)))
                continue
            first, after = rest[0], rest[1:]
            if isinstance(first, Atom) and first.predicate in self._rules:
                bodies = self.bodies(first, self._rules[first.predicate])
                if len(done) + len(waiting) + len(bodies) <= MOST_ALTERNATIVES:
                    waiting += ((before, body + after) for body in reversed(bodies))
                    continue
            waiting.append(((*before, first), after))
        return done

    def bodies(self, use: Atom, rules: Sequence[Rule]) -> list[Condition]:
        """Of the rules whose heads can match, in the terms of the atom."""
        unnamed = (x for x in variables(use) if x.name.startswith(ANONYMOUS))
        use = substitute(use, {x: Variable(f"_Some{next(self._numbers)}") for x in unnamed})
        found = []
        for written in rules:
            mark = next(self._numbers)
            own = variables(written.head, *written.body)
            rule = substitute_rule(written, {x: Variable(f"{x.name}'{mark}") for x in own})
            values: dict[Term, Term] = {}
            pairs = []
            for ours, theirs in zip(rule.head.arguments, use.arguments, strict=True):
                if isinstance(ours, Variable) and ours not in values:
                    values[ours] = theirs
                else:
                    pairs.append((theirs, ours))
            pairs = [(theirs, substitute(ours, values)) for theirs, ours in pairs]
            if not any(a != b and is_constant(a) and is_constant(b) for a, b in pairs):
                same = (Comparison(a, "=", b) for a, b in pairs if a != b)
                found.append((*same, *substitute_rule(rule, values).body))
        return found
