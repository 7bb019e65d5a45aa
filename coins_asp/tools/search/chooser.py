"""Grounding two programs over a graph that clingo chooses."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import resources
from itertools import chain

import clingo

from coins_translator.language import (
    Atom,
    Not,
    Origin,
    Rule,
    Variable,
    atoms,
    columns,
    constants,
    positive,
    variables,
)
from coins_translator.printer import print_for_grounding
from coins_translator.safety import take_ready

from ...engine.calls import Calls
from ...engine.reasoner import Reasoner
from ...profiles import Profile
from ...rdf.dataset import Dataset, Terms
from ...runtime.clock import Clock
from .counts import with_named_counts
from .ground import GroundProgram
from .programs import Program
from .readable import awkwardness
from .sorts import QUALIFIED
from .space import Space, Statement

Function = Callable[..., object]

_OPTIONS = ("--warn=none", "--heuristic=domain")
_ABSENT = "absent'"
_ORIGIN = Origin("the search", 1)


class Chooser:
    """Grounds programs over a choice among the triples of a space."""

    def __init__(self, space: Space) -> None:
        self.terms = Terms()
        self.deadline: float | None = None
        self._space, self._calls = space, Calls(self.terms)
        self._choice = "\n".join(self._choosing(space))
        self._optional = list(self.terms.texts)

    def ground(
        self,
        programs: Sequence[Program],
        question: str,
        more: Iterable[Rule] = (),
        functions: Mapping[str, Function] | None = None,
    ) -> GroundProgram:
        """The question is in clingo's language. It and `more` use the sides' own predicates."""
        rules = [*chain.from_iterable(map(_own_rules, programs)), *more]
        text = [self._choice, question]
        text += (print_for_grounding(x, self.terms.__getitem__) for x in rules)
        if any(atom.predicate.endswith(_ABSENT) for rule in rules for atom in atoms(rule.body)):
            text += "asks_for_terms.", *chain.from_iterable(map(self._absences, programs))
        computes_terms = any(program.profile.own.computes_terms for program in programs)
        while True:
            facts = list(self._term_facts(programs))
            known = len(self.terms)
            control = clingo.Control(_OPTIONS)
            control.add("base", [], "\n".join(text + facts))
            control.ground([("base", [])], context=_Functions(self._calls, functions or {}))
            # A term that a rule computes has no facts about it until the next grounding.
            if not computes_terms or len(self.terms) == known:
                return GroundProgram(control, lambda: self.deadline)

    def statement(self, stated: clingo.Symbol) -> Statement:
        graph, *triple = stated.arguments
        return Statement(graph.name, *(self.terms.text(term.number) for term in triple))

    def awkwardness(self, graph: Iterable[Statement]) -> int:
        return sum(awkwardness(statement, self._space) for statement in graph)

    def _choosing(self, space: Space) -> Iterator[str]:
        yield resources.files(__package__).joinpath("choice.lp").read_text(encoding="utf-8")
        yield "" if space.bound.ill_formed else "well_formed."
        yield from (f"qualified({self.terms[name]})." for name in sorted(QUALIFIED))
        for statement, part in space.candidates().items():
            triple = ",".join(str(self.terms[term]) for term in statement[1:])
            yield f"candidate({statement.graph},{triple})."
            yield f"awkward({statement.graph},{triple},{awkwardness(statement, space)})."
            yield f"part({triple},{part})." if part else ""

    def _absences(self, program: Program) -> Iterator[str]:
        """A run knows the terms of its own rules, whatever the graph."""
        known = {constant.text for constant in constants(program.profile.all_rules)}
        for number in (self.terms[term] for term in self._optional if term not in known):
            yield f"{program.side}_{_ABSENT}({number}) :- not used({number})."

    def _term_facts(self, programs: Sequence[Program]) -> Iterator[str]:
        """Asked of the engine, so that they are the facts of an ordinary run."""
        read = (
            atom
            for program in programs
            for rule in program.rules
            for atom in atoms(rule.body)
            if atom.predicate in program.inputs - {"stated"}
        )
        asked: dict[Atom, None] = {}
        for atom in (*read, *(Atom(name, columns(2)) for name in ("datatype", "language"))):
            fixed = atom.arguments[1:] if atom.predicate == "begins_with" else ()
            free = columns(len(atom.arguments) - len(fixed))
            asked[Atom(atom.predicate, (*free, *fixed))] = None
        copies = [Rule(Atom(f"{x.predicate}'", x.arguments), (x,), _ORIGIN) for x in asked]
        outputs = {rule.head.predicate: len(rule.head.arguments) for rule in copies}
        bare = Profile(programs[0].profile.manifest, ())
        for name, table in (
            Reasoner(Clock(), Dataset(self.terms), bare).ask(outputs, copies).items()
        ):
            yield from (f"{name[:-1]}({','.join(map(str, x))})." for x in zip(*table, strict=True))


class _Functions:
    """Where clingo looks up what a rule calls with `@`."""

    def __init__(self, calls: Calls, more: Mapping[str, Function]) -> None:
        self._calls, self._more = calls, more

    def __getattr__(self, name: str) -> Function:
        return self._more.get(name) or self._calls.function(name)


def _own_rules(program: Program) -> Iterator[Rule]:
    """A rule that takes a term from the facts about terms gets only those of the chosen graph."""
    for rule in with_named_counts(program.rules):
        facts = [x for x in positive(rule.body) if x.predicate in program.inputs - {"stated"}]
        given: set[Variable] = set()
        take_ready((literal for literal in rule.body if literal not in facts), given)
        guards = (Not(Atom(_ABSENT, (x,))) for x in variables(*facts) if x not in given)
        yield program.own(replace(rule, body=(*rule.body, *guards)))
