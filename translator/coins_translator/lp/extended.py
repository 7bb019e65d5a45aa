"""The statements that only have a meaning under a semantics, as rules that each have a role.

Before:  1 { shift(J, S) : slot(S) } 1 :- job(J).
After:   fires(J) :- job(J).                                          (helper)
         shift(J, S) :- fires(J), slot(S).                            (choice)
         broken(J) :- fires(J), #count { S : shift(J, S), ... } < 1.  (constraint, and one for > 1)

Bodies differ too. The plain converter may swap a literal for one that is only classically
equivalent, which is sound where nothing recurses through it, and only there.
"""

import itertools
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field, replace

from clingo import ast
from clingo.ast import AST, ASTType, Sign

from ..errors import RuleError
from ..language import (
    Aggregate,
    Atom,
    Element,
    Literal,
    Not,
    Number,
    Operation,
    Tag,
    Variable,
    named_variables,
    variables,
    walk,
)
from ..rewriting import without_operations
from .syntax import NEGATED, Body, Converter, Made, unpooled

_AGGREGATES = (ASTType.Aggregate, ASTType.BodyAggregate)


@dataclass
class ExtendedConverter(Converter):
    """Also converts choices, disjunctions, integrity constraints, `not not` and `1 { ... } 2`."""

    file_number: int = 0
    """Keeps the names of its helpers apart from those of the other files."""
    _helpers: list[Made] = field(default_factory=list)

    def rules(self, statement: AST) -> list[Made]:
        head, body, self._helpers = statement.head, list(statement.body), []
        if _is_atom(head):
            own: list[Made] = [
                (atom, x, None) for atom in self.heads(head) for x in self._whole(body, atom)
            ]
        elif head.ast_type == ASTType.Literal:
            own = list(map(self._constraint, self.bodies([*body, _opposite(head)])))
        elif head.ast_type == ASTType.Disjunction:
            own = list(self._disjunction(head, body))
        elif head.ast_type in (ASTType.Aggregate, ASTType.HeadAggregate):
            own = list(self._choice(head, body))
        else:
            raise RuleError(f"{head} is not supported.")
        for _, literals, role in (*self._helpers, *own):
            inner = (x.condition for x in walk(*literals) if isinstance(x, Element))
            conditions = itertools.chain(*inner, literals if role == "disjunct" else ())
            if any(isinstance(x, Aggregate) for x in conditions):
                raise RuleError("`not not` is not supported in a condition: name it in a rule.")
        return [*self._helpers, *own]

    def _name(self, stem: str) -> str:
        return self.fresh(f"{stem}'{self.file_number}_").name

    def _helper(self, body: Body, wanted: Sequence[Variable]) -> Atom:
        """An atom that holds where the body does, for those variables that are global in it."""
        outer = _outer(body)
        head = Atom(self._name("fires"), tuple(x for x in wanted if x in outer))
        self._helpers.append((head, body, "helper"))
        return head

    def _constraint(self, body: Body) -> Made:
        shown = (x for x in _outer(body) if not x.name.startswith("_"))
        return Atom(self._name("broken"), tuple(shown)), body, "constraint"

    def _choice(self, head: AST, body: Sequence[AST]) -> Iterator[Made]:
        is_set = head.ast_type == ASTType.Aggregate
        written = [x if is_set else x.condition for x in head.elements]
        elements = [
            (atom, condition)
            for x in written
            if _is_atom(x.literal)
            for atom in self.heads(x.literal)
            for condition in self.bodies(x.condition)
        ]
        bounds: list[Body] = [()]
        if head.left_guard or head.right_guard:
            counted = head if is_set else _in_a_body(head)
            bounds = self.bodies([ast.Literal(head.location, Sign.NoSign, counted)])
        for each, bound in itertools.product(self._whole(body), bounds):
            # Where a bound has no value, nothing is chosen either.
            computed = (x for x in bound if not isinstance(x, Aggregate))
            tests = [x for x in bound if isinstance(x, Aggregate)]
            wanted = variables(*(x for atom, own in elements for x in (atom, *own)), *tests)
            fires = self._helper((*each, *computed), wanted)
            yield from ((atom, (fires, *condition), "choice") for atom, condition in elements)
            for test in tests:
                yield self._constraint((fires, replace(test, operator=NEGATED[test.operator])))

    def _disjunction(self, head: AST, body: Sequence[AST]) -> Iterator[Made]:
        """What an unconditional disjunct computes is computed in the body, as it is in clingo."""
        plain, conditional = list[list[Atom]](), list[tuple[Atom, Body]]()
        for x in head.elements:
            if not x.condition and not _is_atom(x.literal):
                body = [*body, _opposite(x.literal)]
            elif not x.condition:
                plain.append(self.heads(x.literal))
            else:
                atom, *more = self.heads(x.literal) if _is_atom(x.literal) else [None]
                if not atom or more or any(isinstance(part, Operation) for part in walk(atom)):
                    raise RuleError(
                        f"the disjunct {x} is not supported: with a condition, it must be an atom "
                        "without pools or arithmetic. Compute in the condition."
                    )
                conditional += ((atom, each) for each in self.bodies(x.condition))
        for chosen in itertools.product(*plain):
            pairs = [without_operations(atom, self.fresh) for atom in chosen]
            computed: list[Literal] = []
            for assignment in (x for _, own in pairs for x in own):
                computed.append(self._comparison(assignment.left, "=", assignment.right, computed))
            elements = [*((atom, ()) for atom, _ in pairs), *conditional]
            wanted = variables(*(x for atom, condition in elements for x in (atom, *condition)))
            for each in self._whole(body):
                fires = self._helper((*each, *computed), wanted)
                yield from ((atom, (fires, *condition), "disjunct") for atom, condition in elements)
                if not elements:
                    yield self._constraint((fires,))

    def _whole(self, nodes: Sequence[AST], head: Atom | None = None) -> list[Body]:
        """As `bodies`. An aggregate under `not` gets a predicate, so that it founds nothing."""
        negated = [x for x in nodes if _is_negated_aggregate(x)]
        options = [unpooled(self._literal, x.update(sign=Sign.NoSign)) for x in negated]
        found = []
        for plain in self.bodies([x for x in nodes if not _is_negated_aggregate(x)], head):
            for choice in itertools.product(*options):
                guards = (x for own in choice for x in own if not isinstance(x, Aggregate))
                context, absent = (*plain, *guards), list[Literal]()
                for node, own in zip(negated, choice, strict=True):
                    tests = [x for x in own if isinstance(x, Aggregate)]
                    lacks = Not(self._helper((*context, *tests), variables(*tests)))
                    absent.append(lacks if node.sign == Sign.Negation else _denied(lacks))
                found.append((*context, *absent))
        return found

    def _literal(self, node: AST) -> list[Body]:
        inner = node.atom
        if node.sign == Sign.DoubleNegation and inner.ast_type == ASTType.SymbolicAtom:
            ways = super()._literal(node.update(sign=Sign.Negation))
            return [(_denied(first), *rest) for first, *rest in ways]
        if node.sign == Sign.DoubleNegation:
            return self._literal(node.update(sign=Sign.NoSign))
        if inner.ast_type != ASTType.Aggregate:
            return super()._literal(node)
        elements = tuple(x for each in inner.elements for x in self._counted(each))
        count = ast.AggregateFunction.Count
        empty = ast.BodyAggregate(inner.location, inner.left_guard, count, [], inner.right_guard)
        return [
            tuple(replace(x, elements=elements) if isinstance(x, Aggregate) else x for x in way)
            for way in super()._literal(node.update(atom=empty))
        ]

    def _counted(self, element: AST) -> Iterator[Element]:
        """`{ p(X) : q(X) }` counts the literals that hold."""
        for first, *rest in (x or (None,) for x in unpooled(self._literal, element.literal)):
            if not isinstance(first, Atom | Not):
                raise RuleError(f"{element} is not supported: count with #count {{ ... }}.")
            atom = first if isinstance(first, Atom) else first.atom
            terms = Number(int(atom is first)), Tag(atom.predicate), *atom.arguments
            yield from (Element(terms, (first, *rest, *x)) for x in self.bodies(element.condition))

    def _for_all(self, node: AST, outer: Set[Variable]) -> Aggregate:
        """In `p(X) : q(X)`, each `p(X)` must be derived, and not merely fail to be absent."""
        whole = super()._for_all(node, outer)
        if whole.function == "#sum":
            return replace(whole, operator="<=")
        elements = []
        for *condition, lacks in (x.condition for x in whole.elements):
            if not isinstance(lacks, Not):
                return whole
            key = [x for x in named_variables(lacks) if x not in outer]
            elements.append(Element((Number(1), *key), tuple(condition)))
            elements.append(Element((Number(-1), *key), (*condition, lacks.atom)))
        return Aggregate("#sum", tuple(elements), "<=", Number(0))


def _outer(body: Body) -> list[Variable]:
    return variables(*(x.bound if isinstance(x, Aggregate) else x for x in body))


def _denied(literal: Literal) -> Aggregate:
    """`not not p`, from `not p`."""
    return Aggregate("#count", (Element((Number(1),), (literal,)),), "=", Number(0))


def _is_atom(node: AST) -> bool:
    is_positive = node.ast_type == ASTType.Literal and node.sign == Sign.NoSign
    return is_positive and node.atom.ast_type == ASTType.SymbolicAtom


def _is_negated_aggregate(node: AST) -> bool:
    is_negated = node.ast_type == ASTType.Literal and node.sign != Sign.NoSign
    return is_negated and node.atom.ast_type in _AGGREGATES


def _opposite(literal: AST) -> AST:
    """What stands in a body for a literal of a head that derives nothing."""
    is_negated = literal.sign == Sign.Negation
    return literal.update(sign=Sign.DoubleNegation if is_negated else Sign.Negation)


def _in_a_body(head: AST) -> AST:
    elements = [
        ast.BodyAggregateElement(x.terms, [x.condition.literal, *x.condition.condition])
        for x in head.elements
    ]
    return ast.BodyAggregate(
        head.location, head.left_guard, head.function, elements, head.right_guard
    )
