"""The symbols of the logic with their axioms, and the problems that are made of them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from importlib import resources
from math import ceil, floor

from coins_translator import ntriples
from coins_translator.calls import FALSE, TRUE, UNBOUND
from coins_translator.language import Constant, Rdf

from ...engine import functions
from ...engine.term_facts import describe_one
from ...rdf import xsd
from ...rdf.dataset import Terms
from ...rdf.xsd.numbers import FLOAT
from .errors import UnsupportedError
from .formulas import applied, binders, declared, integer, negated

_NAME = re.compile(r"[A-Za-z_]\w*")
_DECLARED = re.compile(r"\((?:declare|define)-\w+ (\w+)")
_FIXED: dict[Constant, str] = {TRUE: "yes", FALSE: "no", UNBOUND: "unbound"}
_KINDS = {"<": "IRI", "_": "BLANK", '"': "LITERAL"}


@dataclass(frozen=True, eq=False)
class Block:
    """Declarations, and the axioms that go wherever those do."""

    declarations: str
    axioms: str = ""

    @cached_property
    def uses(self) -> frozenset[str]:
        return frozenset(_NAME.findall(self.declarations + self.axioms))


@cache
def _theory() -> list[Block]:
    text = resources.files(__package__).joinpath("terms.smt2").read_text(encoding="utf-8")
    paragraphs = re.sub(r"(?m)^;.*\n", "", text).strip().split("\n\n")
    return [Block(a, mark + b) for a, mark, b in (x.partition("(assert") for x in paragraphs)]


class Signature:
    """Hands out symbols. Two things with the same definition get the same one."""

    def __init__(self) -> None:
        self._blocks = {
            x: block for block in _theory() for x in _DECLARED.findall(block.declarations)
        }
        self._positions = {block: position for position, block in enumerate(_theory())}
        self._names: dict[object, str] = {}
        self.constants = {name: constant for constant, name in _FIXED.items()}
        self._beginnings: dict[str, Rdf] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._blocks

    def symbol(
        self, stem: str, key: object, make: Callable[[str], tuple[str, Iterable[str]]]
    ) -> str:
        """`make` gives the declarations and the axioms for a name, the first time for each key."""
        if (stem, key) not in self._names:
            self._names[stem, key] = name = f"{stem}_{len(self._names)}"
            declarations, axioms = make(name)
            block = Block(declarations, "".join(f"(assert {x})" for x in axioms))
            self._blocks |= dict.fromkeys(_DECLARED.findall(declarations), block)
            self._positions[block] = len(self._positions)
        return self._names[stem, key]

    def defined(self, arguments: Sequence[str], formula: str) -> str:
        """The name of a macro."""
        text = f"{binders(arguments)} Bool {formula}"
        return self.symbol("p", text, lambda name: (f"(define-fun {name} {text})", ()))

    def constant(self, constant: Constant) -> str:
        name = _FIXED.get(constant) or self.symbol(
            "c", constant, lambda x: (declared(x, 0, "Term"), ())
        )
        self.constants[name] = constant
        return name

    def beginning(self, name: str) -> str:
        """The constant for the text of another, which is all that `begins_with` looks at."""
        if not isinstance(constant := self.constants.get(name), Rdf):
            raise UnsupportedError("begins_with is asked about something else than a constant")
        text = Rdf(ntriples.literal(ntriples.plain_text(constant.text)))
        self._beginnings[name := self.constant(text)] = text
        return name

    def used(self, formulas: Iterable[str]) -> list[str]:
        """The symbols that the formulas need, in the order of their declarations."""
        found: set[str] = set()
        waiting = {"kind", *_NAME.findall(" ".join(formulas))}
        while waiting := (waiting & self._blocks.keys()) - found:
            found |= waiting
            waiting = {name for x in waiting for name in self._blocks[x].uses}
        return sorted(found, key=lambda name: (self._positions[self._blocks[name]], name))

    def problem(self, formulas: Sequence[str]) -> str:
        """The formulas with all that they need, and with what is known of their constants."""
        names = self.used(formulas)
        known = [x for name in names if name in self.constants for x in self._facts(name, names)]
        names = self.used([*names, *known])
        constants = [name for name in names if name in self.constants]
        kinds = (f"(= (kind {x}) {_kind(self.constants[x])})" for x in constants)
        different = [applied("distinct", constants)] if len(constants) > 1 else []
        blocks = list(dict.fromkeys(self._blocks[name] for name in names))
        asserted = (f"(assert {x})" for x in (*kinds, *different, *known, *formulas))
        return "\n".join(
            [*(x.declarations for x in blocks), *(x.axioms for x in blocks), *asserted]
        )

    def _facts(self, name: str, used: Sequence[str]) -> Iterator[str]:
        """They are asked of the engine."""
        if not isinstance(constant := self.constants[name], Rdf):
            return
        for other in (x for x in self._beginnings if x in used):
            holds = _described(constant.text, "begins_with", self._beginnings[other].text)
            yield _either(f"(is_begins_with {name} {other})", holds)
        if constant.text[0] == '"':
            yield from (fact for symbol, fact in _of_literal(name, constant.text) if symbol in used)
            if "datatype_of" in used:
                datatype = self.constant(Rdf(f"<{ntriples.datatype_of(constant.text)}>"))
                yield f"(= (datatype_of {name}) {datatype})"


def _kind(constant: Constant) -> str:
    return _KINDS[constant.text[0]] if isinstance(constant, Rdf) else "OTHER"


def _either(formula: str, holds: object) -> str:
    return formula if holds else negated(formula)


@cache
def _described(text: str, fact: str, *beginnings: str) -> bool:
    terms = Terms()
    return bool(describe_one(terms, terms[text], {fact}, beginnings)[fact])


def _of_literal(name: str, text: str) -> Iterator[tuple[str, str]]:
    """Each fact, after the symbol that makes it relevant."""
    cast, number = functions.evaluate("to_integer", text), xsd.numeric(text)
    tests = {
        "is_plain": text[-1] == '"',
        "castable": cast,
        "is_numeric": _described(text, "numeric"),
        "is_fraction": _described(text, "fraction"),
        "is_ill_formed": xsd.is_ill_formed(text),
        "has_amount": number and not number.value.is_nan(),
        "exact": number and number.kind < FLOAT,
    }
    yield from ((test, _either(f"({test} {name})", holds)) for test, holds in tests.items())
    if cast and len(cast) < 1_000:
        whole = integer(int(ntriples.plain_text(cast)))
        yield "whole", f"(= (whole {name}) {whole})"
        yield "numeral", _either(f"(= {name} (numeral {whole}))", cast == text)
        if number:
            exactly = Fraction(number.value)
            yield "halves", f"(= (halves {name}) {integer(floor(exactly) + ceil(exactly))})"
            yield (
                "amount",
                f"(= (amount {name}) (/ {integer(exactly.numerator)} {exactly.denominator}))",
            )
