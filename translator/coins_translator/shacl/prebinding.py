"""Pre-binding: giving values to variables of a query before it is evaluated.

SHACL defines it as joining every group of the query with one row of values. Here a group is joined
with all the rows, such as all focus nodes, so that the query runs once for them all. Grouping and
LIMIT then apply to each row apart.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any, TypeVar, cast

from .. import ntriples
from ..calls import TRUE
from ..language import Rdf
from ..sparql.syntax import (
    Aggregation,
    Bind,
    Call,
    Expression,
    Group,
    Optional,
    Pattern,
    Relation,
    Select,
    Union,
    Var,
    mentioned,
)

T = TypeVar("T")
_FOUND, _NOTHING = Var("is found"), Var("no value")


@dataclass(frozen=True)
class Given:
    """The values that a query is given."""

    rows: Relation | None = None
    values: Mapping[str, Expression] = field(default_factory=dict)
    """Further variables, each with a constant or with an expression in the columns of the rows."""

    @property
    def columns(self) -> tuple[Var, ...]:
        return self.rows.columns if self.rows else ()

    @property
    def names(self) -> set[str]:
        return {*self.values, *(x.name for x in self.columns)}

    def needed_by(self, tree: object, *, is_top: bool = False) -> tuple[list[Pattern], list[Var]]:
        """The patterns that give a part of a query the values that it uses, and their variables."""
        used = set(mentioned(tree))
        binds = [Bind(value, Var(name)) for name, value in self.values.items() if name in used]
        used.update(mentioned(tuple(binds)))
        variables = [x.variable for x in binds]
        if self.rows and (is_top or any(x.name in used for x in self.columns)):
            return [self.rows, *binds], [*self.columns, *variables]
        return [*binds], variables


def pre_bound(select: Select, given: Given) -> Select:
    """The query for all the given rows at once. It selects their columns first."""

    def change(node: object) -> object:
        if isinstance(node, Group):
            return Group((*given.needed_by(node)[0], *node.elements))
        return _for_each_row(node, given, is_top=False) if isinstance(node, Select) else node

    return _for_each_row(_inside(select, change), given, is_top=True)


def rewritten(tree: T, change: Callable[[Any], object]) -> T:
    """A syntax tree with a change made to each of its nodes, from the leaves up."""
    return cast(T, change(_inside(tree, change)))


def _inside(tree: T, change: Callable[[Any], object]) -> T:
    if isinstance(tree, tuple):
        return cast(T, tuple(rewritten(part, change) for part in tree))
    if not is_dataclass(tree) or isinstance(tree, type | Var | Rdf):
        return tree
    parts = {x.name: rewritten(getattr(tree, x.name), change) for x in fields(tree)}
    return cast(T, replace(tree, **parts))


def _for_each_row(select: Select, given: Given, *, is_top: bool) -> Select:
    patterns, variables = given.needed_by(select, is_top=is_top)
    columns = tuple(x for x in variables if x in given.columns)
    if select.keys == () and variables:
        select = _even_without_solutions(select, variables)
    keys = select.keys
    if keys is not None:
        keys = (
            *(Bind(x, x) for x in variables if x not in (y.variable for y in keys or ())),
            *keys,
        )
    return replace(
        select,
        where=Group(
            tuple(dict.fromkeys(patterns))
            + tuple(x for x in select.where.elements if x not in patterns)
        ),
        projected=tuple(dict.fromkeys((*columns, *select.projected))),
        keys=keys,
        partition=columns,
    )


def _even_without_solutions(select: Select, given: list[Var]) -> Select:
    """Aggregates without GROUP BY have a value for no solutions too, but no solutions are no group.

    So the pattern becomes optional, and the aggregates pass over the row in which it has no match.
    """

    def change(node: object) -> object:
        if not isinstance(node, Aggregation):
            return node
        if node.argument is None:
            return Aggregation("count", False, _FOUND)
        is_sum = node.function in ("sum", "avg")
        if isinstance(node.argument, Var) and node.argument not in given and not is_sum:
            return node
        otherwise = Rdf(ntriples.integer(0)) if is_sum else _NOTHING
        return replace(
            node, argument=Call("if", (Call("bound", (_FOUND,)), node.argument, otherwise))
        )

    def outside_patterns(node: Any) -> Any:
        if isinstance(node, tuple):
            return tuple(map(outside_patterns, node))
        if isinstance(node, Call):
            return Call(node.name, outside_patterns(node.arguments))
        if isinstance(node, Bind):
            return Bind(outside_patterns(node.expression), node.variable)
        return change(node)

    where = Group((Optional(Group((Union((select.where,)), Bind(TRUE, _FOUND)))),))
    computed, having, order = outside_patterns((select.computed, select.having, select.order))
    return replace(select, where=where, computed=computed, having=having, order=order)
