"""Writing out the templates of rules/cstr/."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..language import Aggregate, Atom, Literal, Not, Rule, Term, by_head, positive
from ..rewriting import rename_predicates, substitute_rule

PREFIX = "cstr_"
"""Keeps the predicates of constraints apart from those of a profile."""

Files = Callable[[str], Sequence[Rule]]
"""The rules of a file in rules/cstr/."""

_TEMPLATES = ("classes.lp", "facets.lp", "supplied.lp", "patterns.lp", "checks.lp")
_SHARED = ("exclusive", "separated", "union", "overlapping")


class Test(NamedTuple):
    """Whether a term belongs to a class: a predicate holds for it, or does not."""

    predicate: str | None
    """None holds for nothing."""
    holds: bool = True

    def __invert__(self) -> "Test":
        return Test(self.predicate, not self.holds)


NEVER, ALWAYS = Test(None), Test(None, False)


class Templates:
    def __init__(self, files: Files) -> None:
        self._by_name: dict[str | None, list[Rule]] = {}
        for rule in (rule for file in _TEMPLATES for rule in files(file)):
            self._by_name.setdefault(rule.origin.name, []).append(rule)
        common = files("common.lp")
        self._shared = {name: PREFIX + name for name in (*by_head(common), *_SHARED)}
        self.common = [rename_predicates(_marked(rule), self._shared) for rule in common]

    def written(
        self, name: str, given: Sequence[Term], roles: Mapping[str, str | Sequence[Test]]
    ) -> Iterator[Rule]:
        """A role is a predicate of the template. It gets a name, or tests that must all pass."""
        names = {role: x for role, x in roles.items() if isinstance(x, str)}
        tests = {role: x for role, x in roles.items() if not isinstance(x, str)} | {"given": ()}
        for rule in self._by_name[name]:
            if any(NEVER in tests.get(atom.predicate, ()) for atom in positive(rule.body)):
                continue
            for atom in (x for x in positive(rule.body) if x.predicate == "given"):
                rule = substitute_rule(rule, dict(zip(atom.arguments, given, strict=True)))
            body, origin = tuple(_filled(rule.body, tests)), replace(rule.origin, name=None)
            yield rename_predicates(Rule(rule.head, body, origin), self._shared | names)


def _marked(rule: Rule) -> Rule:
    """That a term is in the model is why a constraint is tried on it, and not why that fails."""
    is_scope = rule.head.predicate == "in_model"
    return replace(rule, origin=replace(rule.origin, is_auxiliary=is_scope))


def _filled(body: Iterable[Literal], tests: Mapping[str, Sequence[Test]]) -> Iterator[Literal]:
    for literal in body:
        match literal:
            case Atom(role, arguments) if role in tests:
                for predicate, holds in tests[role]:
                    if predicate:
                        atom = Atom(predicate, arguments)
                        yield atom if holds else Not(atom)
            case Not(Atom(role)) if NEVER in tests.get(role, ()):
                pass
            case Aggregate(_, elements):
                own = (replace(x, condition=(*_filled(x.condition, tests),)) for x in elements)
                yield replace(literal, elements=tuple(own))
            case _:
                yield literal
