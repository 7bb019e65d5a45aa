"""Closure sharing: compute a closure once for all subjects that start from the same facts.

Before:  type(X, D) :- type(X, C), step(C, D).
         h(X, Y) :- type(X, C), allows(C, P), value(X, P, Y).
After:   shared(G, D) :- shared(G, C), step(C, D).
         h(X, Y) :- alike(X, G), shared(G, C), allows(C, P), value(X, P, Y).

`alike` maps each subject to one that has the same facts, and `shared` starts from the facts of
those alone. Seventy thousand individuals with thirty types each become a few hundred. Whatever
other rules conclude about a subject goes into `own`, which has its own closure; the two together
are the original. A rule that reads them several times for one subject concludes for the group from
what is all shared, and for the subject from each other combination. A predicate that follows from a
shared one in the same way is shared too.
"""

import itertools
from collections.abc import Iterator, Set
from dataclasses import replace
from typing import NamedTuple

from ..dependencies import components, dependency_graph
from ..language import (
    Atom,
    Literal,
    Not,
    Origin,
    Rdf,
    Rule,
    Term,
    Variable,
    atoms,
    columns,
    has_aggregate,
    positive,
    walk,
    with_body,
)
from ..program import Data, Program
from ..rewriting import map_atoms, rename_predicates
from .prune import prune

MOST_READS = 4
"""Each read of a shared predicate doubles a rule. One with more reads gets the whole closure."""


def share_closures(program: Program, data: Data) -> Program:
    closures = {
        rule.head.predicate: rule.origin
        for rule in program.rules
        if _is_step(rule, rule.head.predicate)
    }
    for name, origin in closures.items():
        if name in program.inputs and (grouped := data.group(program.inputs[name])):
            program = _subjects_first(program, name)
            sharing = _Sharing(program, name, origin)
            inputs = {other: slices for other, slices in program.inputs.items() if other != name}
            inputs[sharing.alike], inputs[sharing.parts[name].shared] = grouped
            small = program.small.union(parts.shared for parts in sharing.parts.values())
            rules = tuple(sharing.rules())
            program = prune(replace(program, rules=rules, inputs=inputs, small=small))
    return program


def _subjects_first(program: Program, closure: str) -> Program:
    """Turn round the pairs that would follow from the closure, were their subject not second."""

    def turned(atom: Atom) -> Atom:
        return Atom(atom.predicate, atom.arguments[::-1])

    names = {
        rule.head.predicate
        for rule in program.rules
        if _is_step(replace(rule, head=turned(rule.head)), closure)
    } - {closure, *program.inputs, *program.outputs}
    rules = (
        map_atoms(x, lambda a: turned(a) if a.predicate in names else a) for x in program.rules
    )
    return replace(program, rules=tuple(rules)) if names else program


def _is_step(rule: Rule, source: str) -> bool:
    """Whether the rule is `h(X, _) :- source(X, _), ...`, with no other source and no other X."""
    return len(rule.head.arguments) == 2 and len(_subject_reads(rule, {source})) == 1


def _subject_reads(rule: Rule, sources: Set[str]) -> list[Atom]:
    """A rule's atoms of the sources, if each begins with the head's subject and no other has it.

    Such a rule concludes the same for all subjects that have the same in the sources.
    """
    read = [atom for atom in atoms(rule.body) if atom.predicate in sources]
    if not read or not rule.head.arguments or has_aggregate(rule) or len(read) > MOST_READS:
        return []
    subject = rule.head.arguments[0]
    if not isinstance(subject, Variable) or any(
        x not in rule.body or x.arguments[0] != subject for x in read
    ):
        return []
    mentions = sum(node == subject for node in walk(rule.head, *rule.body))
    return read if mentions == 1 + len(read) else []


def _followers(program: Program, closure: str) -> dict[str, int]:
    """The predicates to share, with their arities. In the closure's recursion, any may be."""
    cycle = next(x for x in components(dependency_graph(program.rules)) if closure in x)
    return {closure: 2} | {
        rule.head.predicate: len(rule.head.arguments)
        for rule in program.rules
        if rule.head.predicate not in program.inputs
        if _is_step(rule, closure)
        or (rule.head.predicate in cycle and _subject_reads(rule, {closure}))
    }


class _Parts(NamedTuple):
    shared: str
    own: str


class _Sharing:
    def __init__(self, program: Program, closure: str, origin: Origin) -> None:
        self._program, self._origin = program, origin
        self._names = names = program.names()
        self._arities = _followers(program, closure)
        self.parts = {
            name: _Parts(names.fresh(f"{name}_shared"), names.fresh(f"{name}_own"))
            for name in self._arities
        }
        self.alike, self._grouped = (names.fresh(f"{closure}_{x}") for x in ("alike", "grouped"))
        self._selections: dict[Atom, str] = {}
        self._selected: dict[str, Atom] = {}
        self._groups: dict[Term, Variable] = {}

    def rules(self) -> Iterator[Rule]:
        for rule in self._program.rules:
            if not (parts := self.parts.get(rule.head.predicate)):
                yield from self._reading(rule)
            elif read := _subject_reads(rule, self.parts.keys()):
                yield rename_predicates(rule, {k: x.shared for k, x in self.parts.items()})
                head = Atom(parts.own, rule.head.arguments)
                options = (self._holds(x) if x in read else [[x]] for x in rule.body)
                for choice in itertools.islice(itertools.product(*options), 1, None):
                    yield with_body(replace(rule, head=head), itertools.chain(*choice))
            else:
                yield from self._reading(replace(rule, head=Atom(parts.own, rule.head.arguments)))

        subject, _ = pair = columns(2)
        views = [(Atom(x, columns(n)), Atom(x, columns(n))) for x, n in self._arities.items()]
        views += [(Atom(name, (subject,)), source) for source, name in self._selections.items()]
        for head, source in views:
            yield from (Rule(head, tuple(body), self._origin) for body in self._holds(source))
        yield Rule(Atom(self._grouped, (subject,)), (Atom(self.alike, pair),), self._origin)

    def _reading(self, rule: Rule) -> Iterator[Rule]:
        options = [self._alternatives(literal) for literal in rule.body]
        if has_aggregate(rule) or sum(len(option) > 1 for option in options) > MOST_READS:
            yield rule
            return
        for choice in itertools.product(*options):
            body = list(itertools.chain(*choice))
            in_group = (x.arguments[:1] for x in positive(body) if x.predicate == self.alike)
            if not any(Not(Atom(self._grouped, subject)) in body for subject in in_group):
                yield with_body(rule, (new for old in body for new in self._by_group(old, body)))

    def _by_group(self, literal: Literal, body: list[Literal]) -> list[Literal]:
        """Where a subject's group is at hand, what it lacks is asked of that."""
        if isinstance(literal, Not) and (source := self._selected.get(literal.atom.predicate)):
            atom = Atom(source.predicate, (*literal.atom.arguments, *source.arguments[1:]))
            alike, shared, own = self._taken_apart(atom)
            if alike in body:
                return [Not(shared), Not(own)]
        return [literal]

    def _alternatives(self, literal: Literal) -> list[list[Literal]]:
        atom = literal.atom if isinstance(literal, Not) else literal
        if not isinstance(atom, Atom) or atom.predicate not in self.parts:
            return [[literal]]
        subject, *values = atom.arguments
        if values and all(isinstance(value, Rdf) for value in values):
            source = Atom(atom.predicate, (*columns(1), *values))
            if source not in self._selections:
                self._selections[source] = self._names.fresh(f"{atom.predicate}_is")
                self._selected[self._selections[source]] = source
            selected = Atom(self._selections[source], (subject,))
            return [[Not(selected) if isinstance(literal, Not) else selected]]
        if isinstance(literal, Not):
            return self._fails(atom) if isinstance(subject, Variable) else [[literal]]
        return self._holds(atom)

    def _holds(self, atom: Atom) -> list[list[Literal]]:
        alike, shared, own = self._taken_apart(atom)
        return [[alike, shared], [own]]

    def _fails(self, atom: Atom) -> list[list[Literal]]:
        alike, shared, own = self._taken_apart(atom)
        ungrouped = Not(Atom(self._grouped, atom.arguments[:1]))
        return [[alike, Not(shared), Not(own)], [ungrouped, Not(own)]]

    def _taken_apart(self, atom: Atom) -> tuple[Atom, Atom, Atom]:
        """A subject is in one group, so one variable serves all that a rule asks about it."""
        (subject, *values), parts = atom.arguments, self.parts[atom.predicate]
        fresh = Variable(f"_Group{len(self._groups)}_{self.alike}")
        group = self._groups.setdefault(subject, fresh)
        return (
            Atom(self.alike, (subject, group)),
            Atom(parts.shared, (group, *values)),
            Atom(parts.own, atom.arguments),
        )
