"""What one run of a profile gives, in a form in which runs can be compared."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

Triple = tuple[str, ...]
Row = tuple[tuple[str, str], ...]


@dataclass
class Outcome:
    """The inferred triples and the violations of one run."""

    name: str
    triples: dict[Triple, set[str]] = field(default_factory=dict)
    """Each inferred triple, with the rules that conclude it."""
    rows: Counter[tuple[str, Row]] = field(default_factory=Counter)
    """The violations, by rule and bindings."""

    def add_row(self, rule: str, bindings: Mapping[str, str]) -> None:
        self.rows[rule, tuple(sorted(bindings.items()))] += 1

    @property
    def fired(self) -> set[str]:
        return {rule for rule, _ in self.rows}.union(*self.triples.values())

    def respelt(self, spell: Callable[[str, str], str]) -> "Outcome":
        """`spell` takes a rule and a term."""
        changed = Outcome(self.name)
        for triple, rules in self.triples.items():
            spelt = tuple(spell(min(rules, default=""), term) for term in triple)
            changed.triples.setdefault(spelt, set()).update(rules)
        for rule, row in self.rows.elements():
            changed.add_row(rule, {name: spell(rule, term) for name, term in row})
        return changed

    def unordered(self, pairs: Mapping[str, list[str]]) -> "Outcome":
        """With the two bindings of each of these rules in one order, and such a row once."""
        changed = Outcome(self.name, self.triples)
        for (rule, row), count in self.rows.items():
            bindings, names = dict(row), pairs.get(rule, [])
            bindings.update(zip(names, sorted(bindings[name] for name in names), strict=True))
            changed.rows[rule, tuple(sorted(bindings.items()))] = 1 if names else count
        return changed


@dataclass(frozen=True)
class Difference:
    """A triple or a violation that one run gives and another does not."""

    rule: str
    kind: str
    """`triple` or `violation`."""
    item: str
    given_by: str
    missing_from: str


def differences(first: Outcome, second: Outcome) -> Iterator[Difference]:
    for one, other in ((first, second), (second, first)):
        for triple in sorted(one.triples.keys() - other.triples.keys()):
            rules = ", ".join(sorted(one.triples[triple]))
            yield Difference(rules, "triple", " ".join(triple), one.name, other.name)
        for rule, row in sorted((one.rows - other.rows).elements()):
            item = " ".join(f"?{name} = {term}" for name, term in row)
            yield Difference(rule, "violation", item, one.name, other.name)
