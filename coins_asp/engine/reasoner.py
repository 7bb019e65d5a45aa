"""Evaluating a program on one dataset."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Protocol

from coins_translator.language import Atom, Rule, Tag, atoms, columns
from coins_translator.passes.parameterise import parameterise
from coins_translator.rewriting import rename_predicates
from coins_translator.translation import Rounds, Translation

from ..rdf.dataset import Dataset, Document
from ..runtime.clock import Clock
from .answers import Answer
from .calls import Calls
from .facts import Facts
from .solver import NotStratifiedError, solve

_RESULT = "result'"


class Translatable(Protocol):
    """Whatever gives a program for a dataset, as a profile does."""

    @property
    def backend(self) -> str: ...

    def translate(self, dataset: Dataset) -> Translation: ...


class Reasoner:
    """Evaluates a program on one dataset, as far as each question needs."""

    def __init__(self, clock: Clock, dataset: Dataset, rules: Translatable) -> None:
        """Bundles that must run round by round are run now; their triples become facts."""
        self._clock, self._program = clock, rules.translate(dataset)
        self._backend = rules.backend
        self.dataset = replace(dataset, others=dict(dataset.others))
        self.calls = Calls(dataset.terms)
        self.history: list[tuple[Sequence[Rule], dict[str, Document]]] = []
        """Each time that a query of such a bundle added triples: its rules, and those by graph."""
        self.rounds_taken = [self._run_rounds(rounds) for rounds in self._program.rounds]

    def ask(self, outputs: Mapping[str, int], more: Iterable[Rule] = ()) -> Answer:
        """The atoms of some predicates, of the program's rules or of these further ones."""
        rules = (*self._program.rules, *more)
        with self._clock.phase("translate", "merging the rules that are alike"):
            merged = parameterise(rules)
        if merged is not rules:
            with suppress(NotStratifiedError):
                return self._evaluate(merged, outputs)
        return self._evaluate(rules, outputs)

    def _evaluate(self, rules: Sequence[Rule], outputs: Mapping[str, int]) -> Answer:
        terms = self.dataset.terms
        while True:
            facts = self.facts(rules, outputs)
            known = len(terms.texts)
            answer = solve(
                rules, outputs, facts, self._clock, calls=self.calls, backend=self._backend
            )
            # A term that a rule computes has no facts about it until the next run.
            if not self._program.computes_terms or len(terms.texts) == known:
                return answer

    def facts(self, rules: Sequence[Rule], outputs: Iterable[str]) -> Facts:
        with self._clock.phase("translate", "sorting the facts"):
            everything = self._program.computes_terms
            return Facts(self.dataset, rules, outputs, describes_all_terms=everything)

    def _run_rounds(self, rounds: Rounds) -> int:
        terms = self.dataset.terms
        rules = list(chain(*rounds.steps))
        used = (x for rule in rules for x in (rule.head, *atoms(rule.body)))
        graphs = dict.fromkeys(atom.arguments[0] for atom in used if atom.predicate == "triple")
        rows = [(graph, *columns(3)) for graph in graphs]
        copies = [Rule(Atom(_RESULT, x), (Atom("triple", x),), rules[0].origin) for x in rows]
        known: dict[str, set[tuple[int, ...]]] = {
            x.name: set() for x in graphs if isinstance(x, Tag)
        }
        scratch = Dataset(terms)

        def add(answer: Answer, dataset: Dataset | None = None) -> dict[str, Document]:
            new: dict[str, list[int]] = {}
            for graph, *triple in zip(*answer[_RESULT], strict=True):
                if tuple(triple) not in known[graph]:
                    known[graph].add(tuple(triple))
                    new.setdefault(graph, []).extend(triple)
            for graph, flat in new.items():
                document = Document(graph, terms, flat, {})
                for target in filter(None, (scratch, dataset)):
                    target.others[graph] = [*target.others.get(graph, ()), document]
            return {graph: scratch.others[graph][-1] for graph in new}

        add(self.ask({_RESULT: 4}, copies))
        steps = [[_once(rule) for rule in step] for step in rounds.steps]
        applied = idle = 0
        while idle < len(steps):
            step = steps[applied % len(steps)]
            self._clock.within = f"{step[0].origin.name} (round {applied // len(steps) + 1})"
            facts = Facts(scratch, step, [_RESULT])
            answer = solve(
                step, {_RESULT: 4}, facts, self._clock, calls=self.calls, backend=self._backend
            )
            if added := add(answer, self.dataset):
                self.history.append((rounds.steps[applied % len(steps)], added))
            idle = 0 if added else idle + 1
            applied += 1
        self._clock.within = None
        return -((idle - applied) // len(steps))


def _once(rule: Rule) -> Rule:
    """The rule reading the graphs as they are, and not its own conclusions."""
    head = Atom(_RESULT, rule.head.arguments) if rule.head.predicate == "triple" else rule.head
    return rename_predicates(replace(rule, head=head), {"triple": "stated"})
