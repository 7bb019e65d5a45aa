"""The stated triples as columns, and the means to word a warning about them."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from coins_translator.ntriples import RDF
from coins_translator.prefixed import namespace_of

from ... import arrays
from ...arrays import Ints
from ...findings import ContainerFinding, Glossary
from ...messages import Message, sentences
from ...profiles import Profile
from ...profiles.profile import Run
from ...rdf.dataset import Dataset, Document
from ...rdf.hierarchy import stated_pairs
from ...validation.glossary import build_glossary

MOST_LISTED = 5


class Stated:
    """Model and library as they were read."""

    def __init__(self, dataset: Dataset, profile: Profile) -> None:
        self.dataset, self.terms, self._prefixes = dataset, dataset.terms, profile.prefixes

    def subjects(self, *predicates: str) -> Ints:
        return stated_pairs(self.dataset, *predicates)[0]

    def objects(self, *predicates: str) -> Ints:
        return stated_pairs(self.dataset, *predicates)[1]

    def ids(self, iris: Iterable[str]) -> Ints:
        """Of those that occur."""
        return arrays.ints(filter(None, (self.terms.get(f"<{iri}>") for iri in iris)))

    def instances(self, *classes: str) -> Ints:
        is_one = arrays.are_among(self.objects(f"{RDF}type"), self.ids(classes))
        return self.subjects(f"{RDF}type")[is_one]

    def properties_of(self, file: Document) -> dict[str, int]:
        """The predicates of a file, and how often each is used."""
        return {self.terms.text(p): len(pairs.subjects) for p, pairs in file.by_predicate.items()}

    def classes_of(self, file: Document) -> dict[str, int]:
        """The types that a file gives, and how often."""
        classes, counts = arrays.tally(arrays.ints(file.pairs(self.terms, f"{RDF}type").objects))
        return dict(zip(map(self.terms.text, classes.tolist()), counts.tolist(), strict=True))

    @cached_property
    def vocabulary(self) -> dict[Document, dict[str, int]]:
        """The properties and classes that each file uses, and how often."""
        return {x: self.properties_of(x) | self.classes_of(x) for x in self.dataset.documents}

    def glossary(self, terms: Iterable[str]) -> Glossary:
        return build_glossary(self.dataset, dict.fromkeys(terms), self._prefixes)

    def located(self, nodes: Iterable[str]) -> list[str]:
        """Each node by name, and where to find it."""
        wanted = dict.fromkeys(nodes)
        glossary = build_glossary(self.dataset, wanted, self._prefixes, foci=wanted)
        return [glossary.located(x, glossary.names.__getitem__) for x in wanted]

    def counted(self, uses: Mapping[str, int]) -> list[str]:
        """The most used terms by name, each with its count. Without a prefix, by local name."""
        shown = sorted(uses, key=lambda term: (-uses[term], term))[:MOST_LISTED]
        short = self.glossary(shown).names
        names = {
            x: x[len(namespace_of(x)) + 1 : -1] or x if short[x] == x else short[x] for x in shown
        }
        return some([Message("unchecked.uses", name=names[x], n=uses[x]) for x in shown], len(uses))


def some(shown: Sequence[str], total: int) -> list[str]:
    """A list for a message, which ends with the number that it leaves out."""
    rest = total - len(shown)
    return [*shown, Message("unchecked.more", n=rest)] if rest else list(shown)


def warning(check: str, file: str, *says: str) -> ContainerFinding:
    return ContainerFinding(check, "warning", file, sentences(*says), unchecked=True)


def add_warnings(run: Run, found: Iterable[ContainerFinding]) -> None:
    """All but those that are switched off, or that another rule set gave for the same file."""
    given, off = {(x.check, x.path) for x in run.delivery.findings}, run.profile.switched_off
    run.delivery.findings += [
        x for x in found if (x.check, x.path) not in given and x.check not in off
    ]
