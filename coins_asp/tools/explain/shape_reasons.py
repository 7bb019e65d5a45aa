"""A reason says why a node breaks a constraint of a shape, through the shapes within it.

The shortest derivation names one fault of each shape, and says nothing of a shape that is met. A
reader wants all that is missing, so this walks the shapes, and has the triples on its way proved.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice, takewhile

from coins_translator import ntriples
from coins_translator.language import Atom, Rdf, Variable
from coins_translator.shacl.syntax import Constraint, Shapes
from coins_translator.shacl.tables import PREFIX
from coins_translator.shacl.vocabulary import ORDERS, QUALIFIED

from ...engine.spellings import Spellings
from ...errors import CoinsError
from ...findings import Finding
from ...rulesets.shacl.results import as_results
from ..tabling.values import Row, listed
from .derivations import Claim
from .evaluation import Evaluator
from .model import Step
from .steps import MOST_LISTED, Steps

DEEPEST = 5
"""Shapes within shapes. Below that, a proof skips to the nearest cause."""
MOST_VERDICTS = 200
_TYPE = f"<{ntriples.RDF}type>"
_OF_ALL_VALUES = ("minCount", "maxCount", "uniqueLang", "hasValue")


@dataclass
class Reason:
    """A line that is yet to be worded, above others and above steps of the proof."""

    phrase: str
    """Of messages/en/shapes.toml, or `broken` or `more`."""
    terms: dict[str, str] = field(default_factory=dict)
    below: list["Reason | int"] = field(default_factory=list)
    shape: str = ""
    constraint: Constraint | None = None
    finding: Finding | None = None
    count: int = 0
    is_repeated: bool = False

    def last_step(self) -> int:
        """The steps after it are formal only, and may be very many."""
        return max((x if isinstance(x, int) else x.last_step() for x in self.below), default=0)

    def all_terms(self) -> Iterator[str]:
        yield from (*self.terms.values(), *(self.finding.terms if self.finding else ()))
        for reason in self.below:
            yield from reason.all_terms() if isinstance(reason, Reason) else ()


Reasons = list[Reason | int]


class ShapeProof:
    def __init__(self, steps: Steps, tables: Evaluator, shapes: Shapes) -> None:
        self._steps, self._tables, self._shapes = steps, tables, shapes
        self._spellings = Spellings(tables.values.terms)
        self._id = tables.values.number
        self._shown: set[tuple[str, int]] = set()
        layers = (f"{PREFIX}nested_fault_{number}" for number in count(1))
        self._layers = list(takewhile(tables.rules.__contains__, layers))

    def of(self, finding: Finding) -> Reason:
        """Adds the steps that it needs. The last of them concludes the finding."""
        claim = self._claim(finding)
        number, value, other, outer, origin = claim.atom[3][1:6]
        node, constraint = claim.atom[2], self._shapes.constraints[number]
        reasons = self._why_checked(self._spellings[outer], origin)
        if outer != self._id(constraint.shape) or origin != node:
            reasons += self._way(self._spellings[outer], origin, node)
        if constraint.number in self._shapes.variables:
            reasons += self._of_query(self._steps.derive([claim]))
        else:
            reasons += self._evidence(constraint, node, value, other, 0)
        self._steps.derive([claim])
        return Reason("", below=reasons)

    def _claim(self, finding: Finding) -> Claim:
        predicate = "violation" if finding.severity == "violation" else "warning"
        rule, focus = self._id(ntriples.literal(finding.rule)), self._id(finding.focus)
        for row in sorted(self._tables.rows((predicate, rule, focus, None)), key=str):
            found = self._finding(finding.rule, focus, row[2][1:])
            if (found.values, found.query) == (finding.values, finding.query):
                return Claim(None, (predicate, *row))
        raise CoinsError(f"{finding.rule} has no such finding on {finding.focus}.")

    def _finding(self, rule: str, node: int, details: Row) -> Finding:
        values = self._spellings.column([listed(value) for value in details])
        raw = Finding(False, rule, self._spellings[node], values, (), "violation", ())
        return as_results([raw], self._shapes)[0]

    def _why_checked(self, shape: str, node: int) -> Reasons:
        goal = (f"{PREFIX}focus", self._id(shape), node)
        if not self._tables.rows(goal):
            return [self._derive(f"{PREFIX}passes_on", *goal[1:])]
        return [Reason("focus", {"node": self._spellings[node]}, [self._derive(*goal)], shape)]

    def _evidence(
        self, broken: Constraint, node: int, value: int, other: int, depth: int
    ) -> Reasons:
        shape, kind = broken.shape, broken.kind
        if kind in _OF_ALL_VALUES:
            lacking = (
                [self._lacks(shape, node, self._id(broken.terms[0]))] if kind == "hasValue" else []
            )
            return [*filter(None, lacking), *self._all_values(shape, node)]
        if kind in QUALIFIED:
            return self._all_values(shape, node, broken.inner, depth)
        if broken.number in self._shapes.variables:
            return self._of_query(self._derive(f"{PREFIX}fault", broken.number, node, node, node))
        if kind == "closed":
            strays = self._tables.rows((f"{PREFIX}stray", broken.number, None, other, value))
            subject = min({row[1] for row in strays}.intersection(self._values(shape, node)))
            return [*self._way(shape, node, subject), self._triple(subject, other, value)]
        if value not in self._values(shape, node):
            found: Reasons = list(filter(None, [self._lacks(shape, node, value)]))
        else:
            found = self._way(shape, node, value)
        if kind in ("equals", "disjoint", *ORDERS):
            found.append(self._triple(node, self._id(broken.terms[0]), other))
        if broken.query:
            fault = self._derive(f"{PREFIX}fault", broken.number, node, value, value)
            found.append(self._steps.steps[fault].premises[-1])
        if kind == "class":
            found.append(self._triple(value, self._id(_TYPE), self._id(broken.terms[0])))
        return [
            *found,
            *(self._verdict(x, value, depth + 1) for x in self._to_blame(broken, value)),
        ]

    def _to_blame(self, broken: Constraint, value: int) -> Sequence[str]:
        """The inner shapes that fail; or, where too many conform, those."""
        conforming = [x for x in broken.inner if not self._faults(x, value, limit=1)]
        if broken.kind in ("not", "xone") and conforming:
            return conforming
        return [x for x in broken.inner if x not in conforming]

    def _verdict(self, shape: str, node: int, depth: int) -> Reason:
        faults = self._faults(shape, node)
        reason = Reason(
            "fails" if faults else "conforms", {"node": self._spellings[node]}, [], shape
        )
        reason.is_repeated = (shape, node) in self._shown
        if reason.is_repeated or len(self._shown) >= MOST_VERDICTS:
            return reason
        self._shown.add((shape, node))
        if depth > DEEPEST + 1:
            return reason
        if faults and depth >= DEEPEST and (cause := self._nearest_cause(shape, node)):
            skipped = [Reason("deeper", count=cause[2])] if cause[2] else []
            reason.below = [*skipped, self._verdict(*cause[:2], depth + 1)]
        elif faults:
            reason.below = list(self._broken(shape, node, depth))
        else:
            reason.below = list(self._met(shape, node, depth))
        return reason

    def _nearest_cause(self, shape: str, node: int) -> tuple[str, int, int] | None:
        """The first shape and node within these with a fault of their own; how many lie between."""
        waiting, seen = deque([(shape, node, -1)]), {(shape, node)}
        while waiting:
            shape, node, between = waiting.popleft()
            for constraint, value, _ in self._faults(shape, node):
                values = self._values(shape, node) if constraint.kind in QUALIFIED else [value]
                cases = [(x, y) for y in values for x in self._to_blame(constraint, y)]
                failing = [case for case in cases if self._faults(*case, limit=1)]
                if not failing or constraint.kind == "qualifiedMaxCount":
                    return (shape, node, between) if between >= 0 else None
                waiting += ((*case, between + 1) for case in failing if case not in seen)
                seen.update(failing)
        return None

    def _broken(self, shape: str, node: int, depth: int) -> Iterator[Reason | int]:
        """The faults of a property shape stand among those of its node shape."""
        faults = self._faults(shape, node)
        for constraint, value, other in faults[: 2 * MOST_LISTED]:
            if constraint.kind == "property" and not self._shapes.by_term[shape].path:
                yield from self._broken(constraint.inner[0], node, depth)
                continue
            details = (constraint.number, value, other)
            finding = self._finding(constraint.rule, node, details)
            below = self._evidence(constraint, node, value, other, depth)
            yield Reason("broken", below=below, constraint=constraint, finding=finding)
        yield from _more(len(faults) - 2 * MOST_LISTED)

    def _met(self, shape: str, node: int, depth: int) -> Iterator[Reason | int]:
        constraints = self._shapes.by_term[shape].constraints
        for constraint in constraints[: 2 * MOST_LISTED]:
            if constraint.kind == "property" and not self._shapes.by_term[shape].path:
                yield from self._met(constraint.inner[0], node, depth)
                continue
            below = self._all_values(shape, node, constraint.inner, depth)
            for value in (
                self._values(shape, node)[:MOST_LISTED] if constraint.kind == "class" else ()
            ):
                below.append(
                    self._derive(f"{PREFIX}instance", value, self._id(constraint.terms[0]))
                )
            yield Reason("met", below=below, constraint=constraint)
        yield from _more(len(constraints) - 2 * MOST_LISTED)

    def _all_values(
        self, shape: str, node: int, inner: Sequence[str] = (), depth: int = 0
    ) -> Reasons:
        values, path = self._values(shape, node), self._shapes.by_term[shape].path
        if not values and isinstance(path, Rdf):
            return [self._triple(node, self._id(path.text), None)]
        if not values:
            return [Reason("no-value", {"node": self._spellings[node]}, shape=shape)]
        found: Reasons = []
        for value in values[:MOST_LISTED]:
            found += self._way(shape, node, value)
            found += (self._verdict(x, value, depth + 1) for x in inner[:MOST_LISTED])
        return [*found, *_more(len(values) - MOST_LISTED)]

    def _way(self, shape: str, node: int, value: int) -> Reasons:
        """The triples that make it a value node."""
        path = self._shapes.by_term[shape].path
        if path is None:
            return []
        if isinstance(path, Rdf):
            return [self._triple(node, self._id(path.text), value)]
        triples: Reasons = []
        position: int | None = self._derive(f"{PREFIX}value", self._id(shape), node, value)
        while position is not None:
            premises = self._premises(position)
            triples += [premises["any_triple"]] if "any_triple" in premises else []
            position = premises.get(f"{PREFIX}reaches")
        terms = {"node": self._spellings[node], "value": self._spellings[value]}
        return [Reason("value", terms, triples[::-1], shape)]

    def _lacks(self, shape: str, node: int, value: int) -> Reason | None:
        terms = {"node": self._spellings[node], "value": self._spellings[value]}
        return (
            Reason("lacks-value", terms, shape=shape) if self._shapes.by_term[shape].path else None
        )

    def _of_query(self, position: int) -> Reasons:
        """What the solution rests on, without why the query was run on this node."""
        steps = self._steps.steps
        (solution,) = (x for x in self._premises(position).values() if not is_of_shapes(steps[x]))
        return [x for x in steps[solution].premises if not is_of_shapes(steps[x])]

    def _premises(self, position: int) -> dict[str, int]:
        steps = self._steps.steps
        claims = ((steps[x].claim, x) for x in steps[position].premises)
        return {claim.predicate: x for claim, x in claims if isinstance(claim, Atom)}

    def _triple(self, *triple: int | None) -> int:
        """That it holds, or that it does not. None is any value."""
        if None not in triple and self._tables.rows(("any_triple", *triple)):
            return self._derive("any_triple", *triple)
        terms = (Variable("Value") if x is None else Rdf(self._spellings[x]) for x in triple)
        return self._steps.absent(Atom("triple", (Variable("Graph"), *terms)), None)

    def _derive(self, *atom: object) -> int:
        return self._steps.derive([Claim(None, atom)])

    def _values(self, shape: str, node: int) -> list[int]:
        return sorted(
            row[2] for row in self._tables.rows((f"{PREFIX}value", self._id(shape), node, None))
        )

    def _faults(
        self, shape: str, node: int, limit: int | None = None
    ) -> list[tuple[Constraint, int, int]]:
        def each() -> Iterator[tuple[Constraint, int, int]]:
            for constraint in self._shapes.by_term[shape].constraints:
                goals: list[Row] = [(x, constraint.number, node, None) for x in self._layers]
                if not constraint.inner:
                    goals.append((f"{PREFIX}fault", constraint.number, node, None, None))
                for row in sorted(row for goal in goals for row in self._tables.rows(goal)):
                    yield constraint, row[2], row[-1]

        return list(islice(each(), limit))


def is_of_shapes(step: Step) -> bool:
    """Whether it applies one of the rules that all shapes share."""
    return step.rule is not None and step.rule.origin.keeps_order


def _more(number: int) -> list[Reason]:
    return [Reason("more", count=number)] if number > 0 else []
