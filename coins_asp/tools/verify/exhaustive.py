"""`verify --exhaustive`: hand-written rules against their twins, on every small graph."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import clingo

from coins_translator import ntriples
from coins_translator.calls import UNBOUND

from ...engine.spellings import Spellings
from ...errors import CoinsError, ProfileError
from ...profiles import Profile
from ...runtime.clock import Clock
from ...validation.decode import binding_names
from ..search.bound import Bound
from ..search.partial import keep
from ..search.programs import checks_of
from ..search.readable import as_trig, as_turtle, read_turtle
from ..search.search import Query, Search
from ..search.vacuity import idle_checks, idle_rules
from .report import TRIPLES, Exhaustion
from .runs import RUNS, Sides, compare
from .twin import FOCUS, auxiliary_terms

_TRIPLES = """
found((a, S, P, O)) :- a_inferred(S, P, O), not b_inferred(S, P, O).
found((b, S, P, O)) :- b_inferred(S, P, O), not a_inferred(S, P, O), not support(P).
"""
_ROWS = """
row(a, Row, Which) :- a_violation(C, F, D), (Row, Which) = @row(0, C, F, D).
row(b, Row, Which) :- b_violation(C, F, D), (Row, Which) = @row(1, C, F, D).
sides(a, b; b, a).
found((One, Row)) :- sides(One, Other), row(One, Row, _), not row(Other, Row, _).
found((One, Row)) :-
    sides(One, Other), row(One, Row, First), row(One, Row, Second), First < Second,
    #sum { 1, X : row(One, Row, X); -1, X : row(Other, Row, X) } > 0.
"""


def default_bound(sides: Sides) -> Bound:
    """A lower one for a twin whose search would not end in minutes."""
    small = Bound(classes=1, restrictions=1, properties=1, individuals=1, members=0)
    if auxiliary_terms(sides.translated):
        return replace(small, triples=3)
    return small if sides.translated.own.rounds else Bound()


def verify_all(clock: Clock, sides: Sides, bound: Bound, only: Sequence[str] = ()) -> Exhaustion:
    """First the inferred triples, then each check. It stops at the first that differs."""
    if sides.written is None:
        raise ProfileError(
            "--exhaustive compares hand-written rules with their twins, and a profile file has "
            "only queries. `coins-asp compare A B` searches where two profiles differ."
        )
    profiles = sides.written, sides.translated
    search = Search(clock, profiles, bound, only or None, auxiliary_terms(sides.translated))
    extent = search.space.extent()
    agreed: list[str] = []
    queries = list(_queries(search, profiles, only))
    so_far = Exhaustion(
        "every graph within the bound", RUNS, [], 0, 0, (), None, agreed, extent, bool(only)
    )
    for number, (check, query) in enumerate(queries):
        keep(clock, replace(so_far, undecided=[name or TRIPLES for name, _ in queries[number:]]))
        clock.announce(f"searching for a difference in {check or TRIPLES}")
        if (graph := search.smallest(query)) is not None:
            library, model = as_turtle(graph, {})
            found = compare(clock, read_turtle(library, model), sides)
            if not any(x.given_by in RUNS and x.missing_from in RUNS for x in found.differences):
                raise CoinsError(f"a run does not confirm what the search found:\n{library}{model}")
            run = found.runs, found.differences, found.triples, found.violations
            name = f"a smallest graph, of {len(graph)} triple(s)"
            return Exhaustion(name, *run, (), as_trig(library, model), agreed, extent, bool(only))
        agreed += [check] if check else []
    keep(clock, so_far)
    idle = [
        *([] if only else idle_rules(clock, search, 0)),
        *idle_checks(clock, search, 0, only or None),
    ]
    return replace(so_far, never_fired=idle)


def _queries(
    search: Search, profiles: Sequence[Profile], only: Sequence[str]
) -> Iterator[tuple[str | None, Query]]:
    if not only:
        own = auxiliary_terms(profiles[1])
        support = "".join(f"support({search.chooser.terms[term]})." for term in own)
        yield None, Query(_TRIPLES + support, "inferred")
    rows = {"row": _Rows(profiles, Spellings(search.chooser.terms))}
    for check in only or dict.fromkeys(name for x in profiles for name in checks_of(x)):
        yield check, Query(_ROWS, "violation", [check], rows)


class _Rows:
    """A violation as the row that `verify` compares, and what tells it from others of that row."""

    def __init__(self, profiles: Sequence[Profile], spellings: Spellings) -> None:
        self._profiles, self._spellings = profiles, spellings
        self._names = [binding_names(profile.rules) for profile in profiles]

    def __call__(self, side: clingo.Symbol, *violation: clingo.Symbol) -> clingo.Symbol:
        profile, (check, focus, details) = self._profiles[side.number], violation
        is_tuple = details.type == clingo.SymbolType.Function
        name, *terms = map(
            self._term, (check, focus, *(details.arguments if is_tuple else [details]))
        )
        rule = ntriples.plain_text(name)
        if query := is_tuple and profile.own.checks.get(details.name):
            pairs = zip(query.variables, terms[1:], strict=False)
            row = {variable: term for variable, term in pairs if term != UNBOUND.name}
        else:
            positions = profile.binding_positions(
                rule, self._names[side.number][name, len(terms) - 1]
            )
            own = {} if rule in profile.manifest.bindings else {FOCUS: 0}
            row = {variable: terms[position] for variable, position in (own | positions).items()}
        pair = [x for x in self._profiles[0].manifest.unordered.get(rule, ()) if x in row]
        row.update(zip(pair, sorted(row[variable] for variable in pair), strict=True))
        which = "" if pair else str(details) if query else repr(terms)
        return clingo.Tuple_(
            [clingo.String(ascii([rule, *sorted(row.items())])), clingo.String(which)]
        )

    def _term(self, symbol: clingo.Symbol) -> str:
        is_number = symbol.type == clingo.SymbolType.Number
        return self._spellings[symbol.number] if is_number else str(symbol)
