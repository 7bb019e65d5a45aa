"""What has no effect in a file of shapes: axioms, which come from the data, and misspelt terms."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Self

from coins_translator.dependencies import reachable
from coins_translator.ntriples import RDFS

from ...findings import ContainerFinding
from ...messages import Message
from ...profiles.profile import RuleSet, Run
from ...rdf.parsed import Parsed
from .axioms import AXIOMS
from .reach import Reach
from .spelling import is_misspelt, misspellings
from .stated import MOST_LISTED, Stated, add_warnings, some, warning

Triple = tuple[str, str, str]
_SUBCLASS = f"<{RDFS}subClassOf>"


@dataclass(frozen=True)
class ShapeFiles(RuleSet):
    """The warnings on those. An axiom gets one if it would have mattered in the library."""

    by_file: Sequence[tuple[str, Sequence[Triple]]]
    misspelt: Mapping[str, Mapping[str, int]]

    @classmethod
    def of(cls, files: Sequence[Parsed]) -> Self:
        def axioms(file: Parsed) -> list[Triple]:
            named = ((s, p, o) for s, p, o in file.triples if s[0] == "<")
            return [(s, p, o) for s, p, o in named if p in AXIOMS or o in AXIOMS]

        def misspelt(file: Parsed) -> dict[str, int]:
            uses = Counter(chain.from_iterable(file.triples))
            return {term: count for term, count in uses.items() if is_misspelt(term)}

        return cls(
            [(file.name, own) for file in files if (own := axioms(file))],
            {file.name: terms for file in files if (terms := misspelt(file))},
        )

    def review(self, run: Run) -> None:
        if self.by_file or self.misspelt:
            stated, reach = Stated(run.delivery.dataset, run.profile), Reach(run.profile)
            found = (misspellings(*each, stated, reach) for each in self.misspelt.items())
            add_warnings(run, chain(*found, self._warnings(stated, reach) if self.by_file else ()))

    def _warnings(self, stated: Stated, reach: Reach) -> Iterator[ContainerFinding]:
        used = set[str]().union(*stated.vocabulary.values())
        predicates = {term for _, own in self.by_file for _, term, _ in own}
        given = {term: _pairs(stated, term) for term in predicates}
        parents = defaultdict(set)
        everything = (x for _, own in self.by_file for x in own if x[1] == _SUBCLASS)
        for below, above in (*(x[::2] for x in everything), *given.get(_SUBCLASS, ())):
            parents[below].add(above)
        populated = reachable(parents, used)

        def matters(s: str, p: str, o: str) -> bool:
            if (s, "_" if o[0] == "_" else o) in given[p] or s not in populated:
                return False
            if p == _SUBCLASS and not reachable(parents, {o}).isdisjoint(reach.own_terms):
                return True
            return reach.uses_ontology and (o if o in AXIOMS else p) in reach.terms

        for file, own in self.by_file:
            if lost := sorted(x for x in own if matters(*x)):
                names = stated.glossary(x for each in lost[:MOST_LISTED] for x in each).names
                shown = [" ".join(map(names.__getitem__, x)) for x in lost[:MOST_LISTED]]
                fault = Message("unchecked.among-shapes", axioms=some(shown, len(lost)))
                yield warning("unused-axiom", file, fault)


def _pairs(stated: Stated, predicate: str) -> set[tuple[str, str]]:
    """Blank values cannot be compared between files, so each is `_`."""
    columns = stated.subjects(predicate[1:-1]), stated.objects(predicate[1:-1])
    pairs = zip(*(map(stated.terms.text, x.tolist()) for x in columns), strict=True)
    return {(s, "_" if o[0] == "_" else o) for s, o in pairs}
