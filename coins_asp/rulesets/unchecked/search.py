"""Which of the warnings apply under a profile."""

from collections.abc import Iterator

from ...findings import ContainerFinding
from .axioms import malformed_axioms, passed_over, swrl_rules
from .reach import Reach
from .spelling import ill_formed_literals, misspelt_vocabulary
from .stated import Stated
from .undefined import undefined_terms


def warnings_on(stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
    yield from misspelt_vocabulary(stated, reach)
    if reach.uses_ontology:
        yield from swrl_rules(stated, reach)
        yield from passed_over(stated, reach)
    if reach.checks_by_ontology:
        yield from malformed_axioms(stated)
        yield from undefined_terms(stated, reach)
        if "ill_formed" not in reach.predicates:
            yield from ill_formed_literals(stated)
