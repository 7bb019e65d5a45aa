"""A program: rules, where its facts come from, and what is asked of it."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from .language import Atom, Constant, Number, Rdf, Rule, by_head
from .rewriting import Names


class Partition(NamedTuple):
    """The facts of one predicate that look alike to the rules.

    The pattern has the term where it is one that is told apart, and None for any other term.
    Every constant of the program must be told apart. Each fact lies in exactly one partition.
    """

    predicate: str
    pattern: tuple[Constant | None, ...]


class Slice(NamedTuple):
    """Some columns of the facts in a partition."""

    partition: Partition
    columns: tuple[int, ...]

    @property
    def pattern(self) -> tuple[Constant | None, ...]:
        return tuple(self.partition.pattern[column] for column in self.columns)


Slices = tuple[Slice, ...]


class Index(Protocol):
    """A column of facts, whose rows are numbered."""

    @property
    def kinds(self) -> int:
        """How many distinct values it has."""

    def values(self, most: float) -> set[int] | None:
        """The distinct values, unless there are more than this."""

    def values_in(self, rows: Set[int]) -> set[int]:
        """What these rows hold."""

    def rows_with(self, wanted: Set[int]) -> set[int]:
        """The rows that hold any of these values."""


class Data(Protocol):
    """What planning may ask about the facts."""

    few: int
    """So many facts cost less to load than to think about."""

    def size(self, partition: Partition) -> int:
        """The number of facts."""

    def describes_terms(self, partition: Partition) -> bool:
        """Whether its facts are made for the terms of the other inputs, and are not known yet."""

    def model_share(self, partition: Partition) -> float:
        """How much of it is about the model, as opposed to the library."""

    def value(self, constant: Constant | Number) -> int:
        """A constant as a column holds it."""

    def index(self, slices: Sequence[Slice], position: int) -> Index:
        """On the values in this position."""

    def some(self, slices: Sequence[Slice], rows: Set[int]) -> Slices:
        """The facts that have these numbers in an `index`."""

    def variety(self, slices: Sequence[Slice], position: int) -> tuple[int, int]:
        """How many distinct values this position has, and how many pairs of rows agree in it."""

    def group(self, pairs: Sequence[Slice]) -> tuple[Slices, Slices] | None:
        """Pairs by subject, if many subjects have the same set of values.

        First each subject with its group, which is one of its subjects; then the groups' pairs.
        """


def tables_in(rules: Iterable[Rule]) -> dict[str, list[list[Rdf | Number]]]:
    """The predicates that have nothing but rows (`Origin.is_row`), each with those."""
    tables = {}
    for name, own in by_head(rules).items():
        if not all(rule.origin.is_row for rule in own):
            continue
        rows = [[x for x in rule.head.arguments if isinstance(x, Rdf | Number)] for rule in own]
        if all(
            not x.body and 0 < len(row) == len(x.head.arguments)
            for x, row in zip(own, rows, strict=True)
        ):
            tables[name] = rows
    return tables


@dataclass(frozen=True)
class Program:
    rules: tuple[Rule, ...]
    inputs: Mapping[str, Slices]
    """The facts to load under each predicate."""
    outputs: Mapping[str, Atom]
    """For each predicate to report, the atom that it stands for; its columns fill the variables."""
    split_columns: frozenset[tuple[str, int]] = frozenset()
    """Columns that name a relation, as a triple's predicate does."""
    small: frozenset[str] = frozenset()
    """Predicates that cost less to infer in full than to ask for."""
    guards: frozenset[str] = frozenset()
    """Predicates that only say which subjects are asked for. Their size cannot be foreseen."""

    @property
    def as_written(self) -> set[str]:
        return {x.head.predicate for x in self.rules if x.origin.keeps_order}

    def largest_input(self, data: Data) -> int:
        """Its number of facts. Those about terms are not counted: they follow from the others."""
        sizes = (
            sum(data.size(x.partition) for x in own if not data.describes_terms(x.partition))
            for own in self.inputs.values()
        )
        return max(sizes, default=0)

    def names(self) -> Names:
        return Names.beside(self.rules, self.inputs, self.outputs)
