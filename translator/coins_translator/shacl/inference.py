"""SHACL rules: the values of sh:rule and sh:values, as steps that are applied in order.

Rules with the same sh:order, in shapes with the same sh:order, are one step. A step reads the data
graph as the steps before it left it, and does not see its own conclusions.

Authors do rely on the order in which they write the rules of one shape. Repeating the steps makes
up for that; where they are applied once, such rules get a step each.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from .. import ntriples
from ..calls import TRUE, call
from ..language import Atom, Comparison, Literal, Not, Origin, Rdf, Rule, Tag, Term, Variable
from ..sparql.bodies import TRIPLE, Rules
from ..sparql.syntax import Relation
from ..translation import Rounds
from .expressions import FOCUS
from .graph import ShapesGraph, sh
from .queries import THIS
from .syntax import Shape, Shapes
from .validators import Validators

NAME = "sh:rule"
"""The name of all these rules, in proofs and for switching them off."""
GRAPH = Tag("shapes")
"""Holds what they infer. The model includes it."""
MOST_APART = 20
"""If a step has more rules that only give their focus nodes a constant, they become a table."""
_PARTS = ("subject", "predicate", "object")
_LABEL = f"<{ntriples.RDFS}label>"


class ShapeRule(NamedTuple):
    shape: Shape
    node: str
    order: tuple[Decimal, Decimal]
    conditions: tuple[str, ...]
    triple: tuple[str, ...]
    """The three node expressions of a triple rule. A SPARQL rule has none."""

    @property
    def is_constant(self) -> bool:
        """Whether it gives each focus node the same property and value."""
        match self.triple:
            case subject, link, value if subject == sh("this") and subject not in (link, value):
                return link[0] == "<" and value[0] != "_"
        return False


def rounds_of(validators: Validators, *, repeats: bool) -> list[Rounds]:
    """The steps hold the rules that conclude triples. Their helpers join the other rules."""
    rules = list(_read(validators.queries.graph, validators.shapes))
    if not rules:
        return []
    steps: dict[tuple[Decimal, Decimal, int], list[ShapeRule]] = defaultdict(list)
    turns: Counter[object] = Counter()
    for rule in rules:
        steps[*rule.order, turns[rule.shape.term, rule.order]].append(rule)
        turns[rule.shape.term, rule.order] += not (repeats or rule.is_constant)
    writer = _Writer(validators, rules)
    made = (tuple(writer.step(steps[order])) for order in sorted(steps))
    return (
        [Rounds(kept, repeats, reads_program=True)] if (kept := tuple(filter(None, made))) else []
    )


def _read(graph: ShapesGraph, shapes: Shapes) -> Iterator[ShapeRule]:
    triple_rules, queries = (graph.instances(sh(x)) for x in ("TripleRule", "SPARQLRule"))
    for shape in (x for x in shapes.by_term.values() if x.targets):
        for node in filter(graph.is_active, graph.values(shape.term, "rule")):
            if node[0] == '"':
                graph.refuse(shape.term, f"sh:rule needs a rule, not {graph.name(node)}.")
            is_query = node in queries or (
                node not in triple_rules and graph.values(node, "construct")
            )
            triple = () if is_query else tuple(graph.value(node, name) or "" for name in _PARTS)
            if not all(triple):
                graph.refuse(
                    shape.term,
                    "a value of sh:rule needs a sh:construct, or a sh:subject, a sh:predicate and "
                    "a sh:object. SHACL-JS is not supported.",
                )
            order = graph.order(shape.term), graph.order(node)
            yield ShapeRule(shape, node, order, graph.conditions(node), triple)
        for inner in (
            shapes.by_term[x.inner[0]] for x in shape.constraints if x.kind == "property"
        ):
            for value in graph.values(inner.term, "values") if isinstance(inner.path, Rdf) else ():
                triple = sh("this"), graph.values(inner.term, "path")[0], value
                yield ShapeRule(shape, inner.term, (graph.order(shape.term), Decimal()), (), triple)


class _Writer:
    def __init__(self, validators: Validators, rules: Sequence[ShapeRule]) -> None:
        self._validators, self._queries = validators, validators.queries
        keys = dict.fromkeys((x.shape.targets, x.conditions) for x in rules)
        self._helpers = {key: validators.helper(*key) for key in keys}
        self._focus, fails = validators.decide(self._helpers.values(), is_stated=True)
        conditions = dict.fromkeys(shape for rule in rules for shape in rule.conditions)
        self._fails = validators.readably(fails, "fails_condition", conditions)
        self._given = cache(self._nodes_of)
        origin = Origin("shapes", 1, None, "What the rules of shapes infer belongs to the model.")
        model, own = (Atom("triple", (graph, *TRIPLE)) for graph in (Tag("model"), GRAPH))
        self._queries.rules.append(Rule(model, (own,), origin))

    def step(self, rules: Sequence[ShapeRule]) -> Iterator[Rule]:
        constant = [x for x in rules if x.is_constant and not x.conditions]
        if is_table := len(constant) > MOST_APART:
            yield self._table(constant)
        for rule in rules:
            if not (is_table and rule.is_constant and not rule.conditions):
                yield from self._triple_rule(rule) if rule.triple else self._query(rule)

    def _query(self, rule: ShapeRule) -> list[Rule]:
        given = Relation(self._given(rule.shape.targets, rule.conditions), (THIS,), is_stated=True)
        written = self._queries.read(rule.node, "construct", given, shape=rule.shape)
        return self._queries.triples(written._replace(origin=self._origin(rule)), GRAPH)

    def _triple_rule(self, rule: ShapeRule) -> list[Rule]:
        """What would not be RDF is left out, as CONSTRUCT does."""
        given, origin = self._given(rule.shape.targets, rule.conditions), self._origin(rule)
        parts = list(map(self._validators.expressions(given, origin).nodes, rule.triple))
        subject, link, _ = triple = [x.value for x in parts]
        body = [Atom(given, (FOCUS,)), *(y for x in parts for y in x.body)]
        body += _demand("literal", subject, holds=False) + _demand("iri", link, holds=True)
        rules = Rules(origin, self._queries.names)
        rules.add(Atom("triple", (GRAPH, *triple)), body)
        return rules.made

    def _table(self, rules: Sequence[ShapeRule]) -> Rule:
        name, shape = self._queries.names.fresh("gives"), Variable("Shape")
        origin = Origin("shapes", 1, None, "Triple rules, as a table.", is_row=True)
        rows = ((self._helpers[x.shape.targets, ()].term, *x.triple[1:]) for x in rules)
        self._queries.rules += (
            Rule(Atom(name, tuple(map(Rdf, x))), (), origin) for x in dict.fromkeys(rows)
        )
        node, link, value = TRIPLE
        body = Atom(self._focus, (shape, node)), Atom(name, (shape, link, value))
        sentence = "A shape gives this to each of its focus nodes."
        return Rule(
            Atom("triple", (GRAPH, *TRIPLE)),
            (*body, Not(Atom("literal", (node,)))),
            Origin(rules[0].shape.file, 1, NAME, sentence),
        )

    def _nodes_of(self, targets: tuple[tuple[str, str], ...], conditions: tuple[str, ...]) -> str:
        """A predicate for the focus nodes that meet the conditions."""
        focus = Atom(self._focus, (Rdf(self._helpers[targets, conditions].term), FOCUS))
        named = map(self._validators.named, conditions)
        body: tuple[Literal, ...] = (
            focus,
            *(Not(Atom(self._fails, (FOCUS, *shape))) for shape in named),
        )
        head = Atom(self._queries.names.fresh("rule_applies"), (FOCUS,))
        self._queries.rules.append(
            Rule(head, body, Origin("shapes", 1, None, "The nodes of a rule."))
        )
        return head.predicate

    def _origin(self, rule: ShapeRule) -> Origin:
        graph = self._queries.graph
        own = graph.name(rule.node) if rule.node[0] == "<" else "A rule"
        labels = (f" ({ntriples.plain_text(x)})" for x in graph.objects(rule.node, _LABEL))
        sentence = f"{own} of {graph.name(rule.shape.term)}{next(labels, '')}."
        return Origin(rule.shape.file, 1, NAME, sentence)


def _demand(kind: str, term: Term, *, holds: bool) -> list[Literal]:
    """That a term is of a kind, or is not. Only the terms of the data have facts about them."""
    if isinstance(term, Rdf):
        return [] if term.text[0] == "<" else [Comparison(term, "!=", term)]
    if term == FOCUS:
        return [Atom(kind, (term,)) if holds else Not(Atom(kind, (term,)))]
    return [Comparison(call(f"is{kind}", term), "=" if holds else "!=", TRUE)]
