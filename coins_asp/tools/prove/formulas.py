"""Formulas as SMT-LIB text, which is far quicker to build than through z3's objects."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import count

LOCAL = re.compile(r"\bv\d+\b")
"""A quantified variable, until `canonical` renames it. Formal parameters are x0, x1 and so on."""
ATOM = re.compile(r"\((?:r_\d+|reach_\d+|is_stated) [\w ]+\)")
"""An atom of an uninterpreted relation, which can serve as a trigger."""
COSTLY = 8
"""The weight of an axiom whose instances make new terms, which would trigger it again."""
_NUMBERS = count()


def applied(name: str, arguments: Iterable[str]) -> str:
    text = " ".join(arguments)
    return f"({name} {text})" if text else name


def conjoined(parts: Iterable[str]) -> str:
    return _joined("and", parts, "true", "false")


def disjoined(parts: Iterable[str]) -> str:
    return _joined("or", parts, "false", "true")


def _joined(operator: str, parts: Iterable[str], neutral: str, decisive: str) -> str:
    kept = [part for part in dict.fromkeys(parts) if part != neutral]
    if decisive in kept:
        return decisive
    return applied(operator, kept) if len(kept) > 1 else next(iter(kept), neutral)


def negated(formula: str) -> str:
    return {"true": "false", "false": "true"}.get(formula, f"(not {formula})")


def integer(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def binders(names: Iterable[str]) -> str:
    return f"({' '.join(f'({name} Term)' for name in names)})"


def for_all(names: Sequence[str], formula: str, *triggers: str, weight: int = 1) -> str:
    """The solver instantiates it where it meets the triggers; a heavy one less deeply."""
    pattern = f" :pattern ({' '.join(triggers)})" if triggers else ""
    return (
        f"(forall {binders(names)} (! {formula} :weight {weight}{pattern}))" if names else formula
    )


def formals(count: int, stem: str = "x") -> list[str]:
    return [f"{stem}{position}" for position in range(count)]


def declared(name: str, arity: int, sort: str) -> str:
    return f"(declare-fun {name} ({' '.join(['Term'] * arity)}) {sort})"


def words(atom: str) -> list[str]:
    return atom[1:-1].split()[1:]


def covering(names: Sequence[str], atoms: Iterable[str]) -> list[str]:
    """Triggers for some variables: few atoms that mention them all, if there are such.

    z3's own choice is too narrow. A closure comes last, since it holds of much that no term shows.
    """
    left, chosen = set(names), []
    candidates = list(atoms)
    while left:
        if not (useful := [atom for atom in candidates if left.intersection(words(atom))]):
            return []
        best = min(useful, key=lambda x: ("reach" in x, -sum(y not in left for y in words(x))))
        chosen.append(best)
        left.difference_update(words(best))
    return chosen


def exists(names: Sequence[str], formula: str, *triggers: str) -> str:
    """The triggers count where it is negated."""
    return for_all(names, formula, *triggers).replace("(forall", "(exists", bool(names))


def canonical(text: str) -> str:
    """A formula with its quantified variables numbered in order, so that variants are equal."""
    names: dict[str, str] = {}
    return LOCAL.sub(lambda found: names.setdefault(found[0], f"u{len(names)}"), text)


def in_order(formulas: Iterable[str]) -> list[str]:
    """In an order that depends neither on that of a rule's body nor on its variables' names."""
    return sorted(formulas, key=lambda x: LOCAL.sub("", x))


@dataclass
class Scope:
    """A conjunction under existential quantifiers, while it is built."""

    variables: list[str] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)
    equalities: list[tuple[str, str]] = field(default_factory=list)

    def fresh(self) -> str:
        self.variables.append(name := f"v{next(_NUMBERS)}")
        return name

    def copy(self) -> "Scope":
        return Scope(list(self.variables), list(self.parts), list(self.equalities))

    def solve(self, *texts: str) -> list[str]:
        """Eliminates the variables that an equality gives a value, in these texts too."""
        found = list(texts)
        while self.equalities:
            pair = self.equalities.pop(0)
            for name, value in (pair[::-1], pair):
                if name in self.variables and name not in LOCAL.findall(value):
                    self.variables.remove(name)
                    found, self.parts = (_with(name, value, x) for x in (found, self.parts))
                    sides = iter(_with(name, value, (x for y in self.equalities for x in y)))
                    self.equalities = list(zip(sides, sides, strict=True))
                    break
            else:
                self.parts.append("true" if pair[0] == pair[1] else applied("=", in_order(pair)))
        return found

    def closed(self, *more: str) -> str:
        """The formula. Parts that share no variable are quantified apart (miniscoping)."""
        extra = self.solve(*more)
        parts = [*in_order(self.parts), *extra]
        groups: list[tuple[set[str], list[int]]] = []
        for position, part in enumerate(parts):
            names, members = set(LOCAL.findall(part)).intersection(self.variables), [position]
            for group in [group for group in groups if group[0] & names]:
                groups.remove(group)
                names, members = names | group[0], group[1] + members
            groups.append((names, members))
        found = []
        for names, members in groups:
            body = conjoined(own := [parts[position] for position in sorted(members)])
            used = [name for name in dict.fromkeys(LOCAL.findall(body)) if name in names]
            found.append(exists(used, body, *covering(used, filter(ATOM.fullmatch, own))))
        return conjoined(found)


def _with(name: str, value: str, texts: Iterable[str]) -> list[str]:
    def replaced(found: re.Match[str]) -> str:
        return value if found[0] == name else found[0]

    return [LOCAL.sub(replaced, text) if name in text else text for text in texts]
