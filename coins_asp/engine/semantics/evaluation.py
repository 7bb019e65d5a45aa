"""The evaluation of a program under a semantics: the stratified bottom as ever, then the top."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace
from typing import Any, Protocol

import clingo

from coins_translator.dependencies import dependency_graph, reachable, stages
from coins_translator.errors import RuleError
from coins_translator.language import Atom, Rule, columns
from coins_translator.passes import plan
from coins_translator.passes.prune import prune
from coins_translator.passes.specialise import specialise
from coins_translator.program import Program
from coins_translator.semantics.printing import print_rules
from coins_translator.semantics.splitting import split

from ...errors import ProfileError
from ...messages import Message
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from ..answers import Answer, read_parts
from ..calls import Calls
from ..facts import Facts
from ..signature import FINE_SPLIT_COLUMNS, SPLIT_COLUMNS
from . import BRAVE, WELL_FOUNDED, NoModelError, Semantics
from .blame import blame, broken, instances
from .ground import Ground, GroundAtom
from .well_founded import well_founded
from .writing import Writer

Symbols = list[clingo.Symbol]


class Stratified(Protocol):
    """What evaluates stratified rules on a dataset, as a reasoner does."""

    dataset: Dataset
    calls: Calls

    def evaluate(self, rules: Sequence[Rule], outputs: Mapping[str, int]) -> Answer: ...

    def facts(self, rules: Sequence[Rule], outputs: Iterable[str]) -> Facts: ...


class Evaluation:
    """One question to a program. It is answered once: by `answer`, or by `models`."""

    def __init__(
        self,
        clock: Clock,
        below: Stratified,
        rules: Sequence[Rule],
        outputs: Mapping[str, int],
        semantics: Semantics,
    ) -> None:
        self._clock, self._below, self._rules = clock, below, rules
        self._outputs, self._semantics = outputs, semantics
        self.split = split(rules, outputs, self._is_stratified, semantics.shown)
        self._closed = {name: n for name, n in outputs.items() if name not in self.split.open}
        self.writer = Writer(below.dataset, semantics.shown)

    def answer(self) -> Answer:
        """The atoms that count. Under the well-founded semantics, also those that are undefined."""
        if not self.split.top:
            return self._below.evaluate(self.split.bottom, self._outputs)
        closed, ground, atoms = self._ground()
        literals = [x.literal for x in atoms if not x.is_fact]
        undefined: Set[int] = set()
        with self._clock.phase("ground", f"searching under the {self._semantics.name} semantics"):
            if self._semantics.name == WELL_FOUNDED:
                true, undefined = self._well_founded(ground)
            elif self._semantics.reasoning == BRAVE:
                never = self._in_all_models(ground, [-x for x in literals])
                true = {x for x in literals if -x not in never}
            else:
                true = self._in_all_models(ground, literals)
        parts = self.as_answer(x.symbol for x in atoms if x.is_fact or x.literal in true).parts
        unknown = self.as_answer(x.symbol for x in atoms if x.literal in undefined)
        return Answer(self._outputs, {**closed.parts, **parts}, unknown if unknown.parts else None)

    def models(self) -> tuple[Answer, Symbols, Symbols, Iterator[Symbols]]:
        """The bottom's answer; of the top, what all models have, what is undefined, and the rest
        of each model."""
        closed, ground, atoms = self._ground()
        free = {x.literal: x.symbol for x in atoms if not x.is_fact}
        undefined: Set[int] = set()
        each: Iterator[Symbols] = iter([[]])
        if self._semantics.name == WELL_FOUNDED:
            true, undefined = self._well_founded(ground)
        else:
            true = self._in_all_models(ground, list(free))
            differing = [x for x in free if x not in true]
            each = ([free[x] for x in model] for model in ground.models(differing))
        common = [x.symbol for x in atoms if x.is_fact or x.literal in true]
        return closed, common, [free[x] for x in free if x in undefined], each

    def as_answer(self, symbols: Iterable[clingo.Symbol]) -> Answer:
        rows = defaultdict(list)
        for text in map(str, symbols):
            name, _, rest = text.partition("(")
            rows[name].append(f"({rest or ')'}")
        return Answer(self._outputs, {name: read_parts(own) for name, own in rows.items()})

    def _is_stratified(self, cycle: Set[str]) -> bool:
        """Only those passes run that keep every cycle which can fire."""
        read = reachable(dependency_graph(self._rules), cycle)
        rules = tuple(x for x in self._rules if x.head.predicate in read)
        heads = (rule.head for rule in rules if rule.head.predicate in cycle)
        shown = {x.predicate: Atom(x.predicate, columns(len(x.arguments))) for x in heads}
        facts = self._below.facts(rules, shown)
        for apart in (SPLIT_COLUMNS, FINE_SPLIT_COLUMNS):
            try:
                stages(
                    plan(
                        Program(rules, facts.inputs, shown, apart), facts, (prune, specialise)
                    ).rules
                )
            except RuleError:
                continue
            return True
        return False

    def _ground(self) -> tuple[Answer, Ground, list[GroundAtom]]:
        terms, parts = self._below.dataset.terms, self.split
        rules = list(print_rules(parts.top, terms.__getitem__))
        while True:
            answer = self._below.evaluate(parts.bottom, {**self._closed, **parts.facts})
            known = len(terms)
            with self._clock.phase("ground", "grounding what is not stratified") as step:
                self._text = "\n".join([*_as_facts(answer, parts.facts), *rules])
                is_partial = self._semantics.name == WELL_FOUNDED
                ground = Ground(self._text, self._below.calls, keeps_rules=is_partial)
                step.atoms = ground.size
            # A term that a rule computes has no facts about it until the next run.
            if len(terms) == known:
                break
        asked = ((name, n) for name, n in self._outputs.items() if name in parts.open)
        closed = {name: answer.parts.get(name, []) for name in self._closed}
        return replace(answer, parts=closed), ground, [x for y in asked for x in ground.atoms(*y)]

    def _constraints(self) -> Iterator[Rule]:
        return (rule for rule in self.split.top if rule.origin.role == "constraint")

    def _in_all_models(self, ground: Ground, literals: Sequence[int]) -> set[int]:
        ground.forbid([atom.literal for _, atom in instances(ground, self._constraints())])
        if (found := ground.in_all_models(literals)) is not None:
            return found
        self._clock.announce("finding out why there is no model")
        again = Ground(self._text, self._below.calls, keeps_rules=True)
        raise self._no_model(blame(again, self.split.top, self.writer))

    def _well_founded(self, ground: Ground) -> tuple[set[int], set[int]]:
        if any(len(rule.head) > 1 and not rule.is_choice for rule in ground.rules):
            raise ProfileError(Message("semantics.nonmonotone"))
        true, undefined = well_founded(ground.rules)
        if found := [x for x in instances(ground, self._constraints()) if x[1].literal in true]:
            raise self._no_model(broken(found, self.writer))
        return true, undefined

    def _no_model(self, why: str) -> NoModelError:
        name = Message(f"semantics.names.{self._semantics.name}")
        return NoModelError(Message("semantics.no-model", semantics=name, why=why))


def _as_facts(answer: Answer, predicates: Iterable[str]) -> Iterator[str]:
    for name in predicates:
        for part in answer.parts.get(name, ()):
            rows = zip(*(map(_written, part.values(x)) for x in part.columns), strict=True)
            yield from (
                (f"{name}({','.join(row)})." for row in rows) if part.columns else [f"{name}."]
            )


def _written(value: Any) -> str:
    if not isinstance(value, list):
        return str(value)
    name, *arguments = value
    is_single = len(arguments) == 1 and name in ("", "-")
    return f"{name}({','.join(map(_written, arguments))}{',' * is_single})"
