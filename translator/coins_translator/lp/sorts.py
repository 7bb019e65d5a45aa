"""Sort inference, which keeps RDF terms out of arithmetic.

To clingo an RDF term is a number, its id. To the author of a rule it is a string, on which
arithmetic is undefined. An operand that can only be an RDF term is a mistake, and is refused. One
that is sometimes an RDF term gets a test, so that the rule does not fire for those values.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from enum import Flag

from ..dependencies import components, dependency_graph, is_recursive, reachable
from ..errors import RuleError
from ..language import (
    Aggregate,
    Comparison,
    Compound,
    Element,
    Literal,
    Node,
    Number,
    Operation,
    Rdf,
    Rule,
    Term,
    Variable,
    by_head,
    is_minus,
    positive,
    variables,
    walk,
    with_body,
)


class Sort(Flag):
    """What a variable or a column may hold."""

    NONE = 0
    RDF = 1
    NUMBER = 2
    SYMBOL = 4
    """A symbolic constant or a compound term."""
    PLAIN = NUMBER | SYMBOL
    ANY = RDF | PLAIN


@dataclass(frozen=True)
class Encoding:
    """How the facts hold RDF terms."""

    first_id: int
    plain_columns: Set[tuple[str, int]]
    """The columns of the inputs that hold something else."""


Columns = Mapping[tuple[str, int], Sort]


def with_guarded_arithmetic(
    own: Sequence[Rule], others: Sequence[Rule], inputs: Mapping[str, int], encoding: Encoding
) -> list[Rule]:
    """The rules, in which no arithmetic is done on the id of an RDF term."""
    computing = {rule for rule in own if _computes(rule)}
    if not computing:
        return list(own)
    rules = [*others, *own]
    read = reachable(dependency_graph(rules), (rule.head.predicate for rule in computing))
    columns = column_sorts([x for x in rules if x.head.predicate in read], inputs, encoding)
    return [_guarded(x, columns, encoding.first_id) if x in computing else x for x in own]


def column_sorts(rules: Sequence[Rule], inputs: Mapping[str, int], encoding: Encoding) -> Columns:
    columns: defaultdict[tuple[str, int], Sort] = defaultdict(lambda: Sort.NONE)
    for column in ((name, n) for name, arity in inputs.items() for n in range(arity)):
        columns[column] = Sort.PLAIN if column in encoding.plain_columns else Sort.RDF
    graph, own = dependency_graph(rules), by_head(rules)
    for component in components(graph):
        has_grown = True
        while has_grown:
            has_grown = False
            for rule in (rule for name in component for rule in own[name]):
                known = variable_sorts(rule.body, columns, {})
                for position, term in enumerate(rule.head.arguments):
                    column = rule.head.predicate, position
                    if (sort := sort_of(term, known)) not in columns[column]:
                        columns[column] |= sort
                        has_grown = is_recursive(component, graph)
    return columns


def variable_sorts(
    body: Sequence[Literal], columns: Columns, outer: Mapping[Term, Sort]
) -> dict[Term, Sort]:
    """What a body allows its variables to be. One that is missing may be anything."""
    known = dict(outer)

    def narrow(term: Term, sort: Sort) -> None:
        if isinstance(term, Variable):
            known[term] = known.get(term, Sort.ANY) & sort

    for atom in positive(body):
        for position, term in enumerate(atom.arguments):
            for variable in variables(term):
                narrow(
                    variable, columns[atom.predicate, position] if variable is term else Sort.ANY
                )
    for literal in body:
        match literal:
            case Aggregate(function, _, "=", result):
                narrow(result, Sort.ANY if function in ("#min", "#max") else Sort.NUMBER)
    # An equation only gives a sort to what it binds: as a test, it may hold of an id by chance.
    equations = [x for x in body if isinstance(x, Comparison) and x.operator == "="]
    sides = [pair for x in equations for pair in ((x.left, x.right), (x.right, x.left))]
    before = None
    while len(known) != before:
        before = len(known)
        for target, value in sides:
            if target not in known and all(x in known for x in variables(value)):
                narrow(target, sort_of(value, known))
                for part in variables(target) if isinstance(target, Compound) else ():
                    narrow(part, Sort.ANY)
    return known


def sort_of(term: Term, known: Mapping[Term, Sort]) -> Sort:
    if isinstance(term, Variable):
        return known.get(term, Sort.ANY)
    if isinstance(term, Operation) and term.operator in ("@as_literal", "@as_term"):
        return sort_of(term.arguments[0], known) & Sort.SYMBOL | Sort.RDF
    if isinstance(term, Operation) and term.operator[0] == "@" and term.operator != "@compare":
        return Sort.ANY
    if isinstance(term, Operation) and term.operator == "-" and len(term.arguments) == 1:
        return sort_of(term.arguments[0], known) & Sort.SYMBOL | Sort.NUMBER
    if isinstance(term, Number | Operation):
        return Sort.NUMBER
    return Sort.RDF if isinstance(term, Rdf) else Sort.SYMBOL


def _computes(rule: Rule) -> bool:
    sums = (x for x in rule.body if isinstance(x, Aggregate) and x.function.startswith("#sum"))
    return any(sums) or any(_operands(rule.head, *rule.body))


def _operands(*nodes: Node) -> Iterator[tuple[Term, bool]]:
    """Each variable or RDF term that arithmetic is done on, and whether that is only a minus."""
    for node in walk(*nodes):
        if isinstance(node, Operation) and node.operator[0] != "@":
            operands = (x for x in node.arguments if isinstance(x, Variable | Rdf))
            yield from ((operand, is_minus(node)) for operand in operands)


def _guarded(rule: Rule, columns: Columns, first_id: int) -> Rule:
    def guards(operands: list[tuple[Term, bool]], known: Mapping[Term, Sort]) -> Iterator[Literal]:
        for term, is_negated in dict.fromkeys(operands):
            if (sort := sort_of(term, known)) == Sort.RDF:
                is_named = isinstance(term, Variable) and not term.name.startswith("_")
                name = f"{term.name}, " if isinstance(term, Variable) and is_named else ""
                raise RuleError(
                    f"{rule.origin}: arithmetic on {name}an RDF term{',' * is_named} is undefined. "
                    "Take the number of a literal with integer_value(Literal, Number)."
                )
            if sort & Sort.RDF:
                # A minus is defined for symbolic terms too, which sort above all numbers.
                if is_negated:
                    yield _in_tuples(Operation("-", (term,)), ">", Number(-first_id))
                else:
                    yield _in_tuples(term, "<", Number(first_id))

    def inside(element: Element, function: str) -> Element:
        operands = list(_operands(element))
        if function.startswith("#sum"):
            operands += ((weight, False) for weight in element.terms[:1])
        tests = guards(operands, variable_sorts(element.condition, columns, known))
        return replace(element, condition=(*element.condition, *tests))

    known = variable_sorts(rule.body, columns, {})
    outside = (x.bound if isinstance(x, Aggregate) else x for x in rule.body)
    body = (
        replace(x, elements=tuple(inside(element, x.function) for element in x.elements))
        if isinstance(x, Aggregate)
        else x
        for x in rule.body
    )
    return with_body(rule, (*body, *guards(list(_operands(rule.head, *outside)), known)))


def _in_tuples(left: Term, operator: str, right: Term) -> Comparison:
    """A comparison from which clingo infers no interval, which it might go through."""
    return Comparison(Compound("", (left,)), operator, Compound("", (right,)))
