"""Type inference: which kinds of term each column can hold. These are the invariants of a proof."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import product
from operator import and_

from coins_translator.calls import AS_LITERAL
from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Not,
    Number,
    Operation,
    Rdf,
    Rule,
    Term,
    Variable,
    atoms,
    by_head,
    positive,
)
from coins_translator.rewriting import rename_predicates

from ...engine.functions import is_sparql

Kinds = frozenset[str]
ANY = frozenset(("IRI", "BLANK", "LITERAL", "NUMBER", "OTHER"))
_IRI, _BLANK, _LITERAL, _NUMBER, _OTHER = (
    frozenset([x]) for x in ("IRI", "BLANK", "LITERAL", "NUMBER", "OTHER")
)
_TESTS = {"iri": _IRI, "blank": _BLANK, "literal": _LITERAL}
_MARKS = {"<": _IRI, "_": _BLANK, '"': _LITERAL}
_GIVEN: dict[str, Sequence[Kinds]] = {
    "stated": (_OTHER, _IRI | _BLANK, _IRI, _IRI | _BLANK | _LITERAL),
    "datatype": (_LITERAL, _IRI),
    "language": (_LITERAL, _LITERAL),
    "integer_value": (_LITERAL, _NUMBER | _LITERAL),
    **{name: (kinds,) for name, kinds in _TESTS.items()},
}


class Types:
    """The kinds in the columns of derived predicates. Those that are merged share theirs."""

    def __init__(self, rules: Sequence[Rule], merged: Mapping[str, str]) -> None:
        self._merged, self._derived = merged, {rule.head.predicate for rule in rules}
        self._columns: defaultdict[tuple[str, int], Kinds] = defaultdict(frozenset)
        is_growing = True
        while is_growing:
            is_growing = False
            for rule in rules:
                for position, kinds in enumerate(self.of_head(rule)):
                    key = merged.get(rule.head.predicate, rule.head.predicate), position
                    is_growing |= not kinds <= self._columns[key]
                    self._columns[key] |= kinds

    def of_column(self, predicate: str, position: int) -> Kinds:
        if predicate in self._derived or predicate in self._merged:
            return self._columns[self._merged.get(predicate, predicate), position]
        return _GIVEN[predicate][position] if predicate in _GIVEN else ANY

    def of_head(self, rule: Rule) -> list[Kinds]:
        known: dict[Term, Kinds] = {}

        def of(term: Term) -> Kinds:
            match term:
                case Variable():
                    return known.get(term, ANY)
                case Rdf(text):
                    return _MARKS[text[0]]
                case Number():
                    return _NUMBER
                case Operation(operator) if operator == AS_LITERAL:
                    return _LITERAL if of(term.arguments[0]) <= _NUMBER else ANY
                case Operation(operator) if operator in ("+", "-", "*"):
                    return _NUMBER if all(of(x) <= _NUMBER for x in term.arguments) else ANY
                case Operation(operator):
                    return ANY - _NUMBER if operator[0] == "@" and is_sparql(operator[1:]) else ANY
            return _OTHER

        for atom in positive(rule.body):
            for position, term in enumerate(atom.arguments):
                known[term] = of(term) & self.of_column(atom.predicate, position)
        for literal in rule.body:
            match literal:
                case Not(Atom(name, (term,))) if name in _TESTS:
                    known[term] = of(term) - _TESTS[name]
                case Aggregate("#count", _, "=", bound):
                    known[bound] = of(bound) & _NUMBER
                case Comparison(left, "=", right):
                    known[left] = known[right] = of(left) & of(right)
        return [of(term) for term in rule.head.arguments]


def unfolded_once(rules: Sequence[Rule], graphs: Collection[str]) -> list[Rule]:
    """Without each recursion of a helper whose rules, by their kinds, cannot feed one another."""
    types, found = Types(rules, {}), list[Rule]()
    for name, own in by_head(rules).items():
        uses = [(x, y) for x in own for y in atoms(x.body) if y.predicate == name]
        if (
            not uses
            or name in graphs
            or any(
                atom not in reader.body
                or all(map(and_, types.of_head(writer), types.of_head(replace(reader, head=atom))))
                for (writer, _), (reader, atom) in product(uses, repeat=2)
            )
        ):
            found += own
            continue
        for rule in own:
            first = rename_predicates(rule, {name: f"{name}'first"})
            is_start = all(rule is not reader for reader, _ in uses)
            found += [first, rule] if is_start else [replace(first, head=rule.head)]
    return found
