"""Redundant constraints that tell the solver that two counts of the same things are equal.

It cannot see that by itself: it would try every set of values, for every individual and property.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import clingo

from coins_translator.language import (
    Aggregate,
    Atom,
    Comparison,
    Compound,
    Element,
    Rule,
    Tag,
    Variable,
    atoms,
    has_aggregate,
    variables,
)
from coins_translator.passes.normalise import normalise
from coins_translator.program import Program
from coins_translator.safety import global_variables

from ...engine.signature import VERDICTS

_ASKED, _ITEM, _COUNT = "asked'", "item'", "count'"


def with_named_counts(rules: Sequence[Rule]) -> Iterator[Rule]:
    """Before:  h(X) :- context(X, Y), #count { V : value(X, V) } > Y.

    After:   asked((X,)) :- context(X, Y).
             item((X,), (V,)) :- value(X, V), asked((X,)).
             count((X,), N) :- asked((X,)), #count { I : item((X,), I) } = N.
             h(X) :- context(X, Y), count((X,), N), N > Y.
    """
    for number, rule in enumerate(_read(normalise(Program(tuple(rules), {}, {})).rules)):
        match rule.body:
            case (Atom() as context, Aggregate("#count", elements, sign, bound), *tests):
                outer, total, each = global_variables(rule), Variable("N'"), Variable("I'")
                key = Compound("", tuple(x for x in variables(*elements) if x in outer))
                item, count = f"{_ITEM}{number}", Atom(f"{_COUNT}{number}", (key, total))
                yield Rule(asked := Atom(f"{_ASKED}{number}", (key,)), (context,), rule.origin)
                for element in elements:
                    head = Atom(item, (key, Compound("", element.terms)))
                    yield Rule(head, (*element.condition, asked), rule.origin)
                items = (Element((each,), (Atom(item, (key, each)),)),)
                yield Rule(count, (asked, Aggregate("#count", items, "=", total)), rule.origin)
                yield replace(rule, body=(context, count, Comparison(total, sign, bound), *tests))
            case _:
                yield rule


def _read(rules: Sequence[Rule]) -> Sequence[Rule]:
    """Without the counts whose conclusion has another tag than all its readers ask for."""
    uses = defaultdict(list)
    for atom in (atom for rule in rules for atom in atoms(rule.body)):
        uses[atom.predicate].append(atom)

    def clashes(head: Atom, use: Atom) -> bool:
        pairs = zip(head.arguments, use.arguments, strict=True)
        return any(isinstance(a, Tag) and isinstance(b, Tag) and a != b for a, b in pairs)

    def is_idle(rule: Rule) -> bool:
        readers = () if rule.head.predicate in ("triple", *VERDICTS) else uses[rule.head.predicate]
        return bool(readers) and all(clashes(rule.head, use) for use in readers)

    return [rule for rule in rules if not (has_aggregate(rule) and is_idle(rule))]


@dataclass
class _Count:
    """The solver's literals: that it is asked for, that a thing counts, and for each result."""

    about: set[clingo.Symbol]
    asked: int
    items: list[tuple[tuple[clingo.Symbol, ...], int]] = field(default_factory=list)
    totals: dict[int, int] = field(default_factory=dict)


def relate_counts(control: clingo.Control, sides: Sequence[str]) -> list[int]:
    """Returns the atoms that say that a thing is in one count and not in the other.

    What is added holds of any two counts. It helps for two that are about the same terms.
    """
    first, second = (_counts(control.symbolic_atoms, side) for side in sides)
    found: list[int] = []
    with control.backend() as backend:
        for things in (things for things in first if things in second):
            for one, other in product(first[things], second[things]):
                if one.about <= other.about or other.about <= one.about:
                    found += _relate(backend, one, other)
    return found


def _relate(backend: clingo.Backend, one: _Count, other: _Count) -> Iterator[int]:
    differ = backend.add_atom()
    for (_, here), (_, there) in zip(sorted(one.items), sorted(other.items), strict=True):
        for unequal in ([here, -there], [-here, there]):
            yield (atom := backend.add_atom())
            backend.add_rule([atom], [one.asked, other.asked, *unequal])
            backend.add_rule([differ], [atom])
    for total in one.totals.keys() & other.totals.keys():
        here, there = one.totals[total], other.totals[total]
        backend.add_rule([], [here, other.asked, -there, -differ])
        backend.add_rule([], [there, one.asked, -here, -differ])


def _counts(atoms: clingo.SymbolicAtoms, side: str) -> Mapping[object, list[_Count]]:
    """By the things that they may count. The first term of a thing names it."""
    found: defaultdict[object, list[_Count]] = defaultdict(list)
    for name in (name for name, _, _ in atoms.signatures if name.startswith(f"{side}_{_ASKED}")):
        keys = ((x.symbol.arguments[0], x.literal) for x in atoms.by_signature(name, 1))
        counts = {key: _Count(set(key.arguments), literal) for key, literal in keys}
        for atom in atoms.by_signature(name.replace(_ASKED, _COUNT), 2):
            key, total = atom.symbol.arguments
            counts[key].totals[total.number] = atom.literal
        for atom in atoms.by_signature(name.replace(_ASKED, _ITEM), 2):
            key, thing = atom.symbol.arguments
            counts[key].items.append((tuple(thing.arguments[:1]), atom.literal))
        for count in counts.values():
            # An atom without a literal was left out of the ground program.
            if all([count.asked, *count.totals.values(), *(x for _, x in count.items)]):
                found[tuple(sorted(thing for thing, _ in count.items))].append(count)
    return found
