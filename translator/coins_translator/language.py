"""The rule language: Datalog with stratified negation and aggregates, as plain data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal as OneOf
from typing import TypeGuard

ANONYMOUS = "_Any"
"""How the names of the variables that were written `_` begin."""


@dataclass(frozen=True, slots=True, init=False, eq=False)
class Variable:
    """There is one object for each name, since planning is mostly comparing variables."""

    name: str

    def __new__(cls, name: str) -> Variable:
        if name not in _VARIABLES:
            new = object.__new__(cls)
            object.__setattr__(new, "name", name)
            _VARIABLES.setdefault(name, new)
        return _VARIABLES[name]

    def __reduce__(self) -> tuple[object, ...]:
        return Variable, (self.name,)


_VARIABLES: dict[str, Variable] = {}


@dataclass(frozen=True, slots=True)
class Number:
    value: int


@dataclass(frozen=True, slots=True)
class Tag:
    """A symbolic constant, such as `model`."""

    name: str


@dataclass(frozen=True, slots=True)
class Rdf:
    """An RDF term, in canonical N-Triples."""

    text: str

    def __reduce__(self) -> tuple[object, ...]:
        """Tables cross between processes. This is much faster than what a dataclass does."""
        return Rdf, (self.text,)


@dataclass(frozen=True, slots=True)
class Compound:
    """A function term, or a tuple if it has no name."""

    name: str
    arguments: tuple[Term, ...]


@dataclass(frozen=True, slots=True)
class Operation:
    """Arithmetic, an interval, or a call of an `@` function."""

    operator: str
    arguments: tuple[Term, ...]


Term = Variable | Number | Tag | Rdf | Compound | Operation
Constant = Tag | Rdf


@dataclass(frozen=True, slots=True)
class Atom:
    """A predicate has one arity throughout a program, so its name identifies it."""

    predicate: str
    arguments: tuple[Term, ...]

    def __reduce__(self) -> tuple[object, ...]:
        return Atom, (self.predicate, self.arguments)


@dataclass(frozen=True, slots=True)
class Not:
    """An anonymous variable here means "for no value"; `normalise` rewrites that away."""

    atom: Atom


@dataclass(frozen=True, slots=True)
class Comparison:
    left: Term
    operator: str
    right: Term


@dataclass(frozen=True, slots=True)
class Element:
    terms: tuple[Term, ...]
    condition: tuple[Literal, ...]


@dataclass(frozen=True, slots=True)
class Aggregate:
    """`function { elements } operator bound`"""

    function: str
    elements: tuple[Element, ...]
    operator: str
    bound: Term


Literal = Atom | Not | Comparison | Aggregate
Node = Term | Literal | Element
Role = OneOf["choice", "disjunct", "constraint", "helper"]
"""What a rule is under a semantics, if it does not just derive its head. A choice may derive it.
The disjuncts that begin with the same atom are one disjunction. The head of a constraint must not
hold. A helper does derive its head, of which users know nothing. No pass gets the first three."""


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a rule was written. Rules that a pass makes keep the origin of their source."""

    file: str
    line: int
    name: str | None = None
    sentence: str = ""
    is_built_in: bool = False
    keeps_order: bool = False
    """The passes leave the rules of its head whole, with their atoms in the order written."""
    is_row: bool = False
    """It is one of perhaps thousands of facts, which are loaded like data and not planned."""
    is_auxiliary: bool = False
    """It steers the evaluation and is no reason for anything, so a proof leaves it out."""
    proves_triple: bool = False
    """Its head is a triple that is in no graph, as that of a backward rule is."""
    is_explicit: bool = False
    """Its head is `triple` under another name, without the relations that restrictions supply."""
    role: Role | None = None
    is_universal: bool = False
    """It negates only to say "for all", so it may lead to its own premise."""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}"
        return f"{place} ({self.name})" if self.name else place


@dataclass(frozen=True, slots=True)
class Rule:
    head: Atom
    body: tuple[Literal, ...]
    origin: Origin

    def __reduce__(self) -> tuple[object, ...]:
        return Rule, (self.head, self.body, self.origin)


def walk(*nodes: Node) -> Iterator[Node]:
    """The nodes and everything inside them, in the order of the text."""
    waiting = list(nodes[::-1])
    while waiting:
        yield (node := waiting.pop())
        match node:
            case Variable() | Rdf():
                pass
            case Atom() | Compound() | Operation():
                waiting += node.arguments[::-1]
            case Not():
                waiting.append(node.atom)
            case Comparison():
                waiting += node.right, node.left
            case Element():
                waiting += (*node.terms, *node.condition)[::-1]
            case Aggregate():
                waiting += node.bound, *node.elements[::-1]


def variables(*nodes: Node) -> list[Variable]:
    """The distinct variables, in the order of the text."""
    found: dict[Variable, None] = {}
    for node in nodes:
        for part in node.arguments if type(node) is Atom else (node,):
            if type(part) is Variable:
                found[part] = None
            elif type(part) is not Rdf:
                found |= {inner: None for inner in walk(part) if type(inner) is Variable}
    return list(found)


def named_variables(node: Node) -> list[Variable]:
    return [variable for variable in variables(node) if not variable.name.startswith(ANONYMOUS)]


def atoms(literals: Iterable[Literal]) -> Iterator[Atom]:
    """Every atom that the literals read, under negation and in aggregates too."""
    for literal in literals:
        if type(literal) is Atom:
            yield literal
        elif type(literal) is Not:
            yield literal.atom
        elif type(literal) is Aggregate:
            for element in literal.elements:
                yield from atoms(element.condition)


def positive(literals: Iterable[Literal]) -> list[Atom]:
    return [literal for literal in literals if type(literal) is Atom]


def is_minus(term: Operation) -> bool:
    """Whether it is `-X`, the only arithmetic that is defined for symbolic terms too."""
    return term.operator == "-" and len(term.arguments) == 1


def has_aggregate(rule: Rule) -> bool:
    return any(isinstance(literal, Aggregate) for literal in rule.body)


def constants(rules: Iterable[Rule]) -> list[Rdf]:
    """The distinct RDF terms that the rules mention."""
    nodes = (node for rule in rules for node in walk(rule.head, *rule.body))
    return list(dict.fromkeys(node for node in nodes if isinstance(node, Rdf)))


def columns(count: int) -> tuple[Variable, ...]:
    """One variable for each argument of a predicate."""
    return tuple(Variable(f"V{position}") for position in range(count))


def by_head(rules: Iterable[Rule]) -> Mapping[str, list[Rule]]:
    grouped: dict[str, list[Rule]] = {}
    for rule in rules:
        grouped.setdefault(rule.head.predicate, []).append(rule)
    return grouped


def with_body(rule: Rule, body: Iterable[Literal]) -> Rule:
    distinct = tuple(dict.fromkeys(body))
    return rule if distinct == rule.body else Rule(rule.head, distinct, rule.origin)


def outer_variables(literals: Iterable[Literal]) -> list[Variable]:
    """The variables that a solution binds: not those that only `not` or an aggregate has."""
    parts = (x.bound if isinstance(x, Aggregate) else x for x in literals if not isinstance(x, Not))
    return variables(*parts)


def is_constant(term: Term) -> TypeGuard[Rdf | Tag | Number]:
    return isinstance(term, Rdf | Tag | Number)
