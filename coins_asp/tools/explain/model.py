"""A proof is plain data that can cross between processes: formal steps, and a tree of lines."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from coins_translator import language
from coins_translator.language import Rule, Term

from ...findings import Finding

Triple = tuple[str, str, str]
"""In N-Triples terms."""

StepKind = Literal[
    "stated", "given", "rule", "test", "failed", "absent", "total", "counted", "skipped", "attempt"
]
LineKind = Literal[
    "finding",
    "inferred",
    "stated",
    "absent",
    "test",
    "total",
    "counted",
    "skipped",
    "attempt",
    "more",
]


@dataclass(frozen=True)
class Step:
    """One step in the rule language. docs/explain.md says what each kind claims."""

    kind: StepKind
    claim: language.Literal | language.Element
    premises: tuple[int, ...] = ()
    """Positions in `Proof.steps`. They come before this step, so no proof is circular."""
    rule: Rule | None = None
    bindings: Mapping[str, Term] = field(default_factory=dict)
    file: str | None = None
    moment: int | None = None
    """Where queries run round by round: how many of them had added triples by then."""
    omitted: int = 0
    """How many further premises there are, of a kind of which only some are listed."""


@dataclass(frozen=True, eq=False)
class Line:
    """One statement for people, above those that it rests on. Renderers must escape its texts."""

    kind: LineKind
    text: str
    note: str = ""
    """Where it comes from, such as "stated in bim/bridge.ttl" or the rule and its sentence."""
    children: tuple["Line", ...] = ()
    rule: str | None = None
    file: str | None = None
    triple: Triple | None = None

    def walk(self, depth: int = 0) -> Iterator[tuple[int, "Line"]]:
        yield depth, self
        for child in self.children:
            yield from child.walk(depth + 1)


@dataclass(frozen=True)
class Explanation:
    """The proof of a finding or a triple, or the nearest misses of a triple."""

    subject: Finding | Triple
    holds: bool
    steps: tuple[Step, ...]
    """The last is the conclusion."""
    tree: Line

    @property
    def rules(self) -> tuple[str, ...]:
        """The names of the rules that it applies, the conclusion's first."""
        applied = (step.rule for step in reversed(self.steps) if step.kind == "rule")
        return tuple(dict.fromkeys(x.origin.name for x in applied if x and x.origin.name))
