"""Predicate specialisation: split predicates by the constants that select from them.

Before:  triple(G, X, "rdf:type", D) :- triple(G, X, "rdf:type", C), sub(C, D).
After:   triple_model_type(X, D) :- triple_model_type(X, C), sub(C, D).   (and so for each graph)

A value that no rule names stays an argument: triple_model(X, P, Y) holds all the other triples.
Abstract interpretation says which copies of a rule are needed, and which facts. So the subclass
hierarchy is recursive with the data only if this data really has a subproperty of rdfs:subClassOf.
"""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from ..language import (
    Aggregate,
    Atom,
    Comparison,
    Constant,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    columns,
    positive,
)
from ..program import Data, Program, Slice
from ..rewriting import map_atoms, rename_predicates, substitute_rule
from ..safety import global_variables
from .abstract_interpretation import ANY, OTHER, AbstractModel, TooFineError, interpret
from .prune import prune

MOST_GUESSES = 2_000
"""Copies of rules for values that cannot be followed. Two or more of those multiply."""

Column = tuple[str, int]
Key = tuple[Constant | None, ...]


def specialise(program: Program, _: Data) -> Program:
    program = _separate_loads(program)
    return interpret(program, partial(_specialised, program))


def _specialised(program: Program, model: AbstractModel) -> Program:
    specialiser = _Specialiser(program, model)
    rules = [copy for rule in program.rules for copy in specialiser.copies(rule)]

    inputs: dict[str, list[Slice]] = {}
    for name, slices in program.inputs.items():
        for piece in slices:
            if specialiser.model.needs(name, piece):
                key = specialiser.key(name, piece.pattern)
                kept = tuple(c for c, fixed in zip(piece.columns, key, strict=True) if not fixed)
                inputs.setdefault(specialiser.name(name, key), []).append(
                    Slice(piece.partition, kept)
                )

    outputs = {
        name: _fix(program.outputs[predicate], key)
        for (predicate, key), name in specialiser.made.items()
        if predicate in program.outputs
    }
    return prune(Program(tuple(rules), {k: tuple(v) for k, v in inputs.items()}, outputs))


def _separate_loads(program: Program) -> Program:
    """Let a rule that only copies an input be its one reader, so that the copy can be skipped.

    The other readers get the input under a second name, and with it only the facts they need.
    """
    copies = {
        rule
        for rule in program.rules
        if [atom.arguments for atom in atoms(rule.body)] == [rule.head.arguments]
    }
    copied = {atom.predicate for rule in copies for atom in positive(rule.body)}
    names = program.names()
    second = {name: names.fresh(f"{name}_again") for name in program.inputs if name in copied}
    return replace(
        program,
        rules=tuple(r if r in copies else rename_predicates(r, second) for r in program.rules),
        inputs={**program.inputs, **{new: program.inputs[old] for old, new in second.items()}},
        split_columns=program.split_columns
        | {(second[name], column) for name, column in program.split_columns if name in second},
    )


def _fix(output: Atom, key: Key) -> Atom:
    fixed, free = iter(key), iter(columns(len(key)))
    arguments = (
        (next(fixed) or next(free)) if isinstance(term, Variable) else term
        for term in output.arguments
    )
    return Atom(output.predicate, tuple(arguments))


class _Specialiser:
    def __init__(self, program: Program, model: AbstractModel) -> None:
        self.model = model
        self.made: dict[tuple[str, Key], str] = {}
        self._names, self._guesses = program.names(), 0
        self._columns = _split_columns(program, self.model)
        named = {
            term
            for rule in program.rules
            for atom in (rule.head, *atoms(rule.body))
            for term in self._selectors(atom)
            if isinstance(term, Rdf)
        }
        self._selecting = {
            code: term
            for code, term in enumerate(self.model.terms)
            if term and (isinstance(term, Tag) or term in named)
        }
        self._constants: set[object] = set(self._selecting.values())
        self._split = cache(self._split_atom)

    def key(self, predicate: str, arguments: Sequence[Term | None]) -> Key:
        """For each argument, the constant that moves into the predicate's name, if one does."""
        return tuple(
            term
            if isinstance(term, Rdf | Tag)
            and (predicate, position) in self._columns
            and term in self._constants
            else None
            for position, term in enumerate(arguments)
        )

    def name(self, predicate: str, key: Key) -> str:
        if (predicate, key) not in self.made:
            words = [_word(term) for term in key if term]
            name = self._names.fresh("_".join([predicate, *words])) if words else predicate
            self.made[predicate, key] = name
        return self.made[predicate, key]

    def copies(self, rule: Rule) -> Iterator[Rule]:
        """One copy for each choice of constants that can lead to an output."""
        selectors = (term for a in (rule.head, *atoms(rule.body)) for term in self._selectors(a))
        chosen = [term for term in dict.fromkeys(selectors) if isinstance(term, Variable)]
        needed: set[tuple[int, ...]] = set()
        possible: list[set[int]] = [set() for _ in chosen]
        for row, matters in set(self.model.values(rule, chosen)):
            options = [self._options(code) for code in row]
            for seen, codes in zip(possible, options, strict=True):
                seen.update(codes)
            if matters or not rule.body:
                if row.count(ANY) > 1 and self.model.is_fine:
                    self._guesses += math.prod(map(len, options))
                    if self._guesses > MOST_GUESSES:
                        raise TooFineError
                needed.update(itertools.product(*options))

        narrowed = {term for atom in positive(rule.body) for term in self._selectors(atom)}
        for choice in sorted(needed):
            values = {v: self._selecting[c] for v, c in zip(chosen, choice, strict=True) if c}
            # A variable that stays must not take a value that has a copy of its own.
            guards = [
                Comparison(variable, "!=", self._selecting[code])
                for variable, seen in zip(chosen, possible, strict=True)
                if variable not in values and variable not in narrowed
                for code in sorted(seen - {OTHER})
            ]
            guarded = Rule(rule.head, (*rule.body, *guards), rule.origin)
            yield map_atoms(substitute_rule(guarded, values), self._split)

    def _options(self, code: int) -> list[int]:
        if code == ANY:
            return [OTHER, *self._selecting]
        return [code if code in self._selecting else OTHER]

    def _selectors(self, atom: Atom) -> list[Term]:
        return [t for i, t in enumerate(atom.arguments) if (atom.predicate, i) in self._columns]

    def _split_atom(self, atom: Atom) -> Atom:
        key = self.key(atom.predicate, atom.arguments)
        kept = (term for term, fixed in zip(atom.arguments, key, strict=True) if not fixed)
        return Atom(self.name(atom.predicate, key), tuple(kept))


def _split_columns(program: Program, model: AbstractModel) -> set[Column]:
    """The declared columns, those of tags, and copies of either that gain by it."""
    tags = {code for code, term in enumerate(model.terms) if isinstance(term, Tag)}
    found = set(program.split_columns if model.is_fine else ()) | {
        (predicate, position)
        for predicate, relation in model.relations.items()
        for position, column in enumerate(zip(*relation.rows, strict=True))
        if tags.issuperset(column)
    }
    read_by_constant = {
        (atom.predicate, position)
        for rule in program.rules
        for atom in atoms(rule.body)
        for position, term in enumerate(atom.arguments)
        if isinstance(term, Rdf)
    }
    copied = [
        ((atom.predicate, source), (rule.head.predicate, target))
        for rule in program.rules
        for target, term in enumerate(rule.head.arguments)
        if isinstance(term, Variable)
        if (rule.head.predicate, target) in read_by_constant or len(positive(rule.body)) == 1
        for atom in positive(rule.body)
        for source, other in enumerate(atom.arguments)
        if other == term
    ]
    while new := {target for source, target in copied if source in found} - found:
        found |= new
    return found.difference(*map(_aggregated_columns, program.rules))


def _aggregated_columns(rule: Rule) -> set[Column]:
    """The columns whose values an aggregate ranges over, all at once."""
    outer = global_variables(rule)
    return {
        (atom.predicate, position)
        for atom in atoms(literal for literal in rule.body if isinstance(literal, Aggregate))
        for position, term in enumerate(atom.arguments)
        if term not in outer
    }


def _word(term: Constant) -> str:
    text = term.name if isinstance(term, Tag) else re.split("[#/]", term.text)[-1]
    return re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_")
