"""The search for a smallest graph on which a question about two profiles holds."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from coins_translator.language import Rdf
from coins_translator.unrolling import UNFINISHED

from ...profiles import Profile
from ...runtime.clock import Clock
from .bound import Bound
from .chooser import Chooser, Function
from .containment import Containment
from .deepening import RULES, Deepening, UnfinishedError
from .programs import SIDES, Program, needed
from .refuting import is_impossible
from .searchable import check_searchable
from .space import Space, Statement
from .unrolling import without_rounds

FIRST_ROUNDS = 3
_UNFINISHED = "".join(f"\nfound(unfinished) :- {side}_{UNFINISHED}." for side in SIDES)


@dataclass(frozen=True)
class Query:
    """Rules in clingo's language that derive `found(...)` on the graphs that are looked for."""

    text: str
    output: str
    """The predicate that they read of each side, as `a_violation` and `b_violation`."""
    checks: Collection[str] | None = None
    functions: Mapping[str, Function] | None = None


class Search:
    """Finds smallest graphs, within one bound, for queries about two profiles."""

    def __init__(
        self,
        clock: Clock,
        profiles: Sequence[Profile],
        bound: Bound,
        checks: Collection[str] | None = None,
        auxiliary: Collection[str] = (),
    ) -> None:
        """The vocabulary is that of the inference rules, and of these checks or else all."""
        self._profiles, self._rounds = profiles, FIRST_ROUNDS
        clock.announce("laying out the graphs")
        rules = [needed(x.all_rules, ["violation", "triple"], checks) for x in profiles]
        everything, hidden = list(chain(*rules)), set(map(Rdf, auxiliary))
        noting = {x.origin.name for x in everything if hidden.intersection(x.head.arguments)}
        self.space = Space.of(
            bound, (x for x in everything if x.origin.name not in noting), auxiliary
        )
        for profile in profiles:
            check_searchable(profile, checks, self.space)
        terms = {term for statement in self.space.candidates() for term in statement}
        self._profiles = [without_rounds(x, terms) if x.own.rounds else x for x in profiles]
        self._has_auxiliary = bool(auxiliary)
        self.chooser = Chooser(self.space)
        clock.announce("comparing the inference of the two sides")
        self.containment = Containment(self.chooser, self.programs())

    def programs(self) -> list[Program]:
        pairs = zip(SIDES, self._profiles, strict=True)
        return [Program.of(side, profile, self._rounds) for side, profile in pairs]

    def smallest(self, query: Query) -> list[Statement] | None:
        return next((graph for graph in self.by_size(query) if graph is not None), None)

    def by_size(self, query: Query) -> Iterator[list[Statement] | None]:
        """None for each size from zero up without a graph on which it holds, then the graph."""
        if self._is_ruled_out(query):
            return
        deepening, size, most = None, 0, self.space.bound.triples
        while size <= most:
            if deepening is None:
                programs, lines = self.containment.exact(self._giving(query))
                text = query.text + lines + _UNFINISHED + RULES.format(size=most)
                question = self.chooser.ground(programs, text, (), query.functions)
                deepening = Deepening(self.chooser, question)
            try:
                yield (graph := deepening.example(size))
            except UnfinishedError:
                deepening, self._rounds = None, self._rounds + 1
                continue
            size = size + 1 if graph is None else most + 1

    def _is_ruled_out(self, query: Query) -> bool:
        """Of no use with auxiliary triples: on any triples at all, their recursion is too hard."""
        if not self.containment.same or self._has_auxiliary:
            return False
        programs, lines = self.containment.loose(self._giving(query))
        question = self.chooser.ground(programs, query.text + lines, (), query.functions)
        return is_impossible(question, "found")

    def _giving(self, query: Query) -> list[Program]:
        return [x.giving("triple", query.output, checks=query.checks) for x in self.programs()]
