"""Canonical instances: small graphs made by unfolding a rule's body, with random variations.

If one side's rule says more than the other side, a graph that is little more than its body usually
shows it. Lists and counts get random lengths, terms random kinds, and negated atoms now and then
hold.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from random import Random

from coins_translator import ntriples
from coins_translator.dependencies import reachable
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Literal,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    variables,
    walk,
)
from coins_translator.safety import global_variables

from ..search.bound import BASE, parse_literal
from ..search.programs import role_of
from ..search.sorts import FIRST, NIL, REST, TYPE
from ..search.space import GRAPHS, Statement
from ..search.vocabulary import vocabulary_of
from .programs import Programs

MOST_TRIPLES = 120
MOST_DEPTH = 14
_ODD_LITERALS = (
    '"a" "b" "a"@en "1" 01 -1 1.0 1.5 1e0 true "NaN"^^xsd:double "300"^^xsd:byte "1"^^xsd:int '
    '"x"^^xsd:integer "2020-01-01"^^xsd:date "2020-01-01T00:00:00Z"^^xsd:dateTime'
)
_OF_LITERALS = ("literal", "datatype", "language", "ill_formed", "value_in", "same_value")
_OF_NUMBERS = ("integer_value", "numeric", "fraction")

Node = int | Term
"""An unknown term, or a constant."""
Values = dict[Variable, Node]


class _DeadEndError(Exception):
    """The choices so far make no graph."""


class Instances:
    """Makes graphs for some rules. They are the same on every run."""

    def __init__(
        self, programs: Programs, rules: Sequence[Rule], suspects: Collection[Rule]
    ) -> None:
        """A triple is often inferred by one of the suspects, in place of being stated."""
        self.programs, self.suspects, self.random = programs, suspects, Random(0)
        self._rules = rules
        helpers = {x: y for x, y in programs.graph.items() if x not in programs.pieces}
        read = reachable(helpers, (x.predicate for rule in rules for x in atoms(rule.body)))
        below = [*rules, *(y for x in sorted(read & helpers.keys()) for y in programs.rules[x])]
        nodes = [node for rule in below for node in walk(*rule.body)]
        near = {x.value + step for x in nodes if isinstance(x, Number) for step in (-1, 0, 1)}
        self.sizes = [0, 1, 1, 2, 2, 3, *sorted(x for x in near if 3 < x < MOST_TRIPLES // 3)]
        self.literals = [*map(parse_literal, _ODD_LITERALS.split())]
        self.numbers = [
            *map(ntriples.integer, self.sizes),
            *sorted(vocabulary_of(below)["literal"]),
        ]
        named = {x.text for x in nodes if isinstance(x, Rdf) and x.text[0] == "<"}
        self.iris = sorted(named - programs.predicates)

    def some(self, count: int) -> list[list[Statement]]:
        graphs = []
        for _ in range(count if self._rules else 0):
            with suppress(_DeadEndError):
                instance = _Instance(self)
                instance.apply(self.random.choice(self._rules), None, 0)
                graphs.append(instance.graph())
        return graphs


class _Instance:
    """One graph while it is unfolded."""

    def __init__(self, maker: Instances) -> None:
        self._maker, self._random, self._programs = maker, maker.random, maker.programs
        self._equal: dict[int, Node] = {}
        self._triples: list[tuple[str, list[Node]]] = []
        self._hints: list[tuple[Node, str, Node | None]] = []
        self._count = 0

    def apply(self, rule: Rule, arguments: Sequence[Node] | None, depth: int) -> None:
        values: Values = {x: self._fresh() for x in sorted(global_variables(rule), key=str)}
        for term, argument in zip(rule.head.arguments, arguments or (), strict=False):
            self._unify(self._node(term, values), argument)
        self._body(rule.body, values, depth)

    def _chance(self, share: float) -> bool:
        return self._random.random() < share

    def _fresh(self) -> int:
        self._count += 1
        return self._count

    def _root(self, node: Node) -> Node:
        while isinstance(node, int) and node in self._equal:
            node = self._equal[node]
        return node

    def _unify(self, one: Node, other: Node) -> None:
        one, other = sorted(map(self._root, (one, other)), key=lambda x: not isinstance(x, int))
        if one != other and not isinstance(one, int):
            raise _DeadEndError
        self._equal |= {one: other} if isinstance(one, int) and one != other else {}

    def _node(self, term: Term, values: Values) -> Node:
        if isinstance(term, Variable):
            return values.setdefault(term, self._fresh())
        if isinstance(term, Operation):
            hint = "literal" if term.operator in ("@datatype", "@lang", "@str") else "number"
            self._hints += ((self._node(x, values), f"maybe {hint}", None) for x in term.arguments)
        return term if isinstance(term, Rdf | Tag) else self._fresh()

    def _body(self, body: Sequence[Literal], values: Values, depth: int) -> None:
        for literal in body:
            match literal:
                case Atom():
                    self._atom(literal, values, depth)
                case Not(atom) if self._chance(0.2):
                    self._atom(atom, values, depth)
                case Comparison(left, operator, right):
                    a, b = self._node(left, values), self._node(right, values)
                    with suppress(_DeadEndError):
                        self._unify(a, b if operator == "=" or self._chance(0.15) else a)
                case Aggregate(_, elements) if elements:
                    for _ in range(self._random.choice(self._maker.sizes)):
                        element = self._random.choice(elements)
                        own: Values = {x: values.get(x, self._fresh()) for x in variables(element)}
                        self._body(element.condition, own, depth)

    def _atom(self, atom: Atom, values: Values, depth: int) -> None:
        name, nodes = atom.predicate, [self._node(x, values) for x in atom.arguments]
        rules = self._programs.rules.get(name, ())
        if depth > MOST_DEPTH or len(self._triples) > MOST_TRIPLES:
            raise _DeadEndError
        if name == "stated" or self._is_to_state(name, depth):
            graph = self._root(nodes[0])
            role = role_of(graph) if isinstance(graph, Tag) else "full"
            self._triples.append(
                (role if role in GRAPHS else self._random.choice(GRAPHS), nodes[1:])
            )
        elif name in self._programs.pieces or not rules:
            fitting = self._fitting(self._maker.suspects if rules else (), nodes[1:], 1)
            if rules and name in self._programs.pieces:
                rule = self._random.choice(fitting or self._fitting(rules, nodes, 0) or rules)
                self.apply(rule, [rule.head.arguments[0], *nodes[1:]], depth + 1)
            elif nodes:
                self._hints.append((nodes[0], name, nodes[-1]))
        else:
            fitting = self._fitting(rules, nodes, 0) or list(rules)
            onward = [x for x in fitting if any(y.predicate == name for y in atoms(x.body))]
            is_onward = onward and self._chance(0.6 if depth < MOST_DEPTH - 4 else 0)
            others = [rule for rule in fitting if rule not in onward] or fitting
            self.apply(self._random.choice(onward if is_onward else others), nodes, depth + 1)

    def _is_to_state(self, name: str, depth: int) -> bool:
        piece = self._programs.pieces.get(name)
        if piece is None or piece.predicate in self._programs.auxiliary:
            return False
        return depth > MOST_DEPTH // 2 or not self._chance(0.3 if self._maker.suspects else 0.04)

    def _fitting(self, rules: Collection[Rule], nodes: Sequence[Node], start: int) -> list[Rule]:
        """Those whose heads, from some column on, have no other constants than the atom."""
        roots = list(map(self._root, nodes))
        return [
            rule
            for rule in rules
            if all(
                isinstance(root, int) or not isinstance(term, Rdf | Tag) or root == term
                for root, term in zip(roots, rule.head.arguments[start:], strict=False)
            )
        ]

    def graph(self) -> list[Statement]:
        """Its own terms are IRIs in the namespace of the search, and blank nodes."""
        unknown = [x for _, row in self._triples for x in row if isinstance(self._root(x), int)]
        while len(unknown) > 1 and self._chance(0.2):
            with suppress(_DeadEndError):
                self._unify(*self._random.sample(unknown, 2))
        rows = [(graph, list(map(self._root, row))) for graph, row in self._triples]
        places: defaultdict[Node, set[object]] = defaultdict(set)
        for graph, row in rows:
            for position, node in enumerate(row):
                is_class = position == 2 and row[1] == Rdf(TYPE)
                places[node] |= {graph, position, *(["class"] if is_class else [])}
        texts = {node: self._text(node, own) for node, own in places.items()}
        found = [Statement(graph, *(texts[node] for node in row)) for graph, row in rows]
        if self._chance(0.6):
            found += self._list_ends(found)
        if found and self._chance(0.15):
            other = self._random.choice([f"<{BASE}x0>", *self._maker.literals[:2]])
            found.append(self._random.choice(found)._replace(value=other))
        if len(found) > 1 and self._chance(0.15):
            found.remove(self._random.choice(found))
        return [x for x in dict.fromkeys(found) if x.subject[0] in "<_" and x.predicate[0] == "<"]

    def _text(self, node: Node, places: Collection[object]) -> str:
        if not isinstance(node, int):
            return node.text if isinstance(node, Rdf) else f"<{BASE}x0>"
        maker, choice = self._maker, self._random.choice
        hints = {x: self._root(y or 0) for z, x, y in self._hints if self._root(z) == node}
        if isinstance(start := hints.get("begins_with"), Rdf) and self._chance(0.9):
            text = ntriples.plain_text(start.text)
            known = [iri for iri in maker.iris if iri.startswith(f"<{text}")]
            is_iri = ntriples.resolve(text, None) and (1 in places or self._chance(0.8))
            new = f"<{text}other>" if is_iri else ntriples.literal(f"{text}other")
            return choice(known) if known and self._chance(0.4) else new
        if 0 not in places and 1 not in places:
            if isinstance(datatype := hints.get("datatype"), Rdf) and self._chance(0.7):
                language = "en" if datatype.text.endswith("langString>") else None
                return ntriples.literal("1", datatype.text[1:-1], language)
            is_number = any(x in hints for x in (*_OF_NUMBERS, "maybe number"))
            is_literal = is_number or any(x in hints for x in (*_OF_LITERALS, "maybe literal"))
            if self._chance(0.85 if is_literal else 0.12):
                return choice(
                    maker.numbers if self._chance(0.6 if is_number else 0.3) else maker.literals
                )
            if maker.iris and self._chance(0.06):
                return choice(maker.iris)
        is_local = 1 not in places and not set(GRAPHS) <= set(places)
        if is_local and self._chance(0.85 if "blank" in hints else 0.1):
            return f"_:b{node}"
        stem = "p" if 1 in places else "C" if "class" in places or "model" not in places else "x"
        return f"<{BASE}{stem}{node}>"

    def _list_ends(self, graph: Sequence[Statement]) -> list[Statement]:
        """What the lists lack to be well-formed."""
        has = {(x.subject, x.predicate) for x in graph}
        cells = {x.subject: x.graph for x in graph if x.predicate in (FIRST, REST)}
        cells |= {x.value: x.graph for x in graph if x.predicate == REST and x.value != NIL}
        return [
            Statement(name, cell, link, NIL if link == REST else f"<{BASE}C{self._fresh()}>")
            for cell, name in cells.items()
            for link in (FIRST, REST)
            if (cell, link) not in has
        ]
