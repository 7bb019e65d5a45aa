"""The proof itself: induction over the derivations of one side, with the other side as invariant.

Two recursive predicates that should be equal become one uninterpreted relation. If it is closed
under one side's rules whenever it is closed under the other's, both ways, then the least such
relations are equal (Park induction; for Datalog, Sagiv's uniform containment). Checks then are
formulas over those relations.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations, product
from typing import NamedTuple

from coins_translator.dependencies import (
    components,
    dependents,
    is_recursive,
    nonmonotone_reads,
    reachable,
)
from coins_translator.language import Operation, Rule, atoms, constants

from .encoding import SPELT, Encoder, Relation, fixed_columns, linear_atom
from .encoding import is_recursive as reads_itself
from .errors import UnsupportedError
from .formulas import applied, canonical, conjoined, declared, disjoined, for_all, formals
from .kinds import ANY, Types
from .lemmas import Lemmas
from .programs import HELD, OWN_TERMS, Programs, Step
from .rows import Check
from .signature import Signature
from .solver import Effort, Solver

LADDER = (
    (0, Effort(200_000, 7)),
    (0, Effort(1_500_000, 13)),
    (1, Effort(500_000, 10)),
    (0, Effort(1_000_000, 22, follows_goal=False)),
    (0, Effort(2_000_000, 19)),
    (0, Effort(200_000, 10, uses_models=True)),
    (2, Effort(500_000, 20)),
)
"""The attempts on a goal. At depth 1 relations are closed under their rules, at 2 supported too."""
MOST_PARTNERS = 2
"""With how many predicates of the other side a recursive helper is compared."""
MOST_PERMUTED = 3

Translation = Callable[[Sequence[str]], Sequence[str]]


class Attempt(NamedTuple):
    """Whether a goal was proved, and the conditions that were taken for granted."""

    holds: bool
    conditions: frozenset[str] = frozenset()


class Induction:
    """Proves goals about two programs. A goal takes the graphs of each pair to be equal."""

    def __init__(self, programs: Programs, deadline: float) -> None:
        self._programs, self._signature = programs, Signature()
        self._lemmas, self._solver = Lemmas(self._signature), Solver(self._signature, deadline)
        self.partner = {x: y for pair in programs.pairs for x, y in (pair, pair[::-1])}
        self._above = {x: y for x, y in programs.graph.items() if x not in self.partner}
        """What each predicate reads, down to the paired graphs."""
        everything = [rule for own in programs.rules.values() for rule in own]
        self._types = Types(everything, {b: a for a, b in programs.pairs})
        self._rules = dict(programs.rules)
        self._owners: dict[str, Sequence[str]] = {}
        """For each uninterpreted relation, the predicates that it stands for."""
        self._given: dict[str, Relation] = {}
        for pair in programs.pairs:
            self._given |= dict.fromkeys(pair, self._graph(self._symbol(pair, skipped=1)))
        self._unstratified: set[str] = set()
        self._cuts = list(dict.fromkeys([*self._cut(self._above), *programs.opaque]))
        self._given |= {x: partial(applied, self._symbol([x])) for x in self._cuts}
        self._encoder = Encoder(self._lemmas, self._rules, self._given)
        self._merged: dict[str, frozenset[str]] = {}
        """The helpers that were proved equal to one of the other side, with the conditions."""

    def follows(self, rule: Rule) -> Attempt:
        """Whether the other side has all triples that a rule for a graph infers."""
        if (theirs := self.partner.get(rule.head.predicate)) is None:
            other = next(x for x in self._programs.sides if rule.head.predicate not in x.pieces)
            held = other.own(HELD)
            goal = self._encoder.breaks(
                rule,
                lambda x: disjoined([f"(is_literal {x[1]})", self._encoder.holds(held, x[1:])]),
            )
            return self._attempt(goal, [rule, *self._rules.get(held, ())])
        side: int | None = int(theirs in self._programs.sides[1].pieces)
        rules, graph = (
            self._rules.get(theirs, ()),
            self._signature.constant(self._programs.pieces[theirs].graph),
        )
        if self._is_inflationary(rule):
            if self._has_same_rounds(rule.head.predicate):
                return Attempt(True, self._inherited(self.reads([rule, *rules])))
            # It fires on graphs that are not closed yet. A monotone rule must fire on those too.
            graphs = self._programs.rounds[rule.head.predicate]
            graphs = graphs | {self.partner[name] for name in graphs}
            rules, side = [x for x in rules if not graphs & self.reads_nonmonotonically(x)], None
        return self._obeys(theirs, rules, rule, self._encoder, lambda row: [graph, *row[1:]], side)

    def agrees(self, check: Check) -> Attempt:
        """Whether a check has the same rows on both sides."""
        names = [side.own(check.predicate) for side in self._programs.sides]
        both = [list(map(self._spelt, self._rules.get(name, ()))) for name in names]
        row = formals(check.arity)
        if len({canonical(self._encoder.derives(own, row)) for own in both}) == 1:
            return Attempt(True, self._inherited(self.reads([*both[0], *both[1]])))
        return _all(
            self._attempt(
                self._encoder.breaks(rule, partial(self._encoder.derives, theirs)), [rule, *theirs]
            )
            for own, theirs in (both, both[::-1])
            for rule in own
        )

    def merge_helpers(self) -> None:
        """Proves recursive helpers equal to one of the other side, so that they share a symbol."""
        alone = [x[0] for x in self._recursions() if x[0] not in self._unstratified]
        first, second = (
            [x for x in alone if x.startswith(y.own(""))] for y in self._programs.sides
        )
        for name in first:
            for other, order in self._candidates(name, second):
                inverse = sorted(range(len(order)), key=order.__getitem__)
                found = _all(
                    self._contained(*each)
                    for each in ((other, name, inverse), (name, other, order))
                )
                if found.holds:
                    relation = self._viewed(name, self._translation(other, name, inverse))
                    self._encoder = self._encoder.assuming({other: relation})
                    self._merged |= dict.fromkeys((name, other), found.conditions)
                    second.remove(other)
                    break

    def reads(self, rules: Iterable[Rule]) -> set[str]:
        """The predicates that rules rest on, down to the paired graphs."""
        return reachable(self._above, (x.predicate for rule in rules for x in atoms(rule.body)))

    def reads_nonmonotonically(self, rule: Rule) -> set[str]:
        """The paired graphs of which a rule, or a helper of it, negates or counts something."""
        helpers = (x for name in self.reads([rule]) & self._above.keys() for x in self._rules[name])
        tested = (atom.predicate for each in (rule, *helpers) for atom in nonmonotone_reads(each))
        return reachable(self._above, tested) & self.partner.keys()

    def _symbol(self, owners: Sequence[str], skipped: int = 0) -> str:
        arity = len(self._rules[owners[0]][0].head.arguments) if owners[0] in self._rules else 4
        names = formals(arity - skipped)

        def make(symbol: str) -> tuple[str, list[str]]:
            columns = (
                (x, self._types.of_column(owners[0], n)) for n, x in enumerate(names, skipped)
            )
            kinds = (
                disjoined(f"(= (kind {x}) {kind})" for kind in sorted(own))
                for x, own in columns
                if own != ANY
            )
            atom = applied(symbol, names)
            axiom = for_all(names, f"(=> {atom} {conjoined(kinds)})", atom)
            return declared(symbol, len(names), "Bool"), [axiom]

        self._owners[symbol := self._signature.symbol("r", tuple(owners), make)] = owners
        return symbol

    def _graph(self, symbol: str) -> Relation:
        """The first argument is the graph's own name."""
        return lambda arguments: applied(symbol, arguments[1:])

    def _cut(self, graph: Mapping[str, Sequence[str]]) -> Iterator[str]:
        """Predicates without which no recursion is left that is not linear."""
        for group in (x for x in components(graph) if is_recursive(x, graph)):
            rules = [rule for name in group for rule in self._rules[name]]
            if any(atom.predicate in group for rule in rules for atom in nonmonotone_reads(rule)):
                self._unstratified.update(group)
            if len(group) > 1 or not all(map(linear_atom, filter(reads_itself, rules))):
                yield (cut := max(group, key=lambda x: (x in graph[x], len(self._rules[x]))))
                yield from self._cut({x: graph[x] for x in group if x != cut})

    def _recursions(self) -> Iterator[list[str]]:
        """Each recursion of helpers that one predicate stands for, from the bottom."""
        for group in (x for x in components(self._above) if is_recursive(x, self._above)):
            if len(cuts := [x for x in group if x in self._cuts] or group) == 1:
                yield cuts

    def _candidates(self, name: str, others: Sequence[str]) -> Iterator[tuple[str, Sequence[int]]]:
        """Helpers that mention much the same terms, with each order of their columns.

        Linear ones over the same closure need no merging.
        """

        def words(predicate: str) -> set[object]:
            group = self.reads(self._rules[predicate]) & dependents(self._above, {predicate})
            own = [rule for x in group for rule in self._rules[x]]
            plain = {x: y for x, y in self._above.items() if x not in recursive}
            near = reachable(plain, (x for name in group for x in self._above[name])) & plain.keys()
            return set(constants([*own, *(rule for x in near for rule in self._rules.get(x, ()))]))

        def closures(predicate: str) -> set[str]:
            head = formals(len(self._rules[predicate][0].head.arguments))
            return self._lemmas.closures_in(self._encoder.holds(predicate, head))

        recursive = {x for group in self._recursions() for x in group}
        if name not in self._cuts and any(closures(name) == closures(x) for x in others):
            return
        own, columns = words(name), self._open_columns(name)
        fitting = [x for x in others if len(self._open_columns(x)) == len(columns)]
        likeness = {x: (len(own & words(x)) + 1) / (len(own | words(x)) + 1) for x in fitting}
        for other in sorted(fitting, key=lambda x: -likeness[x])[:MOST_PARTNERS]:
            if likeness[other] >= 1 / 3 and len(columns) <= MOST_PERMUTED:
                yield from product([other], permutations(range(len(columns))))

    def _open_columns(self, name: str) -> list[int]:
        """Those that do not always hold the same constant."""
        rules = self._rules[name]
        return [n for n in range(len(rules[0].head.arguments)) if n not in fixed_columns(rules)]

    def _translation(self, source: str, target: str, order: Sequence[int]) -> Translation:
        """Gives the arguments of the target for those of the source."""
        head = self._rules[target][0].head.arguments
        columns = self._open_columns(source)
        places = dict(zip(self._open_columns(target), (columns[n] for n in order), strict=True))
        return lambda row: [
            row[places[n]] if n in places else self._encoder.constant(x) for n, x in enumerate(head)
        ]

    def _viewed(self, target: str, translation: Translation) -> Relation:
        encoder = self._encoder
        return lambda row: encoder.holds(target, translation(row))

    def _contained(self, one: str, other: str, order: Sequence[int]) -> Attempt:
        """It may not use what holds of the paired graphs, since their proofs rest on it."""
        translation = self._translation(one, other, order)
        encoder = self._encoder.assuming({one: self._viewed(other, translation)})
        rules = sorted(self._rules[one], key=lambda rule: not reads_itself(rule))
        theirs = self._rules[other]
        return _all(self._obeys(other, theirs, x, encoder, translation, None) for x in rules)

    def _obeys(
        self,
        name: str,
        own: Sequence[Rule],
        rule: Rule,
        encoder: Encoder,
        translation: Translation,
        side: int | None,
    ) -> Attempt:
        """Whether a predicate that obeys its own rules obeys a rule of the other side too."""
        inherited = self._inherited(self.reads([rule, *own]))
        # The rules of the same name are the likely reason, and the others would distract.
        named = [x for x in own if x.origin.name == rule.origin.name and rule.origin.name]
        if encoder.obeys(rule) in map(self._encoder.obeys, named or own):
            return Attempt(True, inherited)

        def conclusion(head: Sequence[str]) -> str:
            row = translation(head)
            return disjoined(
                [self._encoder.holds(name, row), self._encoder.derives(named or own, row)]
            )

        about = [rule, *(named if name in self.partner else own)]
        holds, conditions = self._attempt(encoder.breaks(rule, conclusion), about, side)
        return Attempt(holds, conditions | inherited)

    def _is_inflationary(self, rule: Rule) -> bool:
        """Whether a rule negates or counts a graph that its own rounds are still adding to."""
        graphs = self._programs.rounds.get(rule.head.predicate, set())
        return isinstance(rule.origin, Step) and bool(graphs & self.reads_nonmonotonically(rule))

    def _has_same_rounds(self, name: str) -> bool:
        """Whether both sides start alike, and apply the same queries in the same order."""

        def course(graph: str) -> list[set[str]]:
            steps = defaultdict(set)
            for rule in (y for x in self._programs.rounds.get(graph, ()) for y in self._rules[x]):
                position = rule.origin.position if isinstance(rule.origin, Step) else -1
                steps[position].add(self._encoder.obeys(rule))
            return [steps[position] for position in sorted({-1, *steps})]

        return course(name) == course(self.partner[name])

    def _spelt(self, rule: Rule) -> Rule:
        pairs = zip(rule.head.arguments, self._types.of_head(rule), strict=True)
        terms = tuple(Operation(SPELT, (x,)) if "NUMBER" in kinds else x for x, kinds in pairs)
        return replace(rule, head=replace(rule.head, arguments=terms))

    def _inherited(self, read: Collection[str]) -> frozenset[str]:
        if self._unstratified.intersection(read):
            raise UnsupportedError("it rests on negation through recursion")
        pieces = (self._programs.pieces[x] for x in read if x in self._programs.pieces)
        own = [OWN_TERMS for piece in pieces if piece.predicate in self._programs.auxiliary]
        return frozenset([*own, *(x for name in read for x in self._merged.get(name, ()))])

    def _attempt(
        self, goals: Sequence[str], rules: Sequence[Rule], side: int | None = 0
    ) -> Attempt:
        """Refutes goals about these rules. The paired graphs are closed as on this side, if any."""
        read = self.reads(rules)
        below = (rule for name in read & self._above.keys() for rule in self._rules[name])
        names = {rule.origin.name for rule in (*rules, *below)}
        conditions = [x for x in self._programs.conditions if x.scope & names and x.rules]
        granted = [rule for x in conditions for rule in x.rules]
        used = self._inherited(self.reads([*rules, *granted]))

        always = list(self._without_own_terms()) if OWN_TERMS in used else []

        def is_refuted(given: Sequence[str], depth: int, effort: Effort) -> bool:
            # The rules of one helper are tried alone first, as all together may be too many.
            symbols = [x for x in self._signature.used(given) if len(self._owners.get(x, ())) == 1]
            alone = (self._rules_of(x, depth, side) for x in symbols if depth == 1)
            for facts in (*alone, self._facts(given, depth, side)):
                formulas = [*given, *always, *facts]
                formulas += self._lemmas.between(self._signature.used(formulas), in_depth=depth > 0)
                if self._solver.refutes(formulas, effort):
                    return True
            return False

        sentences = {condition.sentence for condition in conditions}
        for goal in (goal for goal in goals if goal != "false"):
            if sentences <= used or not is_refuted([goal], *LADDER[0]):
                given = [goal, *map(self._encoder.never, granted)]
                if not any(is_refuted(given, *rung) for rung in LADDER):
                    return Attempt(False)
                used |= sentences
        return Attempt(True, used)

    def _without_own_terms(self) -> Iterator[str]:
        for (name, _), term in product(
            self._programs.pairs, sorted(self._programs.auxiliary, key=str)
        ):
            atom = self._encoder.holds(name, ["", "x0", self._signature.constant(term), "x1"])
            yield for_all(formals(2), f"(not {atom})", atom)

    def _facts(self, formulas: Sequence[str], depth: int, side: int | None) -> list[str]:
        """What holds of the uninterpreted relations in some formulas, and of those that it adds."""
        found: list[str] = []
        done: set[str] = set()
        while depth and (
            new := (self._owners.keys() - done) & {*self._signature.used([*formulas, *found])}
        ):
            done |= new
            found += (x for symbol in sorted(new) for x in self._rules_of(symbol, depth, side))
        return found

    def _rules_of(self, symbol: str, depth: int, side: int | None) -> list[str]:
        """That a relation is closed under its rules. In greater depth, that it is supported too."""
        owners = self._owners[symbol]
        if len(owners) > 1 and side is None:
            return []
        rules = self._rules.get(name := owners[side or 0] if len(owners) > 1 else owners[0], ())
        if not rules or self._unstratified.intersection(self.reads(rules)):
            return []
        is_supported = depth > 1 and name not in self._programs.rounds
        support = [self._encoder.supported(rules)] if is_supported else []
        return [*map(self._encoder.obeys, rules), *support]


def _all(attempts: Iterable[Attempt]) -> Attempt:
    """It stops at the first that fails."""
    conditions = frozenset[str]()
    for attempt in attempts:
        if not attempt.holds:
            return attempt
        conditions |= attempt.conditions
    return Attempt(True, conditions)
