"""Plan a program for the facts at hand, run it, and collect its answer."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

import numpy as np

from coins_translator.dependencies import stages
from coins_translator.errors import RuleError
from coins_translator.language import (
    Atom,
    Compound,
    Rdf,
    Rule,
    Tag,
    Term,
    columns,
    variables,
    with_body,
)
from coins_translator.passes import PASSES, Pass, plan
from coins_translator.program import Program
from coins_translator.rewriting import rename_predicates
from coins_translator.shortcuts import shortened

from ..errors import ProfileError
from ..messages import Message, sentences
from ..rdf.dataset import Terms
from ..runtime.clock import Clock
from .answers import Answer, Column, Part
from .backends import DEFAULT_BACKEND, backend_named
from .calls import Calls
from .facts import Facts
from .signature import FINE_SPLIT_COLUMNS, SPLIT_COLUMNS

MOST_NAMED = 19


class NotStratifiedError(ProfileError):
    """Something depends on its own absence or its own count."""


def solve(
    rules: Sequence[Rule],
    outputs: Mapping[str, int],
    facts: Facts,
    clock: Clock,
    passes: Sequence[Pass] = PASSES,
    calls: Calls | None = None,
    backend: str = DEFAULT_BACKEND,
) -> Answer:
    chosen = backend_named(backend)
    passes = [step for step in passes if step not in chosen.NEEDLESS_PASSES]
    with clock.phase("translate", "planning"):
        shown = {name: Atom(name, columns(arity)) for name, arity in outputs.items()}
        program, ordered = _planned(Program(tuple(rules), facts.inputs, shown), facts, passes)

    evaluator = chosen.evaluator(calls or Calls(facts.terms), clock)
    with clock.phase("ground", "loading facts") as step:
        for name, _, table in facts.tables(program.inputs, program):
            evaluator.load(name, table)
        step.atoms = evaluator.size
    aliases: dict[str, str] = {}
    for stage in shortened(ordered, program, evaluator.is_empty, aliases, evaluator.forget):
        with clock.phase("ground", f"applying {_describe(stage, program.guards)}") as step:
            before = evaluator.size
            step.remark = evaluator.run(stage)
            step.atoms = evaluator.size - before

    with clock.phase("decode", "reading the answer") as step:
        parts: dict[str, list[Part]] = {name: [] for name in outputs}
        for name, atom in program.outputs.items():
            for size, found in evaluator.atoms(aliases.get(name, name), len(variables(atom))):
                step.atoms += size
                free = iter(found)
                whole = [_column(term, free, size, facts.terms) for term in atom.arguments]
                parts[atom.predicate].append(Part(size, whole))
    evaluator.close()
    return Answer(outputs, parts)


def _planned(
    program: Program, facts: Facts, passes: Sequence[Pass]
) -> tuple[Program, list[list[Rule]]]:
    """Telling triples apart by their object too costs more, so it is done only to find strata."""
    for split in (SPLIT_COLUMNS, FINE_SPLIT_COLUMNS):
        planned = plan(replace(program, split_columns=split), facts, passes)
        planned = _loading_once(planned, facts)
        try:
            return planned, stages(planned.rules)
        except RuleError as error:
            refusal = str(error)
    raise NotStratifiedError(sentences(refusal, Message("semantics.hint")))


def _loading_once(program: Program, facts: Facts) -> Program:
    """A file that is its own library would otherwise be loaded as both."""
    taken = {*program.outputs, *(rule.head.predicate for rule in program.rules)}
    if not (same := facts.copies({k: v for k, v in program.inputs.items() if k not in taken})):
        return program
    renamed = (rename_predicates(rule, same) for rule in program.rules)
    inputs = {name: slices for name, slices in program.inputs.items() if name not in same}
    return replace(program, rules=tuple(with_body(x, x.body) for x in renamed), inputs=inputs)


def _describe(stage: Sequence[Rule], guards: Set[str]) -> str:
    """The rules that a stage was made from: by name, or else by place."""
    origins = [rule.origin for rule in stage if rule.head.predicate not in guards]
    origins = origins or [rule.origin for rule in stage]
    names = [origin.name for origin in origins if origin.name] or map(str, origins)
    first, *others = dict.fromkeys(names)
    more = f" and {len(others) - MOST_NAMED} more" if others[MOST_NAMED:] else ""
    return ", ".join([first, *others[:MOST_NAMED]]) + more


def _column(term: Term, free: Iterator[Column], size: int, terms: Terms) -> Column:
    """The values of an argument, which the passes may have fixed or taken apart."""
    if isinstance(term, Compound):
        return [term.name, *(_column(part, free, size, terms) for part in term.arguments)]
    if isinstance(term, Rdf):
        return np.full(size, terms[term.text], np.int32)
    return term.name if isinstance(term, Tag) else next(free)
