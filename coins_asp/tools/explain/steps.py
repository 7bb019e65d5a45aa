"""The steps of a proof are its derivations, and what their negations and counts rest on."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Not,
    Rdf,
    Rule,
    Term,
    Variable,
    variables,
    walk,
)
from coins_translator.ntriples import RDF
from coins_translator.rewriting import substitute

from ..tabling.residual import Residual
from ..tabling.values import Row
from .derivations import Claim, Derivations, Instance
from .failures import Failure, Failures
from .model import Step
from .snapshots import Moment, Snapshots

MOST_LISTED = 10
"""Of the values that were counted, of those that were not, and of the reasons for an absence."""
MOST_INSTEAD = 3
_TYPE = Rdf(f"<{RDF}type>")


class Prover:
    """What the proofs on one input share."""

    def __init__(self, snapshots: Snapshots) -> None:
        self.snapshots, self.values = snapshots, snapshots.values
        self.compiled = {rule.head.predicate for rule in snapshots.profile.for_data}
        """These stand for the data's class expressions. Each option of a union needs its reason."""
        self.shortest = cache(Derivations(snapshots).shortest)
        self.failures = cache(lambda moment: Failures(snapshots.at(moment)))


class Steps:
    """One proof. Each method adds steps, and returns the position of the last."""

    def __init__(self, prover: Prover, focus: Term) -> None:
        self.steps: list[Step] = []
        self._prover, self._focus = prover, focus
        self._snapshots, self._values = prover.snapshots, prover.values
        self._positions: dict[object, int] = {}

    def derive(self, claims: Sequence[Claim]) -> int:
        """Proves one of these atoms, which all hold."""
        root, instances = self._prover.shortest(tuple(claims))
        path = [root]
        while path:
            claim = path[-1]
            if unproved := [x for x in instances[claim].premises if x not in self._positions]:
                path += reversed(unproved)
                continue
            if path.pop() not in self._positions:
                self._positions[claim] = self._conclude(claim, instances[claim])
        return self._positions[root]

    def attempt(self, goal: Atom, rule: Rule, failure: Failure) -> int:
        held = (self._holding(x, None) for x in failure.held)
        premises = (*held, *self._failing(failure.failed, None))
        return self._add(Step("attempt", goal, premises, rule))

    def absent(self, atom: Atom, moment: Moment, reasons: Iterable[int] = ()) -> int:
        premises = dict.fromkeys((*self._instead(atom, moment), *reasons))
        return self._add(Step("absent", Not(atom), tuple(premises), moment=moment))

    def _add(self, step: Step) -> int:
        key = step.kind, step.claim, step.premises, step.moment, id(step.rule)
        if key not in self._positions:
            self._positions[key] = len(self.steps)
            self.steps.append(step)
        return self._positions[key]

    def _conclude(self, claim: Claim, instance: Instance) -> int:
        predicate, *row = claim.atom
        atom = Atom(predicate, tuple(map(self._values.term, row)))
        if predicate == "stated":
            files = self._snapshots.at(claim.moment).graphs[row[0]]
            file = next(x for x, index in files.items() if index.matching(claim.atom[2:]))
            if self._snapshots.adding(file):
                return self.derive([Claim(claim.moment, ("triple", *row))])
            return self._add(Step("stated", atom, file=file.name))
        if instance.rule is None:
            return self._add(Step("given", atom))
        bindings = {variable: self._values.term(x) for variable, x in instance.bindings.items()}
        derived = (self._positions[premise] for premise in instance.premises)
        premises = tuple(
            next(derived)
            if isinstance(x, Atom)
            else self._holding(substitute(x, bindings), instance.moment)
            for x in instance.rule.body
        )
        named = {variable.name: term for variable, term in bindings.items()}
        return self._add(Step("rule", atom, premises, instance.rule, named, moment=instance.moment))

    def _holding(self, literal: Literal, moment: Moment) -> int:
        match literal:
            case Atom():
                row = self._values.rows(literal.arguments, {})[0]
                return self.derive([Claim(moment, (literal.predicate, *row))])
            case Not(atom):
                if (key := (literal, moment)) not in self._positions:
                    self._positions[key] = self._without(atom, moment)
                return self._positions[key]
            case Aggregate():
                return self._total(literal, moment)
        return self._add(Step("test", literal))

    def _failing(self, literal: Literal, moment: Moment) -> list[int]:
        """What holds instead of it."""
        match literal:
            case Atom():
                return [self.absent(literal, moment)]
            case Not(atom):
                witness = self._snapshots.at(moment).bindings([atom])[0]
                return [self._holding(substitute(atom, witness), moment)]
            case Aggregate():
                value = self._value(literal, self._tuples(literal, moment))
                found = self._total(replace(literal, operator="=", bound=value), moment)
                test = Comparison(value, literal.operator, literal.bound)
                return [found, *self._failing(test, moment)]
        return [self._add(Step("failed", literal))]

    def _without(self, atom: Atom, moment: Moment) -> int:
        """The absence of a helper's atom comes down to what its rules lack."""
        failures = self._prover.failures(moment)
        conditions = [x for x in failures.unfolder.alternatives([atom]) if x != (atom,)]
        found = [failure for condition in conditions for failure in failures.of(condition)]
        found = [
            failure for failure in found if not failures.unfolder.is_structural(failure.failed)
        ]
        if atom.predicate not in self._prover.compiled:
            found = [failure for failure in found if self._focus in walk(failure.failed)] or found
        distinct = list({failure.failed: failure for failure in found}.values())
        shown = 2 * MOST_LISTED
        reasons = [step for failure in distinct[:shown] for step in self._reason(failure, moment)]
        omitted = len(distinct[shown:])
        return (
            self._add(
                Step(
                    "absent", Not(atom), (*dict.fromkeys(reasons),), moment=moment, omitted=omitted
                )
            )
            if conditions
            else self.absent(atom, moment)
        )

    def _reason(self, failure: Failure, moment: Moment) -> Iterator[int]:
        """What fails, after the triples that lead to it from the focus."""
        terms, path = set(walk(failure.failed)), list[Atom]()
        for atom in reversed(self._prover.failures(moment).triples_in(failure.held)):
            if self._focus not in terms and atom.arguments[3] in terms:
                path.insert(0, atom)
                terms.add(atom.arguments[1])
        yield from (self._holding(atom, moment) for atom in path if self._focus in terms)
        yield from self._failing(failure.failed, moment)

    def _instead(self, atom: Atom, moment: Moment) -> Iterator[int]:
        """Beside a triple that is absent, some that are stated with its subject and predicate."""
        if atom.predicate not in ("triple", "stated") or variables(*atom.arguments[1:3]):
            return
        tables = self._snapshots.at(moment)
        for pair in self._values.rows(atom.arguments[1:3], {}):
            rows = (tables.rows(("stated", graph, *pair, None)) for graph in ("model", "library"))
            found = [row for own in rows for row in sorted(own)]
            found.sort(key=lambda row: self._values.term(row[3]) != atom.arguments[3])
            claims = (Claim(moment, ("stated", *row)) for row in found[:MOST_INSTEAD])
            yield from (self.derive([claim]) for claim in claims)
            if not found and atom.arguments[2] == _TYPE and not variables(atom.arguments[3]):
                untyped = Atom(
                    "stated", (Variable("Graph"), *atom.arguments[1:3], Variable("Class"))
                )
                if not tables.rows(("stated", None, *pair, None)):
                    yield self._add(Step("absent", Not(untyped), moment=moment))

    def _tuples(self, aggregate: Aggregate, moment: Moment) -> Mapping[Row, Element]:
        found: dict[Row, Element] = {}
        for element in aggregate.elements:
            for row in self._snapshots.at(moment).solutions(element.terms, element.condition):
                found.setdefault(row, element)
        return found

    def _value(self, aggregate: Aggregate, tuples: Mapping[Row, Element]) -> Term:
        ((value, _),) = Residual().totals(aggregate.function, dict.fromkeys(tuples, ((),)))
        return self._values.term(value)

    def _total(self, aggregate: Aggregate, moment: Moment) -> int:
        tuples = self._tuples(aggregate, moment)
        listed = list(tuples.items())[:MOST_LISTED]
        counted = [self._counted(row, element, moment) for row, element in listed]
        others, unlisted = self._uncounted(aggregate, tuples, moment)
        value = {"value": self._value(aggregate, tuples)}
        omitted = len(tuples) - len(counted) + unlisted
        premises = (*counted, *others)
        return self._add(Step("total", aggregate, premises, None, value, None, moment, omitted))

    def _counted(self, row: Row, element: Element, moment: Moment) -> int:
        terms = tuple(map(self._values.term, row))
        same = (Comparison(a, "=", b) for a, b in zip(element.terms, terms, strict=True))
        solution = self._snapshots.at(moment).bindings([*same, *element.condition])[0]
        condition = substitute(element, solution).condition
        premises = tuple(self._holding(literal, moment) for literal in condition)
        named = {variable.name: term for variable, term in solution.items()}
        return self._add(
            Step("counted", Element(terms, condition), premises, None, named, None, moment)
        )

    def _uncounted(
        self, aggregate: Aggregate, tuples: Mapping[Row, Element], moment: Moment
    ) -> tuple[list[int], int]:
        """Why other values do not count, or that there are none; and how many more there are."""
        failures = self._prover.failures(moment)
        counted = {self._values.term(row[0]) for row in tuples if row}
        skipped: dict[Term, list[tuple[Sequence[Literal], Sequence[Literal]]]] = {}
        lacking: list[Atom] = []
        for element in (x for x in aggregate.elements if x.terms):
            key = element.terms[0]
            for condition in failures.unfolder.alternatives(element.condition):
                held, solutions = failures.candidates(condition, key, self._focus)
                if held and not solutions and variables(held[-1]):
                    lacking += failures.triples_in([x.failed for x in failures.of(held)])
                for solution in solutions if isinstance(key, Variable) else ():
                    if key in solution and solution[key] not in counted:
                        own = {key: solution[key]}
                        source = [substitute(held[-1], solution)]
                        rest = tuple(substitute(x, own) for x in condition)
                        skipped.setdefault(solution[key], []).append((source, rest))
        steps = [self._skipped(x, skipped[x], moment) for x in list(skipped)[:MOST_LISTED]]
        if not tuples and not skipped:
            steps += (self.absent(atom, moment) for atom in dict.fromkeys(lacking))
        return steps, len(list(skipped)[MOST_LISTED:])

    def _skipped(
        self,
        value: Term,
        tries: Sequence[tuple[Sequence[Literal], Sequence[Literal]]],
        moment: Moment,
    ) -> int:
        failures = self._prover.failures(moment)
        outcomes = [
            (source, failures.of(tuple(condition))) for source, condition in tries[:MOST_LISTED]
        ]
        source, found = max(outcomes, key=lambda x: [len(failure.held) for failure in x[1][-1:]])
        failed = list(dict.fromkeys(failure.failed for failure in found))[:MOST_LISTED]
        premises = [self._holding(literal, moment) for literal in source]
        premises += (step for literal in failed for step in self._failing(literal, moment))
        return self._add(Step("skipped", Element((value,), ()), tuple(premises), moment=moment))
