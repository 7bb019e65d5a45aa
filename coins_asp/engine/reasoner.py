"""Evaluating a program on one dataset."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import TYPE_CHECKING, Any, Protocol

from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.families import NO_TABLES, Tables, tabled
from coins_translator.language import Atom, Rule, atoms, columns
from coins_translator.passes.parameterise import parameterise
from coins_translator.rewriting import Names, rename_predicates
from coins_translator.translation import Rounds, Translation

from ..errors import LimitError, ProfileError
from ..messages import Message, at
from ..rdf.dataset import Dataset, Document, Pairs
from ..runtime.clock import Clock
from .answers import Answer
from .calls import Calls
from .computed_terms import COMPUTED, demands
from .defaults import (
    FIRING,
    Firings,
    defaults_of,
    may_close_cycle,
    settle,
    triples_of,
)
from .deltas import Step
from .facts import Facts
from .overflow import MOST, OVERFLOW, watching
from .semantics import Semantics
from .solver import NotStratifiedError, solve

if TYPE_CHECKING:
    from .semantics.evaluation import Evaluation

MOST_INVENTING = 100
"""In how many rounds the rules of shapes may make new terms: only those can go on forever."""
_RESULT = "result'"
_AS_FACTS = {"triple": "stated"}
_Step = Callable[[int], dict[str, Document]]
"""Applies the step in a position, and gives the new triples by graph."""


class Translatable(Protocol):
    """Whatever gives a program for a dataset, as a profile does."""

    @property
    def backend(self) -> str: ...

    @property
    def semantics(self) -> Semantics | None: ...

    def translate(self, dataset: Dataset) -> Translation: ...


class Reasoner:
    """Evaluates a program on one dataset, as far as each question needs."""

    def __init__(
        self, clock: Clock, dataset: Dataset, rules: Translatable, *, keeps_calls: bool = False
    ) -> None:
        """Steps that must run round by round are run now; their triples become facts."""
        self._clock, self._program = clock, rules.translate(dataset)
        self._backend, self._semantics = rules.backend, rules.semantics
        self.dataset = replace(dataset, others=dict(dataset.others))
        self.calls = Calls(dataset.terms)
        self.calls.keeps_all = keeps_calls
        self.history: list[tuple[Sequence[Rule], dict[str, Document]]] = []
        """Each time that such a step added triples: its rules, and those by graph."""
        self.rounds_taken = [self._run_rounds(rounds) for rounds in self._program.rounds]

    def ask(self, outputs: Mapping[str, int], more: Iterable[Rule] = ()) -> Answer:
        """The atoms of some predicates, of the program's rules or of these further ones."""
        if self._semantics:
            return self.evaluation(self._semantics, outputs, more).answer()
        more = tuple(more)
        try:
            return self._evaluate_program(more, outputs)
        except NotStratifiedError:
            if not self._settle_defaults():
                raise
        return self._evaluate_program(more, outputs)

    def evaluation(
        self, semantics: Semantics, outputs: Mapping[str, int], more: Iterable[Rule] = ()
    ) -> "Evaluation":
        """The same question to a program that need not have exactly one model."""
        from .semantics.evaluation import Evaluation

        return Evaluation(self._clock, self, (*self._program.all_rules, *more), outputs, semantics)

    def _evaluate_program(self, more: Sequence[Rule], outputs: Mapping[str, int]) -> Answer:
        """The constants in the table of a family may be what keeps the program stratified."""
        if (program := self._program).families:
            merged, tables = tabled(program.families, Names.beside((*program.outline, *more)))
            with suppress(NotStratifiedError):
                return self.evaluate((*program.rules, *merged, *more), outputs, tables)
        return self.evaluate((*program.all_rules, *more), outputs)

    def settled_rules(self) -> Sequence[Rule]:
        """The rules, less any defaults that must be settled first. Those are then in `history`."""
        if not self._program.rounds and defaults_of(self._program.outline):
            self.ask({"triple": 4})
        return self._program.all_rules

    def _settle_defaults(self) -> bool:
        """Whether the user's negations are in no cycle of their own, and come to rest.

        What they conclude has then become facts.
        """
        rules, given = self._program.all_rules, self.dataset.others
        if self._program.rounds or not (defaults := defaults_of(rules)):
            return False
        # A cycle of the user's own is refused here, without the rules that have no part in it.
        self.evaluate([rule for rule in rules if not may_close_cycle(rule)], {"triple": 4})

        def assume(turns: Sequence[Firings]) -> list[dict[str, Document]]:
            news, self.dataset.others = _News(Dataset(self.dataset.terms)), dict(given)
            added = [news.of(triples_of(turn)) for turn in turns]
            for documents in added:
                _extend(self.dataset, documents)
            return added

        @cache
        def fired(some: Firings) -> Firings:
            assume([some])
            answer = self.evaluate((*defaults.others, *defaults.firings), {FIRING: 5})
            *triples, values = answer[FIRING]
            return frozenset(zip(*triples, map(str, values), strict=True))

        turns = settle(fired)
        self.history += ((defaults.steps, added) for added in assume(turns or ()))
        if turns is not None:
            self._program = replace(self._program, rules=defaults.others, families=[])
        return turns is not None

    def evaluate(
        self, rules: Sequence[Rule], outputs: Mapping[str, int], tables: Tables = NO_TABLES
    ) -> Answer:
        """The atoms of some predicates, of rules that must be stratified."""
        read = reachable(dependency_graph(rules), outputs)
        rules = tuple(rule for rule in rules if rule.head.predicate in read)
        with self._clock.phase("translate", "merging the rules that are alike"):
            merged = parameterise(rules)
        if merged is not rules:
            with suppress(NotStratifiedError):
                return self._evaluate(merged, outputs, tables)
        return self._evaluate(rules, outputs, tables)

    def _evaluate(
        self, rules: Sequence[Rule], outputs: Mapping[str, int], tables: Tables
    ) -> Answer:
        terms, asked, watchers = self.dataset.terms, outputs, watching(rules)
        if self._program.computes_terms and (more := demands(rules, outputs)):
            rules, asked = (*rules, *more), {**outputs, COMPUTED: 4}
        if watchers:
            rules, asked = (*rules, *watchers), {**asked, OVERFLOW: 1}
        while True:
            facts = self.facts(rules, asked, tables)
            known = len(terms)
            answer = solve(
                rules, asked, facts, self._clock, calls=self.calls, backend=self._backend
            )
            if watchers and len(found := answer.numbers(OVERFLOW, 0)):
                origin = watchers[found.min()].origin
                raise LimitError(Message("errors.overflow", rule=str(origin), most=f"{MOST}"))
            # A term that a rule computes has no facts about it until the next run.
            if not self._program.computes_terms or len(terms) == known:
                return replace(answer, arities=outputs)

    def facts(
        self, rules: Sequence[Rule], outputs: Iterable[str], tables: Tables = NO_TABLES
    ) -> Facts:
        with self._clock.phase("translate", "sorting the facts"):
            everything = self._program.computes_terms
            return Facts(
                self.dataset, rules, outputs, describes_all_terms=everything, tables=tables
            )

    def _ask_for_round(self, more: Sequence[Rule]) -> Answer:
        """The result becomes facts, so it must be the same in every model."""
        outputs = {_RESULT: 4}
        if (
            self._semantics
            and _RESULT in self.evaluation(self._semantics, outputs, more).split.open
        ):
            raise ProfileError(at(more[0].origin.file, Message("semantics.rounds")))
        return self._evaluate_program(more, outputs)

    def _run_rounds(self, rounds: Rounds) -> int:
        """Gives the number of rounds that added something."""
        steps, terms = rounds.steps, self.dataset.terms
        apply = self._on_program(rounds) if rounds.reads_program else self._on_graphs(rounds)
        applied, idle, inventing = 0, 0, set[int]()
        while idle < len(steps) and (rounds.repeats or applied < len(steps)):
            lap, position = divmod(applied, len(steps))
            origin, known = steps[position][0].origin, len(terms)
            self._clock.within = f"{origin.name} (round {lap + 1})"
            if added := apply(position):
                self.history.append((steps[position], added))
                _extend(self.dataset, added)
                if rounds.reads_program and len(terms) > known:
                    inventing.add(lap)
            if len(inventing) > MOST_INVENTING:
                raise ProfileError(Message("shapes.endless", file=origin.file, n=lap + 1))
            idle = 0 if added else idle + 1
            applied += 1
        self._clock.within = None
        return -((idle - applied) // len(steps))

    def _on_graphs(self, rounds: Rounds) -> _Step:
        """For steps that read only some graphs, which are computed once and then kept as facts."""
        rules, scratch = list(chain(*rounds.steps)), Dataset(self.dataset.terms)
        used = (x for rule in rules for x in (rule.head, *atoms(rule.body)))
        graphs = dict.fromkeys(atom.arguments[0] for atom in used if atom.predicate == "triple")
        rows = [(graph, *columns(3)) for graph in graphs]
        copies = [Rule(Atom(_RESULT, x), (Atom("triple", x),), rules[0].origin) for x in rows]
        news = _News(Dataset(scratch.terms))
        _extend(scratch, news.among(self._ask_for_round(copies)))
        renamed = ([rename_predicates(_once(x), _AS_FACTS) for x in own] for own in rounds.steps)
        steps = [Step(step, _RESULT, scratch) for step in renamed]

        def apply(position: int) -> dict[str, Document]:
            (step, read), outputs = steps[position].next(), {_RESULT: 4}
            if not step:
                return {}
            facts = Facts(read, step, outputs)
            answer = solve(
                step, outputs, facts, self._clock, calls=self.calls, backend=self._backend
            )
            _extend(scratch, added := news.among(answer))
            return added

        return apply

    def _on_program(self, rounds: Rounds) -> _Step:
        """For steps that read whatever the program concludes."""
        steps, news = [list(map(_once, step)) for step in rounds.steps], _News(self.dataset)
        return lambda position: news.among(self._ask_for_round(steps[position]))


class _News:
    """Tells which conclusions are new: not concluded before, and not stated in a dataset."""

    def __init__(self, dataset: Dataset) -> None:
        self._terms, self._stated = dataset.terms, dataset.documents
        self._known: dict[tuple[str, int], set[tuple[int, int]]] = {}

    def among(self, answer: Answer) -> dict[str, Document]:
        return self.of(zip(*answer[_RESULT], strict=True))

    def of(self, triples: Iterable[tuple[Any, ...]]) -> dict[str, Document]:
        new: dict[str, list[int]] = {}
        for graph, subject, predicate, value in triples:
            if (known := self._known.get((graph, predicate))) is None:
                stated = (x.by_predicate.get(predicate, Pairs()).rows() for x in self._stated)
                known = self._known[graph, predicate] = set(chain(*stated))
            if (subject, value) not in known:
                known.add((subject, value))
                new.setdefault(graph, []).extend((subject, predicate, value))
        return {graph: Document(graph, self._terms, flat, {}) for graph, flat in new.items()}


def _extend(dataset: Dataset, added: Mapping[str, Document]) -> None:
    for graph, document in added.items():
        dataset.others[graph] = [*dataset.others.get(graph, ()), document]


def _once(rule: Rule) -> Rule:
    """The rule with its conclusions kept apart from the graphs that it reads."""
    is_inference = rule.head.predicate == "triple"
    return replace(rule, head=Atom(_RESULT, rule.head.arguments)) if is_inference else rule
