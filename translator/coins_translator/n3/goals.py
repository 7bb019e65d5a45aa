"""The triples of a premise as goals: patterns, calls of built-ins, negations and collections."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass

from ..language import Rdf, Variable
from ..source import Place
from .builtins import BUILT_INS, BuiltIn, Kind, built_in
from .syntax import (
    FIRST,
    IMPLIED_BY,
    IMPLIES,
    REST,
    Collection,
    Formula,
    Node,
    Triple,
    members_of,
    variables_in,
)

EQUAL, UNEQUAL = BUILT_INS["log:equalTo"], BUILT_INS["log:notEqualTo"]
_ON_CELLS: dict[Node, BuiltIn] = {FIRST: BUILT_INS["list:first"], REST: BUILT_INS["list:rest"]}


@dataclass(frozen=True)
class Call:
    """A built-in, between its subject and its object."""

    built_in: BuiltIn
    subject: Node
    object: Node
    place: Place


@dataclass(frozen=True)
class Absence:
    """The goals have no solution."""

    goals: tuple["Goal", ...]
    place: Place


@dataclass(frozen=True)
class Gathering:
    """The result is a list of the template, once for each solution of the goals."""

    template: Node
    goals: tuple["Goal", ...]
    result: Node
    place: Place


Goal = Triple | Call | Absence | Gathering


def goals_of(
    triples: Iterable[Triple], concluded: Container[object], given: Iterable[Variable] = ()
) -> tuple[Goal, ...]:
    """`concluded` has the predicates that rules conclude, and `given` what a caller may bind."""
    triples = list(triples)
    found = [built_in(triple, concluded) for triple in triples]
    if not any(found) and not any(triple.predicate in _ON_CELLS for triple in triples):
        return tuple(map(check_data, triples))
    matched: set[Variable] = set()
    computed = set(given)
    for triple, known in zip(triples, found, strict=True):
        if known:
            computed.update(variables_in(*(x for x in triple.nodes if not isinstance(x, Formula))))
        elif triple.predicate not in _ON_CELLS:
            matched.update(variables_in(*triple.nodes))
    computed -= matched
    goals: list[Goal] = []
    for triple, known in zip(triples, found, strict=True):
        # A list that a rule computes is in no triple, so its cells must be computed too.
        is_computed = isinstance(triple.subject, Collection) or triple.subject in computed
        if triple.predicate in _ON_CELLS and is_computed:
            known = _ON_CELLS[triple.predicate]
            computed.update(variables_in(triple.object))
        if known and known.kind is Kind.SPECIAL and known not in (EQUAL, UNEQUAL):
            goals += _special(known.name, triple, concluded, matched, computed)
        elif known:
            goals += calls(known, check_data(triple).subject, triple.object, triple.place)
        else:
            goals.append(check_data(triple))
    return tuple(goals)


def calls(known: BuiltIn, subject: Node, other: Node, place: Place) -> Iterator[Call]:
    """The call, or for two lists that must be equal one for each pair of members."""
    left, right = members_of(subject), members_of(other)
    if known is EQUAL and left and right and len(left) == len(right):
        for pair in zip(left, right, strict=True):
            yield from calls(EQUAL, *pair, place)
    elif known.name == "list:memberAt" and left and len(left) == 2 and type(left[1]) is Variable:
        yield Call(BUILT_INS["list:iterate"], left[0], Collection((left[1], other)), place)
    else:
        yield Call(known, subject, other, place)


def _special(
    name: str,
    triple: Triple,
    concluded: Container[object],
    matched: set[Variable],
    computed: set[Variable],
) -> Iterable[Goal]:
    subject, _, other, place = triple
    if name == "list:in":
        return [Call(BUILT_INS["list:member"], other, check_data(triple).subject, place)]
    scope, content = (other, subject) if name.endswith("AllIn") else (subject, other)
    is_number = isinstance(scope, Rdf) and scope.text.endswith("#integer>")
    if not is_number and (not isinstance(scope, Variable) or scope in matched):
        place.refuse(
            f"{name} is supported on the data at hand, not on quoted graphs as data. "
            "Its scope must be a blank node, or a variable that nothing binds."
        )

    def inner(formula: Node) -> tuple[Goal, ...]:
        if not isinstance(formula, Formula):
            place.refuse(f"{name} needs a formula in braces here.")
        return goals_of(formula.triples, concluded, computed)

    match name, members_of(content):
        case "log:includes", _:
            return inner(content)
        case "log:notIncludes", _:
            return [Absence(inner(content), place)]
        case "log:forAllIn", (condition, demand):
            return [Absence((*inner(condition), Absence(inner(demand), place)), place)]
        case "log:collectAllIn" | "e:findall", (template, formula, result):
            check_data(Triple(template, triple.predicate, result, place))
            return [Gathering(template, inner(formula), result, place)]
    wanted = "two formulas" if name == "log:forAllIn" else "a template, a formula and a result"
    return place.refuse(f"{name} takes a list of {wanted}.")


def check_data(triple: Triple) -> Triple:
    """Refuses a triple that has a formula in it."""
    waiting = list(triple.nodes)
    for node in waiting:
        if isinstance(node, Collection):
            waiting += node.members
        elif isinstance(node, Formula):
            is_rule = triple.predicate in (IMPLIES, IMPLIED_BY)
            what = "rules that make or read rules" if is_rule else "quoted graphs as data"
            triple.place.refuse(f"{what} are beyond Datalog, and are not supported.")
    return triple


def every_goal(goals: Iterable[Goal]) -> Iterator[Goal]:
    """The goals and all those inside them."""
    for goal in goals:
        yield goal
        if isinstance(goal, Absence | Gathering):
            yield from every_goal(goal.goals)


def is_universal(goals: Iterable[Goal]) -> bool:
    """Whether they negate, and only as log:forAllIn does."""

    def scoped(some: Iterable[Goal]) -> list[Absence | Gathering]:
        return [goal for goal in some if isinstance(goal, Absence | Gathering)]

    def is_for_all(goal: Absence | Gathering) -> bool:
        inner = scoped(goal.goals)
        is_double = [*map(type, (goal, *inner))] == [Absence, Absence]
        return is_double and all(map(is_for_all, scoped(inner[0].goals)))

    return bool(outer := scoped(goals)) and all(map(is_for_all, outer))


def nodes_of(goal: Goal) -> tuple[Node, ...]:
    """The nodes in which a goal can bind variables for the goals beside it."""
    if isinstance(goal, Triple):
        return goal.nodes
    if isinstance(goal, Call):
        return goal.subject, goal.object
    return (goal.result,) if isinstance(goal, Gathering) else ()


def mentioned(goals: Iterable[Goal]) -> list[Variable]:
    """The distinct variables of the goals and of those inside them."""
    nodes = (
        node
        for goal in every_goal(goals)
        for node in (*nodes_of(goal), *([goal.template] if isinstance(goal, Gathering) else ()))
    )
    return list(dict.fromkeys(variables_in(*nodes)))
