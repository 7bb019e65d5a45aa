"""Abstract interpretation: run a program on classes of terms, to see what can happen and matter.

All terms that the partitions do not tell apart become one abstract value, OTHER. That shrinks a
million triples to a few hundred. Negation and arithmetic are taken to succeed unless constants
decide them, so whatever the real run derives has its image here.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, compress, repeat
from operator import itemgetter
from typing import NamedTuple, TypeVar

from ..calls import TRUE, UNBOUND
from ..dependencies import components, dependency_graph
from ..language import (
    Atom,
    Comparison,
    Constant,
    Not,
    Operation,
    Rdf,
    Rule,
    Tag,
    Term,
    Variable,
    atoms,
    by_head,
    is_minus,
    positive,
    variables,
)
from ..program import Program, Slice

OTHER = 0
"""Any term but the ones told apart: numbers and compound terms too."""
ANY = -1
"""A value that cannot be followed: the top of the lattice. It matches everything."""
MOST_INSTANCES = 20_000
"""Of one rule. Real profiles stay ten times below it, unless equality lets any constant stand for
any other: then the model grows with a power of their number."""
MOST_LITERALS = 100
"""With more literals told apart, a computed literal is not followed."""

_LITERAL, _NEW_NODE = "literal'", "new_node'"

Row = tuple[int, ...]
T = TypeVar("T")


class TooFineError(Exception):
    """The abstract model has grown past its use."""


def _picker(positions: Sequence[int]) -> Callable[[Row], Row]:
    """From a row to its values in these positions."""
    if len(positions) > 1:
        return itemgetter(*positions)
    return itemgetter(slice(positions[0], positions[0] + 1) if positions else slice(0))


class _Relation:
    def __init__(self) -> None:
        self.rows: set[Row] = set()
        self.vague: list[Row] = []
        self._by_known: dict[tuple[bool, ...], tuple[_Relation, dict[Row, Row]]] = {}
        """The vague rows by their known columns: those as a relation, and the whole of each."""
        self._indexes: dict[tuple[bool, ...], dict[Row, list[Row]]] = {}
        """By which columns are known, and then by the values in those."""

    def add(self, row: Row) -> bool:
        """Whether the row is new."""
        if row in self.rows:
            return False
        self.rows.add(row)
        if ANY in row:
            self.vague.append(row)
            if (own := tuple(map(ANY.__ne__, row))) not in self._by_known:
                self._by_known[own] = _Relation(), {}
            relation, whole = self._by_known[own]
            relation.add(part := tuple(compress(row, own)))
            whole[part] = row
        else:
            for known, index in self._indexes.items():
                index.setdefault(tuple(compress(row, known)), []).append(row)
        return True

    def index(self, known: tuple[bool, ...]) -> dict[Row, list[Row]]:
        """The rows without ANY, by their values in some columns."""
        if (index := self._indexes.get(known)) is None:
            index = self._indexes[known] = {}
            for row in self.rows.difference(self.vague):
                index.setdefault(tuple(compress(row, known)), []).append(row)
        return index

    def matching(self, pattern: Row) -> Sequence[Row]:
        known = tuple(map(ANY.__ne__, pattern))
        exact = self.index(known).get(tuple(compress(pattern, known)), [])
        if not self.vague:
            return exact
        found = list(exact)
        for own, (relation, whole) in self._by_known.items():
            found += map(whole.__getitem__, relation.matching(tuple(compress(pattern, own))))
        return found


class _Shape(NamedTuple):
    """An atom whose arguments are positions in an instance."""

    predicate: str
    slots: tuple[int, ...]
    row: Callable[[Row], Row]


class _Compiled:
    """A rule whose instances are rows: a value for each variable, then one for each other term."""

    def __init__(self, rule: Rule, model: "AbstractModel") -> None:
        self.variables = variables(rule.head, *rule.body)
        self._slots: dict[Term, int] = {v: slot for slot, v in enumerate(self.variables)}
        self._start = [ANY] * len(self.variables)
        self._model = model
        self.head = self._shape(rule.head)
        self.reads = [self._shape(atom) for atom in atoms(rule.body)]
        joined = (*positive(rule.body), *_kinds_of_values(rule))
        self._shapes = {atom: self._shape(atom) for atom in joined}
        self._orders: dict[Atom | None, list[_Shape]] = {}
        self._negations = [self._shape(x.atom) for x in rule.body if isinstance(x, Not)]
        self._tests = [
            (self._slot(x.left), x.operator == "=", self._slot(x.right))
            for x in rule.body
            if isinstance(x, Comparison) and x.operator in ("=", "!=")
        ]

    def patterns(self) -> Iterator[tuple[Atom, Row]]:
        """Each positive atom, with what a row must hold to match it."""
        return ((atom, shape.row(tuple(self._start))) for atom, shape in self._shapes.items())

    def instances(self, first: Atom | None = None, rows: Iterable[Row] = ()) -> list[Row]:
        """All the instances, or those in which the first atom has one of these rows."""
        relations = self._model.relations
        if not all(relations[shape.predicate].rows for shape in self._shapes.values()):
            return []
        found = [start := tuple(self._start)]
        if first:
            slots = self._shapes[first].slots
            found = list({x for row in rows if (x := _extend(start, slots, row)) is not None})
        if first not in self._orders:
            others = [atom for atom in self._shapes if atom != first]
            order = _selective_first(others, set(variables(first) if first else ()))
            self._orders[first] = [self._shapes[atom] for atom in order]
        is_exact = not (first and relations[first.predicate].vague)
        for shape in self._orders[first]:
            relation = relations[shape.predicate]
            is_exact = is_exact and not relation.vague and len({*shape.slots}) == len(shape.slots)
            join = _exact_join if is_exact else _join
            if not (found := found and join(found, shape, relation, self._model.limit)):
                break
        return list(filter(self._may_hold, found)) if self._tests or self._negations else found

    def _may_hold(self, instance: Row) -> bool:
        for left, equal, right in self._tests:
            a, b = instance[left], instance[right]
            if ANY not in (a, b) and (a != b if equal else a == b != OTHER):
                return False
        facts = self._model.facts
        return not any((x.predicate, x.row(instance)) in facts for x in self._negations)

    def _shape(self, atom: Atom) -> _Shape:
        slots = tuple(map(self._slot, atom.arguments))
        return _Shape(atom.predicate, slots, _picker(slots))

    def _slot(self, term: Term) -> int:
        if term not in self._slots:
            self._slots[term] = len(self._start)
            self._start.append(self._model.code(term))
        return self._slots[term]


def _kinds_of_values(rule: Rule) -> Iterator[Atom]:
    """A computed value that is a literal or a new node cannot be any IRI that the rules name."""
    for literal in rule.body:
        match literal:
            case Comparison(Operation("@isliteral", (Variable() as value,)), "=", Rdf(TRUE.text)):
                yield Atom(_LITERAL, (value,))
            case Comparison(Variable() as value, "=", Operation("@new_node")):
                yield Atom(_NEW_NODE, (value,))


class _Readers:
    """The atoms in a recursion, indexed by their constants, for semi-naive evaluation."""

    def __init__(self, rules: Iterable[_Compiled], predicates: set[str]) -> None:
        self._atoms: dict[str, dict[tuple[bool, ...], dict[Row, list[tuple[_Compiled, Atom]]]]] = {}
        for rule in rules:
            for atom, pattern in rule.patterns():
                if atom.predicate in predicates:
                    known = tuple(map(ANY.__ne__, pattern))
                    index = self._atoms.setdefault(atom.predicate, {}).setdefault(known, {})
                    index.setdefault(tuple(compress(pattern, known)), []).append((rule, atom))

    def of(self, facts: Iterable[tuple[str, Row]]) -> dict[tuple[_Compiled, Atom], list[Row]]:
        """The atoms that some of the facts may match, each with those."""
        found = defaultdict(list)
        for name, row in facts:
            for known, index in self._atoms.get(name, {}).items():
                key = tuple(compress(row, known))
                for reader in chain(*index.values()) if ANY in key else index.get(key, ()):
                    found[reader].append(row)
        return found


def _join(instances: list[Row], shape: _Shape, relation: _Relation, limit: float) -> list[Row]:
    found = set()
    for instance in instances:
        for row in relation.matching(shape.row(instance)):
            if (extended := _extend(instance, shape.slots, row)) is not None:
                found.add(extended)
        if len(found) > limit:
            raise TooFineError
    return list(found)


def _exact_join(
    instances: list[Row], shape: _Shape, relation: _Relation, limit: float
) -> list[Row]:
    """As `_join`, where all instances have ANY in the same slots and no slot is filled twice."""
    known = tuple(map(ANY.__ne__, shape.row(instances[0])))
    keys = map(_picker(list(compress(shape.slots, known))), instances)
    matches = list(map(relation.index(known).get, keys, repeat(())))
    if sum(map(len, matches)) > limit:
        raise TooFineError
    places = list(range(len(instances[0])))
    for place, slot in enumerate(shape.slots, len(places)):
        places[slot] = place
    extended = _picker(places)
    return [extended(x + row) for x, rows in zip(instances, matches, strict=True) for row in rows]


def _extend(instance: Row, slots: Sequence[int], row: Row) -> Row | None:
    values = list(instance)
    for slot, value in zip(slots, row, strict=True):
        if values[slot] == ANY:
            values[slot] = value
        elif value not in (values[slot], ANY):
            return None
    return tuple(values)


def _selective_first(body: list[Atom], bound: set[Term]) -> Iterator[Atom]:
    def unknown(atom: Atom) -> int:
        return sum(isinstance(term, Variable) and term not in bound for term in atom.arguments)

    while body:
        best = min(body, key=lambda atom: (bound.isdisjoint(atom.arguments), unknown(atom)))
        body.remove(best)
        bound.update(variables(best))
        yield best


def interpret(program: Program, use: Callable[["AbstractModel"], T]) -> T:
    """Uses the abstract model of a program. If it is too fine, only the tags are told apart."""
    try:
        return use(AbstractModel(program, (Rdf, Tag), MOST_INSTANCES + 4 * len(program.rules)))
    except TooFineError:
        return use(AbstractModel(program, (Tag,), math.inf))


class AbstractModel:
    """An over-approximation of the atoms that a program derives, and of those that it needs."""

    def __init__(self, program: Program, kinds: tuple[type[Constant], ...], limit: float) -> None:
        self._kinds, self.limit = kinds, limit
        self.is_fine = Rdf in kinds
        """Whether it tells RDF terms apart."""
        self.terms: list[Constant | None] = [None]
        self._codes: dict[Term | None, int] = {None: OTHER}
        self.relations: defaultdict[str, _Relation] = defaultdict(_Relation)
        self.facts = {
            (rule.head.predicate, self._row(rule.head.arguments))
            for rule in program.rules
            if not rule.body and all(isinstance(term, kinds) for term in rule.head.arguments)
        }
        for name, slices in program.inputs.items():
            for piece in slices:
                self.relations[name].add(self._row(piece.pattern))
        self._compiled = {rule: _Compiled(rule, self) for rule in program.rules}
        self._instances: dict[_Compiled, set[Row]] = {x: set() for x in self._compiled.values()}
        literals = [n for n, x in enumerate(self.terms) if isinstance(x, Rdf) and x.text[0] == '"']
        for code in (ANY,) if literals[MOST_LITERALS:] else (OTHER, *literals):
            self.relations[_LITERAL].add((code,))
        for code in (OTHER, self._codes.get(UNBOUND, OTHER)):
            self.relations[_NEW_NODE].add((code,))
        self._derive(program)
        self._needed = self._trace_back(program.outputs)

    def code(self, term: Term | None) -> int:
        if isinstance(term, self._kinds) and term not in self._codes:
            self._codes[term] = len(self.terms)
            self.terms.append(term)
        # Arithmetic gives numbers, but a call can give an RDF term, and `-X` a tag.
        is_open = isinstance(term, Operation) and (term.operator[0] == "@" or is_minus(term))
        return self._codes.get(term, ANY if is_open else OTHER)

    def values(self, rule: Rule, wanted: Sequence[Variable]) -> Iterator[tuple[Row, bool]]:
        """What some variables can be together, and whether the head then matters to an output."""
        compiled = self._compiled[rule]
        pick = _picker([compiled.variables.index(variable) for variable in wanted])
        for instance in self._instances[compiled]:
            needed = (compiled.head.predicate, compiled.head.row(instance)) in self._needed
            yield pick(instance), needed

    def needs(self, predicate: str, piece: Slice) -> bool:
        return (predicate, self._row(piece.pattern)) in self._needed

    def _row(self, terms: Iterable[Term | None]) -> Row:
        return tuple(map(self.code, terms))

    def _derive(self, program: Program) -> None:
        own = by_head(program.rules)
        for component in components(dependency_graph(program.rules)):
            rules = [self._compiled[rule] for predicate in component for rule in own[predicate]]
            readers = _Readers(rules, set(component))
            new = [fact for rule in rules for fact in self._conclude(rule, rule.instances())]
            while woken := readers.of(new):
                new = [
                    fact
                    for (rule, atom), rows in woken.items()
                    for fact in self._conclude(rule, rule.instances(atom, rows))
                ]

    def _conclude(self, rule: _Compiled, instances: list[Row]) -> list[tuple[str, Row]]:
        """Keeps the instances, and gives those of their heads that are new."""
        self._instances[rule].update(instances)
        if len(self._instances[rule]) > self.limit:
            raise TooFineError
        name, heads = rule.head.predicate, map(rule.head.row, instances)
        return [(name, row) for row in heads if self.relations[name].add(row)]

    def _trace_back(self, outputs: Iterable[str]) -> set[tuple[str, Row]]:
        derivations = defaultdict(list)
        for compiled in self._compiled.values():
            for instance in self._instances[compiled]:
                head = (compiled.head.predicate, compiled.head.row(instance))
                derivations[head].append((compiled, instance))
        waiting = [(name, row) for name in outputs for row in self.relations[name].rows]
        needed = set(waiting)
        asked: set[tuple[str, Row]] = set()
        while waiting:
            for compiled, instance in derivations[waiting.pop()]:
                for shape in compiled.reads:
                    name, pattern = shape.predicate, shape.row(instance)
                    if (name, pattern) not in asked:
                        asked.add((name, pattern))
                        read = {(name, row) for row in self.relations[name].matching(pattern)}
                        waiting += read - needed
                        needed |= read
        return needed
