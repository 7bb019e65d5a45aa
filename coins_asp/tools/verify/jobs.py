"""`verify` on an input, and on generated graphs."""

from ...containers.sources import Sources
from ...rdf.dataset import Terms
from ...rdf.parsing import read_rdf
from ...runtime.clock import Clock
from ...validation.jobs import read
from ..search.readable import as_trig, as_turtle, shrunk
from ..search.space import Statement, dataset_of
from . import graphs
from .report import Verification
from .runs import Sides, compare


def verify_input(clock: Clock, name: str, sources: Sources, sides: Sides) -> Verification:
    dataset = read(clock, sources, sides.translated).with_model().dataset
    found = compare(clock, dataset, sides)
    return Verification(name, found.runs, found.differences, found.triples, found.violations)


def verify_random(clock: Clock, count: int, seed: int, sides: Sides) -> Verification:
    """Stops at the first graph on which the runs differ."""
    fired: set[str] = set()
    triples = violations = 0
    for number in range(1, count + 1):
        clock.within = f"the profile to generated graph {number} of {count}"
        statements = _statements(*graphs.generate(f"{seed} {number}", sides.rule_names))
        found = compare(clock, dataset_of(statements), sides)
        fired |= found.fired
        triples, violations = triples + found.triples, violations + found.violations
        if found.differences:
            clock.within = f"the profile to parts of generated graph {number}"
            few = shrunk(
                statements, lambda x: bool(compare(clock, dataset_of(x), sides).differences)
            )
            found = compare(clock, dataset_of(few), sides)
            name = f"generated graph {number} of seed {seed}"
            counts = found.triples, found.violations
            trig = as_trig(*as_turtle(few, {}, graphs.BASE))
            return Verification(name, found.runs, found.differences, *counts, example=trig)
    idle = [name for name in sides.rule_names if name not in fired]
    name = f"{count} generated graph(s) of seed {seed}"
    return Verification(name, found.runs, [], triples, violations, never_fired=idle)


def _statements(library: str, model: str) -> list[Statement]:
    terms, found = Terms(), []
    for name, turtle in (("library", library), ("model", model)):
        document, _ = read_rdf((graphs.HEADER + turtle).encode(), name, graphs.BASE, terms)
        found += [Statement(name, *map(terms.text, triple)) for triple in document.triples()]
    return list(dict.fromkeys(found))
