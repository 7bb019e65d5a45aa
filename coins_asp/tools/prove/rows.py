"""The violations of each check as a relation, with the same columns on both sides."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from coins_translator import ntriples
from coins_translator.calls import UNBOUND
from coins_translator.language import Atom, Compound, Rdf, Rule, Term
from coins_translator.sparql.forms import FOCUS_NAMES

from ...profiles import Profile
from ...validation.decode import binding_names
from .errors import UnsupportedError


@dataclass(frozen=True)
class Check:
    """A check that one side has, or both."""

    name: str
    predicate: str
    arity: int
    rules: Sequence[Sequence[Rule]]
    """Those of each side."""
    by_focus: bool
    """The sides name the bindings differently, so the focus is the only column."""


class _Row(NamedTuple):
    check: str
    rule: Rule
    focus: Term
    bindings: dict[str, Term]


def checks_between(profiles: Sequence[Profile], *, needs_same_names: bool) -> list[Check]:
    """Rows are the same when a run of `compare` takes them to be."""
    rows = [list(_rows(profile)) for profile in profiles]
    names = {row.check.casefold(): row.check for own in rows[::-1] for row in own}
    unordered = {
        x.casefold(): pair for own in profiles for x, pair in own.manifest.unordered.items()
    }
    found = []
    for number, key in enumerate(
        dict.fromkeys(row.check.casefold() for own in rows for row in own)
    ):
        both = [[row for row in own if row.check.casefold() == key] for own in rows]
        first, second = ({name for row in own for name in row.bindings} for own in both)
        by_focus = all(both) and first != second and not needs_same_names
        columns = [] if by_focus else sorted(first | second)
        pair = [name for name in unordered.get(key, ()) if name in columns]
        orders = [{}, dict(zip(pair, pair[::-1], strict=True))] if pair else [{}]
        predicate = f"row'{number}"
        rules = [
            [
                replace(row.rule, head=Atom(predicate, (row.focus, *values)))
                for row in own
                for order in orders
                for values in [[row.bindings.get(order.get(x, x), UNBOUND) for x in columns]]
            ]
            for own in both
        ]
        found.append(Check(names[key], predicate, len(columns) + 1, rules, by_focus))
    return found


def _rows(profile: Profile) -> Iterator[_Row]:
    known = binding_names(profile.rules)
    for rule in profile.rules:
        if rule.head.predicate not in ("violation", "violation_of") or _only_passes_on(rule):
            continue
        check, focus, details = rule.head.arguments[:3]
        if not isinstance(check, Rdf):
            raise UnsupportedError(f"the name of the check at {rule.origin} comes from the data")
        terms = details.arguments if isinstance(details, Compound) else (details,)
        query = isinstance(details, Compound) and profile.own.checks.get(details.name)
        names = query.variables if query else known[check.text, len(terms)]
        name, everything = ntriples.plain_text(check.text), (focus, *terms)
        positions = profile.binding_positions(name, names).items()
        bindings = {x: everything[n] for x, n in positions if everything[n] != UNBOUND}
        if bindings.get(own := next((x for x in FOCUS_NAMES if x in bindings), "")) == focus:
            del bindings[own]
        yield _Row(name, rule, focus, bindings)


def _only_passes_on(rule: Rule) -> bool:
    match rule.body:
        case (Atom("violation_of", arguments),):
            return arguments[:3] == rule.head.arguments
    return False
