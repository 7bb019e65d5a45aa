"""What a constraint says, in whichever form it is written."""

from typing import cast

from ..graph import Graph, MalformedError
from .expressions import Expressions
from .finding import Statement
from .syntax import (
    NOTHING,
    THING,
    Complement,
    Except,
    Expression,
    Inverse,
    Kind,
    Named,
    Restriction,
    all_of,
)
from .vocabulary import EQUIVALENT, rdfs, sub

MANDATORY = {"out": ("domain", "range"), "in": ("range", "domain")}
"""Which end of such a property is the condition, and which the class of the values."""
ENDS = rdfs("domain"), rdfs("range")


def meaning(
    statement: Statement, graph: Graph, expressions: Expressions
) -> tuple[Kind, Expression, Expression]:
    """Its kind, condition and conclusion."""
    node, kinds, read = statement.node, statement.kinds, expressions.read
    if statement.form in MANDATORY:
        return "prescriptive", *_mandatory(statement, graph, expressions)
    if statement.form == "transitive":
        if any(x[0] != "<" for x in (node, *statement.conclusions)):
            raise MalformedError("sub:aloneOrInPartitionTrRelType needs two properties.")
        others = Restriction(Except(node, statement.conclusions[0]), "max", THING, 0)
        return "descriptive", Restriction(node, "some", THING), others
    if len(statement.conditions) != 1:
        count = len(statement.conditions) or "none"
        raise MalformedError(f"a constraint needs one cstr:condition_class, and has {count}.")
    if not statement.conclusions:
        needed = "cstr:conclusion_class" if statement.form == "individual" else "conclusion"
        raise MalformedError(f"the constraint has no {needed}.")
    condition, conclusions = read(statement.conditions[0]), map(read, statement.conclusions)
    conclusion = all_of(*sorted(conclusions, key=repr))
    if conclusion == NOTHING or (
        isinstance(conclusion, Named) and NOTHING.iri in graph.objects(conclusion.iri, EQUIVALENT)
    ):
        return "inconsistency", condition, NOTHING
    if len(kinds) != 1:
        problem = "both descriptive and" if kinds else "neither descriptive nor"
        raise MalformedError(f"the constraint is marked as {problem} prescriptive.")
    return cast(Kind, kinds[0]), condition, conclusion


def _mandatory(
    statement: Statement, graph: Graph, expressions: Expressions
) -> tuple[Expression, Expression]:
    def classes(*predicates: str) -> list[Expression]:
        return sorted(map(expressions.read, graph.objects(statement.node, *predicates)), key=repr)

    near, far = MANDATORY[statement.form]
    if statement.node[0] != "<" or not classes(rdfs(near)):
        raise MalformedError(f"a mandatory relation needs an IRI, and its rdfs:{near} beside it.")
    leaves = map(Complement, classes(*sub("leafObjectType")))
    relation = statement.node if statement.form == "out" else Inverse(statement.node)
    conclusion = Restriction(relation, "some", all_of(*classes(rdfs(far))))
    return all_of(*classes(rdfs(near)), *leaves), conclusion
