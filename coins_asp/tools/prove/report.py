"""The result of `--prove`, and its reports."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ...reports.escaping import printable
from ...reports.notebook import badge, block, pre
from ...reports.text import wrapped
from ..search.readable import as_listing
from .claims import Claim

ASSUMPTIONS = (
    "The rules that run are the rules that were read: the translation from SPARQL, the planning "
    "passes and clingo are trusted, and so is z3.",
    "The functions and the facts about terms behave as the prover's theory of terms says.",
    "The graph is finite, both runs end, no count exceeds 16,777,216, and no arithmetic overflows.",
    "Both sides see the terms in the same order.",
    "A row that a query gives twice counts once. Warnings and findings on files are not compared.",
)


@dataclass(frozen=True, repr=False)
class Equivalence:
    """What a proof found: for each rule and check, whether two sides agree on every graph."""

    sides: Mapping[str, str]
    claims: Sequence[Claim]
    checks: Sequence[str] = ()
    """The checks that it was narrowed to."""
    stopped: str | None = None
    """The limit that ended the proof early."""

    @property
    def agrees(self) -> bool | None:
        """True if every claim is proved, False if one has a counterexample, and otherwise None."""
        found = {claim.status for claim in self.claims}
        return False if "differs" in found else None if "undecided" in found else True

    @property
    def equal(self) -> bool | None:
        """The same as `agrees`, under the name that `compare` has for it."""
        return self.agrees

    @property
    def conditions(self) -> list[str]:
        """Those that some of the proofs take for granted."""
        return list(dict.fromkeys(x for claim in self.claims for x in claim.conditions))

    @property
    def assumptions(self) -> Sequence[str]:
        return ASSUMPTIONS

    def stopped_by(self, message: str) -> "Equivalence":
        return replace(self, stopped=message)

    def as_json(self, verdict: str) -> dict[str, Any]:
        """One of the `results` of a report, with the verdict under this key."""
        own = {"conditions": self.conditions, "assumptions": self.assumptions}
        return {"input": None, verdict: self.agrees, "error": None} | asdict(self) | own

    def __repr__(self) -> str:
        return "\n".join(map(printable, _lines(self)))

    def _repr_html_(self) -> str:
        first, _, rest = repr(self).partition("\n")
        word, _, headline = first.partition(": ")
        return block([badge(bool(self.agrees), word, headline), pre(rest)])


def _lines(result: Equivalence) -> Iterator[str]:
    by_status = defaultdict(list)
    for claim in result.claims:
        by_status[claim.status].append(claim)
    conditions = result.conditions
    if result.agrees:
        graphs = "every graph" + f" that meets {len(conditions)} condition(s)" * bool(conditions)
        yield f"Proved: the sides agree on {graphs}, in {_counted(result.claims)}."
    else:
        tally = ", ".join(f"{len(by_status[x])} {x}" for x in ("differs", "undecided", "proved"))
        word = "Undecided" if result.agrees is None else "Differs"
        yield f"{word}: of {_counted(result.claims)}, {tally}."
    yield from (f"  {side}: {title}" for side, title in result.sides.items())
    yield from [f"  Stopped: {result.stopped}"] if result.stopped else ()
    for claim in by_status["differs"]:
        if example := claim.counterexample:
            yield from ("", f"{claim.name} differs on this graph:")
            yield from as_listing(example.library, example.model)
            yield from (
                "",
                "  A run of both sides gives:",
                *(f"    {x}" for x in example.differences),
            )
    groups = defaultdict(list)
    for claim in by_status["undecided"]:
        groups[f"Undecided, as {claim.reason}:"].append(claim.name)
    for claim in by_status["proved"]:
        numbers = ", ".join(str(conditions.index(x) + 1) for x in claim.conditions)
        how = f" under condition {numbers}" if numbers else ""
        how += " for the focus alone, as the sides name the bindings differently" * claim.by_focus
        groups[f"Proved{how}:"].append(claim.name)
    for heading, names in groups.items():
        yield from ("", *_wrapped(heading, ""), *_wrapped(", ".join(names), "  "))
    yield from (
        ("", "Conditions, which a graph must meet throughout inference:") if conditions else ()
    )
    for number, sentence in enumerate(conditions, 1):
        yield from _wrapped(sentence, f"  {number}. ")
    yield from ("", "The proofs assume:") if by_status["proved"] else ()
    for sentence in ASSUMPTIONS if by_status["proved"] else ():
        yield from _wrapped(sentence, "  - ")


def _counted(claims: Sequence[Claim]) -> str:
    rules = sum(claim.kind == "rule" for claim in claims)
    checks = f"{len(claims) - rules} check(s)"
    return f"{rules} rule(s) and {checks}" if rules else checks


def _wrapped(text: str, start: str) -> list[str]:
    return wrapped(text, start, " " * len(start))
