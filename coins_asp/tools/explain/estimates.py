"""Guesses at the size of a goal's answer. They decide the order of a body, so only its speed."""

from collections.abc import Mapping, Sequence

from coins_translator.language import Atom, Number, Rdf, Rule, Tag, Term, positive
from coins_translator.shacl.tables import PREFIX

from .inputs import Inputs
from .values import Row, Value, Values

SOME = object()
"""In a pattern: a value that will be known by then."""
VAST = 1e7
DEEPEST = 6
ALIKE = 20
"""The many triples that point at one term have few predicates, and so lead to few goals."""

_OF_FILES = ("owl_use", "defines")
_USUAL = {
    (True, True, True): 1,
    (True, True, False): 2,
    (False, True, True): 20,
    (True, False, True): 100,
    (True, False, False): 100,
    (False, False, True): 200,
    (False, True, False): 1000,
    (False, False, False): VAST,
}
"""The number of triples to expect, by which of their parts are known.

Inference mostly leads from a subject up to a few classes or values, and back down to very many.
"""


class _Stated(dict[Row, float]):
    """By goal: a predicate, and then its pattern. As if no triple were inferred."""

    def __init__(self, rules: Mapping[str, Sequence[Rule]], inputs: Inputs, values: Values) -> None:
        super().__init__()
        self._rules, self._inputs, self._values = rules, inputs, values
        self._open: list[str] = []

    def __missing__(self, goal: Row) -> float:
        predicate, *pattern = goal
        size: float
        if predicate in ("triple", "stated"):
            triple = pattern[1:]
            size = _usual(triple) if SOME in triple else self._triples(triple)
        elif predicate in self._inputs.predicates:
            size = 100 if predicate in _OF_FILES else 1 if pattern[0] is not None else VAST
        elif predicate in self._open or len(self._open) > DEEPEST:
            # The rules of shapes begin with a shape or a constraint, which holds for many nodes.
            telling = pattern[predicate.startswith(PREFIX) :]
            return 2 if any(value is not None for value in telling) else VAST
        else:
            self._open.append(predicate)
            size = self.by_rules(predicate, pattern)
            self._open.pop()
        self[goal] = size
        return size

    def of(self, atom: Atom) -> float:
        return self[self._goal(atom, {})]

    def by_rules(self, predicate: str, pattern: Sequence[Value]) -> float:
        return sum(self._join(rule, pattern) for rule in self._rules.get(predicate, ()))

    def _triples(self, triple: Sequence[Value]) -> float:
        return self._inputs.count(*triple)

    def _join(self, rule: Rule, pattern: Sequence[Value]) -> float:
        """The widest step of a join that always takes the smallest atom next."""
        known: dict[Term, Value] = {}
        for term, value in zip(rule.head.arguments, pattern, strict=True):
            if isinstance(term, Rdf | Tag | Number):
                if value not in (None, SOME, self._values.constant(term)):
                    return 0
            elif value is not None:
                known[term] = value
        widest, waiting = 0.5, positive(rule.body)
        while waiting:
            rows, position = min((self[self._goal(x, known)], n) for n, x in enumerate(waiting))
            if not rows:
                return 0
            widest = max(widest, rows)
            known = dict.fromkeys(waiting.pop(position).arguments, SOME) | known
        return widest

    def _goal(self, atom: Atom, known: Mapping[Term, Value]) -> Row:
        constant = self._values.constant
        pattern = (
            constant(x) if isinstance(x, Rdf | Tag | Number) else known.get(x)
            for x in atom.arguments
        )
        return atom.predicate, *pattern


class Estimates(_Stated):
    """What leads to an object is judged by one application of the rules to what is stated."""

    def __init__(self, rules: Mapping[str, Sequence[Rule]], inputs: Inputs, values: Values) -> None:
        super().__init__(rules, inputs, values)
        self._stated = _Stated(rules, inputs, values)

    def _triples(self, triple: Sequence[Value]) -> float:
        subject, predicate, value = triple
        if subject is not None or predicate is None:
            stated = self._stated["triple", SOME, *triple]
            return _usual(triple) + stated / (ALIKE if subject is None else 1)
        found = self._stated.by_rules("triple", [SOME, *triple])
        if isinstance(term := self._values.term(value or 0), Rdf) and term.text[0] == "_":
            # A class expression is built so that others are inferred to fall under it.
            return found + _usual([None, None, value])
        return 1 if not found else found + (0 if value is None else _usual(triple))


def _usual(triple: Sequence[Value]) -> float:
    return _USUAL[triple[0] is not None, triple[1] is not None, triple[2] is not None]
