"""Partial evaluation: a side's rules with one predicate for each graph, kind and other tag.

Before:  triple(G, X, type, D) :- axioms_for(G, S), triple(S, C, sub, D), triple(G, X, type, C).

After:   triple[model](model, X, type, D) :-
             triple[library](library, C, sub, D), triple[model](model, X, type, C).

The new predicates of an old one keep all its arguments, and their union is that predicate. The
passes do the like for the facts of one input; this holds for every input.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from coins_translator.dependencies import dependency_graph, dependents
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Number,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    by_head,
    columns,
    is_constant,
    positive,
    variables,
)
from coins_translator.rewriting import is_plain, map_atoms, substitute, substitute_rule
from coins_translator.safety import global_variables

from ...engine.signature import INPUTS, VALUE_INPUTS, VERDICTS
from ..search.programs import is_inference
from .errors import UnsupportedError

IN_DATA = "in_data'"
"""The terms that a run has facts about: those of the graph, and those of a side's rules."""
GIVEN = {**INPUTS, **VALUE_INPUTS, IN_DATA: 2}
STATED = tuple(map(Tag, ("model", "library", "woa")))
MOST_RULES = 20_000

Pattern = tuple[Term | None, ...]
Values = dict[Variable, Term]
Patterns = Mapping[str, Collection[Pattern]]


class Piece(NamedTuple):
    """The triples of a graph that have one predicate, or else all that are in no such piece."""

    graph: Tag
    predicate: Rdf | None = None


def specialised(
    rules: Sequence[Rule], side: str, whole: Collection[str]
) -> tuple[list[Rule], dict[str, Piece]]:
    """The new rules, and the graph of each new `triple`. Some predicates stay whole."""
    rules = _with_tables([_with_constants(rule) for rule in rules])
    facts = {x for x, own in by_head(rules).items() if not any(rule.body for rule in own)}

    def pattern(head: Atom) -> Pattern:
        def is_kept(position: int, term: Term) -> bool:
            if head.predicate == "triple" or head.predicate in whole:
                return not position and head.predicate == "triple"
            if isinstance(term, Rdf):
                return not position and head.predicate in VERDICTS
            return isinstance(term, Tag) or (
                isinstance(term, Number) and head.predicate not in facts
            )

        return tuple(x if is_kept(n, x) else None for n, x in enumerate(head.arguments))

    patterns = _patterns(rules, pattern)
    if not all(isinstance(graph, Tag) for graph, *_ in patterns.get("triple", ())):
        raise UnsupportedError("a rule infers into a graph whose name comes from the data")
    writer = _Writer(patterns, side, {rule.head.predicate for rule in rules})
    new = [x for rule in rules for x in writer.instances(rule, pattern)]
    if len(new) > MOST_RULES:
        raise UnsupportedError(f"the rules have more than {MOST_RULES:,} cases")
    true = {rule.head for rule in new if not rule.body}
    new = [replace(x, body=tuple(y for y in x.body if y not in true)) for x in new]
    graphs = ((x, x[0]) for x in patterns.get("triple", ()))
    return new, {writer.name("triple", x): Piece(y) for x, y in graphs if isinstance(y, Tag)}


def _with_constants(rule: Rule) -> Rule:
    for literal in rule.body:
        if isinstance(literal, Comparison) and literal.operator == "=":
            for one, other in ((literal.left, literal.right), (literal.right, literal.left)):
                if isinstance(one, Variable) and is_constant(other):
                    return _with_constants(substitute_rule(rule, {one: other}))
    return rule


def _with_tables(rules: Sequence[Rule]) -> list[Rule]:
    """Joins of facts alone, recursive ones too, are worked out to facts."""

    def is_join(rule: Rule) -> bool:
        return all(isinstance(x, Atom) and is_plain(x) for x in (rule.head, *rule.body))

    others = {rule.head.predicate for rule in rules if not is_join(rule)}
    changing = dependents(dependency_graph(rules), {*GIVEN, *others})
    fixed = [rule for rule in rules if rule.head.predicate not in changing]
    rows, origins = _patterns(fixed, lambda head: head.arguments), by_head(fixed)
    tables = (
        Rule(Atom(name, tuple(filter(None, row))), (), origins[name][0].origin)
        for name in origins
        for row in rows[name]
    )
    return [*tables, *(rule for rule in rules if rule.head.predicate in changing)]


def _patterns(rules: Sequence[Rule], pattern: Callable[[Atom], Pattern]) -> Patterns:
    """Abstract interpretation: the constants that the atoms of each predicate can have."""
    found: defaultdict[str, dict[Pattern, None]] = defaultdict(dict)
    found |= {name: {(None,) * arity: None} for name, arity in GIVEN.items()}
    found |= {rule.head.predicate: {} for rule in rules}
    found["stated"] = {(graph, None, None, None): None for graph in STATED}
    todo = list(rules)
    while todo:
        grown = set()
        for rule in todo:
            for values, _ in list(_matches(positive(rule.body), found, {}, ())):
                if (new := pattern(substitute(rule.head, values))) not in found[
                    rule.head.predicate
                ]:
                    found[rule.head.predicate][new] = None
                    grown.add(rule.head.predicate)
        todo = [x for x in rules if any(y.predicate in grown for y in positive(x.body))]
        if sum(map(len, found.values())) > MOST_RULES:
            raise UnsupportedError(f"the rules have more than {MOST_RULES:,} cases")
    return found


def _matches(
    body: Sequence[Atom], patterns: Patterns, values: Values, outer: Collection[Variable]
) -> Iterator[tuple[Values, tuple[Pattern, ...]]]:
    """Each choice of a pattern for every atom. The outer variables get no value from it."""
    if not body:
        yield values, ()
        return
    for pattern in patterns.get(body[0].predicate, ()):
        known = dict(values)
        for term, constant in zip(body[0].arguments, pattern, strict=True):
            if constant is not None and isinstance(term, Variable) and term not in outer:
                term = known.setdefault(term, constant)
            if constant is not None and is_constant(term) and term != constant:
                break
        else:
            for more, rest in _matches(body[1:], patterns, known, outer):
                yield more, (pattern, *rest)


class _Writer:
    """Writes the instances of rules for the patterns."""

    def __init__(self, patterns: Patterns, side: str, derived: Collection[str]) -> None:
        self._patterns, self._side, self._derived = patterns, side, derived

    def name(self, predicate: str, pattern: Pattern) -> str:
        if predicate in GIVEN and predicate not in self._derived:
            return predicate
        constants = [(n, x) for n, x in enumerate(pattern) if x is not None]
        return f"{self._side}:{predicate}{constants or ''}"

    def instances(self, rule: Rule, pattern: Callable[[Atom], Pattern]) -> Iterator[Rule]:
        for values, body in self._bodies(rule.body, (), global_variables(rule)):
            head = substitute(rule.head, values)
            yield Rule(
                Atom(self.name(head.predicate, pattern(head)), head.arguments), body, rule.origin
            )

    def _bodies(
        self, body: Sequence[Literal], outer: Collection[Variable], inner: Collection[Variable]
    ) -> Iterator[tuple[Values, tuple[Literal, ...]]]:
        for values, chosen in _matches(positive(body), self._patterns, {}, outer):
            picks, new = iter(chosen), list[Literal]()
            for literal in (substitute(x, values) for x in body):
                match literal:
                    case Atom():
                        new.append(self._renamed(literal, next(picks)))
                    case Not(atom):
                        each = _matches([atom], self._patterns, {}, variables(atom))
                        new += dict.fromkeys(Not(self._renamed(atom, x)) for _, (x,) in each)
                    case Aggregate():
                        elements = tuple(
                            Element(tuple(substitute(x, own) for x in element.terms), condition)
                            for element in literal.elements
                            for own, condition in self._bodies(element.condition, inner, inner)
                        )
                        new.append(replace(literal, elements=elements))
                    case Comparison(a, "=" | "!=", b) if is_constant(a) and is_constant(b):
                        if (a == b) != (literal.operator == "="):
                            break
                    case _:
                        new.append(literal)
            else:
                yield values, tuple(new)

    def _renamed(self, atom: Atom, pattern: Pattern) -> Atom:
        return Atom(self.name(atom.predicate, pattern), atom.arguments)


def is_copy(rule: Rule, graphs: Collection[str]) -> bool:
    """Whether a rule for a graph only takes triples from another."""

    def plain(atom: Atom) -> Atom:
        return Atom("triple", atom.arguments) if atom.predicate in graphs else atom

    return not is_inference(map_atoms(rule, plain))


def split(
    rules: Sequence[Rule], graphs: Mapping[str, Piece], apart: Mapping[str, Sequence[Rdf]]
) -> tuple[list[Rule], dict[str, Piece]]:
    """Gives these predicates of each graph a piece of their own, so that less is recursive.

    The graph's old name stands for the union. A view, such as `checked`, is copied for the
    constants that it is read with, so that it reads no other piece than it must.
    """
    own = by_head(rules)
    pieces = {name: piece for name, piece in graphs.items() if name not in apart}
    todo = [rule for rule in rules if rule.head.predicate not in apart]
    unions: list[Rule] = []
    for name, predicates in apart.items():
        graph, (subject, verb, value) = graphs[name].graph, columns(3)
        for predicate in (*predicates, None):
            pieces[part := f"{name}{predicate}"] = Piece(graph, predicate)
            row = graph, subject, predicate or verb, value
            unions.append(Rule(Atom(name, row), (Atom(part, row),), own[name][0].origin))
            for rule in own[name]:
                found, head = rule.head.arguments[2], Atom(part, rule.head.arguments)
                if isinstance(found, Variable) and predicate:
                    todo.append(substitute_rule(replace(rule, head=head), {found: predicate}))
                elif isinstance(found, Variable):
                    others = (Comparison(found, "!=", x) for x in predicates)
                    todo.append(Rule(head, (*rule.body, *others), rule.origin))
                elif predicate == (found if found in predicates else None):
                    todo.append(replace(rule, head=head))
    copied: set[str] = set()

    def narrowed(body: Sequence[Literal], atom: Atom) -> Atom:
        name, fixed = (
            atom.predicate,
            {n: x for n, x in enumerate(atom.arguments) if isinstance(x, Rdf)},
        )
        if name in apart and 2 in fixed:
            return Atom(f"{name}{fixed[2] if fixed[2] in apart[name] else None}", atom.arguments)
        if name in apart and all(
            Comparison(atom.arguments[2], "!=", x) in body for x in apart[name]
        ):
            return Atom(f"{name}{None}", atom.arguments)
        if name in graphs or not fixed or not _is_view(own.get(name, ())):
            return atom
        if (copy := f"{name}{fixed}") not in copied:
            copied.add(copy)
            for rule in own[name]:
                heads = ((rule.head.arguments[n], x) for n, x in fixed.items())
                values = {term: x for term, x in heads if isinstance(term, Variable)}
                new = substitute_rule(rule, values)
                todo.append(replace(new, head=Atom(copy, new.head.arguments)))
        return Atom(copy, atom.arguments)

    done = []
    for rule in todo:
        body = map_atoms(replace(rule, head=Atom("", ())), partial(narrowed, rule.body)).body
        done.append(replace(rule, body=body))
    return [*done, *unions], pieces


def _is_view(rules: Sequence[Rule]) -> bool:
    def is_copy(rule: Rule) -> bool:
        return len(rule.body) == len(positive(rule.body)) == 1 and is_plain(rule.head)

    return any(map(is_copy, rules)) and not any(
        atom.predicate == rule.head.predicate for rule in rules for atom in atoms(rule.body)
    )
