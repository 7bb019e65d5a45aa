"""The representation of solution multisets as rule bodies, in disjunctive normal form.

A pattern becomes a list of bodies. Each way to give values to a body's variables is one solution,
so duplicates need no bookkeeping until solutions are stored. A body knows which SPARQL variables it
binds; only one that comes from a stored row or a function can be `unbound` at run time.
"""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace

from ..calls import UNBOUND, call
from ..errors import RuleError
from ..language import (
    Atom,
    Comparison,
    Compound,
    Literal,
    Not,
    Number,
    Origin,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    has_aggregate,
    positive,
    variables,
)
from ..rewriting import Names, substitute, substitute_rule
from ..safety import take_ready

MOST_BODIES = 12
"""More alternatives than this are stored, so that they do not multiply."""
MOST_SPLIT = 12
"""How many variables that may be unbound one step can depend on: each doubles its rules."""
TRIPLE = tuple(map(Variable, ("Subject", "Predicate", "Object")))
NODE = "node"
"""`node(graph..., X)` demands that X is in the graph. `Rules` defines it where it is needed."""

Extension = Callable[[str, str, int], str]
"""Defines a function of the user's. From its IRI, a predicate of arguments and their number, it
makes a predicate with one more column: the value for each of those rows, or `unbound`."""


@dataclass(frozen=True)
class Body:
    literals: tuple[Literal, ...] = ()
    bindings: Mapping[str, Term] = field(default_factory=dict)
    maybe: frozenset[str] = frozenset()
    """The SPARQL variables that may be `unbound`."""
    counts: frozenset[str] = frozenset()
    """Those that hold a clingo number, and not yet the RDF term for it."""
    stated: frozenset[str] = frozenset()
    """Those that hold a term of a graph."""

    def plus(self, *literals: Literal) -> "Body":
        return replace(self, literals=(*self.literals, *literals))

    def binding(
        self, name: str, term: Term, *, maybe: bool = False, stated: bool = False
    ) -> "Body":
        own, none = frozenset([name]), frozenset[str]()
        new = Body((), {name: term}, own if maybe else none, none, own if stated else none)
        return self if term == UNBOUND else self.beside(new)

    def alias(self, name: str, source: str) -> "Body":
        if source not in self.bindings:
            return self
        kinds = (frozenset([name] * (source in x)) for x in (self.maybe, self.counts, self.stated))
        return self.beside(Body((), {name: self.bindings[source]}, *kinds))

    def beside(self, other: "Body") -> "Body":
        """Both bodies, with this one's term for a variable that both bind."""
        new = other.only(other.bindings.keys() - self.bindings.keys())
        return Body(
            (*self.literals, *other.literals),
            {**self.bindings, **new.bindings},
            self.maybe | new.maybe,
            self.counts | new.counts,
            self.stated | new.stated,
        )

    def only(self, names: Iterable[str]) -> "Body":
        kept = set(names)
        bindings = {name: term for name, term in self.bindings.items() if name in kept}
        return Body(
            self.literals, bindings, self.maybe & kept, self.counts & kept, self.stated & kept
        )

    def term(self, name: str) -> Term:
        term = self.bindings.get(name, UNBOUND)
        return call("to_integer", term) if name in self.counts else term

    def split(self, names: Iterable[str]) -> list["Body"]:
        """The cases in which each of these variables is certainly bound, or certainly not."""
        unsure = sorted(self.maybe.intersection(names))
        if len(unsure) > MOST_SPLIT:
            raise RuleError(f"one step depends on more than {MOST_SPLIT} optional variables.")
        cases = []
        for choice in itertools.product(("!=", "="), repeat=len(unsure)):
            pairs = list(zip(unsure, choice, strict=True))
            tests = (Comparison(self.bindings[name], sign, UNBOUND) for name, sign in pairs)
            absent = {name for name, sign in pairs if sign == "="}
            case = self.plus(*tests).only(self.bindings.keys() - absent)
            cases.append(replace(case, maybe=case.maybe.difference(unsure)))
        return cases

    def join(self, other: "Body") -> list["Body"]:
        """This body must be split already on what the two share."""
        joined = []
        for case in other.split(self.bindings):
            pairs = [(self.term(x), case.term(x)) for x in case.bindings if x in self.bindings]
            if not any(a != b and isinstance(a, Rdf) and isinstance(b, Rdf) for a, b in pairs):
                same = (Comparison(b, "=", a) for a, b in pairs if a != b)
                joined.append(self.beside(case).plus(*same))
        return joined


@dataclass(frozen=True)
class Scope:
    """The dataset and the outer bindings under which a pattern is evaluated."""

    graph: Atom
    """The active graph: an atom that lacks its last three arguments."""
    named: Mapping[Rdf, Atom]
    bag: bool = True
    """Whether duplicate solutions matter."""
    context: tuple[Literal, ...] = ()
    """What binds the variables of enclosing patterns."""
    fixed: Body = field(default_factory=Body)
    """The values that an enclosing EXISTS puts in."""
    visible: Body = field(default_factory=Body)
    """What enclosing groups have bound, where filters may see that."""

    def triple(self, subject: Term, predicate: Term, value: Term) -> Atom:
        return Atom(self.graph.predicate, (*self.graph.arguments, subject, predicate, value))


class Rules:
    """Collects the rules of one query."""

    def __init__(self, origin: Origin, names: Names, extension: Extension | None = None) -> None:
        self.origin, self.extension = origin, extension
        self.made: list[Rule] = []
        self._names = names
        self._stem = re.sub(r"[^a-z0-9]+", "_", (origin.name or "").lower()).strip("_")
        self._numbers = itertools.count()
        self._shared: dict[object, str] = {}

    def variable(self, name: str) -> Variable:
        word = re.sub(r"[^A-Za-z0-9]", "", name.removeprefix("_:#").lstrip("_:0123456789"))
        return Variable(
            f"{word[:1].upper()}{word[1:] or ('' if word else 'Node')}'{next(self._numbers)}"
        )

    def predicate(self, purpose: str) -> str:
        stem = self._stem if self._stem[:1].isalpha() else f"query{self._stem}"
        return self._names.fresh(f"{stem}_{purpose}")

    def add(self, head: Atom, body: Iterable[Literal]) -> None:
        self.made += filter(None, [self._finished(head, body)])

    def define(
        self, purpose: str, cases: Sequence[tuple[Sequence[Term], Iterable[Literal]]]
    ) -> str:
        """A predicate with a rule for each case, unless the query has that predicate already."""
        made = (self._finished(Atom("", tuple(head)), body) for head, body in cases)
        key = _without_special_cases([rule for rule in made if rule])
        if key not in self._shared or not key:
            name = self._shared[key] = self.predicate(purpose)
            self.made += (replace(rule, head=Atom(name, rule.head.arguments)) for rule in key)
        return self._shared[key]

    def closure(self, step: str) -> str:
        """A predicate for one or more steps."""
        if step not in self._shared:
            name = self._shared[step] = self.predicate("steps")
            a, b, c = map(Variable, ("Start", "Middle", "End"))
            self.add(Atom(name, (a, c)), [Atom(step, (a, c))])
            self.add(Atom(name, (a, c)), [Atom(name, (a, b)), Atom(step, (b, c))])
        return self._shared[step]

    def node(self, scope: Scope, term: Term) -> Atom:
        return Atom(f"{NODE}'{scope.graph.predicate}", (*scope.graph.arguments, term))

    def store(self, bodies: Sequence[Body], names: Sequence[str], scope: Scope) -> Body:
        """One body for all these solutions, of which it keeps the variables with these names."""
        names = [name for name in names if any(name in body.bindings for body in bodies)]
        counts = {x for x in names if all(x in body.counts for body in bodies)}
        outer = set(variables(*scope.context))
        used = (
            v for b in bodies for v in variables(*b.literals, *b.bindings.values()) if v in outer
        )
        carried = list(dict.fromkeys(used))
        cases = []
        for number, body in enumerate(bodies):
            row = [body.bindings[x] if x in counts else body.term(x) for x in names]
            row += [identity(number, body, outer)] if scope.bag else []
            cases.append(([*carried, *row], (*(scope.context if carried else ()), *body.literals)))
        bindings: dict[str, Term] = {name: self.variable(name) for name in names}
        extra = [self.variable("solution")] if scope.bag else []
        atom = Atom(self.define("row", cases), (*carried, *bindings.values(), *extra))
        maybe = (x for x in names if any(x in b.maybe or x not in b.bindings for b in bodies))
        stated = (x for x in names if all(x in b.stated or x not in b.bindings for b in bodies))
        return Body((atom,), bindings, frozenset(maybe), frozenset(counts), frozenset(stated))

    def absent(
        self, cases: Iterable[Sequence[Literal]], context: Sequence[Literal]
    ) -> list[Literal]:
        """Literals that hold where none of the cases does."""
        return [Not(self.present([case], context)) for case in cases]

    def present(self, cases: Sequence[Sequence[Literal]], context: Sequence[Literal]) -> Atom:
        """An atom that holds, once, where any of the cases does."""
        outer = set(variables(*context))
        simple = [_without_needless_nodes(simplify(case, outer)[0]) for case in cases]
        shared = [v for v in variables(*itertools.chain(*simple)) if v in outer]
        match simple:
            case [[Atom() as only]] if (
                outer.issuperset(variables(only)) and "'" not in only.predicate
            ):
                return only
        bodies = (case if _stands_alone(case, shared) else (*context, *case) for case in simple)
        return Atom(self.define("match", [(shared, body) for body in bodies]), tuple(shared))

    def _finished(self, head: Atom, body: Iterable[Literal]) -> Rule | None:
        literals, values = simplify(body, set())
        if any(_is_false(literal) for literal in literals):
            return None
        kept = (self._defined(literal) for literal in _without_needless_nodes(literals))
        return _readable(Rule(substitute(head, values), tuple(kept), self.origin))

    def _defined(self, literal: Literal) -> Literal:
        if not isinstance(literal, Atom) or (graph := _graph_of_node(literal)) is None:
            return literal
        s, p, o = TRIPLE
        triple = Scope(graph, {}).triple(s, p, o)
        return Atom(self.define("node", [([s], [triple]), ([o], [triple])]), literal.arguments[-1:])


def identity(number: int, body: Body, outer: Set[Variable] = frozenset()) -> Term:
    """A term that differs between any two solutions of the numbered bodies."""
    own = (v for v in variables(*positive(body.literals)) if v not in outer)
    return Compound("", (Number(number), *own))


def simplify(
    body: Iterable[Literal], kept: Set[Variable]
) -> tuple[list[Literal], dict[Variable, Term]]:
    """Put equals for equals, but not for the `kept` variables. Also gives the replacements."""
    literals: list[Literal] = list(body)
    values: dict[Variable, Term] = {}
    while step := next(_replacements(literals, kept), None):
        literals = [substitute(literal, step) for literal in literals]
        values = {old: substitute(new, step) for old, new in values.items()} | step
    return [x for x in dict.fromkeys(literals) if not _is_false(_opposite(x))], values


def _replacements(
    literals: Sequence[Literal], kept: Set[Variable]
) -> Iterator[dict[Variable, Term]]:
    for test in literals:
        if isinstance(test, Comparison) and test.operator == "=" and test.left != test.right:
            for old, new in ((test.left, test.right), (test.right, test.left)):
                if (
                    isinstance(old, Variable)
                    and old not in kept
                    and isinstance(new, Variable | Rdf | Tag)
                ):
                    yield {old: new}


def _opposite(literal: Literal) -> Literal:
    if isinstance(literal, Comparison) and literal.operator in ("=", "!="):
        return replace(literal, operator="=" if literal.operator == "!=" else "!=")
    return literal


def _is_false(literal: Literal) -> bool:
    if not isinstance(literal, Comparison) or literal.operator not in ("=", "!="):
        return False
    if literal.left == literal.right:
        return literal.operator == "!="
    constants = isinstance(literal.left, Rdf | Tag) and isinstance(literal.right, Rdf | Tag)
    return constants and literal.operator == "="


def _graph_of_node(atom: Atom) -> Atom | None:
    kind, _, predicate = atom.predicate.partition("'")
    return Atom(predicate, atom.arguments[:-1]) if kind == NODE and predicate else None


def _without_needless_nodes(literals: Sequence[Literal]) -> list[Literal]:
    """A term that a triple pattern matches is in that graph."""
    known = {
        (Atom(atom.predicate, atom.arguments[:-3]), term)
        for atom in positive(literals)
        for term in atom.arguments[-3::2]
    }
    return [
        x
        for x in literals
        if not isinstance(x, Atom) or (_graph_of_node(x), *x.arguments[-1:]) not in known
    ]


def _stands_alone(literals: Sequence[Literal], shared: Sequence[Variable]) -> bool:
    """Whether a helper is safe, and likely to be small, without the pattern around it."""
    bound: set[Variable] = set()
    if len(take_ready(literals, bound)) < len(literals) or not bound.issuperset(shared):
        return False
    groups: list[set[Variable]] = []
    for own in (set(variables(atom)) for atom in positive(literals)):
        groups = [g for g in groups if g.isdisjoint(own)] + [
            own.union(*(g for g in groups if g & own))
        ]
    return len(positive(literals)) <= 1 or (len(groups) == 1 and len(shared) <= 2)


def _without_special_cases(rules: Sequence[Rule]) -> tuple[Rule, ...]:
    """A rule that only demands more than another adds nothing, as an OPTIONAL adds no group."""
    general = [(rule.head, set(rule.body)) for rule in rules if not has_aggregate(rule)]
    return tuple(
        rule
        for rule in rules
        if not any(head == rule.head and body < set(rule.body) for head, body in general)
    )


def _readable(rule: Rule) -> Rule:
    """Variables lose the numbers that kept them apart, as far as they can."""
    names = Names(())
    used = variables(rule.head, *rule.body)
    return substitute_rule(rule, {v: Variable(names.fresh(v.name.partition("'")[0])) for v in used})
