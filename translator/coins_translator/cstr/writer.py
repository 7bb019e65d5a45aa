"""The rules of one program, as they are written."""

from collections.abc import Mapping, Sequence

from ..graph import Graph
from ..language import Atom, Number, Origin, Rdf, Rule, Term
from ..rewriting import Names
from .templates import PREFIX, Templates, Test

Role = str | Sequence[Test]


class Writer:
    def __init__(
        self, templates: Templates, graph: Graph, data: Graph, *, has_equality: bool
    ) -> None:
        """`graph` has the triples of the constraints beside those of the `data`."""
        self.graph, self.data, self.has_equality = graph, data, has_equality
        self.rules = dict.fromkeys(templates.common)
        self.recursive: dict[str, str] = {}
        """The predicates of the classes whose definitions lead back to them."""
        self._templates = templates
        self._names = Names(rule.head.predicate for rule in templates.common)

    def fresh(self, word: str) -> str:
        return self._names.fresh(PREFIX + word)

    def write(self, template: str, roles: Mapping[str, Role], *given: str | int | Term) -> None:
        terms = list(map(_term, given))
        self.rules |= dict.fromkeys(self._templates.written(template, terms, roles))

    def follow_subclasses(self, iri: str) -> None:
        origin = Origin("constraints", 1, None, "The classes that the constraints name.")
        self.rules[Rule(Atom(f"{PREFIX}below", (Rdf(iri), Rdf(iri))), (), origin)] = None


def _term(given: str | int | Term) -> Term:
    if isinstance(given, str):
        return Rdf(given)
    return Number(given) if isinstance(given, int) else given
