"""Plan a program, let clingo ground and solve it, and read the answer set."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import clingo

from coins_translator import ntriples
from coins_translator.dependencies import stages
from coins_translator.errors import RuleError
from coins_translator.language import Atom, Rdf, Rule, Tag, Variable, columns
from coins_translator.passes import PASSES, Pass, plan
from coins_translator.printer import print_rule
from coins_translator.program import Program

from ..errors import ProfileError
from ..reading.dataset import FIRST_ID, Terms
from . import values
from .clock import Clock
from .facts import Facts, Value
from .signature import SPLIT_COLUMNS

Answer = dict[str, list[Sequence[Any]]]
"""The arguments of each atom: ids and numbers, tags, and lists `[name, *arguments]`."""

_BATCH = 100_000
_BARE_NAME = re.compile(r"-?[a-z_#][\w']*+(?!\()")
_OPENING = re.compile(r"(-?[a-z_][\w']*)?\(")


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

    grounder = _Grounder(facts.terms)
    with clock.phase("ground", "loading facts"):
        for name, arity, rows in facts.tables(program.inputs):
            grounder.load(name, arity, rows)
    for stage in ordered:
        names = list(dict.fromkeys(rule.origin.name or rule.head.predicate for rule in stage))
        with clock.phase("ground", f"applying {', '.join(names)}"):
            grounder.ground(print_rule(rule, facts.terms.__getitem__) for rule in stage)

    with clock.phase("decode", "reading the answer"):
        answer: Answer = {name: [] for name in outputs}
        readers = {name: _reader(atom, facts.terms) for name, atom in program.outputs.items()}
        arities = {
            name: sum(isinstance(term, Variable) for term in atom.arguments)
            for name, atom in program.outputs.items()
        }
        for found in grounder.answer_set(arities):
            name, *arguments = [found] if isinstance(found, str) else found
            answer[program.outputs[name].predicate].append(readers[name](arguments))
    return answer


def _reader(output: Atom, terms: Terms) -> Callable[[list[Any]], list[Any]]:
    """Puts back the arguments that splitting moved into a predicate's name."""
    fixed = [
        (position, terms[term.text] if isinstance(term, Rdf) else term.name)
        for position, term in enumerate(output.arguments)
        if isinstance(term, Rdf | Tag)
    ]

    def read(arguments: list[Any]) -> list[Any]:
        for position, value in fixed:
            arguments.insert(position, value)
        return arguments

    return read


class _Grounder:
    """Grounds a stratified program piece by piece. Its other methods are the `@` functions."""

    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._control = clingo.Control(["--warn=none"])
        self._parts = 0
        self._batch: list[clingo.Symbol] = []

    def ground(self, statements: Iterable[str]) -> None:
        self._parts += 1
        part = f"part{self._parts}"
        self._control.add(part, [], "\n".join(statements))
        self._control.ground([(part, [])], context=self)

    def load(self, name: str, arity: int, rows: Iterator[tuple[Value, ...]]) -> None:
        """One term that holds many rows parses three times as fast as the same rows as facts."""
        row = f"({'%s,' * arity})"
        pattern = row % tuple(variable.name for variable in columns(arity))
        head = f"{name}{pattern.replace(',)', ')')}"
        if arity == 1:
            row, pattern = "%s", pattern[1:-2]
        while batch := ",".join(map(row.__mod__, islice(rows, _BATCH))):
            self._batch = clingo.parse_term(f"({batch},)").arguments
            self.ground([f"{head} :- {pattern} = @batch()."])

    def answer_set(self, arities: Mapping[str, int]) -> Iterator[Any]:
        self.ground(["#show.", *(f"#show {name}/{arity}." for name, arity in arities.items())])
        with self._control.solve(yield_=True) as answers:
            symbols = iter(next(iter(answers)).symbols(shown=True))
        while batch := list(islice(symbols, _BATCH)):
            text = _BARE_NAME.sub(r'"\g<0>"', str(clingo.Tuple_(batch)))
            yield from json.loads(_OPENING.sub(r'["\1",', text).replace(",)", "]").replace(")", "]"))[1:]

    def batch(self) -> list[clingo.Symbol]:
        return self._batch

    def compare(self, *symbols: clingo.Symbol) -> list[clingo.Symbol]:
        if any(symbol.type != clingo.SymbolType.Number for symbol in symbols):
            return []
        order = values.compare(*(decode_number(symbol.number, self._terms) for symbol in symbols))
        return [] if order is None else [clingo.Number(order)]


def decode_number(number: int, terms: Terms) -> str:
    """The term with this id, or else the number as an xsd:integer."""
    is_id = 0 <= number - FIRST_ID < len(terms.texts)
    return terms.texts[number - FIRST_ID] if is_id else ntriples.integer(number)
