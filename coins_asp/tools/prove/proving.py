"""From goals to claims: a rule or check is proved when its goals are, and all that they rest on."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from coins_translator.dependencies import components, reachable
from coins_translator.language import Rule

from .claims import Claim, Kind
from .errors import UnsupportedError
from .induction import Attempt, Induction
from .problem import Problem
from .programs import Programs, Step, inference_names, rule_name
from .solver import OutOfTimeError

COPIES = "the stated triples"
"""The claim on the rules that only copy triples between graphs. Once proved, it is dropped."""
OUT_OF_TIME = "the time ran out"
_NO_PROOF = "no proof was found, and no graph on which the sides differ"


@dataclass
class Open:
    """What is left of a claim that is not proved, for the search for a counterexample."""

    rules: list[Rule] = field(default_factory=list)
    """The specialised rules that it is about."""
    is_inherited: bool = False
    """Its own goals were proved, but not all that they rest on."""


class Proving:
    """Decides the claims one by one. Until its turn, a claim is undecided for lack of time."""

    def __init__(self, problem: Problem, programs: Programs, deadline: float) -> None:
        self._problem, self._programs = problem, programs
        self._induction = Induction(programs, deadline)
        self._names = self._shared_names()
        self._rules: defaultdict[str, list[Rule]] = defaultdict(list)
        for side in programs.sides:
            for rule in (y for x in programs.inferring(side) for y in programs.rules.get(x, ())):
                # A copy into a graph that has no partner adds no triple to those of its side.
                if self.name_of(rule) != COPIES or rule.head.predicate in self._induction.partner:
                    self._rules[self.name_of(rule)].append(rule)
        self.claims: dict[tuple[Kind, str], Claim] = {}
        self.open: dict[tuple[Kind, str], Open] = {}
        for name in () if problem.checks else (*self._names.values(), *self._rules):
            self.claims["rule", name] = Claim(name, "rule", "undecided", OUT_OF_TIME)
        for x in programs.checks:
            claim = Claim(x.name, "check", "undecided", OUT_OF_TIME, by_focus=x.by_focus)
            self.claims["check", x.name] = claim
        self._failed: dict[Rule, str] = {}
        """Of the rules for paired graphs, those that were not proved, with the reason."""
        self._granted: dict[Rule, frozenset[str]] = {}

    def name_of(self, rule: Rule) -> str:
        return self._names.get(rule_name(rule).casefold(), COPIES)

    @property
    def failed(self) -> list[Rule]:
        """The rules for paired graphs that were not proved."""
        return list(self._failed)

    def run(self) -> Iterator[str]:
        """Gives a word on each step before it takes it. It ends early at the deadline."""
        with suppress(OutOfTimeError):
            yield "the recursive helpers"
            with suppress(UnsupportedError):
                self._induction.merge_helpers()
            yield from self._paired_rules()
            for name in () if self._problem.checks else self._rules:
                if any(x.head.predicate not in self._induction.partner for x in self._rules[name]):
                    yield name
                    self._conclude_rule(name)
            for name in () if self._problem.checks else set(self._names.values()) - {*self._rules}:
                self._conclude("rule", name, [], [])
            for check in self._programs.checks:
                yield check.name
                own = (side.own(check.predicate) for side in self._programs.sides)
                rules = [rule for name in own for rule in self._programs.rules.get(name, ())]
                outcome = _tried(partial(self._induction.agrees, check))
                self._conclude("check", check.name, rules, [outcome], rules)

    def _shared_names(self) -> dict[str, str]:
        """For each rule of either side, in lower case, the name of its claim."""
        both = [inference_names(x, self._problem.auxiliary) for x in self._problem.profiles]
        found = {name.casefold(): name for name in both[0]}
        for name in both[1]:
            found.setdefault(name.casefold(), name)
        for own, profile in zip(both, self._problem.profiles, strict=True):
            for alias, name in profile.manifest.aliases.items():
                if alias.casefold() in found and name in own and alias not in own:
                    found[alias.casefold()] = found[name.casefold()]
        return found

    def _paired_rules(self) -> Iterator[str]:
        partner, induction = self._induction.partner, self._induction
        self._below = {
            name: sorted(
                {
                    partner[name],
                    *induction.reads(self._programs.rules.get(name, ())) & partner.keys(),
                }
            )
            for name in partner
        }
        cycles = {name: set(group) for group in components(self._below) for name in group}
        rows = (x.own(y.predicate) for x in self._programs.sides for y in self._programs.checks)
        wanted = self._graphs_under([x for row in rows for x in self._programs.rules.get(row, ())])
        for name, rules in self._rules.items():
            yield name
            for rule in rules:
                if (head := rule.head.predicate) not in (
                    wanted if self._problem.checks else partner
                ):
                    continue
                is_step = isinstance(rule.origin, Step)
                rounds = self._programs.rounds[head] if is_step else set()
                if cycles[head] & induction.reads_nonmonotonically(rule) - rounds:
                    self._failed[rule] = "it negates or counts what its own recursion can infer"
                elif isinstance(outcome := _tried(partial(induction.follows, rule)), str):
                    self._failed[rule] = outcome
                else:
                    self._granted[rule] = outcome
            if not self._problem.checks and all(x.head.predicate in partner for x in rules):
                self._conclude_rule(name)

    def _graphs_under(self, rules: Sequence[Rule]) -> set[str]:
        return reachable(self._below, self._induction.reads(rules) & self._below.keys())

    def _conclude_rule(self, name: str) -> None:
        rules, partner = self._rules[name], self._induction.partner
        others = [rule for rule in rules if rule.head.predicate not in partner]
        outcomes = [self._failed.get(x) or self._granted[x] for x in rules if x not in others]
        outcomes += (_tried(partial(self._induction.follows, rule)) for rule in others)
        # An unpaired graph is compared with all that the other side has, so it rests on all pairs.
        paired = [y for x in partner for y in self._programs.rules.get(x, ())] if others else []
        self._conclude("rule", name, rules, outcomes, paired and others + paired)

    def _conclude(
        self,
        kind: Kind,
        name: str,
        rules: Sequence[Rule],
        outcomes: Sequence[frozenset[str] | str],
        resting: Sequence[Rule] = (),
    ) -> None:
        """The outcomes hold if the graphs that the resting rules read are equal on both sides."""
        graphs = self._graphs_under(resting)
        causes = dict.fromkeys(self.name_of(x) for x in self._failed if x.head.predicate in graphs)
        reason = next((x for x in outcomes if isinstance(x, str)), None)
        claim = self.claims[kind, name]
        if reason or causes:
            self.open[kind, name] = Open(list(rules), is_inherited=not reason)
            reason = reason or f"it agrees on the same triples, but rests on {', '.join(causes)}"
            self.claims[kind, name] = replace(claim, reason=reason)
        elif name == COPIES:
            del self.claims[kind, name]
        else:
            granted = [x for rule, x in self._granted.items() if rule.head.predicate in graphs]
            own = {x for outcome in (*outcomes, *granted) for x in outcome}
            conditions = [x.sentence for x in self._programs.conditions if x.sentence in own]
            self.claims[kind, name] = replace(
                claim, status="proved", reason=None, conditions=conditions
            )


def _tried(attempt: Callable[[], Attempt]) -> frozenset[str] | str:
    """The conditions of a proof, or else the reason why there is none."""
    try:
        holds, conditions = attempt()
    except UnsupportedError as error:
        return str(error)
    except RecursionError:
        return "its rules are nested too deeply"
    return conditions if holds else _NO_PROOF
