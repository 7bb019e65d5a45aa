"""Semi-naive evaluation of a step that is applied again: only new triples can lead to new ones.

Before:  h(X, D) :- stated(model, X, type, C), stated(library, C, sub, D).
After:   h(X, D) :- stated(model_new, X, type, C), stated(library, C, sub, D).

Graphs only grow, so a triple whose absence a rule needs now was absent the last time too.
"""

from collections.abc import Iterator, Mapping, Sequence, Set
from copy import copy

from coins_translator.dependencies import dependency_graph, dependents, reachable
from coins_translator.language import (
    Atom,
    Operation,
    Rdf,
    Rule,
    Tag,
    atoms,
    has_aggregate,
    positive,
    walk,
    with_body,
)

from ..rdf.dataset import Dataset, Document, Terms

_NEW = "_new"
_Graphs = Mapping[str, Sequence[Document]]


class Step:
    """Rules that are applied time and again to a dataset whose `others` gain documents."""

    def __init__(self, rules: Sequence[Rule], result: str, dataset: Dataset) -> None:
        self._rules, self._result, self._dataset = rules, result, dataset
        self._seen: dict[str, int] | None = None

    def next(self) -> tuple[list[Rule], Dataset]:
        """Rules that conclude all that is new since the last call, and the triples they read."""
        graphs, seen, rules = self._dataset.others, self._seen, list(self._rules)
        self._seen = {graph: len(documents) for graph, documents in graphs.items()}
        if seen is not None and all(map(_is_foreseeable, rules)):
            new = {graph: own[seen.get(graph, 0) :] for graph, own in graphs.items()}
            rules = self._on_new(new)
            graphs = graphs | {graph + _NEW: own for graph, own in new.items()}
        if not all(map(_is_foreseeable, rules)):
            return rules, self._dataset
        terms, read = self._dataset.terms, _stated(rules)
        parts = {x: _parts(x, documents, read, terms) for x, documents in graphs.items()}
        return rules, Dataset(terms, others=parts)

    def _on_new(self, new: _Graphs) -> list[Rule]:
        terms, result = self._dataset.terms, self._result
        changed = {
            atom
            for atom in _stated(self._rules)
            if any(_parts(graph, documents, [atom], terms) for graph, documents in new.items())
        }
        helpers = [rule for rule in self._rules if rule.head.predicate != result]
        readers = {x.head.predicate for x in helpers if changed.intersection(atoms(x.body))}
        moved = dependents(dependency_graph(helpers), readers)
        own = (rule for rule in self._rules if rule.head.predicate == result)
        rules = [*helpers, *(x for rule in own for x in _variants(rule, changed, moved))]
        read = reachable(dependency_graph(rules), [result])
        return [rule for rule in rules if rule.head.predicate in read]


def _variants(rule: Rule, changed: Set[Atom], moved: Set[str]) -> Iterator[Rule]:
    """The rule for each atom that has new triples. It stays whole if a helper or count has some."""
    read = list(atoms(rule.body))
    if any(x.predicate in moved or (x in changed and has_aggregate(rule)) for x in read):
        yield rule
        return
    for atom in positive(rule.body):
        if atom in changed and isinstance(graph := atom.arguments[0], Tag):
            new = Atom(atom.predicate, (Tag(graph.name + _NEW), *atom.arguments[1:]))
            yield with_body(rule, (new if x == atom else x for x in rule.body))


def _stated(rules: Sequence[Rule]) -> list[Atom]:
    return [atom for rule in rules for atom in atoms(rule.body) if atom.predicate == "stated"]


def _is_foreseeable(rule: Rule) -> bool:
    """Whether it names the graphs that it reads, and calls no function, which may make terms."""
    return all(isinstance(atom.arguments[0], Tag) for atom in _stated([rule])) and not any(
        isinstance(x, Operation) and x.operator.startswith("@") for x in walk(rule.head, *rule.body)
    )


def _parts(
    graph: str, documents: Sequence[Document], read: Sequence[Atom], terms: Terms
) -> list[Document]:
    """What the atoms can match of a graph, going by their predicates."""
    wanted = {atom.arguments[2] for atom in read if atom.arguments[0] == Tag(graph)}
    named = {terms.get(x.text) for x in wanted if isinstance(x, Rdf)}
    if not all(isinstance(x, Rdf) for x in wanted):
        return list(documents)
    parts = list(map(copy, documents))
    for part in parts:
        part.by_predicate = {x: own for x, own in part.by_predicate.items() if x in named}
    return [part for part in parts if part.by_predicate]
