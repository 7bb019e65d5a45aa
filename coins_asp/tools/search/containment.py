"""Containment of one side's triples in the other's, shown once for all questions on the checks.

Asked outright whether two closures differ, the solver would go through the graphs. But if they do,
there is a first triple that one side infers, from triples that both have, and the other lacks. That
is a question about one rule at a time, which it answers quickly.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import clingo

from coins_translator.language import (
    Atom,
    Comparison,
    Compound,
    Literal,
    Not,
    Number,
    Rule,
    Tag,
    Variable,
    atoms,
    columns,
    positive,
    variables,
)
from coins_translator.printer import print_node

from .chooser import Chooser
from .programs import (
    SIDES,
    Program,
    is_inference,
    needed,
    role_of,
    version_of,
    with_named_variables,
)
from .refuting import MOST_CONFLICTS, pick_one

_EXCUSES = """
#external excused(P) : only(_, _, P, _). [free]
ahead(G, S, P, O) :- only(G, S, P, O), not excused(P).
leads(P) :- only(_, _, P, _).
"""


class Containment:
    """What holds of the two sides' triples on every graph within the bound."""

    def __init__(self, chooser: Chooser, programs: Sequence[Program]) -> None:
        self._within: dict[str, Mapping[Tag, Tag]] = {}
        """For a side whose triples the other has too: the other's graph for each of its own."""
        self._excused: dict[str, Sequence[clingo.Symbol]] = {}
        """The predicates that this does not hold of."""
        self._inferable: list[clingo.Symbol] = []
        if not any(program.profile.own.rounds for program in programs):
            first, second = (_inference(x, y) for x, y in (programs, programs[::-1]))
            self._prove(chooser, first, second)
            self._prove(chooser, second, first)
        there, back = ({} if self._excused.get(x) else self._within.get(x, {}) for x in SIDES)
        self.same = {own: theirs for own, theirs in there.items() if back.get(theirs) == own}
        """The graphs of the first side that are the same as one of the second."""

    def checks_alike(self, programs: Sequence[Program], names: Iterable[str]) -> set[str]:
        """Of these, the checks that have the same rules on both sides, and see the same triples."""
        graphs = {graph for program in programs for graph in _graphs(program.giving("triple"))}
        if any(self.same.get(graph) != graph for graph in graphs):
            return set()

        def rules(program: Program, name: str) -> set[object]:
            others = [rule for rule in program.rules if rule.head.predicate != "triple"]
            return {(x.head, frozenset(x.body)) for x in needed(others, ["violation"], [name])}

        return {name for name in names if rules(programs[0], name) == rules(programs[1], name)}

    def exact(self, programs: Sequence[Program]) -> tuple[list[Program], str]:
        """Where a graph is the same, the second side reads that of the first."""
        first, second = programs
        lines = [
            f":- {_text(one, own)}, not {_text(other, theirs)}"
            + "".join(f", {columns(3)[1].name} != {name}" for name in self._excused[one.side])
            + "."
            for one, other in ((first, second), (second, first))
            for own, theirs in ({} if self.same else self._within.get(one.side, {})).items()
        ]
        lines += (f"{_text(second, y)} :- {_text(first, x)}." for x, y in self.same.items())
        rules = [_outside(rule, self.same.values()) for rule in second.rules]
        return [first, replace(second, rules=list(filter(None, rules)))], "\n".join(["", *lines])

    def loose(self, programs: Sequence[Program]) -> tuple[list[Program], str]:
        """The same, but the shared graphs get any triples that a rule could infer, with no reason.

        That allows more than can happen. So what is impossible here is impossible, and to show that
        the solver need not look at the inference.
        """
        (first, second), lines = self.exact(programs)
        rules = [_outside(x, self.same) if is_inference(x) else x for x in first.rules]
        free = (x.arguments for x in self._inferable if Tag(x.arguments[0].name) in self.same)
        lines += "".join(f"\n{{ {clingo.Function(f'{first.side}_triple', x)} }}." for x in free)
        return [replace(first, rules=list(filter(None, rules))), second], lines

    def _prove(self, chooser: Chooser, one: Program, other: Program) -> None:
        """Predicates in which it can be ahead are excused, until no first step is left."""
        finals = {role_of(graph): graph for graph in sorted(_graphs(other), key=version_of)}
        graphs = {x: finals[role_of(x)] for x in _graphs(one) if role_of(x) in finals}
        question = chooser.ground([one, other], _EXCUSES, _first_steps(one, other, graphs))
        atoms = question.control.symbolic_atoms
        if one.side == SIDES[0]:
            self._inferable = [atom.symbol for atom in atoms.by_signature("new", 4)]
        excuses, leads, steps = (
            {x.symbol.arguments[0]: x.literal for x in atoms.by_signature(name, 1) if x.literal}
            for name in ("excused", "leads", "first")
        )
        some, _ = pick_one(question.control, list(steps.values()))
        excused: set[clingo.Symbol] = set()

        def note(model: clingo.Model) -> None:
            excused.update(name for name, literal in leads.items() if model.is_true(literal))

        count = None
        while count != (count := len(excused)):
            assumed = [x if name in excused else -x for name, x in excuses.items()]
            if question.is_unsatisfiable([some, *assumed], MOST_CONFLICTS, note):
                self._within[one.side] = graphs
                self._excused[one.side] = sorted(excused)


def _inference(program: Program, other: Program) -> Program:
    """Its rules for triples, but for a full graph that the other side lacks and nothing reads."""
    whole, roles = program.giving("triple"), set(map(role_of, _graphs(other)))
    apart = [graph for graph in _graphs(whole) if role_of(graph) == "full" and "full" not in roles]
    others = [x for x in whole.rules if set(apart).isdisjoint(x.head.arguments[:1])]
    rules = needed(others, ["triple"])
    read = (x.arguments[0] for rule in rules for x in atoms(rule.body) if x.predicate == "triple")
    return (
        replace(whole, rules=rules)
        if all(isinstance(x, Tag) and x not in apart for x in read)
        else whole
    )


def _first_steps(one: Program, other: Program, graphs: Mapping[Tag, Tag]) -> list[Rule]:
    """`first` holds for each step to a triple that only `one` has, from triples that are not so."""
    origin = one.rules[0].origin
    rules = [
        Rule(
            Atom("only", _whole(own).arguments),
            (one.own_atom(_whole(own)), Not(other.own_atom(_whole(theirs)))),
            origin,
        )
        for own, theirs in graphs.items()
    ]
    named = (with_named_variables(x) for x in one.rules if x.head.predicate == "triple")
    for number, rule in enumerate(named):
        premises = (x.arguments for x in positive(rule.body) if x.predicate == "triple")
        step = Compound("", (Number(number), *variables(*positive(rule.body))))
        shared = (Not(Atom("ahead", arguments)) for arguments in premises)
        body: tuple[Literal, ...] = (
            *one.own(rule).body,
            Atom("ahead", rule.head.arguments),
            *shared,
        )
        rules.append(Rule(Atom("first", (step,)), body, origin))
        if is_inference(rule):
            rules.append(Rule(Atom("new", rule.head.arguments), one.own(rule).body, origin))
    return rules


def _graphs(program: Program) -> list[Tag]:
    used = (atom for rule in program.rules for atom in (rule.head, *atoms(rule.body)))
    named = (x.arguments[0] for x in used if x.predicate in ("triple", "axioms_for"))
    found = (graph for graph in named if isinstance(graph, Tag))
    return list(dict.fromkeys([Tag("model"), Tag("library"), *found]))


def _whole(graph: Tag) -> Atom:
    return Atom("triple", (graph, *columns(3)))


def _text(program: Program, graph: Tag) -> str:
    return print_node(program.own_atom(_whole(graph)), str)


def _outside(rule: Rule, graphs: Collection[Tag]) -> Rule | None:
    """The rule, in so far as it does not add to these graphs."""
    target = rule.head.arguments[0] if rule.head.predicate == "triple" else None
    if isinstance(target, Variable):
        return replace(rule, body=(*rule.body, *(Comparison(target, "!=", x) for x in graphs)))
    return None if target in graphs else rule
