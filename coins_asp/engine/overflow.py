"""Rules that notice where a user's arithmetic on the data leaves the numbers that clingo has.

Its integers wrap at 32 bits, and from `FIRST_ID` on they stand for terms.

For:   area(X, W * L) :- width(X, W), length(X, L).
Also:  overflow(0) :- width(X, W), length(X, L), |W| > 1999999999 / |L|.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import count

from coins_translator.calls import AS_LITERAL, AS_NUMBER
from coins_translator.dependencies import dependency_graph, dependents
from coins_translator.language import (
    ANONYMOUS,
    Aggregate,
    Atom,
    Comparison,
    Element,
    Literal,
    Node,
    Number,
    Operation,
    Rule,
    Term,
    Variable,
    atoms,
    positive,
    variables,
    walk,
)
from coins_translator.safety import bound_by, global_variables

from ..rdf.terms import FIRST_ID

OVERFLOW = "overflow'"
"""The position, among those that `watching` gives, of a rule that has found one."""
MOST = FIRST_ID - 1
_WIDEST = 2**31 - 1
"""For a result that becomes a literal at once, and so is never taken for a term."""

_VALUE, _ORDERS = "integer_value", ("<", "<=", ">", ">=")
_UNIT = 1024
"""A sum is taken apart in so many and the rest, neither of which wraps."""
_HIGH, _LOW, _POWER = map(Variable, ("High'", "Low'", "Power'"))

Test = tuple[Node, tuple[Literal, ...]]
"""A part of a rule, and what holds if its value is wrong."""


def watching(rules: Sequence[Rule]) -> list[Rule]:
    own = [rule for rule in rules if not rule.origin.is_built_in and rule.body]
    if not (numeric := _on_numbers_of_the_data(own)):
        return []
    numbers, found = count(), list[Rule]()
    for rule in numeric:
        for part, body in _tests(rule.body, rule.head):
            if kept := _without(part, rule, body):
                found.append(Rule(Atom(OVERFLOW, (Number(next(numbers)),)), kept, rule.origin))
    return found


def _on_numbers_of_the_data(rules: Sequence[Rule]) -> list[Rule]:
    def converts(rule: Rule) -> bool:
        calls = (x.right for x in rule.body if isinstance(x, Comparison))
        inner = (x for each in rule.body if isinstance(each, Aggregate) for x in walk(each))
        return any(getattr(x, "operator", "") == AS_NUMBER for x in (*calls, *inner))

    helpers = [rule for rule in rules if rule.head.predicate != "triple"]
    sources = {_VALUE, *(rule.head.predicate for rule in helpers if converts(rule))}
    carrying = dependents(dependency_graph(helpers), sources)
    return [x for x in rules if converts(x) or any(y.predicate in carrying for y in atoms(x.body))]


def _tests(body: Sequence[Literal], *more: Node) -> Iterator[Test]:
    values = {x.arguments[1] for x in positive(body) if x.predicate == _VALUE}
    outside = (x.bound if isinstance(x, Aggregate) else x for x in body)
    parts = dict.fromkeys(walk(*more, *outside))
    stored = {
        x.arguments[0] for x in parts if isinstance(x, Operation) and x.operator == AS_LITERAL
    }
    for part in parts:
        if isinstance(part, Operation) and part.operator[0] != "@" and variables(part):
            yield from ((part, test) for test in _beyond(part, _WIDEST if part in stored else MOST))
        elif isinstance(part, Comparison) and part.operator in _ORDERS:
            left, right = part.left, part.right
            if values >= {left, right}:
                yield part, (_is_large(left), _is_large(right), Comparison(left, "!=", right))
    for part in (x for x in body if isinstance(x, Aggregate)):
        for element in part.elements:
            for inner, test in _tests(element.condition, *element.terms):
                kept = (x for x in element.condition if inner not in walk(x))
                yield part, (*kept, *test)
        if part.function == "#sum":
            yield part, _sum_beyond(part)


def _beyond(operation: Operation, most: int) -> Iterator[tuple[Literal, ...]]:
    operands = operation.arguments
    yield from ((_is_large(x),) for x in operands if isinstance(x, Variable))
    match operation.operator, operands:
        case "+" | "-" as sign, (left, right):
            halves = _op(sign, _op("/", left, 2), _op("/", right, 2))
            rests = _op(sign, _op("\\", left, 2), _op("\\", right, 2))
            yield (_exceeds(_op("+", halves, _op("/", rests, 2)), most // 2),)
        case "*", (left, right):
            yield (_exceeds(left, _op("/", most, _op("|", right))),)
        case "**", (base, exponent):
            each = Comparison(_POWER, "=", _op("..", 1, 30)), Comparison(_POWER, "<", exponent)
            yield *each, _exceeds(_op("**", base, _POWER), _op("/", most, _op("|", base)))


def _sum_beyond(total: Aggregate) -> tuple[Literal, ...]:
    def part(operator: str, result: Variable) -> Aggregate:
        weighted = (x for x in total.elements if x.terms)
        own = (Element((_op(operator, x.terms[0], _UNIT), *x.terms), x.condition) for x in weighted)
        return Aggregate("#sum", tuple(own), "=", result)

    whole = _op("+", _HIGH, _op("/", _LOW, _UNIT))
    return part("/", _HIGH), part("\\", _LOW), _exceeds(whole, MOST // _UNIT)


def _without(part: Node, rule: Rule, test: Sequence[Literal]) -> tuple[Literal, ...]:
    """The test under those conditions of the rule that do not rest on the part. Empty if unsafe."""
    body = [x for x in rule.body if part not in walk(x)]
    outer = global_variables(replace(rule, body=(*rule.body, *test)))
    bound = bound_by((*body, *test), set(), outer)

    def is_bound(literals: Iterable[Literal]) -> bool:
        named = (x for x in variables(*literals) if x in outer and not x.name.startswith(ANONYMOUS))
        return bound.issuperset(named)

    return (*(x for x in body if is_bound([x])), *test) if is_bound(test) else ()


def _is_large(term: Term) -> Comparison:
    """`integer_value` gives a term for a number that is too high, and holds one that is too low."""
    return Comparison(_op("/", term, MOST), "!=", Number(0))


def _exceeds(term: Term, limit: Term | int) -> Comparison:
    return Comparison(_op("|", term), ">", Number(limit) if isinstance(limit, int) else limit)


def _op(operator: str, *operands: Term | int) -> Operation:
    return Operation(operator, tuple(Number(x) if isinstance(x, int) else x for x in operands))
