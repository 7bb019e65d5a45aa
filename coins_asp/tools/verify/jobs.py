"""`verify` on an input, and on generated graphs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from coins_translator import ntriples
from coins_translator.prefixed import Prefixes

from ...containers.sources import Sources
from ...errors import InputError
from ...rdf.dataset import Dataset, Document, Terms
from ...rdf.parsing import read_rdf
from ...runtime.clock import Clock
from ...validation.jobs import read
from . import graphs
from .outcome import Difference
from .runs import Sides, compare

Statement = tuple[str, tuple[str, ...]]
"""A graph's name, and a triple."""


@dataclass(frozen=True)
class Verification:
    """What `verify` found for one input, or for a series of generated graphs."""

    input: str
    runs: Sequence[str]
    differences: Sequence[Difference]
    triples: int
    violations: int
    never_fired: Sequence[str] = ()
    example: str | None = None
    """For generated graphs: a few triples on which the runs differ, in TriG."""

    @property
    def agrees(self) -> bool:
        return not self.differences

    def _repr_html_(self) -> str:
        from .report import verification_as_html

        return verification_as_html(self)


def verify_input(clock: Clock, name: str, sources: Sources, sides: Sides) -> Verification:
    dataset = read(clock, sources, sides.translated).dataset
    if not dataset.model:
        raise InputError("there is no model in bim/.")
    found = compare(clock, dataset, sides)
    return Verification(name, found.runs, found.differences, found.triples, found.violations)


def verify_random(clock: Clock, count: int, seed: int, sides: Sides) -> Verification:
    """Stops at the first graph on which the runs differ."""
    fired: set[str] = set()
    triples = violations = 0
    for number in range(1, count + 1):
        clock.within = f"the profile to generated graph {number} of {count}"
        statements = _statements(*graphs.generate(f"{seed} {number}", sides.rule_names))
        found = compare(clock, _dataset(statements), sides)
        fired |= found.fired
        triples, violations = triples + found.triples, violations + found.violations
        if found.differences:
            clock.within = f"the profile to parts of generated graph {number}"
            few = _shrunk(
                statements, lambda x: bool(compare(clock, _dataset(x), sides).differences)
            )
            found = compare(clock, _dataset(few), sides)
            name = f"generated graph {number} of seed {seed}"
            counts = found.triples, found.violations
            return Verification(name, found.runs, found.differences, *counts, example=_trig(few))
    idle = [name for name in sides.rule_names if name not in fired]
    name = f"{count} generated graph(s) of seed {seed}"
    return Verification(name, found.runs, [], triples, violations, never_fired=idle)


def _statements(library: str, model: str) -> list[Statement]:
    terms, found = Terms(), []
    for name, turtle in (("library", library), ("model", model)):
        document, _ = read_rdf((graphs.HEADER + turtle).encode(), name, graphs.BASE, terms)
        found += [(name, tuple(map(terms.text, triple))) for triple in document.triples()]
    return list(dict.fromkeys(found))


def _dataset(statements: Sequence[Statement]) -> Dataset:
    terms = Terms()

    def document(name: str) -> list[Document]:
        flat = [terms[term] for graph, triple in statements if graph == name for term in triple]
        return [Document(name, terms, flat, {})]

    return Dataset(terms, document("model"), document("library"))


def _shrunk(
    statements: list[Statement], differs: Callable[[list[Statement]], bool]
) -> list[Statement]:
    """Leave out ever smaller runs of triples, while the difference stays."""
    size = len(statements)
    while size := size // 2:
        for start in reversed(range(0, len(statements), size)):
            if differs(fewer := statements[:start] + statements[start + size :]):
                statements = fewer
    return statements


def _trig(statements: Sequence[Statement]) -> str:
    short = Prefixes({"": graphs.BASE, **ntriples.PREFIXES}).short

    def block(name: str) -> str:
        lines = (
            f"  {' '.join(map(short, triple))} .\n" for graph, triple in statements if graph == name
        )
        return f":{name} {{\n{''.join(lines)}}}\n"

    return graphs.HEADER + block("library") + block("model")
