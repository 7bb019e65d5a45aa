"""Vacuity detection: of a rule that no graph within the bound fires, agreement says little."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import clingo

from coins_translator import ntriples
from coins_translator.language import Atom, Not, Rdf, Rule, Tag

from ...runtime.clock import Clock
from .programs import Program, checks_of, is_inference
from .refuting import MOST_CONFLICTS
from .search import Search
from .space import GRAPHS


def idle_checks(
    clock: Clock, search: Search, number: int, checks: Collection[str] | None
) -> list[str]:
    program = search.programs()[number].giving("violation", checks=checks)
    names = [name for name in checks_of(program.profile) if not checks or name in checks]
    clock.announce("looking for checks that never fire")
    return _idle(search, program, names, f"fired(Check) :- {program.side}_violation(Check, _, _).")


def idle_rules(clock: Clock, search: Search, number: int) -> list[str]:
    """The inference rules that never give a triple that is not stated."""
    program = search.programs()[number].giving("triple")
    inferring = [rule for rule in program.rules if is_inference(rule) and rule.origin.name]
    clock.announce("looking for rules that never fire")
    names = list(dict.fromkeys(rule.origin.name or "" for rule in inferring))
    return _idle(search, program, names, "", [_firing(program.own(rule)) for rule in inferring])


def _firing(rule: Rule) -> Rule:
    head = Atom("fired", (Rdf(ntriples.literal(rule.origin.name or "")),))
    is_new = (Not(Atom("stated", (Tag(graph), *rule.head.arguments[1:]))) for graph in GRAPHS)
    return replace(rule, head=head, body=(*rule.body, *is_new))


def _idle(
    search: Search, program: Program, names: Sequence[str], text: str, more: Sequence[Rule] = ()
) -> list[str]:
    """One is listed only if the solver shows, without much effort, that it cannot fire."""
    chooser = search.chooser
    question = chooser.ground([program], f"{text}\nmost({search.space.bound.triples}).", more)
    literals = {
        ntriples.plain_text(chooser.terms.text(atom.symbol.arguments[0].number)): atom.literal
        for atom in question.control.symbolic_atoms.by_signature("fired", 1)
        if atom.symbol.arguments[0].type == clingo.SymbolType.Number
    }
    return [
        name
        for name in names
        if not literals.get(name)
        or question.is_unsatisfiable([literals[name]], MOST_CONFLICTS // 10)
    ]
