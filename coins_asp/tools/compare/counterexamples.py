"""`compare` without an input: the smallest graphs that one side fails and the other passes."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from operator import attrgetter

from coins_translator import ntriples

from ...errors import CoinsError, ProfileError
from ...runtime.clock import Clock
from ..search.bound import Bound
from ..search.ground import OutOfTimeError
from ..search.programs import SIDES, checks_of
from ..search.readable import as_turtle, read_turtle
from ..search.search import Query, Search
from ..search.space import Statement
from ..search.vacuity import idle_checks
from .comparison import Comparison
from .inputs import compare_dataset
from .results import BOTH, Example, Side
from .sides import Pair

SHARE_OF_TIME = 0.8
"""Once there is an example, the search for the other stops in time to report it."""


def compare_all(clock: Clock, pair: Pair, bound: Bound, timeout: float) -> Comparison:
    for profile in pair.profiles:
        profile.refuse_semantics("compare without an INPUT")
    if not any(map(checks_of, pair.profiles)):
        raise ProfileError("neither side has checks, so they give no verdicts. Give an INPUT.")
    started, checks = time.monotonic(), pair.checks or None
    search = Search(clock, pair.profiles, bound, checks)
    waiting = {side: _graphs(search, n, pair) for n, side in enumerate(BOTH)}
    examples: list[Example] = []
    # Size by size, so that a side without an example does not hold up the other.
    with suppress(OutOfTimeError):
        for size in range(bound.triples + 1):
            for side, graphs in list(waiting.items()):
                clock.announce(f"searching the graphs of {size} triple(s) that only {side} fails")
                graph = next(graphs, None)
                if graph is not None or size == bound.triples:
                    del waiting[side]
                if graph is not None:
                    examples.append(_confirmed(clock, graph, side, pair))
                    search.chooser.deadline = started + SHARE_OF_TIME * timeout
    idle = [] if examples else [idle_checks(clock, search, number, checks) for number in (0, 1)]
    return Comparison(
        pair.titles,
        checks=pair.checks,
        examples=sorted(examples, key=attrgetter("fails")),
        undecided=list(waiting),
        never_fired=dict(zip(BOTH, idle, strict=False)),
        bound=search.space.extent(),
    )


def _graphs(search: Search, failing: int, pair: Pair) -> Iterator[list[Statement] | None]:
    """Narrowed to some checks, the verdict is on each focus. Otherwise it is on the whole."""
    one, other = SIDES[failing], SIDES[1 - failing]
    programs = search.programs()
    alike = search.containment.checks_alike(programs, checks_of(pair.profiles[failing]))
    lines = [
        f"{name}({search.chooser.terms[ntriples.literal(check)]})."
        for name, checks in (("alike", sorted(alike)), ("counts", pair.checks))
        for check in checks
    ]
    found = f"found((C, F, D)) :- {one}_violation(C, F, D), not alike(C)"
    if pair.checks:
        lines.append(f"fails(F) :- {other}_violation(C, F, _), counts(C).")
        lines.append(f"{found}, counts(C), not fails(F).")
    else:
        lines.append(f"{found}, not {other}_violation(_, _, _).")
    return search.by_size(Query("\n".join(lines), "violation", pair.checks or None))


def _confirmed(clock: Clock, graph: Sequence[Statement], fails: Side, pair: Pair) -> Example:
    """Both sides run on the Turtle in the ordinary way, and must differ as the search said."""
    library, model = as_turtle(graph, pair.prefixes)
    run = compare_dataset(clock, read_turtle(library, model), pair)
    (passes,) = set(BOTH) - {fails}
    own = [x for x in run.differences if x.kind == "violation" and x.given_by == fails]
    if not own or (run.violations[passes] and not pair.checks):
        raise CoinsError(
            f"the search found a graph that only {fails} should fail, but a run does not confirm "
            f"it. Do the rules depend on the order of terms?\n{library}{model}"
        )
    return Example(fails, len(graph), library, model, run.differences, run._names)
