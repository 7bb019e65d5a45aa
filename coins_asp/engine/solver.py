"""Plan a program for the facts at hand, run it, and collect its answer."""

from collections.abc import Mapping, Sequence
from typing import Any

from coins_translator.dependencies import stages
from coins_translator.errors import RuleError
from coins_translator.language import Atom, Rdf, Rule, Tag, columns, variables
from coins_translator.passes import PASSES, Pass, plan
from coins_translator.printer import print_rule
from coins_translator.program import Program

from ..errors import ProfileError
from ..reading.dataset import Terms
from .clock import Clock
from .facts import Facts
from .grounder import Grounder
from .signature import SPLIT_COLUMNS

Answer = dict[str, list[Sequence[Any]]]
"""The arguments of each atom: ids and numbers, tags, and lists `[name, *arguments]`."""


def solve(
    rules: Sequence[Rule],
    outputs: Mapping[str, int],
    facts: Facts,
    clock: Clock,
    passes: Sequence[Pass] = PASSES,
) -> Answer:
    with clock.phase("translate", "planning"):
        shown = {name: Atom(name, columns(arity)) for name, arity in outputs.items()}
        program = plan(Program(tuple(rules), facts.inputs, shown, SPLIT_COLUMNS), facts, passes)
        try:
            ordered = stages(program.rules)
        except RuleError as error:
            raise ProfileError(str(error)) from None

    grounder = Grounder(facts.terms)
    with clock.phase("ground", "loading facts"):
        for name, arity, rows in facts.tables(program.inputs):
            grounder.load(name, arity, rows)
    for stage in ordered:
        with clock.phase("ground", f"applying {_describe(stage)}"):
            grounder.ground(print_rule(rule, facts.terms.__getitem__) for rule in stage)

    with clock.phase("decode", "reading the answer"):
        answer: Answer = {name: [] for name in outputs}
        places = {
            name: (answer[atom.predicate], _fixed_arguments(atom, facts.terms))
            for name, atom in program.outputs.items()
        }
        arities = {name: len(variables(atom)) for name, atom in program.outputs.items()}
        for found in grounder.answer_set(arities):
            name, *arguments = [found] if isinstance(found, str) else found
            rows_of_predicate, fixed = places[name]
            for position, value in fixed:
                arguments.insert(position, value)
            rows_of_predicate.append(arguments)
    return answer


def _describe(stage: Sequence[Rule]) -> str:
    """The rules that a stage was made from: by name, or else by place."""
    origins = [rule.origin for rule in stage]
    names = [origin.name for origin in origins if origin.name] or map(str, origins)
    return ", ".join(dict.fromkeys(names))


def _fixed_arguments(output: Atom, terms: Terms) -> list[tuple[int, int | str]]:
    """The arguments that splitting moved into a predicate's name."""
    return [
        (position, terms[term.text] if isinstance(term, Rdf) else term.name)
        for position, term in enumerate(output.arguments)
        if isinstance(term, Rdf | Tag)
    ]
