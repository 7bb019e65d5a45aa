"""Supported models as stable models: a rule in a positive cycle may fire on credit.

Before:  live(Y) :- feeds(X, Y), live(X).
After:   may(Y) :- feeds(X, Y).                 holds(Y) :- feeds(X, Y), live(X).
         lacks(Y) :- may(Y), not holds(Y).      live(Y) :- may(Y), not lacks(Y).

A grounder only makes the atoms that can be derived, so `may` has to do without the cycle. A
variable that nothing else binds ranges over the RDF terms of the input and of the rules.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from ..dependencies import components, is_recursive
from ..errors import RuleError
from ..language import (
    Aggregate,
    Atom,
    Literal,
    Not,
    Number,
    Origin,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    columns,
    constants,
    named_variables,
    positive,
    variables,
)
from ..ntriples import RDF
from ..safety import bound_by, global_variables

_TERM = "term'"
_TRIPLES = ("triple", "checked", "axiom", "any_triple")
"""The predicates whose last arguments are a triple."""


def supporting(rules: Sequence[Rule], is_term: Callable[[Rule, Variable], bool]) -> list[Rule]:
    """The rules have no disjunction. `is_term`: whether a variable can only be an RDF term.

    One rule of each cycle is enough, so those come first that need no ranging over all terms.
    """
    left = {str(n): rule for n, rule in enumerate(rules)}
    done: dict[str, list[Rule]] = {}
    while circular := _circular(left):
        unbound = {key: _unbound(left[key], own) for key, own in circular.items()}
        chosen = [key for key in circular if not unbound[key]]
        numeric = {
            key: [x for x in own if not is_term(left[key], x)] for key, own in unbound.items()
        }
        for key in chosen or [min(circular, key=lambda x: (len(numeric[x]), len(unbound[x])))]:
            if numeric[key]:
                raise RuleError(
                    f"{left[key].origin}: under the supported semantics, {numeric[key][0].name} "
                    "could be any number or symbol. Bind it by an atom outside the recursion."
                )
            done[key] = list(_on_credit(left.pop(key), circular[key], unbound[key], key))
    made = [x for n, rule in enumerate(rules) for x in done.get(str(n), [rule])]
    ranges = any(x.predicate == _TERM for rule in made for x in positive(rule.body))
    return [*made, *_terms(rules)] if ranges else made


def _circular(rules: Mapping[str, Rule]) -> dict[str, set[Literal]]:
    """The rules that lie on a positive cycle, each with the literals through which they do."""
    own = {rule.head.predicate for rule in rules.values()} - {"triple"}
    makers = defaultdict(list)
    for key, rule in rules.items():
        if rule.body:
            head = _as_triple(rule.head, own)
            makers[head.predicate].append((key, head))

    def sources(literal: Literal) -> list[str]:
        match literal:
            case Aggregate("#count", _, "=", Number(0)):
                return []  # It is a negation.
        inner = literal.elements if isinstance(literal, Aggregate) else ()
        read = (
            _as_triple(x, own)
            for x in positive([literal, *(x for e in inner for x in e.condition)])
        )
        return [key for x in read for key, head in makers[x.predicate] if _may_match(x, head)]

    reads = {key: {x: sources(x) for x in rule.body} for key, rule in rules.items()}
    graph = {key: [x for each in found.values() for x in each] for key, found in reads.items()}
    cycles = ((x, set(x)) for x in components(graph) if is_recursive(x, graph))
    return {
        key: {literal for literal, found in reads[key].items() if members.intersection(found)}
        for cycle, members in cycles
        for key in cycle
    }


def _as_triple(atom: Atom, own: Set[str]) -> Atom:
    if atom.predicate not in own and atom.predicate in _TRIPLES:
        return Atom("triple", atom.arguments[-3:])
    if atom.predicate not in own and atom.predicate == "has_type":
        return Atom("triple", (atom.arguments[0], Rdf(f"<{RDF}type>"), atom.arguments[1]))
    return atom


def _may_match(one: Atom, other: Atom) -> bool:
    def is_constant(term: Term) -> bool:
        return isinstance(term, Rdf | Tag | Number)

    pairs = zip(one.arguments, other.arguments, strict=True)
    return all(a == b for a, b in pairs if is_constant(a) and is_constant(b))


def _bound(rule: Rule, circular: Set[Literal]) -> set[Variable]:
    return bound_by([x for x in rule.body if x not in circular], set(), global_variables(rule))


def _unbound(rule: Rule, circular: Set[Literal]) -> list[Variable]:
    bound = _bound(rule, circular)
    return [x for x in variables(rule.head) if x not in bound]


def _on_credit(
    rule: Rule, circular: Set[Literal], unbound: Sequence[Variable], key: str
) -> Iterator[Rule]:
    row, helper = tuple(variables(rule.head)), replace(rule.origin, role="helper")
    may, holds, lacks = (Atom(f"{name}'{key}", row) for name in ("may", "holds", "lacks"))
    unknown = global_variables(rule) - _bound(rule, circular)
    ready = (x for x in rule.body if x not in circular and unknown.isdisjoint(named_variables(x)))
    yield Rule(may, (*ready, *(Atom(_TERM, (x,)) for x in unbound)), helper)
    yield Rule(holds, rule.body, helper)
    yield Rule(lacks, (may, Not(holds)), helper)
    yield Rule(rule.head, (may, Not(lacks)), rule.origin)
    if unbound:
        yield Rule(rule.head, (holds,), rule.origin)  # For a term that a rule has computed.


def _terms(rules: Sequence[Rule]) -> Iterator[Rule]:
    origin, row = Origin(rules[0].origin.file, 1, role="helper"), columns(4)
    yield from (Rule(Atom(_TERM, (x,)), (Atom("stated", row),), origin) for x in row[1:])
    yield from (Rule(Atom(_TERM, (x,)), (), origin) for x in constants(rules))
