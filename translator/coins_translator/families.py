"""Families: many rules that differ only in constants, kept as one rule and a table.

A front end that sees such rules in the text (repetition.py) translates them once. They are then
sent between processes and evaluated as a table, and spelt out only for what reads single rules.
`passes/parameterise.py` finds the same among rules that are spelt out.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from itertools import islice, repeat
from typing import Any, NamedTuple, TypeVar

from .language import Atom, Origin, Rdf, Rule, Variable, constants, variables
from .rewriting import Names

T = TypeVar("T")

FEWEST = 32
"""So many rules must be alike. Fewer cost little to plan, and gain from a plan each."""

Columns = Mapping[Rdf, Sequence[str]]
"""For each placeholder, the term that each member has in its place."""
Tables = Mapping[str, Sequence[Sequence[str]]]
"""Facts as columns of terms, by their predicate."""
NO_TABLES: Tables = {}


def placeholder(number: int, example: str) -> Rdf:
    """An IRI, or a literal of the example's datatype, that stands for a column. No term is so."""
    return Rdf(
        f"<\0{number}>" if example[0] == "<" else f'"\0{number}"' + example.rpartition('"')[2]
    )


def is_placeholder(node: object) -> bool:
    """Whether it stands for IRIs."""
    return isinstance(node, Rdf) and node.text.startswith("<\0")


class Origins(NamedTuple):
    """Where the members were written."""

    file: str
    lines: Sequence[int]
    names: Sequence[str | None]
    sentences: Sequence[str]


@dataclass(frozen=True)
class Family:
    """Rules that are one rule with placeholders, filled in from a table."""

    rule: Rule
    columns: Columns
    origins: Origins

    def members(self) -> Iterator[Rule]:
        file, *own = self.origins
        flags = (repeat(getattr(self.rule.origin, x.name)) for x in fields(Origin)[4:])
        terms = filler(self.columns)
        head, body = copies(self.rule.head, terms), copies(self.rule.body, terms)
        return map(Rule, head, body, map(Origin, repeat(file), *own, *flags))


def tabled(families: Iterable[Family], names: Names) -> tuple[list[Rule], Tables]:
    """Each family as one rule, which reads its constants from a table."""
    rules, tables = [], {}
    for family in families:
        rule = family.rule
        unused = Names(variable.name for variable in variables(rule.head, *rule.body))
        varying = (x for x in constants([rule]) if x in family.columns)
        if slots := {x: Variable(unused.fresh("Constant")) for x in varying}:
            table = Atom(names.fresh("members"), tuple(slots.values()))
            tables[table.predicate] = [family.columns[x] for x in slots]
            head, *body = filled((rule.head, *rule.body), slots)
            rule = Rule(head, (table, *body), rule.origin)  # type: ignore[arg-type]
        rules.append(rule)
    return rules, tables


def filled(part: T, values: Mapping[Rdf, Any]) -> T:
    """Plain data with these values in the places of its placeholders."""
    return next(
        islice(copies(part, lambda x: [values[x]] if type(x) is Rdf and x in values else None), 1)
    )


def filler(columns: Columns) -> Callable[[Any], Iterable[Rdf] | None]:
    return lambda part: map(Rdf, columns[part]) if type(part) is Rdf and part in columns else None


def copies(part: T, own: Callable[[Any], Iterable[Any] | None]) -> Iterator[T]:
    """Copies of nested tuples and dataclasses, made a column at a time.

    `own` gives the values that a part has in each copy, if they differ. Other parts are shared.
    """

    def varied(part: Any) -> Iterator[Any] | None:
        if (values := own(part)) is not None:
            return iter(values)
        kind = type(part)
        inner = [getattr(part, x.name) for x in fields(kind)] if is_dataclass(kind) else part
        if not isinstance(inner, list | tuple) or not any(each := list(map(varied, inner))):
            return None
        parts = (column or repeat(x) for x, column in zip(inner, each, strict=True))
        return zip(*parts, strict=False) if kind is tuple else map(kind, *parts)

    return varied(part) or repeat(part)
