"""Queries as rules, and what it takes to run those and to read their answer."""

from dataclasses import dataclass, field

from ..language import Rule


@dataclass(frozen=True)
class Check:
    """How to read the violations of one query."""

    variables: tuple[str, ...]
    description: str
    result_format: str


@dataclass(frozen=True)
class Rounds:
    """A bundle whose queries must be applied one by one, in order, until nothing is added."""

    steps: tuple[tuple[Rule, ...], ...]


@dataclass
class Translated:
    rules: list[Rule] = field(default_factory=list)
    rounds: list[Rounds] = field(default_factory=list)
    checks: dict[str, Check] = field(default_factory=dict)
    """By the name of the term that holds a violation's details."""
    warnings: list[tuple[str, str, str]] = field(default_factory=list)
    """Kind, file and message."""
    computes_terms: bool = False
    reads_woa: bool = False
