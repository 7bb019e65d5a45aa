"""Looking for a graph on which a claim fails, by running both sides on many small ones."""

import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from coins_translator import ntriples
from coins_translator.language import Atom, Rdf, Rule, variables

from ...engine.reasoner import Reasoner
from ...engine.spellings import Spellings
from ...rdf.dataset import Dataset
from ...runtime.clock import Clock
from ..search.bound import BASE
from ..search.programs import is_inference, with_named_variables
from ..search.readable import as_turtle, read_turtle
from ..search.space import Statement, dataset_of
from .claims import Claim, Counterexample, Kind
from .instances import Instances
from .problem import Problem
from .programs import UNLESS, Programs
from .proving import Proving

ROUNDS = (12, 40, 120, 120)
"""How many graphs are tried for each claim, one batch after another."""
MOST_AT_ONCE = 240
MOST_ALONE = 8
_OWN = re.compile(rf"(<{re.escape(BASE)}|_:)([A-Za-z]+)(\d+)(?:_(\d+))?(>?)")
_CONCLUDED, _LEFT_OUT = "concluded'", "left_out'"

Key = tuple[Kind, str]
Graph = list[Statement]
Confirm = Callable[[Clock, Dataset, Claim], Sequence[str]]
"""An ordinary run of both sides. It gives the differences that bear on a claim, in words."""


class Refuting:
    """Turns claims that were not proved into counterexamples, where it can."""

    def __init__(
        self, problem: Problem, programs: Programs, proving: Proving, confirm: Confirm
    ) -> None:
        self._problem, self._programs, self._proving = problem, programs, proving
        self._confirm = confirm

    def run(self, deadline: float) -> Iterator[str]:
        """Gives a word on each step before it takes it.

        A claim that is open only for what it rests on is tried if nothing else is refuted.
        """
        claims, left = self._proving.claims, self._proving.open
        for is_inherited in (False, True):
            suspects = self._proving.failed if is_inherited else ()
            makers = {
                key: Instances(self._programs, own.rules, suspects)
                for key, own in left.items()
                if own.is_inherited == is_inherited
            }
            for size in ROUNDS:
                if not makers or time.monotonic() > deadline:
                    break
                yield f"a counterexample to {', '.join(name for _, name in makers)}"
                each = max(1, min(size, MOST_AT_ONCE // len(makers)))
                graphs = [graph for maker in makers.values() for graph in maker.some(each)]
                failing = self._failing(graphs)
                found = {
                    x: min((graphs[n] for n in failing[x]), key=_awkwardness)
                    for x in makers
                    if failing[x]
                }
                for key, graph in self._shrunk(found).items():
                    if example := self._confirmed(claims[key], graph):
                        claims[key] = replace(
                            claims[key], status="differs", reason=None, counterexample=example
                        )
                        del makers[key]
            if any(claim.status == "differs" for claim in claims.values()):
                return

    def _shrunk(self, found: Mapping[Key, Graph]) -> dict[Key, Graph]:
        """Leaves out runs of triples while the difference stays. Each try is one run for all."""
        done, todo = dict(found), dict(found)
        while todo:
            tries = [
                (key, graph[:start] + graph[start + size :])
                for key, graph in todo.items()
                for size in {1, 2, len(graph) // 4, len(graph) // 2} - {0}
                for start in range(0, len(graph), size)
            ]
            tries += ((key, new) for key, graph in todo.items() for new in _untangled(graph))
            failing, todo = self._failing([graph for _, graph in tries]), {}
            for number, (key, graph) in enumerate(tries):
                if number in failing[key] and _awkwardness(graph) < _awkwardness(done[key]):
                    todo[key] = done[key] = graph
        return done

    def _confirmed(self, claim: Claim, graph: Graph) -> Counterexample | None:
        numbers: defaultdict[str, Iterator[int]] = defaultdict(lambda: count(1))
        names: dict[str, str] = {}

        def renumbered(term: str) -> str:
            if (own := _OWN.fullmatch(term)) and term not in names:
                names[term] = f"{own[1]}{own[2]}{next(numbers[own[2]])}{own[5]}"
            return names.get(term, term)

        prefixes = {x: y for profile in self._problem.profiles for x, y in profile.prefixes.items()}
        library, model = as_turtle([_renamed(x, renumbered) for x in graph], prefixes)
        differences = self._confirm(Clock(), read_turtle(library, model), claim)
        return Counterexample(library, model, differences) if differences else None

    def _failing(self, graphs: Sequence[Graph]) -> Mapping[Key, set[int]]:
        """For each claim, which graphs seem to refute it.

        A graph that says something about a term of the rules would affect the others, so it runs
        alone, and only a few such are tried.
        """

        def is_apart(graph: Graph) -> bool:
            shared = self._programs.predicates
            return all(_OWN.fullmatch(x.subject) and x.value not in shared for x in graph)

        together = [n for n, graph in enumerate(graphs) if is_apart(graph)]
        alone = [[n] for n, graph in enumerate(graphs) if not is_apart(graph)]
        found: defaultdict[Key, set[int]] = defaultdict(set)
        for batch in (together, *alone[: MOST_ALONE * (len(alone) > len(together))]):
            for key, own in self._failing_together([graphs[n] for n in batch]).items():
                found[key] |= {batch[n] for n in own}
        return found

    def _failing_together(self, graphs: Sequence[Graph]) -> Mapping[Key, set[int]]:
        """They run as one graph, in which each has terms of its own."""

        def marked(number: int) -> Callable[[str], str]:
            return lambda term: _OWN.sub(rf"\g<1>\g<2>\g<3>_{number}\g<5>", term)

        dataset = dataset_of([_renamed(x, marked(n)) for n, own in enumerate(graphs) for x in own])
        first, second = (self._outcome(dataset, side) for side in (0, 1))
        found: defaultdict[Key, set[int]] = defaultdict(set)

        def sources(row: Sequence[str]) -> set[int]:
            if own := {int(x[4]) for x in map(_OWN.fullmatch, row) if x and x[4]}:
                return own if len(own) == 1 else set()
            has = Counter(
                n for n, x in enumerate(graphs) for term in {*row} if any(term in y for y in x)
            )
            return {n for n, times in has.items() if times == max(has.values())}

        for one, other in ((first, second), (second, first)):
            for check in self._programs.checks:
                for row in one[check.predicate] - other[check.predicate]:
                    found["check", check.name] |= sources(row)
            only = one["inferred"] - other["inferred"]
            for name, *triple in one[_CONCLUDED]:
                if tuple(triple) in only:
                    found["rule", ntriples.plain_text(name)] |= sources(triple)
        for name, term in first[_LEFT_OUT] | second[_LEFT_OUT]:
            for key in (key for key in found if key[1] == ntriples.plain_text(name)):
                found[key] -= sources([term]) if _OWN.fullmatch(term) else set()
        return found

    def _outcome(self, dataset: Dataset, side: int) -> Mapping[str, set[tuple[str, ...]]]:
        profile, checks = self._problem.profiles[side], self._programs.checks
        asked = [rule for check in checks for rule in check.rules[side]]
        asked += (x for x in profile.round_rules if x.head.predicate != "triple")
        for rule in filter(is_inference, profile.all_rules):
            name = Rdf(ntriples.literal(self._proving.name_of(rule)))
            if ("rule", ntriples.plain_text(name.text)) in self._proving.open:
                asked.append(replace(rule, head=Atom(_CONCLUDED, (name, *rule.head.arguments[1:]))))
        asked += (x for rule in self._problem.conditions[side] for x in _leaving_out(rule))
        wanted = (x for x in checks if ("check", x.name) in self._proving.open)
        outputs = {"inferred": 3, _CONCLUDED: 4, _LEFT_OUT: 2} | {
            x.predicate: x.arity for x in wanted
        }
        answer, spellings = (
            Reasoner(Clock(), dataset, profile).ask(outputs, asked),
            Spellings(dataset.terms),
        )
        return defaultdict(set, {name: set(spellings.rows(answer[name])) for name in outputs})


def _awkwardness(graph: Graph) -> tuple[int, int, int]:
    """Of two graphs of one size, that with more different terms, and more IRIs, is clearer."""
    terms = {term for statement in graph for term in statement[1:]}
    return len(graph), -len(terms), sum(term[0] != "<" for term in terms)


def _untangled(graph: Graph) -> Iterator[Graph]:
    """The graph with a new IRI for one term: everywhere, or in one place alone."""
    numbers = (int(x[3]) for statement in graph for x in map(_OWN.fullmatch, statement) if x)
    new = f"<{BASE}x{max(numbers, default=0) + 1}>"
    for blank in dict.fromkeys(x for statement in graph for x in statement[1:] if x[0] == "_"):
        yield [Statement(*(new if x == blank else x for x in statement)) for statement in graph]
    for number, statement in enumerate(graph):
        for changed in (statement._replace(subject=new), statement._replace(value=new)):
            yield [*graph[:number], changed, *graph[number + 1 :]]


def _renamed(statement: Statement, name: Callable[[str], str]) -> Statement:
    return Statement(statement.graph, *map(name, statement[1:]))


def _leaving_out(rule: Rule) -> Iterator[Rule]:
    """A condition's rule, so that it tells which terms break the condition."""
    if rule.head.predicate != UNLESS:
        yield rule
        return
    rule = with_named_variables(rule)
    for variable in variables(*(x for x in rule.body if isinstance(x, Atom))):
        yield replace(rule, head=Atom(_LEFT_OUT, (*rule.head.arguments, variable)))
