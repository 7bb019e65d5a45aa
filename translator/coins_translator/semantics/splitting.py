"""The splitting of a program into a stratified bottom and a top that may have any number of models.

The passes assume one model, so they get the bottom alone. By the splitting theorem, the models of
the whole are those of the top over the bottom's model. What a rule of the top asks of the bottom
becomes a view, so that the passes see its joins and its constants.

Before:  waits(X) :- checked(X, "ex:yieldsTo", Y), iri(Y), not waits(Y).
After:   view(X, Y) :- checked(X, "ex:yieldsTo", Y), iri(Y).      (bottom)
         waits(X) :- view(X, Y), not waits(Y).                    (top)
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace

from ..dependencies import components, dependency_graph, dependents, nonmonotone_reads, reachable
from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Constant,
    Literal,
    Node,
    Not,
    Origin,
    Rule,
    Term,
    atoms,
    by_head,
    named_variables,
    positive,
    variables,
)
from ..rewriting import Names

SEARCHED = ("choice", "disjunct", "constraint")
"""The roles of the rules that no pass knows."""
Pattern = frozenset[tuple[int, Term]]
"""The constants of a head, with their positions."""


@dataclass(frozen=True)
class Split:
    bottom: Sequence[Rule]
    top: Sequence[Rule]
    facts: Mapping[str, int]
    """The predicates whose atoms in the bottom are facts of the top, with their arities."""
    open: Set[str]
    """The predicates that the top decides."""


def negative_cycles(rules: Sequence[Rule]) -> list[set[str]]:
    """The groups of predicates that depend on their own absence or their own count."""
    own = by_head(rules)
    return [
        group
        for group in map(set, components(dependency_graph(rules)))
        if any(
            x.predicate in group for name in group for r in own[name] for x in nonmonotone_reads(r)
        )
    ]


def split(
    rules: Sequence[Rule],
    outputs: Iterable[str],
    is_stratified: Callable[[Set[str]], bool],
    shown: Iterable[str] = (),
) -> Split:
    """`is_stratified` tells whether a cycle through `triple` goes once triples are told apart.

    Any other cycle stays even if no output depends on it, for it may leave no model. Of the
    `shown` predicates those stay that are open, by which to say so.
    """
    graph, cycles = dependency_graph(rules), negative_cycles(rules)
    roots = {rule.head.predicate for rule in rules if rule.origin.role in SEARCHED}
    roots.update(*(cycle for cycle in cycles if "triple" not in cycle))
    for cycle in (x for x in cycles if "triple" in x):
        if "triple" in dependents(graph, roots) or not is_stratified(cycle):
            roots |= cycle
    searched = _open_heads(rules, roots)
    needed = reachable(graph, [*outputs, *roots, *(x for x in shown if x in searched)])
    views = _Views(
        {name: own for name, own in searched.items() if name in needed}, Names.beside(rules)
    )
    bottom, top, facts = list[Rule](), list[Rule](), dict[str, int]()
    for rule in (x for x in rules if x.head.predicate in needed):
        if rule.origin.role in SEARCHED or views.is_open(*rule.body):
            top.append(views.of(rule))
            continue
        bottom.append(rule)
        if rule.head.predicate in views.open:
            facts[rule.head.predicate] = len(rule.head.arguments)
    facts |= {rule.head.predicate: len(rule.head.arguments) for rule in views.rules.values()}
    return Split([*bottom, *views.rules.values()], top, facts, views.open.keys())


def _open_heads(rules: Sequence[Rule], roots: Set[str]) -> dict[str, set[Pattern]]:
    """By predicate, the heads that the top decides. A check that needs no search stays below."""
    readers = defaultdict(list)
    for rule in rules:
        for atom in atoms(rule.body):
            readers[atom.predicate].append((atom, rule.head))
    found: dict[str, set[Pattern]] = {name: {frozenset()} for name in roots}
    waiting = [(name, pattern) for name, own in found.items() for pattern in own]
    for name, pattern in waiting:
        for head in (head for atom, head in readers[name] if _may_match(atom, pattern)):
            own = frozenset(x for x in enumerate(head.arguments) if isinstance(x[1], Constant))
            if own not in found.setdefault(head.predicate, set()):
                found[head.predicate].add(own)
                waiting.append((head.predicate, own))
    return found


def _may_match(atom: Atom, pattern: Pattern) -> bool:
    given = ((atom.arguments[position], wanted) for position, wanted in pattern)
    return all(term == wanted for term, wanted in given if isinstance(term, Constant))


class _Views:
    """Makes the rules of the bottom through which the top reads it."""

    def __init__(self, heads: Mapping[str, Set[Pattern]], names: Names) -> None:
        self.open, self._names = heads, names
        self.rules: dict[object, Rule] = {}

    def is_open(self, *literals: Literal) -> bool:
        return any(
            _may_match(x, y) for x in atoms(literals) for y in self.open.get(x.predicate, ())
        )

    def of(self, rule: Rule) -> Rule:
        """The first atom of a disjunct stays first and whole: it names the disjunction."""
        if rule.origin.role != "disjunct":
            return replace(rule, body=self._body(rule.body, [rule.head], rule.origin))
        fires, *condition = rule.body
        first = self._body([fires], [fires], rule.origin)
        return replace(rule, body=(*first, *self._body(condition, [rule.head, fires], rule.origin)))

    def _body(
        self, body: Sequence[Literal], around: Sequence[Node], origin: Origin
    ) -> tuple[Literal, ...]:
        """Closed atoms that share variables make one view, with the tests that they can answer."""
        groups: list[list[Literal]] = []
        for atom in (x for x in positive(body) if not self.is_open(x)):
            joined = [x for x in groups if set(variables(*x)).intersection(variables(atom))]
            members = {atom}.union(*joined)
            groups = [*(x for x in groups if x not in joined), [x for x in body if x in members]]
        for test in (x for x in body if isinstance(x, Not | Comparison) and not self.is_open(x)):
            wanted = set(named_variables(test))
            next((x for x in groups if wanted.issubset(variables(*x))), []).append(test)

        def beside(*own: Literal) -> list[Node]:
            return [*around, *(x for x in body if x not in own)]

        made: list[Literal] = [self._view(x, variables(*beside(*x)), origin) for x in groups]
        for literal in (x for x in body if not any(x in group for group in groups)):
            if isinstance(literal, Aggregate):
                outer = *beside(literal), literal.bound
                elements = (
                    replace(x, condition=self._body(x.condition, [*outer, *x.terms], origin))
                    for x in literal.elements
                )
                made.append(replace(literal, elements=tuple(elements)))
            elif isinstance(literal, Not):
                made.append(self._negation(literal, origin))
            else:
                made.append(literal)
        return tuple(made)

    def _negation(self, literal: Not, origin: Origin) -> Not:
        if self.is_open(literal):
            return literal
        return Not(self._view([literal.atom], named_variables(literal), origin))

    def _view(self, body: Sequence[Literal], wanted: Iterable[object], origin: Origin) -> Atom:
        kept = set(wanted)
        row = tuple(x for x in variables(*positive(body)) if x in kept)
        if (key := (row, *body)) not in self.rules:
            head = Atom(self._names.fresh("view'"), row)
            self.rules[key] = Rule(head, tuple(body), replace(origin, role="helper"))
        return self.rules[key].head
