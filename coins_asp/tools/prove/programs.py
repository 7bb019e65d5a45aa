"""The two sides as one program of specialised rules, and which of their graphs should be equal."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from coins_translator import ntriples
from coins_translator.dependencies import dependency_graph, reachable
from coins_translator.language import (
    Aggregate,
    Atom,
    Literal,
    Not,
    Origin,
    Rdf,
    Rule,
    Tag,
    Variable,
    atoms,
    by_head,
    columns,
    constants,
    named_variables,
    positive,
    variables,
)
from coins_translator.safety import take_ready
from coins_translator.translation import Rounds, Translation

from ...engine.signature import TERM_INPUTS, VALUE_INPUTS
from ...profiles import Profile, RuleSet
from ..search.programs import SIDES, is_inference, needed, role_of, version_of
from .errors import UnsupportedError
from .kinds import unfolded_once
from .problem import Problem
from .rows import Check, checks_between
from .specialising import IN_DATA, Piece, is_copy, specialised, split

OWN_TERMS = "No triple has a predicate under which a side writes down what its checks need."
"""The condition of every proof that reads auxiliary triples."""
UNLESS = "unless"
"""The head of a condition's rules. Its argument names a rule or check that needs the condition."""


@dataclass(frozen=True, slots=True)
class Step(Origin):
    """The origin of a rule in a bundle that runs round by round."""

    bundle: int = 0
    position: int = 0


@dataclass(frozen=True)
class Condition:
    """Something that holds of most graphs, and that some proofs take for granted."""

    sentence: str
    scope: frozenset[str]
    rules: Sequence[Rule]
    """No body of theirs holds."""


@dataclass
class Side:
    """The specialised rules of one profile. Its predicates begin with its name."""

    name: str
    rules: list[Rule]
    graphs: dict[str, Piece]
    outputs: Collection[str]
    pieces: dict[str, Piece] = field(default_factory=dict)

    def own(self, predicate: str) -> str:
        return f"{self.name}:{predicate}"


class Programs:
    """All that a proof needs to know about the rules. It holds no formula."""

    def __init__(self, problem: Problem) -> None:
        for profile in problem.profiles:
            _check_supported(profile)
        self.auxiliary = set(map(Rdf, problem.auxiliary))
        checks = checks_between(problem.profiles, needs_same_names=problem.needs_same_names)
        wanted = {name.casefold() for name in problem.checks}
        self.checks = [x for x in checks if not wanted or x.name.casefold() in wanted]
        self.sides = [_side(problem, number, self.checks) for number in (0, 1)]
        self._split()
        for side in self.sides:
            side.rules = unfolded_once(
                [x for x in side.rules if not self._reads_own_terms(x)], side.pieces
            )
        self.rules = by_head(rule for side in self.sides for rule in side.rules)
        self.graph = dependency_graph(rule for side in self.sides for rule in side.rules)
        self.pieces = self.sides[0].pieces | self.sides[1].pieces
        found = (y for own in self.rules.values() for x in own for y in (x.head, *atoms(x.body)))
        verbs = (x.arguments[-2] for x in found if len(x.arguments) in (3, 4))
        self.predicates = {verb.text for verb in verbs if isinstance(verb, Rdf)}
        """The IRIs that the rules seem to use as predicates."""
        self.rounds = self._rounds()
        """The graphs that are written round by round, each with all those of its bundle."""
        self.pairs = list(self._pairs())
        if self.rounds.keys() - {name for pair in self.pairs for name in pair}:
            raise UnsupportedError("a bundle runs round by round on a graph that one side lacks")
        self.conditions = list(self._conditions(problem))
        named = self.auxiliary.intersection(constants(x for own in problem.conditions for x in own))
        self.opaque = [
            name
            for name, piece in self.pieces.items()
            if piece.predicate in named and any(x.origin.name for x in self.rules.get(name, ()))
        ]
        """The auxiliary triples that a condition speaks of. Their rules need not be unfolded."""

    def inferring(self, side: Side) -> dict[str, Piece]:
        """A side's pieces of graphs, but for the auxiliary triples."""
        return {name: x for name, x in side.pieces.items() if x.predicate not in self.auxiliary}

    def _reads_own_terms(self, rule: Rule) -> bool:
        """Whether a rule looks for auxiliary triples among the others: see `OWN_TERMS`."""
        pieces = self.sides[0].pieces | self.sides[1].pieces
        return any(
            atom.arguments[2] in self.auxiliary and pieces[atom.predicate].predicate is None
            if atom.predicate in pieces
            else atom.predicate == "stated" and atom.arguments[2] in self.auxiliary
            for atom in positive(rule.body)
        )

    def _split(self) -> None:
        """Where a rule can infer any predicate, all pieces would be in one recursion anyway."""
        written: defaultdict[str, dict[Rdf, None]] = defaultdict(dict)
        whole: set[str] = set()
        for side in self.sides:
            for rule in (rule for rule in side.rules if rule.head.predicate in side.graphs):
                role, predicate = (
                    role_of(side.graphs[rule.head.predicate].graph),
                    rule.head.arguments[2],
                )
                if isinstance(predicate, Rdf) and not isinstance(rule.origin, Step):
                    written[role][predicate] = None
                elif (
                    isinstance(rule.origin, Step)
                    or not is_copy(rule, side.graphs)
                    or not isinstance(predicate, Variable)
                ):
                    whole.add(role)
        for side in self.sides:
            roles = {name: role_of(piece.graph) for name, piece in side.graphs.items()}
            apart = {x: list(written[y]) for x, y in roles.items() if y in written.keys() - whole}
            side.rules, side.pieces = split(side.rules, side.graphs, apart)
            for name, piece in self.inferring(side).items():
                side.rules += _held(side, name, piece)
            side.rules = needed(side.rules, [*side.pieces, *map(side.own, (*side.outputs, HELD))])

    def _rounds(self) -> dict[str, set[str]]:
        bundles: defaultdict[tuple[str, int], set[str]] = defaultdict(set)
        for side in self.sides:
            for rule in side.rules:
                if isinstance(rule.origin, Step) and rule.head.predicate in side.pieces:
                    bundles[side.name, rule.origin.bundle].add(rule.head.predicate)
        found = {name: graphs for graphs in bundles.values() for name in graphs}
        for name, graphs in found.items():
            starts = [rule for rule in self.rules[name] if not isinstance(rule.origin, Step)]
            if graphs & reachable(self.graph, dependency_graph(starts).get(name, ())):
                raise UnsupportedError("other rules add to a bundle that runs round by round")
        return found

    def _pairs(self) -> Iterator[tuple[str, str]]:
        """Versions of a graph go together in order if there are as many, and otherwise the last."""
        both = [self.inferring(side) for side in self.sides]
        kinds = ((role_of(x.graph), x.predicate) for own in both for x in own.values())
        for kind in dict.fromkeys(kinds):
            versions = [
                sorted(
                    (x for x, y in own.items() if (role_of(y.graph), y.predicate) == kind),
                    key=lambda x: version_of(self.pieces[x].graph),
                )
                for own in both
            ]
            first, second = ([x for x in own if self._is_recursive(x)] for own in versions)
            if len(first) == len(second):
                yield from zip(first, second, strict=True)
            elif all(versions):
                yield (first or versions[0])[-1], (second or versions[1])[-1]

    def _is_recursive(self, name: str) -> bool:
        return name in self.rounds or name in reachable(self.graph, self.graph.get(name, ()))

    def _conditions(self, problem: Problem) -> Iterator[Condition]:
        yield Condition(OWN_TERMS, frozenset(), ())
        for side, rules in zip(self.sides, problem.conditions, strict=True):
            for origin, own in _by_condition(rules).items():
                names = (x for rule in own for x in rule.head.arguments if isinstance(x, Rdf))
                scope = frozenset(ntriples.plain_text(name.text) for name in names)
                found = self.rules.get(side.own(f"{UNLESS}'{origin}"), ())
                yield Condition(own[0].origin.sentence, scope, found)


HELD = "held'"
"""The triples of RDF that a side has in some graph."""


def _held(side: Side, name: str, piece: Piece) -> Iterator[Rule]:
    subject, verb, value = columns(3)
    row = subject, piece.predicate or verb, value
    body = Atom(name, (piece.graph, *row)), Not(Atom("literal", (subject,)))
    yield Rule(Atom(side.own(HELD), row), body, Origin("the proof", 1))


def _by_condition(rules: Sequence[Rule]) -> Mapping[str | None, list[Rule]]:
    found = defaultdict(list)
    for rule in (rule for rule in rules if rule.head.predicate == UNLESS):
        found[rule.origin.name].append(rule)
    return found


def _check_supported(profile: Profile) -> None:
    """The logic knows rules and bundles. Whatever else a profile has might change their meaning."""
    profile.refuse_semantics("--prove")
    own = profile.own
    bundles = [Rounds(x.steps) for x in own.rounds]
    if own != Translation(
        own.rules,
        bundles,
        own.checks,
        own.warnings,
        own.computes_terms,
        own.reads_woa,
        own.families,
    ):
        raise UnsupportedError(f"{profile.title} is not evaluated as plain rules or bundles are")
    for rule_set in profile.rule_sets:
        for method in ("prepare", "rules_for", "decode"):
            if getattr(type(rule_set), method) is not getattr(RuleSet, method):
                raise UnsupportedError(f"the findings of {profile.title} are not from rules alone")


def _side(problem: Problem, number: int, checks: Sequence[Check]) -> Side:
    profile, conditions = problem.profiles[number], problem.conditions[number]
    steps = (
        replace(x, origin=Step(x.origin.file, x.origin.line, x.origin.name, bundle=n, position=m))
        for n, rounds in enumerate(profile.own.rounds)
        for m, step in enumerate(rounds.steps)
        for x in step
    )
    asked = [rule for check in checks for rule in check.rules[number]]
    for name, own in _by_condition(conditions).items():
        asked += dict.fromkeys(replace(x, head=Atom(f"{UNLESS}'{name}", ())) for x in own)
    outputs = {rule.head.predicate for rule in asked}
    rules = needed([*profile.rules, *steps, *conditions, *asked], ["triple", *outputs])
    first, second = (set(constants(x.all_rules)) for x in problem.profiles)
    known = Tag("both" if first == second else SIDES[number])
    facts = {*TERM_INPUTS, *VALUE_INPUTS} - by_head(rules).keys()
    rules = [replace(x, body=_guarded(x.body, x, set(), facts, known)) for x in rules]
    return Side(SIDES[number], *specialised(rules, SIDES[number], outputs), outputs)


def _guarded(
    body: Sequence[Literal], rule: Rule, outer: set[Variable], facts: Collection[str], known: Tag
) -> tuple[Literal, ...]:
    """A fact about terms holds of all terms in the logic, and only of those in use in a run."""
    lookups = [x for x in body if isinstance(x, Atom) and x.predicate in facts]
    others, bound = [x for x in body if x not in lookups], set(outer)
    for _ in lookups:
        take_ready(others, bound)
        bound.update(variables(*(x for x in lookups if bound >= set(variables(x.arguments[0])))))
    take_ready(others, bound)
    guards = (Atom(IN_DATA, (known, x)) for x in variables(*lookups) if x not in bound)
    absent = (x.atom for x in body if isinstance(x, Not) and x.atom.predicate in facts)
    if any(set(variables(x.arguments[0])) - set(named_variables(x)) for x in absent):
        raise UnsupportedError(f"{rule.origin} asks whether the graph has no term of some kind")
    new = [
        replace(
            x,
            elements=tuple(
                replace(y, condition=_guarded(y.condition, rule, bound, facts, known))
                for y in x.elements
            ),
        )
        if isinstance(x, Aggregate)
        else x
        for x in body
    ]
    return *new, *guards


def rule_name(rule: Rule) -> str:
    return rule.origin.name or str(rule.origin)


def inference_names(profile: Profile, auxiliary: Collection[str]) -> list[str]:
    """The rules that infer triples, by their names or else their places."""
    hidden = set(map(Rdf, auxiliary))
    rules = (x for x in profile.all_rules if is_inference(x) and x.head.arguments[2] not in hidden)
    return list(dict.fromkeys(map(rule_name, rules)))
